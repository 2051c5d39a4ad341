"""What a movement's signal face shows while some phases are green."""

from collections.abc import Collection
from typing import Literal

from plansheet.geometry.site import Movement, Site
from plansheet.signal.movements import control

# "none" is for a movement that has no face: it runs free, or under a YIELD sign.
Face = Literal["green-arrow", "green", "flashing-yellow-arrow", "red", "none"]


def face(site: Site, movement: Movement, green: Collection[int]) -> Face:
    """The most that it shows, whether those phases are green together or in turn."""
    leg, mode = site.roads[movement.leg].leg, control(site, movement)
    if movement.phase is None:
        return "none"
    if mode in (None, "permissive"):
        return "green" if movement.phase in green else "red"
    if movement.phase in green:
        return "green-arrow"
    if mode == "protected-permissive" and leg.phase in green:
        return "green"
    if mode == "fya" and any(phase in green for phase in _flashes_with(site, movement)):
        return "flashing-yellow-arrow"
    return "red"


def _flashes_with(site: Site, left: Movement) -> list[int | None]:
    """A yellow arrow flashes while oncoming traffic has its green, or with its own leg if there is none."""
    oncoming = [m.phase for m in site.movements if m.turn == "through" and m.to == left.leg]
    return oncoming or [site.roads[left.leg].leg.phase]


def turns_on_red(site: Site, movement: Movement) -> bool:
    """The most that any state allows, red arrows included: right, or left into a one-way street."""
    return movement.turn == "right" or (movement.turn == "left" and not site.roads[movement.to].lanes("in"))
