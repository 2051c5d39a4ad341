"""A finding's key is its cause, and its cure works and says what it costs.

The made-up site takes 26 s to transfer, 19.6 s to clear and 4 s of separation, and has 20 s of warning.
"""

import pytest

from tests.preemption.designs import FOUR_QUADRANT, ODOT, SECOND_LEG, SIX_PHASES, findings, square

APT, SOUTH = "preemption.apt_provided", "preemption.observed.south"
ENOUGH = {APT: 30}
NONE_TO_SOUTH = {"north": ["L", "R"], "east": ["T", "TR"], "west": ["L", "T"]}


def observed(form, lines):
    return {f"{SOUTH}.{form}": {str(line): value for line, value in lines.items()}}


def cured(rule, *changes):
    """The one finding of that rule, once its cure has been seen to remove it."""
    (finding,) = findings(square(*changes), rule)
    assert finding.changes
    assert not findings(square(*changes, finding.changes), rule)
    return finding


def test_a_queue_clearance_observed_on_the_other_form_is_simulated():
    finding = cured("vehicle-on-track", ENOUGH, observed("wutc", {25: 35}))
    assert (finding.level, finding.measured) == ("violation", 50 - 26 - 35)
    assert finding.changes == {f"{SOUTH}.txdot.40": 35}
    assert finding.message.endswith("the railroad must then give 15 s more than it does.")  # 26 + 35 + 4 - 50


@pytest.mark.parametrize(("seconds", "spare"), [(24, 0), (10, 4.4)])
def test_one_that_still_clears_is_no_fault(seconds, spare):
    analysis = square(ENOUGH, observed("wutc", {25: seconds}))
    assert analysis.simulation.entries[0].worst.spare == spare
    assert not findings(analysis, "vehicle-on-track")


def test_a_small_shortfall_on_the_form_does_not_hide_a_large_one():
    hiding = ({APT: 8}, observed("txdot", {27: 5, 43: 4}))
    assert "needs 1 s more" in findings(square(*hiding), "warning-time-short")[0].message  # 5 + 23.6 - 28
    finding = cured("vehicle-on-track", *hiding)
    assert (finding.key, finding.measured) == (f"{SOUTH}.txdot.27", -17.6)  # 28 - 26 - 19.6
    assert cured("transfer-understated", *hiding).key == finding.key
    assert not findings(square({APT: 8}), "vehicle-on-track")


@pytest.mark.parametrize("rule", ["preempt-trap", "vcoi-short"])
@pytest.mark.parametrize(("form", "line"), [("txdot", 65), ("wutc", 51)])
def test_a_green_that_an_observed_line_cuts_is_found_at_that_line(rule, form, line):
    finding = cured(rule, ENOUGH, {"preemption.method": form}, observed(form, {line: 12}))
    assert finding.key == f"{SOUTH}.{form}.{line}"


def test_to_forget_a_longer_observation_is_no_cure():
    finding = cured("preempt-trap", ENOUGH, observed("txdot", {55: 80, 65: 75}))
    assert finding.changes == {f"{SOUTH}.txdot.65": None}


def test_a_missing_sign_is_not_blamed_on_limited_service():
    unsigned = {"preemption.ptr_signs": []}
    for phases in ({}, {"preemption.limited_service.vehicle": [2, 6]}):
        analysis = square(unsigned, phases)
        assert [f.key for f in findings(analysis, "green-toward-track")] == ["preemption.ptr_signs"]
        assert not findings(analysis, "limited-service-conflict")
    finding = cured("limited-service-conflict", {"preemption.limited_service.vehicle": [1, 2, 4]})
    assert "Ø1 and Ø4, each of which" in finding.message


def test_a_cure_that_needs_more_of_the_railroad_says_so():
    spur = {"tracks.spur": {"crosses": "north", "at": 170, "bearing": 90, "speed": 10}}
    opposite = (ENOUGH, SIX_PHASES, spur)
    finding = findings(square(*opposite), "clear-out-phases")[0]
    (short,) = [study.shortfall for study in square(*opposite, finding.changes).studies if study.shortfall]
    assert finding.message.endswith(f"must then give {short:g} s more than it does.")
    assert "railroad" not in cured("lane-held", {"preemption.vcoi_phases": [8]}).message


@pytest.mark.parametrize("cause", [{"preemption.reservice": False}, observed("txdot", {80: 40})])
def test_a_second_train_can_be_answered_at_once(cause):
    assert cured("second-train", ENOUGH, cause).level == "violation"


def test_slow_gates_are_cured_by_a_warning_time_that_can_be_entered():
    slow = {"crossing.gate_descent": 16}
    assert cured("gates-down-late", slow).changes == {"preemption.clearance_time": 4}  # 3 + 16 + 5 - 20
    # With no traffic the other way, the observed line alone sets the warning.
    one_way = {"legs.south.lanes_out": 0, "legs.east.left_turn": None}
    one_way |= {f"legs.{leg}.lanes_in": lanes for leg, lanes in NONE_TO_SOUTH.items()}
    (finding,) = findings(square(slow, one_way, observed("txdot", {46: 1})), "gates-down-late")
    assert not finding.changes
    assert "clearance_time" not in finding.message


def test_more_warning_at_one_crossing_takes_none_from_another():
    wide = {"tracks.far": {"path": [[260, -60], [260, 400]], "speed": 10}}
    changes = (SECOND_LEG, wide, {"crossing.devices.east": None, "crossing.gate_descent": 13})
    before, after = square(*changes), square(*changes, cured("gates-down-late", *changes).changes)
    longest = max(timing.min_warning for _, timing in before.design.timed())
    assert longest > 21  # which is all that 3 + 13 + 5 s asks for
    assert {timing.min_warning for _, timing in after.design.timed()} == {longest}


@pytest.mark.parametrize("legs", [{}, SECOND_LEG])
def test_the_advance_input_for_exit_gates_comes_with_its_time(legs):
    finding = cured("exit-gates-without-advance", FOUR_QUADRANT, ODOT, legs)
    assert not findings(square(FOUR_QUADRANT, ODOT, legs, finding.changes), "warning-time-short")
