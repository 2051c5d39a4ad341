"""A profile on its grid, with bands under it for grades, elevations and stations."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, groupby, pairwise

import shapely

from plansheet.drawing.items import Align, Box, Circle, Dimension, Item, Layer, Path, Text
from plansheet.drawing.labels import Board
from plansheet.drawing.shapes import text_corners
from plansheet.drawing.symbols import box_ring
from plansheet.drawing.text import text_width, wrap
from plansheet.frozen import frozen
from plansheet.geometry.alignment import parts, points_of
from plansheet.sheets.plan.layers import DIMENSION
from plansheet.sheets.plan.lettering import centered
from plansheet.sheets.plan.scale import SCALES
from plansheet.sheets.profile.grade_lines import Profile, Stretch
from plansheet.sheets.stations import round_stations
from plansheet.vectors import Point

GRID = Layer("C-PROF-GRID", 0.13, 0.72)
BORDER = Layer("C-PROF-BRDR", 0.3)
SURVEYED = Layer("C-PROF-GRAD", 0.6)
ASSUMED = Layer("C-PROF-GRAD-ASMD", 0.6, 0.0, (9, 4))
MARK = Layer("C-PROF-MARK", 0.2, 0.0, (12, 2.5, 2, 2.5))
WORDS = Layer("C-PROF-TEXT")

_CAPTIONS = 56.0  # the width left of the grid
_ABOVE, _BAND, _TITLE = 22.0, 13.0, 40.0
_GRADE_ROOM = 54.0


@frozen
class Grid:
    box: Box
    start: float  # the x at its left side
    end: float
    floor: float  # the elevation at its foot
    across: float  # feet to the inch
    up: float
    inch: float  # in points; a row of the grid is half of one

    def x(self, x: float) -> float:
        return self.box[0] + (x - self.start) * self.inch / self.across

    def at(self, point: Point) -> Point:
        return self.x(point[0]), self.box[1] + (point[1] - self.floor) * self.inch / self.up


def fit_grid(profile: Profile, box: Box, inch: float) -> Grid:
    """The largest usual scales at which a profile fits a box."""
    left, bottom, right, top = box[0] + _CAPTIONS, box[1] + _TITLE + 3 * _BAND, box[2] - 8, box[3] - _ABOVE
    start, end = profile.stretches[0].start, profile.stretches[-1].end
    needed = inch * (end - start) / (right - left - 32)
    across = next((each for each in SCALES if each >= needed), 100 * math.ceil(needed / 100))
    margin = 16 * across / inch
    width = (end - start + 2 * margin) * inch / across
    rows = max(3, int((top - bottom) // (inch / 2)))
    heights = [z for stretch in profile.stretches for _, z in stretch.points] or [0.0]
    steps = (each * 10**power for power in count() for each in (1, 2, 5))
    step = next(each for each in steps if max(heights) - min(heights) <= each * (rows - 2))
    floor = step * round((max(heights) + min(heights)) / 2 / step - rows / 2)
    left = (left + right - width) / 2
    return Grid(
        (left, bottom, left + width, bottom + rows * inch / 2),
        start - margin,
        end + margin,
        floor,
        across,
        2 * step,
        inch,
    )


def draw_profile(profile: Profile, grid: Grid) -> list[Item]:
    left, bottom, right, top = grid.box
    known = any(stretch.points for stretch in profile.stretches)
    stations = list(_stations(profile, grid))
    lines: list[Item] = [Path(MARK, ((grid.x(x), bottom), (grid.x(x), top))) for x, _ in profile.marks]
    for stretch in profile.stretches:
        if stretch.points:
            layer = SURVEYED if stretch.basis == "profile" else ASSUMED
            lines.append(Path(layer, tuple(map(grid.at, stretch.points))))
    for x, _ in profile.marks:
        if (z := profile.elevation(x)) is not None:
            lines.append(Circle(WORDS, grid.at((x, z)), 1.8, filled=True))
    words = _words(profile, grid, lines)
    levels = [bottom + row * grid.inch / 2 for row in range(round(2 * (top - bottom) / grid.inch) + 1)]
    rules = [((left, y), (right, y)) for y in levels[1:-1]]
    rules += [((grid.x(x), bottom), (grid.x(x), top)) for x in stations]
    items = [*_around(rules, words), Path(BORDER, box_ring(grid.box), closed=True), *lines, *words]
    for row, y in enumerate(levels[1:] if known else (), 1):
        items.append(
            Text(WORDS, (left - 4, y - 2.4), f"{grid.floor + row * grid.up / 2:.0f}", 7, align="right")
        )
    for start, end, said in profile.spans:
        text = Text(DIMENSION, (grid.x((start + end) / 2), top + 12), said, align="center")
        items.append(Dimension(DIMENSION, (grid.x(start), top), (grid.x(end), top), 9, text))
    return [*items, *_bands(profile, grid, stations), *_title(profile, grid, known)]


def _stations(profile: Profile, grid: Grid) -> Iterator[float]:
    last, apart = -math.inf, 44 * grid.across / grid.inch
    for each in profile.stretches:
        found = round_stations(each.stationing, each.sense * each.start, each.sense * each.end, apart)
        for x in sorted(each.sense * station for station in found):
            if x - last > apart:  # where two legs meet, their stations may fall close together
                last = x
                yield x


def _words(profile: Profile, grid: Grid, lines: Sequence[Item]) -> list[Text]:
    """What is written on the grid. A mark with no room for its name is still in the table."""
    left, bottom, right, top = grid.box
    board = Board(grid.box)
    board.add(lines)
    ends: list[tuple[float, Align]] = [(left + 5, "left"), (right - 5, "right")]
    heights: list[tuple[float, Align]] = [(top - 5, "right"), (bottom + 5, "left")]
    options = [
        [Text(WORDS, (x, y), f"TO THE {end.upper()}", 7, align=align) for y in (top - 11, bottom + 6)]
        for end, (x, align) in zip(profile.ends, ends, strict=True)
    ]
    middle = (profile.marks[0][0] + profile.marks[-1][0]) / 2
    for x, name in profile.marks:
        sides = (-3.5, 8.5) if x <= middle else (8.5, -3.5)
        options.append(
            [
                Text(WORDS, (grid.x(x) + side, y), name.upper(), 7, 90, align)
                for side in sides
                for y, align in heights
            ]
        )
    for stretch in profile.stretches:
        if stretch.basis != "profile":
            said = "NOT SURVEYED" if stretch.points else "NO PROFILE ENTERED"
            xs = [
                grid.x(stretch.start + share * (stretch.end - stretch.start)) for share in (0.5, 0.75, 0.25)
            ]
            ys = (top - 54, bottom + 54, top - 21.6, bottom + 21.6)
            options.append([centered(WORDS, said, (x, y), 0, 9, bold=True) for y in ys for x in xs])
    chosen = [board.first_clear([[text] for text in texts], 2.5) for texts in options]
    return [text for texts in chosen for text in texts if isinstance(text, Text)]


def _around(rules: Sequence[tuple[Point, Point]], words: Sequence[Text]) -> list[Item]:
    """The grid's lines, broken where there is writing."""
    gaps = shapely.union_all(
        [shapely.polygons(text_corners(each)).buffer(2, join_style="mitre") for each in words]
    )
    pieces = parts(shapely.geometrycollections(shapely.difference(shapely.linestrings(rules), gaps)))
    return [Path(GRID, tuple(points_of(piece))) for piece in pieces if piece.length > 3]


