"""What stands at the crossing itself: gates, flashers, cantilevers, their signs, stop lines and medians."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import shapely

from plansheet.geometry.alignment import CrossLine, points_of
from plansheet.geometry.devices.device import Device
from plansheet.geometry.devices.placing import (
    FROM_CURB,
    FROM_TRACK,
    Placing,
    Side,
    onward,
    station_of,
    wanted,
)
from plansheet.geometry.site import CLEARANCE_LINE, Approach
from plansheet.model.crossing import DeviceKind
from plansheet.vectors import Point, opposite

STOP_LINE_WIDTH = 2.0
RAISED_MEDIAN = 3.0  # a narrower one is painted
_CANTILEVER_FROM_GATE = 5.0  # between the gate and its stop line
_CANTILEVER_WITHIN = 100.0
_SIGN_WITHIN = 300.0
_NOSE = 60.0  # of a median
_MEDIAN_SHOWN = 500.0  # of one that runs on with no end


def assembly(placing: Placing, approach: Approach) -> Iterator[Device]:
    """An approach's gate, flasher or crossbuck post with the signs on it, then its cantilever."""
    site, side = placing.site, Side.of(approach)
    crossing, entered = site.model.crossing, placing.entered(side)
    kind: DeviceKind = (
        "gate" if crossing.gated else "flasher" if crossing.warning == "flashers" else "crossbuck"
    )
    mast = _mast(placing, kind, side, "gate", approach.gate, side.sense)

    def mounted(kind: DeviceKind, name: str, sign: str) -> Device:
        return replace(placing.device(kind, side, name, mast.at), sign=sign, on_mast=True)

    if kind == "crossbuck":
        yield replace(mast, sign="sign-r15-1")
    else:
        yield mast
        yield mounted("crossbuck", "gate", "sign-r15-1")
    if wanted(entered.tracks_plaque, len(approach.tracks) > 1):
        yield replace(mounted("tracks_plaque", "gate", "sign-r15-2p"), tracks=len(approach.tracks))
    if kind == "crossbuck" and not (site.layout == "through" and site.model.signalized):
        yield mounted("yield_sign", "gate", "sign-r1-2")

    can_queue = approach.direction == "in" and bool(site.mouths)
    station, key = station_of(entered.do_not_stop_sign), side.key("do_not_stop_sign")
    if station is None:
        if wanted(entered.do_not_stop_sign, can_queue):
            yield mounted("do_not_stop_sign", "do_not_stop_sign", "sign-r8-8")
    elif placing.is_before_tracks(approach, key, station, side.verge, _SIGN_WITHIN) and (
        post := placing.entered_post(key, side.road, station, side.verge)
    ):
        yield replace(placing.device("do_not_stop_sign", side, "do_not_stop_sign", post), sign="sign-r8-8")
    yield from _cantilever(placing, approach, mast)


def exit_gates(placing: Placing) -> Iterator[Device]:
    site = placing.site
    if site.layout == "through":
        lines = [(Side(site.roads[leg], "out"), line) for leg, line in site.exit_gates.items()]
    else:
        lines = [(Side.of(each), each.exit_gate) for each in site.approaches if each.exit_gate]
    for side, line in lines:
        gate = _mast(placing, "exit_gate", side, "exit_gate", line, -side.sense)
        yield replace(gate, facing=opposite(gate.facing))  # its lights warn the sidewalk, away from the track


def stop_line(placing: Placing, approach: Approach) -> Iterator[Device]:
    side, edges = Side.of(approach), approach.road.edges(approach.direction)
    back = approach.stop_line.shifted(side.sense * STOP_LINE_WIDTH)
    area = shapely.union(approach.stop_line.span(*edges), back.span(*edges)).convex_hull
    yield replace(placing.device("stop_line", side, "stop_line", points_of(area.centroid)[0]), area=area)


