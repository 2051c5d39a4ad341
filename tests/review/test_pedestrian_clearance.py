"""No pedestrian clearance is cut without a finding that says what is given up."""

import pytest

from tests.preemption.designs import ODOT, findings, square, study

KEY = "preemption.ped_clearance"
SCHOOL = {"preemption.pedestrian_activity": "school"}
WALKS = {
    f"legs.{leg}.crosswalk": {"length": feet}
    for leg, feet in [("east", 70), ("west", 70), ("north", 35), ("south", 35)]
}
OLD_TIMING = {"signal.phases": {"default": {"yellow": 4, "red": 2, "ped_clearance": 10}}}


def truncations(*changes):
    return findings(square(WALKS, *changes), "pedestrian-truncation")


def test_a_cut_says_which_crosswalks_lose_how_much():
    (finding,) = truncations({KEY: 8})
    assert (finding.level, finding.key, finding.measured, finding.limit) == ("warning", KEY, 8, 20)
    assert "the west leg (Ø4) and the east leg (Ø8), 12 of 20 s, with 42 ft still to walk" in finding.message
    assert "the south leg (Ø2) and the north leg (Ø6), 12 of 20 s, with 7 ft still to walk" in finding.message
    assert (finding.changes, "required APT is then 30 s" in finding.message) == ({KEY: None}, True)


@pytest.mark.parametrize(
    ("changes", "levels"),
    [
        ({}, []),
        ({KEY: 20}, []),
        ({KEY: 19.9}, ["warning"]),
        ({KEY: 0, "preemption.operation": "simultaneous"}, ["warning"]),
        ({KEY: 0, "preemption.operation": "none"}, []),
        (
            {KEY: "suggested", "preemption.pedestrian_activity": "very-light", "crossing.trains_per_day": 2},
            ["warning"],
        ),
        ({"preemption.pedestrian_activity": "very-light", "crossing.trains_per_day": 2}, ["info"]),
    ],
)
def test_every_cut_is_a_warning(changes, levels):
    assert [finding.level for finding in truncations(changes)] == levels


def test_only_the_crosswalks_that_are_cut_are_named():
    phases = {"default": {"yellow": 4, "red": 2, "ped_clearance": 10}, 4: {"ped_clearance": 20}}
    (finding,) = truncations({KEY: 10, "signal.phases": phases})
    assert ("Ø4" in finding.message, "Ø8" in finding.message) == (True, False)


@pytest.mark.parametrize(("form", "line"), [("txdot", 22), ("txdot", 73), ("wutc", 12)])
def test_a_cut_by_observation(form, line):
    (finding,) = truncations({f"preemption.observed.south.{form}": {line: 5}})
    key = f"preemption.observed.south.{form}.{line}"
    assert (finding.level, finding.key, finding.changes) == ("warning", key, {key: None})
    assert not truncations({f"preemption.observed.south.{form}": {line: 20}})


def test_walks_that_go_on_in_limited_service_are_not_cut():
    no_clear_out = {KEY: 0, "preemption.vcoi": False}
    every = {"preemption.limited_service": {"vehicle": [], "pedestrian": [2, 4, 6, 8]}}
    assert [f.level for f in truncations(no_clear_out, every)] == ["info"]
    assert [f.level for f in truncations({KEY: 0}, every)] == ["warning"]
    assert [f.level for f in truncations(no_clear_out)] == ["warning"]


@pytest.mark.parametrize("trains", [None, 0, 30])
def test_a_school_crossing_keeps_the_full_clearance_at_any_train_count(trains):
    school = SCHOOL | {"crossing.trains_per_day": trains}
    (finding,) = truncations(school, {KEY: 0})
    assert (finding.level, finding.limit) == ("warning", 20)
    assert finding.message.startswith("This crossing is used by schoolchildren")
    assert study(square(WALKS, school, {KEY: "suggested"})).worksheets["txdot"]["22"] == 20
    assert [f.level for f in truncations(school, {KEY: "suggested"})] == ["info"]


def test_the_pcoi_is_recalculated_at_walking_speed():
    old = (
        ODOT
        | OLD_TIMING
        | WALKS
        | {"legs.east.crosswalk": {"length": 65}, "legs.west.crosswalk": {"length": 65}}
    )
    assert square(old).operation.pcoi == 19
    for pcoi in ("auto", 10):
        (longer,) = findings(
            square(old, {"preemption.existing_pcoi": 10, "preemption.pcoi": pcoi}), "pcoi-longer"
        )
        assert (longer.measured, longer.limit) == (19, 10)
    assert not findings(square(old, {"preemption.existing_pcoi": 19}), "pcoi-longer")


@pytest.mark.parametrize(
    ("pcoi", "lost"), [(10, "10 of 20 s, with 35 ft"), (False, "20 of 20 s, with 70 ft")]
)
def test_a_short_pcoi_says_what_is_given_up(pcoi, lost):
    (finding,) = findings(square(ODOT, OLD_TIMING, WALKS, SCHOOL, {"preemption.pcoi": pcoi}), "pcoi-short")
    assert (finding.level, finding.limit, finding.changes) == ("warning", 20, {"preemption.pcoi": 20})
    assert lost in finding.message
    assert "schoolchildren" in finding.message
    assert ("Ø2" in finding.message) == (pcoi is False)
