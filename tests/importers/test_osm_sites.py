"""Each kind of site, from a made-up map whose geometry is known."""

import math
import random

import pytest
import shapely
from pytest import approx

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.importers.osm import tags
from plansheet.importers.osm.importing import import_osm
from plansheet.model import loads
from plansheet.model.naming import site_name
from tests.importers.osm_maps import CENTER, CROSSING, SIGNAL, Map, crossroads, lanes


def phases(model):
    return {name: (leg.phase, leg.left_turn.phase) for name, leg in model.legs.items()}


def divided():
    """Both roads are divided, with 50 ft between their halves. The track is 200 ft to the north."""
    site = Map()
    major = {"highway": "primary", "oneway": "yes"}
    bays = {"lanes": 4, "turn__lanes": "left|through|through|right"}
    for side in (1, -1):
        y = -25 * side
        site.road("Grand Avenue", (-800 * side, y), (-25 * side, y), **major, **bays)
        site.road("Grand Avenue", (-25 * side, y), (25 * side, y), (800 * side, y), **major, lanes=2)
        points = [(25 * side, y) for y in (-800, -25, 25, 200, 300, 800)][::side]
        site.road("Oak Road", *points, oneway="yes", lanes=2)
        site.node((25, y), **SIGNAL), site.node((-25, y), **SIGNAL)
    site.track((-900, 200), (-80, 200), (-25, 200), (25, 200), (900, 200))
    return site


def test_a_plain_crossroads(tmp_path):
    model = crossroads().model(tmp_path)
    assert (model.location.lat, model.location.lon) == approx(CENTER, abs=2e-7)
    assert {name: leg.bearing for name, leg in model.legs.items()} == {
        "north": 0, "east": 90, "south": 180, "west": 270,
    }  # fmt: skip
    # North and south take turns: from a shared lane, a left turn facing the crossed leg would be trapped.
    assert phases(model) == {"west": (2, None), "north": (4, None), "east": (6, None), "south": (3, None)}
    east, track = model.legs["east"], model.tracks["main"]
    assert (east.street, east.speed, east.lanes_in, east.lanes_out) == ("Main St", 35, ["LT", "TR"], 2)
    assert (track.crosses, track.at, track.bearing, track.speed) == ("south", approx(140, abs=0.15), 80, 40)
    assert (site_name(model), model.crossing.railroad) == ("Main St at Mill St", "Café Rail")
    assert "OpenStreetMap contributors" in model.project.credit
    assert analyze(model).results()["operation"]["vcoi_phases"] == [3]


def test_guesses_are_listed_and_mapped_values_are_not(tmp_path):
    listed = set(crossroads().model(tmp_path).unconfirmed)
    assert {"project.state", "crossing.warning", "tracks.main.at", "legs.east.phase"} <= listed
    assert {"legs.south.speed", "legs.south.lanes_out", "legs.east.lanes_in"} <= listed
    assert not {"legs.east.speed", "legs.east.lanes_out", "tracks.main.speed"} & listed


def test_turning_the_map_changes_no_distance(tmp_path):
    square = lay_out(crossroads().model(tmp_path)).approaches[0]
    for turn in random.Random(1).sample(range(360), 5):
        approach = lay_out(crossroads(turn=turn).model(tmp_path)).approaches[0]
        assert approach.road.leg.bearing == approx((180 + turn) % 360, abs=0.11)
        assert (approach.csd.length, approach.skew) == approx((square.csd.length, 80), abs=0.25)


def test_bearings_are_on_the_grid(tmp_path):
    # On a Lambert zone, grid north turns by the sine of its middle latitude for each degree of longitude.
    model = crossroads(center=(45.0, -123.0)).model(tmp_path)
    assert model.legs["north"].bearing == approx(2.5 * math.sin(math.radians(45.17)), abs=0.06)


