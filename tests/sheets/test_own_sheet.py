"""Revisions, and a sheet's own number, notes and callouts."""

import math
from xml.etree import ElementTree

import ezdxf
import pytest

from plansheet.analysis import analyze
from plansheet.building import render
from plansheet.drawing.items import Text
from plansheet.drawing.shapes import primitives
from plansheet.errors import InputError
from plansheet.model import loads
from plansheet.output.dxf import to_dxf
from plansheet.output.pdf import to_pdf
from plansheet.output.svg import to_svg
from plansheet.sheets.frame import Frame, Plan
from plansheet.sheets.index import SHEETS, draw_sheet
from tests import sites
from tests.output.pictures import sound
from tests.review.entered import analyzed
from tests.sheet_checks import faults
from tests.sheets.test_office import OWN_BLOCK, agency_dxf, attributes, project
from tests.tools import pages_of

MOVED = {"number": 1, "date": "2027-02-03", "by": "AB", "description": "Moved the northbound stop line"}
FLASHER = {"text": "Remove the flasher", "at": [30, -170]}


def words(*pages):
    items = (item for page in pages for item in primitives([*page.paper, *page.plan]))
    return " ".join(item.text for item in items if isinstance(item, Text))


def framed(model, pages=1, name="exhibit-a"):
    return Frame(model, name, "TITLE").drawing([Plan(None)] * pages, [])


def revisions(count, length=3):
    return [
        {"date": f"2027-01-{n:02}", "description": " ".join(f"R{n}W{k}X" for k in range(length))}
        for n in range(1, count + 1)
    ]


def test_a_date_and_a_number_are_printed_as_typed():
    text = sites.text({"project": None}) + "project: {revisions: [{number: 01, date: 2027-02-03}]}\n"
    drawing = framed(loads(text + "sheets: {numbers: {Exhibit A: 020417}}\n"))
    assert "01 2027-02-03" in words(*drawing.pages)
    assert attributes(drawing)["DRAWING_NUMBER"] == "020417"


@pytest.mark.parametrize(("block", "paper"), [("odot", "11x17"), ("local-agency", "22x34")])
@pytest.mark.parametrize(("count", "length"), [(1, 3), (30, 3), (2, 150)])
def test_no_word_of_a_revision_is_lost(block, paper, count, length):
    listed = revisions(count, length)
    changes = {"project.revisions": listed, "project.title_block": block, "sheets.paper": paper}
    drawing = framed(sites.model(changes), 2)
    shown = words(*drawing.pages).split()
    assert [word for each in listed for word in each["description"].split() if word not in shown] == []
    assert all(f"{count} 2027-01-{count:02} R{count}W0X" in words(page) for page in drawing.pages)
    assert ("REVISION NOTES" in " ".join(shown)) == (count > 1)
    assert faults(drawing) == drawing.warnings == []


def test_a_revision_is_only_on_the_sheets_that_it_changed():
    model = sites.model({"project.revisions": [MOVED | {"sheets": ["exhibit-b"]}]})
    assert ["REVISIONS" in words(*framed(model, name=name).pages) for name in SHEETS[1:3]] == [False, True]


@pytest.mark.parametrize("border", [False, True])
def test_an_offices_title_block_gets_a_revision_block(tmp_path, border):
    (tmp_path / "block.dxf").write_text(agency_dxf(border), encoding="utf-8")
    drawing = framed(
        project(tmp_path, OWN_BLOCK, {"project.revisions": [MOVED], "sheets.numbers.exhibit-a": "A-1"})
    )
    assert "1 2027-02-03 AB Moved the northbound stop line" in words(*drawing.pages)
    assert (attributes(drawing)["DWG-NO"], faults(drawing)) == ("A-1", [])


