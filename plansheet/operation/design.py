"""Kept for review rules that import `rework` from here."""

from plansheet.preemption.design import rework

__all__ = ["rework"]
