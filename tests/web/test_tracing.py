"""From clicks on a photo to a model, and a photo under a model."""

import io
import json
import math
import random
import re

import pytest
from PIL import Image
from pyproj import CRS, Transformer

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.importers.tracing import Tracing
from plansheet.importers.tracing.typed import TracedLeg, TracedTrack
from plansheet.model import loads
from plansheet.sheets.aerial import placed_photo
from tests import photos, sites

FEET = 2.0  # to a pixel
SIZE, CENTER = (500, 400), (240, 150)
LENGTH = {"way": "length", "pixels": [[40, 50], [340, 50]], "length": "600"}
EASTING, NORTHING = 7_660_000, 675_000  # of the center, in Oregon North


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANSHEET_CACHE", str(tmp_path / "cache"))


def polar(bearing, feet, start=(0, 0)):
    angle = math.radians(bearing)
    return start[0] + feet * math.sin(angle), start[1] + feet * math.cos(angle)


def pixel(point):
    return [CENTER[0] + point[0] / FEET, CENTER[1] - point[1] / FEET]


def picture(marks=(CENTER,)):
    stream = io.BytesIO()
    photos.marked(SIZE, marks).save(stream, "PNG")
    return stream.getvalue()


def world_file(easting=EASTING):
    corner = easting - (CENTER[0] - 0.5) * FEET, NORTHING + (CENTER[1] - 0.5) * FEET
    return "\n".join(map(str, (FEET, 0, 0, -FEET, *corner))).encode()


def add(served, data=None, name="photo.png", **sidecars):
    sizes = [[f"any.{ending}", len(held)] for ending, held in sidecars.items()]
    upload = b"".join([data or picture(), *sidecars.values()])
    return served.ask("addphoto", upload, file="site.yaml", name=name, sidecars=sizes)


def trace(served, fit, **changes):
    request = {
        "legs": [{"points": [pixel(polar(bearing, 250))]} for bearing in (10, 100, 190, 280)],
        "tracks": [{"points": [pixel(polar(85, feet, polar(190, 160))) for feet in (-300, 300)]}],
        "state": "OR",
        "finish": True,
    }
    return served.ask(
        "trace", file="site.yaml", name="photo.png", fit=fit, center=CENTER, **request | changes
    )


def traced(legs, tracks, signalized=True):
    tracing = Tracing(
        [TracedLeg(**each) for each in legs], [TracedTrack(points=t) for t in tracks], signalized
    )
    return loads(tracing.text("TX", "", {}, lay_out(loads(tracing.text("TX", "", {})))))


def straight(*bearings, **typed):
    return [{"points": [polar(bearing, 300)], **typed.get(f"b{bearing}", {})} for bearing in bearings]


ACROSS_SOUTH = [(-300, -150), (300, -150)]


def two_points(way, place):
    points = ((-300, 100), (260, -380))
    return {"way": way, "pixels": list(map(pixel, points)), "at": [list(map(str, place(*p))) for p in points]}


def lat_lon(x, y):
    system = CRS.from_epsg(6559)
    return Transformer.from_crs(system, system.geodetic_crs).transform(EASTING + x, NORTHING + y)


@pytest.mark.parametrize("way", ["length", "plan", "survey", "points", "earth", "own", "own with a system"])
def test_each_fit_gives_the_same_site_with_its_origin_at_the_click(served, way):
    sidecars = {"pgw": world_file()} if way.startswith("own") else {}
    sidecars |= {"prj": b"EPSG:6559"} if "system" in way else {}
    assert add(served, **sidecars)[1]["georeferenced"] == bool(sidecars)
    if way == "points":
        shots = f"1,{NORTHING + 100},{EASTING - 300}\n2,{NORTHING - 380},{EASTING + 260}\n"
        assert served.ask("addsurvey", shots.encode(), file="site.yaml", name="topo.csv")[0] == 200
    fit = {
        "length": LENGTH,
        "points": two_points("points", lambda x, y: ("", "")) | {"points": "topo.csv", "numbers": ["1", "2"]},
        "plan": two_points("plan", lambda x, y: (x + 70, y - 20)),
        "survey": two_points("survey", lambda x, y: (NORTHING + y, EASTING + x)),
        "earth": two_points("earth", lat_lon),
    }.get(way, {"way": "own"})
    model = loads(trace(served, fit)[1]["text"], served.root / "site.yaml")
    assert {name: leg.bearing for name, leg in model.legs.items()} == {
        "north": 10,
        "east": 100,
        "south": 190,
        "west": 280,
    }
    track = model.tracks["main"]
    assert (track.crosses, track.at, track.bearing) == ("south", 160, 85)
    assert placed_photo(model).to_plan.point(pixel((100, -50))) == pytest.approx((100, -50), abs=0.02)
    place = model.location
    if way == "earth":
        assert (place.lat, place.lon) == pytest.approx(lat_lon(0, 0), abs=1e-7)
    elif way not in ("length", "plan"):
        assert (place.easting, place.northing) == pytest.approx((EASTING, NORTHING), abs=0.002)
        assert place.crs == (6559 if "system" in way else None)


