from dataclasses import replace

import pytest

from plansheet.drawing import blocks
from plansheet.drawing.items import Text
from plansheet.drawing.shapes import primitives
from plansheet.sheets.frame import Frame
from plansheet.version import __version__
from tests import sites
from tests.output import samples
from tests.sheet_checks import faults

FIELDS = [
    "name", "highway", "city", "county", "agency", "designed_by", "reviewed_by", "drawn_by", "date", "status",
    "drawing_number", "tssu_number", "milepoint", "fc",
]  # fmt: skip


def words(*pages):
    return " ".join(i.text for page in pages for i in primitives(page.paper) if isinstance(i, Text))


def test_the_odot_block_has_every_field():
    given = {f"project.{name}": f"X{n}X" for n, name in enumerate(FIELDS) if name not in ("city", "agency")}
    drawing = samples.drawing(given)
    shown = words(*drawing.pages)
    labels = ["OREGON DEPARTMENT OF TRANSPORTATION", "TRAFFIC - ROADWAY SECTION", "TRAFFIC SECTION APPROVAL"]
    labels += [
        "SEAL",
        "DESIGNED BY:",
        "REVIEWED BY:",
        "DRAWN BY:",
        "FC:",
        "MP:",
        "TSSU",
        "T.R.S. DWG.",
    ]
    assert [
        each for each in (*given.values(), *labels, "MAIN ST AT MILL ST", "NO. ____") if each not in shown
    ] == []
    assert faults(drawing) == drawing.warnings == []


@pytest.mark.parametrize(
    ("status", "asks"), [(None, True), ("Preliminary", True), ("Final", False), ("", False)]
)
def test_only_a_preliminary_sheet_asks_for_what_is_optional(status, asks):
    shown = words(*samples.drawing({"project.status": status}).pages)
    assert ("CONSULTANT LOGO" in shown, "HIGHWAY: __" in shown) == (asks, asks)
    assert "COUNTY: __" in shown


@pytest.mark.parametrize("change", [{"project.state": "WA"}, {"project.agency": "City of Salem"}])
def test_another_agencys_sheet_does_not_claim_to_be_oregons(change):
    shown = words(*samples.drawing(change).pages)
    assert "OREGON" not in shown
    assert "ROADWAY SECTION" not in shown


@pytest.mark.parametrize("block", ["odot", "Local Agency"])
@pytest.mark.parametrize(("paper", "length"), [("11x17", 2), ("11x17", 7), ("11x17", 45), ("22x34", 12)])
def test_long_entries_are_never_cut(block, paper, length):
    given = {
        f"project.{name}": " ".join(f"W{n}N{k}X" for k in range(length)) for n, name in enumerate(FIELDS)
    }
    given["legs.east.street"] = given["legs.west.street"] = " ".join(f"S{k}X" for k in range(3 * length))
    drawing = samples.drawing({**given, "project.title_block": block, "sheets.paper": paper})
    shown = set(words(*drawing.pages).replace(",", " ").split())
    absent = ("project.city",) if block == "odot" else ("project.fc", "project.tssu_number")
    assert [key for key, value in given.items() if key not in absent and set(value.split()) - shown] == []
    assert faults(drawing) == []


def test_notes_continue_on_further_framed_pages():
    notes = [f"Note{n}x " + "and more words " * 30 for n in range(80)]
    model = sites.model({"project.notes": notes, "project.credit": "Drawn from a made-up map"})
    drawing = samples.drawing(model=model, views=[{}, {}])
    count = len(drawing.pages)
    assert count > 3
    assert [page.view is not None for page in drawing.pages] == [True, True] + [False] * (count - 2)
    for number, page in enumerate(drawing.pages, 1):
        shown = words(page)
        for each in (
            f"SHEET {number} OF {count}",
            model.fingerprint,
            __version__,
            "made-up map",
            "PRELIMINARY",
        ):
            assert each in shown
        assert (f"CONTINUED ON SHEET {number + 1}" in shown) == (1 < number < count)
        assert (f"CONTINUED FROM SHEET {number - 1}" in shown) == (number > 2)
    assert [word for word in words(*drawing.pages).split() if word[:4] == "Note"] == [
        n.split()[0] for n in notes
    ]
    assert faults(drawing) == []


def test_fits_foretells_the_number_of_pages():
    frame = Frame(sites.model({"project.notes": ["One note."]}), "test", "Test")
    outcomes = set()
    for lines in range(40, 56):
        column = [blocks.paragraph("line\n" * lines, frame.column_width)]
        outcomes.add((frame.fits(column), len(frame.drawing([samples.plan(frame)], column).pages)))
    assert outcomes == {(True, 1), (False, 2)}


def test_a_character_that_the_font_lacks_is_told():
    [warning] = samples.drawing({"project.name": "Mill 漢 Street"}).warnings
    assert "U+6F22" in warning


def test_a_located_site_names_its_zone_and_carries_its_ground():
    drawing = samples.drawing({"location": {"lat": 44.94, "lon": -123.03}})
    assert "Oregon North" in words(*drawing.pages)
    assert "not a survey" in words(*drawing.pages)
    assert drawing.ground.origin[0] > 7_000_000
    assert faults(drawing) == []


@pytest.mark.parametrize(("lines", "has_view"), [(60, [True, True]), (105, [True, False, True])])
def test_a_plans_own_notes_stay_beside_it(lines, has_view):
    frame = Frame(sites.model(), "test", "Test")
    width = frame.column_width
    first = [blocks.heading("FIRST", width), blocks.paragraph("line\n" * lines, width)]
    second = [blocks.heading("SECOND", width), blocks.paragraph("own\n" * 10, width)]
    plans = [replace(samples.plan(frame), blocks=own, warnings=[own[0].title]) for own in (first, second)]
    drawing = frame.drawing(plans, [])
    assert [page.view is not None for page in drawing.pages] == has_view
    assert "FIRST (CONTINUED FROM SHEET 1) line" in words(drawing.pages[1])
    assert "SECOND" + " own" * 10 in words(drawing.pages[-1])
    assert (drawing.warnings, faults(drawing)) == (["FIRST", "SECOND"], [])
