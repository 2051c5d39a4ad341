"""A cross-section as the forms and its picture show it: written out in full, mistakes and all."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from plansheet.geometry.site import Site
from plansheet.geometry.streets.lining_up import facing_legs, lined_up
from plansheet.geometry.streets.movements import LETTERS
from plansheet.model.lanes import USUAL_WIDTHS, Median, by_side, listed_lanes
from plansheet.model.legs import Leg
from plansheet.model.shapes import record_of
from plansheet.model.validation import INVALID, read_leniently
from plansheet.web.keys import names_at

WAYS = ("lanes_in", "lanes_out")
_MARGINS = ("shoulder", "sidewalk")
PARTS = (*WAYS, "median", *_MARGINS)


def with_long_forms(data: dict[str, Any]) -> dict[str, Any]:
    """Typed data in which each lane, median, shoulder and sidewalk is a set of keys."""
    for _, _, street in _streets(data):
        street |= {part: long_form(street, part) for part in PARTS}
    return data


def pictured(data: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Each cross-section in feet. A value with a mistake counts as left out, so there is a picture."""
    pictures: dict[str, dict[str, Any]] = {"legs": {}, "streets": {}}
    for group, name, street in _streets(data):
        leg = leniently(street)
        median = leg.median if isinstance(leg.median, Median) else Median(width=leg.median)
        pictures[group][name] = {
            "median": median.model_dump(by_alias=True),
            "counted": isinstance(leg.lanes_in, int),
            **{part: dict(zip(("in", "out"), by_side(getattr(leg, part)), strict=True)) for part in _MARGINS},
            **{
                way: [
                    lane.model_dump()
                    | {"room": lane.room(leg.lane_width), "usual": USUAL_WIDTHS.get(lane.use, leg.lane_width)}
                    for lane in listed_lanes(getattr(leg, way))
                ]
                for way in WAYS
            },
        }
    legs = legs_of(data)
    wanted = lined_up(legs)
    for name, other in facing_legs(legs).items():
        if name in wanted and not (legs[name].path or legs[other].path):
            miss = sum(legs[each].offset - wanted[each] for each in (name, other))
            pictures["legs"][name]["facing"] = {"leg": other, "miss": round(abs(miss), 1)}
    return pictures


def lane_turns(site: Site, leg: str) -> list[str]:
    """What each motor lane serves, which a model that only counts its lanes does not say."""
    own = [movement for movement in site.movements if movement.leg == leg]
    return [
        "".join(
            letter for turn, letter in LETTERS.items() if any(m.turn == turn and n in m.lanes for m in own)
        )
        for n in range(site.model.legs[leg].lane_count)
    ]


def long_form(street: dict[str, Any], part: str) -> Any:
    typed = street.get(part)
    if part in WAYS:
        read = listed_lanes(getattr(leniently({part: typed}), part))
        words = [lane.model_dump(include={"turns"} if lane.use == "motor" else {"use"}) for lane in read]
        given = typed if isinstance(typed, list) else [None] * len(words)
        return [each if isinstance(each, dict) else word for each, word in zip(given, words, strict=False)]
    if isinstance(typed, dict) or typed is None:
        return typed or {}
    return {"width": typed} if part == "median" else {"in": typed, "out": typed}


def _streets(data: Any) -> Iterator[tuple[str, str, dict[str, Any]]]:
    for group in ("legs", "streets"):
        for name in names_at(data, (group,)):
            if isinstance(name, str) and isinstance(street := data[group][name], dict):
                yield group, name, street


def legs_of(data: Any) -> dict[str, Leg]:
    return {name: leniently(street) for group, name, street in _streets(data) if group == "legs"}


def leniently(street: dict[str, Any]) -> Leg:
    """Its cross-section and its direction, less whatever has a mistake."""
    typed = {key: street[key] for key in (*PARTS, "lane_width", "offset", "bearing") if key in street}
    for way in WAYS:  # lane by lane, so that one wrong value hides nothing else
        if isinstance(lanes := typed.get(way), list):
            typed[way] = [_sound_lane(lane) for lane in lanes if lane is not None]
    start = path[:2] if isinstance(path := street.get("path"), list) else None
    read = _sound(read_leniently(record_of(Leg), typed | {"path": start, "speed": "25"}))
    with suppress(ValueError):
        return Leg.model_validate(read)
    return Leg.model_validate({"speed": 25})


def _sound_lane(lane: Any) -> Any:
    def reads(part: Any) -> bool:
        return read_leniently(record_of(Leg), {"lanes_in": [part]}).get("lanes_in") is not INVALID

    if not isinstance(lane, dict):
        return lane if reads(lane) else "T"
    kept = {key: value for key, value in lane.items() if reads({key: value})}
    return ({"slip": {}} if "slip" in lane else {}) | kept


def _sound(read: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in read.items()
        if value is not INVALID and not (isinstance(value, list) and INVALID in value)
    }
