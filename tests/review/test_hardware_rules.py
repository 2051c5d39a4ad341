"""Findings on hardware. Leg south runs down the y axis, and the track crosses it square at y = -140."""

from dataclasses import replace

import pytest

from plansheet import analyze
from plansheet.errors import Problem
from plansheet.review.case import Case
from plansheet.review.rules import hardware
from tests.sites import model

THREE_LANES = {"legs.south.lanes_in": ["L", "T", "TR"], "legs.north.lanes_out": 2}
BRANCH = {"tracks.branch": {"crosses": "south", "at": 450, "bearing": 90, "speed": 25}}


def found(changes, rule):
    return [
        each for each in analyze(model({"tracks.main.bearing": 90} | changes)).findings if each.rule == rule
    ]


@pytest.mark.parametrize(("width", "lengths"), [(11.25, []), (11.3, [38.15])])
def test_an_arm_over_38_ft_asks_for_a_median(width, lengths):
    """Three lanes, and 4.25 ft to the mast."""
    findings = found(THREE_LANES | {"legs.south.lane_width": width}, "gate-arm-long")
    assert [(each.measured, each.limit, each.key) for each in findings] == [
        (length, 38, "legs.south.median") for length in lengths
    ]
    assert all("raised median 8.5 ft" in each.message for each in findings)


def test_the_median_that_it_asks_for_cures_it():
    assert not found(THREE_LANES | {"legs.south.median": 8.5}, "gate-arm-long")


def test_two_arms_that_are_still_too_long_ask_for_no_median():
    wide = {"legs.south.lanes_in": ["L", "L", "T", "T", "R", "R"], "legs.south.median": 10}
    findings = found(wide | {"legs.north.lanes_out": 2}, "gate-arm-long")
    assert [(each.measured, each.key) for each in findings] == [
        (39.25, "crossing.devices.south.in.gate")
    ] * len(findings)
    assert "second gate already" in findings[0].message


def case():
    analysis = analyze(model({"tracks.main.bearing": 90}))
    return Case(**vars(analysis.design), simulation=None, devices=analysis.devices)


def test_a_place_where_no_gate_could_be_laid_out_is_told():
    sound = case()
    site = replace(sound.site, unguarded=(Problem("It runs along.", "Check it.", key="tracks.main"),))
    (finding,) = hardware.track_unguarded(replace(sound, site=site))
    assert (finding.rule, finding.level, finding.key) == ("track-unguarded", "violation", "tracks.main")
    assert not list(hardware.track_unguarded(sound))


@pytest.mark.parametrize(
    ("at", "words"), [((12, -155), ["on the pavement"]), ((25, -149), ["only 9 ft"]), ((25, -150), [])]
)
def test_a_gate_with_no_ground_is_told(at, words):
    sound = case()
    gate = replace(sound.devices[0], at=at, remark="is set to one side.")
    findings = list(hardware.mast_without_ground(replace(sound, devices=(gate,))))
    assert all(each in finding.message for each, finding in zip(words, findings, strict=True))


def test_an_arm_with_no_ground_between_the_tracks_is_told():
    """Tracks 18 ft apart leave no place that is 10 ft from both."""
    yard = {f"tracks.yard{n}": {"through": [18 * n, 0], "bearing": 0, "speed": 10} for n in range(-6, 7)}
    findings = found(yard | {"tracks.main": None}, "no-ground")
    assert "legs.south.pole" in [each.key for each in findings]
    assert not found({"tracks.main": {"through": [0, 0], "bearing": 50, "speed": 20}}, "no-ground")


@pytest.mark.parametrize(
    ("devices", "rule"),
    [
        ({"emergency_sign": False}, "sign-missing"),
        ({"advance_sign": False}, "advance-sign-missing"),
        ({"marking": False}, "marking-missing"),
        ({"stop_line": 466}, "stop-line-near-rail"),
        ({"turn_arrows": [460]}, "turn-arrow-near-track"),
    ],
)
def test_a_second_crossing_is_reviewed_at_its_own_keys(devices, rule):
    entry = {"crossings.branch": {"tracks": ["branch"], "devices": {"south": {"in": devices}}}}
    keys = [each.key for each in found(BRANCH | entry, rule) if each.level != "info"]
    assert keys == [f"crossings.branch.devices.south.in.{name}" for name in devices]


def test_a_second_crossing_has_its_own_waivers():
    entry = {"tracks": ["branch"], "waived": ["marking"], "devices": {"south": {"in": {"marking": False}}}}
    assert {each.level for each in found(BRANCH | {"crossings.branch": entry}, "marking-missing")} == {"info"}


def test_a_side_street_beside_the_track_must_keep_its_sign():
    street = {"streets.depot": {"meets": "south", "at": 220, "bearing": 90}}
    removed = {"crossing.devices.south.in.parallel_signs.depot": False}
    assert [each.key for each in found(street | removed, "advance-sign-missing")] == list(removed)
    assert not found(street, "advance-sign-missing")
