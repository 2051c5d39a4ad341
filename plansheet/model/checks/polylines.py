"""Faults in a typed path or outline."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan2, pi, tau

Point = tuple[float, float]
SAME_POINT = 0.001  # ft
_FEW_POINTS = 40  # up to which comparing all pairs of sides is quicker than loading shapely


def self_crossing(points: Sequence[Point], *, closed: bool) -> tuple[Point, Point] | None:
    """The first points of two sides that cross, touch or double back, if any do."""
    corners = [*points, points[0]] if closed else points
    last = len(corners) - 2
    if closed and _convex(corners):
        return None
    for i in range(last + closed):
        a, b, c = corners[i], corners[i + 1], corners[i + 2 if i < last else 1]
        if _side(a, b, c) == 0 and (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) < 0:
            return a, b
    for i, j in _near_sides(corners):
        apart = j > i + 1 and not (closed and i == 0 and j == last)
        if apart and _meet(corners[i], corners[i + 1], corners[j], corners[j + 1]):
            return corners[i], corners[j]
    return None


def _convex(corners: Sequence[Point]) -> bool:
    """Whether it turns one way and goes round once, as most outlines do. It saves comparing the sides."""
    headings = [atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(corners)]
    turns = [(after - before + pi) % tau - pi for before, after in pairwise([headings[-1], *headings])]
    return max(map(abs, turns)) < 3 and sum(map(abs, turns)) < tau + 1e-9


def _near_sides(corners: Sequence[Point]) -> Iterator[tuple[int, int]]:
    count = len(corners) - 1
    if count <= _FEW_POINTS:
        yield from ((i, j) for i in range(count) for j in range(i + 2, count))
        return
    import shapely

    if shapely.LineString(corners).is_simple:
        return
    sides = shapely.linestrings([corners[i : i + 2] for i in range(count)])
    tree = shapely.STRtree(sides)
    for i, side in enumerate(sides):
        yield from ((i, int(j)) for j in sorted(tree.query(side, "intersects")))


def _meet(a: Point, b: Point, c: Point, d: Point) -> bool:
    if _side(a, b, c) * _side(a, b, d) > 0 or _side(c, d, a) * _side(c, d, b) > 0:
        return False
    return all(max(a[n], b[n]) >= min(c[n], d[n]) and max(c[n], d[n]) >= min(a[n], b[n]) for n in (0, 1))


def _side(a: Point, b: Point, c: Point) -> float:
    """Positive when c is left of the line from a to b."""
    area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return 0 if -1e-7 < area < 1e-7 else area
