"""Rings, and who moves during preemption."""

import pytest

from plansheet.signal.rings import written
from tests.preemption.designs import BY_RULE, ODOT, ON_ITS_LEG, SECOND_LEG, SIX_PHASES, refusal, square, study
from tests.sites import T_JUNCTION, THROUGH

LEGS = ("north", "east", "south", "west")


def operation(*changes):
    return square(*changes).results()["operation"]


def ptr(result):
    return {(sign["leg"], sign["turn"]) for sign in result["ptr_signs"]}


def test_eight_phases():
    result = operation(ODOT)
    assert (result["pcoi"], result["vcoi_phases"]) == (20, [3, 8])
    assert (result["limited_service_vehicle"], result["limited_service_pedestrian"]) == ([2, 5, 6, 7], [2, 6])
    assert ptr(result) == {("west", "right")}
    assert result["type7"] == result["conflicting_fya"] == result["signs"] == result["overrides"] == []
    assert operation()["pcoi"] is None


def test_six_phases_with_flashing_yellow_arrows():
    result = operation(SIX_PHASES, {"legs.east.left_turn.mode": "fya", "legs.west.left_turn.mode": "fya"})
    assert (result["vcoi_phases"], result["limited_service_vehicle"]) == ([8], [2, 5, 6])
    assert (result["conflicting_fya"], result["type7"], ptr(result)) == ([1], ["south"], {("west", "right")})


@pytest.mark.parametrize("left", [None, {"phase": 1, "mode": "protected-permissive"}])
def test_a_left_turn_on_a_circular_green_gets_a_ptr_sign(left):
    result = operation({"legs.east.left_turn": left})
    assert ptr(result) == {("west", "right"), ("east", "left")}
    assert result["limited_service_vehicle"] == [2, 5, 6, 7]


def test_no_vcoi():
    result = operation(SIX_PHASES, {"preemption.vcoi": False})
    assert (result["vcoi"], result["vcoi_phases"], result["type7"]) == (None, [], [])
    assert result["signs"] == [
        {"leg": "south", "legend": text} for text in ("STOP HERE ON RED", "NO TURN ON RED")
    ]
    assert result["overrides"] == ["preemption.vcoi"]


def test_a_vcoi_of_zero_is_not_the_decision_to_have_none():
    result = operation({"preemption.vcoi": 0})
    assert (result["vcoi"], result["vcoi_phases"], result["signs"]) == (0, [3, 8], [])


def test_a_crossed_stem_has_no_oncoming_traffic():
    result = operation(T_JUNCTION)
    assert (result["vcoi_phases"], result["limited_service_vehicle"], result["type7"]) == ([8], [2, 6], [])


@pytest.mark.parametrize(
    ("leg", "left", "served", "signs"),
    [
        ("east", None, [8], {("south", "right")}),
        ("east", {"phase": 3}, [3, 8], {("south", "right")}),
        ("west", None, [1, 8], {("south", "left")}),
        ("west", {"phase": 8}, [1], set()),  # Ø8 would light the arrow toward the track
        ("west", {"phase": 3}, [1, 8], set()),
    ],
)
def test_an_uncrossed_stem_stays_in_service_unless_it_has_an_arrow_to_the_track(leg, left, served, signs):
    track = {"tracks.main": {"crosses": leg, "at": 160, "bearing": 0, "speed": 30}}
    result = operation(BY_RULE, T_JUNCTION, track, {"legs.south.left_turn": left})
    assert (result["limited_service_vehicle"], ptr(result)) == (served, signs)


def test_a_stem_with_no_turn_that_avoids_the_track_is_held():
    track = {"tracks.main": {"crosses": "east", "at": 160, "bearing": 0, "speed": 30}}
    assert (
        operation(BY_RULE, T_JUNCTION, track, {"legs.south.lanes_in": ["R"]})["limited_service_vehicle"] == []
    )


def test_a_crosswalk_between_the_clearance_lines_is_not_served():
    assert operation(ON_ITS_LEG, {"tracks.main.at": 42})["limited_service_pedestrian"] == [6]


@pytest.mark.parametrize(("at", "served"), [(38, [5, 6]), (39, [2, 5, 6, 7])])
def test_lanes_inside_the_clearance_line_are_not_served(at, served):
    """Main Street's south edge is 30 ft out. Ø2 runs along it, and Ø7 turns onto it."""
    assert operation(ON_ITS_LEG, {"tracks.main.at": at})["limited_service_vehicle"] == served


def test_two_legs():
    result = operation(SECOND_LEG)
    assert (result["vcoi_phases"], result["limited_service_vehicle"]) == ([1, 3, 6, 8], [5])
    assert ptr(result) == {("west", "right"), ("south", "right")}


def test_two_legs_whose_phases_do_not_conflict_clear_together():
    analysis = square(
        SIX_PHASES, {"tracks.second": {"crosses": "north", "at": 180, "bearing": 90, "speed": 9}}
    )
    assert [clear_out.phases for clear_out in analysis.operation.clear_outs] == [(4, 8)]
    assert study(analysis, "north").timing.right_of_way_transfer == 26


def test_through_the_intersection():
    result = operation(BY_RULE, THROUGH)
    assert (result["vcoi"], result["vcoi_phases"], result["limited_service_vehicle"]) == (None, [], [])


@pytest.mark.parametrize("change", [{"preemption.operation": "none"}, {"crossing.warning": "passive"}])
def test_a_signal_that_is_not_preempted(change):
    result = operation(ODOT, change)
    assert (result["kind"], result["pcoi"], result["vcoi"]) == ("none", None, None)
    assert result["limited_service_vehicle"] == result["ptr_signs"] == result["vcoi_phases"] == []


