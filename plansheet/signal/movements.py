"""Which phases give a movement its green, and which movements get in each other's way."""

from plansheet.geometry.site import Movement, Site
from plansheet.model.legs import LeftTurnMode
from plansheet.signal.records import Phasing
from plansheet.vectors import turn_angle

_HEAD_ON = 150  # degrees between two legs, from which their drivers see each other as oncoming


def control(site: Site, movement: Movement) -> LeftTurnMode | None:
    """How a left turn is signaled; None for any other movement."""
    return site.roads[movement.leg].leg.left_turn.control if movement.turn == "left" else None


def has_right_of_way(site: Site, movement: Movement) -> bool:
    """Whether it goes without yielding in its own phase: straight on, or on a green arrow."""
    mode = control(site, movement)
    if mode in ("fya", "protected-permissive"):
        return site.roads[movement.leg].leg.left_turn.phase is not None
    return movement.turn == "through" or mode == "protected"


def phases_of(site: Site, leg: str) -> tuple[int, ...]:
    """Every phase that serves a leg's `in` lanes."""
    phases = set()
    for movement in site.movements:
        if movement.leg == leg:
            phases.add(movement.phase)
            if control(site, movement) in ("permissive", "protected-permissive"):
                phases.add(site.roads[leg].leg.phase)
    return tuple(sorted(phase for phase in phases if phase))


def paths_cross(site: Site, one: Movement, other: Movement) -> bool:
    """Clockwise round the intersection, each leg's way in comes before its way out, as traffic keeps right.

    Two paths cross where their ends alternate round that circle.
    """
    if one.leg == other.leg or one.to == other.to:
        return False
    place = {name: 2 * index for index, name in enumerate(site.roads)}
    low, high = sorted((place[one.leg], place[one.to] + 1))
    return (low < place[other.leg] < high) != (low < place[other.to] + 1 < high)


def oncoming(site: Site, left: Movement) -> list[Movement]:
    """The through and right movements that a left turn would have to yield to, were they green."""
    return [
        movement
        for movement in site.movements
        if movement.leg != left.leg
        and movement.turn != "left"
        and (movement.to == left.to or paths_cross(site, left, movement))
    ]


def opposed_by(site: Site, phasing: Phasing, left: Movement) -> list[Movement]:
    """The oncoming traffic that can move during the circular green of a left turn's leg."""
    phase = site.roads[left.leg].leg.phase
    if phase not in phasing.vehicle:
        return []
    return [m for m in oncoming(site, left) if m.phase and phasing.concurrent(phase, m.phase)]


def side_conflicts(site: Site) -> list[tuple[Movement, Movement]]:
    """Each permissive left turn, with the through traffic that it crosses from the side.

    A driver with a green expects to yield only to oncoming traffic.
    """
    return [
        (left, through)
        for left in site.movements
        if left.turn == "left" and not has_right_of_way(site, left)
        for through in site.movements
        if through.turn == "through" and through.to != left.leg and paths_cross(site, left, through)
        if round(abs(turn_angle(site.roads[left.leg].outward, site.roads[through.leg].outward)), 6) < _HEAD_ON
    ]
