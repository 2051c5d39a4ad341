"""Finding the arcs in a run of points."""

import math
from collections.abc import Sequence
from itertools import pairwise

from plansheet.vectors import Point

# In points on the paper.
_OFF_CIRCLE = 0.005
_OFF_CHORD = 0.5  # so that the arc looks as the points did
_LARGEST_RADIUS = 200_000.0
_WIDEST_STEP = math.radians(25)  # or a stop sign would become a circle
_FEWEST_STEPS = 3

Vertex = tuple[Point, float]  # and the bulge of the segment that leaves it


def bulged(points: Sequence[Point], closed: bool) -> list[Vertex]:
    """The same line, with each run of points that lie on a circle as one bulged segment."""
    if len(points) <= _FEWEST_STEPS:
        return [(point, 0.0) for point in points]
    points = [*points, points[0]] if closed else points
    points = [points[0], *(b for a, b in pairwise(points) if not math.dist(a, b) < 1e-6)]
    vertices = []
    start, last = 0, len(points) - 1
    while start < last:
        end, sweep = _longest_arc(points, start)
        vertices.append((points[start], math.tan(sweep / 4)))
        start = end
    return vertices if closed and vertices else [*vertices, (points[last], 0.0)]


def _longest_arc(points: Sequence[Point], start: int) -> tuple[int, float]:
    """Its last point and its sweep, found by doubling and then halving. A straight segment sweeps nothing."""
    good, sweep = start + 1, 0.0
    bad = len(points)
    end = start + _FEWEST_STEPS
    while good < end < bad:
        if found := _sweep(points[start : end + 1]):
            good, sweep = end, found
        elif not sweep:
            break
        else:
            bad = end
        end = min(2 * good - start, (good + bad) // 2 if bad < len(points) else bad - 1)
    return good, sweep


def _sweep(points: Sequence[Point]) -> float:
    """Radians to the left, if the points go one way round a circle, and no more than half way; or else 0."""
    x0, y0 = points[0]
    (bx, by), (cx, cy) = ((x - x0, y - y0) for x, y in (points[len(points) // 2], points[-1]))
    turn = 2 * (bx * cy - by * cx)
    if not turn:
        return 0.0
    b, c = bx * bx + by * by, cx * cx + cy * cy
    center = x0 + (cy * b - by * c) / turn, y0 + (bx * c - cx * b) / turn
    radius = math.dist(center, points[0])
    if radius > _LARGEST_RADIUS:
        return 0.0
    total, sense = 0.0, math.copysign(1, turn)
    ax, ay = x0 - center[0], y0 - center[1]
    for point in points[1:]:
        x, y = point[0] - center[0], point[1] - center[1]
        step = sense * math.atan2(ax * y - ay * x, ax * x + ay * y)
        off_chord = radius * (1 - math.cos(step / 2))
        if (
            abs(math.hypot(x, y) - radius) > _OFF_CIRCLE
            or not 0 < step <= _WIDEST_STEP
            or off_chord > _OFF_CHORD
        ):
            return 0.0
        total, ax, ay = total + step, x, y
    return sense * total if total <= math.pi + 1e-6 else 0.0