def median(placing: Placing, approach: Approach) -> Iterator[Device]:
    """The raised median that keeps this approach's traffic from driving round its gate."""
    road, side = approach.road, Side.of(approach)
    if road.leg.median < RAISED_MEDIAN or not (road.lanes("in") and road.lanes("out")):
        return
    edges = (road.edges("in")[0], road.edges("out")[0])
    ends = [zone[0] for edge in edges if (zone := placing.reach(approach, edge, CLEARANCE_LINE + 2))]
    corner = placing.site.stop_lines.get(road.name)
    if corner and side.direction == "in":
        ends += [corner.station_at(edge) for edge in edges]
    start = side.sense * max((side.sense * end for end in ends), default=side.sense * approach.gate.station)
    length = road.leg.median_length or _MEDIAN_SHOWN
    if corner and side.direction == "out":
        length = min(length, *(start - corner.station_at(edge) for edge in edges))
    nose = road.centreline.band(start, start + side.sense * max(min(length, _NOSE), 1), *edges)
    if length > 1 and placing.from_tracks(nose) > CLEARANCE_LINE:  # else the track runs down the median
        end = start + side.sense * length
        island = placing.device("median", side, "", road.centreline.point((start + end) / 2, sum(edges) / 2))
        yield replace(island, key=f"legs.{road.name}.median", area=road.centreline.band(start, end, *edges))


def _mast(placing: Placing, kind: DeviceKind, side: Side, name: str, line: CrossLine, away: int) -> Device:
    """The mast for a line across the lanes. `away` is the sign of the stations that lead from the tracks."""
    road, sense = side.road, side.sense
    left, right = road.edges(side.direction)
    # A gate that the model sets close to the track takes its mast along.
    room = min(FROM_TRACK, placing.from_tracks(shapely.Point(line.at(right))))

    def take(places: Iterable[Point], from_track: float) -> Point | None:
        """Ground across the track may be clear, but no arm can reach from there."""
        reaches = ((place, shapely.LineString([place, line.at(right)])) for place in places)
        return placing.take((place for place, arm in reaches if placing.from_tracks(arm) > 0), from_track)

    behind = (line.at(offset) for offset in onward(side.verge, sense, 12))
    nearer = (line.at(sense * (road.curb + gap)) for gap in (FROM_CURB, 3.0, 2.0))
    at = take((place for place in behind if not placing.on_sidewalk(place)), room) or take(nearer, room)
    remark = ""
    if at is None:
        at = take(_around(side, line, away), min(room, CLEARANCE_LINE))
        remark = "has no clear ground in line with its station, so its foundation is set to one side."
    if at is None:
        at = line.at(side.verge)
        remark = "has no clear ground between the track and the street. The diagnostic team must locate it."
    elif not remark and placing.on_sidewalk(at):
        remark = "stands in the sidewalk to keep clear of the track. Widen the sidewalk around it."
    tip = line.at(left) if kind in ("gate", "exit_gate") else None
    return replace(placing.device(kind, side, name, at), tip=tip, remark=remark)


def _around(side: Side, line: CrossLine, away: int) -> Iterator[Point]:
    """Places near the end of a line, from the nearest."""
    start, curb = line.station_at(side.verge), side.sense * (side.road.curb + 2)
    steps = [(along, out) for along in range(-6, 46) for out in range(0, 40, 2)]
    for along, out in sorted(steps, key=lambda step: math.hypot(*step)):
        yield side.road.centreline.point(start + away * along, curb + side.sense * out)


def _cantilever(placing: Placing, approach: Approach, mast: Device) -> Iterator[Device]:
    side, road = Side.of(approach), approach.road
    choice, key = placing.entered(side).cantilever, side.key("cantilever")
    passive = mast.kind == "crossbuck"
    if not wanted(choice, road.lanes(side.direction) > 1 and not passive):
        return
    if passive:
        placing.refuse(key, "A passive crossing has no flashers.", "Remove it, or change crossing.warning.")
        return
    station, at, remark = station_of(choice), None, ""
    if station is None:
        first = mast.station + side.sense * _CANTILEVER_FROM_GATE
        at = placing.post(road, onward(first, side.sense, 20), side.verge)
        if at is None:
            at, remark = mast.at, "has no ground of its own, and shares the mast of the other flashers."
    elif placing.is_before_tracks(approach, key, station, side.verge, _CANTILEVER_WITHIN):
        at = placing.entered_post(key, road, station, side.verge)
    if at:
        # Parallel to the gate, so that the two arms never cross.
        arm = CrossLine.through(road.centreline, at, approach.gate.direction)
        tip = arm.at(road.lane_offset(side.direction, 0.5))
        yield replace(placing.device("cantilever", side, "cantilever", at), tip=tip, remark=remark)
