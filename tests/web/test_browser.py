"""The editor in real Chromium."""

import re
import zipfile

import pytest

from plansheet.building import build
from plansheet.model import load, loads
from plansheet.model.schema import json_schema
from plansheet.model.starters import starter
from tests import sites
from tests.importers import osm_maps


def test_who_may_go_follows_the_model(editor):
    editor.open(sites.text())
    editor.tab("Who goes")
    plans = editor.page.get_by_role("img", name="Who may go")
    assert [plan.locator("text", has_text="Ø").text_content() for plan in plans.all()] == [
        "Ø3, Ø8",
        "Ø2, Ø5, Ø6, Ø7",
    ]
    editor.press("Show the table")
    assert "Green; NO RIGHT TURN lit" in editor.page.locator("dialog").inner_text()
    editor.keys("Escape")
    editor.tab("Text")
    editor.page.locator("#yaml").fill(sites.text({"preemption.vcoi": False}))
    editor.settle()
    assert [plan.get_attribute("aria-label") for plan in plans.all()] == ["Who may go: Limited service"]


def test_an_overlap_and_a_pre_signal_without_yaml(editor):
    editor.open(sites.text())
    editor.tab("west")
    editor.type("Right-turn phase", "ola")
    editor.press("Add overlap A")
    editor.type("Parent phases", "2, 3")
    editor.press("Add", within="dialog")
    editor.tab("Crossing")
    editor.press("Mill St", within=".panel")
    editor.field("Signal at the crossing").select_option("pre_signal")
    editor.see(".at-crossing", "Pre-signal")
    assert float(editor.field("Offset").get_attribute("placeholder")) > 0
    editor.type("Offset", "7")
    assert "offset 7 s" in editor.page.locator(".at-crossing").inner_text()
    model = loads(editor.text())
    assert (model.legs["west"].right_turn.phase, model.signal.overlaps["A"].phases) == ("A", [2, 3])


def test_a_cross_section_is_edited_from_the_keyboard(editor):
    page = editor.page
    editor.open(sites.text({"legs.north.lanes_out": ["T", "parking"]}))

    def focused():
        return page.evaluate("document.activeElement.ariaLabel")

    page.get_by_role("tab", name="Approach lane 1").focus()
    editor.keys("Home", "ArrowRight")
    assert focused() == "Departure lane 2, parking"
    editor.keys("Shift+ArrowRight")
    assert focused() == "Departure lane 1, parking"
    editor.keys("Delete")
    assert focused() == "Departure lane 1"
    editor.keys("ArrowRight")
    editor.type("Width", "10")
    editor.type("Ends at station", "200")
    editor.tab("Approach lane 1")
    editor.type("Full width to station", "far")
    assert "not a length" in page.locator(".inspector .note.mistake").inner_text()
    assert page.locator(".strip.mistaken").count() == 1
    editor.type("Full width to station", "1+20")
    north = loads(editor.text()).legs["north"]
    assert (north.lanes_out, north.median.width, north.median.until) == (["T"], 10, 200)
    assert north.lanes_in[0].until == 120


def test_streets_and_other_crossings_have_their_forms(editor):
    spur = {"crosses": "south", "at": 480, "bearing": 90, "speed": 10}
    editor.open(sites.text({"tracks.main.bearing": 90, "tracks.spur": spur}))
    editor.tab("Streets")
    editor.press("Add a street")
    editor.type("Station on the leg", "300")
    editor.tab("Crossing")
    editor.press("Describe a crossing")
    editor.page.locator(".part").get_by_label("Railroad", exact=True).fill("Valley")
    editor.settle()
    model = loads(editor.text())
    assert (model.streets["side"].at, model.crossings["spur-south"].railroad) == (300, "Valley")


