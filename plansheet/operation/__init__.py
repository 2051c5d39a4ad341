"""What the signal does, in normal running and in preemption, and how long that takes."""