def test_divided_roads_become_one_leg_each(tmp_path):
    site = divided()
    model = site.model(tmp_path)
    assert (model.location.lat, model.location.lon) == approx(CENTER, abs=3e-7)
    assert phases(model) == {"west": (2, 5), "north": (4, None), "east": (6, 1), "south": (3, None)}
    assert (model.legs["west"].lanes_in, model.legs["west"].lanes_out) == (["L", "T", "T", "R"], 2)
    assert (model.legs["north"].median, model.legs["west"].median) == (50 - 24, 50 - 24 - 12)
    assert [track.at for track in model.tracks.values()] == [approx(200, abs=0.2)]
    other = site.model(tmp_path, node=site.node((25, 200)))
    assert (other.legs, other.tracks) == (model.legs, model.tracks)


def test_a_slip_lane_is_no_leg_and_its_crossing_is_the_streets(tmp_path):
    site = divided()
    site.ways[3 - 1][0].insert(1, site.node((25, -700)))
    site.ways[5 - 1][0].insert(2, site.node((-150, 25)))
    site.road("", (-25, 300), (-80, 200), (-150, 25), highway="primary_link", oneway="yes")
    imported = site.imported(tmp_path, node=site.node((-80, 200), **CROSSING))
    model = loads(imported.text)
    assert list(model.legs) == ["north", "east", "south", "west"]
    assert model.tracks["main"].crosses == "north"
    assert model.legs["north"].lanes_in[-1].slip and any("on a slip lane" in n for n in imported.notes)


def test_signals_at_the_stop_lines(tmp_path):
    site = Map()
    site.road("Main Street", (-800, 0), (-50, 0), (0, 0), (50, 0), (800, 0))
    site.road("Mill Street", (0, 800), (0, 0), (0, -45), (0, -140), (0, -800))
    for point in ((-50, 0), (50, 0), (0, -45)):
        site.node(point, **SIGNAL)
    site.track((-900, -140), (0, -140), (900, -140))
    model = site.model(tmp_path)
    assert model.signalized and len(model.legs) == 4


def test_the_signal_is_the_nearest_along_the_road(tmp_path):
    site = crossroads()
    site.road("Depot Street", (-300, -200), (60, -200), (300, -200))  # nearer, but not joined to Mill Street
    site.road("Yard Lane", (60, -200), (60, -400))
    site.ways[-2][1]["layer"] = "1"
    site.node((60, -200), **SIGNAL)
    assert site_name(site.model(tmp_path)) == "Main St at Mill St"


def test_mid_block_and_a_signal_that_the_map_lacks(tmp_path):
    site = crossroads(signal=False)
    imported = site.imported(tmp_path)
    model = loads(imported.text)
    assert (lay_out(model).layout, list(model.legs), model.signalized) == (
        "mid-block",
        ["north", "south"],
        False,
    )
    assert f"--signal {site.node((0, 0))}" in " ".join(imported.notes)
    assert site.model(tmp_path, signal=site.node((0, 0))).legs == crossroads().model(tmp_path).legs
    with pytest.raises(InputError, match=r"not an intersection.*140 ft away"):
        site.model(tmp_path, signal=site.node((0, -155)))


def test_a_divided_road_mid_block(tmp_path):
    site = Map()
    site.road("Oak Road", (20, -800), (20, 20), (20, 800), oneway="yes", lanes=2)
    site.road("Oak Road", (-20, 800), (-20, -20), (-20, -800), oneway="yes", lanes=2)
    site.track((-900, -900), (-20, -20), (20, 20), (900, 900))
    model = site.model(tmp_path)
    assert (model.location.lat, model.location.lon) == approx(CENTER, abs=3e-7)
    assert [(leg.lanes_in, leg.lanes_out, leg.median) for leg in model.legs.values()] == [
        (["T", "T"], 2, 16)
    ] * 2
    assert [round(approach.skew) for approach in lay_out(model).approaches] == [45, 45]


def test_a_tee_with_a_one_way_stem(tmp_path):
    site = Map()
    site.road("Main Street", (-800, 0), (0, 0), (800, 0))
    site.road("Mill Street", (0, 0), (0, -140), (0, -800), oneway="-1", lanes=2, highway="primary")
    site.node((0, 0), **SIGNAL)
    site.track((-900, -140), (0, -140), (900, -140))
    model = site.model(tmp_path)
    lanes = {name: (leg.lanes_in, leg.lanes_out, leg.phase) for name, leg in model.legs.items()}
    assert lanes == {"east": (["T"], 1, 6), "south": (["L", "R"], 0, 4), "west": (["T"], 1, 2)}