@pytest.mark.parametrize(("count", "rows"), [(1, ["R1W0X", ""]), (3, ["R2W0X", "R3W0X"])])
def test_an_offices_own_rows_take_the_latest_revisions(tmp_path, count, rows):
    document = ezdxf.new("R2010")
    space = document.modelspace()
    space.add_lwpolyline([(0, 0), (5, 0), (5, 1), (0, 1)], close=True)
    for tag, at in (("DESC2", (1, 0.7)), ("DESC1", (1, 0.3)), ("REVISION_NUMBER", (0.1, 0.3))):
        space.add_attdef(tag, at, dxfattribs={"height": 0.08})
    document.saveas(tmp_path / "block.dxf")
    office = (
        "title_block: block.dxf\ntitle_block_tags: {DESC1: revision_description, DESC2: revision_description}"
    )
    changes = {"project.revisions": revisions(count, 1), "sheets.numbers.exhibit-a": "A-1"}
    drawing = framed(project(tmp_path, office, changes))
    filled, shown = attributes(drawing), words(*drawing.pages)
    assert [filled[tag] for tag in ("DESC1", "DESC2", "REVISION_NUMBER")] == [*rows, str(count)]
    assert ("REVISION" in shown, "R1W0X" in shown) == (count > 2, True)
    assert "DWG. NO. A-1" in shown  # this block has no place for it


def test_a_list_numbers_the_pages_and_a_short_one_is_reported():
    model = sites.model({"sheets.numbers.exhibit-a": ["A-1", "A-2"], "project.drawing_number": "777"})
    assert [["A-1" in words(page), "A-2" in words(page)] for page in framed(model, 2).pages] == [
        [True, False],
        [False, True],
    ]
    assert [len(framed(model, pages).warnings) for pages in (1, 2, 3)] == [1, 0, 1]
    assert attributes(framed(model, name="exhibit-b"))["DRAWING_NUMBER"] == "777"


def test_every_sheet_and_the_packet_have_their_own():
    names = [*SHEETS, "profiles"]
    changes = {f"sheets.numbers.{name}": f"N{n}X" for n, name in enumerate(names)}
    changes |= {f"sheets.notes.{name}": [f"Note{n}X"] for n, name in enumerate(names)}
    changes["sheets.callouts"] = [
        {"text": f"Call{n}X", "at": [30, -120], "sheets": [s]} for n, s in enumerate(SHEETS)
    ]
    made = render(analyze(sites.model(changes | {"project.revisions": [MOVED]})), ["packet"])
    pages = pages_of(made.files["packet.pdf"])
    cover, index = (" ".join(page.split()) for page in pages[:2])
    assert "1 2027-02-03 AB Moved the northbound stop line" in cover
    assert "Railroad preemption plan, drawing N0X" in index
    assert [n for n in range(len(names)) if f"N{n}X" not in index] == []
    sheets = [page for page in pages if "ENGINEER'S SEAL" in page]
    seen = [{n for n in range(len(names)) if f"Note{n}X" in text} for text in sheets]
    assert [len(own) for own in seen] == [1] * len(sheets)
    assert set.union(*seen) == set(range(len(names)))
    for text, (own,) in zip(sheets, seen, strict=True):
        assert f"N{own}X" in text and MOVED["description"] in text
        assert {n for n in range(len(SHEETS)) if f"Call{n}X" in text} == {own} - {len(SHEETS)}
        assert ("PLAN, T.R.S. DWG. NO. N0X" in text) == (names[own] == "signal-details")
    assert made.warnings == []


def test_a_crossings_own_plan_has_its_own_number():
    spur = {"crosses": "north", "at": 160, "bearing": 90, "speed": 10}
    changes = {"tracks.spur": spur, "crossings.Rail Yard": {"tracks": ["spur"], "preempt": True}}
    changes["sheets.numbers"] = {"preemption-plan": "1", "preemption-plan-rail-yard": "2"}
    analysis = analyzed(changes | {"crossing.tracks": ["main"]})
    models = (analysis.model, analysis.preempts[0].analysis.model)
    assert [attributes(framed(each, name="preemption-plan"))["DRAWING_NUMBER"] for each in models] == [
        "1",
        "2",
    ]
    assert "sheet-absent" not in {each.rule for each in analysis.findings}


