import itertools
import math
import random
from collections import Counter

import pytest
import shapely

from plansheet.errors import InputError
from plansheet.geometry.devices import place_devices
from plansheet.geometry.layout import lay_out
from plansheet.geometry.streets.medians import raised_median
from tests.sites import AWKWARD, MID_BLOCK, T_JUNCTION, THROUGH, changed, model, text

# Mill St runs south from the origin, 36 ft wide, and the track crosses it square at y = -140. So gates
# stand at stations 155 and 125, and stop lines at 163 and 117. Stopping sight distance at 30 mph is 200 ft.
SQUARE = {"tracks.main.bearing": 90}
WALKS = {**SQUARE, "legs.south.sidewalk": 6}
IN, OUT = "crossing.devices.south.in", "crossing.devices.south.out"


def devices(changes, kind=None, vehicle=0):
    return [d for d in place_devices(lay_out(model(changes)), vehicle) if kind in (None, d.kind)]


def places(changes, kind):
    return sorted((round(d.at[0], 2), round(d.at[1], 2)) for d in devices(changes, kind))


def counts(changes):
    return Counter(device.kind for device in devices(changes))


def test_a_square_crossing_by_rule():
    assert places(SQUARE, "gate") == [(-22.25, -125), (22.25, -155)]
    assert [d.tip for d in devices(SQUARE, "gate")] == [pytest.approx((-6, -155)), pytest.approx((-6, -125))]
    (cantilever,) = devices(SQUARE, "cantilever")
    assert (*cantilever.at, *cantilever.tip) == pytest.approx((22.25, -160, 0, -160))
    assert cantilever.facing == pytest.approx((0, -1))
    assert places(SQUARE, "do_not_stop_sign") == [(22.25, -155)]
    assert (22.25, -363) in places(SQUARE, "advance_sign")
    assert places(SQUARE, "marking")[1:] == [(0, -363), (12, -363)]
    assert devices(SQUARE, "marking")[0].area.bounds == pytest.approx((-4, -373, 4, -353))
    assert devices(SQUARE, "stop_line")[0].area.bounds == pytest.approx((-6, -165, 18, -163))


def test_sidewalks_move_the_masts_back_and_get_flashers_and_strips():
    assert places(WALKS, "gate") == [(-26, -125), (26, -155)]
    assert places(WALKS, "pedestrian_flasher") == [(-26, -155), (26, -125)]
    # Each starts 2 ft before the masts, of which the cantilever's is at station 160.
    strips = devices(WALKS, "tactile_strip")
    assert sorted((d.direction, round(d.at[0]), round(d.at[1], 2)) for d in strips) == [
        ("in", -21, -158), ("in", 21, -163), ("out", -21, -122), ("out", 21, -122),
    ]  # fmt: skip
    assert [d.area.area for d in strips] == pytest.approx([12] * 4, abs=0.01)


@pytest.mark.parametrize(("spacing", "strips"), [(15, 4), (34.6, 4), (34.71, 8)])
def test_strips_lie_between_two_tracks_only_where_there_is_room_to_wait(spacing, strips):
    """From 30 ft between the nearest rails, which is 34.708 ft between centerlines."""
    changes = {**WALKS, "tracks.second": {"parallel_to": "main", "offset": spacing}}
    assert counts(changes)["tactile_strip"] == strips


def test_a_one_way_leg_warns_both_ends_of_both_sidewalks():
    one_way = {**WALKS, "legs.south.lanes_in": [], "legs.south.phase": None, "legs.south.left_turn": None}
    warned = places(one_way, "gate") + places(one_way, "pedestrian_flasher")
    assert sorted(warned) == [(-14, -155), (-14, -125), (14, -155), (14, -125)]
    assert counts(one_way)["tactile_strip"] == 4


