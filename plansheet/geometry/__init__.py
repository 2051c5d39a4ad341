"""Where things are, in feet: x east and y north of the origin."""
