"""Hardware that can be built. Leg south runs down the y axis, `in` at +x, and the track is at y = -140."""

import math
from functools import cache

import pytest
import shapely
from shapely import LineString, Point

from plansheet.geometry.devices import place_devices
from plansheet.geometry.devices.signals import place_mast_arms
from plansheet.geometry.layout import lay_out
from plansheet.geometry.streets.medians import islands
from plansheet.model import loads
from tests.random_streets import random_streets
from tests.sites import T_JUNCTION, THROUGH, model, text

SQUARE = {"tracks.main.bearing": 90}
FAR = {"tracks.main.at": 500}
WALKS = {"legs.south.sidewalk": 6, "crossing.pedestrian_gates": True}
ONE_WAY = {"legs.south.lanes_out": 0, "legs.north.lanes_in": ["L", "R"], "legs.east.lanes_in": ["T", "TR"]}
ONE_WAY |= {"legs.east.left_turn": None, "legs.west.lanes_in": ["L", "T", "T"]}


@cache
def _laid(written):
    site = lay_out(loads(written))
    return site, place_devices(site)


def devices(changes, kind):
    return [each for each in _laid(text(SQUARE | changes))[1] if each.kind == kind]


def arms(changes, stops_short=()):
    return place_mast_arms(*_laid(text(SQUARE | changes)), stops_short)


def rounded(*points):
    return [(round(x, 2), round(y, 2)) for x, y in points]


def test_an_arm_stands_behind_the_far_crosswalk_with_a_head_over_each_lane():
    """The far crosswalk ends at y = 46 and that leg's stop line is at 53. Its curb is at x = 18."""
    arm = arms({})["south"]
    assert [x for x, _ in rounded(arm.pole, *arm.heads, arm.tip)] == pytest.approx([22, 0, 12, -3], abs=0.05)
    assert all(46 < y < 53 for _, y in (arm.pole, *arm.heads))
    assert arm.facing == pytest.approx((0, -1))
    assert arm.near_side is None


def test_heads_follow_the_lanes_of_an_offset_leg_and_pass_over_a_bike_lane():
    """The leg is 41 ft wide, so its lanes in start at -8.5, and the offset moves them by 5."""
    changes = {"legs.south.lanes_in": ["L", "TR", "bike"], "legs.south.offset": 5}
    assert [x for x, _ in rounded(*arms(changes)["south"].heads)] == [2.5, 14.5]


def test_a_single_lane_has_two_heads_8_ft_apart():
    changes = {"legs.south.lanes_in": ["LTR"], "legs.south.left_turn": None, "legs.south.lane_width": 9}
    assert 8 <= math.dist(*arms(changes)["south"].heads) < 9


def test_at_a_t_the_arm_is_behind_the_far_curb():
    arm = arms(T_JUNCTION)["south"]
    assert [y for _, y in (arm.pole, *arm.heads)] == pytest.approx([34] * 3, abs=0.5)
    assert arm.pole[0] > arm.heads[-1][0]


@pytest.mark.parametrize(("at", "near_side"), [(100, False), (120, True), (400, True)])
def test_traffic_that_waits_over_180_ft_from_the_heads_gets_a_near_side_head(at, near_side):
    """The railroad's stop line is 23 ft before the track, and the heads are about 50 ft past the origin."""
    arm = arms({"tracks.main.at": at}, ["south"])["south"]
    assert (arm.near_side is not None) == near_side
    if near_side:
        x, y = arm.near_side
        assert x == pytest.approx(22)
        assert -at + 10 <= y < -at + 30  # past the track, where it hides no flasher


@pytest.mark.parametrize("bearing", [45, 135])
def test_a_near_side_head_is_on_the_right_whichever_way_the_stop_line_slants(bearing):
    changes = FAR | {"legs.east.bearing": bearing, "legs.west.bearing": bearing + 180}
    changes |= {"legs.south.lanes_in": ["L", "T", "T", "R"], "legs.north.lanes_out": 2}
    x, _ = arms(changes | {"legs.south.pole": [40, 200], "signal.near_side_faces": True})["south"].near_side
    assert 30 < x < 45  # the curb is at 30


@pytest.mark.parametrize("entered", [False, True])
def test_an_entered_pole_has_a_near_side_head_only_if_the_model_says_so(entered):
    arm = arms({"legs.south.pole": [22, 140], "signal.near_side_faces": entered})["south"]
    assert arm.pole == (22, 140)
    assert (arm.near_side is not None) == entered


