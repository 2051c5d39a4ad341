"""Rules that turn a design into findings, filed by source."""
