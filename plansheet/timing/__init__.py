"""The agencies' timing forms, one file a source."""
