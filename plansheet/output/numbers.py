"""Numbers as the files hold them."""

import math


def rounded(value: float, places: int = 7) -> float:
    """Refuses a value that is not finite, which would spoil the whole file."""
    if not math.isfinite(value):
        raise ValueError(f"A drawing holds the number {value}, which is not finite.")
    return round(value, places) + 0.0  # never a negative zero


def number(value: float) -> str:
    """The shortest text for a value, to a thousandth."""
    return repr(rounded(value, 3)).removesuffix(".0")
