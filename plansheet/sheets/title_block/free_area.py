"""Where an agency's own border leaves room to draw."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import shapely

from plansheet.drawing.items import POINTS_PER_INCH, Box, Item, Text
from plansheet.drawing.shapes import footprint
from plansheet.settings import NamedFile, Settings
from plansheet.vectors import Point

MARGIN = 20.0  # points at the paper's edge that a printer may not reach
_CORNER_SHARE = 0.45  # of the width and height: a title block within this has the notes above it
_LEAST_SHARE = 0.6  # of the paper's width and height, for a plan and its column of notes


def free_area(items: Sequence[Item], source: NamedFile, office: Settings, paper: Point) -> tuple[Box, Point]:
    """The area, and the size of a title block that stands in its lower right corner."""
    if office.drawing_area:
        left, bottom, right, top = (side * POINTS_PER_INCH for side in office.drawing_area)
        boxes = [(left, bottom, right, top)]
    else:
        boxes = _clear_boxes(items, paper) or [(0, 0, 0, 0)]
    boxes = [
        (max(left, MARGIN), max(bottom, MARGIN), min(right, paper[0] - MARGIN), min(top, paper[1] - MARGIN))
        for left, bottom, right, top in boxes
    ]
    tall = max(boxes, key=lambda box: (box[3] - box[1], box[2] - box[0]))
    wide = max(boxes, key=lambda box: (box[2] - box[0], box[3] - box[1]))
    area, corner = (tall[0], tall[1], wide[2], wide[3]), (wide[2] - tall[2], wide[1] - tall[1])
    if not (
        0 < corner[0] <= _CORNER_SHARE * (area[2] - area[0]) and 0 < corner[1] <= _CORNER_SHARE * paper[1]
    ):
        area, corner = max(boxes, key=lambda box: (box[2] - box[0]) * (box[3] - box[1])), (0.0, 0.0)
    if area[2] - area[0] < _LEAST_SHARE * paper[0] or area[3] - area[1] < _LEAST_SHARE * paper[1]:
        raise source.refusal(
            f"{source.path.name} is as large as a border, but leaves too little of the paper clear.",
            "Check that it is a title block, or give its free area as drawing_area, in inches on the paper.",
        )
    return area, corner


def extents_within(ink: Any, window: Box) -> Any:
    """The left, bottom, right and top of each piece of ink in a window, as the rows of an array."""
    pieces = shapely.get_parts(shapely.intersection(ink, shapely.box(*window)))
    return shapely.bounds(pieces[~shapely.is_empty(pieces)])


def _clear_boxes(items: Sequence[Item], paper: Point) -> list[Box]:
    """Empty boxes that hold the middle of the paper."""
    x, y = paper[0] / 2, paper[1] / 2
    ink = [footprint(replace(i, text=i.text or "MMM") if isinstance(i, Text) else i) for i in items]
    boxes = []
    # A band across the paper finds the sides; the whole width between them then finds the top and bottom.
    for low, high in ((a * y, y + b * y) for a in (0.15, 0.3, 0.6, 0.98) for b in (0.1, 0.4, 0.7, 0.85)):
        row = extents_within(ink, (0, low, paper[0], high))
        if ((row[:, 0] < x + 2) & (row[:, 2] > x - 2)).any():
            continue
        left, right = max(row[row[:, 2] <= x, 2], default=0), min(row[row[:, 0] >= x, 0], default=paper[0])
        column = extents_within(ink, (left + 1, 0, right - 1, paper[1]))
        bottom = max(column[column[:, 3] <= y, 3], default=0)
        top = min(column[column[:, 1] >= y, 1], default=paper[1])
        boxes.append((float(left), float(bottom), float(right), float(top)))
    return boxes
