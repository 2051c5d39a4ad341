"""Road and track alignments from LandXML. `importing.import_landxml` gives the text of a model."""