@pytest.mark.parametrize(
    ("warning", "expected"),
    [
        ("gates", {"gate": 2, "cantilever": 1, "pedestrian_flasher": 2}),
        ("four-quadrant", {"gate": 2, "exit_gate": 2, "cantilever": 1}),
        ("flashers", {"flasher": 2, "cantilever": 1, "pedestrian_flasher": 2}),
        ("passive", {"yield_sign": 2}),
    ],
)
def test_each_kind_of_warning(warning, expected):
    always = {"crossbuck": 2, "do_not_stop_sign": 1, "advance_sign": 2, "marking": 3, "stop_line": 2}
    always |= {"emergency_sign": 2, "parallel_sign": 2}
    assert counts({**WALKS, "crossing.warning": warning}) == {**always, "tactile_strip": 4, **expected}


def test_the_plaque_counts_the_tracks():
    assert [plaque.tracks for plaque in devices(AWKWARD["three-tracks"], "tracks_plaque")] == [3, 3]


def test_a_median_runs_its_length_from_the_track_but_not_into_the_intersection():
    ends = [
        d.area.bounds[1::2]
        for d in devices({**SQUARE, "legs.south.median": 6, "legs.south.median_length": 100}, "median")
    ]
    assert ends == [pytest.approx((-250.354, -150.354)), pytest.approx((-129.646, -53))]


def test_a_median_that_carries_the_track_is_no_island():
    street_running = {"tracks.main": {"through": [0, 0], "bearing": 0, "speed": 10}}
    street_running |= {f"legs.{leg}.median": 30 for leg in ("north", "east", "south")}
    assert [device.road.name for device in devices(street_running, "median")] == ["east"]


def test_an_out_sign_stands_a_full_stopping_distance_back_where_the_leg_is_long_enough():
    sign = devices({**SQUARE, "tracks.main.at": 400}, "advance_sign")[1]
    assert (*sign.at, sign.setback) == pytest.approx((-22.25, -177, 200))
    assert not sign.remark


@pytest.mark.parametrize(("at", "setback"), [(179, 100), (250, 171)])
def test_an_out_sign_stays_past_the_intersection_and_says_so(at, setback):
    """The crosswalk ends at station 46, the sign stands 10 ft past it, and the stop line is at `at` - 23."""
    changes = {**SQUARE, "tracks.main.at": at}
    sign = devices(changes, "advance_sign")[1]
    assert (sign.road.name, sign.station, sign.setback) == ("south", 56, pytest.approx(setback))
    assert "200 ft" in sign.remark
    assert not devices(changes, "parallel_sign")


@pytest.mark.parametrize(("at", "explained"), [(132, False), (133, True), (178.9, True)])
def test_with_no_room_for_the_sign_the_roads_before_the_intersection_carry_it(at, explained):
    """Main St's edge is at station 30, so from 132.354 the near rail is 100 ft from it."""
    near = {**SQUARE, "tracks.main.at": at}
    signs = devices(near, "parallel_sign")
    assert {d.road.name: d.sign for d in signs} == {"west": "sign-w10-2", "east": "sign-w10-2-left"}
    assert all(("100 ft" in sign.remark) == explained for sign in signs)
    sign = devices(near, "advance_sign")[1]
    assert sign.road.name == "north"
    assert sign.setback >= 200


@pytest.mark.parametrize("choice", [{"advance_sign": True}, {"parallel_signs": {"west": False}}])
def test_the_model_can_keep_the_sign_on_a_short_leg(choice):
    changes = {**SQUARE, OUT: choice}
    assert devices(changes, "advance_sign")[1].road.name == "south"
    assert not devices(changes, "parallel_sign")


def test_the_parallel_sign_pictures_the_intersection():
    near = {**SQUARE, "tracks.main.at": 100}
    signs = {d.road.name: d.sign for d in devices({**T_JUNCTION, **near}, "parallel_sign")}
    assert signs == {"west": "sign-w10-3", "east": "sign-w10-3-left"}
    stem = {"legs.east": None, "legs.west.lanes_in": ["L", "R"], "legs.west.left_turn": None}
    stem |= {"legs.north.lanes_in": ["TR"], "legs.north.left_turn": None, "legs.south.lanes_in": ["L", "T"]}
    assert [d.sign for d in devices({**stem, **near}, "parallel_sign")] == ["sign-w10-4"]


