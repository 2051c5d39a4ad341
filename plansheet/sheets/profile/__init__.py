"""The parts of the sheet of profiles."""
