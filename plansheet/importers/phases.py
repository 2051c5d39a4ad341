"""A proposal for the signal's phases, numbered as NEMA's dual ring."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from plansheet.vectors import Point, cross, dot, from_bearing

LEFT_TURN = {2: 5, 4: 7, 6: 1, 8: 3}
_PHASE_2_LEG = from_bearing(235)  # so that phase 2 heads east or north


class Inbound(NamedTuple):
    """A leg that traffic enters by."""

    name: str
    outward: Point
    turns: Sequence[str]  # each motor lane's letters, from the driver's left
    ahead: str | None  # the leg that its through traffic leaves by
    importance: tuple[float, float]  # the main street has the most


def propose_phases(legs: Sequence[Inbound], crossed: Collection[str | None]) -> dict[str, dict[str, object]]:
    """The main street has 2 and 6 and the cross street 4 and 8. Any other approach runs by itself.

    `crossed` holds the legs that clear the track, or None for a track through the intersection.
    """
    main, *others = _streets(legs)
    main.sort(key=lambda leg: -dot(leg.outward, _PHASE_2_LEG))
    numbers = dict(zip((leg.name for leg in main), (2, 6), strict=False))
    pairs = [street for street in [main, *others] if len(street) == 2 and not _is_split(street, crossed)]
    if len(main) == 2 and main not in pairs:
        numbers[main[1].name] = 1
    spare = [4, 3, 9, 10, 11]
    if side := next((street for street in pairs if street is not main), None):
        # Phase 4 comes from the left of a driver on phase 2.
        side.sort(key=lambda leg: cross(main[0].outward, leg.outward))
        numbers |= {side[0].name: 4, side[1].name: 8}
        spare = spare[2:]
    alone = [leg.name for street in others for leg in street if leg.name not in numbers]
    numbers |= dict(zip(alone, spare, strict=False))

    keys: dict[str, dict[str, object]] = {name: {"phase": number} for name, number in numbers.items()}
    for leg in (leg for street in pairs if street in (main, side) for leg in street):
        if _has_left_lane(leg.turns):
            keys[leg.name]["left_turn"] = {"phase": LEFT_TURN[numbers[leg.name]]}
    return keys


def _has_left_lane(lanes: Sequence[str]) -> bool:
    return lanes[0] == "L" and all(lane == "L" or "L" not in lane for lane in lanes) and set(lanes) != {"L"}


def _is_split(street: list[Inbound], crossed: Collection[str | None]) -> bool:
    """Whether its two approaches must take turns.

    A left turn from a shared lane cannot have an arrow of its own. Facing a leg that clears the track, it
    would see yellow while that leg kept its green: the yellow trap.
    """
    return any(
        "L" in "".join(leg.turns) and not _has_left_lane(leg.turns)
        for leg, facing in (street, street[::-1])
        if facing.name in crossed
    )


def _streets(legs: Sequence[Inbound]) -> list[list[Inbound]]:
    """The approaches, those that face each other together, the most important first."""
    waiting = {leg.name: leg for leg in legs}
    streets = []
    while waiting:
        leg = waiting.pop(next(iter(waiting)))
        facing = waiting.get(leg.ahead or "")
        streets.append([leg, waiting.pop(facing.name)] if facing and facing.ahead == leg.name else [leg])

    def importance(street: list[Inbound]) -> tuple[bool, float, float]:
        ranks, sizes = zip(*(leg.importance for leg in street), strict=True)
        return any(leg.ahead for leg in street), max(ranks), sum(sizes)

    return sorted(streets, key=importance, reverse=True)
