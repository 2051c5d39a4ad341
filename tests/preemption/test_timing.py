"""From the model to the forms, against hand arithmetic."""

import math
from dataclasses import astuple

import pytest

from tests.preemption.designs import BY_RULE, FOUR_QUADRANT, ODOT, SECOND_LEG, refusal, square, study
from tests.sites import MID_BLOCK, THROUGH


def lines(sheet, *numbers):
    return [sheet[str(number)] for number in numbers]


def assumed(analysis):
    return {assumption.key: assumption.value for assumption in analysis.assumptions}


@pytest.mark.parametrize("method", ["txdot", "wutc"])
@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        # Transfer is 20 + 4 + 2; 26 + 19.6 + 4 - 20 rounds up to 30; the green is 1.25 × 30 + 15.
        ("advance", (26, 19.6, 49.6, 20, 30, 53)),
        ("simultaneous", (26, 19.6, 49.6, 20, 30, 53)),
        # Pedestrians are cleared already, and greens end at once, so transfer is 4 + 2.
        ("odot", (6, 19.6, 29.6, 20, 10, 28)),
        ("odot-advanced", (6, 19.6, 29.6, 20, 10, 28)),
    ],
)
def test_timing(method, operation, expected):
    analysis = square({"preemption.operation": operation, "preemption.method": method})
    assert astuple(study(analysis).timing) == expected
    assert next(iter(study(analysis).worksheets)) == method
    assert analysis.operation.vcoi == expected[-1]


def test_the_forms_get_the_lengths_of_the_results():
    approach = square().results()["approaches"][0]
    txdot, wutc = approach["worksheets"]["txdot"], approach["worksheets"]["wutc"]
    assert [approach[name] for name in ("csd", "mtcd", "sbd", "dvcd")] == [81.65, 18.35, 6.65, 80]
    assert [txdot[line] for line in ("1", "2", "3", "36")] == [81.65, 18.35, 6.65, 80]
    assert (approach["mtcd_from_stop_line"], wutc["18"], wutc["19"], approach["ssd"]) == (25, 81.65, 25, 200)


def test_traffic_that_leaves_the_signal_is_not_timed():
    leaving = study(square(), direction="out")
    assert (leaving.timing, leaving.distances.csd, dict(leaving.worksheets)) == (None, None, {})


def test_left_turning_truck():
    sheet = study(square({"preemption.left_turn_truck": True})).worksheets["txdot"]
    # 30 + 32 + 19 - 41 + 64.41 + 55 = 159.41 ft at 10 mph is 10.87 s, less 6 s of yellow and red.
    assert lines(sheet, 4, 5, 7, 28, 31, 33, 40) == [30, 32, 90, 1, 159.41, 4.9, 24.5]


def test_no_left_turn_toward_the_tracks():
    no_left = {"legs.east.lanes_in": ["T", "TR"], "legs.east.left_turn": None}
    assert (
        study(square({"preemption.left_turn_truck": True}, no_left)).worksheets["txdot"].values["28"] is False
    )


def test_each_interval_is_the_longest_of_any_phase():
    phases = {3: {"yellow": 5.42}, 1: {"red": 3}, 8: {"ped_clearance": 24}}
    phases["default"] = {"yellow": 4, "red": 2, "ped_clearance": 20}
    sheets = study(square({"signal.phases": phases})).worksheets
    assert lines(sheets["txdot"], 18, 19, 21, 22, 23, 24, 27) == [5.5, 3, 0, 24, 4, 2, 30]
    assert lines(sheets["wutc"], 4, 7, 8, 10, 13, 14, 17) == [1, 4, 3, 8, 4, 2, 30]


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_a_timed_phase_in_no_ring_still_gives_the_longest_intervals(method):
    spare = {"yellow": 5.5, "red": 3, "ped_clearance": 31}
    timing = {"signal.phases": {"default": {"yellow": 4, "red": 2, "ped_clearance": 20}, 9: spare}}
    timing |= {"preemption.method": method}
    assert study(square(timing)).timing.right_of_way_transfer == 31 + 5.5 + 3
    assert lines(study(square(timing)).worksheets["wutc"], 4, 10) == [9, 9]
    assert study(square(ODOT, timing)).timing.right_of_way_transfer == 5.5 + 3
    assert square(ODOT, timing).operation.pcoi == 31
    assert square(timing).operation.rings == square().operation.rings


