"""The face and the sign that each movement has in each interval."""

import pytest

from plansheet.preemption.indications import columns
from tests.preemption.designs import BY_RULE, ON_ITS_LEG, SECOND_LEG, SIX_PHASES, square
from tests.sites import T_JUNCTION, THROUGH

ARROW, GREEN, FYA, RED = "green-arrow", "green", "flashing-yellow-arrow", "red"
ONE_WAY_OUT = {
    **BY_RULE,
    "legs.south": {"street": "Mill St", "bearing": 180, "speed": 30, "lanes_in": 0, "lanes_out": 2},
    "legs.west.lanes_in": ["L", "T", "TR"],
}


def rows(*changes):
    return {(row["leg"], row["turn"]): row for row in square(*changes).results()["operation"]["indications"]}


def table(*changes):
    """Each movement's intervals in order. A ! marks one in which a sign forbids it."""
    return {
        movement: [
            state["face"] + "!" * state["forbidden"] for state in (*row["clear_outs"], row["limited_service"])
        ]
        for movement, row in rows(*changes).items()
    }


def test_eight_phases():
    assert table() == {
        ("south", "left"): [ARROW, RED],
        ("south", "through"): [GREEN, RED],
        ("south", "right"): [GREEN, RED],
        ("north", "left"): [RED, ARROW],
        ("north", "through"): [RED, RED],
        ("north", "right"): [RED, RED],
        ("east", "left"): [RED, RED],
        ("east", "through"): [RED, GREEN],
        ("east", "right"): [RED, GREEN],
        ("west", "left"): [RED, ARROW],
        ("west", "through"): [RED, GREEN],
        ("west", "right"): ["red!", "green!"],
    }


def test_a_row_in_the_results():
    assert rows()["west", "right"] == {
        "leg": "west",
        "turn": "right",
        "to": "south",
        "lanes": [3],
        "toward_track": True,
        "signal": "intersection",
        "normal": [{"phase": 2, "face": GREEN}],
        "clear_outs": [{"face": RED, "forbidden": True}],
        "limited_service": {"face": GREEN, "forbidden": True},
    }


@pytest.mark.parametrize(
    ("leg", "mode", "normal", "intervals"),
    [
        ("east", "protected", {1: ARROW}, [RED, RED]),
        ("east", "fya", {1: ARROW, 2: FYA}, [RED, RED]),
        ("east", "protected-permissive", {1: ARROW, 6: GREEN}, ["red!", "green!"]),
        ("east", None, {6: GREEN}, ["red!", "green!"]),
        ("west", "fya", {5: ARROW, 6: FYA}, [RED, ARROW]),
        ("west", None, {2: GREEN}, [RED, GREEN]),
        ("north", "fya", {7: ARROW, 8: FYA}, [FYA, ARROW]),
        ("south", "fya", {3: ARROW, 4: FYA}, [ARROW, RED]),
        ("south", None, {8: GREEN}, [ARROW, RED]),  # a Type 7 head
    ],
)
def test_each_kind_of_left_turn(leg, mode, normal, intervals):
    change = {f"legs.{leg}.left_turn.mode": mode} if mode else {f"legs.{leg}.left_turn": None}
    assert {each["phase"]: each["face"] for each in rows(change)[leg, "left"]["normal"]} == normal
    assert table(change)[leg, "left"] == intervals


def test_a_stems_yellow_arrow_flashes_with_its_own_green():
    stem = rows(T_JUNCTION, {"legs.south.left_turn": {"phase": 3, "mode": "fya"}})["south", "left"]
    assert stem["normal"] == [{"phase": 3, "face": ARROW}, {"phase": 8, "face": FYA}]


def test_a_sign_is_dark_while_its_own_leg_clears():
    found = table(SECOND_LEG, {"legs.south.lanes_in": ["L", "T", "R"]})
    assert found["south", "right"] == [GREEN, "red!", "red!"]
    assert found["west", "right"] == ["red!", "red!", "red!"]
    assert found["east", "left"] == [RED, ARROW, RED]


def test_a_type_7_arrow_has_no_lit_sign_beside_it():
    assert table(SECOND_LEG, {"legs.east.left_turn": None})["east", "left"] == ["red!", ARROW, "red!"]


def test_no_type_7_arrow_is_derived_against_a_green():
    two_phase = {**SIX_PHASES, "legs.north.phase": 8}
    assert (table(two_phase)["south", "left"], square(two_phase).operation.type7) == ([GREEN, RED], ())


def test_a_derived_sign_goes_dark_beside_an_arrow_that_shares_the_clear_outs_phase():
    shared = {
        **T_JUNCTION,
        "legs.south.lanes_in": ["R"],
        "legs.south.phase": 1,
        "legs.east.left_turn.mode": "protected-permissive",
    }
    assert table(shared)["east", "left"] == [ARROW, "green!"]


@pytest.mark.parametrize("mode", ["protected", "fya"])
def test_a_red_arrow_does_not_stop_a_left_turn_into_a_one_way_street(mode):
    assert table(ONE_WAY_OUT, {"legs.east.left_turn.mode": mode})["east", "left"] == ["red!"]


def test_no_turn_on_red_forbids_only_a_turn_that_could_be_made_on_red():
    found = table({"preemption.vcoi": False})
    assert [found["south", turn] for turn in ("left", "through", "right")] == [[RED], [RED], ["red!"]]
    served = table({"preemption.vcoi": False, "preemption.limited_service.vehicle": [8]})
    assert served["south", "right"] == [GREEN]


def test_a_right_turn_inside_the_clearance_line_gets_a_sign():
    """Main Street's south edge is 30 ft out, and the clearance line 8.35 ft from the track."""
    near = {**ON_ITS_LEG, "tracks.main.at": 38}
    assert table(near)["south", "right"] == [GREEN, "red!"]
    assert table(near, {"tracks.main.at": 39})["south", "right"] == [GREEN, RED]


def test_a_movement_with_no_phase_has_no_face():
    assert table({"legs.north.phase": None})["north", "through"] == ["none", "none"]


def test_a_signal_that_is_not_preempted_runs_on():
    found = table({"preemption.operation": "none"})
    assert (found["north", "through"], found["east", "left"], found["west", "right"]) == (
        [GREEN],
        [ARROW],
        [GREEN],
    )


@pytest.mark.parametrize(
    ("changes", "heads"),
    [
        ({}, [("Track clearance", "Ø3, Ø8", ()), ("Limited service", "Ø2, Ø5, Ø6, Ø7", (2, 6))]),
        (
            SECOND_LEG,
            [
                ("Track clearance 1", "Ø3, Ø8", ()),
                ("Track clearance 2", "Ø1, Ø6", ()),
                ("Limited service", "Ø5", ()),
            ],
        ),
        (BY_RULE | THROUGH, [("Limited service", "all red", ())]),
    ],
)
def test_the_intervals_in_order(changes, heads):
    assert [(each.title, each.phases, each.walks) for each in columns(square(changes).operation)] == heads
