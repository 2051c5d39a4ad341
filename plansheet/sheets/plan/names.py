"""The names of streets and of the railroad, the crossing's number, and the project's stations."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely
from shapely import LineString

from plansheet.drawing.items import Item, Path
from plansheet.drawing.labels import readable
from plansheet.drawing.text import text_width, wrap
from plansheet.geometry.alignment import Alignment, parts
from plansheet.geometry.site import Road, Site
from plansheet.model.legs import Stationing
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import NAMES, Canvas, centred
from plansheet.sheets.plan.tracks import visible_stations
from plansheet.vectors import along, from_angle, left_of

_BLANK = "_" * 10
_FEET_A_METRE = 1 / 0.3048


def draw_names(canvas: Canvas) -> None:
    """Every street's name, the railroad's, and stations where the model has them."""
    site = canvas.site
    for road in site.roads.values():
        shown = [
            road.centreline.stations_in(p)
            for p in parts(LineString(road.centreline.run(0, road.length)).intersection(canvas.window))
        ]
        if shown:
            start = max(shown[0][0], site.stop_lines[road.name].station if site.stop_lines else 0)
            _name(
                canvas,
                f"street-{road.name}",
                _street(site, road),
                road.centreline,
                start,
                shown[0][-1],
                _edge(road),
                10.5,
            )
            _stations(canvas, road.centreline, road.leg.stationing, start, shown[0][-1], _edge(road))
    for railway in site.railways.values():
        stretches = visible_stations(canvas, railway)
        for first, last in stretches:
            _stations(canvas, railway.centreline, site.model.tracks[railway.name].stationing, first, last, 6)
        if stretches and railway is site.approaches[0].tracks[0]:
            name = site.model.crossing.railroad or "Railroad"
            _name(canvas, "railroad", name, railway.centreline, *stretches[0], 6, 9)


def label_crossing(canvas: Canvas) -> None:
    """The USDOT number and railroad milepoint, with blanks to fill where the model has none."""
    site = canvas.site
    crossing, approach = site.model.crossing, site.approaches[0]
    track = approach.tracks[0].centreline
    station = track.station(approach.driver_path.point(0))
    over = [track.stations_in(piece) for piece in parts(track.line.intersection(site.pavement))]
    ends = min(over, key=lambda s: max(s[0] - station, station - s[-1], 0), default=[station])
    targets = [track.point(end, offset) for end in (ends[0] - 2, ends[-1] + 2) for offset in (-5, 5)]
    lines = [
        f"USDOT CROSSING NO. {crossing.usdot or _BLANK}",
        f"RAILROAD MILEPOINT {crossing.milepost or _BLANK}",
    ]
    canvas.callout("crossing", lines, [t for t in targets if canvas.shows(t)] or [track.point(station)])


def _street(site: Site, road: Road) -> str:
    """The highway's name goes with the street that is plainly the major one: the fastest, then the widest."""
    highway = site.model.project.highway
    ranks = {other.street: (0.0, 0.0) for other in site.roads.values()}
    for other in site.roads.values():
        ranks[other.street] = max(ranks[other.street], (other.leg.speed, other.curb))
    major = all(ranks[road.street] > rank for street, rank in ranks.items() if street != road.street)
    known = any(highway.lower() in street.lower() for street in ranks)
    return f"{road.street} ({highway})" if major and not known else road.street


def _edge(road: Road) -> float:
    return road.curb + road.leg.sidewalk


def _name(
    canvas: Canvas, key: str, name: str, line: Alignment, start: float, end: float, edge: float, size: float
) -> None:
    """Beside the line and along it, on as few rows as there is room for; else on a leader."""
    name = name.upper()

    def candidates() -> Iterator[Sequence[Item]]:
        for each in (size, 8.5):
            whole = text_width(name, each, bold=True)
            for count in (1, 2, 3):
                rows = wrap(name, max(whole / count + 25 * (count > 1), 70) + 1, each, bold=True)
                if (
                    max(text_width(row, each, bold=True) for row in rows)
                    < (end - start + edge) * canvas.view.points_per_foot
                ):
                    yield from _beside(canvas, rows, line, start, end, edge, each)

    targets = [
        line.point(start + (end - start) * share, side * edge)
        for share in (0.7, 0.4, 0.1)
        for side in (1, -1)
    ]
    canvas.caption(candidates(), partial(canvas.callout, key, [name], targets, bold=True), NAMES)


def _beside(
    canvas: Canvas, rows: list[str], line: Alignment, start: float, end: float, edge: float, size: float
) -> Iterator[list[Item]]:
    leading = size * 1.2
    for gap in (10.0, 18.0, 30.0):
        for share in (0.62, 0.75, 0.5, 0.86, 0.38, 0.25, 0.12):
            station = start + (end - start) * share
            heading = canvas.angle(line.heading(station))
            angle = readable(heading)
            above = 1 if math.cos(math.radians(heading - angle)) > 0 else -1
            for side in (above, -above):
                offset = side * (edge + canvas.feet(gap + (len(rows) - 1) * leading / 2))
                middle, up = canvas.view.to_paper(line.point(station, offset)), left_of(from_angle(angle))
                places = [along(middle, up, ((len(rows) - 1) / 2 - n) * leading) for n in range(len(rows))]
                if not any(
                    shapely.intersects_xy(canvas.site.pavement, *canvas.view.to_plan(place))
                    for place in places
                ):
                    yield [
                        centred(layers.NAME, row, at, angle, size, True)
                        for row, at in zip(rows, places, strict=True)
                    ]


def _stations(
    canvas: Canvas, line: Alignment, stationing: Stationing | None, start: float, end: float, edge: float
) -> None:
    if not stationing:
        return
    sense, metric = (1 if stationing.runs == "up" else -1), stationing.unit == "m"
    unit = _FEET_A_METRE if metric else 1.0
    steps = (20, 50, 100, 200, 500) if metric else (50, 100, 200, 500, 1000)
    step = next((each for each in steps if each * unit > canvas.feet(95)), steps[-1])
    low, high = sorted((stationing.start + sense * station) / unit for station in (start, end))
    for value in np.arange(math.ceil(low / step) * step, high, step).tolist():
        station = (value * unit - stationing.start) * sense
        whole, rest = divmod(abs(round(value)), 1000 if metric else 100)
        words = f"{'-' * (value < 0)}{whole}+{rest:0{3 if metric else 2}d}"
        angle = canvas.angle(line.heading(station)) + 90
        reach = edge + canvas.feet(9 + text_width(words, 7) / 2)
        options = []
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
