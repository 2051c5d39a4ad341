"""A second crossing that calls the signal on a preempt of its own."""

import io
import math
from functools import cache

import pytest
from pypdf import PdfReader

from plansheet.analysis import analyze
from plansheet.building import render
from plansheet.cli import summary
from plansheet.errors import InputError
from plansheet.model import loads
from plansheet.model.changing import changed
from plansheet.model.own_preempt import OwnPreempt
from plansheet.preemption.own_preempts import Preempt, crossing_letter, file_names
from tests.sites import text

KEY = "crossings.yard.preempt"
SPUR = {"crosses": "north", "at": 180, "bearing": 90, "speed": 20}
GROUND = {"project.state": "TX", "legs.north.stop_line": 50, "tracks.spur": SPUR}
TWO = GROUND | {"crossing.tracks": ["main"], "crossings.yard": {"tracks": ["spur"]}}
OWN = TWO | {KEY: True}
LIGHT_RAIL = {
    "project.state": "TX",
    "tracks.main.at": 240,
    "tracks.lrt": {"through": [0, 0], "bearing": 45, "speed": 35},
    "crossing.tracks": ["main"],
    "crossings.yard": {"tracks": ["lrt"], "warning": "passive"},
}


@cache
def _analysis(written):
    return analyze(loads(written))


def analysis(changes):
    return _analysis(text(changes))


def own(changes):
    (found,) = analysis(changes).results()["preempts"]
    return found


def of_rule(found, rule, key=""):
    return [each for each in found.findings if each.rule == rule and each.key.startswith(key)]


def test_the_violation_gives_way_to_a_warning_on_priority():
    before, after = analysis(TWO), analysis(OWN)
    assert [each.level for each in of_rule(before, "crossing-not-preempting")] == ["violation"]
    assert (before.results()["preempts"], of_rule(before, "preempt-priority")) == ([], [])
    assert of_rule(after, "crossing-not-preempting") + of_rule(after, "unused-setting") == []
    assert [(each.level, each.key) for each in of_rule(after, "preempt-priority")] == [("warning", KEY)]
    assert [each["preempts"] for each in after.results()["approaches"]] == [True] * 4
    assert before.results()["operation"] == after.results()["operation"]


def test_its_storage_and_queue_are_its_own():
    found = own(OWN)
    toward = next(each for each in found["approaches"] if each["direction"] == "in")
    # The stop line is at 50, and a clearance line 8.354 ft from the centerline.
    assert toward["csd"] == pytest.approx(180 - 8.354 - 50, abs=0.01)
    # The queue runs back to the railroad stop line, 23 ft past the track; it starts in 2 s and at 20 ft/s.
    assert toward["worksheets"]["txdot"]["35"] == math.ceil((2 + (180 + 23 - 50) / 20) * 10) / 10
    assert (found["key"], found["operation"]["vcoi_phases"]) == (KEY, [4, 7])
    assert {(each["leg"], each["crossing"]["key"]) for each in found["approaches"]} == {
        ("north", "crossings.yard")
    }
    assert {row["to"] for row in found["operation"]["indications"] if row["toward_track"]} == {"north"}


def test_a_slip_lane_over_its_track_is_timed_with_it():
    slip = {"legs.north.lanes_in": ["L", "T", {"slip": {"radius": 170, "control": "signal"}}]}
    found = own(OWN | slip | {"tracks.spur.at": 110})
    assert [each["leg"] for each in found["approaches"] if each["timing"]] == ["north", "north-slip"]


OBSERVED = {"acceleration": {"dvcd": 20}, "txdot": {"27": 30}}
SETTINGS = {
    "operation": "simultaneous",
    "apt_provided": 45,
    "clearance_time": 9,
    "variability": "high",
    "gate_down_circuit": True,
    "vcoi": 70,
    "vcoi_phases": [4],
    "limited_service": {"vehicle": [2]},
    "ptr_signs": [{"leg": "west", "turn": "left"}],
    "type7": ["south"],
    "observed": {"north": OBSERVED},
}


def timed(results):
    forms = [each["worksheets"] for each in results["approaches"] if each["timing"]]
    return forms, results["operation"] | {"overrides": len(results["operation"]["overrides"])}


@pytest.mark.parametrize("name", OwnPreempt.model_fields)
def test_each_key_does_what_it_would_if_that_crossing_were_the_only_one(name):
    alone = GROUND | {"tracks.main": None, f"preemption.{name}": SETTINGS[name]}
    both = TWO | {KEY: {name: SETTINGS[name]}}
    assert timed(own(both)) == timed(analysis(alone).results()) != timed(own(OWN))
    assert timed(analysis(both).results()) == timed(analysis(OWN).results())


def test_nothing_that_the_other_railroad_gives_is_credited():
    main = {f"preemption.{name}": value for name, value in SETTINGS.items() if name != "operation"}
    main |= {"preemption.observed": {"south": OBSERVED}, "preemption.vcoi_phases": [8]}
    assert own(OWN | main) == own(OWN)


