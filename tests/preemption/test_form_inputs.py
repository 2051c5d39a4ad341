"""Each line that the program fills in, against the form's own instruction and hand arithmetic."""

import math
import random

import pytest

from plansheet.reports.summary import controller_part
from tests.preemption.designs import BY_RULE, FOUR_QUADRANT, ODOT, SECOND_LEG, findings, square, study
from tests.preemption.test_timing import assumed, lines
from tests.sites import THROUGH

WUTC = {"preemption.method": "wutc"}
METHODS = pytest.mark.parametrize("method", ["txdot", "wutc"])
STOP_LINE = 156.646


def settings(**values):
    return {f"preemption.{name}": value for name, value in values.items()}


def phases(own):
    return {"signal.phases": {"default": {"yellow": 4, "red": 2, "ped_clearance": 20}, **own}}


def observed(**values):
    return {"preemption.observed.south": values}


def forms(*changes):
    sheets = study(square(*changes)).worksheets
    return sheets["txdot"], sheets["wutc"]


def level_time(feet):
    """WUTC Equation 1 for a WB-50, scaled to the chart's 12.2 s for 80 ft."""
    exact = 1.018 * math.exp(17.75 - 7.984 * math.sqrt(4.94 + 2 / 7.984 * math.log(0.481 / feet)))
    return math.ceil(10 * exact) / 10


def climb(start, end, percent):
    """A profile that is level, but for a climb between two distances past the railroad stop line."""
    rise = percent * (end - start) / 100
    points = [[-500, rise], [STOP_LINE - end, rise], [STOP_LINE - start, 0], [900, 0]]
    return {"legs.south.profile": points}


def test_the_worst_phase_brings_its_own_yellow_and_red():
    """The pattern of Dysart Road at Grand Avenue: no one phase has the longest of each interval."""
    own = {
        1: {"yellow": 3, "red": 6},
        2: {"yellow": 4.3, "red": 3.9, "ped_clearance": 45},
        6: {"yellow": 4.4, "red": 2},
    }
    txdot, wutc = forms(phases(own))
    assert lines(txdot, 18, 19, 22, 23, 24, 27) == [4.4, 6, 45, 4.3, 3.9, 53.2]
    assert lines(wutc, 4, 7, 8, 10, 12, 13, 14, 17) == [1, 3, 6, 2, 45, 4.3, 3.9, 53.2]


def test_the_worst_walk_is_the_longest_sum_with_the_clearance_that_is_kept():
    own = phases({2: {"ped_clearance": 24}, 6: {"ped_clearance": 23, "yellow": 5, "red": 3}})
    txdot, wutc = forms(own)
    assert lines(wutc, 10, 12, 13, 14) == [6, 23, 5, 3]
    assert lines(txdot, 22, 73) == [23, 24]  # a controller set to 23 s would cut Ø2 short
    own = phases({2: {"ped_clearance": 40}, 6: {"yellow": 5}})
    assert lines(forms(own)[1], 10, 12, 13) == [2, 40, 4]
    assert lines(forms(own, settings(ped_clearance=10))[1], 10, 12, 13) == [6, 10, 5]
    assert lines(forms(own, observed(wutc={12: 10}))[1], 10, 12, 13) == [6, 10, 5]


@pytest.mark.parametrize(("red", "expected"), [(5, [1, 5, 4, 2, 11]), (5.1, [8, 0, 6, 5.1, 11.1])])
def test_a_track_clearance_phase_counts_only_if_its_yellow_and_red_outlast_the_rest(red, expected):
    assert lines(forms(phases({8: {"yellow": 6, "red": red}}))[1], 4, 5, 7, 8, 9) == expected


def test_which_phases_conflict():
    slow = phases({8: {"yellow": 6}})
    assert lines(forms(slow, settings(vcoi=False))[1], 4, 9) == [8, 13]
    assert lines(forms(phases({3: {"yellow": 6}}), settings(vcoi_phases=[8]))[1], 4, 9) == [3, 13]


def test_a_later_clear_out_waits_for_the_yellow_and_red_of_the_earlier():
    own = phases({3: {"yellow": 5, "red": 1.5}, 2: {"yellow": 6, "red": 3}})
    analysis = square(SECOND_LEG, WUTC, own)
    first, later = (study(analysis, leg) for leg in ("south", "east"))
    assert lines(later.worksheets["wutc"], 4, 7, 8) == [3, 5, 1.5]
    assert later.timing.right_of_way_transfer == 29 + first.timing.track_clearance_green + 6.5


