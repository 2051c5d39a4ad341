"""The `offset` of each leg that lines its through lanes up with those across the intersection."""

from collections.abc import Mapping

from plansheet.model.lanes import Lane, Median, listed_lanes
from plansheet.model.legs import Leg
from plansheet.vectors import Point, from_bearing, opposite, subtract, turn_angle

_SHARPEST_BEND = 50.0  # degrees; past this, two legs do not read as one street
_IN_LINE = 0.05  # ft


def lined_up(legs: Mapping[str, Leg]) -> dict[str, float]:
    """For each leg that through traffic enters or leaves, taking the centerlines to meet at the origin.

    A two-way leg centers what lies between its two directions' through lanes. So where one leg has a left
    lane and the other no median to face it, each direction shifts by half.
    """
    offsets: dict[str, float] = {}
    for name, other in facing_legs(legs).items():
        own, theirs = _left_edges(legs[name]), _left_edges(legs[other])
        if not (("in" in own and "out" in theirs) or ("out" in own and "in" in theirs)):
            continue
        if len(own) == 2:
            offsets[name] = -sum(own.values()) / 2
        elif len(theirs) == 2:
            ((way, edge),) = own.items()
            offsets[name] = sum(theirs.values()) / 2 - theirs["out" if way == "in" else "in"] - edge
        else:  # a one-way street, whose lanes out stay where they are
            offsets[name] = -theirs["out"] - own["in"] if "in" in own else 0
    return {name: round(offset, 2) + 0.0 for name, offset in offsets.items()}


def kept_in_line(before: Mapping[str, Leg], after: Mapping[str, Leg]) -> dict[str, float]:
    """After a change of lanes, the new offset of each straight leg that was in line and no longer is."""
    was, now = lined_up(before), lined_up(after)
    return {
        name: now.get(name, 0)
        for name, leg in before.items()
        if not leg.path
        and abs(leg.offset - was.get(name, 0)) < _IN_LINE
        and now.get(name, 0) != was.get(name, 0)
    }


def facing_legs(legs: Mapping[str, Leg]) -> dict[str, str]:
    """The legs that are each the other's straightest way on."""

    def bend(one: str, other: str) -> float:
        return abs(turn_angle(opposite(_outward(legs[one])), _outward(legs[other])))

    ahead = {
        name: min((other for other in legs if other != name), key=lambda to: bend(name, to), default=name)
        for name in legs
    }
    return {name: to for name, to in ahead.items() if ahead[to] == name and bend(name, to) <= _SHARPEST_BEND}


def _outward(leg: Leg) -> Point:
    if not leg.path:
        return from_bearing(leg.bearing or 0)
    return subtract(leg.path[1], leg.path[0]) if len(leg.path) > 1 else leg.path[0]


def _left_edges(leg: Leg) -> dict[str, float]:
    """By direction, the offset of the driver's left edge of the first lane that goes through."""
    inbound, outbound = listed_lanes(leg.lanes_in), listed_lanes(leg.lanes_out)
    median = leg.median.width if isinstance(leg.median, Median) else leg.median

    def room(lanes: list[Lane]) -> float:
        return sum(lane.room(leg.lane_width) for lane in lanes)

    middle = (room(outbound) - room(inbound)) / 2  # of the median
    edges = {}
    for way, lanes, side in (("in", inbound, 1), ("out", outbound, -1)):
        through = [n for n, lane in enumerate(lanes) if lane.use == "motor" and "T" in (lane.turns or "T")]
        if through:
            edges[way] = middle + side * (median / 2 + room(lanes[: through[0]]))
    return edges
