"""Points in the editor: written in the chosen way, and kept in their places."""

import pytest

from plansheet.errors import InputError
from plansheet.model import loads
from plansheet.model.reading import typed_data
from plansheet.web.actions import Workspace
from plansheet.web.folder import Folder
from tests import sites
from tests.web.changing import edited

CABINET = ["signal", "cabinet"]
GRID = {"location": {"easting": 5000, "northing": 8000, "units": "ft"}}
# The south leg's lanes in are on its east side.
STATIONED = {"signal.cabinet": {"leg": "south", "station": "1+10", "offset": 38}}


@pytest.mark.parametrize(
    ("way", "along", "written"),
    [
        ("plan", {}, ["38", "-110"]),
        ("grid", {}, {"northing": "7890", "easting": "5038"}),
        ("station", {"leg": "east"}, {"leg": "east", "station": "38", "offset": "-110"}),
    ],
)
def test_a_point_is_written_in_another_way_and_stays(way, along, written):
    text = edited(sites.text(GRID | STATIONED), "point", path=CABINET, way=way, along=along)
    assert typed_data(text)["signal"]["cabinet"] == written


def test_a_clicked_point_is_written_by_latitude():
    text = edited(
        sites.text({"location": {"lat": 45, "lon": -123}}),
        "point",
        path=CABINET,
        way="position",
        at=[0, 364.6],
    )
    # At 45° a thousandth of a degree of latitude is 111.13 m.
    assert float(typed_data(text)["signal"]["cabinet"]["lat"]) == pytest.approx(45.001, abs=2e-6)


def test_a_click_beside_a_surveyed_point_takes_its_number(tmp_path):
    (tmp_path / "shots.csv").write_text("101,7890,5038,0,CAB\n", encoding="utf-8")
    text, workspace = (
        sites.text(GRID | {"location.points": "shots.csv"}),
        Workspace(Folder(tmp_path.resolve())),
    )
    near = edited(text, "point", workspace, path=CABINET, way="number", at=[38, -114.9])
    assert typed_data(near)["signal"]["cabinet"] == {"point": "101"}
    with pytest.raises(InputError, match="No surveyed point"):
        edited(text, "point", workspace, path=CABINET, way="number", at=[38, -115.1])


@pytest.mark.parametrize(
    ("site", "way", "told"),
    [
        (STATIONED, "grid", "no coordinates"),
        (GRID | STATIONED, "position", "local grid"),
        ({}, "plan", "no point"),
    ],
)
def test_a_way_that_the_model_cannot_give_is_refused(site, way, told):
    with pytest.raises(InputError, match=told):
        edited(sites.text(site), "point", path=CABINET, way=way)


def test_a_stationed_point_follows_its_legs_name_and_outlasts_the_leg():
    callout = {"text": "Culvert", "at": {"leg": "North", "station": 100, "offset": 30}}
    text = sites.text(STATIONED | {"sheets.callouts": [callout]})
    renamed = edited(text, "rename", group="legs", name="south", to="depot")
    assert typed_data(renamed)["signal"]["cabinet"]["leg"] == "depot"
    swapped = loads(edited(text, "swap-names", group="legs", names=["north", "south"]))
    assert (swapped.signal.cabinet, swapped.sheets.callouts[0].at) == ((38, -110), (-30, 100))
    assert loads(edited(text, "remove", group="legs", name="north")).sheets.callouts[0].at == (-30, 100)


def test_a_point_on_a_track_stays_when_the_track_is_placed_another_way():
    text = sites.text({"crossing.cabinet": {"track": "main", "station": 80, "offset": 25}})
    placed = loads(edited(text, "place", group="tracks", name="main", way="path"))
    assert placed.crossing.cabinet == pytest.approx(loads(text).crossing.cabinet, abs=0.01)