@pytest.mark.parametrize("control", ["signal", "yield"])
def test_a_signaled_slip_lane_has_its_own_heads(control):
    slip = {"turns": "R", "slip": {"radius": 90, "control": control}}
    changes = FAR | {"legs.south.lanes_in": ["L", "T", slip]}
    site, placed = _laid(text(SQUARE | changes))[0], arms(changes)
    assert ("south-slip" in placed) == (control == "signal")
    assert len(placed["south"].heads) == 2
    if control == "signal":
        line = site.slips["south"].stop_line.span(-6, 6)
        assert [40 <= line.distance(Point(head)) < 70 for head in placed["south-slip"].heads] == [True] * 2


@pytest.mark.parametrize("bearing", [20, 45, 70, 135])
def test_no_arm_comes_near_a_track_through_the_intersection(bearing):
    track = LineString(
        [(s * math.sin(math.radians(bearing)), s * math.cos(math.radians(bearing))) for s in (-999, 999)]
    )
    placed = arms({"tracks.main": THROUGH["tracks.main"] | {"bearing": bearing}}).values()
    assert len(placed) == 4
    assert all(LineString([arm.pole, arm.tip]).distance(track) >= 10 for arm in placed)


def test_a_wide_one_way_street_has_a_gate_on_each_side():
    """Four lanes lie between x = -24 and 24."""
    gates = devices(
        ONE_WAY | {"legs.south.lanes_in": ["L", "T", "T", "TR"], "legs.north.lanes_out": 3}, "gate"
    )
    assert [rounded(gate.at, gate.tip) for gate in gates] == [
        [(28.25, -155), (1, -155)],
        [(-28.25, -155), (-1, -155)],
    ]


@pytest.mark.parametrize(
    ("median", "count"),
    [(8.5, 3), (8.4, 2), ({"width": 12, "raised": False}, 2), ({"width": 12, "from": 200}, 2)],
)
def test_only_a_raised_median_that_is_there_holds_a_gate(median, count):
    assert (
        len(devices({"legs.south.lanes_in": ["L", "T", "TR"], "legs.south.median": median}, "gate")) == count
    )


def test_a_gate_over_parking_keeps_its_mast_in_line_and_off_a_skewed_track():
    changes = {"legs.south.lanes_in": ["L", "TR", "bike", "parking"], "tracks.main.at": 300}
    gate = devices(changes | {"tracks.main.bearing": 135}, "gate")[0]
    assert gate.at[1] == pytest.approx(gate.tip[1])
    assert abs(gate.at[0] + gate.at[1] + 300) / math.sqrt(2) >= 10  # the track is x + y = -300


def test_each_sidewalk_has_a_gate_on_each_side_of_the_track():
    """The curbs are at x = ±18. On the right the road's gate has station 15, so this one is 4 ft nearer."""
    gates = devices(WALKS, "pedestrian_gate")
    assert sorted(rounded(gate.at, gate.tip) for gate in gates) == [
        [(-26, -155), (-18, -155)],
        [(-26, -129), (-18, -129)],
        [(26, -151), (18, -151)],
        [(26, -125), (18, -125)],
    ]
    assert not devices(WALKS, "pedestrian_flasher")
    assert all(abs(strip.at[1] + 140) > 17 for strip in devices(WALKS, "tactile_strip"))


@pytest.mark.parametrize(
    ("changes", "count"),
    [
        (ONE_WAY, 4),
        ({"legs.south.sidewalk": {"out": 6}}, 2),
        ({"legs.south.sidewalk": 0}, 0),
        ({"crossing.pedestrian_gates": None}, 0),
        ({"crossing.warning": "passive"}, 0),
    ],
)
def test_pedestrian_gates_are_only_where_asked_for_and_walked(changes, count):
    assert len(devices(WALKS | changes, "pedestrian_gate")) == count


def side_street(at, bearing=90, **more):
    return FAR | {"streets.depot": {"meets": "south", "at": at, "bearing": bearing, **more}}


@pytest.mark.parametrize(
    ("changes", "signs"),
    [
        (side_street(614), ["sign-w10-4"]),  # its curb is at 602, and the near rail at 502.354
        (side_street(615), []),
        (side_street(600, 270), ["sign-w10-4-left"]),
        (side_street(400), ["sign-w10-4-left"]),
        (side_street(400) | {"legs.south.median": 6}, []),
        (side_street(600, driveway=True, ends=200), []),
        (FAR | {"streets.depot": {"path": [[-400, -600], [400, -600]]}}, ["sign-w10-2", "sign-w10-2-left"]),
    ],
)
def test_a_street_beside_the_track_warns_those_who_turn_toward_it(changes, signs):
    placed = devices(changes, "parallel_sign")
    assert sorted(sign.sign for sign in placed) == signs
    assert all(sign.road.name == "depot" and abs(sign.at[0]) > 155 for sign in placed)


