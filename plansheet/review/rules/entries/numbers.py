"""Each entered number against its plausible range."""

import math
from collections.abc import Iterator
from dataclasses import replace

from plansheet.model.keys import Entered, entered_values
from plansheet.model.ranges import OWN, RANGES, Range
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.review.rules.entries.slips import amount, likely_size
from plansheet.timing.railroad import MINIMUM_TIME

_MARGIN = 1.5  # times what the design needs, which a careful designer might still enter


def out_of_range(case: Case) -> Iterator[Finding]:
    needs = _needs(case)
    for entry in entered_values(case.model):
        limits = RANGES.get(entry.pattern)
        if isinstance(limits, Range) and (size := _size(entry)) is not None:
            need = needs.get(entry.pattern.rpartition(".")[2], 0)
            limits = replace(limits, high=max(limits.high, math.ceil(_MARGIN * need))) if need else limits
            if not limits.holds(size):
                yield _finding(entry, size, limits)


def _needs(case: Case) -> dict[str, float]:
    """A time that this site calls for is plausible, however long it is."""
    timings = [timing for _, timing in case.timed()]
    longest = max((timing.max_preemption for timing in timings), default=0)
    exit_delay = max((sheet["18a"] for _, sheet in case.with_exit_gates()), default=0)
    walk = case.operation.phasing.longest("ped_clearance") if case.operation else 0
    return {
        "apt_provided": longest - MINIMUM_TIME,
        "clearance_time": max(
            longest - MINIMUM_TIME, exit_delay, *(s.distances.mtcd / 10 for s in case.studies)
        ),
        "vcoi": max((timing.track_clearance_green for timing in timings), default=0),
        "pcoi": walk,
        "exit_gate_delay": exit_delay,
    }


def _size(entry: Entered) -> float | None:
    value = entry.value
    if isinstance(value, bool | str):  # false or auto, in place of a number
        return None
    if isinstance(value, tuple):
        return math.hypot(*value)
    if isinstance(value, list):
        if all(isinstance(each, str) for each in value):  # lanes
            return len(value)
        return max(math.hypot(*each) if isinstance(each, tuple) else abs(each) for each in value)
    return abs(float(value))


def _finding(entry: Entered, size: float, limits: Range) -> Finding:
    unit, value = limits.unit, entry.value
    span = f"{amount(limits.low, '')} to {amount(limits.high, unit)}{', or 0' * limits.or_zero}"
    if isinstance(value, tuple | list) and unit == "ft":
        message = (
            f"{entry.key} reaches {amount(round(size), unit)} from the origin, where {span} is plausible. It "
            "is measured from where the legs meet, in feet: check it."
        )
    else:
        signed = size if isinstance(value, list) else value
        basis = "is plausible" if limits.source == OWN else "is advised"
        message = (
            f"{entry.key} is {amount(signed, unit)}, where {span} {basis}."
            f"{likely_size(signed, limits.low, limits.high, unit)} Correct it, or "
            "confirm it."
        )
    limit = limits.low if size < limits.low else limits.high
    return Finding("implausible", "warning", limits.source, message, entry.key, round(size, 3), limit)


CHECKS = (out_of_range,)
