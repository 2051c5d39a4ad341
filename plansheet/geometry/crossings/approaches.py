"""One approach to a crossing, put together from its gates, distances and turns."""

import math
from dataclasses import dataclass, replace

import shapely

from plansheet.errors import InputError
from plansheet.geometry.alignment import Alignment, CrossLine
from plansheet.geometry.crossings.clearances import Edge, lane_edge, lane_line, measure, path_edge
from plansheet.geometry.crossings.finding import COUNTS_WITHIN
from plansheet.geometry.crossings.gates import place_gates
from plansheet.geometry.crossings.grades import approach_grade
from plansheet.geometry.crossings.lanes import REACH, Lanes
from plansheet.geometry.site import Approach, Movement, Railway, Road, TruckTurn, devices_key
from plansheet.geometry.streets.movements import movement_path
from plansheet.model import Assumption, Model
from plansheet.vectors import cross, dot

DRIVER_REACH = 1500.0  # farther back from the tracks than any driver stands
_PAST_DEVICE = 100.0  # room for the far end of a skewed arm or stop line
_FARTHEST_CURB_LINE = 300.0  # feet past the origin: a lane nearly parallel to the curb meets it far off


@dataclass(frozen=True)
class Streets:
    """The intersection, as far as the approaches need it."""

    roads: dict[str, Road]
    mouths: dict[str, CrossLine]
    stop_lines: dict[str, CrossLine]
    movements: list[Movement]
    exit_gates: dict[str, CrossLine]  # by receiving leg, where a track runs through the intersection


def lay_approach(lanes: Lanes, streets: Streets) -> tuple[Approach, tuple[Assumption, ...]]:
    road, direction = lanes.crossing.road, lanes.direction
    gates = place_gates(lanes)
    through = lanes.intersection_stop_line is not None
    stop_line = None if through else streets.stop_lines.get(road.name)
    lines = [
        line for line in (gates.stop_line, gates.gate, gates.exit_gate, gates.cantilever, stop_line) if line
    ]
    edges = (
        _movement_edges(lanes, streets, lines)
        if through
        else [lane_edge(lanes, offset, lines) for offset in road.edges(direction)]
    )
    ahead = stop_line if direction == "in" else None
    found = measure(edges, gates, lanes.model.crossing.gated, ahead)
    if through and streets.exit_gates:
        to_exit = max(edge.far_clearance - edge.position(gates.stop_line) for edge in edges)
        found = replace(found, stop_line_to_exit_gate=to_exit)
    path, tracks = _driver_path(lanes)
    approach = Approach(
        road=road,
        direction=direction,
        tracks=tracks,
        skew=_skew(lanes),
        gate=gates.gate,
        stop_line=gates.stop_line,
        exit_gate=_exit_gate_ahead(road, streets) if through else gates.exit_gate,
        csd=found.csd,
        curbside_storage=found.curbside_storage,
        mtcd=found.mtcd,
        mtcd_from_stop_line=found.mtcd_from_stop_line,
        sbd=found.sbd,
        stop_line_to_gate=found.stop_line_to_gate,
        stop_line_to_exit_gate=found.stop_line_to_exit_gate,
        to_intersection=0.0 if through else _to_intersection(lanes, stop_line),
        grade=approach_grade(road, direction, gates.stop_line.station, found.mtcd_from_stop_line.length),
        truck_turns=_truck_turns(road, streets) if ahead else (),
        driver_path=path,
    )
    return approach, gates.assumptions


def _movement_edges(lanes: Lanes, streets: Streets, devices: list[CrossLine]) -> list[Edge]:
    """Both edges of every movement that reaches the tracks; failing any, of those across the intersection."""
    road = lanes.crossing.road
    reach = max(REACH, *(line.station + _PAST_DEVICE for line in (*devices, *streets.exit_gates.values())))
    over, across = [], []
    for movement in (m for m in streets.movements if m.leg == road.name):
        for side, lane in enumerate((movement.lanes[0], movement.lanes[-1] + 1)):
            path = movement_path(movement, streets.roads, streets.mouths, side, reach)
            offset, leaves = road.lane_offset("in", lane), path.stations[-1] - reach
            across.append(Edge(path, offset, far_clearance=leaves, near_rail=0, wutc_start=0))
            if edge := path_edge(lanes, path, offset, leaves):
                if exit_gate := streets.exit_gates.get(movement.to):
                    arm = exit_gate.at(streets.roads[movement.to].edges("out")[side])
                    edge = replace(edge, far_clearance=max(edge.far_clearance, path.station(arm)))
                over.append(edge)
    return over or across


