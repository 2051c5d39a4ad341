"""The parts of Exhibit B."""