def test_a_callout_points_at_its_place_keeps_its_pin_and_stays_text():
    odd = r"5%%d {a} \P <> & <b>"
    changes = {
        "sheets.callouts": [FLASHER | {"text": odd}],
        "sheets.labels": {"preemption-plan/callout-1": [60, -185]},
    }
    changes |= {
        "sheets.notes.preemption-plan": [f"N {odd}"],
        "project.revisions": [{"description": f"R {odd}"}],
    }
    analysis = analyze(sites.model(changes))
    drawing = draw_sheet("preemption-plan", analysis)
    (page,) = drawing.pages
    handles = {handle.key: handle.points for handle in page.handles}
    assert page.view.to_plan(handles["label:preemption-plan/callout-1"][0]) == pytest.approx((60, -185))
    tip = page.view.to_paper(FLASHER["at"])
    assert max(math.dist(tip, point) for point in handles["sheets.callouts.0.at"]) < 6
    assert any(math.dist(tip, p) < 0.01 for item in page.plan for p in getattr(item, "points", ()))
    assert faults(drawing) == drawing.warnings == []
    assert "label-unknown" not in {each.rule for each in analysis.findings}
    in_cad = (
        each.plain_text() for block in sound(to_dxf(drawing)).blocks for each in block.query("TEXT MTEXT")
    )
    in_pdf = pages_of(to_pdf(drawing))[0]
    in_svg = " ".join(ElementTree.fromstring(to_svg(page)).itertext())
    assert [text.count(odd) >= 3 for text in (" ".join(in_cad), in_pdf, in_svg)] == [True] * 3


def test_a_callout_beyond_the_plan_becomes_a_note_with_a_warning():
    far = {"text": "Replace the culvert", "at": [0, -900], "sheets": ["preemption-plan"]}
    drawing = draw_sheet("preemption-plan", analyzed({"sheets.callouts": [far]}))
    assert "About 900 ft south of the intersection: Replace the culvert" in words(*drawing.pages)
    assert ["Replace the culvert" in each and "outside" in each for each in drawing.warnings] == [True]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"sheets.numbers.exibit-a": "1"}, "sheets.numbers.exibit-a"),
        ({"sheets.notes.exibit-a": ["A note."]}, "sheets.notes.exibit-a"),
        ({"sheets.callouts": [FLASHER | {"sheets": ["exibit-a"]}]}, "sheets.callouts.0.sheets.0"),
        ({"project.revisions": [MOVED | {"sheets": ["exibit-a"]}]}, "project.revisions.0.sheets.0"),
    ],
)
def test_an_unknown_sheet_is_refused_at_its_line(changes, key):
    with pytest.raises(InputError) as caught:
        sites.model(changes)
    (problem,) = caught.value.problems
    assert "exibit-a" in sites.text(changes).splitlines()[problem.line - 1]
    assert (problem.key, problem.remedy) == (key, "Did you mean `exhibit-a`?")


@pytest.mark.parametrize(
    ("site", "sheet"),
    [
        (sites.MID_BLOCK, "preemption-plan"),
        ({"preemption.operation": "none"}, "signal-details"),
        ({}, "profiles"),
    ],
)
def test_a_sheet_that_the_site_lacks_is_reported(site, sheet):
    findings = analyzed(site | {"sheets.notes": {sheet: ["A note."], "exhibit-a": ["Another."]}}).findings
    assert [each.key for each in findings if each.rule == "sheet-absent"] == [f"sheets.notes.{sheet}"]


def test_revisions_and_notes_stand_on_the_plan_before_they_cost_a_sheet():
    changes = {"project.revisions": revisions(14), "sheets.notes.preemption-plan": ["Protect the culvert."]}
    drawing = draw_sheet("preemption-plan", analyzed(changes | {"project.state": "OR"}))
    (page,) = drawing.pages
    assert [each for each in ("R1W0X", "R14W2X", "Protect the culvert.") if each not in words(page)] == []
    assert faults(drawing) == []
