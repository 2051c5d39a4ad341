"""The streets: lanes, the junction, and the routes that traffic drives."""
