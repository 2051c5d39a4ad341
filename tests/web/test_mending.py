"""Cures, options, confirming many values, and the long work behind them."""

import re
import threading

import pytest

from plansheet.analysis import analyze
from plansheet.errors import InputError, Problem
from plansheet.model import loads
from plansheet.model.starters import starter
from plansheet.options.applying import with_changes
from plansheet.review.proposals import proposals
from plansheet.web.background import Background
from plansheet.web.mending import Cures
from tests import sites
from tests.web.changing import edited

IN = "crossing.devices.south.in"
ADVANCE = {"preemption.operation": "advance"}
# Each site, and by rule what its findings propose.
PROPOSED = [
    (
        {
            "crossing": {"warning": "four-quadrant", "constant_warning": False, "gate_rise": 15},
            "preemption.design_vehicle": "SU",
            "application.traffic.school_bus_route": True,
        },
        {
            "backup-power": {"signal.backup_power": True},
            "constant-warning": {"crossing.constant_warning": True},
            "design-vehicle-small": {"preemption.design_vehicle": "S-BUS 40"},
            "exit-gate-fail-safe": {"crossing.exit_gate_fails": "up"},
            "exit-gate-mode": {"crossing.exit_gate_mode": "dynamic"},
            "gate-down-circuit": {"preemption.gate_down_circuit": True},
            "gate-rise-slow": {"crossing.gate_rise": 12},
            "health-monitoring": {"crossing.health_monitoring": True},
            "interconnect-unsupervised": {"signal.interconnect_circuit": "supervised"},
        },
    ),
    (
        {
            "legs.south.median": 8,
            "legs.south.median_length": 40,
            "legs.west.right_turn.phase": "A",
            "signal.overlaps": {"A": {"phases": [2, 3]}, "B": {"phases": [6]}},
            "preemption": {"vcoi": False, "turning_radius": 5},
            "sheets.labels": {"exhibit-a/nothing": [0, 0]},
            f"{IN}.stop_line": 200,
        },
        {
            "arrow-over-shared-lane": {"legs.west.right_turn.mode": "protected-permissive"},
            "entries-disagree": {"preemption.turning_radius": None},
            "label-unknown": {"sheets.labels.exhibit-a/nothing": None},
            "median-short": {"legs.south.median_length": 60},
            "unused-phase": {"signal.overlaps.B": None},
            "vcoi-omitted": {"preemption.vcoi": "auto"},
        },
    ),
]


def cures(text):
    found = Cures(file="site.yaml", text=text).found(analyze(loads(text)), lambda share: None)["cures"]
    return [(cure["finding"][0], cure["changes"]) for cure in found]


def finished(served, action, text):
    while "progress" in (answer := served.ask(action, file="site.yaml", text=text)[1]):
        assert 0 <= answer["progress"] <= 1
    return answer


@pytest.mark.parametrize(("site", "expected"), PROPOSED)
def test_what_a_finding_names_is_proposed_and_cures_it(site, expected):
    model = sites.model(site)
    findings = {each.rule: each for each in reversed(analyze(model).findings) if each.rule in expected}
    assert {rule: (each.changes or proposals(each)[0]) for rule, each in findings.items()} == expected
    changes = {key: value for each in expected.values() for key, value in each.items()}
    assert not {each.rule for each in analyze(with_changes(model, changes)).findings} & set(expected)


def test_only_a_cure_that_works_is_offered():
    settled = ADVANCE | {"signal": {"backup_power": True, "interconnect_circuit": "supervised"}}
    strike = next(
        each for each in analyze(sites.model(settled)).findings if each.rule == "gate-strikes-vehicle"
    )
    more_time = {"preemption.apt_provided": strike.limit}
    assert ("gate-strikes-vehicle", more_time) in (offered := cures(sites.text(settled)))
    assert [rule for rule, _ in offered].count("gate-strikes-vehicle") == 1
    # With the clear-out entered, more advance time alone would end it before the gates are down.
    green = analyze(sites.model(settled)).studies[0].timing.track_clearance_green
    offered = cures(sites.text(settled | {"preemption.vcoi": green}))
    assert [changes for rule, changes in offered if rule == "gate-strikes-vehicle"] == [
        more_time | {"preemption.vcoi": "auto"}
    ]


def test_a_cure_keeps_the_comments_and_lists_what_only_the_railroad_can_grant():
    text = starter()
    changes = {"preemption.clearance_time": 18, "signal.backup_power": True}
    cured = edited(text, "apply", made_for=text, changes=changes)
    assert re.findall("#.*", cured) == re.findall("#.*", text)
    assert (loads(cured).signal.backup_power, loads(cured).unconfirmed) == (
        True,
        ["preemption.clearance_time"],
    )
    with pytest.raises(InputError, match="has changed since"):
        edited(cured, "apply", made_for=text, changes=changes)


def test_an_applied_option_is_the_design_that_was_shown(served):
    text = starter()
    option = finished(served, "options", text)["options"][0]
    applied = edited(
        text, "apply", made_for=text, changes=option["changes"], unconfirmed=option["unconfirmed"]
    )
    assert applied == option["text"] != text
    assert not [each for each in analyze(loads(applied)).findings if each.level == "violation"]


def test_where_no_design_works_the_obstacle_is_told(served):
    answer = finished(served, "options", sites.text(sites.MID_BLOCK | {"crossing.cabinet": [0, 60]}))
    assert answer["options"] == []
    assert [each["rule"] for each in answer["nearest"]["violations"]] == ["in-road"]
    assert "not a speed" in str(finished(served, "options", sites.text({"legs.north.speed": "fast"})))


def test_long_work_tells_its_progress_and_stops_when_it_is_unwanted():
    background, go_on, ended, reached = Background(), threading.Event(), threading.Event(), []

    def work(progress):
        try:
            progress(0.5)
            go_on.wait()
            progress(0.9)
            reached.append("the end")
        finally:
            ended.set()

    while background.follow("search", work) != {"progress": 0.5}:
        pass
    background.stop("search")
    go_on.set()
    assert ended.wait(60) and reached == []


def test_long_work_hands_on_its_mistake():
    def work(progress):
        raise InputError(Problem("It is wrong.", "Mend it."))

    background = Background()
    with pytest.raises(InputError, match="It is wrong"):
        while True:
            background.follow("search", work)


def test_many_values_are_confirmed_at_once_and_no_others():
    text = sites.text({"unconfirmed": ["legs.north.speed", "legs.east.speed", "legs.south.grade"]})
    keys = ["legs.north.speed", "legs.south.grade", "crossing.gate_delay", f"{IN}.gate"]
    before, after = (analyze(loads(each)) for each in (text, edited(text, "confirm", key=keys)))
    assert {each.key for each in before.assumptions} - {each.key for each in after.assumptions} == set(keys)
    assert after.studies[0].distances.mtcd == pytest.approx(before.studies[0].distances.mtcd, abs=0.011)
