"""Sight distances against the published values and against trigonometry."""

import math
import random

import pytest
from shapely import LineString, Point, Polygon

from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.geometry.sight import sight_assumptions, stopping_sight_distance, survey_sight
from plansheet.model import loads
from tests import sites

# Northbound traffic runs up x = 6 to a track along y = 0.
SQUARE = {
    "format": 1,
    "legs": {"south": {"bearing": 180, "speed": 30}, "north": {"bearing": 0, "speed": 30}},
    "tracks": {"main": {"through": [0, 0], "bearing": 90, "speed": 10}},
}


def sights(changes=None, base=SQUARE, length=65):
    found = survey_sight(lay_out(sites.model(changes, base)), length)
    return {(sight.approach.leg, sight.approach.direction): sight for sight in found}


def northbound(changes=None):
    return sights(changes)["south", "in"]


def triangle(sight, case, side):
    return next(each for each in sight.triangles if (each.case, each.side) == (case, side))


def row(sight, distance, side):
    return next(each for each in sight.table if (each.distance, each.side) == (distance, side))


def box(name, left, bottom, right, top):
    return {"name": name, "outline": [[left, bottom], [right, bottom], [right, top], [left, top]]}


def disc(name, x, y, radius):
    return {"name": name, "center": [x, y], "radius": radius}


