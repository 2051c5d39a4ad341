"""The smaller steps between the model and the timeline, against hand arithmetic."""

from dataclasses import replace

import pytest

from plansheet.preemption.distances import hundredths
from plansheet.preemption.pedestrians import truncation_advice
from plansheet.preemption.records import Queue
from plansheet.preemption.transfer import transfer_with_one_setting
from plansheet.preemption.verdict import verdict
from plansheet.preemption.warning import min_warning
from tests.preemption.designs import BY_RULE, SECOND_LEG, square, study
from tests.preemption.test_simulation import ENOUGH, entry, spans
from tests.review.test_mutcd import square as design
from tests.sites import MID_BLOCK, THROUGH

WALKS = {"south": 45, "north": 36, "east": 60, "west": 66}


@pytest.mark.parametrize(
    ("trains", "more", "strategy", "time"),
    [
        (4, {}, "full-truncation", 0),
        (5, {}, "intermediate-truncation", (45 - 6) / 3),  # to the middle of the last lane
        (5, {"legs.south.shoulder": 3}, "intermediate-truncation", (45 - 3 - 6) / 3),
        (21, {}, "partial-truncation", (66 - 12) / 3),  # to the middle of the west leg's two lanes out
        (21, {"legs.west.shoulder": 3}, "partial-truncation", (66 - 3 - 12) / 3),
        # No traffic from the track turns into the west leg.
        (
            21,
            {"legs.south.lanes_in": ["T", "TR"], "legs.south.left_turn": None},
            "partial-truncation",
            (60 - 12) / 3,
        ),
    ],
)
def test_the_walks_behind_txdots_advice(trains, more, strategy, time):
    walks = {f"legs.{leg}.crosswalk": {"length": feet} for leg, feet in WALKS.items()}
    case = design(walks, more, {"preemption.pedestrian_activity": "light", "crossing.trains_per_day": trains})
    advice = truncation_advice(case.site, case.operation.phasing)
    assert (advice.strategy, advice.time, advice.width) == (strategy, time, 66)


@pytest.mark.parametrize(
    ("changes", "transfer"),
    [
        ({}, 20 + 6),
        ({"delay": 1, "controller_response": 0.25, "walk": 3}, 30.3),
        ({"ped_clearance_with": "yellow"}, 20 + 2),
        ({"ped_clearance_with": "yellow-and-red"}, 20),
        ({"ped_clearance_with": "yellow-and-red", "ped_clearance": 2, "walk": 7}, 7 + 6),
        ({"ped_clearance": 2, "other_green": 3}, 5 + 3 + 6),
        ({"operation": "odot"}, 6),
    ],
)
def test_the_transfer_with_one_setting_for_every_phase(changes, transfer):
    case = design({f"preemption.{name}": value for name, value in changes.items()})
    assert transfer_with_one_setting(case.site, case.operation.phasing) == transfer


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, 20),
        ({"crossing.devices.south.in.gate": 26.646}, 20),  # MTCD is 35 ft
        ({"crossing.devices.south.in.gate": 26.746}, 21),
        ({"crossing.devices.south.in.gate": 30, "preemption.method": "wutc"}, 22),  # 46.35 ft with SBD
        ({"preemption.clearance_time": 7}, 27),
    ],
)
def test_the_warning_time_where_no_signal_lies_ahead(changes, warning):
    case = design(BY_RULE, MID_BLOCK, {"signal": None, "tracks.main.bearing": 90}, changes)
    assert [min_warning(case, each) for each in case.studies] == [warning] * 2


def test_two_crossings_each_have_their_own_warning_time():
    case = design(SECOND_LEG, {"crossing.devices.south.in": {"gate": 170, "stop_line": 178}})
    assert {(s.approach.leg, min_warning(case, s)) for s in case.studies} == {("south", 21), ("east", 20)}


def test_a_length_that_ends_in_5_is_not_tipped_by_dust():
    assert {hundredths(0.125 + dust) for dust in (-1e-9, 0, 1e-9)} == {0.12}
    assert [hundredths(0.125001), hundredths(0.1250001), str(hundredths(-0.001))] == [0.13, 0.12, "0.0"]


QUEUE = Queue((5, 25), 100, 55, green=(10, 60), wave=12, moving=20, clear=30, held=False, pace=2)


@pytest.mark.parametrize(
    ("changes", "places"),
    [
        ({}, [0, 20, 80, 320]),
        ({"green": (10, 30)}, [0, 20, 80, 320]),
        ({"green": (10, 25)}, [0, 20, 20, 20]),
        ({"held": True}, [0, 0, 0, 0]),
        ({"pace": 1}, [0, 40, 80, 160]),
    ],
)
def test_the_design_vehicle_goes_80_ft_in_10_s_unless_it_is_stopped(changes, places):
    assert [replace(QUEUE, **changes).front(time) for time in (15, 25, 30, 40)] == places


