"""The WUTC's Guide for Determining Time Requirements for Traffic Signal Preemption, lines 1 to 61."""

from plansheet.timing import acceleration, railroad
from plansheet.timing.fdot import encroachment_angle
from plansheet.timing.form import (
    DISTANCE,
    FACTOR,
    GRADE,
    LENGTH,
    NO_DEFAULT,
    PHASE,
    REACH,
    TIME,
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
from plansheet.timing.formula import formula, line
from plansheet.timing.functions import PI, Rounded, greatest
from plansheet.timing.vehicles import VEHICLE, length_of
from plansheet.timing.worksheet import Entries, Entry, Worksheet

_PROPORTION = Quantity("number", high=1, places=2)
# Lines 24, 49 and 54 each take the average grade over their own stretch of road.
CURVE, _DVRD_CURVE, _LENGTH_CURVE = (
    acceleration.Acceleration(vehicle="vehicle", grade=grade, time_lines="24, 49 and 54")
    for grade in ("grade", "dvrd_grade", "length_grade")
)
_CURVE_SOURCE = "Equation 1, Table 2"

_VEHICLE = (
    given("vehicle", "Design vehicle", VEHICLE, "WB-67", assumed=NO_DEFAULT),
    zero_unless_given("grade", "Approach grade", GRADE),
    given("dvrd_grade", "Grade over DVRD, for line 49", GRADE, CURVE.grade),
    given("length_grade", "Grade under the waiting vehicle, for line 54", GRADE, CURVE.grade),
)

_TRANSFER = (
    zero_unless_given(1, "Preempt delay time"),
    zero_unless_given(2, "Controller response time to preempt"),
    worked(3, "Preempt verification and response time", total(1, 2)),
    given(4, "Worst-case conflicting vehicle phase number", PHASE),
    zero_unless_given(5, "Minimum green time during right-of-way transfer"),
    given(6, "Other green time during right-of-way transfer", TIME, 0),
    zero_unless_given(7, "Yellow change time"),
    zero_unless_given(8, "Red clearance time"),
    worked(9, "Worst-case conflicting vehicle time", total(5, 6, 7, 8)),
    given(10, "Worst-case conflicting pedestrian phase number", PHASE),
    zero_unless_given(11, "Minimum walk time during right-of-way transfer"),
    zero_unless_given(12, "Pedestrian clearance time during right-of-way transfer"),
    zero_unless_given(13, "Vehicle yellow change time, if not included on line 12"),
    zero_unless_given(14, "Vehicle red clearance time, if not included on line 12"),
    worked(15, "Worst-case conflicting pedestrian time", total(11, 12, 13, 14)),
    worked(16, "Worst-case conflicting vehicle or pedestrian time", greatest(line(9), line(15))),
    worked(17, "Right-of-way transfer time", total(3, 16)),
)

_QUEUE = (
    zero_unless_given(18, "Clear storage distance, CSD", DISTANCE),
    zero_unless_given(19, "Minimum track clearance distance, MTCD", DISTANCE),
    given(20, "Design vehicle length, DVL", LENGTH, length_of(line("vehicle")), source="Table 1"),
    worked(21, "Queue start-up distance, L", total(18, 19), DISTANCE),
    # The form misprints this as 2+(L+20); its instructions divide.
    worked(22, "Time required for design vehicle to start moving", 2 + line(21) / 20),
    worked(23, "Design vehicle clearance distance, DVCD", total(19, 20), REACH),
    computed(24, "Time for design vehicle to accelerate through DVCD", TIME, CURVE.time("23"), _CURVE_SOURCE),
    worked(25, "Queue clearance time", total(22, 24)),
)

_MAXIMUM = (
    copied(26, "Right-of-way transfer time", 17),
    copied(27, "Queue clearance time", 25),
    given(28, "Desired minimum separation time", TIME, 4),
    worked(29, "Maximum preemption time", total(26, 27, 28)),
)

_WARNING = (
    given(30, "Required minimum time, MT", TIME, railroad.MINIMUM_TIME),
    railroad.clearance_time(31, mtcd=19),
    worked(32, "Minimum warning time, MWT", total(30, 31)),
    given(33, "Advance preemption time, APT, if provided", TIME, 0),
    worked(34, "Warning time provided by the railroad", total(32, 33)),
    computed(
        35,
        "Additional warning time required from railroad",
        TIME,
        whole_seconds(greatest(0, line(29) - line(34))),
    ),
    computed(
        "apt",
        "Advance time needed, whatever is provided: line 35 with 0 on line 33",
        TIME,
        whole_seconds(greatest(0, line(29) - line(32))),
        "WUTC line 33",
    ),
)

_GREEN = (
    # The trap check must allow for the time that is being asked for.
    given(36, "Advance preemption time provided", TIME, Rounded(total(33, 35), "up", 1)),
    given(
        37,
        "Multiplier for maximum APT due to train handling",
        FACTOR,
        railroad.MULTIPLIERS["low"],
        assumed="the guide's estimate where warning times vary little",
    ),
    worked(38, "Maximum APT", line(36) * line(37)),
    given(39, "Minimum duration for the track clearance green", TIME, railroad.GATES_DOWN),
    worked(40, "Gates down after start of preemption", total(38, 39)),
    copied(41, "Preempt verification and response time", 3),
    given(42, "Best-case conflicting vehicle or pedestrian time", TIME, 0),
    worked(43, "Minimum right-of-way transfer time", total(41, 42)),
    worked(44, "Minimum track clearance green time", line(40) - line(43)),
    copied(45, "Time required for design vehicle to start moving", 22),
    copied(46, "Design vehicle clearance distance, DVCD", 23, REACH),
    given(47, "Portion of CSD to clear during track clearance", DISTANCE, line(18)),
    worked(48, "Design vehicle relocation distance, DVRD", total(46, 47), REACH),
    computed(
        49, "Time for design vehicle to accelerate through DVRD", TIME, _DVRD_CURVE.time("48"), _CURVE_SOURCE
    ),
    worked(50, "Time to clear portion of clear storage distance", total(45, 49)),
    computed(51, "Track clearance green interval", TIME, whole_seconds(greatest(line(44), line(50)))),
)

_GATE = (
    copied(52, "Right-of-way transfer time", 17),
    copied(53, "Time required for design vehicle to start moving", 22),
    computed(
        54,
        "Time for design vehicle to accelerate through DVL",
        TIME,
        _LENGTH_CURVE.own_length_time("20"),
        "Table 4",
    ),
    worked(55, "Time required for design vehicle to clear descending gate", total(52, 53, 54)),
    given(
        56, "Duration of flashing lights before gate descent", TIME, railroad.GATE_DELAY, assumed=railroad.ASK
    ),
    given(57, "Full gate descent time", TIME, railroad.GATE_DESCENT, assumed=railroad.ASK),
    given(
        58,
        "Proportion of non-interaction gate descent time",
        _PROPORTION,
        Rounded(2 * encroachment_angle(formula(railroad.GATE_OFFSET)) / PI, "down", 3),
        assumed=f"FDOT's proportion at a {railroad.GATE_OFFSET} ft offset, in place of Figure 5",
        source="FDOT steps 4 and 5",
    ),
    # This is time that the vehicle has, so down is the safe side.
    computed(59, "Non-interaction gate descent time", TIME, Rounded(line(57) * line(58), "down", 1)),
    worked(60, "Time available for design vehicle to clear descending gate", total(56, 59)),
    computed(
        61,
        "APT required to avoid design vehicle-gate interaction",
        TIME,
        whole_seconds(greatest(0, line(55) - line(60))),
    ),
)

FORM = Form(
    "wutc",
    "WUTC",
    "WUTC Guide for Determining Time Requirements for Traffic Signal Preemption",
    {
        "Design vehicle and grade": _VEHICLE,
        "Section 1: Right-of-way transfer time": _TRANSFER,
        "Section 2: Queue clearance time": _QUEUE,
        "Section 3: Maximum preemption time": _MAXIMUM,
        "Section 4: Sufficient warning time check": _WARNING,
        "Section 5: Track clearance green time": _GREEN,
        "Section 6: Vehicle-gate interaction check": _GATE,
    },
    answers=("35",),
    results=("51", "61"),
    inputs_in_tenths=True,
)


def fill(
    entries: Entries, *, vehicle: str | Entry | None = None, grade: float | Entry | None = None
) -> Worksheet:
    """Fill the form from entries by line number."""
    return Worksheet(FORM, {"vehicle": vehicle, "grade": grade, **entries})
