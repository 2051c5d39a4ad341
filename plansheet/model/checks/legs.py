"""Legs that cannot be built as typed."""

from collections.abc import Iterator
from itertools import combinations

from plansheet.model.checks.common import Data, check_path, check_profile, entries, section, sound
from plansheet.model.checks.lanes import check_arm, check_cross_section, motor_lanes
from plansheet.model.validation import INVALID, KeyPath, Mistake

LEAST_ANGLE = 1.0  # degrees between two legs


def check(data: Data) -> Iterator[Mistake]:
    legs = entries(data, "legs")
    for name, leg in legs:
        at = ("legs", name)
        yield from _direction(leg, at)
        yield from check_profile(leg.get("profile"), (*at, "profile"))
        yield from _lanes(leg, at)
        yield from _left_turn(leg, at)
        if sound(section(leg, "right_turn").get("mode")) and "phase" not in leg["right_turn"]:
            remedy = "Add `phase:` beside the mode, or remove the mode."
            yield (*at, "right_turn", "mode"), "A right turn with a mode needs a phase.", remedy
        yield from check_arm(leg, at)
        if len(section(data, "legs")) == 2:
            yield from _mid_block(leg, at)
    bearings = [
        (name, leg["bearing"]) for name, leg in legs if sound(leg.get("bearing")) and "path" not in leg
    ]
    for (first, one), (second, other) in combinations(bearings, 2):
        if abs((one - other + 180) % 360 - 180) < LEAST_ANGLE:
            message = f"This leg has the same bearing as `{first}`."
            yield (
                ("legs", second, "bearing"),
                message,
                "Give each leg's direction away from the intersection.",
            )


def _direction(leg: Data, at: KeyPath) -> Iterator[Mistake]:
    if "bearing" not in leg and "path" not in leg:
        remedy = "Add `bearing:` with its direction away from the intersection, or a `path:` of points."
        yield (*at, "bearing"), "The leg has no direction.", remedy
    if sound(leg.get("bearing")) and sound(leg.get("path")):
        yield (*at, "bearing"), "The leg has both `bearing` and `path`.", "Keep one of them."
    yield from check_path(leg.get("path"), (*at, "path"), from_origin=True)


def _lanes(leg: Data, at: KeyPath) -> Iterator[Mistake]:
    yield from check_cross_section(leg, at)
    if not motor_lanes(leg, "lanes_in"):
        for key, phase in _phases(leg, at)[:3]:
            if sound(phase):
                yield key, "The leg has a phase but no lanes in.", "Remove the phase, or give it `lanes_in`."


def _left_turn(leg: Data, at: KeyPath) -> Iterator[Mistake]:
    turn = section(leg, "left_turn")
    mode, key = turn.get("mode"), (*at, "left_turn", "mode")
    if mode == "permissive" and sound(turn.get("phase")) and turn["phase"] == leg.get("phase"):
        del turn["phase"]  # a timing sheet lists a permissive turn under its through phase
    if mode == "permissive" and sound(turn.get("phase")):
        remedy = "Remove its phase, or make the mode `protected`, `protected-permissive` or `fya`."
        yield key, "A permissive left turn has no phase of its own.", remedy
    if mode not in (None, INVALID, "permissive") and "phase" not in turn:
        yield (
            key,
            f"A left turn that is `{mode}` needs a phase.",
            "Add `phase:` beside the mode, or make it `permissive`.",
        )


def _mid_block(leg: Data, at: KeyPath) -> Iterator[Mistake]:
    for n, lane in entries(leg, "lanes_in"):
        if "slip" in lane:
            message = "Two legs make a plain road, with no street for a slip lane to join."
            yield (
                (*at, "lanes_in", n, "slip"),
                message,
                "Remove `slip`, or add the intersection's other legs.",
            )
    for key, phase in _phases(leg, at):
        if sound(phase):
            remedy = "Remove the phase, or add the intersection's other legs."
            yield key, "Two legs make a mid-block crossing, which has no signal phases.", remedy
            return


def _phases(leg: Data, at: KeyPath) -> list[tuple[KeyPath, object]]:
    inner = [
        ((*at, part, "phase"), section(leg, part).get("phase"))
        for part in ("left_turn", "right_turn", "crosswalk")
    ]
    return [((*at, "phase"), leg.get("phase")), *inner]
