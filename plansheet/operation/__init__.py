"""Import paths that a released manual shows. The code is in `signal` and `preemption`."""