@pytest.mark.parametrize("seed", range(6))
def test_the_transfer_is_the_longest_that_any_one_phase_takes(seed):
    chance = random.Random(seed)
    times = {
        p: {"yellow": chance.randint(30, 60) / 10, "red": chance.randint(5, 60) / 10} for p in range(1, 9)
    }
    walks = {p: chance.randint(12, 22) for p in (2, 4, 6, 8)}
    green, kept = chance.choice([0, 2, 8]), chance.choice([0, 15, 30])
    entered = {p: times[p] | ({"ped_clearance": walks[p]} if p in walks else {}) for p in times}
    change = {p: each["yellow"] + each["red"] for p, each in times.items()}
    walking = max(min(kept, walks[p]) + change[p] for p in walks)
    driving = max(change[p] + (0 if p in (3, 8) else green) for p in times)
    longest = green + sum(max(each[name] for each in times.values()) for name in ("yellow", "red"))
    txdot, wutc = forms({"signal.phases": entered}, settings(min_green=green, ped_clearance=kept))
    assert (txdot["27"], wutc["17"]) == pytest.approx((max(walking, longest), max(walking, driving)))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (settings(ped_clearance_with="yellow"), [0, 2]),
        (settings(ped_clearance_with="yellow-and-red"), [0, 0]),
        (observed(txdot={23: 0, 24: 0}), [0, 0]),
        (settings(ped_clearance_with="yellow", ped_clearance=1), [0, 2]),
        # After a WALK, the yellow and red last longer than a short clearance that times with them.
        (settings(ped_clearance_with="yellow", ped_clearance=1, walk=7), [3, 2]),
        (settings(ped_clearance_with="yellow-and-red", ped_clearance=4.5, walk=7), [0, 1.5]),
    ],
)
def test_a_clearance_that_times_with_the_yellow_and_red(changes, expected):
    txdot, wutc = forms(changes)
    assert lines(txdot, 23, 24) == lines(wutc, 13, 14) == expected


def test_under_odot_no_green_is_kept_unless_entered():
    txdot, wutc = forms(ODOT)
    assert (txdot["16"], wutc["5"], assumed(square(ODOT))["preemption.min_green"]) == (0, 0, 0)
    assert forms(ODOT, settings(min_green=5))[0]["16"] == forms()[0]["16"] == 5
    assert study(square(ODOT, SECOND_LEG), "east").timing.right_of_way_transfer == 6 + 28 + 6


@pytest.mark.parametrize(
    ("profile", "expected"),
    [
        # The vehicle's middle goes from -27.5 ft to 52.5 ft for line 24, and on to 134.15 ft for line 49.
        (climb(60, 130, 5), [0, round(350 / 161.65, 2), 0]),
        (climb(0, 40, 4), [2, round(160 / 161.65, 2), 0]),
        (climb(-55, -33, 5), [0, 0, 2]),
        (climb(-200, 300, -3), [0, 0, 0]),
    ],
)
def test_each_wutc_time_takes_the_grade_of_its_own_stretch(profile, expected):
    assert lines(forms(profile)[1], "grade", "dvrd_grade", "length_grade") == expected


def test_a_climb_through_the_storage_lengthens_the_green():
    profile = climb(52.5, 134.15, 4 * 161.65 / 81.65)  # 4% over DVRD, for which Table 2 gives 1.33
    assert lines(forms(profile)[1], 24, 49, 54) == [12.2, math.ceil(13.3 * level_time(161.65)) / 10, 10]
    assert any("averages 4%" in note for note in study(square(profile)).notes)
    assert not study(square()).notes
    shorter = forms(profile, settings(clear="vehicle"))[1]
    assert shorter["dvrd_grade"] == round(4 * 161.65 / 81.65 * 55 / 135, 2)


def test_a_descent_through_the_storage_cannot_make_dvrd_quicker_than_dvcd():
    profile = {"legs.south.profile": [[0, -1], [STOP_LINE - 52.5, 6.4], [STOP_LINE + 27.5, 0], [900, 0]]}
    over_dvrd = round(100 * (7.4 * 22.496 / 104.146 - 1) / 161.65, 2)
    assert lines(forms(profile)[1], "grade", "dvrd_grade", 24, 49) == [8, over_dvrd, 19.8, 19.8]


