"""From an OpenStreetMap extract to a model. The library's functions are in `importing`."""
