"""The key, the words and the cure of the findings on timing and layout.

The made-up site takes 26 s to transfer, 19.6 s to clear and 4 s of separation, and has 20 s of warning.
"""

import pytest

from plansheet.review.rules import fdot, fra, layout, model, odot, pedestrian_clearance, sight, wutc
from tests.preemption.designs import BY_RULE, FOUR_QUADRANT, ODOT, SECOND_LEG, SIX_PHASES, findings, square
from tests.preemption.test_exit_gates import GATES, passage
from tests.review import test_mutcd
from tests.review.test_pedestrian_clearance import WALKS
from tests.review.test_rules import NONE, WUTC, crossing, preemption, profile
from tests.sites import T_JUNCTION, THROUGH

APT, CT, OPERATION = "preemption.apt_provided", "preemption.clearance_time", "preemption.operation"
CIRCUIT, PED, SOUTH = "preemption.gate_down_circuit", "preemption.ped_clearance", "preemption.observed.south"
AT_THE_TRACK = BY_RULE | THROUGH
LIGHT = WALKS | preemption(pedestrian_activity="very-light") | crossing(trains_per_day=2)
V, W, NOTE = "violation", "warning", "info"


@pytest.mark.parametrize(
    ("rule", "design", "key", "words"),
    [
        (
            "warning-time-short",
            {},
            APT,
            "Mill St northbound needs 30 s more: it has 20 s before the train, and its maximum preemption "
            "time is 49.6 s, which includes 4 s of separation. The train finds the design vehicle on the "
            "track: the time is 25.6 s short. To cure it, ask the railroad for 30 s of advance time; or "
            "clear pedestrians on an earlier input of their own and ask for 15 s; or cut minimum green and "
            "the pedestrian clearance to 0, which leaves people in the crosswalk as the clear-out starts, "
            "and ask for 10 s.",
        ),
        ("warning-time-short", preemption(apt_provided=29.5), APT, "separation. To cure it"),
        ("warning-time-short", preemption(apt_provided=29.5), APT, "and ask for nothing more"),
        ("warning-time-short", preemption(apt_provided=29.6), APT, "and the form asks for 30 s"),
        ("warning-time-short", ODOT, CT, "Under this operation no advance time counts toward vehicles."),
        ("warning-time-short", ODOT | preemption(min_green=5), CT, "to 0 and ask for 10 s more;"),
        ("warning-time-short", ODOT | AT_THE_TRACK, OPERATION, "change to operation: advance"),
        (
            "warning-time-short",
            AT_THE_TRACK | preemption(clearance_time=30, apt_provided=5),
            APT,
            "has 5 s of advance time and its greens take 26 s to end",
        ),
        # 26 + 24.5 + 4 - 20 s is 35 s with the truck.
        ("warning-time-short", preemption(left_turn_truck=True), APT, "turning truck and ask for 30 s"),
        ("total-time-long", preemption(left_turn_truck=True), "preemption", "and bring it to 35 s."),
        ("total-time-long", preemption(apt_provided=31), "preemption", "may not reach so far."),
        # 60 + 10 + 20 s.
        ("pedestrian-time-long", ODOT | preemption(apt_provided=60), "preemption.pcoi", "input to 90 s"),
        ("total-time-long", SECOND_LEG, "preemption", "112 s for Main St westbound"),
        ("preempt-trap", preemption(vcoi=52), "preemption.vcoi", "all the advance time that the worksheet"),
        ("gate-down-circuit", preemption(vcoi=65), CIRCUIT, "set to 19.6 s in place of 65 s"),
        ("gate-down-circuit", FOUR_QUADRANT, CIRCUIT, "Add a gate-down circuit."),
        ("gate-down-circuit", FOUR_QUADRANT | preemption(vcoi=False), CIRCUIT, "has no such green"),
        # 1.25 × 37 + 15 s.
        (
            "gate-strikes-vehicle",
            preemption(apt_provided=36),
            APT,
            "37 s, with a track clearance green of 62",
        ),
        ("gate-strikes-vehicle", ODOT, OPERATION, "Only an operation"),
        ("special-geometry", SECOND_LEG, "tracks", "run in turn (Ø3 and Ø8, then Ø1 and Ø6)"),
        ("special-geometry", AT_THE_TRACK, "tracks", "runs through the intersection"),
        ("second-train", preemption(apt_provided=30, reservice=False), "preemption.reservice", "its exit"),
        (
            "vehicle-on-track",
            {APT: 20, f"{SOUTH}.txdot": {48: 20}},
            f"{SOUTH}.txdot.48",
            "the form finds the time enough",
        ),
        (
            "vehicle-on-track",
            {APT: 8, f"{SOUTH}.txdot": {"27": 5, "43": 4}},
            f"{SOUTH}.txdot.27",
            "To cure it, remove observed line 27;",
        ),
        (
            "limited-service-conflict",
            {"preemption.limited_service.vehicle": [2, 8]},
            "preemption.limited_service.vehicle",
            "Ø8, which leads over the track or serves a crossed leg. To cure it, leave it out.",
        ),
        (
            "lane-held",
            {"preemption.vcoi_phases": [3], "legs.south.lanes_in": ["L", "T", "TR"]},
            "preemption.vcoi_phases",
            "lanes 2 and 3 from the left is held on the track. To cure it, add Ø8 to vcoi_phases.",
        ),
    ],
    ids=lambda each: each[:24] if isinstance(each, str) else "",
)
def test_what_a_finding_says(rule, design, key, words):
    finding = findings(square(design), rule)[0]
    assert finding.key == key
    assert words in finding.message


