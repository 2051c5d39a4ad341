"""The options: each is what it promises, none cheats, and they come in the stated order."""

from functools import cache

import pytest
import yaml

from plansheet import analyze, loads
from plansheet.options.asking import settled
from plansheet.options.records import merged
from plansheet.options.search import find_options
from plansheet.options.telling import outcome
from tests import sites

# A transfer of 5 + 4 + 2 = 11 s for vehicles, and 30 + 4 + 2 = 36 s for pedestrians.
TEXAS = {
    "project.state": "TX",
    "signal.phases": {"default": {"yellow": 4, "red": 2, "ped_clearance": 30}},
    "tracks.main.at": 170,
}
SITES = {
    "plain": TEXAS,
    "granted": TEXAS | {"preemption.apt_provided": 28},
    "school": TEXAS | {"preemption.pedestrian_activity": "school", "preemption.apt_provided": 28},
    "buffer": TEXAS | {"crossing.buffer_time": 7},
    "oregon": {"preemption.vcoi": 12, "tracks.main.at": 110},
    "two-legs": TEXAS
    | sites.TWO_LEGS
    | {"tracks.main": {"crosses": "south", "at": 240, "bearing": 45, "speed": 40}},
    "held-lane": TEXAS | {"preemption.vcoi_phases": [8], "preemption.design_vehicle": "SU"},
    "wide": TEXAS | sites.THROUGH | {"crossing.buffer_time": 30},
    "steep": TEXAS
    | {"crossing.warning": "four-quadrant", "crossing.existing": ["exit_gate"], "legs.south.grade": 5},
}
FOUND = [name for name in SITES if name != "steep"]


@cache
def search(name):
    return find_options(analyze(sites.model(SITES[name])))


@cache
def applied(name):
    """The first and last options, set key by key on the site's own data and analyzed afresh."""
    listed = [option.results() for option in search(name).options]
    ends = listed[:1] + listed[1:][-1:]
    return [
        (each, analyze(sites.model(each["changes"], sites.changed(SITES[name]))).results()) for each in ends
    ]


def timed(results):
    return [each for each in results["approaches"] if each["timing"]]


@pytest.mark.parametrize("name", FOUND)
def test_an_option_gives_what_it_promises(name):
    assert applied(name)
    for option, results in applied(name):
        assert [each["rule"] for each in results["findings"] if each["level"] == "violation"] == []
        assert option["required_apt"] == max(each["timing"]["required_apt"] for each in timed(results))
        assert not any(entry["worst"]["on_track"] for entry in results["simulation"]["entries"])
        assert option["within_limit"] == all(
            each["rule"] != "total-time-long" for each in results["findings"]
        )


@pytest.mark.parametrize("name", FOUND)
def test_no_option_shrinks_the_vehicle_or_drops_an_allowance(name):
    keys = {key.rpartition(".")[2] for option in search(name).options for key in option.draft.changes}
    assert not keys & {
        "design_vehicle",
        "left_turn_truck",
        "separation",
        "extra_length",
        "buffer_time",
        "yellow",
        "red",
    }


def test_the_first_option_keeps_everyones_time_and_asks_for_the_rest():
    first, results = applied("plain")[0]
    queue = timed(results)[0]["timing"]["queue_clearance"]
    assert first["changes"] == {
        "preemption.advance_pedestrian": True,
        "preemption.apt_provided": first["required_apt"],
    }
    assert 0 <= first["required_apt"] - (11 + queue + 4 - 20) < 1
    assert (first["pedestrian_time"], first["within_provided"]) == (36 - 11, False)


def test_those_within_the_railroads_time_come_first_and_ask_for_nothing():
    options = [option.results() for option in search("granted").options]
    within = [each["within_provided"] for each in options]
    assert within == sorted(within, reverse=True)
    assert set(within) == {True, False}
    for each in options:
        assert ("preemption.apt_provided" in each["changes"]) != each["within_provided"]
        assert ("preemption.apt_provided" in each["unconfirmed"]) != each["within_provided"]


def test_a_cut_clearance_keeps_every_second_that_fits():
    first, results = applied("granted")[0]
    kept, queue = first["changes"]["preemption.ped_clearance"], timed(results)[0]["timing"]["queue_clearance"]
    assert kept + 6 + queue + 4 <= 20 + 28 < kept + 1 + 6 + queue + 4
    assert "People can be left in the crosswalk" in first["gives_up"][0]


def test_no_option_shortens_a_school_crossing():
    options = search("school").options
    assert options
    assert all("preemption.ped_clearance" not in option.draft.changes for option in options)


def test_the_buffer_time_counts_toward_the_limit():
    for option in (each.results() for each in search("buffer").options):
        assert option["total_time"] == 20 + 7 + option["required_apt"] <= 50


@pytest.mark.parametrize("name", FOUND)
def test_no_option_beats_another_on_every_count(name):
    options = [option.results() for option in search(name).options]
    for one in options:
        for other in (each for each in options if each is not one):
            no_longer = all(
                one[key] <= other[key] for key in ("required_apt", "total_time", "pedestrian_time")
            )
            no_worse = set(one["gives_up"]) <= set(other["gives_up"])
            assert not (no_longer and no_worse and one["within_provided"] >= other["within_provided"])


