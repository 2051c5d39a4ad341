"""Lanes and medians that cannot fit together."""

from collections.abc import Iterator
from typing import Any

from plansheet.model.checks.common import Data, check_path, entries, section, sound
from plansheet.model.lanes import MOST_LANES
from plansheet.model.validation import INVALID, KeyPath, Mistake

NARROWEST_MOTOR_LANE = 6.0
_WAYS = ("lanes_in", "lanes_out")


def motor_lanes(street: Data, key: str) -> list[Data]:
    return [lane for lane in _lanes(street.get(key, 1)) if lane.get("use", "motor") in ("motor", INVALID)]


def slip_roads(data: Data) -> Data:
    """The slip lanes, by the names of their roads. A list with a mistake in it may hold one."""
    return {
        f"{name}-slip": None
        for name, leg in entries(data, "legs")
        if not sound(leg.get("lanes_in", 1)) or any("slip" in lane for lane in _lanes(leg.get("lanes_in", 1)))
    }


def check_cross_section(street: Data, at: KeyPath) -> Iterator[Mistake]:
    noun = "leg" if at[0] == "legs" else "street"
    if not any(motor_lanes(street, key) for key in _WAYS):
        key = "lanes_out" if "lanes_out" in street else "lanes_in"
        yield (*at, key), f"The {noun} has no lanes either way.", f"Give it a lane, or remove the {noun}."
    for key in _WAYS:
        motor = motor_lanes(street, key)
        for n, lane in enumerate(_lanes(street.get(key, 1))):
            yield from _lane(lane, (*at, key, n))
            if "slip" in lane:
                may = (at[0], key) == ("legs", "lanes_in") and len(motor) > 1 and lane is motor[-1]
                yield from _slip(lane, (*at, key, n, "slip"), may)
        if len(motor) > MOST_LANES:
            message = f"There are {len(motor)} motor lanes, over the limit of {MOST_LANES}."
            yield (*at, key), message, "List one direction's lanes only."
        if motor and all("until" in lane or "path" in section(lane, "slip") for lane in motor):
            remedy = f"Take `until` off one of them. If the whole {noun} ends, give it `ends`."
            yield (*at, key), "Every motor lane here ends, so its traffic has nowhere to drive.", remedy
    yield from _median(street, (*at, "median"))
    if sound(end := street.get("ends")) and sound(line := street.get("stop_line")) and end <= line:
        message = f"The leg ends at station {end:g}, which is not beyond its stop line at {line:g}."
        yield (*at, "ends"), message, "Give the station of its far end, from the middle of the intersection."


def _lanes(listed: Any) -> list[Data]:
    """Each lane as a set of keys. A value with a mistake counts as one motor lane."""
    if not isinstance(listed, list):
        return [{} for _ in range(listed if isinstance(listed, int) else 1)]
    return [
        lane if isinstance(lane, dict) else {"use": lane} if isinstance(lane, str) and lane.islower() else {}
        for lane in listed
    ]


def _lane(lane: Data, at: KeyPath) -> Iterator[Mistake]:
    use = lane.get("use", "motor")
    if sound(use) and use != "motor" and sound(lane.get("turns")):
        yield (*at, "turns"), f"A {use} lane has no `turns`.", "Remove them, or remove `use`."
    if use == "motor" and sound(width := lane.get("width")) and width < NARROWEST_MOTOR_LANE:
        remedy = f"Give {NARROWEST_MOTOR_LANE:g} ft or more, or add `use: bike` or `use: buffer`."
        yield (*at, "width"), f"No motor vehicle fits a lane {width:g} ft wide.", remedy
    if "taper" in lane and "until" not in lane:
        yield (*at, "taper"), "The lane has a taper, but does not end.", "Add `until:` with the station."


def _slip(lane: Data, at: KeyPath, may: bool) -> Iterator[Mistake]:
    slip = lane["slip"]
    if not may:
        remedy = "List it last of a leg's motor lanes in, after a lane that reaches the intersection."
        yield at, "This lane cannot be a slip lane.", remedy
    elif lane.setdefault("turns", "R") not in ("R", INVALID):
        yield (*at[:-1], "turns"), "A slip lane only turns right.", "Write `turns: R`, or remove `slip`."
    if isinstance(slip, dict):
        for key in ("until", "taper") if "path" in slip else ():
            if key in lane:
                message = f"`{key}` has no meaning for a slip lane that is placed by `path`."
                yield (*at[:-1], key), message, "Remove it: the lane starts at the path's first point."
                break
        if ("radius" in slip) == ("path" in slip):
            yield at, "A slip lane needs a `radius` or a `path`.", "Give one of them, and not both."
        yield from check_path(slip.get("path"), (*at, "path"))
        yield from check_arm(slip, at)


def check_arm(holder: Data, at: KeyPath) -> Iterator[Mistake]:
    if holder.get("arm_tip") and not holder.get("pole"):
        yield (*at, "arm_tip"), "The arm has a tip, and no pole.", "Add `pole:` beside it, or remove it."


def _median(street: Data, at: KeyPath) -> Iterator[Mistake]:
    median = section(street, "median")
    start, end = median.get("from"), median.get("until")
    if sound(start) and sound(end) and end <= start:
        message = f"The median ends at station {end:g}, which is not beyond its start at {start:g}."
        yield (*at, "until"), message, "Stations rise outward: give `from` the lower one."
    if "taper" in median and start is None and end is None:
        yield (*at, "taper"), "The median has a taper, but no end.", "Add `from:` or `until:`."
    if (start or end) and "median_length" in street:
        message = "The median's ends are given twice, here and by its stations."
        yield (*at[:-1], "median_length"), message, "Remove `median_length`."
