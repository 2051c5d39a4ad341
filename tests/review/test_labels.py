"""The names of the labels, which the review works out without drawing, against the drawn sheets."""

import pytest

from plansheet.review.rules.entries.labels import label_names
from plansheet.sheets.index import SHEETS, draw_sheet, why_not
from plansheet.sheets.plan.canvas import Canvas
from tests.review.entered import analyzed, case_of, doubts
from tests.sites import MID_BLOCK, THROUGH, TWO_LEGS

OAK = {"name": "Oak", "kind": "trees", "center": [-70, -200], "radius": 4}
SITES = {
    "no-vcoi": {
        "project.state": "OR",
        "preemption.vcoi": False,
        "legs.south.sidewalk": 5.5,
        "legs.south.median": 8,
        "legs.east.left_turn.mode": "fya",
        "signal.service_cabinet": [-80, -58],
        "crossing.existing": ["cantilever"],
        "obstructions": [OAK, OAK | {"center": [70, -200]}, OAK | {"name": "Elm", "center": [70, -90]}],
    },
    "two-legs": TWO_LEGS | {"crossing.warning": "four-quadrant"},
    "through": THROUGH | {"crossing.warning": "flashers"},
    "mid-block": MID_BLOCK | {"crossing.warning": "passive"},
    "streets": {
        "legs.south.lanes_in": [{"turns": "L", "until": 110}, "T", "bike", {"slip": {"radius": 60}}],
        "legs.south.sidewalk": {"in": 5, "out": 8},
        "streets.elm": {"street": "Elm St", "meets": "south", "at": 300, "bearing": 270},
        "streets.quay": {"street": "Quay St", "path": [[-250, -20], [-250, -600]], "control": "signal"},
        "tracks.main.at": 200,
        "tracks.spur": {"crosses": "south", "at": 460, "bearing": 90, "speed": 10},
    },
}


@pytest.mark.parametrize("changes", SITES.values(), ids=SITES)
def test_every_label_that_a_sheet_asks_for_is_known(changes, monkeypatch):
    leaders = set()

    def callout(canvas, name, *_, **__):
        leaders.add(f"{canvas.sheet}/{name}")

    # A dimension or a caption goes on a leader only where it has no room, so here none has.
    monkeypatch.setattr(Canvas, "callout", callout)
    monkeypatch.setattr(Canvas, "dimension", callout)
    monkeypatch.setattr(
        Canvas, "caption", lambda _, __, otherwise=None, *___, **____: otherwise and otherwise()
    )
    analysis = analyzed(changes)
    for sheet in SHEETS:
        if not why_not(sheet, analysis):
            draw_sheet(sheet, analysis)
    plans = label_names(case_of(analysis))
    known = {f"{plan}/{name}" for plan, names in plans.items() for name in names}
    assert sorted(leaders - known) == []
    # The plan that is pinned most has no name to spare, but for those that seldom need a leader.
    spare = {name.partition("/")[2] for name in known - leaders if name.startswith("preemption-plan/")}
    assert [
        name
        for name in spare
        if not name.startswith(("street-", "railroad", "csd-", "ptr-", "lane-", "crossing-", "signal-"))
    ] == []


@pytest.mark.parametrize(
    ("label", "advice"),
    [
        ("preemption-plan/crosing", "`preemption-plan/crossing`"),
        ("crossing", "/crossing`"),
        ("preemption_plan/gate", "`preemption-plan/gate`"),
        ("preemption-plan/exit-gate", "Did you mean"),
        ("preemption-plan/service-cabinet", "Did you mean"),
        ("preemption-plan/type-7-north", "No sheet"),
        ("exhibit-b/interconnect", "No sheet"),
        ("zzz", "Remove it."),
    ],
)
def test_a_label_that_no_sheet_has(label, advice):
    (finding,) = doubts({"sheets": {"labels": {label: [0, 0], "Preemption-Plan/Crossing": [-60, -185]}}})
    assert (finding.rule, finding.key) == ("label-unknown", f"sheets.labels.{label}")
    assert advice in finding.message


def names(changes):
    return label_names(case_of(analyzed(changes)))


def test_the_plans_and_their_numbered_labels():
    """Two gates and a cantilever stand at the plain site's one crossing."""
    plans, everywhere = names({"obstructions": [OAK, OAK | {"name": "Elm"}, OAK]}), {"railroad"}
    everywhere |= {"street-1", "street-2"}
    assert set(plans) == {
        *("preemption-plan", "signal-details", "exhibit-a", "exhibit-a-detail", "exhibit-b"),
        *("clearances-south", "clearances-key-south", *(f"clearances-foundations-{n}" for n in (1, 2, 3))),
    }
    marks = {f"F{mast}{end}" for mast in (1, 2, 3) for end in ("", "-road", "-track")}
    assert plans["clearances-foundations-1"] == everywhere | marks
    assert plans["exhibit-b"] - everywhere == {
        *("crossing", "angle-south", "south-in-ssd", "south-out-ssd"),
        *("obstruction-Oak-1", "obstruction-Elm", "obstruction-Oak-3"),
    }
    assert plans["exhibit-a"] - everywhere == {
        *("crossing", "detail-1", "grade-south-in", "grade-south-out"),
        *("south-in-advance-sign", "south-out-advance-sign", "proposed-marking"),
        *("south-out-parallel-signs-east", "south-out-parallel-signs-west"),  # a W10-1 has no room
    }
    assert {name for name in plans["preemption-plan"] if name.startswith(("csd", "ptr", "lane-east"))} == {
        *("csd-south", "ptr-right-west", "lane-east-1", "lane-east-2", "lane-east-3")
    }
    assert {"proposed-cantilever", "signal-cabinet", "railroad-cabinet"} <= plans["exhibit-a-detail"]


def test_a_crossing_with_no_signal_and_no_flashers_has_no_cabinet_and_no_signal_plan():
    plans = names(SITES["mid-block"])
    assert not {"preemption-plan", "signal-details"} & set(plans)
    assert not [name for name in plans["exhibit-a-detail"] if "cabinet" in name or "sidewalk" in name]


@pytest.mark.parametrize(("legs", "shared"), [(["north", "east"], False), (["north", "east", "west"], True)])
def test_a_head_on_three_approaches_can_be_labeled_once(legs, shared):
    assert ("type-7" in names({"preemption.type7": legs})["signal-details"]) == shared
