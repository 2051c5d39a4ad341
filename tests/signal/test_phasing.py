"""The times that are not entered, by the formulas in the manual; the rings; and the words for them."""

import pytest

from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import loads
from plansheet.signal.movements import oncoming, side_conflicts
from plansheet.signal.phasing import find_phasing, walking_time
from plansheet.signal.rings import written as typed
from plansheet.signal.wording import brief_list, initials, joined, number, turn_name
from tests.preemption.designs import SIX_PHASES
from tests.review.entered import PLAIN, written
from tests.sites import T_JUNCTION

LEGS = tuple(PLAIN["legs"])
NO_LEFTS = {f"legs.{leg}.lanes_in": ["TR"] for leg in LEGS} | {f"legs.{leg}.left_turn": None for leg in LEGS}
FIFTH = {"bearing": 45, "speed": 25, "lanes_in": 1, "phase": 9, "street": "Elm St"}


def site(*changes):
    return lay_out(loads(written({key: value for each in changes for key, value in each.items()})))


def phasing(*changes):
    return find_phasing(site(*changes))[0]


def each_leg(**values):
    return {f"legs.{leg}.{name}": value for leg in LEGS for name, value in values.items()}


@pytest.mark.parametrize(
    ("speed", "grade", "yellow"),
    [
        (20, 0, 4),  # 2.98 s, under the least
        (33, 0, 4),  # 1 + 1.47 × 40 / 20 = 3.94 s
        (34, 0, 4.5),  # 4.01 s
        (47, 0, 5),  # 4.97 s
        (48, 5, 5.5),  # 5.04 s: a climb earns nothing
        (40, -4.1, 5),  # 1 + 1.47 × 47 / (2 × 8.68) = 4.98 s
        (40, -4.3, 5.5),  # 5.01 s
        (40, -40, 6),
        (70, 0, 6),  # 6.66 s, over the most
    ],
)
def test_the_yellow(speed, grade, yellow):
    times = phasing(each_leg(speed=20), {"legs.east.speed": speed, "legs.east.grade": grade}).times
    assert {each.yellow for each in times.values()} == {yellow}


@pytest.mark.parametrize(
    ("lanes", "station", "speed", "red"),
    [
        (NO_LEFTS, 40, 45, 2),  # 100 / 66 = 1.5 s, under the least
        (NO_LEFTS, 55.7, 30, 3),  # (111.4 + 20) / 44 = 2.99 s
        (NO_LEFTS, 56.3, 30, 3.5),  # 3.01 s
        (NO_LEFTS, 60, 10, 6),  # 9.5 s, over the most
        ({}, 58.3, 45, 3.5),  # a left turn: (82.45 + 20) / 29.4 = 3.49 s
        ({}, 58.7, 45, 4),  # 3.51 s
    ],
)
def test_the_red(lanes, station, speed, red):
    assert phasing(lanes, each_leg(stop_line=station, speed=speed)).times[2].red == red


def test_a_default_serves_only_the_phases_that_lack_a_time():
    """Ø1 and Ø6 come at 60 mph, and the others need 4.09 s at most."""
    own = {1: {"yellow": 3}, 6: {"yellow": 5.51}, 12: {"yellow": 3.2}, 13: {"red": 1}}
    walk = {"legs.north.crosswalk": {"phase": 9}}
    found, assumptions = find_phasing(site(walk, {"legs.east.speed": 60, "signal.phases": own}))
    assert [found.times[phase].yellow for phase in (1, 2, 6, 9)] == [3, 4.5, 5.6, 5.6]
    assert [(each.yellow, each.red, each.ped_clearance) for each in found.unplaced.values()] == [
        (3.2, 0, 0),
        (0, 1, 0),
    ]
    told = {each.key: each for each in assumptions}["signal.phases.default.yellow"]
    assert told.value == 4.5
    assert "Ø2, Ø3, Ø4, Ø5, Ø7 and Ø8. This is enough to stop from 7 mph over" in str(vars(told))


