"""Numbers as the files hold them."""

import math


def number(value: float, places: int = 3) -> str:
    """The shortest text for a value at that precision. One that is not finite would spoil the file."""
    if not math.isfinite(value):
        raise ValueError(f"A drawing holds the number {value}, which is not finite.")
    text = f"{value:.{places}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text
