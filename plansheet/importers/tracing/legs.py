"""Traced legs as a model's: named by compass, with their lanes, and the through lanes in line."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from plansheet.errors import InputError, Problem
from plansheet.geometry.streets.lining_up import facing_legs, lined_up
from plansheet.importers.merging import compass_names
from plansheet.importers.osm.turns import usual_turns
from plansheet.importers.tracing.curves import aside, distinct, is_straight, rounded, smooth
from plansheet.importers.tracing.typed import TracedLeg, read
from plansheet.model.lanes import MOST_LANES
from plansheet.model.legs import Leg
from plansheet.model.units import LENGTH, SPEED, WHOLE
from plansheet.vectors import Point, bearing_of, opposite, turn_angle, unit

USUAL_SPEED = 35.0  # mph
_SHORTEST = 25.0  # feet from the center to a leg's first click
_ORIGIN = (0.0, 0.0)
_ONE_STREET = ("street", "speed", "lane_width", "median")  # what a leg takes from the one that faces it


@dataclass
class DraftLeg:
    name: str
    clicks: list[Point]
    told: dict[str, Any]  # what was typed, as read
    keys: dict[str, Any] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)
    facing: "DraftLeg | None" = None

    @property
    def leg(self) -> Leg:
        return Leg.model_validate({"speed": USUAL_SPEED} | self.keys)

    @property
    def outward(self) -> Point:
        return unit(self.keys["path"][1] if "path" in self.keys else self.clicks[-1])

    def count(self, way: str) -> int | None:
        """Of the lanes that were typed."""
        lanes: list[str] | int | None = self.told.get(way)
        return len(lanes) if isinstance(lanes, list) else lanes


def draft_legs(traced: Sequence[TracedLeg], signalized: bool) -> list[DraftLeg]:
    clicks = [_clicks(each, index) for index, each in enumerate(traced)]
    names = compass_names([bearing_of(points[0]) for points in clicks])
    legs = {name: DraftLeg(name, clicks[n], _told(traced[n], n)) for n, name in enumerate(names)}
    for leg in legs.values():
        leg.keys = _course(leg.clicks, 0)
    mid_block = len(legs) == 2
    facing = dict(zip(names, names[::-1], strict=True)) if mid_block else facing_legs(_as_model(legs))
    for name, other in facing.items():
        legs[name].facing = legs[other] if other != name else None
    for leg in legs.values():
        _cross_section(leg, turn_lane=signalized and not mid_block)
    for leg in legs.values() if len(legs) > 2 else ():
        _movements(leg, list(legs.values()))
    for name, offset in lined_up(_as_model(legs)).items() if len(legs) > 1 else ():
        if offset:
            leg = legs[name]
            course = _course(leg.clicks, offset)
            leg.keys = {k: v for k, v in leg.keys.items() if k in course or k not in ("bearing", "path")}
            leg.keys |= course | {"offset": offset}
    return list(legs.values())


def _as_model(legs: Mapping[str, DraftLeg]) -> dict[str, Leg]:
    return {name: each.leg for name, each in legs.items()}


def _clicks(traced: TracedLeg, index: int) -> list[Point]:
    if math.hypot(*traced.points[0]) < _SHORTEST:
        remedy = f"Drag its first point {_SHORTEST:g} ft or more along the street, or check the scale."
        raise InputError(Problem("This leg is too short to show its direction.", remedy, f"legs.{index}"))
    return distinct(traced.points)


def _told(traced: TracedLeg, index: int) -> dict[str, Any]:
    told: dict[str, Any] = {"street": " ".join(traced.street.split())} if traced.street.strip() else {}
    for key, kind, least, most in (
        ("speed", SPEED, 1, 90),
        ("lanes_in", WHOLE, 0, MOST_LANES),
        ("lanes_out", WHOLE, 0, MOST_LANES),
        ("lane_width", LENGTH, 6, 30),
        ("median", LENGTH, 0, 300),
    ):
        typed = getattr(traced, key).strip()
        lanes = re.findall(r"[^\s,]+", typed.upper())
        if (
            key == "lanes_in"
            and 0 < len(lanes) <= MOST_LANES
            and all(set(each) <= set("LTR") for each in lanes)
        ):
            told[key] = ["".join(letter for letter in "LTR" if letter in lane) for lane in lanes]
        elif typed:
            told[key] = round(read(kind, typed, f"legs.{index}.{key}", least, most), 2)
    if told.get("lanes_in") == told.get("lanes_out") == 0:
        raise InputError(Problem("This leg has no lanes.", "Give it one or more.", f"legs.{index}.lanes_out"))
    return told


def _course(clicks: list[Point], offset: float) -> dict[str, Any]:
    """What puts the centerline through the clicks, once the model has moved it by the leg's offset."""
    unmoved = [_ORIGIN, *aside([_ORIGIN, *clicks], -offset)]
    if is_straight(unmoved):
        off = math.degrees(math.asin(min(max(offset / math.hypot(*clicks[-1]), -1), 1)))
        return {"bearing": round((bearing_of(clicks[-1]) + off) % 360, 1) % 360}
    return {"path": rounded(smooth(unmoved))}


