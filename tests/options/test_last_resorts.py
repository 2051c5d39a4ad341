"""What is tried only to come within 50 s, and the time below which no design can go."""

from functools import cache

import pytest

from benchmarks.options import least_total
from plansheet import analyze, loads
from plansheet.options import rebuilding
from plansheet.options.floor import floor_of
from plansheet.options.layouts import Shortening, built, layout_of
from plansheet.options.records import changes_of
from plansheet.options.search import find_options
from plansheet.options.telling import outcome, what_changes
from tests import sites
from tests.review.entered import sketched

TIMES = {"project.state": "TX", "signal.phases": {"default": {"yellow": 4, "red": 2}}}
NO_WALKS = {f"legs.{leg}.crosswalk": False for leg in ("east", "south", "west")}
TEE = TIMES | sites.T_JUNCTION | NO_WALKS
STEEP = TEE | {"tracks.main.at": 170, "crossing.warning": "four-quadrant", "legs.south.grade": 4}
# The track cuts the corner between the south and east legs, so the turns between them cross it twice.
CORNER = TIMES | {"tracks.main": {"crosses": "south", "at": 60, "bearing": 45, "speed": 40}}
IN_TURN = TIMES | {"tracks.main": {"crosses": "south", "at": 150, "bearing": 45, "speed": 40}}


@cache
def _analysis(text):
    return sketched(loads(text))


@cache
def _layout(text):
    return layout_of((), [_analysis(text).design])


def layout(site):
    return _layout(sites.text(site))


def shortened(site):
    return Shortening(layout(site), True, lambda: None).layouts()


def movements(each):
    return {(m.leg, m.turn) for m in each.designs[0].site.movements}


def test_exit_gates_that_cannot_be_timed_are_left_out_in_so_many_words():
    first = find_options(analyze(sites.model(STEEP))).options[0]
    assert first.draft.changes["crossing.warning"] == "gates"
    assert "drivers can go round a lowered gate" in first.gives_up[0]
    assert not any("gate_timing" in key or "fdot" in key for key in first.draft.changes)


@pytest.mark.parametrize("kept", [{"crossing.quiet_zone": True}, {"crossing.existing": ["exit_gate"]}])
def test_exit_gates_stay_in_a_quiet_zone_and_where_they_stand(kept):
    design = layout(STEEP | kept).designs[0]
    assert list(rebuilding.without_exit_gates(design, design.site.approaches[0])) == []


def test_the_turn_that_crosses_the_track_twice_is_prohibited_and_no_curb_moves():
    base = layout(CORNER)
    _, design, study = base.needs[0]
    (ban,) = (each for each in rebuilding.shorteners(design, study) if each[0].kind == "turn ban")
    after = built(base, ban)
    assert movements(base) - movements(after) == {("east", "left")}
    assert changes_of(ban) == {
        "legs.east.lanes_in": [{"use": "buffer", "width": 12}, "T", "TR"],
        "legs.east.left_turn": None,
    }
    assert after.designs[0].site.pavement.equals(base.designs[0].site.pavement)
    assert after.needs[0].study.approach.leg != "east"


def test_legs_that_clear_in_turn_are_stopped_short_only_behind_pre_signals():
    assert len(layout(IN_TURN).designs[0].clear_outs) == 2
    first = shortened(IN_TURN)[0]
    changes = changes_of(first.steps)
    assert first.shortest <= 50 < layout(IN_TURN).shortest
    assert changes["preemption.vcoi"] is False
    assert all(changes[f"crossing.devices.{leg}.in.pre_signal"] for leg in ("south", "east"))


def test_a_crossing_on_its_own_preempt_is_changed_at_its_own_keys():
    spur = {"crosses": "west", "at": 480, "bearing": 0, "speed": 10, "from": -100, "until": 100}
    site = TEE | {"tracks.spur": spur, "crossings.spur": {"tracks": ["spur"], "preempt": True}}
    first = find_options(analyze(sites.model(site | {"crossing.tracks": ["main"]}))).options[0]
    assert first.draft.within_limit
    assert first.draft.changes["crossings.spur.devices.west.in.queue_cutter"] is True


def test_the_floor_of_a_square_crossing():
    """Two clearance lines are 16.7 ft apart. A WB-50 takes 2 + 16 / 20 s to start, and 11.4 s over 71 ft."""
    site = TEE | {"tracks.main.bearing": 90, "preemption.design_vehicle": "WB-50"}
    floor = floor_of(layout(site).designs)
    assert (floor.mtcd, floor.change, floor.warning) == (16, 6, 20)
    assert floor.total == pytest.approx(6 + 2.8 + 11.4 + 4)


@pytest.mark.parametrize("site", [TEE, CORNER, IN_TURN])
def test_the_floor_agrees_with_the_benchmarks_and_no_layout_is_below_it(site):
    floor = floor_of(layout(site).designs).total
    assert floor == pytest.approx(least_total(_analysis(sites.text(site))), abs=1.2)
    assert floor <= layout(site).shortest


@pytest.mark.parametrize(("buffer", "told"), [(20, False), (26, True)])
def test_only_a_floor_over_the_limit_is_told(buffer, told):
    site = TEE | {"tracks.main.bearing": 90, "preemption.design_vehicle": "WB-50"}
    found = find_options(analyze(sites.model(site | {"crossing.buffer_time": buffer})))
    assert ("No design on these streets and tracks can meet 50 s" in outcome(found)) == told
    assert ("4 s of separation and 26 s of buffer, or 50.2 s in all" in outcome(found)) == told


def test_no_step_is_told_that_a_later_one_undoes():
    site = TEE | {"project.state": "OR", "preemption.operation": "none"}
    site |= {"crossing.devices.south.in.pre_signal": True}
    for option in find_options(analyze(sites.model(site))).options:
        told = " ".join(what_changes(option))
        assert "sk the railroad" not in told
        assert ("ODOT" in told) == (option.draft.changes["preemption.operation"] == "odot")
