"""The handle by which the editor drags something that is placed by a point."""

from plansheet.drawing.items import Handle
from plansheet.sheets.plan.canvas import Canvas
from plansheet.vectors import Point, along, from_angle

_CORNERS = [from_angle(45 * step) for step in (*range(8), 0)]


def ring(canvas: Canvas, key: str, title: str, at: Point, radius: float = 5.0) -> None:
    """Centered on the point; its radius is in points on the paper."""
    if canvas.shows(at, radius):
        middle = canvas.view.to_paper(at)
        corners = tuple(along(middle, corner, radius) for corner in _CORNERS)
        canvas.handles.append(Handle(key, title[:1].upper() + title[1:], corners))