def found(files, design, rule):
    """By the rules of these files alone, which do not read the simulation."""
    case = test_mutcd.square(design)
    return [f for file in files for each in file.RULES for f in each(case) if f.rule == rule]


def near(at):
    return BY_RULE | {"tracks.main.at": at}


def grade(percent, state="WA"):
    return {"legs.south.grade": percent, "project.state": state}


def past_the_track(*points):
    return {"legs.south.profile": [*points, [140, 100], [400, 100]]}


def seen_from(distance, visible):
    return {"sight_readings": [{"leg": "south", "side": "left", "distance": distance, "visible": visible}]}


PROFILE, OUT = "legs.south.profile", "crossing.devices.south.out"
# With its own devices described, the traffic that leaves the intersection keeps its gate on the leg.
HELD_ON_LEG = {"legs.south.crosswalk": False, "crossing.devices.south.out.arm": "square"}
NO_CROSSWALK = {"legs.south.crosswalk": False}
QUICK = GATES | {"preemption.gate_timing.acceleration": 6}
CLEARS_GATE = round(passage(8 + 75, 0) - 3.44, 2)
SPARE = {"signal.phases.9": {"yellow": 5}}

# The rule, the design, and the first finding's level, key, measured value, limit and words.
CASES = [
    ("approach-not-level", grade(-1), (NOTE, PROFILE, None, None), "grade of 1% and no profile"),
    ("approach-not-level", grade(0.9), None, ""),
    ("approach-not-level", grade(3, "TX"), None, ""),
    ("approach-not-level", profile(1, 0), (W, PROFILE, 1, 1), "within 25 ft"),
    ("approach-not-level", profile(0.99, 0), None, ""),
    ("approach-not-level", past_the_track([115, 100.5]), (W, PROFILE, 2, 1), "2%"),
    ("approach-steep", past_the_track([15, 102], [40, 100]), (W, PROFILE, 8, 5), "8%"),
    ("approach-steep", past_the_track([0, 102], [15, 100]), None, ""),  # over 125 ft from the track
    ("approach-steep", grade(5.1), (W, "legs.south.grade", 5.1, 5), "Leg south"),
    # A stop line by rule is 23 ft from the track, and Main Street's curb 30 ft from the origin.
    ("device-in-intersection", near(52) | NO_CROSSWALK, (W, f"{OUT}.stop_line", 1, 0), "intersection. Enter"),
    ("device-in-intersection", near(53) | NO_CROSSWALK, None, ""),
    ("device-in-intersection", near(44) | HELD_ON_LEG, (W, f"{OUT}.gate", 1, 0), "The gate for"),
    (
        "device-in-intersection",
        near(44) | HELD_ON_LEG | crossing(warning="flashers"),
        (W, f"{OUT}.gate", 1, 0),
        "The warning device for",
    ),
    ("device-in-intersection", {"legs.south.stop_line": 29.5}, (W, "legs.south.stop_line", 0.5, 0), "29.5"),
    ("device-in-intersection", AT_THE_TRACK, None, ""),
    ("movement-without-phase", {"legs.north.phase": None}, (W, "legs.north.phase", None, None), "no red"),
    ("movement-without-phase", {"legs.north.phase": None} | NONE, None, ""),
    (
        "movement-without-leg",
        T_JUNCTION | {"legs.south.lanes_in": ["L", "TR"]},
        (W, "legs.south.lanes_in", None, None),
        "lane 2 names a through movement",
    ),
    ("unused-phase", SPARE, (NOTE, "signal.phases", None, None), "Ø9, named under signal.phases, but a call"),
    (
        "unused-phase",
        SIX_PHASES | {"signal.rings": ["1 2 | 3 4", "5 6 | 7 8"]},
        (NOTE, "signal.rings", None, None),
        "Ø3 and Ø7, named under signal.rings, so it is left out",
    ),
    ("override", preemption(vcoi=60, type7=[]), (NOTE, "preemption.vcoi", None, None), "VCOI and Type 7"),
    ("override", {f"{SOUTH}.txdot": {35: 14}}, (NOTE, SOUTH, None, None), "line 35 is 14"),
    ("pcoi-longer", ODOT | preemption(existing_pcoi=19), (W, "preemption.existing_pcoi", 20, 19), "is now"),
    (
        "pcoi-longer",
        ODOT | WALKS | preemption(existing_pcoi=19, pcoi=10),
        (W, "preemption.existing_pcoi", 20, 19),
        "recalculates to",
    ),
    ("pcoi-not-provided", ODOT | preemption(apt_provided=20), None, ""),
    ("pcoi-short", ODOT | preemption(pcoi=19), (W, "preemption.pcoi", 19, 20), "Lengthen it to 20 s."),
    ("pcoi-short", ODOT | preemption(pcoi=False), (W, "preemption.pcoi", 0, 20), "no PCOI and pedestrians"),
    ("utility-permit", preemption(operation="odot"), (NOTE, "crossing.cabinet", None, None), "as a rule"),
    (
        "utility-permit",
        ODOT | preemption(operation="advance"),
        (NOTE, "crossing.cabinet", None, None),
        "as a",
    ),
    ("utility-permit", ODOT | NONE, None, ""),
    ("usdot-check-letter", crossing(usdot="852429S"), (W, "crossing.usdot", None, None), "in S, but its"),
    ("pedestrian-truncation", LIGHT, (NOTE, PED, 20, 0), "suggested; the required APT is then 15 s."),
    ("pedestrian-truncation", LIGHT | {PED: 5}, (W, PED, 5, 20), "2 trains a day and a 70 ft crosswalk"),
    ("pedestrian-truncation", WALKS | {PED: 15}, (W, PED, 15, 20), "(Ø6), 5 of 20 s. That is for the diag"),
    (
        "pedestrian-truncation",
        WALKS | preemption(pedestrian_activity="school"),
        (NOTE, PED, 20, 20),
        "any number of trains a day",
    ),
    (
        "pedestrian-truncation",
        {PED: 25, "signal.phases.9": {"ped_clearance": 30}},
        (W, PED, 25, 30),
        "loses: on Ø9, 5 of 30 s.",
    ),
    # The gate is 8 ft on, and the arm can strike 3.44 s after it starts.
    ("gate-strikes-vehicle", GATES, (W, "crossing.gate_delay", 3, CLEARS_GATE), "would close it at 19.4 s"),
    ("gate-strikes-vehicle", GATES | crossing(gate_delay=CLEARS_GATE), None, ""),
    (
        "exit-gate-delay-short",
        GATES | crossing(exit_gate_delay=9),
        (V, "crossing.exit_gate_delay", 9, 9.06),
        "A delay of 9.1 s serves every direction.",
    ),
    (
        "exit-gate-before-closure",
        GATES | {"project.state": "FL"} | crossing(exit_gate_delay=9.06),
        (W, "crossing.exit_gate_delay", 9.06, 10),
        "at least 10 s",
    ),
    (
        "moving-vehicle-trapped",
        QUICK | crossing(exit_gate_delay=5),
        (W, "crossing.exit_gate_delay", 5, 5.66),
        "brakes from 30 mph",
    ),
    ("truck-cannot-climb", GATES | grade(4), (V, "legs.south.grade", 4, 3.72), f"{SOUTH}.fdot_in"),
    ("sight-skew", BY_RULE | {"tracks.main.bearing": 60.9}, (NOTE, "tracks.main", 60.9, 75), "at 60°"),
]


