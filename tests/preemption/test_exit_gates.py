"""FDOT's steps at a site: each direction's grade, the exit gate's delay and the moving vehicle."""

import math
import random

import pytest

from plansheet.preemption.gate_timing import exit_gate_delay, exit_gate_results, waits_for_closure
from plansheet.timing import dilemma
from plansheet.timing.worksheet import Worksheet
from tests.preemption.designs import BY_RULE, FOUR_QUADRANT, findings, square, study
from tests.preemption.test_timing import assumed, lines
from tests.sites import MID_BLOCK, THROUGH

# By rule the gates are 8 and 38 ft past each stop line, and a 10 s arm can strike 3.44 s after it starts.
GATES = FOUR_QUADRANT | {"crossing.devices": None, "preemption.design_vehicle": "WB-67"}
FLORIDA = {"project.state": "FL"}
DELAY = "crossing.exit_gate_delay"


def fdot(*changes, leg="south", direction="in"):
    return study(square(GATES, *changes), leg, direction).worksheets["fdot"]


def passage(feet, grade):
    """Stepped a thousandth of a second at a time, and rounded up to a tenth."""
    place, speed, time = 0, 0.95, 0
    while place < feet:
        speed += (1.2 - 0.322 * grade) * (1 - speed / 17.6) / 1000
        place, time = place + speed / 1000, time + 1
    return math.ceil(time / 100) / 10


@pytest.mark.parametrize("steady", [{"legs.south.grade": 3}, {"legs.south.profile": [[0, 12], [400, 0]]}])
def test_each_direction_has_its_own_grade(steady):
    assert lines(fdot(steady), "grade", 16, "18a") == [3, passage(113, 3), 23.16]
    assert lines(fdot(steady, direction="out"), "grade", 16) == [-3, passage(113, -3)]


def test_a_climb_and_a_descent_cancel():
    hump = {"legs.south.profile": [[0, 0], [140, 4.2], [280, 0]]}
    assert (
        lines(fdot(hump), "grade", "18a") == lines(fdot(hump, direction="out"), "grade", "18a") == [0, 9.06]
    )


def broken_at_the_track(entrance, exit_):
    """Northbound, toward the origin."""
    return {"legs.south.profile": [[0, 1.4 * exit_], [140, 0], [280, -1.4 * entrance]]}


@pytest.mark.parametrize(
    ("entrance", "exit_", "grade"),
    [(3, 0, 3), (3, -1, 2), (3, -6, 0), (2, 1, 2), (0, 3, 1.5), (0, -6, 0), (-1, -5, -1), (-3, 0, -1.5)],
)
def test_a_descent_past_the_track_offsets_a_climb_but_earns_no_time(entrance, exit_, grade):
    assert lines(fdot(broken_at_the_track(entrance, exit_)), "grade", 16) == [grade, passage(113, grade)]


@pytest.mark.parametrize("seed", range(6))
def test_a_vehicle_driven_over_the_real_profile_passes_in_time(seed):
    """FDOT's equation on the grade under the vehicle at each moment, where no descent offsets a climb."""
    chance = random.Random(seed)
    entrance = round(chance.uniform(-4, 3.3), 1)
    exit_ = round(chance.uniform(0 if entrance > 0 else -6, 3.3), 1)
    place, speed, time = 0, 0.95, 0
    while place < 113:
        over = min(max((place - 23) / 75, 0), 1)  # the share of the vehicle that is past the track
        speed += (1.2 - 0.322 * (entrance + over * (exit_ - entrance))) * (1 - speed / 17.6) / 100
        place, time = place + speed / 100, time + 0.01
    assert fdot(broken_at_the_track(entrance, exit_))["16"] >= time


@pytest.mark.parametrize(
    ("climb", "found"),
    [(1, []), (1.1, [("info", 1.1, 0)]), (3.72, [("info", 3.72, 0)]), (3.8, [("warning", 3.8, 3.72)])],
)
def test_a_hump_that_is_more_than_slight_is_reported(climb, found):
    hump = broken_at_the_track(climb, -climb)
    told = findings(square(GATES, hump), "steep-start")
    assert [(f.level, f.measured, f.limit) for f in told] == 2 * found
    assert all(f.key == "legs.south.profile" for f in told)
    seen = {"preemption.observed.south": {f"fdot_{way}": {6: 18, 16: 23} for way in ("in", "out")}}
    assert not findings(square(GATES, hump, seen), "steep-start")


