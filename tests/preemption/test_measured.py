"""A field measurement is the distance: in the results, on every form and on every sheet."""

import io
import json
import random
import re

import openpyxl
import pytest

from plansheet.analysis import analyze
from plansheet.building import render
from plansheet.cli.summary import approach_lines
from plansheet.errors import InputError
from plansheet.model.changing import changed as with_changes
from plansheet.review.rules import measured as measured_rules
from tests.output.pictures import read_dxf
from tests.review.entered import PLAIN, sketched
from tests.sites import MID_BLOCK, THROUGH, model
from tests.tools import pages_of

IN, SEEN = "crossing.devices.south.in", "preemption.observed.south"
CLEAR = 8.354  # from the track's centerline to a clearance line
QUAD = {"crossing.warning": "four-quadrant"}


def drawn(csd=80, mtcd=30, sbd=8):
    """A square crossing that is drawn with these distances, behind a stop line at station 50."""
    gate = 50 + csd + mtcd
    places = {"tracks.main.at": 50 + csd + CLEAR, f"{IN}.gate": gate, f"{IN}.stop_line": gate + sbd}
    return {"legs.south.stop_line": 50} | {key: round(station, 3) for key, station in places.items()}


def in_full(changes):
    return analyze(model(changes, PLAIN))


def briefly(entered):
    return sketched(entered, measured_rules.RULES)


def analyzed(changes):
    return briefly(model(changes, PLAIN))


def first(analysis):
    return analysis.results()["approaches"][0]


def about_measurements(analysis):
    return [finding for finding in analysis.findings if finding.rule.startswith("measured-")]


def timed(analysis):
    results = analysis.results()
    names = ("csd", "mtcd", "mtcd_from_stop_line", "sbd", "dvcd", "timing", "railroad_time", "worksheets")
    rules = sorted({each.rule for each in analysis.findings} - {"measured-differs", "implausible"})
    approach = [results["approaches"][0][name] for name in names]
    return approach, results["operation"], results["sequence"], results["simulation"], rules


@pytest.mark.parametrize("seed", range(2))
def test_a_measured_site_is_timed_and_reviewed_as_one_drawn_that_way(seed):
    pick = random.Random(seed)
    feet = {
        "csd": pick.uniform(20, 60) + 150 * (seed % 2),
        "mtcd": pick.uniform(24, 60),
        "sbd": pick.uniform(4, 20),
    }
    feet = {name: round(length, 2) for name, length in feet.items()}
    state = {"project.state": ("OR", "WA")[seed]}
    assert timed(in_full(state | drawn() | {f"{IN}.measured": feet})) == timed(in_full(state | drawn(**feet)))


def words_of(name, data):
    if name.endswith(".pdf"):
        return " ".join(pages_of(data))
    if name.endswith(".xlsx"):
        book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
        return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    entities = (entity for block in read_dxf(data).blocks for entity in block.query("TEXT MTEXT"))
    return " ".join(each.plain_text() for each in entities)


