"""Exhibit A: the crossing's devices, signs and markings. WUTC petition, Sections 9 to 11."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from shapely import MultiPoint, Polygon

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block
from plansheet.drawing.items import Drawing, Layer, Path, View
from plansheet.drawing.symbols import box_ring
from plansheet.geometry.alignment import points_of
from plansheet.geometry.devices import Device
from plansheet.geometry.devices.placing import Side
from plansheet.geometry.site import Approach, Site
from plansheet.sheets.exhibit_a_notes import (
    approach_blocks,
    face_blocks,
    general_notes,
    grade_words,
    schedule_blocks,
)
from plansheet.sheets.frame import Frame, Plan
from plansheet.sheets.notes import legend_blocks, sequence_blocks
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.devices import ADVANCE, draw_devices, label_devices
from plansheet.sheets.plan.gates import legible
from plansheet.sheets.plan.intersection import stops_before_track
from plansheet.sheets.plan.lanes import draw_lane_arrows
from plansheet.sheets.plan.names import draw_names, label_crossing
from plansheet.sheets.plan.scale import SCALES, fit_view
from plansheet.sheets.plan.signal import Equipment, draw_cabinets, draw_signal
from plansheet.sheets.plan.streets import draw_streets
from plansheet.sheets.plan.tracks import draw_tracks
from plansheet.vectors import Point, add, between, dot

DETAIL_LIMIT = Layer("C-ANNO-DETL", 0.25, 0.3, (14, 3, 3, 3))

EACH_WAY = 500.0  # WUTC petition, Section 9
_TURNS = (0, *(sense * turn for turn in range(5, 95, 5) for sense in (1, -1)))
_LEGIBLE = 100  # feet to the inch
_OPPOSITE = 0.7  # the cosine of the sharpest bend at which a road runs on through the intersection
_AROUND_DEVICE = 20.0  # feet
_NEAR = 200.0  # feet from the crossing to the intersection
_DETAIL_MARGIN = 145.0  # points, for the signs' faces
_LARGEST_DETAIL, _SMALLEST_DETAIL = 20, 30  # feet to the inch


@dataclass(frozen=True)
class _Page:
    canvas: Canvas
    plan: Plan
    devices: list[Device]  # those that it shows


def exhibit_a(analysis: Analysis) -> Drawing:
    frame = Frame(analysis.model, "exhibit-a", "EXHIBIT A: WARNING DEVICES")
    width = frame.column_width
    details = [_roomy_detail(analysis, frame, view) for view in _detail_views(analysis, frame)]
    wide = _vicinity_views(analysis, frame)
    enlarged = dict(enumerate((detail.canvas.view for detail in details), len(wide) + 1))
    names = [frame.name, *(f"{frame.name}-{number}" for number in range(2, len(wide) + 1))]
    pages = [_vicinity(analysis, view, enlarged, name) for view, name in zip(wide, names, strict=True)]
    pages += details
    shown = {id(device) for page in pages for device in page.devices}
    drawn = [device for device in analysis.devices if id(device) in shown]
    columns = [legend_blocks(sorted(page.canvas.legend, key=lambda entry: entry[1]), width) for page in pages]
    columns[0] = [*schedule_blocks(drawn, width), *approach_blocks(analysis, width), *columns[0]]
    notes = general_notes(analysis, drawn, width)
    faces = face_blocks(drawn, [page.plan for page in pages], width)

    def filled(size: float) -> list[list[Block]]:
        """The columns, with the sequence in type of that size."""
        each = [list(column) for column in columns]
        each[len(wide)][:0] = sequence_blocks(analysis, width, size)
        # Each goes whole on a sheet that has room: the notes early in the set, the faces with the details.
        for blocks, choices in ((notes, each), (faces, each[::-1])):
            next((column for column in choices if frame.fits([*column, *blocks])), each[0]).extend(blocks)
        return each

    # The largest type that runs over onto the fewest more sheets.
    columns = min(map(filled, (8, 7.5, 7)), key=lambda each: sum(not frame.fits(column) for column in each))
    plans = [replace(page.plan, blocks=column) for page, column in zip(pages, columns, strict=True)]
    return frame.drawing(plans, [])


def _vicinity_subject(site: Site, legs: Sequence[str]) -> list[Point]:
    """The ends of 500 ft of road and of railway, each way from each crossing."""
    points = []
    for approach in (each for each in site.approaches if each.leg in legs):
        middle = approach.driver_path.point(0)
        for line in (approach.road.centerline, *(track.centerline for track in approach.tracks)):
            station = line.station(middle)
            first = station - EACH_WAY
            # A leg with none opposite ends at the intersection.
            if line is approach.road.centerline and not _runs_on(site, approach):
                first = max(first, 0)
            points += line.run(first, station + EACH_WAY)
    return points


def _runs_on(site: Site, approach: Approach) -> bool:
    return any(dot(road.outward, approach.road.outward) < -_OPPOSITE for road in site.roads.values())


def _around(middle: Point) -> list[Point]:
    return [add(middle, corner) for corner in box_ring((-_AROUND_DEVICE,) * 2 + (_AROUND_DEVICE,) * 2)]


def _vicinity_views(analysis: Analysis, frame: Frame) -> list[View]:
    """One view of all the crossings; where that is too small, one of each if that gains a scale."""
    site, up = analysis.site, analysis.model.sheets.up

    def view(legs: Sequence[str]) -> View:
        owners = tuple(f"crossing.devices.{leg}." for leg in legs)
        signs = [d for d in analysis.devices if d.kind in ADVANCE and d.key.startswith(owners)]
        points = _vicinity_subject(site, legs) + [point for sign in signs for point in _around(sign.at)]
        points = points_of(MultiPoint(points).convex_hull)
        views = []
        # A thousand feet just overruns 11 × 17 in at 1" = 100', and a slight turn brings it in.
        for turn in _TURNS if up is None else [up]:
            views.append(fit_view(frame, points, 1, up=turn))
            if views[-1].scale <= _LEGIBLE:
                break
        return min(views, key=lambda each: each.scale)

    whole = view(site.crossed_legs)
    if whole.scale <= _LEGIBLE or site.layout != "two-legs":
        return [whole]
    apart = [view([leg]) for leg in site.crossed_legs]
    return apart if all(each.scale < whole.scale for each in apart) else [whole]


def _vicinity(analysis: Analysis, view: View, details: Mapping[int, View], name: str) -> _Page:
    """`details` are the enlarged views, by their sheet numbers."""
    canvas = Canvas(analysis.site, view, name)
    draw_streets(canvas, stops_before_track(analysis.operation))
    draw_tracks(canvas)
    shown = draw_devices(canvas, legible(canvas, analysis.devices))
    # The outermost go first, so that their notes move outward and leave room for the rest.
    ahead = sorted((d for d in shown if d.kind in ADVANCE), key=lambda d: (not d.sign, -round(d.station)))
    label_devices(canvas, ahead, shown)
    for index, (number, detail) in enumerate(details.items(), 1):
        corners = [detail.to_plan(corner) for corner in box_ring(detail.frame)]
        if canvas.line(DETAIL_LIMIT, Polygon(corners)):
            canvas.list_in_legend([Path(DETAIL_LIMIT, ((0, 0), (37, 0)))], "Limit of enlarged detail")
        canvas.callout(f"detail-{index}", [f"ENLARGED ON SHEET {number}"], corners, bold=True)
    _label_grades(canvas)
    label_crossing(canvas)
    draw_names(canvas)
    return _Page(canvas, canvas.finish(), shown)


def _label_grades(canvas: Canvas) -> None:
    """One note serves both directions of a leg, where it has one even grade."""
    grades: dict[tuple[str, float], list[Approach]] = {}
    for approach in canvas.site.approaches:
        grades.setdefault((approach.leg, approach.grade * Side.of(approach).sense), []).append(approach)
    for same in grades.values():
        side, stop_line = Side.of(same[0]), same[0].stop_line.station
        has_run_up = side.direction == "in" or not canvas.site.mouths
        stations = [stop_line + side.sense * back for back in ((100, 60, 140) if has_run_up else (15, 0))]
        targets = [side.road.centerline.point(s, edge * side.road.curb) for s in stations for edge in (1, -1)]
        lines = [f"{each.road.bound(each.direction)} {grade_words(each)}".upper() for each in same]
        canvas.callout(f"grade-{side.road.name}-{side.direction}", ["GRADE", *lines], targets)


def _detail_views(analysis: Analysis, frame: Frame) -> list[View]:
    """One view of all the crossings; where that is too small, one of each."""
    site = analysis.site
    upward = [road.outward for road in site.roads.values()]

    def view(legs: Sequence[str]) -> View:
        own = [d for d in analysis.devices if d.road.name in legs and d.kind not in (*ADVANCE, "median")]
        points = [
            point for device in own for point in (points_of(device.area) if device.area else [device.at])
        ]
        fitted = fit_view(
            frame, points, _DETAIL_MARGIN, upward, up=analysis.model.sheets.up, turn_above=_LARGEST_DETAIL
        )
        fitted = replace(fitted, scale=max(fitted.scale, _LARGEST_DETAIL))
        return _toward_intersection(fitted, points) if site.mouths else fitted

    if site.layout != "two-legs":
        return [view(list(site.roads))]
    whole = view(site.crossed_legs)
    return [whole] if whole.scale <= _SMALLEST_DETAIL else [view([leg]) for leg in site.crossed_legs]


def _toward_intersection(view: View, points: Sequence[Point]) -> View:
    """Spends the room that the devices leave over on the intersection, if it is near."""
    if math.hypot(*view.center) > _NEAR:
        return view
    wanted, middle = view.to_paper(between(view.center, (0, 0), 0.6)), list(view.to_paper(view.center))
    for axis, places in enumerate(zip(*map(view.to_paper, points), strict=True)):
        spare = max(0.0, min(places) - view.frame[axis] - _DETAIL_MARGIN)
        middle[axis] += min(max(wanted[axis] - middle[axis], -spare), spare)
    return replace(view, center=view.to_plan((middle[0], middle[1])))


def _roomy_detail(analysis: Analysis, frame: Frame, view: View) -> _Page:
    """At the next smaller scale, if that finds room for every label and this one does not."""
    page = _detail(analysis, frame, view)
    if page.canvas.unplaced and (smaller := next((scale for scale in SCALES if scale > view.scale), None)):
        return min(
            page,
            _detail(analysis, frame, replace(view, scale=smaller)),
            key=lambda each: each.canvas.unplaced,
        )
    return page


def _detail(analysis: Analysis, frame: Frame, view: View) -> _Page:
    site, operation = analysis.site, analysis.operation
    canvas = Canvas(site, view, f"{frame.name}-detail")
    draw_streets(canvas, stops_before_track(operation))
    draw_tracks(canvas)
    shown = draw_devices(canvas, analysis.devices)
    label_devices(canvas, [device for device in shown if device.kind not in ("marking", "stop_line")], shown)
    equipment = Equipment(site, analysis.devices)
    if operation:
        draw_signal(canvas, equipment, operation)
    # A cabinet at the very edge has no room for its name.
    draw_cabinets(canvas, {name: c for name, c in equipment.cabinets.items() if canvas.shows(c.place, 40)})
    draw_lane_arrows(canvas, stops_before_track(operation))
    _label_sidewalk(canvas)
    draw_names(canvas)
    return _Page(canvas, canvas.finish(), shown)


def _label_sidewalk(canvas: Canvas) -> None:
    """One note for each width on a crossed leg."""
    targets: dict[float, list[Point]] = {}
    for approach in canvas.site.approaches:
        road = approach.road
        if (width := road.leg.sidewalk) and (approach.direction == "in" or not road.lanes("in")):
            stations = [approach.stop_line.station + back for back in (25, 15, 40)]
            middle = road.curb + width / 2
            places = [road.centerline.point(s, side * middle) for s in stations for side in (1, -1)]
            targets.setdefault(width, []).extend(places)
    for width, places in targets.items():
        canvas.callout(f"sidewalk-{width:g}", [f"{round(width, 1):g}' SIDEWALK (TYP.)"], places)
