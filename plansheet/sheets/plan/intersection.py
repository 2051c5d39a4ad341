"""The view of a signaled intersection and its crossing, as the signal's sheets share it."""

from plansheet.analysis import Analysis
from plansheet.geometry.site import Site
from plansheet.preemption.records import Operation
from plansheet.sheets.frame import Frame
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.gates import draw_warning_devices, label_warning_devices
from plansheet.sheets.plan.lanes import draw_lane_arrows
from plansheet.sheets.plan.names import draw_names, label_crossing
from plansheet.sheets.plan.scale import fit_view
from plansheet.sheets.plan.signal import Equipment, draw_signal
from plansheet.sheets.plan.streets import draw_streets
from plansheet.sheets.plan.tracks import draw_tracks
from plansheet.vectors import Point

_MARGIN = 56.0  # points: room behind a stop line for its arrows and phases
_LEG_SHOWN = 14.0  # feet of each leg behind its stop line, besides that


def stops_before_track(operation: Operation | None) -> tuple[str, ...]:
    """The legs whose traffic waits for the signal at the railroad stop line."""
    return operation.stops_short if operation else ()


def subject(site: Site) -> list[Point]:
    """What a plan of the site must show: each stop line, and each crossing's gates."""
    lines = [(site.roads[name], line.shifted(_LEG_SHOWN)) for name, line in site.stop_lines.items()]
    points = [line.at(side * road.curb) for road, line in lines for side in (1, -1)]
    for approach in site.approaches:
        edge = approach.road.curb + approach.road.sidewalk + 8
        points += [line.at(side * edge) for line in (approach.gate, approach.stop_line) for side in (1, -1)]
        points += approach.mtcd.points
    return points


def draw_intersection(analysis: Analysis, frame: Frame, phases: bool) -> tuple[Canvas, Equipment]:
    site, operation, sheets = analysis.site, analysis.operation, analysis.model.sheets
    equipment = Equipment(site, analysis.devices)
    upward = [road.outward for road in (site.approaches[0].road, *site.roads.values())]
    view = fit_view(frame, subject(site) + equipment.points, _MARGIN, upward, sheets.scale, sheets.up)
    canvas = Canvas(site, view, frame.name)
    if not all(canvas.shows(point) for point in subject(site)):
        canvas.warnings.append(
            f"At 1\" = {view.scale:g}' part of the site is off the sheet. Leave out sheets.scale."
        )
    draw_streets(canvas, stops_before_track(operation))
    draw_tracks(canvas)
    if operation:
        draw_signal(canvas, equipment, operation)
    label_warning_devices(canvas, draw_warning_devices(canvas, analysis.devices))
    draw_lane_arrows(canvas, stops_before_track(operation), phases)
    label_crossing(canvas)
    draw_names(canvas)
    return canvas, equipment