def test_each_crossing_keeps_its_settings_and_its_letter():
    changes = {
        "crossings.yard.gate_delay": 5,
        "crossings.yard.usdot": "123456A",
        "crossing.railroad": "Valley",
    }
    main = analysis(OWN | changes)
    for site in (main.site, main.preempts[0].analysis.site):
        assert {
            (a.leg, crossing_letter(site, a), a.crossing.gate_delay, a.crossing.usdot, a.crossing.railroad)
            for a in site.all_approaches
        } == {("south", "A", 3, "", "Valley"), ("north", "B", 5, "123456A", "Valley")}


@pytest.mark.parametrize(
    ("changes", "rule", "key"),
    [
        ({}, "warning-time-short", f"{KEY}.apt_provided"),
        ({"project.state": "OR"}, "warning-time-short", f"{KEY}.clearance_time"),
        ({KEY: {"vcoi": 8}}, "vcoi-short", f"{KEY}.vcoi"),
    ],
)
def test_a_cure_works_on_the_users_model(changes, rule, key):
    before = analysis(OWN | changes)
    (finding,) = of_rule(before, rule, KEY)
    assert (finding.level, finding.key, list(finding.changes)) == ("violation", key, [key])
    assert finding.message.startswith("For a train at the crossing of track spur on Mill St: ")
    assert of_rule(analyze(changed(before.model, finding.changes)), rule, KEY) == []


def test_a_passive_crossing_cannot_preempt_and_is_offered_gates():
    before = analysis(LIGHT_RAIL | {KEY: True})
    assert (before.preempts, [each.key for each in of_rule(before, "unused-setting")]) == ((), [KEY])
    assert of_rule(before, "crossing-not-preempting")[0].changes == {"crossings.yard.warning": "gates"}
    (finding,) = of_rule(analysis(LIGHT_RAIL), "crossing-not-preempting")
    after = analyze(changed(analysis(LIGHT_RAIL).model, finding.changes))
    assert of_rule(after, "crossing-not-preempting") + of_rule(after, "flashers-required") == []
    assert after.preempts[0].analysis.site.layout == "through"


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        (TWO | {"crossing.preempt": True}, "crossing.preempt"),
        (OWN | {"preemption.operation": "none"}, KEY),
        (GROUND | {"crossings.yard": {"crosses": "north", "preempt": True}}, KEY),  # it is timed already
    ],
)
def test_a_preempt_that_cannot_apply_is_reported(changes, key):
    found = analysis(changes)
    assert (found.preempts, [each.key for each in of_rule(found, "unused-setting")]) == ((), [key])


def test_its_entries_are_judged_and_its_assumptions_listed():
    found = analysis(TWO | {KEY: {"operation": "simultaneous", "apt_provided": 20}})
    assert [each.key for each in of_rule(found, "unused-setting")] == [f"{KEY}.apt_provided"]
    assert of_rule(analysis(TWO | {KEY: {"apt_provided": 20}}), "unused-setting") == []
    assumed = {each.key for each in found.assumptions} - {each.key for each in analysis(TWO).assumptions}
    assert assumed >= {f"{KEY}.{name}" for name in ("clearance_time", "variability", "vcoi")}
    assert "legs.north.grade" in assumed  # only its own forms read it


def test_a_key_that_only_the_second_preempt_uses_is_not_called_idle():
    grade = {"legs.north.grade": 3}
    assert [each.key for each in of_rule(analysis(TWO | grade), "unused-setting")] == ["legs.north.grade"]
    assert of_rule(analysis(OWN | grade), "unused-setting") == []


def test_a_mistake_is_placed_at_the_users_key():
    written = text(TWO | {KEY: {"observed": {"north": {"txdot": {"999": 5}}}}})
    with pytest.raises(InputError) as caught:
        analyze(loads(written))
    (problem,) = caught.value.problems
    assert problem.key == f"{KEY}.observed.north.txdot.999"
    assert "999" in written.splitlines()[problem.line - 1]


def test_one_preempt_is_not_credited_with_two_crossings_of_one_leg():
    far = {"tracks.far": SPUR | {"at": 480}, "crossings.yard.tracks": ["spur", "far"]}
    with pytest.raises(InputError, match="an entry of its own"):
        analysis(OWN | far)


def test_file_names_are_plain_and_distinct():
    preempts = [Preempt(name, "", None, frozenset(), {}) for name in ("../A b", "a-B", "北", "x" * 99)]
    assert file_names(preempts) == ["a-b", "a-b-2", "crossing", "x" * 40]


def test_calc_prints_it():
    printed = "\n".join(summary.preempt_lines(analysis(OWN)))
    assert all(words in printed for words in (KEY, "121.65 ft", "Required advance time", "Sequence"))


def test_it_has_a_plan_and_a_report_with_the_users_fingerprint():
    found = analysis(OWN)
    files = render(found, ["preemption-plan", "timing"]).files
    assert {name for name in files if "yard" in name} == {
        *("preemption-plan-yard.pdf", "preemption-plan-yard.dxf", "timing-yard.pdf", "timing-yard.xlsx")
    }
    plan, report = (
        PdfReader(io.BytesIO(files[f"{name}-yard.pdf"])).pages[0].extract_text()
        for name in ("preemption-plan", "timing")
    )
    assert all(f"model {found.model.fingerprint}" in page for page in (plan, report))
    assert "Mill Street Signal, crossing B" in report
