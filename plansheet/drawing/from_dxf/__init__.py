"""Reading users' DXF files: a survey as bare linework, and a title block as the parts of a symbol."""