def test_a_photo_whose_top_is_not_north(served):
    add(served)
    model = loads(trace(served, LENGTH | {"up": "E"})[1]["text"], served.root / "site.yaml")
    assert (model.tracks["main"].crosses, model.legs["west"].bearing) == ("west", 280)
    assert model.tracks["main"].bearing == 175


def test_mistakes_name_their_fields(served):
    add(served)
    legs = [{"points": [pixel((0, 200))], "speed": "fast"}]
    for fit, changes, key in (
        (LENGTH | {"length": "far"}, {}, "fit.length"),
        (LENGTH | {"pixels": [[40, 50], [44, 50]]}, {}, "fit.pixels"),
        ({"way": "own"}, {}, "fit.way"),
        (LENGTH, {"legs": legs}, "legs.0.speed"),
        (LENGTH, {"legs": [{"points": [pixel((0, 200))], "lanes_out": "11"}]}, "legs.0.lanes_out"),
        (LENGTH, {"legs": [{"points": [pixel((0, 10))]}]}, "legs.0"),
        (LENGTH, {"state": ""}, "state"),
        (LENGTH, {"tracks": []}, ""),
    ):
        status, answer = trace(served, fit, **changes)
        assert (status, answer["problems"][0]["key"]) == (422, key)


def test_the_sketch_has_the_lanes_at_their_width(served):
    add(served)
    legs = [{"points": [pixel((0, 200))], "lanes_in": "3", "lanes_out": "2", "median": "10"}]
    (leg,) = trace(served, LENGTH, legs=legs, tracks=[], finish=False)[1]["legs"]
    across = {key: sorted(line[0][0] for line in leg[key]) for key in ("curbs", "middle", "lanes")}
    assert across == {"curbs": [-35, 35], "middle": [1, 11], "lanes": [-23, -11, 23]}


def test_a_photo_and_its_world_file_are_copied_over_no_other_file(served):
    assert add(served, pgw=world_file())[1]["name"] == "photo.png"
    assert add(served, pgw=world_file())[1]["name"] == "photo.png"
    assert add(served, pgw=world_file(5))[1]["name"] == "photo-2.png"
    assert add(served, picture([(9, 9)]), pgw=world_file())[1]["name"] == "photo-3.png"
    assert (
        add(served, b"no picture")[0] == add(served, name="../photo.png")[0] == add(served, py=b"1")[0] == 422
    )
    kept = sorted(path.name for path in served.root.iterdir())
    assert kept == [f"photo{n}.{ending}" for n in ("-2", "-3", "") for ending in ("pgw", "png")]
    assert (served.root / "photo.pgw").read_bytes() == world_file()


def test_only_pictures_in_the_folder_are_shown(served):
    add(served)
    (served.root.parent / "outside.png").write_bytes(picture())
    (served.root / "link.png").symlink_to(served.root.parent / "outside.png")
    shown = served.ask("picture", name="photo.png", window=[200, 100, 400, 200], longest=100)[1]
    assert photos.marks_in(Image.open(io.BytesIO(shown)), 1) == [pytest.approx((20, 25), abs=0.6)]
    for name in ("../outside.png", "link.png", "missing.png"):
        assert served.ask("picture", name=name, window=[0, 0, 9, 9], longest=9)[0] == 422
    assert served.ask("picture", name="photo.png", window=[0, 0, 501, 9], longest=9)[0] == 422


