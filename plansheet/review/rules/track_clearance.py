"""The track clearance green: TxDOT sections 3 and 6, and WUTC sections 2 and 5."""

from collections.abc import Iterator

from plansheet.preemption.design import governing, has_gate_down_circuit, rework
from plansheet.review.case import Case
from plansheet.review.cures import counterpart
from plansheet.review.finding import Finding
from plansheet.signal.wording import number

TRAP_SOURCES = {"txdot": "TxDOT line 55", "wutc": "WUTC line 44"}
QUEUE_SOURCES = {"txdot": "TxDOT line 40", "wutc": "WUTC line 25"}
STORAGE_SOURCES = {"txdot": "TxDOT line 64", "wutc": "WUTC line 50"}
LONGEST_GREEN_AFTER_GATES = 30  # seconds; TxDOT line 68


def _lengthen(case: Case, green: float) -> str:
    """One entered VCOI cannot suit clear-outs in turn: each second added delays the later one as much."""
    if len(case.clear_outs) > 1 and case.model.preemption.vcoi != "auto":
        return "Enter vcoi: auto, which times each clear-out by its own worksheet"
    return f"Lengthen it to {number(green)} s"


def preempt_trap(case: Case) -> Iterator[Finding]:
    model = case.model
    if not model.crossing.gated or has_gate_down_circuit(model) or not case.simulation:
        return
    simulated = {entry.leg: entry.preempt_trap for entry in case.simulation.entries}
    for study, timing, clear_out in case.cleared():
        early = simulated[study.approach.leg]
        needed = max(governing(model, study, "trap"), round(clear_out.green + early, 1))
        if clear_out.green >= needed:
            continue
        seen = (
            f"In the simulation it ends {number(early)} s too soon, and traffic can queue on the track again."
            if early
            else "That time allows for all the advance time that the worksheet asks for."
        )
        cure = _lengthen(case, max(needed, timing.track_clearance_green))
        message = (
            f"The VCOI of {number(clear_out.green)} s for {study.approach.label} can end before the gates "
            f"are down: it must last {number(needed)} s. {seen} {cure}, or add a gate-down circuit and keep "
            f"at least {number(timing.queue_clearance)} s."
        )
        source = TRAP_SOURCES[model.method]
        yield Finding(
            "preempt-trap", "violation", source, message, "preemption.vcoi", clear_out.green, needed
        )


def vcoi_short(case: Case) -> Iterator[Finding]:
    model = case.model
    for study, timing, clear_out in case.cleared():
        green, storage = clear_out.green, governing(model, study, "clear_storage")
        told = f"The VCOI of {number(green)} s for {study.approach.label} ends before the design vehicle is"
        cure = f"{_lengthen(case, timing.track_clearance_green)}."
        if green < timing.queue_clearance:
            message = f"{told} off the track, which takes {number(timing.queue_clearance)} s. {cure}"
            source, limit = QUEUE_SOURCES[model.method], timing.queue_clearance
            yield Finding("vcoi-short", "violation", source, message, "preemption.vcoi", green, limit)
        elif green < storage and not has_gate_down_circuit(model):
            message = f"{told} out of the storage, which takes {number(storage)} s. {cure}"
            source = STORAGE_SOURCES[model.method]
            yield Finding("vcoi-short", "warning", source, message, "preemption.vcoi", green, storage)


def gate_down_circuit(case: Case) -> Iterator[Finding]:
    model, key = case.model, "preemption.gate_down_circuit"
    cleared = case.cleared()
    if not case.preempted or not model.crossing.gated or model.preemption.gate_down_circuit:
        return
    if model.crossing.warning == "four-quadrant":
        told = "With four-quadrant gates the track clearance green should hold until every gate is down"
        if cleared:
            message = f"{told}, and nothing here reports that. Add a gate-down circuit."
        else:
            message = f"{told}. This design has no such green; if one is added, it needs a gate-down circuit."
        yield Finding("gate-down-circuit", "warning" if cleared else "info", "NCUTCD 8C.06", message, key)
        return
    with_circuit = None
    for study, _, clear_out in cleared:
        if not (sheet := study.worksheets.get("txdot")):
            continue
        after = sheet.again({"65": clear_out.green})["68"]
        if after > LONGEST_GREEN_AFTER_GATES:
            with_circuit = with_circuit or rework(case, gate_down_circuit=True)
            least = counterpart(with_circuit, study)[1].track_clearance_green
            message = (
                f"The green for {study.approach.label} can run {number(after)} s after the gates are down, "
                f"over the {LONGEST_GREEN_AFTER_GATES} s guide. With a gate-down circuit it could be set to "
                f"{number(least)} s in place of {number(clear_out.green)} s."
            )
            yield Finding(
                "gate-down-circuit",
                "warning",
                "TxDOT line 68",
                message,
                key,
                after,
                LONGEST_GREEN_AFTER_GATES,
            )


RULES = (preempt_trap, vcoi_short, gate_down_circuit)
