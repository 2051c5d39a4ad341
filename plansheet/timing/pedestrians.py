"""TxDOT's appendix: how much of the pedestrian clearance to keep on entry to preemption."""

from typing import Literal

from plansheet.rounding import round_up

Activity = Literal["very-light", "light", "moderate", "frequent", "school"]
Strategy = Literal["full-truncation", "intermediate-truncation", "partial-truncation", "full-clearance"]

WIDE = 40  # feet; a crosswalk this long or longer takes Table 4
WALKING_SPEED = 3  # ft/s
# The columns are headed 0-5, 5-10, 10-20 and over 20. Where two share a count, the one that keeps more
# pedestrian time takes it.
_LIGHT, _MODERATE, _FREQUENT_OVER = 5, 10, 20

_NONE: Strategy = "full-truncation"
_SOME: Strategy = "intermediate-truncation"
_MOST: Strategy = "partial-truncation"
_ALL: Strategy = "full-clearance"
_TABLE_3: dict[Activity, tuple[Strategy, ...]] = {
    "very-light": (_NONE, _NONE, _NONE, _NONE),
    "light": (_NONE, _NONE, _NONE, _SOME),
    "moderate": (_NONE, _NONE, _SOME, _SOME),
    "frequent": (_SOME, _SOME, _SOME, _SOME),
    "school": (_ALL, _ALL, _ALL, _ALL),
}
_TABLE_4: dict[Activity, tuple[Strategy, ...]] = {
    "very-light": (_NONE, _NONE, _NONE, _SOME),
    "light": (_NONE, _SOME, _SOME, _MOST),
    "moderate": (_SOME, _MOST, _MOST, _ALL),
    "frequent": (_MOST, _MOST, _ALL, _ALL),
    "school": (_ALL, _ALL, _ALL, _ALL),
}


def strategy(activity: Activity, trains_per_day: float, width: float) -> Strategy:
    """`width` is the longest crosswalk. "school" also stands for elderly or impaired pedestrians."""
    reached = (trains_per_day >= _LIGHT, trains_per_day >= _MODERATE, trains_per_day > _FREQUENT_OVER)
    column = reached.count(True)
    return (_TABLE_4 if width >= WIDE else _TABLE_3)[activity][column]


def clearance_time(chosen: Strategy, *, full: float, near: float, far: float) -> float:
    """Seconds of flashing DON'T WALK to keep, of the `full` seconds in normal operation.

    `near` is the walk, in feet, to the middle of the farthest lane of the conflict zones nearest the
    crossing. `far` is the walk to the middle of the conflict zones farthest from it. A strategy never keeps
    less than a harsher one, nor more than there is.
    """
    if chosen == _ALL:
        return full
    distance = {_NONE: 0, _SOME: near, _MOST: max(near, far)}[chosen]
    return min(full, round_up(distance / WALKING_SPEED))
