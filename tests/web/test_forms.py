"""Cures, options, swaps, and the forms of what the designer knows, in real Chromium."""

from datetime import date

from plansheet.model import loads
from plansheet.model.reading import typed_data
from tests import sites


def test_a_template_is_turned_and_its_phases_are_swapped_with_the_sheet_live(editor):
    page = editor.page
    editor.open()
    editor.press("North–south")
    editor.press("West", within="[aria-label^='The track']")
    editor.press("Four legs")
    editor.see(".handle")
    editor.tab("south")
    editor.field("Through phase").fill("")
    editor.type("Through phase", "6")
    assert page.locator(".offers button").count() == 2
    assert not page.get_by_text("Out of date").is_visible()
    editor.keys("Escape")
    assert editor.field("Through phase").input_value() == "2"
    assert page.get_by_role("button", name="Undo").is_disabled()
    editor.type("Through phase", "6")
    editor.tab("north")  # leaving the box takes the swap
    assert editor.field("Through phase").input_value() == "2"
    editor.tab("Signal")
    editor.press("Ø5")
    editor.type("New number", "1")
    editor.keys("Enter")
    model = loads(editor.text())
    south = model.legs["south"]
    assert (south.phase, south.left_turn.phase, model.signal.rings) == (6, 1, None)
    assert model.tracks["main"].crosses == "west"


def test_a_cure_and_an_option_are_each_one_step_to_undo(editor):
    page, text = editor.page, sites.text() + "# Ask the county.\n"
    editor.open(text)
    editor.press("Apply the cure of “Backup power”")
    assert loads(editor.text()).signal.backup_power
    editor.press("Find designs that work")
    editor.see("dialog button.sheet svg text", "MILL ST")
    editor.keys("Escape")
    editor.press("Undo")
    assert page.get_by_role("button", name="Compare").count() == 0  # those were for another model
    editor.press("Redo")
    editor.press("Compare")
    editor.press("Apply option 1")
    assert page.locator(".item.violation").count() == 0
    assert "# Ask the county." in editor.text()
    editor.keys("Control+z", "Control+z")
    assert editor.text() == text


def test_a_point_keeps_the_way_that_was_chosen(editor):
    page = editor.page
    editor.open(sites.text({"signal.cabinet": [38, -110]}))
    editor.tab("Sheets")
    editor.type("Northing", "8000")
    assert "Enter the easting too" in page.locator('[data-key="location.northing"]').inner_text()
    editor.type("Easting", "5000")
    editor.choose_file("Choose a file for Survey point file", "shots.csv", b"101,7950,4940,0,SERVICE\n")
    editor.see('[data-key="location.points"] input:not([aria-invalid])')
    editor.tab("Signal")
    editor.press("More")
    editor.field("Cabinet, given by").select_option("grid")
    editor.settle()
    assert editor.field("Cabinet, northing").input_value() == "7890"
    assert editor.field("Service cabinet, given by").input_value() == "grid"
    editor.type("Cabinet, easting", "5")
    editor.type("Cabinet, easting", "5040.25")
    editor.type("Service cabinet, northing", "7950")
    for easting in ("4940", "-99999"):  # a point that is held back keeps its other half
        editor.type("Service cabinet, easting", easting)
    assert editor.field("Service cabinet, northing").input_value() == "7950"
    editor.keys("Escape")
    assert editor.field("Service cabinet, northing").input_value() == ""
    editor.field("Service cabinet, given by").select_option("number")
    editor.type("Service cabinet, number", "10")
    assert "no point" in page.locator(".panel .mistake").inner_text()
    assert not page.get_by_text("Out of date").is_visible()
    editor.type("Service cabinet, number", "101")
    signal = typed_data(editor.text())["signal"]
    assert signal == {
        "cabinet": {"northing": "7890", "easting": "5040.25"},
        "service_cabinet": {"point": "101"},
    }


def test_the_sheets_take_the_designers_own_words_and_signs(editor):
    markup = '<b id="x">Culvert'
    editor.open(sites.text({"project.revisions": [{"number": "B", "by": "JT"}]}))
    editor.tab("Title block")
    editor.press("Add a revision")
    editor.page.keyboard.insert_text(markup)
    editor.tab("Sheets")
    editor.press("Preemption plan", within=".panel")
    editor.type("Drawing number", "00417")
    editor.type("Notes", "Protect the oak.")
    editor.press("Add a callout")
    editor.page.mouse.click(480, 400)
    editor.type("What it says", markup)
    editor.keys("Enter")
    editor.press("Add a sign")
    editor.type("Find a sign", "no turn on red")
    editor.keys("Enter")
    editor.page.mouse.click(480, 440)
    for words in ("R10-11", "00417", "Protect the oak", markup):
        editor.see(".viewer text", words)
    assert editor.page.locator("#x").count() == 0
    added = loads(editor.text()).project.revisions[1]
    assert (added.number, added.by, added.description) == ("C", "JT", markup)
    assert abs((date.fromisoformat(added.date) - date.today()).days) <= 1
