"""FDOT's procedure for timing four-quadrant gates."""

from collections.abc import Iterator

from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.rounding import round_up
from plansheet.signal.wording import number


def gate_strikes_vehicle(case: Case) -> Iterator[Finding]:
    for study, sheet in case.with_exit_gates():
        if sheet["8"] < sheet["7"]:
            later = sheet.again({"8": round_up(sheet["7"])})
            message = (
                f"The entrance gate on {study.approach.label} starts down {number(sheet['8'])} s after the "
                "flashers, and can strike a design vehicle that starts from the stop line unless it waits "
                f"{number(sheet['7'])} s. That delay would close it at {number(later['10'])} s. FDOT leaves "
                "this to judgment, since a longer delay tempts drivers to go on."
            )
            yield Finding(
                "gate-strikes-vehicle",
                "warning",
                "FDOT step 7",
                message,
                "crossing.gate_delay",
                sheet["8"],
                sheet["7"],
            )


def exit_gate_delay_short(case: Case) -> Iterator[Finding]:
    crossing = case.model.crossing
    delay = crossing.exit_gate_delay
    for study, sheet in case.with_exit_gates():
        if delay is not None and delay < sheet["18a"]:
            message = (
                f"The exit gate on {study.approach.label} starts down {number(delay)} s after the entrance "
                f"gate, and can trap the design vehicle. It must wait at least {number(sheet['18a'])} s."
            )
            key = "crossing.exit_gate_delay"
            yield Finding(
                "exit-gate-delay-short", "violation", "FDOT step 18", message, key, delay, sheet["18a"]
            )


RULES = (gate_strikes_vehicle, exit_gate_delay_short)