@pytest.mark.parametrize("grade", [3, 6, -3])
def test_a_steady_grade_is_no_steep_start(grade):
    assert not findings(square(GATES, {"legs.south.grade": grade}), "steep-start")


@pytest.mark.parametrize(("north", "expected"), [(3, 0), (-3, 3), (None, 3)])
def test_behind_the_origin_a_plain_road_has_its_other_legs_grade(north, expected):
    road = BY_RULE | {"signal": None, "tracks.main": {"through": [0, 0], "bearing": 90, "speed": 40}}
    legs = {"south": MID_BLOCK["legs"]["south"] | {"grade": 3}, "north": dict(MID_BLOCK["legs"]["north"])}
    legs["north"] |= {} if north is None else {"grade": north}
    assert fdot(road | {"legs": legs})["grade"] == expected


def test_through_an_intersection_the_steepest_way_on_counts():
    crest = {f"legs.{leg}.grade": 2 for leg in ("north", "east", "south", "west")}
    assert fdot(BY_RULE, THROUGH, crest)["grade"] == 2
    assert fdot(BY_RULE, THROUGH, {"legs.north.grade": -3})["grade"] > 0


@pytest.mark.parametrize(("grade", "found"), [(3.72, []), (3.73, ["violation"]), (8, ["violation"])])
def test_a_grade_that_the_truck_cannot_climb_still_opens(grade, found):
    steep = {"legs.south.grade": grade}
    assert [f.level for f in findings(square(GATES, steep), "truck-cannot-climb")] == found
    assert fdot(steep)["16"] == pytest.approx(passage(113, 3.72), abs=0.11)


@pytest.mark.parametrize(
    "cure",
    [{"preemption.observed.south.fdot_in": {6: 20, 16: 25}}, {"preemption.gate_timing.acceleration": 2.5}],
)
def test_what_answers_a_steep_grade(cure):
    assert not findings(square(GATES, {"legs.south.grade": 6}, cure), "truck-cannot-climb")
    assert fdot({"legs.south.grade": 6}, cure)["grade"] == 6


@pytest.mark.parametrize(("entered", "found"), [(2.5, []), (2.4, [(2.4, 3)])])
def test_an_entered_grade_stands_but_is_checked(entered, found):
    changes = {"legs.south.grade": 3, "preemption.gate_timing.grade": entered}
    assert fdot(changes)["grade"] == entered
    assert [(f.measured, f.limit) for f in findings(square(GATES, changes), "gate-timing-grade")] == found


def test_one_observed_passage_time_carries_the_other():
    near, far = passage(83, 0), passage(113, 0)
    seen = "preemption.observed.south.fdot_in"
    assert lines(fdot({seen: {6: 2 * near}}), 6, 16) == [2 * near, 2 * far]
    assert lines(fdot({seen: {6: near - 1}}), 6, 16) == [near - 1, far]
    assert lines(fdot({seen: {16: near}}), 6, 16) == [near, near]
    assert lines(fdot({seen: {16: far / 2}}), 6, 16) == pytest.approx([near / 2, far / 2], abs=0.051)


@pytest.mark.parametrize(
    ("changes", "delay", "waits"),
    [
        ({}, 9.06, False),
        (FLORIDA, 10, True),
        (FLORIDA | {"legs.south.grade": 3}, 23.16, True),
        (FLORIDA | {DELAY: 9.5}, 9.5, False),
    ],
)
def test_the_exit_gates_delay(changes, delay, waits):
    analysis = square(GATES, changes)
    assert (exit_gate_delay(analysis.model, fdot(changes)), waits_for_closure(analysis.model)) == (
        delay,
        waits,
    )
    assert study(analysis).worksheets["txdot"]["54"] == math.ceil(10 * (3 + delay + 10)) / 10
    assert assumed(analysis).get(DELAY, delay) == delay


def test_without_exit_gates_nothing_waits():
    assert not waits_for_closure(square(FLORIDA).model)


@pytest.mark.parametrize(
    ("changes", "rules"),
    [
        (FLORIDA | {DELAY: 10}, set()),
        (FLORIDA | {DELAY: 9.9}, {"exit-gate-before-closure"}),
        (FLORIDA | {DELAY: 9}, {"exit-gate-delay-short"}),
        ({DELAY: 9.06}, set()),
    ],
)
def test_an_entered_delay_is_checked(changes, rules):
    found = [f for f in square(GATES, changes).findings if f.key == DELAY and f.source.startswith("FDOT")]
    assert {f.rule for f in found} == rules
    assert all(f.changes == {DELAY: 10} for f in found)


