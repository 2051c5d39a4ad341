"""ODOT's Traffic Signal Design Manual, chapter 16. Its 215 ft rule is with the MUTCD's 200 ft."""

from collections.abc import Iterator

from shapely import LineString

from plansheet.preemption.service import ODOT_OPERATIONS, limited_service_phases, opposed_by
from plansheet.review.case import Case
from plansheet.review.finding import Finding, Level
from plansheet.signal.movements import phases_of
from plansheet.signal.wording import number, phase_phrase

CAR_LENGTH = 19  # feet; the storage below which 16.5.3 finds no vehicle to clear (TxDOT line 12)


def vcoi_needed(case: Case) -> Iterator[Finding]:
    source, key = "ODOT 16.5.3", "preemption.vcoi"
    for study in case.studies:
        csd, label = study.distances.csd, study.approach.label
        if csd is None or not case.preempted:
            continue
        told, clears = f"CSD on {label} is {number(csd)} ft", case.clear_out(study.approach.leg)
        if not study.timing:
            message = (
                f"{label} queues over the track and has no phase, so no VCOI can clear it. Give it a phase."
            )
            yield Finding(
                "no-clear-out-phase", "warning", source, message, f"legs.{study.approach.leg}.phase"
            )
        elif clears and csd < CAR_LENGTH:
            message = (
                f"{told}, less than a {CAR_LENGTH} ft car. The diagnostic team may stop traffic before the "
                "track with STOP HERE ON RED and NO TURN ON RED, and use no VCOI: enter vcoi: false."
            )
            yield Finding("vcoi-optional", "info", source, message, key, csd, CAR_LENGTH)
        elif not clears and csd >= CAR_LENGTH:
            message = (
                f"{told}, room for a {CAR_LENGTH} ft car or more, and there is no VCOI to clear it. Confirm "
                "that traffic will stop before the track, or enter vcoi: auto."
            )
            yield Finding("vcoi-omitted", "warning", source, message, key, csd, CAR_LENGTH)


def pcoi(case: Case) -> Iterator[Finding]:
    operation, preemption = case.operation, case.model.preemption
    if not operation or operation.kind not in ODOT_OPERATIONS:
        return
    value, clearance = operation.pcoi or 0, operation.phasing.longest("ped_clearance")
    if value < clearance:
        message = (
            f"The PCOI is {number(value)} s and the longest pedestrian clearance {number(clearance)} s, so "
            f"people can be stranded in the crosswalk. Lengthen it to {number(clearance)} s."
        )
        yield Finding("pcoi-short", "warning", "ODOT 16.5.1", message, "preemption.pcoi", value, clearance)
    provided, existing = preemption.apt_provided, preemption.existing_pcoi
    if preemption.entered("apt_provided") and provided < value:
        message = (
            f"The railroad's advance input comes {number(provided)} s early, and the PCOI takes "
            f"{number(value)} s. Ask the railroad for {number(value)} s."
        )
        yield Finding(
            "pcoi-not-provided", "warning", "ODOT 16.5.1", message, "preemption.apt_provided", provided, value
        )
    if existing is not None and value > existing:
        message = (
            f"The PCOI is now {number(value)} s, longer than the existing {number(existing)} s. Obtain a "
            "new Rail Crossing Order and alter the train detection; or, failing funds or time, give the "
            "longer crossing time on a two-second press of the pushbutton, with sign OR-32."
        )
        yield Finding(
            "pcoi-longer", "warning", "ODOT 16.7.1", message, "preemption.existing_pcoi", value, existing
        )


def utility_permit(case: Case) -> Iterator[Finding]:
    model = case.model
    if not case.preempted:
        return
    ends = model.signal.cabinet, model.crossing.cabinet
    conduit = LineString(ends) if all(ends) else None
    if conduit and any(conduit.intersects(track.centerline.line) for track in case.site.railways.values()):
        told = "The cabinets stand on opposite sides of a track, so the interconnect conduit passes under it."
    elif model.project.state == "OR" or model.operation in ODOT_OPERATIONS:
        told = "The interconnect conduit runs to the railroad's cabinet, as a rule on its right-of-way."
    else:
        return
    message = (
        f"{told} Conduit across railroad right-of-way needs a utility permit: apply for it early in design."
    )
    yield Finding("utility-permit", "info", "ODOT 16.4", message, "crossing.cabinet")


def limited_service(case: Case) -> Iterator[Finding]:
    """The diagnostic team's list stands, but one that sends traffic to the track is pointed out."""
    operation, source, key = case.operation, "ODOT 16.5.3", "preemption.limited_service"
    if not operation:
        return
    safe = limited_service_phases(case.site, operation.phasing)
    if unsafe := set(operation.limited_service_vehicle) - safe:
        message = (
            f"Limited service includes {phase_phrase(unsafe)}, which leads over the track or serves a "
            "crossed leg. Confirm the diagnostic team's decision, or leave it out."
        )
        yield Finding("limited-service-conflict", "warning", source, message, f"{key}.vehicle")
    over_track = {walk.phase for walk in case.site.crosswalks.values() if walk.over_track}
    if unsafe := {phase for phase in operation.limited_service_pedestrian if phase in over_track}:
        message = (
            f"Limited service includes pedestrian {phase_phrase(unsafe)}, with a crosswalk that reaches "
            "within 6 ft of a rail. Confirm the diagnostic team's decision, or leave it out."
        )
        yield Finding("limited-service-conflict", "warning", source, message, f"{key}.pedestrian")


def clear_out_phases(case: Case) -> Iterator[Finding]:
    site, operation = case.site, case.operation
    if not operation:
        return
    for clear_out in operation.clear_outs:
        phases, concurrent = clear_out.phases, operation.phasing.concurrent
        if not all(concurrent(one, other) for one in phases for other in phases):
            message = (
                f"The VCOI needs {phase_phrase(phases)} green at once, and the rings never run them "
                "together. Change the rings, or program an overlap for the track clearance."
            )
            others = {p for leg in site.roads if leg not in clear_out.legs for p in phases_of(site, leg)}
            level: Level = "violation" if others & set(phases) else "warning"
            yield Finding("clear-out-phases", level, "ODOT 16.5.3", message, "signal.rings")
        for left in (m for m in site.movements if m.turn == "left" and m.leg in clear_out.legs):
            against = {m.leg for m in opposed_by(site, operation.phasing, left) if m.phase in phases}
            for leg in sorted(against):
                shared = set(phases_of(site, leg)) & set(phases)
                key, cure = _apart(case, left.leg, leg, shared)
                arrow = " A Type 7 arrow would conflict with it." if left.leg in operation.type7 else ""
                message = (
                    f"During the VCOI, {phase_phrase(shared)} also gives green to leg {leg}, against the "
                    f"left turn that is clearing leg {left.leg}.{arrow} {cure}."
                )
                yield Finding("clear-out-phases", "warning", "ODOT 16.7.1", message, key)


def _apart(case: Case, clearing: str, oncoming: str, shared: set[int]) -> tuple[str, str]:
    """The key to change, and how, so that the oncoming leg has red."""
    own = set(phases_of(case.site, clearing))
    if own & shared:
        return f"legs.{oncoming}.phase", "Give the two legs phases that can be run apart"
    if case.clear_out(oncoming):
        return "signal.rings", f"Put {phase_phrase(own | shared)} in one ring, so that the legs clear in turn"
    return "preemption.vcoi_phases", f"Leave {phase_phrase(shared)} out of vcoi_phases"


RULES = (vcoi_needed, pcoi, utility_permit, limited_service, clear_out_phases)
