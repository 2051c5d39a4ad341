"""The names of streets and of the railroad, the crossing's number, and the project's stations."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice, tee
from typing import NamedTuple

import shapely
from shapely import LineString

from plansheet.drawing.items import Item, Path
from plansheet.drawing.labels import outline_of, readable
from plansheet.drawing.text import text_width, wrap
from plansheet.geometry.alignment import Alignment, parts
from plansheet.geometry.site import Road, Site
from plansheet.model.legs import Stationing
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import CAPTIONS, NAMES, Canvas
from plansheet.sheets.plan.lettering import centered
from plansheet.sheets.plan.tracks import visible_stations
from plansheet.sheets.stations import round_stations, station_text
from plansheet.vectors import along, from_angle, left_of

_BLANK = "_" * 10
_TRACK_EDGE = 6.0
_APART = 16.0  # points
_FIRST_CHOICES = 16
# Where a name goes, as shares of the stretch in view: a track's goes well away from its crossing.
_ALONG_STREET = (0.62, 0.75, 0.5, 0.86, 0.38, 0.25, 0.12)
_ALONG_TRACK = (0.86, 0.14, 0.76, 0.24, 0.92, 0.08, 0.64, 0.36, 0.5)


class _Stretch(NamedTuple):
    """The part of a street or track that is in view."""

    line: Alignment
    start: float
    end: float
    edge: float  # how far it reaches from its centerline
    shares: Sequence[float]  # where along it a name may go, from the most wanted
    paved: Sequence[float] = ()  # offsets on the pavement, for a name that has no room beside it


def draw_names(canvas: Canvas, size: float = 10.5) -> None:
    """Every street's name, the railroad's, and stations where the model has them."""
    site = canvas.site
    stretches: dict[str, list[_Stretch]] = {}
    for road in site.roads.values():
        in_view = parts(LineString(road.centerline.run(0, road.length)).intersection(canvas.window))
        if in_view:
            first, *_, last = road.centerline.stations_in(in_view[0]) * 2
            start = min(max(first, site.stop_lines[road.name].station if site.stop_lines else 0), last)
            lanes = [road.lane_offset(way, n + 0.5) for way in ("out", "in") for n in range(road.lanes(way))]
            stretch = _Stretch(road.centerline, start, last, road.curb + road.sidewalk, _ALONG_STREET, lanes)
            stretches.setdefault(_street(site, road), []).append(stretch)
            _stations(canvas, stretch, road.leg.stationing)
    for number, (street, each) in enumerate(stretches.items(), 1):
        _name(canvas, f"street-{number}", street, each, size)
    for railway in site.railways.values():
        shown = [
            _Stretch(railway.centerline, *ends, _TRACK_EDGE, _ALONG_TRACK, (-14, 14))
            for ends in visible_stations(canvas, railway)
        ]
        for stretch in shown:
            _stations(canvas, stretch, site.model.tracks[railway.name].stationing)
        if shown and railway is site.approaches[0].tracks[0]:
            _name(canvas, "railroad", site.model.crossing.railroad or "Railroad", shown[:1], min(size, 9))


def label_crossing(canvas: Canvas) -> None:
    """The USDOT number and railroad milepoint, with blanks to fill where the model has none."""
    site = canvas.site
    crossing, approach = site.model.crossing, site.approaches[0]
    track = approach.tracks[0].centerline
    station = track.station(approach.driver_path.point(0))
    over = [track.stations_in(piece) for piece in parts(track.line.intersection(canvas.panels))]
    ends = min(over, key=lambda s: max(s[0] - station, station - s[-1], 0), default=[station])
    targets = [track.point(end, offset) for end in (ends[0], ends[-1]) for offset in (-5, 5)]
    lines = [
        f"USDOT CROSSING NO. {crossing.usdot or _BLANK}",
        f"RAILROAD MILEPOINT {crossing.milepost or _BLANK}",
    ]
    shown = [target for target in targets if canvas.shows(target)]
    canvas.callout("crossing", lines, shown or [track.point(station, offset) for offset in (-5, 5)])


def _street(site: Site, road: Road) -> str:
    """With its route number. The project's highway is put on no street unless there is only the one."""
    alone = len({each.street for each in site.model.legs.values()}) == 1 and road.name in site.model.legs
    route = road.leg.route or site.model.project.highway * alone
    return road.street if route.casefold() in road.street.casefold() else f"{road.street} ({route})"


