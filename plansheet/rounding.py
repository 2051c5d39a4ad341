"""Rounding to the safe side, blind to floating-point dust: 5.000000001 is 5.0."""

import math

_DUST_PLACES = 6


def round_up(value: float, places: int = 1) -> float:
    scale = 10.0**places
    return math.ceil(round(value * scale, _DUST_PLACES)) / scale


def round_down(value: float, places: int = 1) -> float:
    scale = 10.0**places
    return math.floor(round(value * scale, _DUST_PLACES)) / scale
