"""Lanes, phases and timing from Synchro. `importing.import_utdf` gives the text of a model."""