def _bands(profile: Profile, grid: Grid, stations: Sequence[float]) -> Iterator[Item]:
    left, bottom, right, _ = grid.box
    baselines = [bottom - (row + 1) * _BAND + 4 for row in range(3)]
    for row, caption in enumerate(("GRADE", "ELEVATION", "STATION")):
        y = bottom - (row + 1) * _BAND
        yield Path(BORDER, ((left, y + _BAND), (left, y), (right, y), (right, y + _BAND)))
        yield Text(WORDS, (left - 4, baselines[row]), caption, 7, align="right", bold=True)
    for x in stations:
        z = profile.elevation(x)
        for y, said in zip(baselines[1:], ("" if z is None else f"{z:.2f}", profile.station(x)), strict=True):
            half = text_width(said, 7) / 2 + 2
            if said:
                yield Text(
                    WORDS, (min(max(grid.x(x), left + half), right - half), y), said, 7, align="center"
                )
    grades = [each for s in profile.stretches for each in _grades(s, _GRADE_ROOM * grid.across / grid.inch)]
    for x in sorted({x for start, end, _ in grades for x in (start, end)}):
        yield Path(DIMENSION, ((grid.x(x), bottom), (grid.x(x), bottom - _BAND)))
    for start, end, said in grades:
        if text_width(said, 7) + 4 < grid.x(end) - grid.x(start):
            yield Text(WORDS, (grid.x((start + end) / 2), baselines[0]), said, 7, align="center")


def _grades(stretch: Stretch, room: float) -> Iterator[tuple[float, float, str]]:
    """Each tangent's grade. Pieces too short to label, as on a vertical curve, are averaged together."""
    if not stretch.points:
        return
    corners = points_of(shapely.linestrings(stretch.points).simplify(0.002))
    for short, run in groupby(pairwise(corners), key=lambda piece: piece[1][0] - piece[0][0] < 0.6 * room):
        pieces = list(run)
        groups = max(1, int((pieces[-1][1][0] - pieces[0][0][0]) / (1.3 * room))) if short else len(pieces)
        for first, last in pairwise(round(n * len(pieces) / groups) for n in range(groups + 1)):
            (start, low), (end, high) = pieces[first][0], pieces[last - 1][1]
            grade = round(100 * (high - low) / max(end - start, 1e-6), 2)
            yield start, end, "AVG " * (last - first > 1) + (f"{grade:+.2f}%" if grade else "0.00%")


def _title(profile: Profile, grid: Grid, known: bool) -> Iterator[Item]:
    left, bottom, right, _ = grid.box
    middle, y = (left + right) / 2, bottom - 3 * _BAND - 6
    for line in wrap(profile.title.upper(), right - left, 9, bold=True)[:2]:
        y -= 11
        yield Text(WORDS, (middle, y), line, 9, align="center", bold=True)
    scales = f"HORIZONTAL 1\" = {grid.across:g}'" + f"     VERTICAL 1\" = {grid.up:g}'" * known
    yield Text(WORDS, (middle, y - 11), scales, 7.5, align="center")
