"""On made-up sites with slip lanes, other streets and several crossings, the review keeps its promises."""

import json
import random

import pytest

from plansheet.analysis import analyze
from plansheet.model.changing import changed, path_of
from plansheet.model.shapes import Either, ListOf, MapOf, Record, record_of
from plansheet.model.site import Model
from plansheet.preemption.indications import meets_gate
from plansheet.preemption.slips import unsignaled
from plansheet.review.checker import faults
from tests.review.streets import model_with

WARNINGS = ("gates", "gates", "four-quadrant", "flashers", "passive")
LEGS = {"north": 0, "east": 90, "south": 180, "west": 270}


def made_up(seed):
    chance = random.Random(seed)
    changes = {
        "legs.south.stop_line": None,
        "legs.north.stop_line": None,
        "project.state": chance.choice(["TX", "OR", "WA", "FL"]),
        "crossing.warning": chance.choice(WARNINGS[:4]),
        "tracks.main.at": chance.uniform(40, 260),
        "tracks.main.bearing": chance.uniform(45, 135),
    }
    if chance.random() < 0.2:
        changes["tracks.main"] = {"through": [0, 0], "bearing": chance.uniform(20, 70), "speed": 20}
    if chance.random() < 0.2:
        changes["preemption.vcoi"] = chance.choice([False, 15])
    for leg in chance.sample(list(LEGS), chance.randint(1, 2)):
        slip = {
            "radius": chance.choice([30, 80, 150, 300]),
            "control": chance.choice(["yield", "free", "signal"]),
        }
        changes[f"legs.{leg}.lanes_in"] = ["L", chance.choice(["T", "TR"]), {"turns": "R", "slip": slip}]
    if chance.random() < 0.6:
        leg = chance.choice(list(LEGS))
        place = {"crosses": leg, "at": chance.uniform(120, 500), "bearing": (LEGS[leg] + 90) % 360}
        changes["tracks.spur"] = {**place, "speed": 10, "from": -150, "until": 150}
        changes["crossings.spur"] = {"tracks": ["spur"], "crosses": leg, "warning": chance.choice(WARNINGS)}
    if chance.random() < 0.7:
        bearing, control = chance.choice([70, 90, 250, 270]), chance.choice(["stop", "signal", "yield"])
        changes["streets.elm"] = {
            "meets": "south",
            "at": chance.uniform(110, 400),
            "bearing": bearing,
            "control": control,
        }
    return model_with(changes)


def can_hold(shape, path):
    """Whether the model's schema has a place for a key."""
    if not path or shape is None:
        return True
    if isinstance(shape, Either):
        return any(can_hold(each, path) for each in shape.options)
    if isinstance(shape, Record):
        return path[0] in shape.fields and can_hold(shape.shapes[path[0]], path[1:])
    if isinstance(shape, MapOf):
        return can_hold(shape.value, path[1:])
    return isinstance(shape, ListOf) and path[0].isdecimal() and can_hold(shape.item, path[1:])


def check(model):
    analysis = analyze(model)
    results = json.loads(json.dumps(analysis.results(), allow_nan=False))
    assert len(results["approaches"]) == len(analysis.site.all_approaches)
    for key in (each.key for each in (*analysis.findings, *analysis.assumptions)):
        path = path_of(key, model.names)
        assert can_hold(record_of(Model), path), key
        assert (
            path[0] not in ("legs", "streets", "tracks") or not path[1:] or path[1] in getattr(model, path[0])
        ), key
    for finding in analysis.findings:
        changed(model, finding.changes)
    if analysis.design.preempted:
        # The derivation and the checker each work out by themselves whether a gate closes a slip lane.
        site, operation = analysis.site, analysis.operation
        toward = [m for m in site.movements if unsignaled(m) and m.toward_track]
        caught = {fault.movement for fault in faults(site, operation) if fault.rule == "slip-toward-track"}
        assert [m in caught for m in toward] == [not meets_gate(site, m) for m in toward]
    return analysis


@pytest.mark.parametrize("seed", range(6))
def test_every_key_can_exist_and_every_open_slip_lane_is_caught(seed):
    check(made_up(seed))