def test_a_photo_goes_under_a_model_and_stays_out_of_its_preview(served):
    add(served)
    (served.root / "site").mkdir()
    request = {"file": "site/site.yaml", "name": "photo.png", "fit": LENGTH, "center": CENTER}
    text = served.ask("fitphoto", text=sites.text(sites.MID_BLOCK), **request)[1]["text"]
    shown = served.ask("preview", file=request["file"], text=text, sheet="exhibit-b")[1]
    assert shown["photo"]["name"] == "photo.png"
    assert shown["photo"]["to_plan"] == pytest.approx([FEET, 0, 0, -FEET, -480, 300])
    assert "base64" not in json.dumps(shown)
    (served.root / "photo.png").write_bytes(b"damaged")
    shown = served.ask("preview", file=request["file"], text=text, sheet="exhibit-b")[1]
    assert (shown["photo"], shown["unshown"][0]["key"]) == (None, "location.aerial")


def test_a_street_is_told_once_and_the_rest_is_listed_as_guessed():
    main = {"street": "<b>Main", "speed": "45", "lanes_in": "l t t r"}
    model = traced(straight(0, 90, 180, 270, b90=main, b0={"lanes_out": "1"}), [ACROSS_SOUTH])
    east, west = model.legs["east"], model.legs["west"]
    assert (west.street, west.speed, west.lanes_out) == ("<b>Main", 45, 2)
    assert east.lanes_in == ["L", "T", "T", "R"]
    assert {name: leg.phase for name, leg in model.legs.items()} == {
        "west": 2,
        "north": 4,
        "east": 6,
        "south": 8,
    }
    guessed = set(model.unconfirmed)
    assert {"legs.north.speed", "legs.west.lanes_in", "legs.east.phase", "tracks.main.speed"} <= guessed
    assert not {"legs.west.speed", "legs.east.lanes_in", "legs.north.lanes_out"} & guessed


def test_a_one_way_street_a_mid_block_crossing_and_no_signal():
    model = traced(straight(0, 90, 180, 270, b90={"lanes_in": "0", "lanes_out": "2"}), [ACROSS_SOUTH])
    assert (len(model.legs["west"].lanes_in), model.legs["west"].lanes_out) == (2, 0)
    assert not traced(straight(0, 90, 180), [ACROSS_SOUTH], signalized=False).signalized
    model = traced(straight(20, 200), [[(-300, 3), (300, 3)]])
    assert (lay_out(model).layout, model.tracks["main"].through) == ("mid-block", (0, 3))


def test_tracks_are_placed_in_the_simplest_way():
    def arc(radius):  # about a center south of the crossing, so that eastward is a right turn
        return [polar(angle, radius, (0, -1150)) for angle in (-15, -2, 6, 14)]

    wiggle = [(-400, -400), (-100, -330), (100, -340), (400, -300)]
    tracks = traced(straight(0, 90, 180, 270), [arc(1000), arc(985)[::-1], wiggle]).tracks
    main, second, third = tracks.values()
    assert (main.at, main.bearing, main.radius) == (150, 90, 1000)
    assert (second.parallel_to, second.offset) == ("main", 15)
    assert set(wiggle) < set(third.path)
    assert traced(straight(0, 90, 180, 270), [arc(1000)[::-1]]).tracks["main"].radius == -1000
    with pytest.raises(InputError, match="and a track"):
        traced(straight(0, 180), [[(0, 0), (1, 1)]])


@pytest.mark.parametrize("seed", range(8))
def test_any_traced_site_passes_through_its_clicks_and_is_soundly_phased(seed):
    rng = random.Random(seed)
    first, legs = rng.uniform(0, 360), []
    for turn in rng.choice([(0, 90, 270), (0, 90, 180), (0, 90, 180, 270), (0, 90, 180, 270)]):
        bearing = first + turn + rng.uniform(-5, 5)
        points = [polar(bearing, 220), polar(bearing + rng.uniform(-9, 9), 430)][: rng.choice([1, 2])]
        legs.append({"points": points, "lanes_in": rng.choice(["", "1", "2"])})
    track = [polar(first + 90, feet, polar(first, 150)) for feet in (-300, 300)]
    analysis = analyze(traced(legs, [track]))
    lines = [road.centerline for road in analysis.site.roads.values()]
    for leg in legs:
        assert min(max(abs(line.offset_of(at)) for at in leg["points"]) for line in lines) < 1.1
    unsound = re.compile("conflict|phase|yellow-trap|out-of-line")
    assert analysis.operation
    assert list(filter(unsound.search, (each.rule for each in analysis.findings))) == []
