"""Which phases run and which signs go up for a train, by rule or by the diagnostic team's decision."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from plansheet.geometry.site import Movement, Site
from plansheet.model import Model
from plansheet.model.preemption import OperationKind
from plansheet.preemption.indications import indications
from plansheet.preemption.kinds import ODOT_OPERATIONS, operation_kind, signal_ahead
from plansheet.preemption.pedestrians import pcoi
from plansheet.preemption.records import ClearOut, Operation, PtrSign
from plansheet.preemption.signs import fixed_signs
from plansheet.preemption.slips import unsignaled
from plansheet.signal.faces import face, turns_on_red
from plansheet.signal.movements import control, opposed_by, paths_cross, phases_of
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
    kind = operation_kind(site.model)
    operation = Operation(kind, phasing) if kind == "none" else _settings(site, phasing, clear_outs, kind)
    return replace(operation, indications=indications(site, operation))


def _settings(site: Site, phasing: Phasing, clear_outs: list[ClearOut], kind: OperationKind) -> Operation:
    model, preemption = site.model, site.model.preemption
    vehicle = _chosen(preemption.limited_service.vehicle, _limited_service_phases(site, phasing))
    pedestrian = _chosen(preemption.limited_service.pedestrian, _pedestrian_phases(site, phasing, vehicle))
    ptr_signs = (
        _ptr_signs(site)
        if preemption.ptr_signs is None
        else (PtrSign(sign.leg, sign.turn) for sign in preemption.ptr_signs)
    )
    type7 = _type7(site, phasing, clear_outs) if preemption.type7 is None else preemption.type7
    arrows = {m.phase for m in site.movements if m.phase and m.toward_track and control(site, m) == "fya"}
    return Operation(
        kind=kind,
        phasing=phasing,
        pcoi=pcoi(site, phasing) if kind in ODOT_OPERATIONS else None,
        vcoi=max((clear_out.green for clear_out in clear_outs), default=None),
        clear_outs=tuple(clear_outs),
        limited_service_vehicle=vehicle,
        limited_service_pedestrian=pedestrian,
        conflicting_fya=tuple(sorted(arrows)),
        ptr_signs=tuple(dict.fromkeys(ptr_signs)),
        type7=tuple(dict.fromkeys(type7)),
        signs=fixed_signs(site),
        overrides=tuple(_overrides(model, kind, bool(clear_outs))),
    )


def _chosen(entered: list[int] | None, derived: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(set(derived if entered is None else entered)))


def _limited_service_phases(site: Site, phasing: Phasing) -> set[int]:
    """A sign can stop a turn on a circular green. Only a red stops a through lane, or puts out an arrow."""
    held = {phase for leg in site.crossed_legs for phase in phases_of(site, leg)}
    held |= {
        m.phase
        for m in site.movements
        if m.phase and m.toward_track and (m.turn == "through" or face(site, m, [m.phase]) == "green-arrow")
    }
    with_a_way_out = {m.leg for m in site.movements if not m.toward_track and not unsignaled(m)}
    useful = {m.phase for m in site.movements if m.leg in with_a_way_out}
    return {phase for phase in phasing.vehicle if phase in useful and phase not in held}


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
    """MUTCD 8D.10: each turn toward the track that a red arrow does not stop."""
    for m in site.movements:
        stopped = control(site, m) in ("protected", "fya") and not turns_on_red(site, m)
        if m.toward_track and m.turn != "through" and not stopped and not unsignaled(m):
            yield PtrSign(m.leg, m.turn)


def _type7(site: Site, phasing: Phasing, clear_outs: list[ClearOut]) -> Iterator[str]:
    """ODOT 16.7.1: a permissive left turn gets an arrow to clear on, if nothing then runs against it."""
    for clear_out in clear_outs:
        running = [m for m in site.movements if face(site, m, clear_out.phases) in ("green", "green-arrow")]
        for leg in clear_out.legs:
            lefts = [m for m in site.movements if m.leg == leg and control(site, m) == "permissive"]
            usually_yields = any(opposed_by(site, phasing, left) for left in lefts)
            if usually_yields and not any(_meets(site, left, other) for left in lefts for other in running):
                yield leg


def _meets(site: Site, left: Movement, other: Movement) -> bool:
    return other.leg != left.leg and (other.to == left.to or paths_cross(site, left, other))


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
