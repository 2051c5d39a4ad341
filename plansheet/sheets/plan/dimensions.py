"""Dimensions along a road, drawn from the lines on which they were measured."""

import math

from shapely import LineString

from plansheet.drawing.shapes import arrowhead
from plansheet.geometry.site import Approach, Span
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas
from plansheet.vectors import from_angle, opposite

_CLEAR_OF_ROAD = 20.0  # points
_STEP = 17.0
_STRAIGHT = 0.05  # feet by which a span may outrun its chord


def dimension_span(
    canvas: Canvas, name: str, approach: Approach, span: Span, words: str, tier: int = 0
) -> None:
    """Its line stands outside the road, `tier` steps out or more, on the driver's right if there is room.

    A straight dimension would not be true to a span that bends, so that is traced and labeled instead.
    """
    road, points = approach.road, span.points
    if span.length - math.dist(points[0], points[-1]) > _STRAIGHT:
        _trace(canvas, name, span, words, tier)
        return
    rightward = 1 if approach.direction == "in" else -1
    offset = rightward * road.centerline.offset_of(points[0])
    edge = road.curb + road.leg.sidewalk + 3
    steps = [edge + canvas.feet(_CLEAR_OF_ROAD + step * _STEP) for step in range(tier, tier + 5)]
    right, left = ([offset - side * step for step in steps] for side in (1, -1))
    canvas.dimension(name, points[0], points[-1], words, right, left)


def _trace(canvas: Canvas, name: str, span: Span, words: str, tier: int) -> None:
    # Spans that share an edge are drawn side by side, so that each can be told from the others.
    aside = canvas.feet(4 * tier)
    canvas.line(layers.TRACED, LineString(span.edge.run(span.start, span.end, aside)))
    for station, heading in (
        (span.start, opposite(span.edge.heading(span.start))),
        (span.end, span.edge.heading(span.end)),
    ):
        if canvas.shows(tip := span.edge.point(station, aside), 8):
            canvas.items.append(
                arrowhead(layers.DIMENSION, canvas.view.to_paper(tip), from_angle(canvas.angle(heading)), 7)
            )
    targets = [
        span.edge.point(span.start + span.length * share, aside) for share in (0.5, 0.3, 0.7, 0.1, 0.9)
    ]
    canvas.callout(name, [words, "(ALONG THE CURVE)"], targets)
