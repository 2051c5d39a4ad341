"""Where the streets meet the tracks: gates, stop lines and the distances between them."""
