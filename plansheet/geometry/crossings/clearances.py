"""CSD, MTCD and SBD, measured along both outer edges of the lanes: the shorter CSD and the longer MTCD."""

from collections.abc import Iterable
from dataclasses import dataclass

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.geometry.alignment import Alignment, CrossLine, parts
from plansheet.geometry.crossings.finding import COUNTS_WITHIN
from plansheet.geometry.crossings.gates import Gates
from plansheet.geometry.crossings.lanes import REACH, Lanes
from plansheet.geometry.site import CLEARANCE_LINE, RAIL, Span

_WUTC_LEAST = 12.0  # WUTC line 19: MTCD starts at least this far from the track centerline


@dataclass(frozen=True)
class Edge:
    """A line that traffic follows over the tracks. Its stations rise with travel."""

    line: Alignment
    offset: float  # from the leg's centerline, on the approach
    far_clearance: float
    near_rail: float
    wutc_start: float  # where it comes within 12 ft of a track's centerline

    def position(self, across: CrossLine) -> float:
        return self.line.station(across.at(self.offset))

    def span(self, start: float, end: float) -> Span:
        return Span(self.line, start, max(start, end))


@dataclass(frozen=True)
class Clearances:
    csd: Span | None
    curbside_storage: Span | None
    mtcd: Span
    mtcd_from_stop_line: Span
    sbd: float
    stop_line_to_gate: float
    stop_line_to_exit_gate: float | None


def lane_line(lanes: Lanes, offset: float, reach: float, across: Iterable[CrossLine] = ()) -> Alignment:
    """A line beside the leg's centerline, along travel, to `reach` past the tracks and those lines."""
    stations = [meeting.station for meeting in lanes.crossing.meetings] or [0.0]
    stations += [line.station for line in across]
    points = lanes.crossing.road.centerline.run(min(stations) - reach, max(stations) + reach, offset)
    return Alignment(points[::-1] if lanes.direction == "in" else points)


def lane_edge(lanes: Lanes, offset: float, across: Iterable[CrossLine]) -> Edge:
    """`across` are the lines that will be measured to. A position past the edge's end would stop there."""
    line = lane_line(lanes, offset, REACH + 300, across)

    def stations(distance: float) -> list[float]:
        found = []
        for meeting in lanes.crossing.meetings:
            piece = meeting.piece(_inside(line, meeting.railway.within(distance)))
            if piece is None:
                raise lanes.not_crossed(meeting.railway)
            found += line.stations_in(piece)
        return found

    return Edge(line, offset, max(stations(CLEARANCE_LINE)), min(stations(RAIL)), min(stations(_WUTC_LEAST)))


def path_edge(lanes: Lanes, path: Alignment, offset: float, leaves_junction: float) -> Edge | None:
    """The edge of a movement through the intersection; None if it keeps clear of the tracks."""

    def stations(distance: float) -> list[float]:
        found = []
        for track in lanes.tracks:
            for piece in parts(_inside(path, track.within(distance))):
                corners = path.stations_in(piece)
                first, last = corners[0], corners[-1]
                # A road that runs on beside the track is followed only through the intersection.
                if first <= leaves_junction + COUNTS_WITHIN:
                    found.append(first if first > path.stations[0] + 1 else min(last, 0))
                    found.append(last if last < path.stations[-1] - 1 else max(first, leaves_junction))
        return found

    fouled = stations(CLEARANCE_LINE)
    if not fouled:
        return None
    return Edge(path, offset, max(fouled), min(stations(RAIL) or fouled), min(stations(_WUTC_LEAST)))


def measure(edges: list[Edge], gates: Gates, gated: bool, stop_line: CrossLine | None) -> Clearances:
    """`stop_line` is the intersection's, where one lies ahead."""

    def clear(edge: Edge) -> float:
        """An exit gate beyond the clearance line takes its place."""
        return (
            max(edge.far_clearance, edge.position(gates.exit_gate)) if gates.exit_gate else edge.far_clearance
        )

    def longest(spans: list[Span]) -> Span:
        return max(spans[::-1], key=lambda span: round(span.length, 6))  # a tie goes to the curb side

    def from_stop_line(line: CrossLine) -> float:
        return max(0.0, *(edge.position(line) - edge.position(gates.stop_line) for edge in edges))

    start = gates.gate if gated else gates.stop_line
    mtcd = longest([edge.span(edge.position(start), clear(edge)) for edge in edges])
    storage = [edge.span(clear(edge), edge.position(stop_line)) for edge in edges] if stop_line else []
    devices = [line for line in (gates.stop_line, gates.gate, gates.cantilever) if line]
    earliest = [min(edge.wutc_start, *map(edge.position, devices)) for edge in edges]
    return Clearances(
        csd=min(storage, key=lambda span: (round(span.length, 6), span.edge is not mtcd.edge), default=None),
        curbside_storage=storage[-1] if storage else None,
        mtcd=mtcd,
        mtcd_from_stop_line=longest(
            [edge.span(first, clear(edge)) for edge, first in zip(edges, earliest, strict=True)]
        ),
        sbd=from_stop_line(start),
        stop_line_to_gate=from_stop_line(gates.gate),
        stop_line_to_exit_gate=from_stop_line(gates.exit_gate) if gates.exit_gate else None,
    )


def _inside(line: Alignment, area: BaseGeometry) -> BaseGeometry:
    pieces = [piece for piece in parts(line.line.intersection(area)) if isinstance(piece, LineString)]
    return shapely.line_merge(shapely.multilinestrings(pieces)) if pieces else LineString()