def test_a_timed_phase_of_the_rings_counts_though_no_leg_uses_it():
    timing = {"signal.phases": {"default": {"yellow": 4, "red": 2, "ped_clearance": 20}, 9: {"yellow": 6}}}
    rings = {"signal.rings": ["1 2 | 3 4 | 9", "5 6 | 7 8 |"]}
    analysis = square(ODOT, timing, rings, {"preemption.min_green": 5})
    assert study(analysis).timing.right_of_way_transfer == analysis.simulation.entries[0].worst.transfer == 13


@pytest.mark.parametrize(("kept", "transfer"), [(0, 11), (8, 14), (60, 26)])
def test_pedestrian_clearance_can_only_be_shortened(kept, transfer):
    assert study(square({"preemption.ped_clearance": kept})).timing.right_of_way_transfer == transfer


def test_no_crosswalks_no_pedestrian_time():
    none = {f"legs.{leg}.crosswalk": False for leg in ("north", "east", "south", "west")}
    assert study(square(none)).timing.right_of_way_transfer == 11
    assert square(none, ODOT).operation.pcoi is None


def test_truncation_advice_applies_only_when_chosen():
    facts = {"preemption.pedestrian_activity": "very-light", "crossing.trains_per_day": 4}
    assert study(square(facts)).worksheets["txdot"]["22"] == 20
    assert study(square(facts, {"preemption.ped_clearance": "suggested"})).worksheets["txdot"]["22"] == 0
    assert refusal({"preemption.ped_clearance": "suggested"}).key == "preemption.ped_clearance"


def test_intermediate_truncation_walks_to_the_middle_of_the_farthest_lane():
    facts = {"preemption.pedestrian_activity": "light", "crossing.trains_per_day": 8}
    chosen = {"preemption.ped_clearance": "suggested", "legs.south.crosswalk": {"length": 36}}
    assert study(square(facts, chosen)).worksheets["txdot"]["22"] == (36 - 6) / 3


def test_advance_time_provided():
    txdot = study(square({"preemption.apt_provided": 40}))
    wutc = study(square({"preemption.apt_provided": 40, "preemption.method": "wutc"}))
    assert (txdot.timing.required_apt, wutc.timing.required_apt) == (30, 30)
    assert txdot.timing.track_clearance_green == wutc.timing.track_clearance_green == 1.25 * 40 + 15
    short = study(square({"preemption.apt_provided": 12, "preemption.method": "wutc"}))
    assert (*lines(short.worksheets["wutc"], 33, 35, 36), short.shortfall) == (12, 18, 30, 18)


@pytest.mark.parametrize("operation", ["odot", "odot-advanced", "simultaneous"])
def test_only_advance_preemption_credits_advance_time(operation):
    south = study(square({"preemption.operation": operation, "preemption.apt_provided": 60}))
    assert (south.worksheets["txdot"]["49"], south.worksheets["wutc"]["33"]) == (0, 0)
    assert south.shortfall > 0


def test_clearance_time_is_from_each_forms_own_mtcd_unless_entered():
    wide = {"crossing.devices.south.in": {"gate": 170, "stop_line": 178}}  # 38.35 ft and 46.35 ft
    analysis = square(wide)
    assert (study(analysis).worksheets["txdot"]["46"], study(analysis).worksheets["wutc"]["31"]) == (1, 2)
    assert assumed(analysis)["preemption.clearance_time"] == 1
    entered = square(wide, {"preemption.clearance_time": 6})
    assert study(entered).timing.min_warning == 26
    assert "preemption.clearance_time" not in assumed(entered)


def test_grade():
    assert study(square({"legs.south.grade": 4})).worksheets["txdot"]["39"] == 15.9
    assert study(square({"legs.south.grade": -12})).timing.queue_clearance == 19.6


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_a_steep_grade_needs_observed_times(method):
    steep = {"legs.south.grade": 12, "preemption.method": method}
    problem = refusal(steep)
    assert (problem.key, "12%" in problem.message) == ("legs.south.grade", True)
    times = {"preemption.observed.south.acceleration": {"dvcd": 25, "dvrd": 40, "length": 20}}
    south = study(square(steep, times))
    assert (south.timing.queue_clearance, set(south.worksheets)) == (32.4, {"txdot", "wutc"})