def test_no_file_gives_a_drawn_distance_unless_it_says_so():
    # Drawn: CSD 77.08, MTCD 39.54 and SBD 9.29; so 48.83 from the stop line, DVCD 123.83 and L 125.91.
    site = QUAD | {"project.state": "WA", "legs.south.stop_line": 47.11, "tracks.main.at": 141.37}
    site |= {f"{IN}.exit_gate": 124.19, f"{IN}.gate": 163.73, f"{IN}.stop_line": 173.02}
    analysis = in_full(site | {f"{IN}.measured": {"csd": 52.46, "mtcd": 61.38, "sbd": 17.21}})
    files = render(analysis, ["preemption-plan", "clearances", "timing", "packet"]).files
    results = json.loads(files.pop("results.json"))
    found = results["approaches"][0].pop("field_measured")
    assert {name: (each["feet"], each["drawn"], each["follows"]) for name, each in found.items()} == {
        "csd": (52.46, 77.08, False),
        "mtcd": (61.38, 39.54, False),
        "sbd": (17.21, 9.29, False),
        "mtcd_from_stop_line": (78.59, 48.83, True),
        "to_exit_gate": (78.59, 48.83, True),
        "dvcd": (153.59, 123.83, True),
    }
    results["findings"] = [each["message"] for each in results["findings"]]
    # The packet holds every page of every PDF.
    texts = {
        name: words_of(name, data) for name, data in files.items() if name[-4:] != ".pdf" or "packet" in name
    }
    texts |= {"results": json.dumps(results), "calc": " ".join(approach_lines(analysis))}
    texts = {name: " ".join(text.split()) for name, text in texts.items()}
    exact = r"(?<!drawn )(?<!drawn as )(?<![\d.])(77\.08|39\.54|9\.29 ft|48\.83|123\.83|125\.91)"
    rounded = r"CSD 77'|MTCD 40'|SBD 10'|DVCD 124'|L 126'|77 FEET"
    assert {name: re.findall(f"{exact}|({rounded})", text) for name, text in texts.items()} == {
        n: [] for n in texts
    }
    for name in ("packet.pdf", "timing.xlsx", "results", "calc", "clearances.dxf"):
        assert [
            feet for feet in ("52.46", "61.38", "17.21", "78.59", "153.59") if feet not in texts[name]
        ] == []
        assert name == "results" or "field-measured" in texts[name].lower()
    assert "52 FEET" in texts["packet.pdf"]
    dimensions = read_dxf(files["preemption-plan.dxf"]).modelspace().query("DIMENSION")
    assert [(each.dxf.text, round(each.dxf.actual_measurement, 2)) for each in dimensions] == [
        ("CSD 52' (FIELD-MEASURED)", 77.08)
    ]


def test_cad_does_not_remeasure_a_field_measurement_that_agrees():
    files = render(analyzed(drawn() | {f"{IN}.measured.csd": 80.2}), ["preemption-plan"]).files
    (dimension,) = read_dxf(files["preemption-plan.dxf"]).modelspace().query("DIMENSION")
    assert dimension.dxf.text == "CSD 80' (FIELD-MEASURED)"


@pytest.mark.parametrize(("feet", "warns"), [(85, False), (85.01, True), (75, False), (74.99, True)])
def test_more_than_five_feet_from_the_drawing_is_a_warning(feet, warns):
    found = about_measurements(analyzed(drawn() | {f"{IN}.measured.csd": feet}))
    told = [(each.rule, each.level, each.key, each.measured, each.limit) for each in found]
    assert told == [("measured-differs", "warning", f"{IN}.measured.csd", feet, 80)] * warns


@pytest.mark.parametrize(
    ("site", "measured", "said", "changes"),
    [
        (drawn(), {"csd": 68}, "stop line would have to move 12 ft toward the track",
         {"legs.south.stop_line": 62}),
        ({"legs.south.stop_line": 50}, {"csd": 121.65}, "main would have to move 40 ft away",
         {"tracks.main.at": 180}),
        (drawn(), {"mtcd": 42}, "gate and its stop line would have to move 12 ft away",
         {f"{IN}.gate": 172, f"{IN}.stop_line": 180}),
        (QUAD, {"mtcd": 40}, "10 ft away", {f"{IN}.gate": 165, f"{IN}.exit_gate": 125}),
        (QUAD, {"to_exit_gate": 48}, "exit gate would have to move 10 ft away", {f"{IN}.exit_gate": 115}),
        (drawn(), {"sbd": 20}, "railroad stop line would have to move 12 ft away", {f"{IN}.stop_line": 180}),
        (drawn(), {"mtcd": 17}, "13 ft toward the track", {}),  # the arm would be 8.6 ft from its centerline
    ],
)  # fmt: skip
def test_the_warning_says_what_would_have_to_move(site, measured, said, changes):
    analysis = analyzed(site | {f"{IN}.measured": measured})
    (finding,) = about_measurements(analysis)
    assert (said in finding.message, finding.changes) == (True, changes)
    if changes:
        assert about_measurements(briefly(with_changes(analysis.model, changes))) == []


