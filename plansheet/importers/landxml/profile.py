"""A vertical alignment: grades between points of intersection, rounded by parabolas."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

LONGEST_CHORD = 25.0  # feet, on a vertical curve
SAGITTA = 0.01
MOST_CHORDS = 200


@dataclass(frozen=True)
class Pvi:
    distance: float  # from the start of the alignment
    elevation: float
    before: float = 0.0  # the length of its vertical curve on each side
    after: float = 0.0


@dataclass(frozen=True)
class Profile:
    name: str
    points: tuple[Pvi, ...]  # two or more, at rising distances

    def _grade(self, index: int) -> float:
        one, other = self.points[index : index + 2]
        return (other.elevation - one.elevation) / (other.distance - one.distance)

    def _offset(self, index: int) -> float:
        """How far a vertical curve passes above its point of intersection."""
        point = self.points[index]
        if not (0 < index < len(self.points) - 1 and point.before and point.after):
            return 0.0
        change = self._grade(index) - self._grade(index - 1)
        return change * point.before * point.after / (2 * (point.before + point.after))

    def elevation(self, distance: float) -> float:
        found = bisect_right(self.points, distance, key=lambda point: point.distance)
        index = min(max(found - 1, 0), len(self.points) - 2)
        one, other = self.points[index : index + 2]
        past, short = distance - one.distance, other.distance - distance
        elevation = one.elevation + self._grade(index) * past
        if one.after and past < one.after:
            elevation += self._offset(index) * (1 - past / one.after) ** 2
        if other.before and short < other.before:
            elevation += self._offset(index + 1) * (1 - short / other.before) ** 2
        return elevation

    def divide(self, low: float, high: float) -> list[float]:
        """Rising distances that trace the profile between two others; none if it is elsewhere."""
        low, high = max(low, self.points[0].distance), min(high, self.points[-1].distance)
        if high - low < 1:
            return []
        marks = []
        for index, point in enumerate(self.points):
            marks.append(point.distance)
            if offset := abs(self._offset(index)):
                for side in (-point.before, point.after):
                    chords = math.ceil(max(abs(side) / LONGEST_CHORD, math.sqrt(offset / (4 * SAGITTA))))
                    chords = min(chords, MOST_CHORDS)
                    marks += [point.distance + side * step / chords for step in range(1, chords + 1)]
        inner = sorted(mark for mark in marks if low < mark < high - 0.1)
        return [low, *(mark for last, mark in pairwise([low, *inner]) if mark - last > 0.1), high]
