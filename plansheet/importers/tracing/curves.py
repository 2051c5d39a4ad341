"""Lines and curves through a few clicks."""

import math
from collections.abc import Sequence
from itertools import pairwise

from plansheet.geometry.alignment import sweep
from plansheet.vectors import Point, add, along, cross, dot, left_of, subtract, turn_angle, unit

BY_HAND = 1.0  # feet by which a click may miss the line that was meant
_SAME_CLICK = 3.0
_CHORD_ANGLE = 4.0  # degrees from one chord of a curve to the next


def distinct(points: Sequence[Point]) -> list[Point]:
    """A double click is one."""
    kept = [points[0]]
    for point in points[1:]:
        kept += [point] * (math.dist(point, kept[-1]) > _SAME_CLICK)
    return kept


def is_straight(points: Sequence[Point]) -> bool:
    heading = unit(subtract(points[-1], points[0]))
    return all(abs(cross(heading, subtract(point, points[0]))) <= BY_HAND for point in points)


def center_of(a: Point, b: Point, c: Point) -> Point | None:
    """Of the circle through three points, unless they are in line."""
    one, other = subtract(b, a), subtract(c, a)
    if abs(twice := 2 * cross(one, other)) < 1e-6:
        return None
    weighed = along(along((0, 0), other, dot(one, one)), one, -dot(other, other))
    return along(a, left_of(weighed), -1 / twice)


def smooth(points: Sequence[Point]) -> list[Point]:
    """Through three or more points. Each has the heading of the circle through it and its neighbors."""
    headings = []
    for index, point in enumerate(points):
        first = min(max(index - 1, 0), len(points) - 3)
        a, b, c = points[first : first + 3]
        chord = subtract(points[min(index + 1, len(points) - 1)], points[max(index - 1, 0)])
        center = center_of(a, b, c)
        heading = unit(left_of(subtract(point, center)) if center else chord)
        headings.append(along((0, 0), heading, math.copysign(1, dot(heading, chord))))
    curve = [points[0]]
    for (start, leaving), (end, arriving) in pairwise(zip(points, headings, strict=True)):
        turned = sum(abs(turn_angle(heading, subtract(end, start))) for heading in (leaving, arriving))
        curve += sweep(start, leaving, end, arriving, math.ceil(turned / _CHORD_ANGLE) or 1)[1:]
    return curve


def aside(points: Sequence[Point], feet: float) -> list[Point]:
    """Each point after the first, moved to the left of the way that leads to it."""
    return [add(b, along((0, 0), left_of(unit(subtract(b, a))), feet)) for a, b in pairwise(points)]


def rounded(points: Sequence[Point]) -> list[Point]:
    return [(round(x, 1) + 0.0, round(y, 1) + 0.0) for x, y in points]
