"""The device drawing: each foundation dimensioned from the road's centerline and the nearest track's."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from shapely import LineString

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, heading, table
from plansheet.drawing.items import Path, View
from plansheet.geometry.alignment import Alignment
from plansheet.geometry.devices import Device
from plansheet.model.ground import ground
from plansheet.model.placed import Placed
from plansheet.rounding import round_down
from plansheet.sheets.crossings import named_crossings
from plansheet.sheets.frame import Frame, Plan
from plansheet.sheets.notes import legend_blocks, numbered
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.crossing_signals import draw_crossing_signals
from plansheet.sheets.plan.gates import TITLES, beside_mast, draw_warning_devices
from plansheet.sheets.plan.names import draw_names
from plansheet.sheets.plan.scale import fit_view, laid_level
from plansheet.sheets.plan.streets import draw_streets
from plansheet.sheets.plan.tracks import draw_tracks
from plansheet.vectors import Point, dot, left_of, subtract, unit

_FOUNDED = {**TITLES, "signal_pole": "Traffic signal pole"}
SCALE = 20  # OAR 741-200-0050, not among the sources
_MARGIN = 60.0


def foundation_pages(analysis: Analysis, frame: Frame) -> Iterator[Plan]:
    """One page if all fit at the scale that Oregon asks for; else one for each leg, or each side of it."""
    timed = [each for each in named_crossings(analysis.site) if each.preempts]
    own = {id(device) for crossing in timed for device in crossing.own(analysis.devices)}
    masts = [
        device
        for device in analysis.devices
        if id(device) in own and device.kind in _FOUNDED and device.has_foundation
    ]
    marked = {f"F{number}": device for number, device in enumerate(masts, 1)}
    groups = [marked] if marked else []
    for part in (lambda d: d.road.name, lambda d: d.offset > 0):
        groups = [
            piece
            for group in groups
            for piece in ([group] if _view(analysis, frame, group).scale == SCALE else _split(group, part))
        ]
    return (_page(analysis, frame, group, number) for number, group in enumerate(groups, 1))


def _split(group: dict[str, Device], part: Callable[[Device], object]) -> list[dict[str, Device]]:
    kinds = dict.fromkeys(map(part, group.values()))
    return [{mark: device for mark, device in group.items() if part(device) == kind} for kind in kinds]


def _foot(line: Alignment, point: Point) -> Point:
    return line.point(line.station(point))


def _track_foot(analysis: Analysis, device: Device) -> Point:
    feet = [_foot(railway.centerline, device.at) for railway in analysis.site.railways.values()]
    return min(feet, key=lambda foot: math.dist(foot, device.at))


def _view(analysis: Analysis, frame: Frame, group: dict[str, Device]) -> View:
    devices = list(group.values())
    subject = [p for d in devices for p in (d.at, _track_foot(analysis, d), _foot(d.road.centerline, d.at))]
    up = laid_level(devices[0].road.centerline.heading(devices[0].station))
    view = fit_view(frame, subject, _MARGIN, up=up)
    return replace(view, scale=max(view.scale, SCALE))


def _page(analysis: Analysis, frame: Frame, group: dict[str, Device], number: int) -> Plan:
    site, width = analysis.site, frame.column_width
    canvas = Canvas(site, _view(analysis, frame, group), f"{frame.name}-foundations-{number}")
    draw_streets(canvas)
    draw_tracks(canvas)
    draw_warning_devices(canvas, analysis.devices)
    draw_crossing_signals(canvas, analysis.devices)
    for road in {device.road.name: device.road for device in group.values()}.values():
        canvas.line(
            layers.REFERENCE,
            LineString(road.centerline.run(min(0, *(d.station - 20 for d in group.values())), road.length)),
        )
    for railway in site.railways.values():
        canvas.line(layers.REFERENCE, railway.centerline.line)
    canvas.list_in_legend([Path(layers.REFERENCE, ((0, 0), (36, 0)))], "Centerline of road or track")
    rows = []
    for mark, device in group.items():
        on_road, on_track = _foot(device.road.centerline, device.at), _track_foot(analysis, device)
        feet = [math.dist(foot, device.at) for foot in (on_road, on_track)]
        # Only an entered point is known to a tenth.
        figures = [
            f"{round_down(each + 0.05):.1f}" if device.pinned else f"{each + 0.01:.0f}" for each in feet
        ]
        about = "±" * (not device.pinned)
        # Each dimension line stands on the side away from the other's centerline.
        _dimension(canvas, f"{mark}-road", on_road, device.at, f"{figures[0]}'{about}", on_track)
        _dimension(canvas, f"{mark}-track", on_track, device.at, f"{figures[1]}'{about}", on_road)
        canvas.callout(mark, [mark], [beside_mast(canvas, device)], bold=True)
        source = "surveyed" if device.surveyed else "as entered" if device.pinned else ""
        title = ", ".join(filter(None, (_FOUNDED[device.kind], "existing" * device.existing, source)))
        rows.append([mark, title, device.road.street, *(figure + about for figure in figures)])
    draw_names(canvas)
    plan = canvas.finish()
    header = ["MARK", "DEVICE", "STREET", "FROM ROAD C/L (FT)", "FROM TRACK C/L (FT)"]
    notes = [
        "Distances are to the center of each foundation, square to the centerline (C/L) of the road and "
        "of the nearest track.",
        "The railroad confirms the position of each device that it installs.",
    ]
    if not all(device.pinned for device in group.values()):
        notes.insert(1, "A distance with ± is to a foundation that was placed by rule, and not surveyed.")
    if not all(each.preempts for each in named_crossings(site)):
        notes.append("The devices of the other crossings are on Exhibit A.")
    schedule = table(
        header, rows, width, align=["left", "left", "left", "right", "right"], shares=[3.2, 10.3, 7, 5.6, 5.9]
    )
    blocks = [
        heading("DEVICE FOUNDATIONS", width),
        schedule,
        *_surveyed(analysis, group, width),
        *numbered("NOTES", notes, width),
    ]
    return replace(plan, blocks=[*blocks, *legend_blocks(canvas.legend, width)])


def _surveyed(analysis: Analysis, group: dict[str, Device], width: float) -> list[Block]:
    """So that a reviewer can hold each against the survey."""
    rows = []
    for mark, device in group.items():
        if device.surveyed and isinstance(device.at, Placed):
            easting, northing = ground(analysis.model).to_grid(device.at)
            rows.append([mark, str(device.at.written.get("point", "")), f"{northing:.2f}", f"{easting:.2f}"])
    header = ["MARK", "SURVEY POINT", "NORTHING", "EASTING"]
    return [table(header, rows, width, align=["left", "left", "right", "right"])] if rows else []


def _dimension(canvas: Canvas, name: str, start: Point, end: Point, words: str, away_from: Point) -> None:
    side = -1 if dot(left_of(unit(subtract(end, start))), subtract(away_from, end)) > 0 else 1
    steps: Sequence[float] = (14, 27, 40, 53, 66, 79, -14, -27)
    canvas.dimension(name, start, end, words, [side * canvas.feet(step) for step in steps])