@pytest.mark.parametrize(
    ("line", "name", "feet"),
    [("txdot.1", "csd", 52), ("wutc.18", "csd", 52), ("txdot.2", "mtcd", 41), ("fdot_in.1", "sbd", 15)],
)
def test_a_distance_on_a_forms_line_rules_as_a_measurement_does(line, name, feet):
    observed = analyzed(QUAD | {f"{SEEN}.{line}": feet})
    assert timed(observed) == timed(analyzed(QUAD | {f"{IN}.measured.{name}": feet}))
    assert first(observed)[name] == feet
    assert [(f.rule, f.key) for f in about_measurements(observed)] == [("measured-differs", f"{SEEN}.{line}")]


def test_the_wutc_forms_mtcd_gives_the_txdot_forms():
    found = first(analyzed(drawn() | {f"{SEEN}.wutc.19": 50}))
    assert (found["mtcd"], found["worksheets"]["txdot"]["2"], found["dvcd"]) == (42, 42, 42 + 8 + 75)
    assert first(analyzed(drawn() | {f"{SEEN}.wutc.19": 12}))["mtcd"] == round(2 * CLEAR, 2)


def test_an_observed_dvcd_is_the_sheets_too():
    analysis = analyzed(drawn() | {f"{SEEN}.txdot.36": 130})
    assert (first(analysis)["dvcd"], first(analysis)["field_measured"]["dvcd"]["drawn"]) == (130, 113)
    assert [(each.key, each.limit) for each in about_measurements(analysis)] == [(f"{SEEN}.txdot.36", 113)]


@pytest.mark.parametrize(
    ("entries", "loser"),
    [
        ({f"{IN}.measured.csd": 78, f"{SEEN}.txdot.1": 82}, f"{SEEN}.txdot.1"),
        ({f"{SEEN}.txdot.1": 78, f"{SEEN}.wutc.18": 82}, f"{SEEN}.wutc.18"),
        ({f"{SEEN}.txdot.1": 82, f"{SEEN}.wutc.18": 78, "preemption.method": "wutc"}, f"{SEEN}.txdot.1"),
        ({f"{SEEN}.txdot.1": 78, f"{SEEN}.wutc.18": 78}, None),
    ],
)
def test_of_two_entries_one_rules_and_the_other_is_reported(entries, loser):
    analysis = analyzed(drawn() | entries)
    forms = first(analysis)["worksheets"]
    assert (first(analysis)["csd"], forms["txdot"]["1"], forms["wutc"]["18"]) == (78, 78, 78)
    found = [(each.rule, each.changes) for each in about_measurements(analysis)]
    assert found == [("measured-twice", {loser: None})] * bool(loser)


def test_an_mtcd_that_its_setback_does_not_add_up_to_is_reported():
    analysis = analyzed(drawn() | {f"{IN}.measured": {"mtcd": 34, "mtcd_from_stop_line": 34}})
    assert [(each.rule, each.limit) for each in about_measurements(analysis)] == [("measured-twice", 42)]


@pytest.mark.parametrize(
    ("site", "key"), [(THROUGH, f"{IN}.measured.csd"), (MID_BLOCK, f"{IN}.measured.csd"),
                      ({}, "crossing.devices.south.out.measured.csd"), ({}, f"{IN}.measured.to_exit_gate")],
)  # fmt: skip
def test_a_distance_that_the_site_lacks_is_reported_and_changes_nothing(site, key):
    analysis = analyzed(site | {key: 40})
    assert analysis.results()["approaches"] == analyzed(site).results()["approaches"]
    assert [(each.key, "not used" in each.message) for each in about_measurements(analysis)] == [(key, True)]


