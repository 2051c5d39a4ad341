"""Whether the railroad's time is enough (TxDOT line 48, WUTC line 35), and not too much (AREMA)."""

from collections.abc import Iterator

from plansheet.preemption.design import rework
from plansheet.preemption.records import Design, Study, Timing
from plansheet.review.case import Case
from plansheet.review.cures import advance_key, counterpart, more_warning, savings
from plansheet.review.finding import Finding
from plansheet.signal.wording import number

SOURCES = {"txdot": "TxDOT line 48", "wutc": "WUTC line 35"}
LONGEST_TOTAL = 50  # seconds of advance and warning time together; AREMA, not among the sources


def railroad_time(case: Case) -> Iterator[Finding]:
    """One rule for both findings, since the same savings cure both."""
    if not case.preempted:
        return
    short = [(study, timing) for study, timing in case.timed() if study.shortfall]
    longest = max(case.timed(), key=lambda pair: _total_time(case, *pair), default=None)
    too_long = longest and _total_time(case, *longest) > LONGEST_TOTAL
    cheaper = savings(case) if short or too_long else {}
    advanced = rework(case, operation="advance") if short and case.model.operation != "advance" else None
    for study, timing in short:
        yield _warning_time_short(case, study, timing, cheaper, advanced)
    if longest and too_long:
        yield _total_time_long(case, *longest, cheaper)


def _warning_time_short(
    case: Case, study: Study, timing: Timing, cheaper: dict[str, Design], advanced: Design | None
) -> Finding:
    provided, needed = round(timing.min_warning + study.advance_provided, 1), timing.max_preemption
    told = f"has {number(provided)} s before the train and takes {number(needed)} s to clear"
    no_storage = study.approach.csd is None
    if no_storage and timing.right_of_way_transfer - study.advance_provided > needed - provided:
        provided, needed = study.advance_provided, timing.right_of_way_transfer
        told = f"has {number(provided)} s of advance time and its greens take {number(needed)} s to end"
    if needed <= provided:  # the form's answer is rounded up, or was entered
        provided, needed = study.advance_provided, timing.required_apt
        told = f"has {number(provided)} s of advance time and the form asks for {number(needed)} s"
    more = number(study.shortfall)

    def asked(after: Timing) -> str:
        return f"{number(after.required_apt)} s{' more' if advanced else ''}"

    cures = []
    if not advanced:
        cures.append(f"ask the railroad for {asked(timing)} of advance time")
    elif not no_storage:  # there, no length of warning ends the greens before the flashers start
        cures.append(f"ask the railroad for {more_warning(timing.min_warning, timing.required_apt)}")
    # A saving that needs two changes is offered only where it beats each alone.
    offered = {timing.required_apt}
    for change, design in cheaper.items() if cures else ():
        study_after, after = counterpart(design, study)
        if after.required_apt < timing.required_apt and after.required_apt not in offered:
            offered.add(after.required_apt)
            cures.append(f"{change} and ask for {asked(after) if study_after.shortfall else 'nothing more'}")
    if advanced:
        advance = number(counterpart(advanced, study)[1].required_apt)
        cures.append(f"change to operation: advance and ask for {advance} s of advance time")
    why = " Under this operation no advance time counts toward vehicles." if advanced else ""
    message = (
        f"{study.approach.label} needs {more} s more: it {told}.{why} To cure it, {'; or '.join(cures)}."
    )
    key = advance_key(case, study.approach.leg)
    if advanced:
        key = "preemption.operation" if no_storage else "preemption.clearance_time"
    return Finding(
        "warning-time-short", "violation", SOURCES[case.model.method], message, key, provided, needed
    )


def _total_time(design: Design, study: Study, timing: Timing) -> float:
    """From the first input until the train arrives, once any shortfall is made good."""
    pcoi = design.operation.pcoi if design.operation else None
    for_pedestrians = max(pcoi, design.model.preemption.apt_provided) if pcoi else 0
    return round(for_pedestrians + max(timing.required_apt, study.advance_provided) + timing.min_warning, 1)


def _total_time_long(case: Case, study: Study, timing: Timing, cheaper: dict[str, Design]) -> Finding:
    total = _total_time(case, study, timing)
    totals = {change: _total_time(design, *counterpart(design, study)) for change, design in cheaper.items()}
    best = min(totals, key=totals.__getitem__, default=None)
    cure = "Agree the design with the railroad, whose train detection may not reach so far"
    if best and totals[best] < total:
        cure += f"; or {best}, which brings it to {number(totals[best])} s"
    message = (
        f"Advance and warning time come to {number(total)} s for {study.approach.label} once its needs are "
        f"met, over the {LONGEST_TOTAL} s limit. {cure}."
    )
    return Finding(
        "total-time-long", "warning", "AREMA Signal Manual", message, "preemption", total, LONGEST_TOTAL
    )


RULES = (railroad_time,)
