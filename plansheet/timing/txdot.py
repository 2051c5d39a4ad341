"""TxDOT's Guide for Determining Time Requirements for Traffic Signal Preemption (2017), lines 1 to 82."""

from dataclasses import replace

from plansheet.timing import acceleration, railroad
from plansheet.timing.form import (
    DISTANCE,
    FACTOR,
    GRADE,
    LENGTH,
    NO_DEFAULT,
    REACH,
    SPEED,
    TIME,
    YES_OR_NO,
    Form,
    Quantity,
    computed,
    copied,
    given,
    total,
    whole_seconds,
    worked,
    zero_unless_given,
)
from plansheet.timing.formula import line
from plansheet.timing.functions import PI, greatest, least, when
from plansheet.timing.tables import Table
from plansheet.timing.vehicles import VEHICLE, length_of, turning_radius_of
from plansheet.timing.worksheet import Entries, Entry, Worksheet

_ANGLE = Quantity("angle", "°", high=180)
_VARIABILITY = Quantity("word", choices=tuple(railroad.MULTIPLIERS))
_PORTION = Quantity("word", choices=("csd", "vehicle"))
_HANDLING = Table(
    "Handling",
    "Multiplier for train handling",
    "TxDOT line 52",
    ("Variability", "Multiplier"),
    tuple(railroad.MULTIPLIERS.items()),
)
CURVE = acceleration.Acceleration(vehicle="8", grade="6", time_lines="39 and 63")

_GEOMETRY = (
    zero_unless_given(1, "Clear storage distance, CSD", DISTANCE),
    zero_unless_given(2, "Minimum track clearance distance, MTCD", DISTANCE),
    given(3, "Stop bar setback distance, SBD", DISTANCE, 8),
    zero_unless_given(4, "Width of receiving approach, B", DISTANCE),
    zero_unless_given(5, "Offset distance of left turn stop bar, OSB", DISTANCE),
    zero_unless_given(6, "Approach grade", GRADE),
    given(7, "Angle of turn at intersection", _ANGLE, 90),
    given(8, "Design vehicle", VEHICLE, "WB-67"),
    given(9, "Design vehicle length", LENGTH, length_of(line(8)), source="Table 1"),
    given("9a", "Additional design vehicle length", replace(LENGTH, low=0), 0),
    worked(10, "Total design vehicle length, DVL", total(9, "9a"), LENGTH),
    given(11, "Centerline turning radius of design vehicle", LENGTH, turning_radius_of(line(8))),
    given(12, "Passenger car length", LENGTH, 19),
)

_TRANSFER = (
    zero_unless_given(13, "Preempt delay time"),
    zero_unless_given(14, "Controller response time to preempt"),
    worked(15, "Preempt verification and response time", total(13, 14)),
    given(16, "Minimum green time during right-of-way transfer", TIME, 5),
    given(17, "Other green time during right-of-way transfer", TIME, 0),
    zero_unless_given(18, "Yellow change time"),
    zero_unless_given(19, "Red clearance time"),
    worked(20, "Worst-case conflicting vehicle time", total(16, 17, 18, 19)),
    given(21, "Minimum walk time during right-of-way transfer", TIME, 0),
    zero_unless_given(22, "Pedestrian clearance time during right-of-way transfer"),
    zero_unless_given(23, "Vehicle yellow change time, if not included on line 22"),
    zero_unless_given(24, "Vehicle red clearance time, if not included on line 22"),
    worked(25, "Worst-case conflicting pedestrian time", total(21, 22, 23, 24)),
    worked(26, "Worst-case conflicting vehicle or pedestrian time", greatest(line(20), line(25))),
    worked(27, "Right-of-way transfer time", total(15, 26)),
)

_QUEUE = (
    given(28, "Are there left turns toward the tracks?", YES_OR_NO, False, assumed=NO_DEFAULT),
    worked(
        29,
        "Distance traveled by truck during left turn, LTL",
        when(line(28), PI * line(11) * line(7) / 180, 0),
        DISTANCE,
    ),
    given(30, "Travel speed of left-turning truck", SPEED, 10),
    worked(
        31,
        "Distance required to clear left-turning truck from travel lanes",
        when(line(28), total(4, 5, 12) - line(11) + line(29) + line(10), 0),
        DISTANCE,
    ),
    worked(
        32,
        "Additional time required to clear left-turning truck",
        greatest(0, line(31) * 3600 / (line(30) * 5280) - line(18) - line(19)),
    ),
    worked(33, "Worst-case left-turning truck time", when(line(28), line(32), 0)),
    worked(34, "Queue start-up distance, L", total(1, 2, 3), DISTANCE),
    worked(35, "Time required for design vehicle to start moving", 2 + line(34) / 20),
    worked(36, "Design vehicle clearance distance, DVCD", total(2, 3, 10), REACH),
    computed(37, "Time to accelerate through DVCD, level", TIME, CURVE.level_time("36"), acceleration.SOURCE),
    computed(38, "Factor for slower acceleration uphill", FACTOR, CURVE.grade_factor("36"), "Table 2"),
    worked(39, "Time to accelerate through DVCD, adjusted for grade", line(37) * line(38)),
    worked(40, "Queue clearance time", total(33, 35, 39)),
)

