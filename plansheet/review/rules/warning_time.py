"""Whether the railroad's time is enough (TxDOT line 48, WUTC line 35), and not too much (AREMA)."""

from collections.abc import Iterator

from plansheet.preemption.design import governing
from plansheet.preemption.records import Design, Study, Timing
from plansheet.preemption.verdict import verdict
from plansheet.review.case import Case
from plansheet.review.cures import advance_key, counterpart, more_warning, savings
from plansheet.review.finding import Finding
from plansheet.review.trying import Cure, retry
from plansheet.signal.wording import number
from plansheet.timing.railroad import MINIMUM_TIME

SOURCES = {"txdot": "MUTCD 8D.09 ¶11; TxDOT line 48", "wutc": "MUTCD 8D.09 ¶11; WUTC line 35"}
LONGEST_TOTAL = 50  # seconds of advance and warning time together; AREMA, by way of TxDOT's manual

Savings = list[tuple[Cure, Design]]


def railroad_time(case: Case) -> Iterator[Finding]:
    """One rule for both findings, since the same savings cure both."""
    if not case.preempted:
        return
    short = [(study, timing) for study, timing in case.timed() if study.shortfall]
    longest = max(case.timed_with_slips(), key=lambda pair: _total_time(case, *pair), default=None)
    too_long = longest and _total_time(case, *longest) > LONGEST_TOTAL
    cheaper = savings(case) if short or too_long else []
    for study, timing in short:
        yield _warning_time_short(case, study, timing, cheaper)
    if longest and too_long:
        yield _total_time_long(case, *longest, cheaper)


def _warning_time_short(case: Case, study: Study, timing: Timing, cheaper: Savings) -> Finding:
    provided, needed = round(timing.min_warning + study.advance_provided, 1), timing.max_preemption
    told = (
        f"has {number(provided)} s before the train, and its maximum preemption time is {number(needed)} s, "
        f"which includes {number(governing(case.model, study, 'separation'))} s of separation"
    )
    no_storage = study.approach.csd is None
    if no_storage and timing.right_of_way_transfer - study.advance_provided > needed - provided:
        provided, needed = study.advance_provided, timing.right_of_way_transfer
        told = f"has {number(provided)} s of advance time and its greens take {number(needed)} s to end"
    if needed <= provided:  # the form's answer is rounded up, or was entered
        provided, needed = study.advance_provided, timing.required_apt
        told = f"has {number(provided)} s of advance time and the form asks for {number(needed)} s"
    advances = case.model.operation == "advance"
    sentences = [f"{study.approach.label} needs {number(study.shortfall)} s more: it {told}."]
    if not advances:
        sentences.append("Under this operation no advance time counts toward vehicles.")
    entries = case.simulation.entries if case.simulation else ()
    sentences += [
        verdict(e.worst) for e in entries if e.leg == study.approach.leg and (e.worst.spare or 0) < 0
    ]
    cures = [cure for cure in _cures(case, study, timing, cheaper) if _is_enough(case, study, cure)]
    sentences.append(
        f"To cure it, {'; or '.join(cure.told for cure in cures)}."
        if cures
        else "No time that can be entered cures it: check the lines that were entered by observation."
    )
    key = "preemption.operation" if no_storage else "preemption.clearance_time"
    return Finding(
        "warning-time-short",
        "violation",
        SOURCES[case.model.method],
        " ".join(sentences),
        advance_key(case, study.approach.leg) if advances else key,
        provided,
        needed,
        cures[0].changes if cures else {},
    )


def _cures(case: Case, study: Study, timing: Timing, cheaper: Savings) -> Iterator[Cure]:
    advances, key = case.model.operation == "advance", advance_key(case, study.approach.leg)

    def asking(after: Timing) -> dict[str, object]:
        if advances:
            return {key: after.required_apt}
        return {"preemption.clearance_time": round(after.min_warning + after.required_apt - MINIMUM_TIME, 1)}

    if advances:
        yield Cure(f"ask the railroad for {number(timing.required_apt)} s of advance time", asking(timing))
    else:
        yield Cure(
            f"ask the railroad for {more_warning(timing.min_warning, timing.required_apt)}", asking(timing)
        )
    # A saving that needs two changes is offered only where it beats each alone.
    offered = {timing.required_apt}
    for saving, design in cheaper:
        study_after, after = counterpart(design, study)
        if after.required_apt < timing.required_apt and after.required_apt not in offered:
            offered.add(after.required_apt)
            asked = f"{number(after.required_apt)} s{'' if advances else ' more'}"
            more = asking(after) if study_after.shortfall else {}
            yield Cure(
                f"{saving.told} and ask for {asked if more else 'nothing more'}", {**saving.changes, **more}
            )
    change = {"preemption.operation": "advance"}
    if not advances and (advanced := retry(case, change)):
        seconds = counterpart(advanced, study)[1].required_apt
        told = f"change to operation: advance and ask for {number(seconds)} s of advance time"
        yield Cure(told, {**change, key: seconds})


def _is_enough(case: Case, study: Study, cure: Cure) -> bool:
    after = retry(case, cure.changes)
    return after is not None and not counterpart(after, study)[0].shortfall


def _total_time(design: Design, study: Study, timing: Timing) -> float:
    """From the first input until the train arrives, once any shortfall is made good."""
    pcoi = design.operation.pcoi if design.operation else None
    for_pedestrians = max(pcoi, design.model.preemption.apt_provided) if pcoi else 0
    return round(for_pedestrians + max(timing.required_apt, study.advance_provided) + timing.min_warning, 1)


def _total_time_long(case: Case, study: Study, timing: Timing, cheaper: Savings) -> Finding:
    total = _total_time(case, study, timing)
    totals = {saving.told: _total_time(design, *counterpart(design, study)) for saving, design in cheaper}
    best = min(totals, key=totals.__getitem__, default=None)
    cure = "Agree the design with the railroad, whose train detection may not reach so far"
    if best and totals[best] < total:
        cure += f"; or {best} and bring it to {number(totals[best])} s"
    message = (
        f"Advance and warning time come to {number(total)} s for {study.approach.label} once its needs are "
        f"met, over the {LONGEST_TOTAL} s limit. {cure}."
    )
    return Finding(
        "total-time-long", "warning", "AREMA C&S Manual 3.1.10", message, "preemption", total, LONGEST_TOTAL
    )


RULES = (railroad_time,)