def test_a_steep_grade_need_be_answered_only_on_the_governing_form():
    south = study(square({"legs.south.grade": 12, "preemption.observed.south.txdot": {39: 25, 63: 40}}))
    assert list(south.worksheets) == ["txdot"]
    assert "WUTC form is left out" in south.notes[-1]


def test_choices_that_the_forms_leave():
    sheets = study(square({"preemption.clear": "vehicle", "preemption.extra_length": 5})).worksheets
    assert lines(sheets["txdot"], "9a", 36, 59) == [5, 85, 60]
    assert lines(sheets["wutc"], 20, 23, 47) == [60, 85, 60]
    high = study(square({"preemption.variability": "high"})).worksheets
    assert high["txdot"]["65"] == high["wutc"]["51"] == 1.6 * 30 + 15


def test_an_observed_line_stands():
    south = study(square({"preemption.observed.south.txdot": {35: 14}}))
    assert (south.timing.queue_clearance, south.worksheets["txdot"].line("35").origin) == (26.2, "override")


@pytest.mark.parametrize(
    ("key", "value", "at"),
    [
        ("south.txdot", {99: 1}, "south.txdot.99"),
        ("south.txdot", {28: 1}, "south.txdot.28"),
        ("south.wutc", {22: -3}, "south.wutc.22"),
        ("south.fdot_in", {6: 12}, "south.fdot_in"),
        ("north.txdot", {35: 1}, "north"),
    ],
)
def test_an_observation_that_cannot_be_used(key, value, at):
    assert refusal({f"preemption.observed.{key}": value}).key == f"preemption.observed.{at}"


def test_gate_down_circuit_needs_only_queue_clearance():
    assert square({"preemption.gate_down_circuit": True}).operation.vcoi == 19.6
    assert square({"preemption.gate_down_circuit": True, "crossing.warning": "flashers"}).operation.vcoi == 53


def test_slow_gates_lengthen_the_green():
    sheets = study(square({"crossing.gate_delay": 5, "crossing.gate_descent": 13})).worksheets
    assert sheets["txdot"]["54"] == sheets["wutc"]["39"] == 18


def test_vehicle_gate_check():
    # 26 + 7.4 + 10.0 s to clear the gate, against 3 + 3.4 s.
    assert lines(study(square()).worksheets["wutc"], 55, 58, 60, 61) == [43.4, 0.344, 6.4, 37]
    assert study(square({"preemption.gate_timing.offset": 10})).worksheets["wutc"]["58"] == 0.5


def test_four_quadrant_gates_reproduce_a_published_site():
    """Taft Street eastbound, in Table 2b of the FDOT report."""
    devices = {"crossing.devices.south.in": {"gate": 155, "stop_line": 165, "exit_gate": 125}}
    published = {"preemption.observed.south.fdot_in": {6: 12.5, 16: 15.2}}
    analysis = square(FOUR_QUADRANT, devices, published)
    sheets = study(analysis).worksheets
    assert lines(sheets["fdot"], 1, 11, 7, 17, "18a", "18b") == [10, 40, 9.06, 11.76, 8.76, 0]
    assert "fdot" in study(analysis, direction="out").worksheets
    assert sheets["txdot"]["54"] == sheets["wutc"]["39"] == 21.8  # 11.76 + 10, later than the other direction
    defaults = {
        "preemption.gate_timing.length": 55,
        "preemption.gate_timing.offset": 6,
        "legs.south.grade": 0,
    }
    assert defaults.items() <= assumed(analysis).items()
    computed = study(square(FOUR_QUADRANT, devices, {"preemption.gate_timing.length": 70})).worksheets["fdot"]
    assert lines(computed, 6, 16) == pytest.approx([12.5, 15.2], abs=0.11)


def test_an_entered_exit_gate_delay_sets_when_the_last_gate_closes():
    assert study(square(FOUR_QUADRANT, {"crossing.exit_gate_delay": 12})).worksheets["txdot"]["54"] == 25


