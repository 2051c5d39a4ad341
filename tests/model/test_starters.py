"""A template, turned to suit the site."""

import re
from itertools import product

import pytest

from plansheet.analysis import analyze
from plansheet.cli import main
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import load, loads
from plansheet.model.starters import starter

BEARINGS = {"north": 0, "east": 90, "south": 180, "west": 270}
# By the leg that traffic comes from: its through phase, and its left turn's.
NEMA = {
    "east-west": {"west": (2, 5), "north": (4, 7), "east": (6, 1), "south": (8, 3)},
    "north-south": {"south": (2, 5), "west": (4, 7), "north": (6, 1), "east": (8, 3)},
}
ANSWERS = [
    *product(("four-leg", "four-quadrant", "two-legs"), NEMA, BEARINGS, [""]),
    *product(["through"], NEMA, [""], [""]),
    *(
        ("t-junction", street, leg, stem)
        for street, stem, leg in product(NEMA, BEARINGS, BEARINGS)
        if stem not in street and (leg in street or leg == stem)
    ),
]
OF_PHASING = {
    *("lane-held", "conflicting-greens", "crosswalk-conflict", "clear-out-phases", "turn-crosses-green"),
    *("unused-phase", "yellow-trap", "movement-without-phase", "movement-without-leg", "no-clear-out-phase"),
    *("green-toward-track", "left-turn-unprotected", "entries-disagree", "implausible", "track-along-road"),
}


@pytest.mark.parametrize(("name", "street", "leg", "stem"), ANSWERS)
def test_every_answer_is_numbered_as_nema_has_it(name, street, leg, stem):
    model = loads(starter(name, street, leg, stem))
    for side, each in model.legs.items():
        through, left = NEMA[street][side]
        assert (each.bearing, each.phase, each.left_turn.phase or left) == (BEARINGS[side], through, left)
        assert (each.street == "Main St") == (side in street)
    assert set(model.legs) == ({*street.split("-"), stem} if stem else set(BEARINGS))
    assert model.tracks["main"].crosses == (leg or None)
    # The other answers are these, turned, or differ by the gates alone.
    if street == "north-south" and leg in ("", "south", "west") and name != "four-quadrant":
        analysis = analyze(model)
        assert not OF_PHASING & {finding.rule for finding in analysis.findings}
        assert len(analysis.site.crossed_legs) == {"through": 4, "two-legs": 2}.get(name, 1)


def test_the_spare_lines_are_turned_too():
    model = loads(re.sub(r"(?m)^( +)# ", r"\1", starter("t-junction", crosses="north")))
    assert (model.streets["elm"].meets, list(model.crossing.devices)) == ("north", ["north"])
    assert (model.obstructions[1].center, model.signal.overlaps["A"].phases) == ((70, 200), [6, 4])
    assert lay_out(model).crossed_legs == ("north",)


@pytest.mark.parametrize("answer", [{"main_street": "East West"}, {"crosses": "west"}])
def test_a_plain_road_runs_the_way_that_is_asked(answer):
    assert {name: leg.bearing for name, leg in loads(starter("mid-block", **answer)).legs.items()} == {
        "east": 90,
        "west": 270,
    }


@pytest.mark.parametrize(
    ("answers", "told"),
    [
        (("four-leg", "up"), "no direction named"),
        (("four-leg", "", "", "north"), "Only a T junction"),
        (("through", "", "north"), "through the middle"),
        (("mid-block", "east-west", "north"), "has no north leg"),
        (("t-junction", "east-west", "", "east"), "cannot have its stem"),
        (("t-junction", "", "north", "south"), "has no north leg"),
    ],
)
def test_answers_that_cannot_be_are_refused(answers, told):
    with pytest.raises(InputError, match=told):
        starter(*answers)


def test_the_command_takes_the_same_answers(tmp_path):
    path = tmp_path / "site.yaml"
    answers = ["--main-street", "north-south", "--crosses", "north", "--stem", "west"]
    assert main(["new", "t-junction", *answers, "-o", str(path)]) == 0
    model = load(path)
    assert {name: leg.phase for name, leg in model.legs.items()} == {"south": 2, "west": 4, "north": 6}
    assert model.tracks["main"].crosses == "north"
