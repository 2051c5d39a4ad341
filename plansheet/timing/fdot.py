"""FDOT's Recommended Procedure for Timing Design at Crossings with Four-Quadrant Gates (2001), 18 steps.

Times count from the moment that the lights start to flash, and positions from the stop line.
"""

from dataclasses import replace

from plansheet.timing import railroad
from plansheet.timing.form import DISTANCE, GRADE, LENGTH, SPEED, TIME, Form, Quantity, Rule, computed, given
from plansheet.timing.formula import Formula, line
from plansheet.timing.functions import PI, Limited, Rounded, arctan, greatest
from plansheet.timing.passage import START_SPEED, passage_time
from plansheet.timing.worksheet import Entries, Entry, Worksheet

_ACCELERATION = Quantity("rate", "ft/s²", low=0.1, high=20)
_START = Quantity("rate", "ft/s", high=1.4)  # less than the least top speed
_OFFSET = replace(DISTANCE, high=100)
_RADIANS = Quantity("radians", "rad", high=1.571, places=3, carried_exactly=True)
_HUNDREDTHS = replace(TIME, low=-TIME.high, places=2)
_EXAMPLE = "the report's example at step 2"


def encroachment_angle(offset: Formula) -> Formula:
    """How far an arm has turned when it meets a vehicle 10 ft taller than its pivot."""
    return arctan(0.1 * offset)


def _step(number: int | str, label: str, time: Formula) -> Rule:
    return computed(number, label, _HUNDREDTHS, Rounded(time, "off", 2))


def _passage(number: int | str, label: str, position: str, start_speed: Formula | float) -> Rule:
    time = Rounded(passage_time(position, start_speed), "up", 1)
    return computed(number, label, TIME, time)


def _after_entrance(time: Formula) -> Formula:
    return Limited(
        time,
        line(6) <= line(16),
        "16",
        "The vehicle passes the exit gate at {} s, before it passes the entrance gate.",
        "Measure steps 1 and 11 both from the stop line, and check steps 6 and 16.",
    )


_VEHICLE = (
    given("length", "Vehicle length", LENGTH, 70),
    given("acceleration", "Greatest acceleration on the level", _ACCELERATION, 1.2),
    given("max_speed", "Top speed in the crossing, max_speed", SPEED, 12),
    given("grade", "Grade", GRADE, 0),
    given("start_speed", "Starting speed, start_speed", _START, START_SPEED, source="Plansheet's own fit"),
)

_ENTRANCE = (
    given(1, "Entrance gate position, P", DISTANCE),
    given(2, "Transverse gate offset, Lo", _OFFSET, railroad.GATE_OFFSET, assumed=_EXAMPLE),
    given(3, "Descent interval, Id", TIME, railroad.GATE_DESCENT, assumed=railroad.ASK),
    computed(4, "Encroachment angle, Θ", _RADIANS, encroachment_angle(line(2))),
    _step(5, "Pre-encroachment interval, Ie", line(3) * 2 * line(4) / PI),
    _passage(6, "Vehicle passage time, Tp", "1", line("start_speed")),
    _step(7, "Minimum gate activation time to avoid encroachment, Tamin", line(6) - line(5)),
    given(8, "Specified gate activation time, Ta", TIME, railroad.GATE_DELAY, assumed=railroad.ASK),
    _step(9, "Actual gate encroachment time, Te", line(8) + line(5)),
    _step(10, "Actual gate closure time, Tc", line(8) + line(3)),
)

_EXIT = (
    given(11, "Exit gate position, P′", DISTANCE),
    given(12, "Transverse gate offset, L′o", _OFFSET, railroad.GATE_OFFSET, assumed=_EXAMPLE),
    given(13, "Descent interval, I′d", TIME, railroad.GATE_DESCENT, assumed=railroad.ASK),
    computed(14, "Encroachment angle, Θ′", _RADIANS, encroachment_angle(line(12))),
    _step(15, "Pre-encroachment interval, I′e", line(13) * 2 * line(14) / PI),
    _passage(16, "Vehicle passage time, T′p", "11", line("start_speed")),
    _step("17a", "Activation time for a vehicle starting from the stop line", line(16) - line(15)),
    _step(
        "17b",
        "Activation time for passage after the entrance gate encroaches",
        _after_entrance(line(9) + line(16) - line(6) - line(15)),
    ),
    _step(
        "17c",
        "Activation time for passage after the entrance gate closes",
        _after_entrance(line(10) + line(16) - line(6) - line(13)),
    ),
    # The worksheet says "the larger of a and b"; the report's text and tables take all three.
    _step(17, "Minimum exit gate activation time, T′amin", greatest(line("17a"), line("17b"), line("17c"))),
    _step("18a", "Minimum exit gate delay after entrance gate activation", greatest(0, line(17) - line(8))),
    _step("18b", "Minimum exit gate delay after entrance gate closure", greatest(0, line(17) - line(10))),
)

_FROM_REST = (
    _passage("rest6", "Passage time at the entrance gate, from rest", "1", 0),
    _passage("rest16", "Passage time at the exit gate, from rest", "11", 0),
)

FORM = Form(
    "fdot",
    "FDOT",
    "FDOT Recommended Procedure for Timing Design with Four-Quadrant Gates (2001)",
    {
        "Design vehicle": _VEHICLE,
        "Entrance gate": _ENTRANCE,
        "Exit gate": _EXIT,
        "For comparison: a start from true rest": _FROM_REST,
    },
    answers=("7", "18a", "18b"),
    word="step",
)


def fill(
    entries: Entries,
    *,
    length: float | Entry | None = None,
    acceleration: float | Entry | None = None,
    max_speed: float | Entry | None = None,
    grade: float | Entry | None = None,
) -> Worksheet:
    """Fill the 18 steps from entries by step number. The keywords give steps 6 and 16, if left out."""
    vehicle = {"length": length, "acceleration": acceleration, "max_speed": max_speed, "grade": grade}
    return Worksheet(FORM, {**vehicle, **entries})