def test_the_diagnostic_team_can_override_each_derived_value():
    decisions = {
        "pcoi": 25,
        "vcoi": 40,
        "vcoi_phases": [8],
        "limited_service": {"vehicle": [6, 2]},
        "ptr_signs": [{"leg": "east", "turn": "left"}],
        "type7": ["south"],
    }
    result = operation(ODOT, {"preemption": decisions})
    assert (result["pcoi"], result["vcoi"], result["vcoi_phases"], result["type7"]) == (
        25,
        40,
        [8],
        ["south"],
    )
    assert (result["limited_service_vehicle"], result["limited_service_pedestrian"]) == ([2, 6], [2, 6])
    assert (ptr(result), len(result["overrides"])) == ({("east", "left")}, 6)


SPLIT = {"legs.north.left_turn.phase": 4, "legs.south.left_turn.phase": 8}
FIFTH = {"bearing": 45, "speed": 25, "lanes_in": 1, "phase": 3}


@pytest.mark.parametrize(
    ("changes", "rings"),
    [
        ({}, ["1 2 | 3 4", "5 6 | 7 8"]),
        (SIX_PHASES, ["1 2 | 4", "5 6 | 8"]),
        (T_JUNCTION, ["1 2 |", "6 | 8"]),
        ({"legs.north.left_turn.phase": 4, "legs.south.phase": 3}, ["1 2 | 3 4", "5 6 |"]),
        ({**SIX_PHASES, "legs.south.left_turn": {"phase": 8}}, ["1 2 | 4 | 8", "5 6 | |"]),
        (SPLIT, ["1 2 | 4 | 8", "5 6 | |"]),
        ({**SIX_PHASES, "legs.fifth": FIFTH}, ["1 2 | 4 | 3", "5 6 | 8 |"]),
        ({"legs.fifth": {**FIFTH, "phase": 12}}, ["1 2 | 3 4 | 12", "5 6 | 7 8 |"]),
        ({f"legs.{leg}.crosswalk": {"phase": 9} for leg in LEGS}, ["1 2 | 3 4 | 9", "5 6 | 7 8 |"]),
        (
            {**SIX_PHASES, **{f"legs.{leg}.crosswalk": {"phase": 3} for leg in LEGS}},
            ["1 2 | 4 | 3", "5 6 | 8 |"],
        ),
        ({"signal.rings": ["2 1 | 3 4", "5 6 | 8 7"]}, ["2 1 | 3 4", "5 6 | 8 7"]),
        ({**SIX_PHASES, "signal.rings": ["1 2 | 3 4", "5 6 | 7 8"]}, ["1 2 | 4", "5 6 | 8"]),
        ({"legs.north.phase": None, "legs.north.left_turn": None}, ["1 2 | 3", "5 6 | 8"]),
        ({**SIX_PHASES, "legs.north.phase": 8}, ["1 2 |", "5 6 | 8"]),
        (
            {"legs.north.lanes_in": [], "legs.north.phase": None, "legs.north.left_turn": None},
            ["1 2 | 3", "5 6 | 8"],
        ),
    ],
)
def test_ordinary_designs_are_accepted(changes, rings):
    assert written(square(BY_RULE, changes).operation.rings) == rings


def test_split_phasing_needs_no_type_7_head():
    assert operation(SIX_PHASES, {"legs.south.phase": 3})["type7"] == []


def test_rings_that_were_made_up_are_an_assumption():
    assert "signal.rings" in {assumption.key for assumption in square(SPLIT).assumptions}
    assert "signal.rings" not in {assumption.key for assumption in square().assumptions}


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"legs.east.phase": 4}, "legs.", "Ø4 serves both"),
        ({"legs.east.left_turn.phase": 2}, "legs.east.left_turn.phase", "Ø2 serves both"),
        ({"legs.east.left_turn.phase": 5}, "legs.east.left_turn.phase", "Ø2 and Ø5 run together"),
        ({"signal.rings": ["1 2 3 4", "5 6 7 8"]}, "signal.rings", "run together"),
        ({"signal.rings": ["1 2 | 3 4", "5 6 | 8"]}, "signal.rings", "Ø7"),
        ({"signal.rings": ["1 2 | 3 4", "5 6 | 7 8 2"]}, "signal.rings", "2"),
        ({"signal.rings": ["1 2 | 3 4", "5 6 | 7 x"]}, "signal.rings", "x"),
        ({"legs.north.crosswalk": {"phase": 4}}, "legs.north.crosswalk.phase", "crosswalk"),
        ({"preemption.limited_service.vehicle": [2, 9]}, "preemption.limited_service.vehicle", "Ø9"),
        ({"preemption.limited_service.pedestrian": [5]}, "preemption.limited_service.pedestrian", "Ø5"),
        ({"preemption.vcoi_phases": [2]}, "preemption.vcoi_phases", "south"),
        ({"preemption.vcoi_phases": [3, 4, 8]}, "preemption.vcoi_phases", "Ø4"),
        ({"preemption.type7": ["sout"]}, "preemption.type7", "sout"),
        ({"preemption.extra_time_on_release": [11]}, "preemption.extra_time_on_release", "Ø11"),
    ],
)
def test_what_cannot_be_built(changes, key, words):
    problem = refusal(changes)
    assert problem.key.startswith(key)
    assert words in problem.message


def test_the_rings_that_an_error_suggests_are_accepted():
    swapped = {"legs.east.left_turn.phase": 5, "legs.west.left_turn.phase": 1}
    suggested = refusal(swapped).remedy.split('"')[1::2]
    assert written(square(swapped, {"signal.rings": suggested}).operation.rings) == suggested
