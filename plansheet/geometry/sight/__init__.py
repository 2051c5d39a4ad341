"""What a driver can see along the track, and what they need to see."""

from plansheet.geometry.sight.formulas import stopping_sight_distance
from plansheet.geometry.sight.records import FARTHEST, TABLE_DISTANCES, Reading, Sight, Triangle
from plansheet.geometry.sight.survey import sight_assumptions, survey_sight

__all__ = [
    "FARTHEST",
    "TABLE_DISTANCES",
    "Reading",
    "Sight",
    "Triangle",
    "sight_assumptions",
    "stopping_sight_distance",
    "survey_sight",
]