def test_mid_block_signs_stand_on_whichever_leg_the_distance_reaches():
    off_center = {**MID_BLOCK, "tracks.main": {"crosses": "south", "at": 60, "bearing": 90, "speed": 40}}
    assert places(off_center, "advance_sign") == [(-28.25, 163), (28.25, -283)]
    assert "do_not_stop_sign" not in counts(off_center)


def test_the_model_moves_and_removes_devices():
    moved = {"cantilever": 170, "do_not_stop_sign": 180, "advance_sign": 420, "marking": 300}
    moved |= {"pedestrian_flasher": 165, "tactile_strip": 152, "marking_lanes": [2]}
    removed = dict.fromkeys(["marking", "pedestrian_flasher", "tactile_strip"], False)
    changes = {**WALKS, IN: moved, OUT: {**removed, "advance_sign": -150, "parallel_signs": {"west": 222}}}
    assert places(changes, "cantilever") == [(26, -170)]
    assert places(changes, "do_not_stop_sign") == [(26, -180)]
    assert places(changes, "advance_sign") == [(-22.25, 150), (26, -420)]
    assert places(changes, "marking") == [(12, -300)]
    assert places(changes, "pedestrian_flasher") == [(-26, -165)]
    assert places(changes, "tactile_strip") == [(-21, -153), (21, -153)]
    assert places(changes, "parallel_sign") == [(-222, -34.25)]


def test_an_approach_s_own_list_of_existing_devices_replaces_the_crossing_s():
    changes = {"crossing.existing": ["gate", "crossbuck"], f"{OUT}.existing": ["advance_sign"]}
    changes["tracks.main.at"] = 400
    existing = {(d.direction, d.kind) for d in devices(changes) if d.existing}
    assert existing == {("in", "gate"), ("in", "crossbuck"), ("out", "advance_sign")}


@pytest.mark.parametrize(
    ("changes", "key", "value", "said"),
    [
        ({}, f"{IN}.cantilever", 140, "from 149 to 248"),
        ({}, f"{IN}.cantilever", 400, "over 100 ft"),
        ({}, f"{IN}.cantilever", 149, "within 10 ft of a track"),
        ({"crossing.warning": "passive"}, f"{IN}.cantilever", True, "passive"),
        ({}, f"{IN}.advance_sign", 100, "not before the tracks"),
        ({}, f"{OUT}.advance_sign", 200, "not before the tracks"),
        ({}, f"{OUT}.advance_sign", 0, "in the intersection"),
        (T_JUNCTION, f"{OUT}.advance_sign", -200, "no through lane"),
        ({}, f"{OUT}.do_not_stop_sign", 10, "in the intersection"),
        ({}, f"{OUT}.marking", 35, "in the intersection"),
        ({}, f"{IN}.marking", 170, "on a stop line"),
        ({}, f"{IN}.marking", 152, "on a track"),
        ({}, f"{IN}.marking_lanes", [3], "no lane 3"),
        ({}, f"{IN}.pedestrian_flasher", True, "no sidewalk"),
        ({}, f"{IN}.tactile_strip", 160, "no sidewalk"),
        (WALKS, f"{IN}.tactile_strip", 145, "not before the tracks"),
        ({}, f"{OUT}.storage_sign", True, "no storage"),
        ({}, f"{IN}.high_speed_sign", 100, "not before the tracks"),
        ({}, f"{OUT}.parallel_signs.north", True, "east, west"),
        ({}, f"{OUT}.parallel_signs.west", 5, "not on the approach"),
    ],
)
def test_an_impossible_device_is_a_located_error(changes, key, value, said):
    changes = {**SQUARE, **changes, key: value}
    with pytest.raises(InputError) as error:
        devices(changes)
    (problem,) = error.value.problems
    assert problem.key == key
    assert said in str(problem)
    assert key.rsplit(".", 1)[1] in text(changes).splitlines()[problem.line - 1]


