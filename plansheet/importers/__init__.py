"""From the files that designers have to a model."""
