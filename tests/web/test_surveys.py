"""Tying a plan to a survey."""

import math

import pytest

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.model import loads
from plansheet.web.actions import Workspace
from plansheet.web.fitting import Fit
from plansheet.web.folder import Folder
from plansheet.web.surveys import AddSurvey, Survey, Tie
from tests import sites

ONE, OTHER = (40, 50), (-60, -170)
PLACED = {
    "legs.west.pole": [55, -48],
    "legs.north.profile": [[0, 100], [600, 101]],
    "legs.south.stop_line_bearing": 95,
    "crossing.devices.south.in.mast": {"leg": "south", "station": 170, "offset": 32},
    "sheets.callouts": [{"text": "Here", "at": [80, -90]}],
    "obstructions": [{"name": "Shed", "outline": [[100, -200], [130, -200], [130, -230]]}],
}


def turned(point, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin


def tie(tmp_path, text, ties, degrees=0, per_foot=1, **more):
    workspace = Workspace(Folder(tmp_path.resolve()))
    places = (turned(point, degrees) for point in (ONE, OTHER, (40, 10)))
    shots = "".join(
        f"{n},{5000 + y * per_foot},{8000 + x * per_foot}\n" for n, (x, y) in enumerate(places, 1)
    )
    name = AddSurvey(file="site.yaml", name="topo.csv").answer(workspace, shots.encode())["name"]
    answer = Tie(file="site.yaml", text=text, name=name, ties=ties, **more).answer(workspace, b"")
    return loads(answer["text"], tmp_path / "site.yaml")


@pytest.mark.parametrize("typed", ["1", "5050, 8040", "5050 8040"])
def test_one_point_gives_the_origin(tmp_path, typed):
    place = tie(tmp_path, sites.text(), [(ONE, typed)]).location
    assert (place.northing, place.easting, place.points) == (5000, 8000, "topo.csv")


@pytest.mark.parametrize(("degrees", "units", "per_foot"), [(1.8, "ft", 1), (-70, "m", 0.3048)])
def test_two_points_turn_the_whole_site_to_the_grid(tmp_path, degrees, units, per_foot):
    text = sites.text(PLACED)
    model = tie(tmp_path, text, [(ONE, "1"), (OTHER, "2")], degrees, per_foot, units=units)
    assert (model.location.northing, model.location.easting) == pytest.approx((5000, 8000), abs=0.002)
    assert model.legs["north"].profile == [(0, 100), (600, 101)]
    for was, now in (
        ((55, -48), model.legs["west"].pole),
        ((80, -90), model.sheets.callouts[0].at),
        ((130, -230), model.obstructions[0].outline[2]),
    ):
        assert now == pytest.approx(turned(was, degrees), abs=0.002)
    for was, now in zip(analyze(loads(text)).devices, analyze(model).devices, strict=True):
        assert now.at == pytest.approx(turned(was.at, degrees), abs=0.02)


@pytest.mark.parametrize(
    ("ties", "told"),
    [
        ([(ONE, "9")], "no point of topo.csv"),
        ([(ONE, "1"), ((-60, -176), "2")], "241.7 ft in the survey"),
        ([(ONE, "1"), ((40, 10), "3")], "only 40 ft apart"),
    ],
)
def test_a_tie_that_cannot_be_right_is_refused(tmp_path, ties, told):
    with pytest.raises(InputError, match=told):
        tie(tmp_path, sites.text(), ties)


def test_only_a_point_file_in_the_folder_is_kept_or_read(tmp_path):
    (tmp_path / "other.csv").write_text("1,5000,8000\n")
    (root := tmp_path / "project").mkdir()
    workspace = Workspace(Folder(root.resolve()))
    with pytest.raises(InputError, match="not a file of survey points"):
        AddSurvey(file="site.yaml", name="notes.txt").answer(workspace, b"Call the railroad")
    assert not list(root.iterdir())
    with pytest.raises(InputError, match="outside"):
        Survey(file="site.yaml", name="../other.csv").answer(workspace, b"")


@pytest.mark.parametrize("header", ["", "P,E,N,Z,D\n", "P,N,E,Z,D\n"])
def test_eastings_first_are_noticed_unless_a_header_gives_the_order(tmp_path, header):
    (tmp_path / "topo.csv").write_text(f"{header}1,8040,5050\n2,7940,4830\n")
    folder = Folder(tmp_path.resolve())
    tied = Tie(file="site.yaml", text=sites.text(), name="topo.csv", ties=[(ONE, "1"), (OTHER, "2")])
    fit = Fit(way="points", pixels=[(500, 100), (300, 540)], points="topo.csv", numbers=("1", "2"))
    for act in (lambda: tied.answer(Workspace(folder), b""), lambda: fit.looked_up(folder, "site.yaml")):
        if header:
            assert act()
        else:
            with pytest.raises(InputError, match=r"eastings first.* 41°"):
                act()
