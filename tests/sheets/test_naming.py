"""One name for the site, and names that read as a drafter would write them."""

import pytest

from plansheet import analyze
from plansheet.drawing.items import Text
from plansheet.drawing.shapes import primitives
from plansheet.model.naming import county_name, site_name, track_name
from plansheet.reports.content import title
from plansheet.sheets.index import draw_sheet
from plansheet.sheets.title_block.facts import facts
from tests import sites


def named(**streets):
    return {f"legs.{leg}.street": street for leg, street in streets.items()}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "Main St at Mill St"),
        (named(east="E Main St", west="W Main St"), "Main St at Mill St"),
        (named(east="Main St NE", west="Main St NW"), "Main St at Mill St"),
        (named(east="Oak Ave"), "Oak Ave / Main St at Mill St"),
        (named(north="E St", south="N St"), "Main St at E St / N St"),
        (named(north="Ramp"), "Main St at Mill St"),
        (named(north="Driveway", south="Driveway"), "Main St at Driveway"),
        (sites.T_JUNCTION | named(east="Oak Ave"), "Oak Ave / Main St at Mill St"),
        (sites.MID_BLOCK | {"crossing.railroad": "BNSF"}, "Mill St at BNSF"),
        ({"project.name": "Mill Street / Main Street"}, "Mill Street / Main Street"),
        ({"project.name": "Millstone and Mainland"}, "Main St at Mill St"),
    ],
)
def test_the_site_s_name(changes, expected):
    assert site_name(sites.model({"project.name": ""} | changes)) == expected


@pytest.mark.parametrize("name", ["", "Mill St at Main St"])
def test_the_header_the_title_block_and_the_report_agree(name):
    model = sites.model({"project.name": name})
    known = facts(model, "", "", {})
    assert known["name"] == known["site"] == title(model).upper() == (name or "Main St at Mill St").upper()


@pytest.mark.parametrize(
    ("county", "state", "expected"),
    [
        ("Marion", "OR", "Marion County"),
        ("Marion County", "OR", "Marion County"),
        ("Baltimore-City", "MD", "Baltimore City"),
        ("Baltimore", "MD", "Baltimore County"),
        ("James City", "VA", "James City County"),
        ("Orleans", "LA", "Orleans Parish"),
    ],
)
def test_the_county_s_name(county, state, expected):
    assert county_name(sites.model({"project.county": county, "project.state": state})) == expected


def test_a_track_is_called_one_once():
    names = ["main", "track-2", "main2", "2", "team track", "MT1"]
    expected = ["Track main", "Track 2", "Track main 2", "Track 2", "Team track", "Track MT1"]
    assert [track_name(name) for name in names] == expected


def test_a_route_number_is_on_the_street_that_has_it_and_on_no_other():
    model = sites.model(
        {"project.highway": "OR 99", "legs.north.route": "OR 99", "legs.south.route": "OR 99"}
    )
    page = draw_sheet("preemption-plan", analyze(model)).pages[0]
    names = {i.text for i in primitives(page.plan) if isinstance(i, Text) and i.layer.name == "C-ANNO-NAME"}
    assert {"MILL ST (OR 99)", "MAIN ST"} <= names
    assert "MAIN ST (OR 99)" not in names
