"""A point by northing and easting, latitude and longitude, station and offset, or number."""

import json
import math
import pickle
import random
import subprocess
import sys

import pytest
from pyproj import CRS, Transformer

from plansheet.errors import InputError
from plansheet.importers.merging import Draft
from plansheet.model import load, loads
from plansheet.model.changing import changed as retried
from plansheet.model.placing import rewritten, survey_points
from tests.sites import changed, model

OREGON = {"location": {"easting": 7663717.55, "northing": 675384.39, "crs": 6559}}
LOCAL = {"location": {"easting": 20_000, "northing": 50_000}}
STATIONED = {"legs.south.stationing": {"start": 11_000, "runs": "down"}}
BENT = {"legs.south.bearing": None, "legs.south.path": [[0, -200], [300, -600]]}


def on(leg, station, offset):
    return {"leg": leg, "station": station, "offset": offset}


def cabinet(point, site=None):
    return model((site or {}) | {"signal.cabinet": point}).signal.cabinet


@pytest.mark.parametrize(
    ("point", "site", "expected"),
    [
        ({"northing": 675284.39, "easting": 7663757.55}, OREGON, (40, -100)),
        (
            {"northing": 49_969.52, "easting": 20_015.24},
            {"location": LOCAL["location"] | {"units": "m"}},
            (50, -100),
        ),
        (on("south", "1+10", 38), {}, (38, -110)),  # northbound traffic keeps east
        (on("EAST", "30.48 m", "-12'-6\""), {}, (100, -12.5)),
        (on("south", -60, 38), {}, (38, 60)),
        (on("south", 110, 38), {"legs.south.offset": 4}, (42, -110)),
        (on("south", "108+90", 38), STATIONED, (38, -110)),
        (on("south", 450, 10), BENT, (150 + 8, -400 + 6)),  # half-way along a 3-4-5 segment
        ({"track": "main", "station": 60, "offset": 40}, {"tracks.main.bearing": 90}, (60, -180)),
        (
            {"street": "elm", "station": 80, "offset": 20},
            {"streets.elm": {"meets": "south", "at": 300, "bearing": 270}},
            (-80, -320),
        ),
    ],
)
def test_where_a_point_lands(point, site, expected):
    assert cabinet(point, site) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("crs", "lat", "lon", "per_foot"),
    [(6559, 45.5, -122.7, 1), (6578, 30.3, -97.7, 1), (6512, 38.95, -92.3, 0.3048)],
)
def test_a_position_is_projected_into_the_locations_system(crs, lat, lon, per_foot):
    project = Transformer.from_crs(CRS(crs).geodetic_crs, crs, always_xy=True).transform
    origin, there = project(lon, lat), project(lon + 0.0004, lat - 0.0003)
    site = {"location": {"easting": origin[0], "northing": origin[1], "crs": crs}}
    expected = [(one - other) / per_foot for one, other in zip(there, origin, strict=True)]
    assert cabinet({"lat": lat - 0.0003, "lon": lon + 0.0004}, site) == pytest.approx(expected, abs=1e-4)
    assert cabinet({"northing": there[1], "easting": there[0]}, site) == pytest.approx(expected, abs=1e-4)


def test_lines_may_be_measured_along_one_another():
    site = model(
        LOCAL
        | {
            "legs.south.bearing": None,
            "legs.south.path": [{"northing": 49_700, "easting": 20_000}, [0, -900]],
            "tracks.main": {"through": on("south", 150, 0), "bearing": 90, "speed": 40},
            "tracks.siding": {"parallel_to": "main", "offset": 15},
            "obstructions": [
                {
                    "name": "Shed",
                    "outline": [
                        {"track": "siding", "station": station, "offset": offset}
                        for station, offset in ((60, 30), (90, 30), (90, 50), (60, 30))
                    ],
                }
            ],
        }
    )
    assert site.obstructions[0].outline == [(60, -195), (90, -195), (90, -215)]


@pytest.mark.parametrize(
    ("point", "site", "words"),
    [
        ({"northing": 1, "easting": 2}, {}, "no location"),
        ({"lat": 45, "lon": -122}, LOCAL, "local grid"),
        ({"northing": 7663757, "easting": 675284}, OREGON, "swapped"),
        ({"northing": 205857, "easting": 2335901}, OREGON, "in meters"),
        ({"northing": 50_000, "easting": 30_561}, LOCAL, "2.0 miles"),
        ({"lat": 45.5, "lon": 122.6}, OREGON, "lon: -122.6"),
        ({"lat": 44, "lon": -122.6}, OREGON, "miles"),
        (
            {"lat": -81.4, "lon": 28.5},
            {"project.state": "FL", "location": {"lat": 28.5, "lon": -81.4}},
            "swap",
        ),
        ({"northing": 1, "lon": 2}, {}, "at once"),
        ({"northing": 1}, {}, "no `easting`"),
        ({"leg": "south", "station": 1}, {}, "no `offset`"),
        ({}, {}, "Nothing says"),
        (on("suoth", 1, 1), {}, "Did you mean `south`"),
        (on("main", 1, 1), {}, "write `track:`"),
        (on("south", 401, 1), {"legs.south.ends": 400}, "from -2+00 to 4+00"),
        (on("south", -201, 1), {}, "not on leg"),
        (on("south", 110, 1), STATIONED, "110 ft along it is 108+90"),
        ({"point": 7}, LOCAL, "location.points"),
        ([7663757, 675284], OREGON, "northing:"),
    ],
)
def test_a_mistake_is_told_at_its_line(point, site, words):
    text = json.dumps(changed(site | {"signal.cabinet": "HERE"}), indent=1)
    with pytest.raises(InputError) as caught:
        loads(text.replace('"HERE"', json.dumps(point)))
    problem = caught.value.problems[0]
    assert words in str(problem)
    assert problem.line == text[: text.index("HERE")].count("\n") + 1


