"""Who moves during preemption."""

from collections.abc import Iterator

from plansheet.preemption.service import limited_service_phases, opposed_by
from plansheet.review.case import Case
from plansheet.review.finding import Finding, Level
from plansheet.signal.movements import phases_of
from plansheet.signal.wording import phase_phrase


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


RULES = (limited_service, clear_out_phases)