@pytest.mark.parametrize(
    ("train", "told"), [(45.6, "is clear 0 s before"), (45.59, "0.01 s short"), (46.1, "clear 0.5 s before")]
)
def test_the_verdict_at_the_limit(train, told):
    assert told in verdict(replace(entry(ENOUGH).worst, train=train))


def test_with_no_storage_the_vehicle_starts_as_the_transfer_ends():
    worst = entry(BY_RULE, THROUGH).worst
    assert (worst.queue.signal, worst.queue.green[0], worst.queue.held) == (None, 26, False)
    assert worst.queue.wave == worst.queue.moving
    assert entry({"preemption.vcoi": False}).worst.queue.signal is None


def test_without_gates_only_the_flashers_are_drawn():
    second = entry(ENOUGH, {"crossing.warning": "flashers"}).second_train
    assert "Gates" not in second.rows
    assert spans(second, "Flashers") == [(30, second.end, "flashing")]


def test_gates_that_are_still_rising_start_down_afresh():
    late = {"preemption.reservice": False, "crossing.gate_rise": 9, "preemption.apt_provided": 4}
    second = entry(late).second_train
    assert spans(second, "Gates")[:2] == [(0, 7, "rising"), (7, 17, "descending")]
    assert spans(second, "Flashers") == [(0, second.end, "flashing")]


def test_a_walk_is_drawn_from_when_the_controller_answers():
    worst = entry({"preemption.delay": 1, "preemption.walk": 4}).worst
    assert spans(worst, "Ped Ø6")[:3] == [(0, 1, "don't walk"), (1, 5, "walk"), (5, 25, "ped clearance")]
    assert spans(worst, "Ø6")[:2] == [(0, 1, "normal"), (1, 25, "green")]


def test_a_phase_that_serves_only_crosswalks_has_no_vehicle_row():
    walks = {f"legs.{leg}.crosswalk": {"phase": 9} for leg in WALKS}
    rows = square(BY_RULE, walks).simulation.entries[0].worst.rows
    assert ("Ped Ø9" in rows, "Ø9" in rows, "Ø8" in rows) == (True, False, True)


def test_a_worksheet_that_allows_too_little_is_said_to():
    told = entry({"preemption.observed.south.txdot": {27: 25.5}}).agreement
    assert told.endswith("is 26 s, 0.5 s more than the worksheet's 25.5 s: the worksheet allows too little.")


def test_a_later_clear_out_is_allowed_a_slow_trains_gates():
    held = square(SECOND_LEG, {"preemption.gate_down_circuit": True}).simulation
    assert {each.leg: "slow train" in each.agreement for each in held.entries} == {
        "south": False,
        "east": True,
    }


@pytest.mark.parametrize(
    ("changes", "line", "origin", "note"),
    [
        ({}, "6", "assumed", "legs.south.grade"),
        ({"legs.south.grade": 0.5}, "6", "entered", "legs.south.grade"),
        ({"legs.south.grade": -0.5}, "6", "entered", "legs.south.grade; a downgrade counts as level"),
        (
            {"legs.south.profile": [[0, 108], [400, 100]]},
            "6",
            "measured",
            "the average behind the stop line, or over DVCD if steeper",
        ),
        ({}, "18", "entered", "signal.phases.default.yellow, the longest of any phase"),
        ({"signal": None}, "18", "assumed", "the longest of any phase"),
        ({}, "23", "entered", "signal.phases.default.yellow, for Ø2"),
        ({"signal.phases.4": {"yellow": 5}}, "23", "entered", "signal.phases.4.yellow"),
        ({"preemption.ped_clearance": 8}, "22", "entered", "preemption.ped_clearance"),
        ({}, "16", "assumed", "preemption.min_green"),
        ({}, "28", "entered", "preemption.left_turn_truck"),
        (
            {"preemption.ped_clearance_with": "yellow"},
            "23",
            "computed",
            "flashing DON'T WALK times with the yellow",
        ),
    ],
)
def test_a_line_says_where_it_came_from(changes, line, origin, note):
    found = study(design(changes)).worksheets["txdot"].line(line)
    assert (found.origin, found.note) == (origin, note)


def test_txdot_line_28_is_measured_unless_a_truck_that_turns_is_left_out():
    no_left = {"legs.east.lanes_in": ["T", "TR"], "legs.east.left_turn": None}
    designs = (design(no_left), design({"preemption.left_turn_truck": True}))
    assert [study(each).worksheets["txdot"].line("28").origin for each in designs] == ["measured"] * 2


def test_wutc_line_24_is_on_the_ground_under_the_vehicles_middle():
    """That runs from station 184.146 to 104.146, and climbs 1.6 ft in the last 40 of those 80 ft."""
    climb = {"legs.south.profile": [[0, 101.6], [104.146, 101.6], [144.146, 100], [400, 100]]}
    assert study(design(climb)).worksheets["wutc"]["grade"] == 2


def test_a_signal_that_is_not_preempted_is_not_simulated():
    assert square({"preemption.operation": "none"}).simulation is None
