"""Gates and railroad stop lines: where the model puts them, or else by rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from plansheet.errors import InputError
from plansheet.geometry.alignment import CrossLine, parts, points_of
from plansheet.geometry.crossings import COUNTS_WITHIN, Crossing
from plansheet.geometry.site import RAIL, Railway, Road
from plansheet.model import Assumption, Model
from plansheet.model.crossing import Direction
from plansheet.rounding import round_up
from plansheet.vectors import Point, cross, opposite

GATE_FROM_TRACK = 15.0  # square from the centerline to the arm's nearest point
STOP_LINE_FROM_GATE = 8.0  # TxDOT line 3
STOP_LINE_FROM_RAIL = 15.0  # MUTCD, not among the sources
REACH = 700.0  # a track still in the lanes this far from its crossing runs along the road


@dataclass(frozen=True)
class Gates:
    gate: CrossLine
    stop_line: CrossLine
    exit_gate: CrossLine | None
    cantilever: CrossLine | None  # only where the model gives its station
    assumptions: tuple[Assumption, ...]


@dataclass(frozen=True)
class Lanes:
    """One direction's lanes at a crossing."""

    model: Model
    crossing: Crossing
    direction: Direction
    tracks: Sequence[Railway]
    intersection_stop_line: CrossLine | None  # given only where the track runs through the intersection

    @property
    def key(self) -> str:
        return f"crossing.devices.{self.crossing.road.name}.{self.direction}"

    @property
    def upstream(self) -> int:
        """The sign of the stations from which traffic comes."""
        return 1 if self.direction == "in" else -1

    def near(self, distance: float) -> list[BaseGeometry]:
        """The parts of the lanes that lie within a distance of the tracks' centerlines."""
        road, meetings = self.crossing.road, self.crossing.meetings
        end = max((m.station for m in meetings), default=0) + REACH
        if self.intersection_stop_line:
            return [
                part
                for track, area in self._fouled
                for part in parts(area.intersection(track.within(distance)))
            ]
        start = meetings[0].station - REACH
        lanes = road.centerline.band(start, end, *road.edges(self.direction))
        pieces = []
        for meeting in meetings:
            piece = meeting.piece(lanes.intersection(meeting.railway.within(distance)))
            span = road.centerline.stations_in(piece) if piece else [start]
            if span[0] < start + 1 or span[-1] > end - 1:
                raise self.not_crossed(meeting.railway)
            pieces.append(piece)
        return pieces

    @cached_property
    def _fouled(self) -> list[tuple[Railway, BaseGeometry]]:
        """Where each track through the intersection is near these lanes, unless it runs on beside them."""
        road = self.crossing.road
        last = max((meeting.station for meeting in self.crossing.meetings), default=0)
        lanes = road.centerline.band(0, last + REACH, *road.edges(self.direction))
        return [
            (track, piece)
            for track in self.tracks
            for piece in parts(lanes.intersection(track.within(RAIL + STOP_LINE_FROM_RAIL)))
            if (span := road.centerline.stations_in(piece))[0] <= max(COUNTS_WITHIN, last)
            and span[-1] < (last + REACH - 1 if piece.intersects(track.within(RAIL)) else COUNTS_WITHIN)
        ]

    def at(self, line: CrossLine) -> "Lanes":
        """The lanes that this traffic has reached at a line."""
        road = road_at(self.model, self.crossing.road, line)
        return (
            self if road is self.crossing.road else replace(self, crossing=replace(self.crossing, road=road))
        )

    def not_crossed(self, railway: Railway) -> InputError:
        message = f"The track runs along leg {self.crossing.road.name} and does not cross it cleanly."
        remedy = "Check the track's bearing or path: it is the direction of the rails, not of the road."
        return InputError(self.model.problem(f"tracks.{railway.name}", message, remedy))

    def clear_by(self, distance: float, heading: Point | None, side: int) -> list[CrossLine]:
        """The line on one side of the tracks whose nearest point is that far from them, if they are near."""
        road = self.crossing.road.centerline
        corners = [point for piece in self.near(distance) for point in points_of(piece)]
        lines = [CrossLine.through(road, corner, heading) for corner in corners]
        return [_farthest(lines, side)] if lines else []


