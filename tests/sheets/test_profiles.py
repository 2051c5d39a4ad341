import pytest

from plansheet.analysis import analyze
from plansheet.drawing.items import Path, Text
from plansheet.drawing.shapes import bounds, primitives
from plansheet.model.legs import Stationing
from plansheet.sheets.profile.grade_lines import road_profile, track_profile
from plansheet.sheets.profiles import profiles
from plansheet.sheets.stations import round_stations, station_text
from tests import sites
from tests.sheet_checks import faults

SURVEYED = {
    "legs.south.profile": [[0, 200], [100, 203], [200, 203], [500, 197]],
    "tracks.main.profile": [[-400, 201], [400, 205]],
}


def road(changes):
    analysis = analyze(sites.model(changes))
    return road_profile(analysis.site, analysis.site.roads["south"], analysis.studies)


def words(changes):
    pages = profiles(analyze(sites.model(changes))).pages
    return " ".join(i.text for p in pages for i in primitives([*p.plan, *p.paper]) if isinstance(i, Text))


@pytest.mark.parametrize(
    "name", ["t-junction", "three-tracks", "long-names", "two-legs", "through", "mid-block"]
)
def test_awkward_sites_are_clean(name):
    drawing = profiles(analyze(sites.model(sites.AWKWARD[name] | SURVEYED)))
    assert faults(drawing) == drawing.warnings == []
    for page in drawing.pages:
        left, _, right, _ = bounds(page.plan)
        assert page.view.frame[0] <= left < right <= page.view.frame[2]


def test_the_road_runs_a_stopping_sight_distance_back_from_each_stop_line():
    profile = road({"tracks.main.bearing": 90})
    assert (profile.stretches[0].start, profile.stretches[-1].end) == pytest.approx((117 - 200, 163 + 200))


def test_grades_hang_from_an_assumed_datum_at_the_track():
    # Traffic climbs toward the intersection on both legs.
    changes = {"legs.south.grade": 3, "legs.north.grade": 2}
    assert [road(changes).elevation(x) for x in (240, 140, 0, -50)] == pytest.approx([97, 100, 104.2, 103.2])
    for said in ("NOT SURVEYED", "datum is assumed", "+2.00%", "-3.00%"):
        assert said in words(changes)


def test_a_profile_is_drawn_as_entered_and_never_past_its_ends():
    assert [road(SURVEYED).elevation(x) for x in (50, 140, 350)] == pytest.approx([201.5, 203, 200])
    short = {"legs.south.profile": [[100, 203], [200, 204]]}
    assert [road(short).elevation(x) for x in (-20, 50, 150, 250)] == [None, None, 203.5, None]
    assert "covers only the part" in words(short)
    assert "datum" not in words(short)


def test_a_track_is_drawn_for_250_ft_each_way():
    site = analyze(sites.model(SURVEYED)).site
    (stretch,) = track_profile(site, site.roads["south"], site.railways["main"], (0, -140)).stretches
    assert [*stretch.points[0], *stretch.points[-1]] == pytest.approx([-250, 201.75, 250, 204.25])
    assert "+0.50%" in words(SURVEYED)


def test_a_track_with_no_profile_gets_an_empty_grid():
    (page,) = profiles(analyze(sites.model())).pages
    drawn = [item for item in page.plan if isinstance(item, Path) and "GRAD" in item.layer.name]
    assert min(y for item in drawn for _, y in item.points) > page.size[1] / 2
    assert "NO PROFILE ENTERED" in words({})


def test_the_projects_stations_run_on_through_the_intersection():
    profile = road(SURVEYED | {"legs.south.stationing": {"start": 2540, "runs": "down"}})
    assert [profile.station(x) for x in (-140, 0, 60)] == ["24+00", "25+40", "26+00"]
    assert profile.elevation(-140) == 203


def test_stations_are_written_in_feet_or_meters():
    feet, meters = Stationing(start=1199.996), Stationing(start=1000 / 0.3048, runs="down", unit="m")
    assert [station_text(feet, each, 2) for each in (0, 5.5, -1250)] == ["12+00.00", "12+05.50", "-0+50.00"]
    assert [station_text(meters, each) for each in round_stations(meters, 0, 140, 30)] == [
        "0+960",
        "0+980",
        "1+000",
    ]