def test_the_cure_for_a_short_delay_suits_the_slowest_direction():
    found = findings(square(GATES, {"legs.south.grade": 3, DELAY: 4}), "exit-gate-delay-short")
    assert [(f.level, f.changes) for f in found] == [("violation", {DELAY: 23.2})] * 2


def test_the_dilemma_zone():
    """At 60 mph, 88 ft/s: it stops in 220 + 88²/22.4 ft, and clears the arm from 88 × 6.44 − 8 − 75 ft."""
    fast = {"legs.south.speed": 60}
    moving = exit_gate_results(square(GATES, fast).model, fdot(fast))["moving_vehicle"]
    assert moving["dilemma_zone"] == [483.7, 565.8]
    assert moving["passes_exit_gate"] == 7.8  # (565.8 + 38 + 75) / 88
    assert moving["passes_exit_gate_slowed"] == 8.9  # 6.44 + (30 + 75) / (88 − 11.2 × 3.94)
    assert (moving["least_delay"], moving["governs"], moving["trapped"]) == (2.46, False, False)
    assert exit_gate_results(square(GATES).model, fdot())["moving_vehicle"]["dilemma_zone"] is None


def test_a_moving_vehicle_that_governs():
    """At 30 mph a driver brakes to 12 mph just in time to stop, and takes (13.8 + 113)/17.6 s more."""
    quick = {"preemption.gate_timing.acceleration": 6}
    least = round(math.ceil(10 * (2.5 + 26.4 / 11.2 + (13.9 + 113) / 17.6)) / 10 - 6.44, 2)
    analysis = square(GATES, quick)
    assert fdot(quick)["18a"] < exit_gate_delay(analysis.model, fdot(quick)) == least
    assert {f.level for f in findings(analysis, "moving-vehicle-governs")} == {"info"}
    assert not findings(square(GATES), "moving-vehicle-governs")
    assert not findings(square(GATES, quick, {DELAY: least}), "moving-vehicle-trapped")
    early = square(GATES, quick, {DELAY: least - 0.01})
    trapped = findings(early, "moving-vehicle-trapped")[0]
    assert (trapped.level, trapped.limit, trapped.changes) == ("warning", least, {DELAY: 5.7})
    assert exit_gate_results(early.model, study(early).worksheets["fdot"])["moving_vehicle"]["trapped"]


@pytest.mark.parametrize("seed", range(20))
def test_the_moving_vehicle_against_drivers_stepped_through_time(seed):
    chance = random.Random(seed)
    mph, grade, gate = chance.randint(8, 70), chance.uniform(-8, 3), chance.uniform(4, 20)
    to_exit, starts = gate + chance.uniform(25, 90), chance.uniform(3, 7)
    entries = {"speed": mph, "grade": grade, "1": gate, "11": to_exit, "8": starts}
    sheet = Worksheet(dilemma.FORM, entries)
    full, braking, step = mph * 22 / 15, 11.2 + 0.322 * min(grade, 0), 0.005

    def drive(least, brakes_until):
        place, speed = 0, full
        for tick in range(8000):
            yield tick * step, place
            if 2.5 <= tick * step < brakes_until:
                speed = max(speed - braking * step, min(least, full))
            place += speed * step

    stop = max(place for _, place in drive(0, math.inf))
    slowed = list(drive(17.6, starts + 3.44))
    start = min(stop, next(place for time, place in slowed if time >= starts + 3.44) - gate)
    passes = next(time for time, place in slowed if place >= start + to_exit + 70)
    assert lines(sheet, "stop", "slow") == pytest.approx([stop, start], abs=1)
    assert sheet["slow_exit"] == pytest.approx(passes + 0.05, abs=0.09)
    time, place = slowed[1000]
    assert sheet.exact(dilemma.slowing(time)) == pytest.approx(place - start, abs=1.5)
    assert sheet.exact(dilemma.stopping(40)) == pytest.approx(0, abs=0.11)
    assert sheet.exact(dilemma.going(2)) == pytest.approx(2 * full - stop, abs=1)
