"""What the signal does for a train, and how long that takes."""