def test_a_street_that_crosses_a_track_beside_its_leg_has_signs_on_the_leg():
    changes = side_street(320) | {
        "tracks.spur": {"path": [[90, -200], [90, -440]], "from": 0, "until": 240, "speed": 10}
    }
    signs = {sign.direction: sign.sign for sign in devices(changes, "parallel_sign")}
    assert signs == {"in": "sign-w10-3", "out": "sign-w10-3-left"}
    assert [sign.direction for sign in devices(changes, "advance_sign") if sign.road.name == "depot"] == [
        "in"
    ]


def test_signs_and_markings_stay_inside_a_street_that_ends():
    changes = {"legs.south.ends": 300, "crossing.devices.south.in.skew_sign": True}
    assert rounded(devices(changes, "advance_sign")[0].at) == [(22.25, -280)]
    assert all(each.area.bounds[1] >= -300 for each in devices(changes, "marking"))
    assert -280 < devices(changes, "skew_sign")[0].at[1] < -163


@pytest.mark.parametrize(
    ("path", "at"),
    [
        ([[0, -250], [0, -700]], (16.25, -363)),
        ([[0, -700], [0, -250]], (16.25, -363)),
        ([[0, -250], [-400, -260]], (22.25, -230)),
    ],
)
def test_the_sign_follows_onto_a_street_that_runs_on_from_the_end_of_its_leg(path, at):
    sign = devices({"legs.south.ends": 250, "streets.on": {"path": path, "control": "free"}}, "advance_sign")[
        0
    ]
    assert (*sign.at, sign.setback) == pytest.approx((*at, -at[1] - 163))


def test_a_slip_lane_at_the_gate_adds_no_lane_farther_back():
    """It leaves the leg at station 200, and has hardly parted from it at the gate."""
    path = [[12, -200], [24, -170], [26, -100], [45, -45], [110, -24]]
    changes = {"legs.south.lanes_in": ["L", "T", {"turns": "R", "slip": {"path": path}}]}
    assert [round(x.at[0]) for x in devices(changes, "marking") if x.at[1] < -300] == [0, 12]
    assert rounded(devices(changes, "advance_sign")[0].at) == [(22.25, -363)]


def test_two_crossings_share_one_sign_for_the_same_turn():
    """Two streets leave the leg 40 ft apart, and each crosses the spur at once."""
    changes = side_street(320) | {"streets.dock": {"meets": "south", "at": 360, "bearing": 90}}
    changes["tracks.spur"] = {"path": [[90, -200], [90, -440]], "from": 0, "until": 240, "speed": 10}
    assert sorted(sign.sign for sign in devices(changes, "parallel_sign")) == [
        "sign-w10-3",
        "sign-w10-3-left",
    ]


def test_signs_and_markings_keep_out_of_a_side_street():
    """They would be at station 723, and the street takes up 711 to 735."""
    changes = side_street(723)
    assert devices(changes, "advance_sign")[0].at[1] < -745
    assert devices(changes, "marking")[0].area.bounds[3] < -735


@pytest.mark.parametrize(("until", "lanes"), [(373, [0, 12]), (372, [12]), (200, [12])])
def test_markings_lie_only_in_lanes_that_are_whole(until, lanes):
    """Each X runs from station 353 to 373."""
    changes = {"legs.south.lanes_in": [{"turns": "L", "until": until}, "TR"]}
    assert [round(x.at[0]) for x in devices(changes, "marking") if x.at[1] < -300] == lanes


@pytest.mark.parametrize("seed", range(10))
def test_on_any_street_nothing_stands_in_the_road_or_fouls_a_track(seed):
    site = lay_out(model(base=random_streets(seed)))
    placed = place_devices(site, 70)
    roadway = site.pavement.difference(islands(site))
    tracks = shapely.union_all([railway.centerline.line for railway in site.railways.values()])
    posts = [(each.at, each.tip or each.at) for each in placed if each.has_foundation]
    for arm in place_mast_arms(site, placed).values():
        posts += [(arm.pole, arm.tip)] + [(arm.near_side,) * 2] * bool(arm.near_side)
    assert all(roadway.distance(Point(foot)) > 1.99 for foot, _ in posts)
    assert all(tracks.distance(shapely.multipoints(ends).convex_hull) > 9.99 for ends in posts)
    assert all(roadway.buffer(0.01).contains(each.area) for each in placed if each.kind == "marking")


def test_a_parallel_sign_follows_onto_the_street_that_continues_a_short_leg():
    """The east leg's stop line is about 50 ft out, and the leg ends at 110."""
    changes = {"tracks.main.at": 90, "legs.east.ends": 110}
    onward = {
        "streets.onward": {"path": [[100, 0], [800, 0]], "lanes_in": 2, "lanes_out": 2, "control": "free"}
    }
    [near], [far] = (
        [d for d in devices(c, "parallel_sign") if d.at[0] > 0] for c in (changes, changes | onward)
    )
    assert near.at[0] < 110 and far.at[0] > 200 and far.at[1] > 24
    assert far.facing == pytest.approx((1, 0))