def test_from_nothing_to_a_packet(editor, served, tmp_path):
    page = editor.page
    editor.open()
    editor.press("Four legs")
    editor.see(".handle")
    assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [1366, 660]
    assert page.evaluate("document.fonts.load('9px Arimo').then((faces) => faces.length)") == 1

    editor.type("Street", "Depot Rd")
    editor.see(".viewer text", "DEPOT RD")
    editor.press("Add an approach lane")
    editor.tab("Approach lane 3")
    editor.press("Through")

    csd = editor.csd()
    feet = editor.drag("tracks.main", 0.15, 0, -12)
    assert editor.csd() == pytest.approx(csd - 12 * feet, abs=0.06)
    assert float(editor.field("Station on the leg").input_value()) == round(140 - 12 * feet, 1)
    csd = editor.csd()

    editor.tab("Legs")
    editor.type("Posted speed", "fast")
    assert "not a speed" in page.locator('[data-key="legs.north.speed"] .mistake').inner_text()
    assert page.get_by_text("Out of date").is_visible()
    assert page.locator(".viewer text", has_text="DEPOT RD").first.is_visible()
    editor.type("Posted speed", "25")
    assert page.locator(".mistake").count() == 0

    editor.tab("Approach side")
    editor.type("Sidewalk", "8")
    editor.keys("Control+z")
    assert editor.field("Sidewalk").input_value() == ""
    editor.press("Redo")
    assert editor.field("Sidewalk").input_value() == "8"
    editor.press("Undo")

    page.reload()
    editor.see(".handle")
    assert (editor.csd(), editor.field("Street").input_value()) == (csd, "Depot Rd")
    assert not list(served.root.iterdir())

    editor.keys("Control+s")
    editor.type("File name", "depot")
    editor.keys("Enter")
    editor.see(".file .saved")
    saved = (served.root / "depot.yaml").read_text(encoding="utf-8")
    saved = saved.replace("    offset: 6\n", "", 1)  # which keeps the through lanes in line
    changed = [new for old, new in zip(starter().splitlines(), saved.splitlines(), strict=True) if old != new]
    assert changed == [
        "    street: Depot Rd",
        "    speed: 25  # posted",
        "    lanes_in: [L, T, R]  # each lane's movements, from the driver's left",
        f"    at: {round(140 - 12 * feet, 1):g}  # the station there",
    ]

    page.reload()
    editor.see(".handle")
    assert editor.csd() == csd
    built = {
        file.name: file.read_bytes()
        for file in build(load(served.root / "depot.yaml"), tmp_path / "out").files
    }
    with zipfile.ZipFile(editor.download("Everything")) as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == built
    assert editor.download("Exhibit A, DXF").read_bytes() == built["exhibit-a.dxf"]


def test_things_move_by_pointer_and_by_keyboard(editor):
    editor.open(sites.text({"sheets.up": 90, "crossing.devices": {"south": {"in": {"gate": 160}}}}))
    csd = editor.csd()
    editor.handle("legs.south.stop_line").focus()
    editor.keys("ArrowRight", "Shift+ArrowRight")  # with east up, south is to the right
    assert editor.csd() == pytest.approx(csd - 11, abs=0.06)
    assert editor.page.evaluate("document.activeElement.dataset.key") == "legs.south.stop_line"
    editor.press("Fit plan")
    feet = editor.drag("crossing.devices.south.in.gate", 0.5, 8, 5)
    label = "label:preemption-plan/crossing"
    elbow = "path => path.getPointAtLength(0).matrixTransform(path.getScreenCTM()).y"
    before = editor.handle(label).evaluate(elbow)
    editor.drag(label, 0.5, 0, 6)
    assert editor.handle(label).evaluate(elbow) == pytest.approx(before + 6, abs=0.5)
    model = loads(editor.text())
    assert model.crossing.devices["south"].inbound.gate == pytest.approx(160 + 8 * feet, abs=0.06)
    assert list(model.sheets.labels) == [label.removeprefix("label:")]