@pytest.mark.parametrize("bearings", [(45,), (45, 225), (40, 135)])
def test_five_and_six_legs_get_phases_that_can_run(tmp_path, bearings):
    site = crossroads()
    for bearing in bearings:
        end = (110 * math.sin(math.radians(bearing)), 110 * math.cos(math.radians(bearing)))
        site.road(f"Road {bearing}", (0, 0), end, highway="residential")
    model = site.model(tmp_path)
    assert len({leg.phase for leg in model.legs.values()} - {None}) == 4 + len(bearings)
    assert model.legs["south"].phase in analyze(model).results()["operation"]["vcoi_phases"]


def test_a_jog_gives_offset_legs(tmp_path):
    site = Map()
    site.road("Main Street", (-800, 0), (-20, 0), (20, 0), (800, 0))
    site.road("Mill Street", (20, 0), (20, 800))
    site.road("Mill Street", (-20, 0), (-20, -140), (-20, -800))
    site.node((-20, 0), **SIGNAL)
    site.track((-900, -140), (-20, -140), (900, -140))
    roads = lay_out(site.model(tmp_path)).roads
    assert roads["north"].centerline.point(100) == approx((20, 100), abs=0.5)
    assert roads["south"].centerline.point(100) == approx((-20, -100), abs=0.5)


def test_a_loop_around_an_island_is_no_leg(tmp_path):
    site = crossroads()
    site.road("Turnaround", (0, 0), (20, 60), (45, 75), (65, 65), (75, 45), (60, 20), (0, 0), oneway="yes")
    assert list(site.model(tmp_path).legs) == ["north", "east", "south", "west"]


def test_curves_are_followed_smoothly(tmp_path):
    def arc(radius, feet):
        return radius * (1 - math.cos(feet / radius)), radius * math.sin(feet / radius)

    site = Map()
    bend = [(x, -140 - y) for x, y in (arc(400, feet) for feet in range(0, 500, 60))]
    rails = [(y, -140 - x) for x, y in (arc(900, feet) for feet in range(-720, 721, 80))]
    site.road("Main Street", (-800, 0), (0, 0), (800, 0))
    site.road("Mill Street", (0, 0), *bend)
    site.node((0, 0), **SIGNAL)
    site.track(*rails)
    laid = lay_out(site.model(tmp_path))
    for line, mapped in (
        (laid.roads["south"].centerline, bend[:7]),
        (laid.railways["main"].centerline, rails[1:-1]),
    ):
        assert max(line.line.distance(shapely.Point(point)) for point in mapped) < 2.5
        turns = [math.dist(a, b) for a, b in zip(line.headings, line.headings[1:], strict=False)]
        assert len(turns) < 40 and max(turns) < math.radians(8)


def test_a_track_through_the_intersection_and_two_legs_crossed(tmp_path):
    through, corner = crossroads(track=False), crossroads(track=False)
    through.track((-600, -800), (0, 0), (600, 800))
    corner.ways[0][0].insert(2, corner.node((140, 0)))
    corner.track((-500, -640), (0, -140), (140, 0), (640, 500))
    assert lay_out(through.model(tmp_path)).layout == "through"
    laid = lay_out(corner.model(tmp_path))
    assert (len(laid.railways), set(laid.crossed_legs)) == (1, {"east", "south"})


@pytest.mark.parametrize(("tags", "joined", "tracks"), [
    ({}, True, 2),
    ({}, False, 2),
    ({"bridge": "yes", "layer": "1"}, False, 1),
    ({"railway": "tram"}, True, 2),
    ({"railway": "tram"}, False, 1),
    ({"railway": "abandoned"}, True, 2),  # the map still shows its level crossing
    ({"railway": "abandoned"}, False, 1),
])  # fmt: skip
def test_which_second_tracks_count(tmp_path, tags, joined, tracks):
    site = crossroads(track=False)
    site.track((-900, -140), (0, -140), (900, -140))
    site.track((-900, -155.5), (0, -155) if joined else (5, -155.5), (900, -155.5), **tags)
    model = site.model(tmp_path)
    assert len(model.tracks) == tracks
    if tracks == 2:
        _, second = model.tracks.values()
        assert (second.parallel_to, second.offset) == ("main", approx(15, abs=0.7))