def _cross_section(leg: DraftLeg, turn_lane: bool) -> None:
    """What was not typed follows the leg that faces it. A signal's approach usually has a lane to turn in."""
    facing = leg.facing or DraftLeg("", [], {})
    values = {key: facing.told[key] for key in _ONE_STREET if key in facing.told}
    values |= {key: leg.told[key] for key in _ONE_STREET if key in leg.told}
    its_in, its_out = facing.count("lanes_in"), facing.count("lanes_out")
    if 0 in (its_in, its_out):  # a one-way street
        its_in, its_out = its_out, its_in
    inbound = its_in if leg.count("lanes_in") is None else leg.count("lanes_in")
    outbound = its_out if leg.count("lanes_out") is None else leg.count("lanes_out")
    if inbound is None:
        inbound = (outbound + turn_lane) if outbound else 1 + turn_lane
    if outbound is None:
        coming = facing.told.get("lanes_in") or leg.told.get("lanes_in") or inbound
        through = sum("T" in lane for lane in coming) if isinstance(coming, list) else coming - turn_lane
        outbound = max(through, 1)
    street = {"street": values.pop("street")} if "street" in values else {}
    lanes = {"lanes_in": min(inbound, MOST_LANES), "lanes_out": outbound or int(not inbound)}
    leg.keys = street | leg.keys | {"speed": values.pop("speed", USUAL_SPEED)} | lanes | values
    leg.guessed = [key for key in lanes if key not in leg.told]
    leg.guessed += ["speed"] * ("speed" not in leg.told | facing.told)


def _movements(leg: DraftLeg, legs: list[DraftLeg]) -> None:
    """A count of lanes says nothing of their arrows, so those are a guess unless there is only one lane."""
    count, heading = leg.keys["lanes_in"], opposite(leg.outward)
    if isinstance(typed := leg.told.get("lanes_in"), list) or not count:
        leg.keys["lanes_in"] = typed or []
        return
    ahead = leg.facing if leg.facing and leg.facing.keys["lanes_out"] else None
    straight = turn_angle(heading, ahead.outward) if ahead else 0
    exits = {
        "T" if to is ahead else "L" if turn_angle(heading, to.outward) > straight else "R"
        for to in legs
        if to is not leg and to.keys["lanes_out"]
    }
    if exits:
        letters = "".join(letter for letter in "LTR" if letter in exits)
        leg.keys["lanes_in"] = usual_turns(count, letters, ahead.keys["lanes_out"] if ahead else 0)
        leg.guessed += ["lanes_in"] * (count > 1 and len(exits) > 1 and "lanes_in" not in leg.guessed)
