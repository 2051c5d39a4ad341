"""Changing a leg's or street's cross-section. The forms see long forms, and the file keeps short ones."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from plansheet.errors import InputError, Problem
from plansheet.geometry.layout import lay_out
from plansheet.geometry.site import Site
from plansheet.geometry.streets.lining_up import facing_legs, kept_in_line, lined_up
from plansheet.geometry.streets.movements import LETTERS
from plansheet.model import Model
from plansheet.model.editing import KeyPath, edit, move
from plansheet.model.lanes import USUAL_WIDTHS, Median, by_side, listed_lanes
from plansheet.model.legs import Leg
from plansheet.model.reading import typed_data
from plansheet.model.shapes import record_of
from plansheet.model.validation import INVALID, read_leniently
from plansheet.web.keys import below, dotted, guessed, names_at, relist, set_values, value_at
from plansheet.web.references import forget_slip

Load = Callable[[], Model]
WAYS = ("lanes_in", "lanes_out")
_MARGINS = ("shoulder", "sidewalk")
_PARTS = (*WAYS, "median", *_MARGINS)
_SLIP_RADIUS = 75  # a first value, listed as a guess
# What no longer applies once a lane's key is given.
_DISPLACED: dict[KeyPath, list[KeyPath]] = {
    ("use",): [("turns",), ("width",), ("slip",)],
    ("slip", "radius"): [("slip", "path")],
    ("slip", "path"): [("slip", "radius"), ("until",), ("taper",)],
}


def with_long_forms(data: dict[str, Any]) -> dict[str, Any]:
    """Typed data in which each lane, median, shoulder and sidewalk is a set of keys."""
    for _, _, street in _streets(data):
        street |= {part: _long(street, part) for part in _PARTS}
    return data


def pictured(data: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Each cross-section in feet. A value with a mistake counts as left out, so there is a picture."""
    pictures: dict[str, dict[str, Any]] = {"legs": {}, "streets": {}}
    for group, name, street in _streets(data):
        leg = _leniently(street)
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
    legs = _legs(data)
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


def set_value(text: str, load: Load, path: KeyPath, value: Any) -> str:
    """As `set_values`, at a key that may lie inside a short form."""
    if len(path) < 3 or path[0] not in ("legs", "streets") or path[2] not in (*_PARTS, "lane_width"):
        return set_values(text, {path: value})
    if len(path) == 3:
        changed = set_values(text, {path: value})
    elif path[2] in WAYS:
        changed = _set_in_lane(_listed(text, load, path[:3]), path[:4], path[4:], value)
    else:
        changed = _set_in_part(text, path[:3], str(path[3]), value)
    return _settled(text, changed)


def add_lane(text: str, load: Load, path: KeyPath, place: int, lane: str) -> str:
    count = _count(text, path)
    if count is not None and lane == "T" and _only_counted(path):
        return _settled(text, set_values(text, {path: count + 1}))
    listed = _listed(text, load, path)
    last = len(names_at(typed_data(listed), path))
    return _settled(text, _moved(edit(listed, {(*path, last): lane}), path, last, min(place, last)))


def remove_lane(text: str, load: Load, path: KeyPath, place: int) -> str:
    count = _count(text, path)
    if count and _only_counted(path):
        return _settled(text, set_values(text, {path: count - 1}))
    return _settled(text, set_values(_listed(text, load, path), {(*path, place): None}))


def move_lane(text: str, load: Load, path: KeyPath, place: int, to: int) -> str:
    return _settled(text, _moved(_listed(text, load, path), path, place, to))


def line_up(text: str, leg: str) -> str:
    """Sets the offsets of a leg and of the one that faces it."""
    legs = _legs(typed_data(text))
    pair = (leg, facing_legs(legs).get(leg))
    return set_values(
        text,
        {("legs", name, "offset"): offset or None for name, offset in lined_up(legs).items() if name in pair},
    )


def _settled(before: str, after: str) -> str:
    """Legs that were in line stay so, and what was said of a slip lane goes with it."""
    old, new = _legs(typed_data(before)), _legs(typed_data(after))
    after = edit(after, {("legs", name, "offset"): to or None for name, to in kept_in_line(old, new).items()})
    for name, leg in old.items():
        if _has_slip(leg) and name in new and not _has_slip(new[name]):
            after = forget_slip(after, name)
    return after


def _has_slip(leg: Leg) -> bool:
    return any(lane.slip for lane in listed_lanes(leg.lanes_in))