def turned(point, degrees):
    """Clockwise, as bearings run."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return [point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin]


def scattered(rng, count, reach=350):
    found = []
    for number in range(count):
        x, y, size = rng.uniform(-reach, reach), rng.uniform(-reach, reach), rng.uniform(1, 30)
        corners = [turned((0, size * rng.uniform(0.3, 1)), 60 * n + rng.uniform(0, 40)) for n in range(6)]
        outline = {"name": f"o{number}", "outline": [[x + dx, y + dy] for dx, dy in corners]}
        found.append(outline if number % 2 else disc(f"o{number}", x, y, size))
    return found


@pytest.mark.parametrize(
    ("speed", "distance"), [(15, 80), (25, 155), (30, 200), (35, 250), (45, 360), (55, 495), (70, 730)]
)
def test_stopping_sight_distance(speed, distance):
    assert stopping_sight_distance(speed) == distance


@pytest.mark.parametrize(
    ("speed", "along_road", "along_track"),
    list(
        zip(
            range(10, 90, 10),
            (69, 135, 220, 324, 447, 589, 751, 931),
            (146, 106, 99, 100, 105, 111, 118, 126),
            strict=True,
        )
    ),
)
def test_the_published_triangles(speed, along_road, along_track):
    sight = northbound({"legs.south.speed": speed})
    for side in ("left", "right"):
        moving, stopped = triangle(sight, "moving", side), triangle(sight, "stopped", side)
        assert (round(moving.along_road), round(moving.along_track)) == (along_road, along_track)
        assert (stopped.along_road, stopped.along_track) == (23, pytest.approx(14.7 * 16.3614, abs=0.01))


def test_the_eye_is_measured_from_the_near_rail_along_the_road():
    sight = northbound({"tracks.main.bearing": 30})
    crossing = 6 / math.tan(math.radians(30))
    assert triangle(sight, "stopped", "left").eye == pytest.approx((6, crossing - 2 * 2.354 - 23))
    assert row(sight, 100, "left").eye == pytest.approx((6, crossing - 100))


def test_several_tracks_take_their_width_the_fastest_train_and_the_near_track():
    more = {
        "tracks.far": {"parallel_to": "main", "offset": -14, "speed": 60},
        "tracks.near": {"parallel_to": "main", "offset": 16},
        "tracks.main.bearing": 60,
    }
    for sight in sights(more).values():
        assert (sight.width, sight.train_speed) == (35, 60)
        needed = 1.47 * 60 * (8.8 / 1.47 + (65 + 30 + 35 - 26.3) / 8.8 + 2)
        assert triangle(sight, "stopped", "left").along_track == pytest.approx(needed, abs=0.01)
    crossing = 6 / math.tan(math.radians(60)) - 16 / math.sin(math.radians(60))
    assert row(northbound(more), 25, "left").eye == pytest.approx((6, crossing - 25))


def test_results_have_the_documented_fields():
    results = northbound({"obstructions": [box("Barn", 56, -80, 96, -50)]}).results()
    assert len(results["triangles"]) == 4
    assert len(results["table"]) == 10
    moving = {"case": "moving", "side": "right", "along_road": 219.64, "along_track": 98.88}
    assert moving | {"blocked_by": ["Barn"]} in results["triangles"]
    assert {"distance": 100, "side": "right", "visible": 100, "limited_by": "Barn"} in results["table"]
    assert {"distance": 100, "side": "left", "visible": 400, "limited_by": None} in results["table"]


@pytest.mark.parametrize("seed", range(40))
def test_shadows_match_the_law_of_sines(seed):
    rng = random.Random(seed)
    skew, turn, side = rng.uniform(40, 140), rng.uniform(0, 360), rng.choice(["left", "right"])
    hand, angle = (1, skew) if side == "right" else (-1, 180 - skew)  # from straight ahead to the track
    eye = (6, 6 / math.tan(math.radians(skew)) - 300)
    # An obstruction whose near edge is on the sight line to a chosen point of the track.
    visible = rng.uniform(20, 390)
    target = (visible * math.sin(math.radians(angle)), 300 + visible * math.cos(math.radians(angle)))
    look, away = math.atan2(*target), math.hypot(*target) * rng.uniform(0.3, 0.7)

    def place(beyond, aside):
        x = (away + beyond) * math.sin(look) + aside * math.cos(look)
        y = (away + beyond) * math.cos(look) - aside * math.sin(look)
        return turned((eye[0] + hand * x, eye[1] + y), turn)

    size = rng.choice([0.02, 0.5, 8])
    wedge = {"name": "It", "outline": [place(0, 0), place(size, size), place(-size, size)]}
    sight = northbound(
        {
            "legs.north.bearing": turn,
            "legs.south.bearing": (turn + 180) % 360,
            "tracks.main.bearing": (turn + skew) % 360,
            "obstructions": [wedge if seed % 2 else disc("It", *place(0, size), size)],
        }
    )
    assert row(sight, 300, side).visible == pytest.approx(visible, abs=0.011)
    assert row(sight, 300, side).limited_by == "It"


def test_a_thin_pole_hides_its_own_short_stretch():
    sight = northbound({"tracks.main.speed": 40, "obstructions": [disc("Pole", 106, -12.677, 0.01)]})
    # The pole is halfway from the eye to the track, and the sight line meets the track at a slant.
    half = 2 * 0.01 * math.hypot(100, 12.677) / 12.677
    (stretch,) = triangle(sight, "stopped", "right").hidden
    assert stretch == pytest.approx((200 - half, 200 + half), abs=0.011)


def test_what_lies_beyond_the_track_or_behind_the_driver_hides_nothing():
    sight = northbound({"obstructions": [box("Beyond", 20, 1, 300, 90), disc("Behind", 6, -330, 29)]})
    assert {each.visible for each in sight.table} == {400}
    assert not any(each.blocked_by for each in sight.triangles)


@pytest.mark.parametrize(
    ("obstruction", "visible"), [(box("On", 156, -1, 170, 40), 150), (disc("On", 206, 40, 50), 170)]
)
def test_an_obstruction_over_the_track(obstruction, visible):
    seen = row(northbound({"obstructions": [obstruction]}), 25, "right").visible
    assert seen == pytest.approx(visible, abs=0.011)


@pytest.mark.parametrize("obstruction", [box("Here", -900, -110, 900, -90), disc("Here", 0, -100, 12)])
def test_an_eye_inside_an_obstruction_sees_nothing(obstruction):
    sight = northbound({"obstructions": [obstruction]})
    for side in ("left", "right"):
        assert (row(sight, 100, side).visible, row(sight, 100, side).limited_by) == (0, "Here")
        assert row(sight, 50, side).visible == 400


def test_an_eye_in_a_yard_looks_out_of_its_open_side():
    yard = [[-44, -50], [-44, -120], [56, -120], [56, -50], [46, -50], [46, -110], [-34, -110], [-34, -50]]
    sight = northbound({"obstructions": [{"name": "Yard", "outline": yard}]})
    assert [row(sight, 100, side).visible for side in ("left", "right")] == [80, 80]


def test_a_view_is_measured_along_a_curved_track():
    # The track bends toward the driver on a circle about (0, -500); a wall stands along one of its radii.
    def spoke(radius, angle):
        return [radius * math.sin(angle), radius * math.cos(angle) - 500]

    wall = {"name": "Wall", "outline": [spoke(499.99, 0.5), spoke(520, 0.5), spoke(520, 0.6)]}
    sight = northbound(
        {
            "tracks.main": {"crosses": "north", "at": 0, "bearing": 90, "radius": 500, "speed": 10},
            "obstructions": [wall],
        }
    )
    assert row(sight, 200, "right").visible == pytest.approx(250 - 6, abs=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_curved_roads_and_tracks_agree_with_sight_lines_tried_one_by_one(seed):
    rng = random.Random(seed)
    obstructions = scattered(rng, 8)
    shapes = [
        Polygon(each["outline"]) if "outline" in each else Point(each["center"]).buffer(each["radius"], 64)
        for each in obstructions
    ]
    radius = rng.choice([-1, 1]) * rng.uniform(200, 700)
    sight = northbound(
        {
            "legs.south": {"path": [[0, -60], [20, -140], [70, -220], [160, -290]], "speed": 30},
            "tracks.main": {"crosses": "north", "at": 0, "bearing": 70, "radius": radius, "speed": 30},
            "obstructions": obstructions,
        }
    )
    assert row(sight, 300, "left").eye[0] > 100
    assert any(each.hidden for each in sight.triangles)
    for each in sight.triangles:
        for station in range(1, int(each.along_track), 7):
            if all(abs(station - end) > 0.5 for stretch in each.hidden for end in stretch):
                line = LineString([each.eye, sight.track[each.side].point(station)])
                assert line.intersects(shapes).any() == any(a < station < b for a, b in each.hidden)


@pytest.mark.parametrize("layout", ["curved-track", "three-tracks", "through", "two-legs"])
def test_adding_an_obstruction_never_lengthens_a_view(layout):
    obstructions = scattered(random.Random(layout), 24)
    before = None
    for count in (0, 3, 8, 24):
        after = sights(sites.AWKWARD[layout] | {"obstructions": obstructions[:count]}, sites.MILL_STREET)
        for key, sight in after.items() if before else ():
            assert all(a.visible <= b.visible for a, b in zip(sight.table, before[key].table, strict=True))
            for now, then in zip(sight.triangles, before[key].triangles, strict=True):
                assert set(now.blocked_by) >= set(then.blocked_by)
        before = after
    assert any(each.limited_by for sight in before.values() for each in sight.table)


@pytest.mark.parametrize("layout", ["curved-track", "t-junction", "through", "mid-block", "two-legs"])
def test_turning_the_site_changes_nothing(layout):
    data = sites.changed(sites.AWKWARD[layout] | {"obstructions": scattered(random.Random(layout), 20)})
    before = sights(base=data)
    for part in (*data["legs"].values(), *data["tracks"].values()):
        part["bearing"] = (part["bearing"] + 137.3) % 360
    for each in data["obstructions"]:
        if "center" in each:
            each["center"] = turned(each["center"], 137.3)
        else:
            each["outline"] = [turned(point, 137.3) for point in each["outline"]]
    assert {k: s.results() for k, s in sights(base=data).items()} == {
        k: s.results() for k, s in before.items()
    }


def test_left_and_right_are_the_drivers():
    both = sights({"obstructions": [disc("East", 60, 0, 5)]})
    assert triangle(both["south", "in"], "moving", "right").blocked_by == ("East",)
    assert triangle(both["north", "in"], "moving", "left").blocked_by == ("East",)
    assert not triangle(both["north", "in"], "moving", "right").blocked_by


def test_a_driver_beside_a_track_through_the_intersection_turns_to_face_it():
    found = sights({"tracks.main": {"through": [0, 0], "bearing": 90, "speed": 20}}, sites.MILL_STREET)
    assert found["west", "in"].track["right"].heading(0) == pytest.approx((1, 0))


def test_leaving_traffic_is_followed_back_up_the_leg_that_feeds_it():
    sight = sights({"legs.north.bearing": 25}, sites.MILL_STREET)["south", "out"]
    x, y = turned(row(sight, 300, "left").eye, -25)
    assert x == pytest.approx(-12)
    assert y == pytest.approx(160, abs=10)


def test_an_eye_past_the_top_of_a_tee_is_known_to_be_off_the_road():
    found = sights(sites.T_JUNCTION, sites.MILL_STREET)
    assert not triangle(found["south", "out"], "moving", "left").on_road
    assert triangle(found["south", "in"], "moving", "left").on_road


def reading(**changes):
    return {"leg": "south", "side": "right", "distance": 100, "visible": 60, "limited_by": "Hedge"} | changes


def test_a_field_reading_replaces_its_row_alone_and_is_marked():
    barn = {"obstructions": [box("Barn", 56, -80, 96, -50)]}
    computed = northbound(barn).results()["table"]
    entered = [reading(distance="30.48 m"), reading(distance=300, visible="+400")]
    table = northbound(barn | {"sight_readings": entered}).results()["table"]
    assert [each for each in table if each not in computed] == [
        {"distance": 100, "side": "right", "visible": 60, "limited_by": "Hedge", "field_reading": True},
        {"distance": 300, "side": "right", "visible": 400, "limited_by": None, "field_reading": True},
    ]


def test_a_short_field_reading_blocks_the_triangle_that_it_was_taken_in():
    sight = northbound({"sight_readings": [reading(), reading(side="left", distance=300)]})
    assert [(t.case, t.side, t.blocked_by) for t in sight.triangles if t.blocked_by] == [
        ("moving", "right", ("Hedge",))
    ]


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"leg": "east"}, "sight_readings.1.leg", "south in, south out"),
        ({"distance": 150}, "sight_readings.1.distance", "25, 50, 100, 200, 300"),
        ({}, "sight_readings.1", "already has a reading"),
    ],
)
def test_a_reading_with_no_row_of_its_own_is_a_located_error(changes, key, words):
    text = sites.text({"sight_readings": [reading(), reading(**changes)]})
    with pytest.raises(InputError) as caught:
        survey_sight(lay_out(loads(text)), 75)
    (problem,) = caught.value.problems
    assert problem.key == key
    assert problem.line > len(text.splitlines()) - 5
    assert words in str(problem)


def test_open_views_are_an_assumption_until_the_user_says_so():
    assert [each.key for each in sight_assumptions(sites.model())] == ["obstructions"]
    assert not sight_assumptions(sites.model({"obstructions": []}))
