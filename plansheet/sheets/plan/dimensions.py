"""Dimensions along a road, drawn from the lines on which they were measured."""

from plansheet.geometry.site import Approach, Span
from plansheet.sheets.plan.canvas import Canvas

_CLEAR_OF_ROAD = 16.0  # points
_STEP = 15.0


def dimension_span(
    canvas: Canvas, name: str, approach: Approach, span: Span, words: str, tier: int = 0
) -> None:
    """Its line stands outside the road, on the nearer side if there is room, `tier` steps out or more."""
    road, start, end = approach.road, span.points[0], span.points[-1]
    offset, edge = road.centreline.offset_of(start), road.curb + road.leg.sidewalk
    # Traffic toward the origin has the leg's positive side on its right.
    to_left = -1 if approach.direction == "in" else 1
    choices = [
        (
            abs(side * edge - offset) * canvas.view.points_per_foot / 4 + step * _STEP,
            side * (edge + canvas.feet(_CLEAR_OF_ROAD + step * _STEP)),
        )
        for side in (1, -1)
        for step in range(tier, tier + 5)
    ]
    canvas.dimension(name, start, end, words, [to_left * (place - offset) for _, place in sorted(choices)])