def test_a_spur_that_ends_invents_no_crossing(tmp_path):
    site = crossroads(track=False)
    site.track((-600, -740), (0, -140), (70, -70), service="spur")  # it points at Main Street
    imported = site.imported(tmp_path)
    laid = lay_out(loads(imported.text))
    assert laid.crossed_legs == ("south",)
    assert laid.approaches[0].skew == approx(45, abs=1)
    assert loads(imported.text).tracks["spur"].until == approx(70 * math.sqrt(2), abs=1)


def test_a_siding_that_merges_ends_at_its_switch(tmp_path):
    site = crossroads(track=False)
    site.track((-900, -140), (0, -140), (200, -140), (900, -140))
    site.track((-900, -155), (0, -155), (60, -155), (200, -140), service="siding")
    laid = lay_out(site.model(tmp_path))
    siding = laid.railways["siding"].centerline
    assert siding.points[-1] == approx((200, -140), abs=1.5) and siding.points[0][0] < -900
    assert laid.crossed_legs == ("south",)


def test_a_streetcar_in_the_lanes_is_refused(tmp_path):
    site = crossroads(track=False)
    site.ways[0][0].insert(2, site.node((6, 0)))
    site.track((6, -900), (6, 0), (6, 900), railway="tram")
    with pytest.raises(InputError, match="runs along Mill St"):
        site.model(tmp_path)


def test_a_driveway_is_a_leg_only_at_the_signal(tmp_path):
    site = Map()
    site.road("Main Street", (-800, 0), (0, 0), (35, 0), (800, 0))
    site.road("Mill Street", (0, 0), (0, -140), (0, -800))
    site.road("", (35, 0), (35, 300), highway="service")
    site.way((0, 0), (-100, 100), highway="footway")
    site.node((0, 0), **SIGNAL)
    site.track((-900, -140), (0, -140), (900, -140))
    assert len(site.model(tmp_path).legs) == 3
    site.road("", (0, 0), (0, 300), highway="service")
    assert site.model(tmp_path).legs["north"].street == "Driveway"


@pytest.mark.parametrize(("tags", "lanes_in", "lanes_out"), [
    ({"lanes": 3}, [("L", 130), "TR"], 1),
    ({"lanes": 3, "lanes:forward": 2}, ["LTR"], 2),
    ({"lanes": 5, "turn:lanes:backward": "left|none|through;right"}, ["L", "T", "TR"], 2),
    ({"lanes": 4, "turn:lanes:backward": "reverse;left||right"}, ["L", "T", "R"], 1),
    ({"turn:lanes:backward": "|"}, ["L", "TR"], 1),
    ({"lanes": "many"}, ["LTR"], 1),
])  # fmt: skip
def test_lanes(tmp_path, tags, lanes_in, lanes_out):
    site = crossroads()
    nodes, own = site.ways[1]
    site.ways[1] = (nodes[:2], own)
    site.ways.append((nodes[1:], own | tags))  # drawn away from the signal
    leg = site.model(tmp_path).legs["south"]
    assert (lanes(leg.lanes_in), leg.lanes_out) == (lanes_in, lanes_out)


