"""A dashed line as its separate dashes."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise

from plansheet.vectors import Point, along, subtract


def dashes_along(points: Sequence[Point], pattern: Sequence[float]) -> Iterator[tuple[Point, ...]]:
    """The pattern is lengths on and off by turns. As in a PDF, it starts with a whole dash."""
    lengths = cycle(max(length, 0.1) for length in pattern)
    left, on, piece = next(lengths), True, [points[0]]
    for start, end in pairwise(points):
        length, done = math.dist(start, end), 0.0
        while length - done > left:
            done += left
            cut = along(start, subtract(end, start), done / length)
            if on:
                yield (*piece, cut)
            left, on, piece = next(lengths), not on, [cut]
        left -= length - done
        piece.append(end)
    if on:
        yield tuple(piece)