@pytest.mark.parametrize(
    ("percent", "method", "levels"), [(8, "wutc", []), (9, "wutc", ["violation"]), (9, "txdot", ["warning"])]
)
def test_a_storage_steeper_than_the_tables_still_opens(percent, method, levels):
    changes = climb(70, 134.15, percent * 161.65 / 64.15) | settings(method=method)
    found = findings(square(changes), "grade-beyond-tables")
    assert [(f.level, f.key, f.measured) for f in found] == [(x, "legs.south.profile", 9) for x in levels]
    assert forms(changes)[1]["dvrd_grade"] == 8
    assert not findings(square(changes, observed(acceleration={"dvrd": 45})), "grade-beyond-tables")


@METHODS
def test_a_vehicle_seen_to_be_slow_over_the_track_is_slow_through_the_storage(method):
    analysis = square(ODOT, settings(method=method, clearance_time=30), observed(acceleration={"dvcd": 25}))
    through = 25 * level_time(161.65) / 12.2
    assert study(analysis).timing.queue_clearance == 32.4
    assert analysis.operation.vcoi == math.ceil(7.4 + through)
    assert not findings(analysis, "observation-impossible")


@pytest.mark.parametrize(
    ("seen", "form", "line", "expected"),
    [
        ({"txdot": {37: 24.4}}, 0, 63, 2 * level_time(161.65)),
        ({"txdot": {38: 2}}, 0, 63, 2 * level_time(161.65)),
        ({"acceleration": {"dvcd": 6}}, 0, 63, level_time(161.65)),
        ({"acceleration": {"dvcd": 25, "dvrd": 25}}, 1, 49, 25),
        ({"txdot": {40: 50}}, 0, 64, 50 + level_time(161.65) - 12.2),
        ({"wutc": {25: 50}}, 1, 50, 50 + level_time(161.65) - 12.2),
        ({"wutc": {50: 19.6}}, 1, 50, 19.6),
        ({"acceleration": {"length": 12.2}}, 0, 39, 12.2),
        ({"acceleration": {"length": 20}}, 0, 39, 20 * 12.2 / level_time(55)),
        ({"wutc": {54: 20}}, 1, 24, 20 * 12.2 / level_time(55)),
        ({"wutc": {56: 6, 57: 14}}, 0, 54, 20),
    ],
)
def test_an_observation_reaches_the_lines_that_include_it(seen, form, line, expected):
    assert forms(observed(**seen))[form][str(line)] == pytest.approx(expected, abs=0.099)
    assert not findings(square(observed(**seen)), "observation-impossible")


@pytest.mark.parametrize(
    ("seen", "key", "raised"),
    [
        ({"acceleration": {"dvcd": 24.4, "dvrd": 24.3}}, "acceleration.dvrd", 2 * level_time(161.65)),
        ({"wutc": {49: 12.1}}, "wutc.49", level_time(161.65)),
        ({"txdot": {64: 19.5}}, "txdot.64", 7.4 + level_time(161.65)),
        ({"txdot": {1: 54, 59: 10}}, "txdot.59", 54),
        ({"wutc": {18: 54, 47: 0}}, "wutc.47", 54),
    ],
)
def test_an_impossible_observation_is_raised_and_reported(seen, key, raised):
    (finding,) = findings(square(observed(**seen)), "observation-impossible")
    assert (finding.level, finding.key) == ("warning", f"preemption.observed.south.{key}")
    assert finding.limit == pytest.approx(raised)


def test_only_a_storage_shorter_than_the_vehicle_has_to_be_cleared_whole():
    assert forms(observed(txdot={1: 55, 59: 10}))[0]["59"] == 10
    txdot, wutc = forms({"legs.south.stop_line": 91.646}, settings(clear="vehicle"))
    assert txdot["59"] == wutc["47"] == 40


def test_with_a_gate_down_circuit_the_wutc_green_still_clears_the_storage():
    circuit = settings(gate_down_circuit=True)
    assert square(circuit, WUTC).operation.vcoi == pytest.approx(7.4 + level_time(161.65))
    assert square(circuit, observed(txdot={77: 30})).operation.vcoi == 30


