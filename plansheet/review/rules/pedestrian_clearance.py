"""What a pedestrian gives up when a train cuts the clearance short: TxDOT's appendix and ODOT 16.5.1."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from plansheet.model.preemption import Method
from plansheet.preemption.forms import observations
from plansheet.preemption.kinds import ODOT_OPERATIONS
from plansheet.preemption.pedestrians import Advice, crossing_times, kept_clearance, truncation_advice
from plansheet.preemption.records import Design, Operation
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.review.trying import retry
from plansheet.signal.phasing import WALKING_SPEED
from plansheet.signal.wording import joined, number, phase_phrase

TXDOT = "TxDOT appendix, Tables 3 and 4"
_KEY = "preemption.ped_clearance"
_CLEARANCE_LINES: dict[Method, tuple[str, ...]] = {"txdot": ("22", "73"), "wutc": ("12",)}
_SCHOOL = (
    "This crossing is used by schoolchildren or less mobile people, for whom TxDOT keeps the full pedestrian "
    "clearance however few trains pass."
)


def pedestrian_truncation(case: Case) -> Iterator[Finding]:
    operation = case.operation
    if not operation or operation.kind not in ("advance", "simultaneous"):
        return
    full = {phase: times.ped_clearance for phase, times in operation.phasing.every_time.items()}
    kept, advice = (
        kept_clearance(case.site, operation.phasing),
        truncation_advice(case.site, operation.phasing),
    )
    cuts = {_KEY: kept} | _observed_clearances(case)
    found = False
    for key, left in cuts.items():
        cut = _cut(operation, full, left)
        if cut and (key == _KEY or left < kept):
            found = True
            yield _truncated(case, key, left, cut, advice)
    if found:
        return
    if walking := [phase for phase, time in full.items() if time > kept]:
        message = (
            f"Only {number(kept)} s of flashing DON'T WALK is allowed for on entry. Nobody is cut short, so "
            f"long as the controller lets {phase_phrase(walking)} time on into limited service."
        )
        yield Finding("pedestrian-truncation", "info", TXDOT, message, _KEY, kept, max(full.values()))
    elif advice:
        yield _advised(case, kept, advice)


def _observed_clearances(case: Case) -> dict[str, float]:
    """By key: a clearance that was entered on a form's own line."""
    return {
        entry.key: float(entry.value)
        for study, _ in case.timed()
        for method, lines in _CLEARANCE_LINES.items()
        for line, entry in observations(case.model, study.approach.leg, method).items()
        if line in lines
    }


def _cut(operation: Operation, needs: Mapping[int, float], left: float) -> dict[int, float]:
    """The phases that need more. With no clear-out, a walk of limited service is not disturbed."""
    undisturbed = () if operation.clear_outs else operation.limited_service_pedestrian
    return {phase: need for phase, need in needs.items() if need > left and phase not in undisturbed}


def _given_up(design: Design, left: float, cut: Mapping[int, float]) -> str:
    """Each crosswalk's loss, for someone who stepped off the curb as WALK ended."""
    losses: dict[tuple[float, int], list[str]] = {}
    for phase, need in sorted(cut.items()):
        walks = [walk for walk in design.site.crosswalks.values() if walk.phase == phase]
        for walk in walks:
            feet = max(round(walk.length - WALKING_SPEED * left), 0)
            losses.setdefault((need, feet), []).append(f"the {walk.leg} leg (Ø{phase})")
        if not walks:
            losses.setdefault((need, 0), []).append(f"Ø{phase}")
    told = "; ".join(
        f"on {joined(places)}, {number(need - left)} of {number(need)} s"
        + (f", with {feet} ft still to walk" if feet else "")
        for (need, feet), places in sorted(losses.items(), reverse=True)
    )
    return f"Someone who has just stepped off the curb, at {WALKING_SPEED:g} ft/s, loses: {told}."


def _truncated(case: Case, key: str, left: float, cut: Mapping[int, float], advice: Advice | None) -> Finding:
    preemption = case.model.preemption
    told = [f"A train cuts flashing DON'T WALK to {number(left)} s.", _given_up(case, left, cut)]
    if preemption.pedestrian_activity == "school":
        told.insert(0, _SCHOOL)
    elif advice:
        told.append(_suggestion(case, advice))
    else:
        told.append(
            "That is for the diagnostic team to decide; preemption.pedestrian_activity and "
            "crossing.trains_per_day give TxDOT's advice."
        )
    limit = advice.time if advice and left < advice.time else max(cut.values())
    finding = Finding("pedestrian-truncation", "warning", TXDOT, "", key, left, limit)
    changes = dict.fromkeys({key, *([_KEY] if preemption.ped_clearance is not None else [])})
    if after := retry(case, changes):
        told.append(f"To keep it all, remove {joined(sorted(changes))}; {_needed(after)}.")
        finding = replace(finding, changes=dict(sorted(changes.items())))
    return replace(finding, message=" ".join(told))


def _advised(case: Case, kept: float, advice: Advice) -> Finding:
    """Nobody is cut short."""
    message = f"{_suggestion(case, advice)} The design keeps {number(kept)} s."
    if kept > advice.time and (after := retry(case, {_KEY: "suggested"})):
        message += (
            " This is advice only, and shortens people's time to cross. To follow it, enter ped_clearance: "
            f"suggested; {_needed(after)}."
        )
    return Finding("pedestrian-truncation", "info", TXDOT, message, _KEY, kept, advice.time)


def _suggestion(case: Case, advice: Advice) -> str:
    trains = case.model.crossing.trains_per_day
    return (
        f"For {case.model.preemption.pedestrian_activity} pedestrian use, "
        f"{'any number of' if trains is None else trains} trains a day and a {number(advice.width)} ft "
        f"crosswalk, TxDOT suggests {advice.strategy.replace('-', ' ')}: {number(advice.time)} s of flashing "
        "DON'T WALK on entry."
    )


def _needed(design: Design) -> str:
    needed = max((timing.required_apt for _, timing in design.timed()), default=0)
    return f"the required APT is then {number(needed)} s"


def pcoi_short(case: Case) -> Iterator[Finding]:
    operation, key = case.operation, "preemption.pcoi"
    if not operation or operation.kind not in ODOT_OPERATIONS:
        return
    left, needs = operation.pcoi or 0, crossing_times(case.site, operation.phasing)
    cut = {phase: need for phase, need in needs.items() if need > left}
    if not cut:
        return
    needed = max(cut.values())
    told = [_SCHOOL] if case.model.preemption.pedestrian_activity == "school" else []
    has = f"The PCOI is {number(left)} s" if left else "There is no PCOI"
    told += [
        f"{has} and pedestrians need {number(needed)} s, so they can be stranded in the crosswalk.",
        _given_up(case, left, cut),
    ]
    changes = {key: needed} if retry(case, {key: needed}) else {}
    told += [f"{'Lengthen it to' if left else 'Give a PCOI of'} {number(needed)} s."] * bool(changes)
    yield Finding("pcoi-short", "warning", "ODOT 16.5.1", " ".join(told), key, left, needed, changes)


RULES = (pedestrian_truncation, pcoi_short)