def road_at(model: Model, road: Road, line: CrossLine) -> Road:
    """Behind the origin, a leg of a plain road has the other leg's lanes, seen from the opposite end."""
    if len(model.legs) > 2 or line.station >= 0:
        return road
    other = next(leg for name, leg in model.legs.items() if name != road.name)
    turned = {"lanes_in": other.lanes_out, "lanes_out": other.lane_count}
    return replace(road, leg=other.model_copy(update=turned)) if other.lanes_out else road


def place_gates(lanes: Lanes) -> Gates:
    road, model, upstream = lanes.crossing.road, lanes.model, lanes.upstream
    entered = model.crossing.devices_on(road.name, lanes.direction)
    heading = _track_heading(lanes) if entered.arm == "parallel" else None
    assumptions = []

    def at(station: float) -> CrossLine:
        return (
            CrossLine(road.centerline, station, heading)
            if heading
            else CrossLine.square(road.centerline, station)
        )

    def by_rule(name: str, lines: list[CrossLine], side: int, why: str) -> CrossLine:
        line = _farthest(lines, side)
        assumptions.append(
            Assumption(f"{lanes.key}.{name}", round(line.station, 2), f"Placed by rule: {why}.")
        )
        return line

    if entered.gate is None:
        lines = lanes.clear_by(GATE_FROM_TRACK, heading, upstream)
        why = f"{GATE_FROM_TRACK:g} ft from the track centerline at its nearest"
        if behind := lanes.intersection_stop_line:
            # Through an intersection the gate also stands behind the crosswalk.
            lines += [
                CrossLine.through(road.centerline, behind.at(edge), heading) for edge in road.edges("in")
            ]
            why = f"clear of the intersection, and at least {why}"
            if road.leg.stop_line is not None:
                lines = [*lines[:-2], at(behind.station - STOP_LINE_FROM_GATE)]
        gate = by_rule("gate", lines, upstream, why)
    else:
        gate = at(entered.gate)

    if entered.stop_line is None:
        lines = lanes.clear_by(RAIL + STOP_LINE_FROM_RAIL, heading, upstream)
        why = (
            f"{STOP_LINE_FROM_GATE:g} ft before the device, {STOP_LINE_FROM_RAIL:g} ft or more from the rail"
        )
        stop_line = by_rule(
            "stop_line", [at(gate.station + upstream * STOP_LINE_FROM_GATE), *lines], upstream, why
        )
    else:
        stop_line = at(entered.stop_line)

    exit_gate = None
    if model.crossing.warning != "four-quadrant" or lanes.intersection_stop_line:
        if entered.exit_gate is not None:
            why = (
                "through an intersection, enter it under `out` of the leg on which it stands"
                if model.crossing.warning == "four-quadrant"
                else "only four-quadrant warning has exit gates"
            )
            assumptions.append(Assumption(f"{lanes.key}.exit_gate", None, f"Not used: {why}."))
    elif entered.exit_gate is not None:
        exit_gate = at(entered.exit_gate)
    else:
        arm = gate.span(*road.edges(lanes.direction))
        distance = max(min(arm.distance(track.centerline.line) for track in lanes.tracks), RAIL)
        mirror = lanes.clear_by(distance, heading, -upstream)
        mirror = lanes.at(mirror[0]).clear_by(distance, heading, -upstream)
        exit_gate = by_rule("exit_gate", mirror, -upstream, "it mirrors its entrance gate across the tracks")
    cantilever = None if isinstance(entered.cantilever, bool | None) else at(entered.cantilever)
    gates = Gates(gate, stop_line, exit_gate, cantilever, tuple(assumptions))
    _check(lanes, gates, heading)
    return gates


