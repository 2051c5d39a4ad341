"""`plansheet export`. Mill St runs south from the origin, and the track crosses it square at y = -140."""

import json
import math
from functools import cache

import pytest
import shapely
from shapely.geometry import shape

from plansheet import analyze
from plansheet.cli import main
from plansheet.exporting import geojson
from plansheet.model import loads
from tests.sites import text

SQUARE = {"tracks.main.bearing": 90}
GATE = (22.25, -155)  # 18 ft to the curb and 4.25 ft behind it; 15 ft before the track


@cache
def _exported(written):
    return json.loads(json.dumps(geojson(analyze(loads(written))), allow_nan=False))


def exported(changes=None):
    return _exported(text(SQUARE | (changes or {})))


def things(data, kind, **properties):
    wanted = {"kind": kind, **properties}.items()
    return [shape(each["geometry"]) for each in data["features"] if wanted <= each["properties"].items()]


def test_with_no_place_on_the_earth_it_is_in_plan_feet():
    data = exported()
    assert data["plan_feet"] is True
    assert things(data, "origin") == [shapely.Point(0, 0)]
    assert [list(gate.coords) for gate in things(data, "gate", exit=False)] == [
        [GATE, (-6, -155)],
        [(-22.25, -125), (-6, -125)],
    ]
    (track,) = things(data, "track", name="main")
    assert track.bounds[1::2] == (-140, -140)
    assert min(-track.bounds[0], track.bounds[2]) > 600


def test_routes_run_along_travel_and_stay_on_the_pavement():
    data = exported()
    (route,) = things(data, "route", **{"from": "south", "to": "north", "turn": "through"})
    assert route.coords[0][1] < -600 < 600 < route.coords[-1][1]
    assert route.coords[0][0] == 12
    pavement = shapely.union_all(things(data, "pavement"))
    assert all(pavement.contains(each) for each in things(data, "route"))


def test_the_pavement_leaves_out_its_islands():
    data = exported({"legs.south.median": 6})
    island, pavement = (shapely.union_all(things(data, kind)) for kind in ("island", "pavement"))
    assert island.contains(shapely.Point(-6, -300))
    assert island.intersection(pavement).area < 0.1


@pytest.mark.parametrize(("changes", "waits_at"), [({}, -53), ({"preemption.vcoi": False}, -163)])
def test_only_the_line_at_which_traffic_waits_names_the_signal(changes, waits_at):
    data = exported(changes)
    (line,) = things(data, "stop_line", leg="south", signal="intersection")
    assert line.bounds == pytest.approx((-6, waits_at, 18, waits_at))
    near_side = things(data, "head", leg="south", near_side=True)
    assert len(near_side) == (waits_at == -163)
    assert len(things(data, "head", leg="south", signal="intersection")) == 2 + len(near_side)


def test_a_crossing_with_no_gates_has_flashers_at_the_curb_and_overhead():
    data = exported({"crossing.warning": "flashers"})
    assert not things(data, "gate")
    assert [point.coords[0] for point in things(data, "flasher")] == [GATE, (0, -160), (-22.25, -125)]
    assert not things(exported(), "flasher")


def test_pedestrian_gates_are_not_among_the_gates():
    data = exported({"legs.south.sidewalk": 6, "crossing.pedestrian_gates": True})
    assert [len(things(data, kind)) for kind in ("gate", "pedestrian_gate")] == [2, 4]


def feet_from(origin, place):
    """East and north on the GRS 80 ellipsoid, by its two radii of curvature."""
    (lon, lat), bulge = origin, 1 - 0.00669438 * math.sin(math.radians(origin[1])) ** 2
    east = 6378137 / math.sqrt(bulge) * math.cos(math.radians(lat)) * math.radians(place[0] - lon)
    north = 6378137 * (1 - 0.00669438) / bulge**1.5 * math.radians(place[1] - lat)
    return east / 0.3048, north / 0.3048