def test_a_gate_and_its_median_gate_move_as_one(editor):
    editor.open(
        sites.text(
            {"legs.south.lanes_in": ["L", "T", "T", "R"], "legs.south.median": 12, "tracks.main.at": 200}
        )
    )
    arms = editor.page.locator('.handle[data-key="crossing.devices.south.in.gate"]')
    arms.last.hover(force=True)
    editor.page.mouse.down()
    editor.page.mouse.move(700, 500)
    assert arms.evaluate_all("arms => arms.map((arm) => arm.matches('.moving'))") == [True, True]
    editor.keys("Escape")
    editor.page.mouse.up()
    editor.see(".file .saved")


def test_figures_findings_and_mistakes_lead_to_their_fields(editor):
    page = editor.page
    editor.open(sites.text({"unconfirmed": ["legs.west.speed"]}))
    page.locator("[data-figure=required_apt]").click()
    editor.see("dialog summary", "Maximum preemption time")
    editor.keys("Escape")
    page.locator("[data-figure=csd]").first.click()
    editor.press("To: intersection stop line", within="dialog")
    editor.see('[data-key="legs.south.stop_line"] input:focus')

    editor.press("Preemption required")
    assert page.evaluate("document.activeElement.id") == "field:preemption.operation"

    editor.tab("Unconfirmed")
    editor.press("Confirm Posted speed, west leg")
    editor.press("Confirm Gate delay")
    text = editor.text()
    assert loads(text).unconfirmed == [] and loads(text).crossing.entered("gate_delay")

    editor.tab("Tracks")
    editor.type("Station on the leg", "")
    assert "needs “Station on the leg”" in page.locator('[data-key="tracks.main.at"] .mistake').inner_text()
    editor.tab("Text")
    assert "needs at" in page.locator(".mistakes").inner_text()

    editor.type("The model as YAML", sites.text({"legs.east.shoulder": "wide"}))
    editor.tab("Exhibit A")
    editor.see(".stale .viewer text", "EXHIBIT A")
    editor.press("Shoulder, east leg")
    assert page.evaluate("document.activeElement.id") == "field:legs.east.shoulder.in"
    page.reload()
    editor.see(".stale .viewer text")


def test_a_change_on_disk_is_followed_but_never_over_unsaved_work(editor, served):
    path = served.root / "site.yaml"
    editor.open(sites.text())
    path.write_text(sites.text({"legs.north.street": "Second St"}), encoding="utf-8")
    editor.see(".viewer text", "SECOND ST")
    editor.type("Street", "Mine St")
    theirs = sites.text({"legs.north.street": "Third St"})
    path.write_text(theirs, encoding="utf-8")
    editor.see(".banner", "changed on disk")
    editor.press("Save")
    assert path.read_text(encoding="utf-8") == theirs
    editor.press("Replace it with mine")
    editor.see(".file .saved")
    assert load(path).legs["north"].street == "Mine St"
    assert path.with_name("site.yaml.bak").read_text(encoding="utf-8") == theirs


def test_a_users_text_is_never_markup(editor):
    markup = '<b id="x">&lt;'
    editor.open(sites.text({"legs.south.street": markup, "project.name": markup}))
    editor.press("Rename")
    editor.type("Name", markup)
    editor.keys("Enter")
    editor.see(".pills button", markup)
    editor.type("Posted speed", markup)
    for place in (".field .mistake", ".mistakes", ".approach h3", ".viewer text"):
        editor.see(place, markup)
    assert editor.page.locator("b, #x").count() == 0


def test_a_template_that_was_only_looked_at_leaves_no_unsaved_work(editor):
    editor.open()
    for street, kept in (("", 0), ("Depot Rd", 1)):
        editor.press("Mid-block")
        if street:
            editor.type("Street", street)
        editor.press("New or open")
        assert editor.page.locator(".start li .count").count() == kept