def test_an_entered_clear_out_that_is_too_short_gives_way():
    assert all(each["changes"]["preemption.vcoi"] == "auto" for each, _ in applied("oregon"))


def test_short_storage_gets_a_pre_signal_or_the_risk_is_told():
    options = [option.results() for option in search("oregon").options]
    built = ["crossing.devices.south.in.pre_signal" in each["changes"] for each in options]
    assert set(built) == {True, False}
    assert [not any("With no pre-signal" in told for told in each["gives_up"]) for each in options] == built


def test_a_queue_cutter_spares_the_far_leg_its_wait():
    first, results = applied("two-legs")[0]
    assert any(key.endswith(".queue_cutter") for key in first["changes"])
    assert len(results["operation"]["clear_outs"]) < 2
    assert first["total_time"] <= 50
    assert "unused-setting" not in first["warnings"]


def test_a_fault_of_phasing_is_cured_too():
    assert all(each["changes"]["preemption.vcoi_phases"] == [3, 8] for each, _ in applied("held-lane"))


def test_where_none_is_within_the_limit_the_shortest_are_listed_with_the_reason():
    found = search("wide")
    assert not any(option.draft.within_limit for option in found.options)
    assert "None is within the 50 s limit" in outcome(found)
    assert "30 s of buffer" in outcome(found)


def test_where_there_is_none_the_nearest_keeps_only_what_no_option_cures():
    found = search("steep")
    assert found.options == ()
    assert {finding.rule for finding in found.nearest.violations} == {"truck-cannot-climb"}


def test_a_sound_design_is_its_own_first_option():
    text = search("plain").options[0].text
    first = find_options(analyze(loads(text))).options[0]
    assert (first.results()["changes"], first.results()["within_provided"], first.text) == ({}, True, text)
    assert yaml.safe_load(text)["unconfirmed"] == ["preemption.advance_pedestrian", "preemption.apt_provided"]


def test_a_key_inside_another_is_folded_into_it():
    parts = [{"a.b": True, "c.d": 1}, {"a.b.e.f": 2, "c": None}, {"a.b.g": 3}, {"a.b.e.f": None}]
    assert merged(*parts[:3]) == {"a.b": {"e": {"f": 2}, "g": 3}, "c": None}
    assert merged(*parts)["a.b"] == {"e": {}, "g": 3}


def test_time_that_is_given_already_is_kept_before_anything_is_cut():
    found = find_options(analyze(sites.model(TEXAS | {"preemption.apt_provided": 60} | sites.T_JUNCTION)))
    first, *others = (option.results() for option in found.options)
    assert (first["changes"], first["total_time"], first["within_limit"]) == ({}, 80, False)
    assert others
    assert all(each["within_limit"] for each in others)


@pytest.mark.parametrize("lack", [{"preemption.operation": "none"}, {"crossing.warning": "passive"}])
def test_a_signal_that_should_be_preempted_is_not_left_as_it_is(lack):
    found = find_options(analyze(sites.model(TEXAS | sites.T_JUNCTION | lack)))
    assert found.options
    assert all(option.analysis.design.preempted for option in found.options)


SMALL = TEXAS | sites.T_JUNCTION


def options_of(changes):
    return [option.results() for option in find_options(analyze(sites.model(SMALL | changes))).options]


def test_a_school_crossing_that_is_cut_gets_its_clearance_back():
    cut = {
        "preemption.pedestrian_activity": "school",
        "preemption.ped_clearance": 0,
        "preemption.apt_provided": 28,
    }
    options = options_of(cut)
    assert options
    assert all(each["changes"]["preemption.ped_clearance"] is None for each in options)


def test_a_cut_that_the_design_has_already_is_told():
    first = options_of({"preemption.ped_clearance": 0, "preemption.apt_provided": 28})[0]
    assert (first["changes"], first["gives_up"]) == ({}, ["People can be left in the crosswalk."])


def test_a_trailing_green_is_skipped_only_in_so_many_words_and_no_green_is_cut_for_nothing():
    overlap = {
        "legs.west.right_turn": {"phase": "A"},
        "signal.overlaps.A": {"phases": [2], "trailing_green": 9},
    }
    options = options_of(overlap)
    skipping = [each for each in options if "signal.overlaps.A.trails_on_entry" in each["changes"]]
    assert skipping == [
        each for each in options if any("trailing green" in told for told in each["gives_up"])
    ]
    assert skipping
    for changes in (each["changes"] for each in options):
        assert changes.get("preemption.min_green", 5) >= min(changes.get("preemption.ped_clearance", 0), 5)


def test_an_observed_warning_time_that_keeps_the_ways_apart_does_not_lose_the_design():
    observed = {"preemption.observed.south.txdot": {"46": 1}, "crossing.buffer_time": 30}
    design = analyze(sites.model(TEXAS | sites.THROUGH | observed)).design
    changes, after = settled(design)
    assert len({timing.min_warning for _, timing in after.timed()}) == 2
    assert changes["preemption.apt_provided"] == max(timing.required_apt for _, timing in after.timed())