def _name(canvas: Canvas, key: str, name: str, stretches: list[_Stretch], size: float) -> None:
    """Beside each stretch that has room; failing all of them, once on the pavement or on a leader."""
    name, board = name.upper(), canvas.board
    early: list[_Stretch] = []

    def claim() -> None:
        """One place that no callout needs is taken first, or the callouts might leave the name none."""
        for each in stretches:
            choices = islice(_settings(canvas, name, each, size), _FIRST_CHOICES)
            if items := board.first_clear(filter(canvas.is_remote, choices), 2):
                canvas.items += items
                board.keep_clear(shapely.union_all([outline_of(i) for i in items]).buffer(_APART / 2, 1))
                early.append(each)
                return

    def place() -> None:
        written: list[Item] = []
        for each in (stretch for stretch in stretches if stretch not in early):
            # A name next to a callout would read as its first line.
            ways = _settings(canvas, name, each, size)
            first, second = tee(way for way in ways if len(way) < 3 or not (early or written))
            apart = (items for items in islice(first, _FIRST_CHOICES) if board.is_apart(items, _APART))
            written += board.first_clear(chain(apart, second), 2)
        on_pavement = (
            [
                canvas.text(
                    layers.NAME, name, line.point(at, offset), canvas.angle(line.heading(at)), size, True
                )
            ]
            for line, start, end, _, shares, paved in stretches
            if text_width(name, size, bold=True) < 2 * (end - start) * canvas.view.points_per_foot
            for at in (start + (end - start) * share for share in shares)
            for offset in paved
        )
        canvas.items += (written := written or list(board.first_clear(() if early else on_pavement, 2)))
        if not (written or early):
            targets = [
                line.point(start + (end - start) * share, side * edge)
                for line, start, end, edge, *_ in stretches
                for share in (0.7, 0.3, 0)
                for side in (1, -1)
            ]
            canvas.callout(key, [name], targets, bold=True)

    canvas.later(CAPTIONS, claim)
    canvas.later(NAMES, place)


def _settings(canvas: Canvas, name: str, stretch: _Stretch, size: float) -> Iterator[list[Item]]:
    """On as few rows, and as large, as there is room for."""
    room = (stretch.end - stretch.start + stretch.edge) * canvas.view.points_per_foot
    for each in dict.fromkeys((size, min(size, 8.5))):
        whole = text_width(name, each, bold=True)
        least = max(70, *(text_width(word, each, bold=True) for word in name.split() or [""]))
        widths = (max(whole / count + 25 * (count > 1), least) + 1 for count in (1, 2, 3))
        for rows in dict.fromkeys(tuple(wrap(name, width, each, bold=True)) for width in widths):
            if max((text_width(row, each, bold=True) for row in rows), default=room) < room:
                yield from _beside(canvas, rows, stretch, each)


def _beside(canvas: Canvas, rows: Sequence[str], stretch: _Stretch, size: float) -> Iterator[list[Item]]:
    line, start, end, edge, shares, _ = stretch
    leading = size * 1.2
    for gap in (10.0, 18.0, 30.0):
        for share in shares:
            station = start + (end - start) * share
            heading = canvas.angle(line.heading(station))
            angle = readable(heading)
            above = 1 if math.cos(math.radians(heading - angle)) > 0 else -1
            for side in (above, -above):
                offset = side * (edge + canvas.feet(gap + (len(rows) - 1) * leading / 2))
                beside, up = line.point(station, offset), left_of(from_angle(angle))
                middle = canvas.view.to_paper(beside)
                if canvas.shows(beside, 12) and not shapely.intersects_xy(canvas.site.pavement, *beside):
                    places = [
                        along(middle, up, ((len(rows) - 1) / 2 - n) * leading) for n in range(len(rows))
                    ]
                    yield [
                        centered(layers.NAME, row, at, angle, size, True)
                        for row, at in zip(rows, places, strict=True)
                    ]


def _stations(canvas: Canvas, stretch: _Stretch, stationing: Stationing | None) -> None:
    if not stationing:
        return
    line, start, end, edge, *_ = stretch
    for station in round_stations(stationing, start, end, canvas.feet(95)):
        words = station_text(stationing, station)
        angle = canvas.angle(line.heading(station)) + 90
        reach = edge + canvas.feet(9 + text_width(words, 7) / 2)
        options: list[list[Item]] = []
        for side in (1, -1):
            tick = tuple(
                canvas.view.to_paper(line.point(station, side * (edge + canvas.feet(at))))
                for at in (2.5, 6.5)
            )
            options.append(
                [
                    Path(layers.STATION, tick),
                    canvas.text(layers.STATION, words, line.point(station, side * reach), angle),
                ]
            )
        canvas.caption(options)
        canvas.line(layers.STATION, LineString([line.point(station, canvas.feet(at)) for at in (-3, 3)]))