def test_an_exit_gate_cannot_be_measured_before_the_entrance_gate():
    for feet, used in ((8, 38), (8.1, 8.1)):
        analysis = analyzed(QUAD | {f"{IN}.measured.to_exit_gate": feet})
        assert first(analysis)["worksheets"]["fdot"]["11"] == used
        assert ["not used" in each.message for each in about_measurements(analysis)] == [used != feet]


def test_observed_lines_that_contradict_each_other_across_forms_still_open():
    analysis = analyzed(QUAD | {f"{SEEN}.txdot.3": 60, f"{SEEN}.fdot_in.11": 45})
    assert {each.key for each in about_measurements(analysis)} == {f"{SEEN}.txdot.3", f"{SEEN}.fdot_in.11"}


def test_no_storage_at_all_can_be_measured():
    analysis = in_full(drawn() | {f"{IN}.measured.csd": 0})
    assert (first(analysis)["csd"], first(analysis)["worksheets"]["txdot"]["1"]) == (0, 0)
    assert "storage-short" in {each.rule for each in analysis.findings}
    with pytest.raises(InputError, match=r"measured\.mtcd"):
        analyzed({f"{IN}.measured.mtcd": 0})


def test_a_setback_taped_before_a_pre_signal_was_placed_does_not_shorten_it():
    signal = {f"{IN}.pre_signal": {"heads": "before"}}
    placed, taped = analyzed(signal), analyzed(signal | {f"{IN}.measured.sbd": 8})
    assert first(taped)["sbd"] == first(placed)["sbd"] > 40
    assert [f"{IN}.pre_signal.stop_line" in each.message for each in about_measurements(taped)] == [True]
    observed = analyzed(signal | {f"{SEEN}.txdot.3": 8, f"{SEEN}.wutc.19": 31})
    assert (first(observed), len(about_measurements(observed))) == (first(placed), 2)
    painted = {f"{IN}.pre_signal": {"heads": "before", "stop_line": 205}, f"{IN}.measured.sbd": 42}
    assert first(analyzed(painted))["sbd"] == 42


def test_the_storage_that_a_pre_signal_leaves_on_a_form_is_no_measurement():
    found = first(
        analyzed(drawn() | {f"{IN}.stop_line": None, f"{IN}.pre_signal.storage": 20, f"{SEEN}.txdot.1": 20})
    )
    assert (found["csd"], found["worksheets"]["txdot"]["1"], found["field_measured"]) == (80, 20, {})


def test_a_further_crossing_has_its_own_measurements_on_either_preempt():
    yard = {"tracks": ["spur"], "devices": {"north": {"in": {"measured": {"mtcd": 40}}}}}
    yard["preempt"] = {"observed": {"north": {"txdot": {"1": 60}}}}
    spur = {"crosses": "north", "at": 160, "bearing": 90, "speed": 10}
    analysis = analyzed({"tracks.spur": spur, "crossing.tracks": ["main"], "crossings.yard": yard})
    results = analysis.results()
    keys = ["crossings.yard.preempt.observed.north.txdot.1", "crossings.yard.devices.north.in.measured.mtcd"]
    for approaches in (results["approaches"], results["preempts"][0]["approaches"]):
        (found,) = (each for each in approaches if (each["leg"], each["direction"]) == ("north", "in"))
        assert (found["csd"], found["mtcd"]) == (60, 40)
        assert [found["field_measured"][name]["key"] for name in ("csd", "mtcd")] == keys
    assert sorted(each.key for each in about_measurements(analysis)) == sorted(keys)


def test_a_slip_lane_has_its_own():
    slip = {"legs.south.lanes_in": ["L", "T", {"slip": {"radius": 140}}], "tracks.main.at": 90}
    results = in_full(slip | {"crossing.devices.south-slip.in.measured.mtcd": 77}).results()
    assert "unused-setting" not in {each["rule"] for each in results["findings"]}
    assert [(each["leg"], each["mtcd"]) for each in results["approaches"] if each["field_measured"]] == [
        ("south-slip", 77)
    ]