def _set_in_lane(text: str, at: KeyPath, key: KeyPath, value: Any) -> str:
    lanes = _long(value_at(typed_data(text), at[:2]), str(at[2]))
    if not key or not str(at[3]).isdecimal() or int(at[3]) >= len(lanes):
        raise InputError(Problem("There is no such lane.", "Choose another.", dotted(at)))
    lane = lanes[int(at[3])]
    changes: dict[KeyPath, Any] = {key: None if value == "motor" else value}
    if key == ("slip",) and value:
        changes = {("turns",): "R", ("slip", "radius"): _SLIP_RADIUS}
    elif key == ("until",) and value is None:
        changes["taper",] = None
    elif value is not None or key == ("use",):
        changes |= dict.fromkeys(_DISPLACED.get(key, []))
    for inner, new in changes.items():
        holder = lane
        for part in inner[:-1]:
            holder[part] = holder[part] if isinstance(holder.get(part), dict) else {}
            holder = holder[part]
        holder[inner[-1]] = new
    lane = {name: given for name, given in lane.items() if given is not None}
    short = next(iter(lane.values()), "T") if set(lane) in (set(), {"turns"}, {"use"}) else lane
    text = _written(text, at, lane, short, [(*at, *inner) for inner in changes])
    return guessed(text, [(*at, "slip", "radius")] if key == ("slip",) and value else [])


def _set_in_part(text: str, at: KeyPath, key: str, value: Any) -> str:
    part = _long(value_at(typed_data(text), at[:2]), str(at[2])) | {key: value}
    part = {name: given for name, given in part.items() if given is not None}
    if at[2] == "median":
        alone = set(part) <= {"width"}
        part = {"width": 0} | part if part else {}
    else:
        alone = str(part.get("in")) == str(part.get("out"))
    short = next(iter(part.values()), None) if alone else part
    return _written(text, at, part, short, [at if alone else (*at, key)])


def _written(text: str, at: KeyPath, long: Any, short: Any, settled: list[KeyPath]) -> str:
    """In its short form, unless that would lose a comment. Only the `settled` keys stop being guesses."""
    shorter, longer = (set_values(text, {at: form}, confirming=False) for form in (short, long))
    text = shorter if not long or shorter.count("#") >= longer.count("#") else longer
    return relist(text, lambda key: key if all(below(key, path) is None for path in settled) else None)


def _moved(text: str, path: KeyPath, place: int, to: int) -> str:
    order = names_at(typed_data(text), path)
    if place not in order or to not in order:
        raise InputError(Problem("There is no such lane.", "Choose another.", dotted(path)))
    order.insert(to, order.pop(place))

    def respell(key: str) -> str:
        found = re.fullmatch(r"\.(\d+)(.*)", below(key, path) or "")
        return (
            f"{dotted(path)}.{order.index(int(found[1]))}{found[2]}"
            if found and int(found[1]) in order
            else key
        )

    return relist(move(text, path, place, to), respell)


def _only_counted(path: KeyPath) -> bool:
    """Whether a count says all that a list of plain lanes would."""
    return (path[0], path[2]) != ("legs", "lanes_in")


def _count(text: str, path: KeyPath) -> int | None:
    street = value_at(typed_data(text), path[:2])
    if not isinstance(street, dict):
        raise InputError(Problem("There is no such leg or street.", "Choose another.", dotted(path[:2])))
    lanes = getattr(_leniently(street), str(path[2]))
    return lanes if isinstance(lanes, int) else None


def _listed(text: str, load: Load, path: KeyPath) -> str:
    """With the lanes as a list in brackets or dashes, each with the turns that it had."""
    data = typed_data(text)
    if isinstance(value_at(data, path), list):
        return text
    count = _count(text, path)
    if count is None:
        return edit(text, {path: getattr(_leniently(value_at(data, path[:2])), str(path[2]))})
    turns = ["T"] * count
    if count and not _only_counted(path):
        turns = [letters or "T" for letters in lane_turns(lay_out(load()), str(path[1]))]
    return edit(text, {path: turns})


def _long(street: dict[str, Any], part: str) -> Any:
    typed = street.get(part)
    if part in WAYS:
        read = listed_lanes(getattr(_leniently(street), part))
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


def _legs(data: Any) -> dict[str, Leg]:
    return {name: _leniently(street) for group, name, street in _streets(data) if group == "legs"}


def _leniently(street: dict[str, Any]) -> Leg:
    """Its cross-section and its direction, less whatever has a mistake."""
    typed = {key: street[key] for key in (*_PARTS, "lane_width", "offset", "bearing") if key in street}
    for way in WAYS:  # lane by lane, so that one wrong value hides nothing else
        if isinstance(lanes := typed.get(way), list):
            typed[way] = [_sound_lane(lane) for lane in lanes if lane is not None]
    read = _sound(read_leniently(record_of(Leg), typed | {"path": street.get("path"), "speed": "25"}))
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
