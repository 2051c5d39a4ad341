"""What a drag changes, and the handles that offer it."""

import math
import re
from xml.etree import ElementTree

import pytest
import shapely

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import loads
from plansheet.web.dragging import drag
from plansheet.web.keys import set_values
from plansheet.web.preview import preview
from plansheet.web.retyping import retype
from tests import sites
from tests.web.changing import edited

GRID = {"location": {"northing": 5000, "easting": 8000}}
EAST_WEST = {"tracks.main.bearing": 90}


def dragged(changes, key, at, to, onto="", path=None):
    text, by = sites.text(changes), (to[0] - at[0], to[1] - at[1])
    return loads(set_values(text, drag(loads(text, path), key, at, by, onto)), path)


def test_a_track_turns_about_its_crossing():
    track = dragged(EAST_WEST, "tracks.main.bearing", (-100, -140), (-100, -40)).tracks["main"]
    assert (track.at, track.bearing) == (140, 135)


@pytest.mark.parametrize(("to", "radius"), [((60, -160), 100), ((-60, -120), -100), ((60, -140.3), None)])
def test_a_curve_passes_through_its_knob(to, radius):
    # A chord of 60 ft along and 20 ft aside: (60² + 20²) / (2 x 20) = 100.
    changes = EAST_WEST | {"tracks.main.radius": 900}
    assert dragged(changes, "tracks.main.radius", (60, -142), to).tracks["main"].radius == radius


@pytest.mark.parametrize("track", [{}, {"radius": -700, "until": 300}])
@pytest.mark.parametrize("curved", [False, True])
def test_a_track_stays_where_it_is_when_its_leg_is_moved(track, curved):
    changes = {f"tracks.main.{key}": value for key, value in track.items()}
    if curved:
        changes |= {"legs.south.bearing": None, "legs.south.path": [[0, -60], [0, -200]]}
    model = dragged(changes, "legs.south.path.1" if curved else "legs.south.bearing", (0, -200), (30, -200))
    before, after = (lay_out(each) for each in (sites.model(changes), model))
    assert after.roads["south"].centerline.offset_of((30, -200)) == pytest.approx(0, abs=0.03)
    was, now = (site.railways["main"].centerline for site in (before, after))
    assert [now.offset_of(was.point(station)) for station in (-200, 0, 250)] == pytest.approx(
        [0] * 3, abs=0.05
    )
    assert not track or math.dist(was.points[-1], now.points[-1]) < 0.05


def test_the_end_of_a_bay_or_median_slides_along_its_leg():
    lanes = [{"turns": "L", "until": 120}, "T", "TR"]
    changes = {"legs.east.lanes_in": lanes, "legs.east.median": {"width": 8, "until": 200}}
    assert (
        dragged(changes, "legs.east.lanes_in.0.until", (120, 4), (145, 30)).legs["east"].lanes_in[0].until
        == 145
    )
    assert dragged(changes, "legs.east.median.until", (200, 0), (-50, 9)).legs["east"].median.until == 1


@pytest.mark.parametrize(
    ("written", "moved"),
    [
        ([40, -170], (50, -174)),
        ({"northing": 4830, "easting": 8040}, {"northing": 4826, "easting": 8050}),
        ({"leg": "south", "station": 170, "offset": 40}, {"leg": "south", "station": 174, "offset": 50}),
    ],
)
@pytest.mark.parametrize("key", ["sheets.callouts.0.at", "tracks.main", "legs.west.pole"])
def test_a_point_keeps_the_form_that_it_was_written_in(key, written, moved):
    changes = GRID | {"sheets.callouts": [{"text": "Here", "at": written}], "legs.west.pole": written}
    changes |= {
        "tracks.main": {"through": written if key == "tracks.main" else [0, -110], "bearing": 90, "speed": 9}
    }
    data = dragged(changes, key, (40, -170), (50, -174)).model_dump()
    found = {
        "sheets.callouts.0.at": data["sheets"]["callouts"][0]["at"],
        "tracks.main": data["tracks"]["main"]["through"],
        "legs.west.pole": data["legs"]["west"]["pole"],
    }
    assert found.pop(key) == moved
    assert moved not in found.values()