@pytest.mark.parametrize(
    ("state", "location", "origin"),
    [
        # Each is on its zone's central meridian, where grid north is true north.
        ("OR", {"lat": 45.3, "lon": -120.5}, (-120.5, 45.3)),
        ("OR", {"lat": 45.3, "lon": -123, "crs": 26910}, (-123, 45.3)),  # UTM zone 10, in meters
        ("TX", {"lat": 31, "lon": -100 - 1 / 3, "crs": 2277}, (-100 - 1 / 3, 31)),  # in US survey feet
        # The false origins of Texas Central, in US survey feet and in meters.
        ("TX", {"easting": 2296583.333, "northing": 9842500, "crs": 2277}, (-100 - 1 / 3, 29 + 2 / 3)),
        ("TX", {"easting": 700000, "northing": 3000000, "crs": 32139}, (-100 - 1 / 3, 29 + 2 / 3)),
    ],
)
def test_with_a_place_it_is_in_longitude_and_latitude(state, location, origin):
    data = exported({"project.state": state, "location": location})
    assert set(data) == {"type", "features"}
    assert things(data, "origin")[0].coords[0] == pytest.approx(origin, abs=1e-7)
    # UTM's scale is 0.9996 there, which is 0.06 ft at the gate.
    assert feet_from(origin, things(data, "gate")[0].coords[0]) == pytest.approx(GATE, abs=0.07)


def test_a_survey_with_no_coordinate_system_stays_in_plan_feet():
    data = exported({"location": {"easting": 5000, "northing": 7000, "units": "m"}})
    assert data["plan_feet"] is True
    assert things(data, "gate")[0].coords[0] == GATE


def test_it_keeps_to_rfc_7946():
    data = exported({"legs.south.median": 6, "location": {"lat": 45.3, "lon": -120.5}})
    assert data["type"] == "FeatureCollection"
    for feature in data["features"]:
        assert set(feature) == {"type", "properties", "geometry"}
        geometry = shape(feature["geometry"])
        assert geometry.is_valid and not geometry.is_empty and not geometry.has_z
        assert geometry.geom_type in ("Point", "LineString", "Polygon")
        if geometry.geom_type == "Polygon":
            assert all(ring[0] == ring[-1] for ring in feature["geometry"]["coordinates"])
            assert geometry.exterior.is_ccw and not any(ring.is_ccw for ring in geometry.interiors)
    assert any(each.interiors for each in things(data, "pavement"))


@pytest.fixture
def site(tmp_path):
    path = tmp_path / "site.yaml"
    path.write_text(text(SQUARE), encoding="utf-8")
    return path


def test_the_command_writes_a_file_or_prints(site, capsys):
    output = site.with_suffix(".geojson")
    assert main(["export", str(site), "-o", str(output)]) == 0
    assert str(output) in capsys.readouterr().out
    assert main(["export", str(site)]) == 0
    assert json.loads(capsys.readouterr().out) == json.loads(output.read_bytes()) == exported()


@pytest.mark.parametrize("name", ["site.yaml", "other.YML"])
def test_the_command_never_takes_the_place_of_a_model(site, capsys, name):
    assert main(["export", str(site), "-o", str(site.with_name(name))]) == 2
    assert "take the place of a model" in capsys.readouterr().err
    assert [path.read_text(encoding="utf-8") for path in site.parent.iterdir()] == [text(SQUARE)]


def test_a_model_with_a_mistake_writes_nothing(site, capsys):
    site.write_text(text({"tracks.main.crosses": "sooth"}), encoding="utf-8")
    assert main(["export", str(site), "-o", str(site.with_suffix(".geojson"))]) == 2
    assert "sooth" in capsys.readouterr().err
    assert list(site.parent.iterdir()) == [site]


def test_a_folder_is_no_place_for_the_file(site, capsys):
    assert main(["export", str(site), "-o", str(site.parent)]) == 2
    assert str(site.parent) in capsys.readouterr().err