def test_a_phase_with_two_crosswalks_clears_the_longer():
    walks = {"legs.east.crosswalk": {"phase": 9, "length": 70}}
    walks |= {"legs.north.crosswalk": {"phase": 9, "length": 40}}
    found, assumptions = find_phasing(site(walks))
    assert (found.times[9].ped_clearance, found.times[1].ped_clearance) == (20, 0)
    assert any("its 70 ft crosswalk" in str(vars(each)) for each in assumptions)
    assert [walking_time(feet) for feet in (70.004, 70.01)] == [20, 21]


def test_what_a_left_turn_yields_to():
    plain = site()
    left = next(m for m in plain.movements if (m.leg, m.turn) == ("south", "left"))
    assert {(m.leg, m.turn) for m in oncoming(plain, left)} == {
        ("north", "through"),
        ("north", "right"),
        ("east", "through"),
        ("west", "through"),
    }
    assert side_conflicts(plain) == []
    assert {(a.leg, b.leg) for a, b in side_conflicts(site(SIX_PHASES))} == {
        ("south", "west"),
        ("north", "east"),
    }


@pytest.mark.parametrize(
    ("changes", "rings"),
    [
        (T_JUNCTION | {"legs.south.phase": 5}, ["1 2 | 5", "6 |"]),
        (SIX_PHASES | {"legs.north.phase": 3, "legs.south.phase": 7}, ["1 2 | 3", "5 6 | 7"]),
        (
            SIX_PHASES | {"legs.fifth": FIFTH | {"phase": 3}, "legs.north.phase": 8},
            ["1 2 | | 3", "5 6 | 8 |"],
        ),
        ({"signal.rings": ["1 2 | 3 4 | 7 8", "5 6"]}, ["1 2 | 3 4 | 7 8", "5 6 | |"]),
    ],
)
def test_rings(changes, rings):
    assert typed(phasing(changes).rings) == rings


@pytest.mark.parametrize(
    ("changes", "key", "message", "remedy"),
    [
        (
            {"legs.east.left_turn.phase": 2},
            "legs.east.left_turn.phase",
            "The left turn from east to south crosses the through movement from west to east, and Ø2 serves",
            "make it permissive",
        ),
        (NO_LEFTS | {"legs.west.phase": 8}, "legs.west.phase", "Ø8 serves both", "another phase"),
        (
            {"legs.east.left_turn.phase": 5},
            "legs.east.left_turn.phase",
            "the standard dual ring lets",
            "such",
        ),
        ({"signal.rings": ["1 2 3 4", "5 6 7 8"]}, "signal.rings", "these rings let", "such as"),
        ({"legs.north.crosswalk": {"phase": 8}}, "legs.north.crosswalk.phase", "from south to north", ""),
        ({"legs.north.crosswalk": {"phase": 7}}, "legs.north.crosswalk.phase", "left turn from north", ""),
    ],
)
def test_phases_that_cannot_run_together_are_refused_at_the_likely_key(changes, key, message, remedy):
    with pytest.raises(InputError) as caught:
        phasing(changes)
    problem = caught.value.problems[0]
    assert (problem.key, message in problem.message, remedy in problem.remedy) == (key, True, True)


def test_words():
    assert [joined(each) for each in ("", "a", "ab", "abc")] == ["", "a", "a and b", "a, b and c"]
    assert [brief_list(each, 3) for each in ("abc", "abcd")] == ["a, b and c", "a, b and 2 others"]
    assert [initials(each) for each in ("northwestbound", "eastbound")] == ["NWB", "EB"]
    assert [number(each) for each in (1.236, 20.0, -0.001)] == ["1.24", "20", "0"]


def test_a_turn_is_named_by_where_it_goes_only_if_its_leg_has_two():
    five = site({"legs.fifth": FIFTH})
    names = {turn_name(five, m) for m in five.movements if m.leg == "south"}
    assert names == {
        "the left turn from northbound Mill St",
        "the through movement from northbound Mill St",
        "the right turn from northbound Mill St to northeastbound Elm St",
        "the right turn from northbound Mill St to eastbound Main St",
    }