def place_leg_exit_gate(lanes: Lanes, stop_line: CrossLine) -> tuple[CrossLine, list[Assumption]]:
    """Through an intersection, an exit gate closes the lanes that leave by a leg."""
    road = lanes.crossing.road
    entered = lanes.model.crossing.devices_on(road.name, "out").exit_gate
    if entered is not None:
        gate = CrossLine.square(road.centerline, entered)
        if any(entered < rail.station for rail in lanes.clear_by(RAIL, None, 1)):
            message = f"At station {entered:.1f} the exit gate is not past the tracks."
            raise InputError(lanes.model.problem(f"{lanes.key}.exit_gate", message, "Give a higher station."))
        return gate, []
    lines = [CrossLine.through(road.centerline, stop_line.at(edge), None) for edge in road.edges("out")]
    gate = _farthest(lines + lanes.clear_by(GATE_FROM_TRACK, None, 1), 1)
    why = "Placed by rule: clear of the tracks and the crosswalk."
    return gate, [Assumption(f"{lanes.key}.exit_gate", round(gate.station, 2), why)]


def _farthest(lines: list[CrossLine], side: int) -> CrossLine:
    return max(lines, key=lambda line: side * line.station)


def _track_heading(lanes: Lanes) -> Point | None:
    """The direction of the track that traffic meets first; None where it hardly crosses the leg."""
    road, meetings = lanes.crossing.road.centerline, lanes.crossing.meetings
    first = meetings[-1 if lanes.direction == "in" else 0] if meetings else None
    station = first.station if first else 0.0
    place = road.point(station)
    track = (
        first.railway
        if first
        else min(lanes.tracks, key=lambda t: t.centerline.line.distance(shapely.Point(place)))
    )
    heading = track.centerline.tangent(track.centerline.station(place))
    slant = cross(road.heading(station), heading)
    return None if abs(slant) < 0.17 else heading if slant > 0 else opposite(heading)


def _check(lanes: Lanes, gates: Gates, heading: Point | None) -> None:
    upstream, problems = lanes.upstream, []
    entered = lanes.model.crossing.devices_on(lanes.crossing.road.name, lanes.direction)

    def require(
        name: str,
        line: CrossLine,
        limits: list[CrossLine],
        side: int,
        fault: str,
        or_else: str = "leave it out",
    ) -> None:
        for limit in limits:
            if side * (line.station - limit.station) < -1e-6:
                bound = side * round_up(side * limit.station)
                remedy = f"Give a station {'above' if side > 0 else 'below'} {bound:.1f}, or {or_else}."
                message = f"At station {line.station:.1f} {fault}."
                problems.append(lanes.model.problem(f"{lanes.key}.{name}", message, remedy))

    near_rail = lanes.clear_by(RAIL, heading, upstream)
    or_else = "leave it out"
    # On a skew, only one end of a square arm may be at fault.
    if entered.gate is not None and not heading and (along := _track_heading(lanes)):
        rails = lanes.clear_by(RAIL, along, upstream)
        if all(upstream * (entered.gate - rail.station) > 0 for rail in rails):
            or_else = "lay it along the track with arm: parallel"
    require("gate", gates.gate, near_rail, upstream, "the device is on or beyond its track", or_else)
    if lanes.model.crossing.gated and not problems:
        or_else = "enter the gate's station too" if entered.gate is None else "leave it out"
        require(
            "stop_line", gates.stop_line, [gates.gate], upstream, "the stop line is past the gate", or_else
        )
    else:
        require("stop_line", gates.stop_line, near_rail, upstream, "the stop line is on or beyond the track")
    if gates.exit_gate:
        far_rail = lanes.at(gates.exit_gate).clear_by(RAIL, heading, -upstream) or [gates.gate]
        require("exit_gate", gates.exit_gate, far_rail, -upstream, "the exit gate is not past the tracks")
    if problems:
        raise InputError(problems)
