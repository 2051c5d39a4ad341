"""Which legs are crossed, where lanes lead, and what cannot be built."""

import math

import pytest
import shapely

from plansheet import InputError, analyze
from plansheet.geometry.devices.signals import place_mast_arms
from plansheet.geometry.layout import lay_out
from tests import sites
from tests.random_sites import random_site


def crossed(changes):
    site = lay_out(sites.model(changes))
    return site.layout, sorted(site.crossed_legs)


def test_the_crossed_legs_are_found_by_geometry():
    assert crossed({}) == ("one-leg", ["south"])
    assert crossed(sites.TWO_LEGS) == ("two-legs", ["east", "south"])
    assert crossed(sites.THROUGH) == ("through", ["east", "north", "south", "west"])


@pytest.mark.parametrize(("east", "expected"), [(299, ["east", "south"]), (301, ["south"])])
def test_a_second_crossing_counts_within_300_feet(east, expected):
    assert crossed({"tracks.main.bearing": math.degrees(math.atan2(east, 140))})[1] == expected


def test_a_named_crossing_counts_at_any_distance_and_so_does_the_track_beside_it():
    changes = {"tracks.main.at": 500, "tracks.second": {"parallel_to": "main", "offset": 15}}
    assert [track.name for track in lay_out(sites.model(changes)).approaches[0].tracks] == ["second", "main"]


def test_through_is_the_leg_nearest_straight_ahead_however_sharp_the_skew():
    site = lay_out(sites.model({"legs.east.bearing": 30, "legs.west.bearing": 210}))
    turns = {m.turn: m.to for m in site.movements if m.leg == "south"}
    assert turns == {"left": "west", "through": "north", "right": "east"}


def test_counted_lanes_on_the_stem_of_a_t_turn_both_ways():
    site = lay_out(sites.model(sites.T_JUNCTION | {"legs.south.lanes_in": 2}))
    assert {(m.turn, m.lanes) for m in site.movements if m.leg == "south"} == {
        ("left", (0,)),
        ("right", (1,)),
    }


def test_a_crosswalk_runs_with_the_through_phase_beside_it():
    crosswalks = lay_out(sites.model()).crosswalks
    assert {leg: walk.phase for leg, walk in crosswalks.items()} == {
        "south": 2,
        "west": 4,
        "north": 6,
        "east": 8,
    }
    # 60 ft of lanes, and on each side the curb return's bulge 11 ft from the cross street.
    radius = 6 / (1 - math.sqrt(0.5))
    assert crosswalks["east"].length == pytest.approx(
        60 + 2 * (radius - math.sqrt(radius**2 - (radius - 11) ** 2)), abs=0.05
    )


def test_a_path_may_start_beside_the_origin_or_leave_it_out():
    for path, x in (([[20, 0], [20, -400]], 20), ([[0, -100], [0, -400]], 0)):
        site = lay_out(sites.model({"legs.south.bearing": None, "legs.south.path": path}))
        assert site.roads["south"].centerline.point(140) == pytest.approx((x, -140))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"crossing.devices.south.in.gate": 130}, "crossing.devices.south.in.gate"),
        ({"crossing.devices.south.out.gate": 150}, "crossing.devices.south.out.gate"),
        (
            {"crossing.devices.south.in": {"gate": 170, "stop_line": 165}},
            "crossing.devices.south.in.stop_line",
        ),
        (
            {"crossing.warning": "four-quadrant", "crossing.devices.south.in.exit_gate": 150},
            "crossing.devices.south.in.exit_gate",
        ),
        ({"crossing.devices.north.in.gate": 170}, "crossing.devices.north.in"),
        ({"tracks.main.bearing": 180.5, "tracks.main.at": 3000, "crossing.crosses": "south"}, "tracks.main"),
        ({"tracks.main": {"through": [9000, 9000], "bearing": 135, "speed": 9}}, "tracks"),
        ({**sites.T_JUNCTION, "legs.south.lanes_in": ["T"]}, "legs.south.lanes_in"),
        ({"legs.south.stop_line_bearing": 2}, "legs.south.stop_line_bearing"),
    ],
)
def test_what_cannot_be_built_is_a_located_error(changes, key):
    with pytest.raises(InputError) as refused:
        lay_out(sites.model(changes))
    problem = refused.value.problems[0]
    assert problem.key == key
    assert problem.line
    assert problem.remedy


@pytest.mark.parametrize("seed", [250, 292, 304, 315, 329, 365, 383])
def test_poles_stand_clear_of_tracks_through_the_intersection(seed):
    site = lay_out(sites.model(base=random_site(seed)))
    poles = shapely.multipoints([arm.pole for arm in place_mast_arms(site).values()])
    assert all(poles.distance(railway.centerline.line) > 8.354 for railway in site.railways.values())


@pytest.mark.parametrize("name", sites.AWKWARD)
def test_poles_stand_off_the_pavement(name):
    site = lay_out(sites.model(sites.AWKWARD[name]))
    arms = place_mast_arms(site)
    assert set(arms) == {leg for leg, road in site.roads.items() if road.leg.phase}
    assert all(site.pavement.distance(shapely.Point(arm.pole)) > 3 for arm in arms.values())


def leaves(value, names):
    """Every number, flag and leg name in the results, in order."""
    if isinstance(value, dict | list):
        return [
            leaf
            for each in (value.values() if isinstance(value, dict) else value)
            for leaf in leaves(each, names)
        ]
    if isinstance(value, str):
        return [names[value]] if value in names else []
    return [value]


@pytest.mark.parametrize("turn", [0.1, 123.4, 270])
@pytest.mark.parametrize(
    "name", ["t-junction", "skew-35", "curved-track", "two-legs", "through", "four-quadrant"]
)
def test_turning_and_renaming_change_no_result(name, turn):
    data = sites.changed(sites.AWKWARD[name])
    before = analyze(sites.model(base=data)).results()
    names = {leg: f"leg-{9 - n}" for n, leg in enumerate(data["legs"])}
    data["legs"] = {names[leg]: facts for leg, facts in data["legs"].items()}
    for each in (*data["legs"].values(), *data["tracks"].values()):
        each["bearing"] = (each["bearing"] + turn) % 360
        if "crosses" in each:
            each["crosses"] = names[each["crosses"]]
    after = analyze(sites.model(base=data)).results()
    for part in ("approaches", "operation"):
        assert leaves(after[part], {new: new for new in names.values()}) == leaves(before[part], names)


@pytest.mark.parametrize("bend", [-5, 0, 5])
def test_a_leg_that_no_lane_goes_through_to_is_not_a_turn(bend):
    site = lay_out(sites.model({"legs.north.lanes_in": ["L", "R"], "legs.north.bearing": bend % 360}))
    assert {(m.turn, m.to) for m in site.movements if m.leg == "north"} == {
        ("left", "east"),
        ("right", "west"),
    }


def test_a_timing_sheet_may_be_typed_as_it_stands():
    short = {
        "legs.north.left_turn": None,
        "legs.south.left_turn": None,
        "legs.north.phase": 3,
        "legs.south.phase": 4,
    }
    tidy = short | {"signal.rings": ["1 2 | 3 4", "5 6 |"]}
    typed = short | {
        "signal.rings": ["1 2 | 3 4", "5 6"],
        "legs.south.left_turn": {"phase": 4, "mode": "permissive"},
    }
    first, second = (analyze(sites.model(each)).results() | {"fingerprint": ""} for each in (typed, tidy))
    assert first == second