def test_the_counts_of_the_clark_county_petition_can_be_modeled():
    """Section 11 of the WUTC petition. The geometry is made up."""
    changes = {
        **THROUGH,
        "tracks.second": {"parallel_to": "main", "offset": 15},
        **{f"legs.{leg}.sidewalk": 6 for leg in ("north", "east", "south", "west")},
        "legs.east.lanes_in": ["LTR"],
        "legs.east.left_turn": None,
        "legs.west.lanes_in": ["L", "TR"],
        "crossing.devices.north.in": {"pedestrian_flasher": False, "marking_lanes": [2]},
    }
    expected = {"gate": 4, "cantilever": 3, "pedestrian_flasher": 3, "advance_sign": 4, "marking": 6}
    expected |= {"tracks_plaque": 4, "do_not_stop_sign": 4}
    assert {kind: counts(changes)[kind] for kind in expected} == expected


def random_changes(seed):
    chance = random.Random(seed)
    changes = dict(chance.choice([{}, {}, T_JUNCTION, THROUGH, MID_BLOCK]))
    track = changed(changes)["tracks"]["main"]
    track["bearing"] = chance.uniform(30, 150) if "crosses" in track else chance.uniform(30, 60)
    if "crosses" in track:
        track["at"] = chance.uniform(70, 400)
    changes["tracks.main"] = track
    if chance.random() < 0.4:
        changes["tracks.second"] = {"parallel_to": "main", "offset": 15}
    for leg, entered in changed(changes)["legs"].items():
        changes[f"legs.{leg}.bearing"] = (entered["bearing"] + chance.uniform(-12, 12)) % 360
        for key, values in (("sidewalk", [0, 5, 10]), ("shoulder", [0, 0, 8]), ("median", [0, 0, 14])):
            changes[f"legs.{leg}.{key}"] = chance.choice(values)
    changes["crossing.warning"] = chance.choice(["gates", "four-quadrant", "flashers", "passive"])
    changes["crossing.quiet_zone"] = chance.random() < 0.5
    track["speed"] = chance.choice([40, 90])
    return changes


@pytest.mark.parametrize("seed", [*range(25), 105, 115, 120])
def test_by_rule_nothing_stands_in_the_road_or_on_the_track(seed):
    site = lay_out(model(random_changes(seed)))
    placed = place_devices(site, 200)
    tracks = shapely.union_all([railway.centerline.line for railway in site.railways.values()])
    posts = [d for d in placed if d.has_foundation and "no clear ground between" not in d.remark]
    roadway = site.pavement.difference(
        shapely.union_all([raised_median(site, r) for r in site.roads.values()])
    )
    for post in posts:
        assert roadway.distance(shapely.Point(post.at)) > 1.99
        assert tracks.distance(shapely.Point(post.at)) > 8.35
        assert not post.tip or not shapely.LineString([post.at, post.tip]).intersects(tracks)
    assert all(math.dist(a.at, b.at) > 3.49 for a, b in itertools.combinations(posts, 2))
    for device in placed:
        if device.kind == "marking":
            assert site.pavement.contains(device.area)
            assert not site.junction.intersects(device.area)
        if device.kind == "tactile_strip":
            assert site.sidewalks.buffer(0.01).contains(device.area)
        if device.kind in ("marking", "tactile_strip"):
            assert tracks.distance(device.area) > (8.35 if device.kind == "marking" else 14.3)
    masts = sum(device.kind in ("gate", "flasher") for device in placed)
    assert sum(device.kind == "crossbuck" for device in placed) == max(masts, len(site.approaches))


@pytest.mark.parametrize(("median", "arms"), [(14, 2), (0, 1)])
def test_a_wide_approach_gets_a_median_gate_or_a_remark(median, arms):
    wide = {
        "legs.south.lanes_in": ["L", "T", "T", "TR"],
        "legs.north.lanes_out": 2,
        "legs.south.median": median,
    }
    gates = [d for d in devices(wide) if d.kind == "gate" and d.key.startswith("crossing.devices.south.in")]
    assert len(gates) == arms
    # Four 12 ft lanes are more than one 38 ft arm can cover.
    assert all(math.dist(gate.at, gate.tip) <= 38 or "median gate" in gate.remark for gate in gates)
    assert arms == 1 or math.dist(gates[0].tip, gates[1].tip) == pytest.approx(2)


