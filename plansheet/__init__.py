"""Railroad preemption plans, timing and exhibits from one small model of the site."""
