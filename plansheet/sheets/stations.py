"""Stations as they are written, and where the round ones fall."""

import math
from collections.abc import Iterator

from plansheet.model.legs import Stationing

_FEET_A_METER = 1 / 0.3048
_STEPS = {"ft": (50, 100, 200, 500, 1000), "m": (20, 50, 100, 200, 500)}


def _sense(stationing: Stationing) -> int:
    return 1 if stationing.runs == "up" else -1


def _unit(stationing: Stationing) -> float:
    return _FEET_A_METER if stationing.unit == "m" else 1.0


def station_text(stationing: Stationing, station: float, places: int = 0) -> str:
    """The project's station at one of the model's: 12+40, or 1+240 in meters."""
    value = round((stationing.start + _sense(stationing) * station) / _unit(stationing), places)
    digits = 3 if stationing.unit == "m" else 2
    whole, rest = divmod(abs(value), 10**digits)
    return f"{'-' * (value < 0)}{whole:.0f}+{rest:0{digits + places + bool(places)}.{places}f}"


def round_stations(stationing: Stationing, start: float, end: float, apart: float) -> Iterator[float]:
    """The model's stations in a range that are round in the project's, over `apart` feet apart."""
    sense, steps = _sense(stationing), [each * _unit(stationing) for each in _STEPS[stationing.unit]]
    step = next((each for each in steps if each > apart), steps[-1])
    low, high = sorted((stationing.start + sense * station) / step for station in (start, end))
    for count in range(math.ceil(low - 1e-9), math.floor(high + 1e-9) + 1):
        yield (count * step - stationing.start) * sense