_MAXIMUM = (
    copied(41, "Right-of-way transfer time", 27),
    copied(42, "Queue clearance time", 40),
    given(43, "Desired minimum separation time", TIME, 4),
    worked(44, "Maximum preemption time", total(41, 42, 43)),
)

_WARNING = (
    given(45, "Required minimum time, MT", TIME, railroad.MINIMUM_TIME),
    railroad.clearance_time(46, mtcd=2),
    worked(47, "Total minimum warning time, MWT", total(45, 46)),
    computed(
        48,
        "Required advance preemption time (APT) from railroad",
        TIME,
        whole_seconds(greatest(0, line(44) - line(47))),
    ),
    given(49, "APT currently provided by railroad", TIME, 0),
)

_GREEN = (
    given(50, "Warning time variability", _VARIABILITY, "low", assumed=NO_DEFAULT),
    worked(51, "APT required or provided", greatest(line(48), line(49))),
    computed(
        52,
        "Multiplier for maximum APT due to train handling",
        FACTOR,
        _HANDLING.cell(_HANDLING.row(line(50)), "Multiplier", "the multiplier for [50]"),
    ),
    worked(53, "Maximum APT", line(51) * line(52)),
    given(54, "Minimum duration for the track clearance green", TIME, railroad.GATES_DOWN),
    worked(55, "Track clearance green time to avoid preempt trap", total(53, 54)),
    copied(56, "Time waiting on left-turning truck", 33),
    copied(57, "Time required for design vehicle to start moving", 35),
    copied(58, "Design vehicle clearance distance, DVCD", 36, REACH),
    given("clear", "Storage to clear: all of it (csd) or one vehicle length (vehicle)", _PORTION, "csd"),
    given(
        59,
        "Portion of CSD to clear during track clearance",
        DISTANCE,
        when(line("clear").equals("csd"), line(1), least(line(1), line(10))),
    ),
    worked(60, "Design vehicle relocation distance, DVRD", total(58, 59), REACH),
    computed(61, "Time to accelerate through DVRD, level", TIME, CURVE.level_time("60"), acceleration.SOURCE),
    computed(62, "Factor for slower acceleration uphill", FACTOR, CURVE.grade_factor("60"), "Table 2"),
    worked(63, "Time to accelerate through DVRD, adjusted for grade", line(61) * line(62)),
    worked(64, "Time to clear portion of clear storage distance", total(56, 57, 63)),
    computed(65, "Track clearance green interval", TIME, whole_seconds(greatest(line(55), line(64)))),
    worked(66, "Time to complete track clearance green", total(27, 65)),
    worked(67, "Total time before gates are down", line(44) - railroad.GATES_DOWN_BEFORE_TRAIN),
    worked(68, "Maximum track clearance green after gates are down", greatest(0, line(66) - line(67))),
)

_SETTINGS = (
    given(69, "Duration time", TIME, 0),
    copied(70, "Preempt delay time", 13),
    copied(71, "Right-of-way transfer: minimum green", 16),
    copied(72, "Right-of-way transfer: pedestrian walk", 21),
    copied(73, "Right-of-way transfer: pedestrian clearance", 22),
    copied(74, "Right-of-way transfer: yellow change", 18),
    copied(75, "Right-of-way transfer: red clearance", 19),
    copied(76, "Track clearance: green, without gate-down circuit", 65),
    copied(77, "Track clearance: green, with gate-down circuit", 40),
    copied(78, "Track clearance: yellow change", 18),
    copied(79, "Track clearance: red clearance", 19),
    given(80, "Exit: dwell or cycle minimum green", TIME, 0),
    copied(81, "Exit: yellow change", 18),
    copied(82, "Exit: red clearance", 19),
)

FORM = Form(
    "txdot",
    "TxDOT",
    "TxDOT Guide for Determining Time Requirements for Traffic Signal Preemption (2017)",
    {
        "Section 1: Geometric data and defaults": _GEOMETRY,
        "Section 2: Right-of-way transfer time": _TRANSFER,
        "Section 3: Queue clearance time": _QUEUE,
        "Section 4: Maximum preemption time": _MAXIMUM,
        "Section 5: Sufficient warning time check": _WARNING,
        "Section 6: Track clearance green time": _GREEN,
        "Section 7: Controller preemption settings": _SETTINGS,
    },
    answers=("48",),
    results=("65",),
)


def fill(
    entries: Entries, *, vehicle: str | Entry | None = None, clear: str | Entry | None = None
) -> Worksheet:
    """Fill the form from entries by line number. `vehicle` is line 8; `clear` chooses line 59."""
    return Worksheet(FORM, {"8": vehicle, "clear": clear, **entries})