def test_a_truck_that_cannot_climb():
    assert refusal(FOUR_QUADRANT, {"preemption.gate_timing.grade": 5}).key == "preemption.gate_timing.grade"


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_two_legs_clear_in_turn(method):
    analysis = square(SECOND_LEG, {"preemption.method": method})
    assert [(c.legs, c.phases) for c in analysis.operation.clear_outs] == [
        (("south",), (3, 8)),
        (("east",), (1, 6)),
    ]
    assert astuple(study(analysis).timing) == (26, 19.6, 49.6, 20, 30, 53)
    # 26 + 53 + 4 + 2 s of transfer; 2 + 166.65/20 + 12.2 s of queue clearance.
    assert astuple(study(analysis, "east").timing)[:5] == (85, 22.6, 111.6, 20, 92)


def test_a_gate_down_circuit_holds_the_first_green_into_the_second_transfer():
    analysis = square(SECOND_LEG, {"preemption.gate_down_circuit": True})
    assert study(analysis, "east").timing.right_of_way_transfer == 1.25 * 30 + 15 + 6


def test_two_crossings_cannot_share_one_advance_time():
    assert study(square(SECOND_LEG, {"preemption.apt_provided": 92}), "east").shortfall > 0
    own = {"preemption.observed": {"south": {"apt_provided": 30}, "east": {"apt_provided": 92}}}
    assert [s.shortfall for s in square(SECOND_LEG, own).studies] == [0] * 4


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_through_the_intersection_the_advance_time_covers_the_transfer(method):
    analysis = square(BY_RULE, THROUGH, {"preemption.method": method, "preemption.clearance_time": 30})
    assert len(analysis.studies) == 4
    for each in analysis.studies:
        assert each.timing.max_preemption - 50 < 26
        assert (each.distances.csd, each.timing.required_apt, each.shortfall) == (None, 26, 26)


def test_through_the_intersection_the_design_vehicle_must_clear():
    for each in square(BY_RULE, THROUGH, {"preemption.clearance_time": 0}).studies:
        start = math.ceil(10 * (2 + each.distances.mtcd_from_stop_line / 20)) / 10
        needed = 26 + start + each.worksheets["txdot"]["39"] + 4 - 20
        assert each.timing.required_apt == math.ceil(round(needed, 6)) > 26


def test_mid_block():
    analysis = square(BY_RULE, MID_BLOCK, FOUR_QUADRANT, {"signal": None})
    assert (analysis.operation, analysis.simulation) == (None, None)
    assert [(s.timing, list(s.worksheets)) for s in analysis.studies] == [(None, ["fdot"])] * 2


def test_defaults_are_listed_under_the_keys_that_replace_them():
    bare = {"signal": None, "preemption": None, "legs.west.crosswalk": {"length": 71}}
    values = assumed(square(ODOT, bare))
    # 1 + 1.47 × 42/20 = 4.09 s, to the next half second; 71 ft at 3.5 ft/s is 20.3 s.
    assert (values["signal.phases.default.yellow"], values["signal.phases.4.ped_clearance"]) == (4.5, 21)
    assert (values["preemption.pcoi"], values["preemption.design_vehicle"]) == (21, "WB-67")
    keys = [key for key in values if key.startswith(("signal", "preemption", "crossing.gate"))]
    assert {"signal.phases.default.red", "preemption.vcoi", "crossing.gate_descent"} <= set(keys)
    entered = square(ODOT, bare, {key: values[key] for key in keys})
    assert not set(keys) & set(assumed(entered))
    assert study(entered).timing == study(square(ODOT, bare)).timing


def test_unconfirmed_keys_are_listed_with_their_values():
    keys = [
        "legs.south.lanes_in",
        "crossing.devices.south.in.gate",
        "legs.east.left_turn",
        "legs.west.median",
    ]
    values = assumed(square({"unconfirmed": keys}))
    assert [values[key] for key in keys] == ["[L, TR]", 150, "{phase: 1}", 0]


def test_a_clearance_time_is_assumed_with_no_signal_too():
    """MTCD is (15 + 8.354)/sin 50° + 24/tan 50° = 50.6 ft, two parts of 10 ft over 35."""
    analysis = square(BY_RULE, MID_BLOCK, {"signal": None}, {"tracks.main.bearing": 50})
    assert [each.value for each in analysis.assumptions if each.key == "preemption.clearance_time"] == [2]
    assert "at least 22 seconds" in " ".join(map(str, analysis.sequence))


def test_the_earlier_clear_out_is_named_by_its_street():
    assert any("clears after northbound Mill St" in note for note in study(square(SECOND_LEG), "east").notes)