def test_a_site_from_a_map_takes_a_signal_and_an_obstruction_clicked_on_the_sheet(editor):
    editor.open()
    editor.choose_file("Choose a file", "map.osm", osm_maps.crossroads(signal=False).xml().encode())
    editor.page.locator(".choice").first.click()
    editor.press("Import", within="dialog")
    editor.press("Put a signal at that intersection")
    editor.see("dialog li", "4 legs, a signal")
    editor.press("Continue")
    editor.tab("Obstructions")
    editor.press("Add trees")
    editor.page.mouse.click(500, 400)
    editor.page.mouse.click(510, 400)
    editor.settle()
    feet = editor.page.locator(".viewer svg svg").evaluate(
        "svg => svg.dataset.scale / 72 / svg.getScreenCTM().a"
    )
    assert loads(editor.text()).obstructions[-1].radius == pytest.approx(10 * feet, abs=1.5)


def leaves(node, path):
    """The dotted keys of a schema's values, with * for any name or index."""
    options = node["anyOf"] if node["x-kind"] == "either" else [node]
    for option in options:
        if option.get("x-kind") == "section":
            return [
                key for name, inner in option["properties"].items() for key in leaves(inner, (*path, name))
            ]
    inner = node.get("additionalProperties") or options[0].get("items")
    inside = leaves(inner, (*path, "*")) if inner else []
    return inside if len(inside) > 1 else [".".join(path)]


def test_the_forms_have_every_key_of_the_schema_with_its_help(editor):
    page = editor.page
    editor.open(sites.text())
    placed = {
        "crosses": "south",
        "at": 1,
        "bearing": 1,
        "through": [0, 0],
        "parallel_to": "main",
        "offset": 9,
        "path": [[0, 0]],
    }
    lists = ("obstructions", "sight_readings", "preemption.ptr_signs", "application.attachments", "signs")
    editor.tab("Text")
    changes = {"tracks.main": placed, "legs.north.path": [[0, 0]], "legs.north.crosswalk": {"phase": 6}}
    lanes = [{"until": 90, "turns": "L", "slip": {}}]
    section = {"lanes_in": lanes, "lanes_out": lanes, "median": {"until": 90}}
    changes |= {f"legs.north.{key}": value for key, value in section.items()}
    changes["streets.main"] = section | {"meets": "south", "path": [[0, 0]]}
    devices = {"stop_line": 1, "pre_signal": True, "queue_cutter": True}
    crossing = {"devices": {"south": {"in": devices, "out": devices}}, "preempt": {"ptr_signs": [{}]}}
    changes |= {"crossing": crossing, "crossings.main": crossing, "preemption.advance_pedestrian": 5}
    changes |= {"location.aerial": {"file": "photo.png", "fit": [{}]}, "sheets.callouts": [{}]}
    changes |= {"project.revisions": [{}], "sheets.numbers.exhibit-a": "A-1"}
    changes |= {"legs.north.right_turn.phase": "A", "signal.overlaps.A.phases": [2]}
    editor.type("The model as YAML", sites.text(changes | {key: [{}] for key in lists}))
    keys = set()
    for tab in page.locator(".top [role=tab]").all():
        tab.click()
        keys |= set(
            page.evaluate(
                """async () => {
                    const closed = () => document.querySelectorAll("[aria-expanded=false]");
                    const unfold = async () => {
                        while (closed().length) {
                            closed().forEach((fold) => fold.click());
                            await null;
                        }
                    };
                    await unfold();
                    const helped = "td[data-key], .field:has(> .help:not(:empty)), .fold:has(> * > .help)";
                    const shown = () => [...document.querySelectorAll(helped)].map((at) => at.dataset.key);
                    const keys = shown();
                    for (const strip of document.querySelectorAll(".strip")) {
                        strip.onclick();
                        await null;
                        await unfold();
                        keys.push(...shown());
                    }
                    return keys;
                }"""
            )
        )
    shown = {re.sub(r"(?<=\.)(north|south|main|default|0|A)\b", "*", key) for key in keys}
    shown |= {key.removesuffix(".exhibit-a") for key in shown}
    assert sorted(set(leaves(json_schema(), ())) - shown) == ["format", "unconfirmed"]