def test_a_mast_dropped_on_a_surveyed_point_takes_its_number(tmp_path):
    (tmp_path / "shots.csv").write_text("101,4838.25,8023.5,100,GATE\n")
    changes = GRID | {"location.points": "shots.csv", "crossing.devices.south.in.gate": 165}
    key = "crossing.devices.south.in.mast"
    model = dragged(changes, key, (22, -165), (23.5, -161.75), "101", tmp_path / "site.yaml")
    assert model.crossing.devices_on("south", "in").model_dump(exclude_unset=True) == {
        "mast": {"point": "101"}
    }
    assert next(each.at for each in analyze(model).devices if each.place_key == key) == (23.5, -161.75)


@pytest.mark.parametrize("sheet", ["preemption-plan", "exhibit-a"])
def test_every_handle_has_a_motion_and_none_crosses_itself(sheet):
    shown = preview(sites.text({"sheets.callouts": [{"text": "Here", "at": [40, -170]}]}), sheet)
    motions = shown["plans"][0]["motions"]
    handles = ElementTree.fromstring(shown["pages"][0]).findall(".//*[@data-key]")
    assert {handle.get("data-key") for handle in handles} == motions.keys()
    for handle in handles:
        points = [tuple(map(float, pair.split())) for pair in re.split("[ML]", handle.get("d"))[1:]]
        assert len(set(points)) == 1 or shapely.LineString(points).is_simple
        assert not handle.get("data-key").startswith("label:") or handle.get("pointer-events") == "all"
    ways = {
        "crossing.devices.south.in.gate": "along",
        "crossing.devices.south.in.mast": "free",
        "legs.south.crosswalk.station": "along",
        "tracks.main.bearing": "about",
        "tracks.main.radius": "bend",
        "sheets.callouts.0.at": "free",
    }
    assert {key: motions[key]["way"] for key in ways} == ways


def dropped(changes, key, by):
    return loads(edited(sites.text(changes), "drag", key=key, at=(0, 0), by=by, free=True))


@pytest.mark.parametrize(("feet", "shift"), [(5, 0), (60, 60)])
def test_a_track_that_passes_its_entered_devices_takes_them_along(feet, shift):
    entered = {"in": {"gate": 170, "stop_line": 180}, "out": {"mast": [-30, -115]}}
    changes = EAST_WEST | {"crossing.devices": {"south": entered}}
    typed = retype(sites.text(changes), loads, ("tracks", "main", "at"), 140 + feet)
    for model in (dropped(changes, "tracks.main", (0, -feet)), loads(typed["text"])):
        inbound, outbound = (each.entered for each in lay_out(model).approaches)
        assert (inbound.gate, inbound.stop_line) == (170 + shift, 180 + shift)
        assert outbound.mast == (-30, -115 - shift)
        assert ("crossing.devices.south.in.gate" in model.unconfirmed) == bool(shift)


def test_a_track_that_is_dropped_past_a_surveyed_gate_is_put_back():
    changes = EAST_WEST | GRID | {"crossing.devices.south.in.mast": {"northing": 4830, "easting": 8032}}
    with pytest.raises(InputError, match=r"put back.*beyond its track"):
        dropped(changes, "tracks.main", (0, -60))


def test_obstructions_and_markings_drag_on_the_sheets_that_draw_them():
    shed = {"name": "Shed", "outline": [[100, -200], [130, -200], [130, -230]]}
    marking = "crossing.devices.south.in.marking"
    changes = {"obstructions": [shed, {"name": "Oak", "center": [-90, -210], "radius": 20}], marking: 400}
    keys = {"obstructions.0.outline", "obstructions.0.outline.2", "obstructions.1.center", marking}
    for sheet, offered in (("exhibit-a", {marking}), ("exhibit-b", keys - {marking})):
        assert keys & preview(sites.text(changes), sheet)["plans"][0]["motions"].keys() == offered
    assert dropped(changes, "obstructions.0.outline", (5, -8)).obstructions[0].outline[2] == (135, -238)
    assert dropped(changes, "obstructions.1.center", (5, -8)).obstructions[1].center == (-85, -218)
    assert lay_out(dropped(changes, marking, (9, -30))).approaches[0].entered.marking == 430
