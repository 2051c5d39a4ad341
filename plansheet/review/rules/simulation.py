"""What stepping the controller into preemption shows."""

from collections.abc import Iterator

from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.signal.wording import traffic

SOURCE = "Plansheet's simulation"


def yellow_trap(case: Case) -> Iterator[Finding]:
    for trap in case.simulation.yellow_traps if case.simulation else ():
        message = (
            f"Drivers turning left from {traffic(case.site, trap.leg)} can see yellow while "
            f"{traffic(case.site, trap.opposing)} keeps its green, when a call finds {trap.state}. Use a "
            "flashing yellow arrow or a protected-only turn, or end both greens before the clear-out."
        )
        yield Finding("yellow-trap", "warning", SOURCE, message, f"legs.{trap.leg}.left_turn")


def transfer_understated(case: Case) -> Iterator[Finding]:
    for entry in case.simulation.entries if case.simulation else ():
        if entry.worst.transfer > entry.worksheet_transfer:
            message = (
                f"On leg {entry.leg}, the worst case is {entry.worst.state}. {entry.agreement} Check the "
                "lines that were entered by observation."
            )
            key = f"preemption.observed.{entry.leg}"
            yield Finding(
                "transfer-understated",
                "warning",
                SOURCE,
                message,
                key,
                entry.worst.transfer,
                entry.worksheet_transfer,
            )


RULES = (yellow_trap, transfer_understated)