def _exit_gate_ahead(road: Road, streets: Streets) -> CrossLine | None:
    """Through an intersection, this approach's exit gate is the one nearest straight ahead."""
    movements = sorted((m for m in streets.movements if m.leg == road.name), key=lambda m: abs(m.angle))
    return next((streets.exit_gates[m.to] for m in movements if m.to in streets.exit_gates), None)


def _skew(lanes: Lanes) -> float:
    """The sharpest angle at which a track meets the leg's centerline, or passes the origin."""
    road = lanes.crossing.road.centerline
    places = [(m.railway, m.station) for m in lanes.crossing.meetings] or [
        (track, 0.0) for track in lanes.tracks
    ]
    angles = []
    for railway, station in places:
        track = railway.centerline.tangent(railway.centerline.station(road.point(station)))
        # A plain road may bend at the origin, and this traffic arrives on its own side of the bend.
        heading = road.tangent(station if abs(station) > 1 else 1)
        angles.append(math.degrees(math.atan2(abs(cross(heading, track)), abs(dot(heading, track)))))
    return min(angles)


def _driver_path(lanes: Lanes) -> tuple[Alignment, tuple[Railway, ...]]:
    road = lanes.crossing.road
    offset = road.middle(lanes.direction)
    line = lane_line(lanes, offset, DRIVER_REACH)
    met: dict[str, float] = {}
    for meeting in lanes.crossing.meetings:
        if piece := meeting.piece(line.line.intersection(meeting.railway.centerline.line)):
            met[meeting.railway.name] = min(
                met.get(meeting.railway.name, math.inf), line.stations_in(piece)[0]
            )
    origin = line.station(road.centerline.point(0, offset))
    for track in lanes.tracks:
        near = [
            station for station in line.meets(track.centerline.line) if abs(station - origin) < COUNTS_WITHIN
        ]
        met.setdefault(track.name, near[0] if near else origin)
    here = shapely.Point(line.point(origin))
    tracks = sorted(lanes.tracks, key=lambda t: (round(met[t.name], 6), t.centerline.line.distance(here)))
    return Alignment(line.points, -met[tracks[0].name]), tuple(tracks)


def _to_intersection(lanes: Lanes, stop_line: CrossLine | None) -> float | None:
    if stop_line is None:
        return None
    # Measured in the lanes that queue, where there are any, so that both directions agree.
    road = lanes.crossing.road
    outward = replace(lanes, direction="out")
    edges = [
        lane_edge(outward, offset, [stop_line]) for offset in road.edges("in" if road.lanes("in") else "out")
    ]
    return max(0.0, min(edge.near_rail - edge.position(stop_line) for edge in edges))


def _truck_turns(road: Road, streets: Streets) -> tuple[TruckTurn, ...]:
    turns = []
    curb = road.centerline.parallel(road.curb).line
    for movement in streets.movements:
        if movement.to == road.name and movement.turn == "left":
            source = streets.roads[movement.leg]
            offset = source.lane_offset("in", movement.lanes[0] + 0.5)
            lane = source.centerline.parallel(offset)
            stop_bar = lane.station(streets.stop_lines[source.name].at(offset))
            curb_line = min(lane.meets(curb), key=lambda station: abs(station - stop_bar), default=stop_bar)
            width = road.curb - road.lane_offset("out", 0.5)
            behind_curb = max(stop_bar - max(curb_line, -_FARTHEST_CURB_LINE), 0)
            turns.append(TruckTurn(source.name, width, behind_curb, abs(movement.angle)))
    return tuple(turns)


def check_devices(model: Model, lanes_list: list[Lanes]) -> None:
    """Devices entered for an approach that the site does not have are a mistake, not a thing to ignore."""
    present = {lanes.key for lanes in lanes_list}
    names = ", ".join(sorted(key.removeprefix("crossing.devices.") for key in present))
    problems = [
        model.problem(
            key, "No traffic crosses the tracks here.", f"Remove it, or move it to one of: {names}."
        )
        for leg, both in model.crossing.devices.items()
        for direction, devices in (("in", both.inbound), ("out", both.outbound))
        if devices.model_fields_set and (key := devices_key(leg, direction)) not in present
    ]
    if problems:
        raise InputError(problems)
