"""The grade that the design vehicle climbs."""

import numpy as np

from plansheet.geometry.site import Road
from plansheet.model.crossing import Direction
from plansheet.vectors import Point

_BEHIND_STOP_LINE = 60.0  # TxDOT line 6 averages the grade over this distance
_HALF_VEHICLE = 37.5  # WUTC line 24 averages it over DVCD, centered on MTCD


def elevation(profile: list[Point], station: float) -> float:
    """Past either end, the profile runs on at its last grade."""
    points = sorted(profile)
    index = int(np.clip(np.searchsorted([s for s, _ in points], station), 1, len(points) - 1))
    (s0, z0), (s1, z1) = points[index - 1], points[index]
    return z0 + (z1 - z0) * (station - s0) / (s1 - s0) if s1 > s0 else z0


def approach_grade(road: Road, direction: Direction, stop_line: float, mtcd: float) -> float:
    """The entered grade; else, from the profile, the steeper climb of the two forms' averages."""
    travel = -1 if direction == "in" else 1  # the sign of the stations toward which traffic goes
    profile = road.leg.profile
    if road.leg.entered("grade") or not profile or len(profile) < 2:
        return -travel * road.leg.grade + 0.0

    def climb(start: float, end: float) -> float:
        low, high = (elevation(profile, stop_line + travel * distance) for distance in (start, end))
        return 100 * (high - low) / (end - start)

    return round(max(climb(-_BEHIND_STOP_LINE, 0), climb(-_HALF_VEHICLE, mtcd + _HALF_VEHICLE)), 2) + 0.0