@pytest.mark.parametrize(("rule", "design", "expected", "words"), CASES, ids=[case[0] for case in CASES])
def test_what_is_measured(rule, design, expected, words):
    files = [fdot] if "crossing.warning" in design and "gate" in rule else [wutc, fdot]
    first = found([*files, fra, layout, model, odot, pedestrian_clearance, sight], design, rule)[:1]
    assert [(f.level, f.key, f.measured, f.limit) for f in first] == [expected] * bool(expected)
    assert [f.message for f in first if words not in f.message] == []


@pytest.mark.parametrize(
    ("visible", "cure"), [(98, "triangle, limit trains to 10 mph,"), (95, "triangle, or")]
)
def test_slower_trains_cure_a_short_view_only_down_to_10_mph(visible, cure):
    """A 40 mph train needs 40/30 × (196.63 + 30 + 55 + 5) = 382.2 ft."""
    (finding,) = found([sight], seen_from(200, visible), "sight-blocked")
    assert cure in finding.message
    assert "383 ft of track must be in view. A field reading from 200 ft" in finding.message
    assert f"an unbroken view of {visible} ft" in finding.message


def test_only_a_square_arm_at_a_skew_is_told_to_turn():
    def advice(**entered):
        design = near(50) | {"tracks.main.bearing": 70} | {f"{OUT}.{k}": v for k, v in entered.items()}
        inside = found([layout], design, "device-in-intersection")
        return {"arm: parallel" in f.message for f in inside if f.key.startswith(OUT)}

    assert [advice(arm="square"), advice(arm="parallel")] == [{True}, {False}]


@pytest.mark.parametrize(("method", "line"), [({}, "TxDOT line 48"), (WUTC, "WUTC line 35")])
def test_a_shortfall_cites_the_governing_form(method, line):
    (finding,) = findings(square(method | preemption(apt_provided=29.55)), "warning-time-short")
    assert finding.source.endswith(line)


def test_a_gate_strike_tells_the_time_provided_apart_from_the_time_needed():
    analysis = square(preemption(apt_provided=20))
    [finding] = [each for each in analysis.findings if each.rule == "gate-strikes-vehicle"]
    assert (finding.measured, finding.limit) == (20, 37)
    assert "the railroad gives 20 s. The 30 s that the form asks for would not be" in finding.message
