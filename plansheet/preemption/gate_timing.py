"""From the model to FDOT's steps, and when the last gate of a crossing closes."""

from collections.abc import Iterable

from plansheet.geometry.site import Approach, devices_key
from plansheet.model import Model
from plansheet.preemption.distances import design_length, hundredths
from plansheet.preemption.entries import ModelEntry, filled, keyed, measured, observed_lines
from plansheet.rounding import round_up
from plansheet.timing import fdot
from plansheet.timing.worksheet import Worksheet

_KEY = "preemption.gate_timing"


def fdot_worksheet(model: Model, approach: Approach) -> Worksheet | None:
    """None where the approach has no exit gate."""
    if approach.stop_line_to_exit_gate is None:
        return None
    inputs, devices = model.preemption.gate_timing, devices_key(approach.leg, approach.direction)
    name = f"fdot_{approach.direction}"
    offset = keyed(inputs, f"{_KEY}.offset", "assumed")
    descent = keyed(model.crossing, "crossing.gate_descent", "assumed")
    vehicle = ModelEntry(design_length(model), "the design vehicle", "assumed", "preemption.extra_length")
    entries = {
        "length": keyed(inputs, f"{_KEY}.length") or vehicle,
        "acceleration": keyed(inputs, f"{_KEY}.acceleration"),
        "max_speed": keyed(inputs, f"{_KEY}.max_speed"),
        "grade": keyed(inputs, f"{_KEY}.grade", "assumed"),
        "1": measured(hundredths(approach.stop_line_to_gate), key=f"{devices}.gate"),
        "2": offset,
        "3": descent,
        "8": keyed(model.crossing, "crossing.gate_delay", "assumed"),
        "11": measured(hundredths(approach.stop_line_to_exit_gate), key=f"{devices}.exit_gate"),
        "12": keyed(inputs, f"{_KEY}.exit_offset") or offset,
        "13": keyed(inputs, f"{_KEY}.exit_descent") or descent,
        **observed_lines(model, approach.leg, name, fdot.FORM),
    }
    climb = (
        "Check the grade and the acceleration, or enter observed passage times as steps 6 and 16 under "
        f"preemption.observed.{approach.leg}.{name}."
    )
    return filled(model, fdot.fill, entries, {"grade": climb})


def exit_gate_delay(model: Model, worksheet: Worksheet) -> float:
    """From the entrance gate's start until the exit gate's: as entered, or else FDOT's least."""
    delay = model.crossing.exit_gate_delay
    return worksheet["18a"] if delay is None else delay


def exit_gate_closed(model: Model, worksheet: Worksheet) -> float:
    """From the first flash."""
    return round_up(worksheet["8"] + exit_gate_delay(model, worksheet) + worksheet["13"])


def last_gate_closed(model: Model, worksheets: Iterable[Worksheet]) -> float | None:
    """From the first flash; None where there are no gates."""
    crossing = model.crossing
    if not crossing.gated:
        return None
    closed = [max(round_up(sheet["10"]), exit_gate_closed(model, sheet)) for sheet in worksheets]
    return max([round_up(crossing.gate_delay + crossing.gate_descent), *closed])