@METHODS
@pytest.mark.parametrize(("provided", "shortfall"), [(0, 30), (12, 18), (30, 0), (45, 0)])
def test_the_required_advance_time_is_the_need_whatever_is_provided(method, provided, shortfall):
    south = study(square(settings(method=method, apt_provided=provided)))
    assert (south.timing.required_apt, south.shortfall) == (30, shortfall)
    assert south.timing.track_clearance_green == math.ceil(1.25 * max(provided, 30) + 15)


@pytest.mark.parametrize(("provided", "expected"), [(29.6, (0, 29.6, 0)), (28.7, (1, 30, 1.3))])
def test_the_wutc_form_asks_for_nothing_once_the_need_of_29_6_s_is_met(provided, expected):
    south = study(square(WUTC, settings(apt_provided=provided)))
    assert (*lines(south.worksheets["wutc"], 35, 36), south.shortfall) == expected


def test_an_observed_additional_warning_time_stands():
    given = WUTC | settings(apt_provided=10)
    assert study(square(given, observed(wutc={35: 4}))).timing.required_apt == 14
    assert study(square(given, observed(wutc={35: 0}))).timing.required_apt == 10


@METHODS
def test_through_the_intersection_the_need_is_the_transfer_whatever_is_provided(method):
    analysis = square(BY_RULE, THROUGH, settings(method=method, clearance_time=30, apt_provided=40))
    assert {(each.timing.required_apt, each.shortfall) for each in analysis.studies} == {(26, 0)}


def test_the_railroads_clearance_time_is_not_rounded_up():
    assert forms(settings(clearance_time=2.59))[1]["32"] == 22.5


@pytest.mark.parametrize(("delay", "descent"), [(3.9, 6), (4.1, 10)])
def test_wutc_line_57_is_for_the_gate_that_is_down_first(delay, descent):
    gates = {"crossing.exit_gate_delay": delay, "preemption.gate_timing.exit_descent": 6}
    assert forms(FOUR_QUADRANT, gates)[1]["57"] == descent


def test_a_second_train_is_assumed_to_be_served_where_there_is_a_second_track():
    second, key = {"tracks.second": {"parallel_to": "main", "offset": -15}}, "preemption.reservice"
    assert assumed(square(second))[key] is True
    for changes in ({}, second | {key: True}, second | settings(operation="none")):
        assert key not in assumed(square(changes))


def test_the_longest_distance_that_a_model_can_give_is_timed():
    ends = {"crossing.devices.south.in": {"gate": 6000, "stop_line": 6000, "exit_gate": -6000}}
    txdot, wutc = forms(FOUR_QUADRANT, ends)
    assert (txdot["36"], txdot["39"], wutc["24"]) == (12_055, level_time(12_055), level_time(12_055))


# Ø4 has the longest clearance, Ø6 the longest yellow, and Ø1, with no crosswalk, the longest red.
UNEQUAL = phases(
    {
        1: {"red": 5, "ped_clearance": 0},
        4: {"ped_clearance": 26},
        6: {"yellow": 5, "red": 3},
    }
)


@pytest.mark.parametrize(("seen", "expected"), [(26, [26, 4, 2]), (27, [27, 5, 3])])
def test_an_observed_clearance_over_every_phases_could_be_any_phases(seen, expected):
    txdot, _ = forms(UNEQUAL, observed(txdot={22: seen}))
    assert lines(txdot, 22, 23, 24) == expected


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        (UNEQUAL, "takes 36 s, not 32 s"),  # 26 + 5 + 5, and Ø4's 26 + 4 + 2
        (UNEQUAL | settings(delay=1, controller_response=0.5, walk=2), "takes 39.5 s, not 35.5 s"),
        (UNEQUAL | settings(ped_clearance_with="yellow"), "takes 31 s, not 28 s"),
        (UNEQUAL | settings(ped_clearance_with="yellow-and-red"), None),
        (UNEQUAL | ODOT | WUTC | settings(other_green=1), "takes 11 s, not 10 s"),  # Ø1's 4 + 5
        (UNEQUAL | ODOT, None),  # TxDOT 18 and 19 are the longest already
        ({}, None),
    ],
)
def test_the_report_says_what_one_entry_time_for_every_phase_would_cost(changes, told):
    remarks = controller_part(square(changes)).remarks[1:]
    assert [told in remark for remark in remarks] == ([True] if told else [])