def test_the_limits_themselves_are_taken():
    assert cabinet({"northing": 50_000, "easting": 30_560}, LOCAL) == (10_560, 0)
    assert cabinet(on("south", 400, 0), {"legs.south.ends": 400}) == (0, -400)
    assert cabinet(on("south", -200, 0)) == (0, 200)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ([on("south", 300, 0)], "depends on this point"),
        ([{"track": "main", "station": 0, "offset": 90}], "depends on this point"),
        ([[0, -300], on("east", 0, -300)], "repeats"),
    ],
)
def test_a_path_is_checked_once_it_is_resolved(path, words):
    with pytest.raises(InputError, match=words):
        model(BENT | {"legs.south.path": path})


def test_a_changed_model_keeps_the_way_and_follows_the_centerline():
    before = model({"signal.cabinet": on("south", 110, 38)})
    after = retried(before, {"legs.south.offset": 4, "signal.service_cabinet": on("east", 70, 50)})
    assert (after.signal.cabinet, after.signal.service_cabinet) == ((42, -110), (70, 50))
    assert pickle.loads(pickle.dumps(after)).model_dump()["signal"]["cabinet"] == on("south", 110, 38)


def test_an_import_that_adds_stationing_moves_no_point():
    text = json.dumps(changed({"signal.cabinet": on("south", 110, 38)}), indent=1)
    draft = Draft({("legs", "south", "stationing"): {"start": 11_000, "runs": "down"}})
    after = loads(draft.merged_into(text, loads(text)).text).signal.cabinet
    assert (after, after.written) == ((38, -110), on("south", 10_890, 38))


@pytest.mark.parametrize(
    "point",
    [
        {"northing": 675284.39, "easting": 7663757.55},
        {"lat": 45.5, "lon": -122.6},
        on("south", "108+90", 38),
        {"track": "main", "station": 60, "offset": 40},
    ],
)
def test_a_moved_point_is_written_in_the_same_way(point):
    site, rng = OREGON | STATIONED, random.Random(1)
    before = model(site | {"signal.cabinet": point})
    for _ in range(3):
        at = rng.uniform(-150, 150), rng.uniform(-300, 150)
        value = rewritten(before, before.signal.cabinet, at)
        assert value.keys() == point.keys()
        assert math.dist(cabinet(value, site), at) < 0.08


def test_a_point_by_station_loads_no_projection():
    text = json.dumps(changed({"signal.cabinet": on("south", 110, 38)}))
    code = f"import sys, plansheet.model as m; m.loads({text!r}); sys.exit('pyproj' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def surveyed(folder, data, number="101"):
    (folder / "shots.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    site = {"location": LOCAL["location"] | {"points": "shots.csv"}, "signal.cabinet": {"point": number}}
    (folder / "site.yaml").write_text(json.dumps(changed(site)))
    return load(folder / "site.yaml")


SHOTS = "100,90000,90000,1,FAR\n101,49900.25,20040.5,12.1,SIG CAB\n"


@pytest.mark.parametrize(
    "data",
    [
        SHOTS,
        SHOTS.replace(",", "\t"),
        SHOTS.replace(",", "   "),
        SHOTS.replace(",", ";").replace(".", ","),
        SHOTS.replace("\n", "\r"),
        SHOTS.replace("\n", ",,\r\n,,,,\r\n").encode("utf-16"),
        SHOTS.encode("utf-8-sig"),
        f"sep=,\nJob 12, Mill St\n# by AB\nP,N,E,Z,D\n{SHOTS}",
        'Point No.,Easting (ft),Northing (ft),Elev,Description\n="101","20,040.50","49,900.25",,"SIG CAB"\n',
        "#P X Y Z D\n101 20040.5 49900.25 12.1 SIG CAB",
        "101,49900.25,20040.5,SIG CAB",
        '100,90000,90000,1,24" OAK\n101,49900.25,20040.5,1,"SIG\nCAB"\n',
        "101;49.900,25;20 040,50;12,1;SIG CAB",
    ],
)
def test_a_point_file_as_it_is_saved(tmp_path, data):
    site = surveyed(tmp_path, data, "0101")
    assert site.signal.cabinet == (40.5, -99.75)
    assert survey_points(site) == [("101", (40.5, -99.75), "SIG CAB")]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("101,20040.5,49900.25,1,CAB", "P,E,N,Z,D"),
        (SHOTS + "102,4990O.2,20040\n", "shots.csv:3: `4990O.2` is not a northing"),
        ("101,49900.2,\n", "shots.csv:1: This line has no easting"),
        ("101,4.99E+04,2.00E+04\n", "lost its last digits"),
        (SHOTS + "101,49800,20040\n", "Lines 2 and 3"),
        (SHOTS.replace("101", "102"), "no point `101`"),
        ("Dear Sir,\n", "not a file of survey points"),
        pytest.param("1,2,3\n" * 200_100, "limit of 200,000", id="too many"),
    ],
)
def test_a_point_file_that_is_refused(tmp_path, data, words):
    with pytest.raises(InputError) as caught:
        surveyed(tmp_path, data)
    assert words in str(caught.value)


def test_a_point_file_is_checked_though_no_point_names_it(tmp_path):
    (tmp_path / "shots.csv").write_text("101,20040.5,49900.25")
    with pytest.raises(InputError, match="eastings seem to come first"):
        loads(json.dumps(changed(LOCAL | {"location.points": "shots.csv"})), tmp_path / "site.yaml")


def test_a_new_survey_changes_the_fingerprint(tmp_path):
    assert surveyed(tmp_path, SHOTS).fingerprint != surveyed(tmp_path, SHOTS.replace(".25", "")).fingerprint