def test_buildings_and_woods(tmp_path):
    def ring(*corners):
        return *corners, corners[0]

    site = crossroads()
    site.way(*ring((50, -60), (90, -60), (90, -30), (50, -30)), building="yes", name="Depot: No. 1")
    site.way(*ring((-50, -60), (-90, -30), (-90, -60), (-50, -30)), building="yes")  # it crosses itself
    site.way(*ring((900, 900), (950, 900), (950, 950)), building="yes")  # far from every sight line
    halves = [
        site.way((-300, -250), (300, -250), (300, -500)),
        site.way((-300, -250), (-300, -500), (300, -500)),
    ]
    clearing = site.way(*ring((100, -300), (200, -300), (200, -400), (100, -400)))
    site.relations.append(([*halves, clearing], {"type": "multipolygon", "natural": "wood"}))
    found = {o.name: (o.kind, shapely.Polygon(o.outline)) for o in site.model(tmp_path).obstructions}
    assert all(outline.is_valid for _, outline in found.values())
    assert found["Depot: No. 1"][1].equals(shapely.box(50, -60, 90, -30))
    assert sum(outline.area for kind, outline in found.values() if kind == "building") == approx(1200 + 600)
    woods = shapely.union_all([outline for kind, outline in found.values() if kind == "trees"])
    assert woods.area == approx((600 - 36) * 250 - 100 * 100, rel=0.01)  # less the road and the clearing


@pytest.mark.parametrize(("center", "tags", "given", "state"), [
    ((45.63, -122.67), {}, None, "WA"),
    ((45.58, -122.68), {}, None, "OR"),
    ((45.46, -122.79), {"is_in": "Washington, OR"}, None, "OR"),
    ((39.47, -87.42), {"tiger:county": "Vigo, IN"}, None, "IN"),
    ((45.46, -122.79), {"addr:state": "FL"}, None, "OR"),
    ((45.62, -122.67), {"tiger:county": "Multnomah, OR"}, "wa", "WA"),
    ((60.17, 24.94), {}, None, ""),
])  # fmt: skip
def test_the_state(tmp_path, center, tags, given, state):
    site = crossroads(center=center)
    site.ways[0][1].update(tags)
    model = site.model(tmp_path, state=given)
    assert model.project.state == state
    assert ("project.state" in model.unconfirmed) == bool(state and not given)
    assert model.tracks["main"].at == approx(140, abs=0.2)


def test_tags():
    speeds = ["35 mph", "56 km/h", "40", "25 mph;45 mph", "signals", "0"]
    assert [tags.mapped_speed({"maxspeed": text}) for text in speeds] == [
        (35, True), (35, True), (40, False), (45, True), None, None,
    ]  # fmt: skip
    names = ["Southwest Hall Boulevard", "North Street", "Atlanta Road Southeast", "Broadway", "Avenue B"]
    assert list(map(tags.short_name, names)) == ["SW Hall Blvd", "North St", "Atlanta Rd SE", *names[3:]]
    devices = [("double_half", "yes"), ("half", "yes"), ("no", "yes"), ("no", "no"), ("no", "")]
    assert [tags.warning_of([{"crossing:barrier": arm, "crossing:light": lit}]) for arm, lit in devices] == [
        "four-quadrant", "gates", "flashers", "passive", None,
    ]  # fmt: skip


def test_a_frontage_road_beside_a_leg_is_another_street(tmp_path):
    site = Map()
    site.road("Main Street", (-800, 0), (0, 0), (800, 0), highway="primary", lanes=4)
    site.road("Mill Street", (0, 800), (0, 60), (0, 0), (0, -140), (0, -800))
    site.road("Frontage Road", (0, 60), (800, 60), highway="residential")
    site.node((0, 0), **SIGNAL), site.node((0, 60), **SIGNAL)
    site.track((-900, -140), (0, -140), (900, -140))
    imported = site.imported(tmp_path)
    assert [leg.street for leg in loads(imported.text).legs.values()] == ["Mill St", "Main St"] * 2
    assert [street.street for street in loads(imported.text).streets.values()] == ["Frontage Rd"]
    assert any(
        told.startswith("Frontage Rd also meets at the signal") for told in loads(imported.text).omitted
    )


def test_a_divided_crossing_whose_nodes_have_no_tags(tmp_path):
    site = Map()
    for side in (1, -1):
        site.road("Oak Road", *[(25 * side, y * side) for y in (-800, 0, 800)], oneway="yes", lanes=2)
    site.way((-900, 0), (-25, 0), (25, 0), (900, 0), railway="rail")
    model = loads(import_osm(site.save(tmp_path), node=site.node((25, 0))).text)
    assert [(leg.lane_count, leg.lanes_out, leg.median) for leg in model.legs.values()] == [(2, 2, 26)] * 2
