"""The view of a signaled intersection and its crossing, as the signal's sheets share it."""

import math
from functools import partial

from plansheet.analysis import Analysis
from plansheet.drawing.items import View
from plansheet.geometry.site import Site
from plansheet.geometry.streets.sections import DIRECTIONS, SENSE
from plansheet.preemption.records import Operation
from plansheet.sheets.crossings import NamedCrossing, named_crossings
from plansheet.sheets.frame import Frame
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.crossing_signals import draw_crossing_signals, label_crossing_signals
from plansheet.sheets.plan.devices import draw_added_signs
from plansheet.sheets.plan.gates import draw_warning_devices, label_warning_devices
from plansheet.sheets.plan.lanes import draw_lane_arrows
from plansheet.sheets.plan.names import draw_names, label_crossings
from plansheet.sheets.plan.scale import SCALES, fit_view
from plansheet.sheets.plan.signal import Equipment, draw_signal
from plansheet.sheets.plan.streets import draw_streets
from plansheet.sheets.plan.tracks import draw_tracks
from plansheet.vectors import Point, along, from_angle

_MARGIN = 56.0  # points: room behind a stop line for its arrows and phases
_FOR_LABEL = 55.0  # points beside a pole or cabinet, besides the margin
_BEHIND_WALK = 8.0
_NEAR_SIGNAL = 250.0  # feet from the origin, within which another crossing can hold the signal's traffic
_SCALES = (*SCALES, 80)
_ROOMY, _SMALLEST_ROOMY = 40, 50  # feet to the inch
_LEG_SHOWN = 14.0  # feet of each leg behind its stop line, besides that


def stops_before_track(operation: Operation | None) -> tuple[str, ...]:
    """The legs whose traffic waits for the signal at the railroad stop line."""
    return operation.stops_short if operation else ()


def subject(site: Site) -> list[Point]:
    """What a plan of the site must show: each stop or yield line, and the gates that preempt the signal."""
    lines = [(site.roads[name], line.shifted(_LEG_SHOWN)) for name, line in site.stop_lines.items()]
    lines += [(slip.road, slip.stop_line) for slip in site.slips.values()]
    points = [line.at(road.at(line.station).curb_on(way)) for road, line in lines for way in DIRECTIONS]
    crossings = [each for each in named_crossings(site) if each.preempts]
    return points + [point for crossing in crossings for point in _gates(crossing)]


def _gates(crossing: NamedCrossing) -> list[Point]:
    points = []
    for approach in crossing.approaches:
        edges = [approach.road.back_of_walk(way) + SENSE[way] * _BEHIND_WALK for way in DIRECTIONS]
        points += [line.at(edge) for line in (approach.gate, approach.stop_line) for edge in edges]
        points += approach.mtcd.points
    return points


def _view(frame: Frame, site: Site, equipment: Equipment) -> View:
    """It also takes in room for labels, each slip lane and the other crossings, where that costs little."""
    sheets = site.model.sheets
    upward = [road.outward for road in (site.approaches[0].road, *site.roads.values())]
    fit = partial(
        fit_view, frame, margin=_MARGIN, upward=upward, up=sheets.up, turn_above=_ROOMY, scales=_SCALES
    )
    view = fit(points := subject(site) + equipment.points)
    if view.scale > _SMALLEST_ROOMY:  # a margin of so many feet is not worth a smaller scale
        fit = partial(fit, margin=_MARGIN / 2)
        view = fit(points)
    if view.rotation and (upright := fit(points, margin=_MARGIN / 2, upward=())).scale <= view.scale:
        fit, view = partial(fit, margin=_MARGIN / 2, upward=()), upright  # nor is it worth turning the sheet
    room = _FOR_LABEL / view.points_per_foot
    beside = [
        along(at, from_angle(-view.rotation), side * room) for at in equipment.points for side in (1, -1)
    ]
    others = sorted((c for c in named_crossings(site) if not c.preempts), key=lambda c: math.hypot(*c.middle))
    wanted = [(beside, False)]
    wanted += [(slip.road.centerline.run(0, slip.road.length), True) for slip in site.slips.values()]
    for each in others:
        near = math.hypot(*each.middle) <= _NEAR_SIGNAL
        wanted += [(_gates(each), near)] * (near or each.approaches[0].leg in site.crossed_legs)
    for more, matters in wanted:
        wider = fit(points + more)
        if (wider.scale, wider.rotation) == (view.scale, view.rotation) or (
            matters and wider.scale <= _ROOMY
        ):
            view, points = wider, points + more
    return fit(points, scale=sheets.scale) if sheets.scale else view


def draw_intersection(analysis: Analysis, frame: Frame, phases: bool) -> tuple[Canvas, Equipment]:
    site, operation = analysis.site, analysis.operation
    equipment = Equipment(site, analysis.devices, operation)
    view = _view(frame, site, equipment)
    canvas = Canvas(site, view, frame.name)
    if not all(canvas.shows(point) for point in subject(site)):
        canvas.warnings.append(
            f"At 1\" = {view.scale:g}' part of the site is off the sheet. Leave out sheets.scale."
        )
    draw_streets(canvas, stops_before_track(operation))
    draw_tracks(canvas)
    if operation:
        draw_signal(canvas, equipment, operation)
    shown = draw_warning_devices(canvas, analysis.devices)
    own = [device for each in named_crossings(site) if each.preempts for device in each.own(shown)]
    label_warning_devices(canvas, own)
    draw_added_signs(canvas, analysis.devices)
    signals = draw_crossing_signals(canvas, analysis.devices)
    label_crossing_signals(canvas, analysis.all_studies, signals, timed=phases)
    draw_lane_arrows(canvas, stops_before_track(operation), phases)
    label_crossings(canvas)
    draw_names(canvas)
    return canvas, equipment