def test_turning_the_site_moves_no_device_along_its_leg():
    def stations(turn):
        changes = {"tracks.main.bearing": 60 + turn, "tracks.main.at": 120}
        for leg, bearing in (("north", 0), ("east", 90), ("south", 180), ("west", 270)):
            changes |= {f"legs.{leg}.bearing": (bearing + turn) % 360, f"legs.{leg}.sidewalk": 6}
        return sorted((d.key, d.kind, round(d.station, 2), round(d.offset, 2)) for d in devices(changes))

    assert stations(0) == stations(137)


@pytest.mark.parametrize(("speed", "stations"), [(80, []), (81, [263])])
def test_fast_trains_get_a_sign_midway_between_the_w10_1_and_the_stop_line(speed, stations):
    signs = devices({**SQUARE, "tracks.main.speed": speed}, "high_speed_sign")
    assert [round(sign.station) for sign in signs if sign.direction == "in"] == stations
    assert [sign.sign for sign in signs] == ["sign-w10-8"] * 2 * len(stations)
    assert all(46 < sign.station < 117 for sign in signs if sign.direction == "out")


def test_with_no_room_past_the_intersection_the_sign_stands_across_it():
    changes = {**SQUARE, "tracks.main.at": 70, "tracks.main.speed": 90}
    advance, sign = (devices(changes, kind)[1] for kind in ("advance_sign", "high_speed_sign"))
    assert (sign.road.name, sign.direction) == ("north", "in")
    assert 46 < sign.station < advance.station


def test_short_storage_gets_its_signs_with_the_length_rounded_down():
    short = {**SQUARE, "legs.south.stop_line": 77}  # CSD is 131.646 - 77
    symbol, words = devices(short, "storage_sign", 55)
    assert (symbol.sign, words.sign, words.storage, words.at) == (
        "sign-w10-11",
        "sign-w10-11a",
        54,
        symbol.at,
    )
    assert devices(short, "storage_sign", 54.65) == []
    assert devices({**short, "preemption.vcoi": False}, "storage_sign", 55) == []
    assert devices({**short, f"{IN}.storage_sign": 300}, "storage_sign")[0].at == pytest.approx((22.25, -300))


def test_in_a_quiet_zone_each_advance_sign_has_the_plaque_or_a_sign_stands_alone():
    quiet = {**SQUARE, "tracks.main.at": 100, "crossing.quiet_zone": True}
    assert places(quiet, "no_horn_sign") == sorted(
        places(quiet, "advance_sign") + places(quiet, "parallel_sign")
    )
    assert {(d.sign, d.on_mast) for d in devices(quiet, "no_horn_sign")} == {("sign-w10-9p", True)}
    alone = devices({**quiet, f"{IN}.advance_sign": False}, "no_horn_sign")[0]
    assert (alone.sign, alone.on_mast, alone.station) == ("sign-w10-9", False, pytest.approx(223))


@pytest.mark.parametrize(
    ("bearing", "face"), [(50, "sign-w10-12"), (230, "sign-w10-12"), (130, "sign-w10-12-left")]
)
def test_the_skew_sign_slants_as_the_track_does(bearing, face):
    """Northbound, a track that runs northeast is near on the left and far on the right."""
    changes = {"tracks.main.bearing": bearing, "tracks.main.at": 320, f"{IN}.skew_sign": True}
    assert [sign.sign for sign in devices(changes, "skew_sign")] == [face]


def test_with_no_curb_the_lights_stand_6_ft_from_the_lanes():
    uncurbed = {**SQUARE, "crossing.curbed": False}
    assert places(uncurbed, "gate") == [(-26.25, -125), (26.25, -155)]
    assert places(uncurbed, "cantilever") == [(26.25, -160)]
    assert places({**uncurbed, "legs.south.shoulder": 8}, "gate")[1] == (30.25, -155)
