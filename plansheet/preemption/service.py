"""Who moves and who is held during preemption, from the geometry or the diagnostic team's decision."""

from collections.abc import Iterable, Iterator

from plansheet.geometry.movements import movement_path
from plansheet.geometry.site import Movement, Site
from plansheet.model import Model
from plansheet.model.preemption import OperationKind
from plansheet.preemption.kinds import ODOT_OPERATIONS, operation_kind, signal_ahead
from plansheet.preemption.pedestrians import pcoi
from plansheet.preemption.records import ClearOut, Operation, PtrSign
from plansheet.preemption.signs import fixed_signs
from plansheet.signal.movements import control, has_right_of_way, oncoming, phases_of
from plansheet.signal.records import Phasing


def clear_out_order(site: Site, phasing: Phasing) -> list[ClearOut]:
    """The clear-outs, not yet timed. The least storage goes first; legs that can, go together."""
    preemption = site.model.preemption
    if preemption.vcoi is False:
        return []
    queues = [
        (round(approach.csd.length, 2), clear_out_phases(site, approach.leg), approach.leg)
        for approach in site.approaches
        if approach.csd and signal_ahead(site, approach)
    ]
    order: list[ClearOut] = []
    for _, phases, leg in sorted(queues, key=lambda queue: queue[:2]):
        for index, known in enumerate(order):
            if all(phasing.concurrent(a, b) for a in set(phases) - set(known.phases) for b in known.phases):
                order[index] = ClearOut((*known.legs, leg), tuple(sorted({*known.phases, *phases})), 0)
                break
        else:
            order.append(ClearOut((leg,), phases, 0))
    return order


def clear_out_phases(site: Site, leg: str) -> tuple[int, ...]:
    """Entered phases go with the crossed leg that they serve; one that serves none goes with each."""
    entered = site.model.preemption.vcoi_phases
    if entered is None:
        return phases_of(site, leg)
    others = {phase for name in site.crossed_legs for phase in phases_of(site, name)}
    return tuple(sorted(set(entered) - (others - set(phases_of(site, leg)))))


def derive_operation(site: Site, phasing: Phasing, clear_outs: list[ClearOut]) -> Operation:
    model, kind = site.model, operation_kind(site.model)
    if kind == "none":
        return Operation(kind, phasing)
    preemption = model.preemption
    vehicle = _chosen(preemption.limited_service.vehicle, limited_service_phases(site, phasing))
    pedestrian = _chosen(preemption.limited_service.pedestrian, _pedestrian_phases(site, phasing, vehicle))
    ptr_signs = (
        _ptr_signs(site)
        if preemption.ptr_signs is None
        else (PtrSign(sign.leg, sign.turn) for sign in preemption.ptr_signs)
    )
    type7 = _type7(site, phasing, clear_outs) if preemption.type7 is None else preemption.type7
    toward_track = [m for m in site.movements if m.over_track and control(site, m) == "fya"]
    return Operation(
        kind=kind,
        phasing=phasing,
        pcoi=pcoi(site, phasing) if kind in ODOT_OPERATIONS else None,
        vcoi=max((clear_out.green for clear_out in clear_outs), default=None),
        clear_outs=tuple(clear_outs),
        limited_service_vehicle=vehicle,
        limited_service_pedestrian=pedestrian,
        conflicting_fya=tuple(
            sorted({m.phase for m in toward_track if m.phase and has_right_of_way(site, m)})
        ),
        ptr_signs=tuple(dict.fromkeys(ptr_signs)),
        type7=tuple(dict.fromkeys(type7)),
        signs=fixed_signs(site),
        overrides=tuple(_overrides(model, kind, bool(clear_outs))),
    )


def _chosen(entered: list[int] | None, derived: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(set(derived if entered is None else entered)))


def limited_service_phases(site: Site, phasing: Phasing) -> set[int]:
    held = {phase for leg in site.crossed_legs for phase in phases_of(site, leg)}
    held |= {
        m.phase
        for m in site.movements
        if m.phase and m.over_track and has_right_of_way(site, m) and not _on_stem_green(site, m)
    }
    held |= {m.phase for m in _fouled(site) if m.phase and has_right_of_way(site, m)}
    with_a_way_out = {m.leg for m in site.movements if not m.over_track}
    useful = {m.phase for m in site.movements if m.leg in with_a_way_out}
    return {phase for phase in phasing.vehicle if phase in useful and phase not in held}


def _fouled(site: Site) -> Iterator[Movement]:
    """Movements that cross no track, but pass inside a clearance line that reaches into the intersection."""
    for strip in (track.between_clearance_lines for track in site.crossed_tracks):
        if site.layout != "through" and strip.intersects(site.junction):
            inside = strip.intersection(site.junction)
            for movement in (m for m in site.movements if not m.over_track):
                edges = (movement_path(movement, site.roads, site.mouths, side, 1) for side in (0, 1))
                if any(edge.line.intersects(inside) for edge in edges):
                    yield movement


def _on_stem_green(site: Site, left: Movement) -> bool:
    """The stem of a T may turn both ways on one phase; a PTR sign, not a red, then holds the left turn."""
    own = [m for m in site.movements if m.leg == left.leg]
    return all(m.turn != "through" for m in own) and any(
        m.phase == left.phase and not m.over_track for m in own
    )


def _pedestrian_phases(site: Site, phasing: Phasing, vehicle: tuple[int, ...]) -> set[int]:
    over_track = {crosswalk.phase for crosswalk in site.crosswalks.values() if crosswalk.over_track}
    # A walk with no vehicle phase of its own number runs with those that the rings put beside it.
    return {
        phase
        for phase in set(phasing.pedestrian) - over_track
        if phase in vehicle
        or (phase not in phasing.vehicle and any(phasing.concurrent(phase, p) for p in vehicle))
    }


def _ptr_signs(site: Site) -> Iterator[PtrSign]:
    for movement in site.movements:
        if not movement.over_track or movement.turn == "through":
            continue
        yields = not has_right_of_way(site, movement)
        on_circular_green = yields or control(site, movement) == "protected-permissive"
        if on_circular_green or _on_stem_green(site, movement):
            yield PtrSign(movement.leg, movement.turn)


def opposed_by(site: Site, phasing: Phasing, left: Movement) -> list[Movement]:
    """The oncoming traffic that can move during the circular green of a left turn's leg."""
    phase = site.roads[left.leg].leg.phase
    if phase not in phasing.vehicle:
        return []
    return [m for m in oncoming(site, left) if m.phase and phasing.concurrent(phase, m.phase)]


def _type7(site: Site, phasing: Phasing, clear_outs: list[ClearOut]) -> list[str]:
    cleared = {leg for clear_out in clear_outs for leg in clear_out.legs}
    return [
        m.leg
        for m in site.movements
        if m.leg in cleared
        and m.turn == "left"
        and not has_right_of_way(site, m)
        and opposed_by(site, phasing, m)
    ]


def _overrides(model: Model, kind: OperationKind, clears: bool) -> Iterator[str]:
    preemption = model.preemption
    entered = {
        "pcoi": kind in ODOT_OPERATIONS and preemption.pcoi != "auto",
        "vcoi": preemption.vcoi != "auto" and (clears or preemption.vcoi is False),
        "vcoi_phases": clears and preemption.vcoi_phases is not None,
        "limited_service.vehicle": preemption.limited_service.vehicle is not None,
        "limited_service.pedestrian": preemption.limited_service.pedestrian is not None,
        "ptr_signs": preemption.ptr_signs is not None,
        "type7": preemption.type7 is not None,
    }
    return (f"preemption.{key}" for key, given in entered.items() if given)
