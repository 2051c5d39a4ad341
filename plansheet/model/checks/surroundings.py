"""Obstructions have one sound shape, and the location is whole."""

from collections.abc import Iterator
from math import dist

from plansheet.model.checks.common import Data, entries, located, section, told
from plansheet.model.checks.polylines import SAME_POINT, self_crossing
from plansheet.model.validation import KeyPath, Mistake


def check(data: Data) -> Iterator[Mistake]:
    for n, obstruction in entries(data, "obstructions"):
        yield from _shape(obstruction, ("obstructions", n))
    yield from _pairs(section(data, "location"), ("location",), ("lat", "lon"), ("easting", "northing"))


def _shape(obstruction: Data, at: KeyPath) -> Iterator[Mistake]:
    circle = [key for key in ("center", "radius") if key in obstruction]
    if "outline" in obstruction and circle:
        yield (*at, circle[0]), f"It has both `outline` and `{circle[0]}`.", "Keep the outline or the circle."
    elif "outline" in obstruction or circle:
        yield from _pairs(obstruction, at, ("center", "radius"))
    else:
        yield at, "The obstruction has no shape.", "Give an `outline` of points, or `center` and `radius`."
    yield from check_outline(obstruction, at)


def check_outline(obstruction: Data, at: KeyPath) -> Iterator[Mistake]:
    if not located(points := obstruction.get("outline")):
        return
    # CAD and maps repeat the first corner at the end.
    corners = [
        point for n, point in enumerate(points) if dist(point, points[(n + 1) % len(points)]) >= SAME_POINT
    ]
    obstruction["outline"] = corners
    if len(corners) < 3:
        yield (*at, "outline"), "An outline needs at least 3 different corners.", "Add the missing corners."
    elif fault := self_crossing(corners, closed=True):
        message = (
            f"The outline crosses itself, on the sides that leave {told(fault[0])} and {told(fault[1])}."
        )
        yield (*at, "outline"), message, "List the corners in order around it."


def _pairs(data: Data, at: KeyPath, *pairs: tuple[str, str]) -> Iterator[Mistake]:
    for pair in pairs:
        for given, other in (pair, pair[::-1]):
            if given in data and other not in data:
                yield (*at, given), f"`{given}` is given without `{other}`.", f"Add `{other}:` beside it."
