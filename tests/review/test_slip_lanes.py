"""Slip lanes and bays in the table of indications, the timing and the review."""

import pytest

from plansheet.preemption.queues import queue_on
from plansheet.preemption.records import PtrSign, Shown
from plansheet.preemption.sequence import facts
from plansheet.preemption.slips import slip_storage
from tests.review.streets import case_with, cured, found

UNSIGNALED = Shown("none", False)


def slip(leg, control, radius=70):
    through = ["L", "T"] if leg in ("north", "south") else ["L", "T", "T"]
    lane = {"turns": "R", "slip": {"radius": radius, "control": control}}
    return {f"legs.{leg}.lanes_in": [*through, lane]}


def row(case):
    (only,) = (each for each in case.operation.indications if each.movement.slip)
    return only


@pytest.mark.parametrize("control", ["yield", "free"])
def test_a_slip_lane_toward_the_track_needs_a_signal(control):
    case = case_with(slip("west", control))
    assert row(case).intervals == (UNSIGNALED, UNSIGNALED)
    assert PtrSign("west", "right") not in case.operation.ptr_signs
    assert facts(case)["not_held"] == "the slip lane from eastbound Main St"
    (finding,) = found(case, "slip-toward-track", "movement-without-phase", "green-toward-track")
    assert (finding.level, finding.key) == ("violation", "legs.west.lanes_in.3.slip.control")
    after = cured(case, finding)
    assert row(after).intervals == (Shown("red", True), Shown("green", True))
    assert not found(after, "slip-toward-track", "green-toward-track")


def test_a_sign_for_the_lane_beside_it_does_not_stop_a_slip_lane():
    lanes = ["L", "TR", {"turns": "R", "slip": {"radius": 70}}]
    case = case_with({"legs.west.lanes_in": lanes})
    assert PtrSign("west", "right") in case.operation.ptr_signs
    assert row(case).limited_service == UNSIGNALED
    assert found(case, "slip-toward-track")


@pytest.mark.parametrize(("warning", "faults"), [("gates", 0), ("flashers", 1)])
def test_a_gate_of_its_own_stops_a_slip_lane(warning, faults):
    case = case_with(slip("west", "free", 300), {"crossing.warning": warning})
    assert [study.approach.leg for study in case.others] == ["west-slip"]
    assert len(found(case, "slip-toward-track")) == faults
    assert bool(facts(case)["not_held"]) == bool(faults)
    assert ("a gate closes it" in facts(case)["slips"]) != bool(faults)


def test_a_slip_lane_away_from_the_track_raises_nothing():
    case = case_with(slip("north", "yield"))
    rules = (
        "slip-toward-track",
        "slip-storage-short",
        "slip-without-island",
        "lane-held",
        "crosswalk-conflict",
    )
    assert not found(case, *rules, "movement-without-phase", "movement-without-leg")
    assert facts(case)["slips"] == "the right turn from southbound Mill St yields"


def test_a_yield_line_too_near_the_track():
    """Along the straight, moving the track adds to the storage foot for foot."""
    near = case_with(slip("south", "yield"), {"tracks.main.at": 110})
    (finding,) = found(near, "slip-storage-short", "lane-held")
    assert (finding.rule, finding.limit) == ("slip-storage-short", 75)
    assert not found(cured(near, finding), "slip-storage-short")
    fits = 110 + 75 - finding.measured
    assert not found(case_with(slip("south", "yield"), {"tracks.main.at": fits + 0.02}), "slip-storage-short")
    assert found(case_with(slip("south", "yield"), {"tracks.main.at": fits - 0.02}), "slip-storage-short")
    assert not found(case_with(slip("south", "free"), {"tracks.main.at": 110}), "slip-storage-short")


def test_a_slip_lanes_storage_agrees_with_its_own_approach():
    case = case_with(slip("south", "yield", 300))
    (own,) = case.others
    assert slip_storage(case.site.slips["south"], own.approach.tracks) == pytest.approx(
        own.distances.csd, abs=0.02
    )
    assert own.timing is None


def test_a_signaled_slip_lane_with_its_own_gate_is_timed():
    case = case_with(slip("south", "signal", 300))
    (own,), leg = case.others, case.studies[0]
    assert own.distances.dvcd > leg.distances.dvcd  # it crosses at a slant
    assert case.operation.vcoi == max(each.timing.track_clearance_green for each in (own, leg))
    assert row(case).clear_outs == (Shown("green", False),)


def test_a_signaled_slip_lane_that_needs_more_time_than_its_leg():
    own_gate = slip("south", "signal", 300) | {
        "crossings.main-south-slip.devices.south-slip.in.stop_line": 400
    }
    given = {"preemption.apt_provided": case_with(own_gate).studies[0].timing.required_apt}
    case = case_with(own_gate, given)
    (finding,) = found(case, "slip-not-cleared")
    assert (case.studies[0].shortfall, finding.level) == (0, "violation")
    assert finding.changes == {"preemption.apt_provided": case.others[0].timing.required_apt}
    assert facts(case)["advance_time"].startswith(f"{case.others[0].timing.required_apt:g} seconds (")
    assert not found(cured(case, finding), "slip-not-cleared")


def test_a_signal_past_the_track_that_stays_red_is_a_violation():
    case = case_with(slip("west", "signal", 400), {"tracks.main.at": 100})
    (finding,) = found(case, "slip-not-cleared")
    assert "no green clears it" in finding.message
    assert not found(cured(case, finding), "slip-not-cleared")


def test_a_slip_lane_too_tight_for_an_island():
    case = case_with(slip("north", "yield", 25))
    (finding,) = found(case, "slip-without-island")
    assert finding.key == "legs.north.lanes_in.2.slip.radius"
    assert not found(cured(case, finding), "slip-without-island")


def test_a_bay_that_ends_short_of_the_track_is_cleared_too():
    bay = {"legs.south.lanes_in": [{"turns": "L", "until": 80, "taper": 30}, "TR"]}
    assert case_with(bay).operation.vcoi_phases == (3, 8)
    case = case_with(bay, {"preemption.vcoi_phases": [8]})
    (finding,) = found(case, "lane-held")
    assert "its bay can overflow" in finding.message
    study = case.studies[0]
    assert queue_on(case, study, study.timing, (0, 60)).held


def test_the_turning_truck_is_measured_on_the_lanes_as_they_are():
    """Mill Street is 11 + 14 + 5 in and 13 + 8 out, moved 3 ft east, so its east curb is at 28.5."""
    lanes = {
        "legs.south.lanes_in": [{"turns": "L", "width": 11}, {"turns": "TR", "width": 14}, "bike"],
        "legs.south.lanes_out": [{"width": 13}, "parking"],
        "legs.south.offset": 3,
        "legs.east.stop_line": 60,
    }
    form = case_with(lanes).studies[0].worksheets["txdot"]
    assert (form["4"], form["5"], form["7"]) == (5 + 14 + 11 + 13 / 2, 60 - 28.5, 90)
