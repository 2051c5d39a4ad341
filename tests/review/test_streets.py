"""The review of other crossings, second signals, side streets, lanes and crosswalks."""

import pytest

from tests.review.streets import case_with, cured, found, spur, street

V, W, NOTE = "violation", "warning", "info"
ONLY_MAIN = {"crossing.tracks": ["main"]}
FAR = {"tracks.main.at": 300}
NAMED_APART = ONLY_MAIN | {"crossings.spur.tracks": ["spur"]}
THROUGH = {"tracks.main": {"through": [0, 0], "bearing": 135, "speed": 20}}


def passing(at, **keys):
    """A street beside Mill Street that crosses the track, and then Main Street, whose curb is at y = -30."""
    return {"tracks.main.at": at, "streets.oak": {"path": [[-300, -400], [-300, 200]], **keys}}


def shifted(offset):
    """Mill Street's through lanes line up as it is."""
    return {"legs.south.offset": offset}


# The rule; a site that has it; its level, key, value and limit; and a site just short of it.
CASES = [
    # From the stop line at 50 to the near rail, 2.354 ft from the centerline.
    (
        "crossing-not-preempting",
        ONLY_MAIN | spur(252.354, "north"),
        (V, "crossing.tracks", 200, 200),
        spur(252.354, "north"),
    ),
    (
        "crossing-not-preempting",
        ONLY_MAIN | spur(253.354, "north"),
        (W, "crossing.tracks", 201, 500),
        ONLY_MAIN | spur(553.354, "north"),
    ),
    (
        "crossing-not-preempting",
        ONLY_MAIN | spur(267.354, "north") | {"project.state": "OR"},
        (V, "crossing.tracks", 215, 215),
        {},
    ),
    (
        "crossing-not-preempting",
        spur(140, "north") | {"crossings.spur": {"crosses": "north", "warning": "passive"}},
        (V, "crossings.spur.warning", 87.65, 200),
        spur(140, "north") | {"crossings.spur": {"crosses": "north", "warning": "flashers"}},
    ),
    # A stop line is 23 ft from its track's centerline, and a clearance line 8.354 ft from the other's.
    ("queue-on-crossing", NAMED_APART | spur(245.354), (V, "tracks.spur", 74, 75), spur(245.354)),
    ("queue-on-crossing", NAMED_APART | spur(246.354), (W, "tracks.spur", 75, 500), spur(672.354)),
    ("crossings-close", NAMED_APART | spur(344.708), (W, "tracks.spur", 200, 200), spur(345.708)),
    (
        "tracks-far-apart",
        spur(345.708) | {"crossing.devices.south.in.gate": 365},
        (W, "tracks.spur", 201, 200),
        spur(345.708),
    ),
    # Traffic stops 10 ft short of Elm Street's curb, which is 12 ft from its centerline.
    ("signal-nearby", street(370.354, control="signal"), (W, "streets.elm.control", 200, 200), street(370)),
    (
        "signal-nearby",
        street(371.354, control="signal"),
        (W, "streets.elm.control", 201, 500),
        street(671.354, control="signal"),
    ),
    (
        "signal-nearby",
        FAR | street(169.646, control="signal"),
        (V, "streets.elm.control", 100, 200),
        FAR | street(169.646),
    ),
    (
        "signal-nearby",
        street(542, "north", control="signal"),
        (NOTE, "streets.elm.control", 500, 500),
        street(543, "north", control="signal"),
    ),
    # Oak Street's stop line is 8 ft short of the curb, at y = -38.
    ("stop-past-track", passing(120.354), (W, "streets.oak.control", 74, 75), passing(121.354)),
    (
        "stop-past-track",
        passing(100, control="yield"),
        (W, "streets.oak.control", 53.65, 75),
        passing(100, control="free"),
    ),
    (
        "stop-past-track",
        {"legs.south.ends": 222.354},
        (W, "legs.south.ends", 74, 75),
        {"legs.south.ends": 223.354},
    ),
    ("street-in-storage", FAR | street(150), (W, "streets.elm", 129.65, 241.65), FAR | street(150, "north")),
    (
        "street-in-storage",
        FAR | street(150, driveway=True),
        (NOTE, "streets.elm", 129.65, 241.65),
        street(300),
    ),
    ("street-near-track", street(254.354), (W, "streets.elm", 100, 100), street(255.354)),
    ("lanes-out-of-line", shifted(6.5), (W, "legs.south.offset", 6.5, 6), shifted(6)),
    ("omitted", {"omitted": ["a bus stop"]}, (W, "omitted.0", None, None), {}),
    (
        "usdot-check-letter",
        spur(470) | {"crossings.spur.usdot": "123456A"},
        (W, "crossings.spur.usdot", None, None),
        spur(470) | {"crossings.spur.usdot": "123456D"},  # 91, which leaves 3 of 22
    ),
    (
        "gate-delay-short",
        spur(470) | {"crossings.spur.gate_delay": 2},
        (V, "crossings.spur.gate_delay", 2, 3),
        spur(470) | {"crossings.spur.gate_delay": 3},
    ),
    ("gate-delay-short", spur(470) | {"crossing.gate_delay": 2}, (V, "crossing.gate_delay", 2, 3), spur(470)),
    (
        "gates-wanted",
        spur(140, "north") | {"crossings.spur": {"crosses": "north", "warning": "flashers"}},
        (W, "crossings.spur.warning", None, None),
        spur(470) | {"crossings.spur.warning": "flashers"},
    ),
]


@pytest.mark.parametrize(("rule", "faulty", "expected", "sound"), CASES, ids=[case[0] for case in CASES])
def test_rule(rule, faulty, expected, sound):
    case = case_with(faulty)
    (finding,) = found(case, rule)
    assert (finding.level, finding.key, finding.measured, finding.limit) == expected
    assert not found(case_with(sound), rule)
    if finding.changes:
        assert not found(cured(case, finding), rule)


def test_the_cure_for_a_crossing_that_does_not_preempt_times_both():
    (finding,) = found(case_with(ONLY_MAIN, spur(140, "north")), "crossing-not-preempting")
    assert finding.changes == {"crossing.tracks": ["main", "spur"]}


def test_no_cure_is_offered_that_only_changes_which_crossing_is_left_out():
    lrt = {"tracks.lrt": {"through": [0, 0], "bearing": 45, "speed": 20}}
    (finding,) = found(case_with(lrt, {"tracks.main.at": 240}), "crossing-not-preempting")
    assert (finding.level, finding.changes) == (V, {"crossings.main-south.preempt": True})


@pytest.mark.parametrize(("speed", "light", "level"), [(25, True, W), (26, True, V), (25, False, V)])
def test_slow_light_rail_may_run_on_the_signal_alone(speed, light, level):
    lrt = {"tracks.lrt": {"through": [0, 0], "bearing": 45, "speed": speed, "light_rail": light}}
    case = case_with(lrt, ONLY_MAIN, {"tracks.main.at": 240, "crossings.lrt.warning": "passive"})
    assert [finding.level for finding in found(case, "crossing-not-preempting")] == [level]
    assert bool(found(case, "flashers-required")) == (level == V)


def test_a_leg_that_ends_at_another_street_stops_traffic_but_one_that_carries_on_does_not():
    ends = {"legs.south.ends": 200}
    across = {"streets.oak": {"street": "Oak St", "path": [[-200, -205], [200, -205]]}}
    (finding,) = found(case_with(ends, across), "stop-past-track")
    assert "its end at Oak St" in finding.message
    onward = {"streets.oak": {"street": "Mill St", "path": [[0, -200], [100, -500]], "control": "free"}}
    assert not found(case_with(ends, onward), "stop-past-track")


def test_traffic_held_on_a_leg_backs_onto_a_track_through_the_intersection():
    """From the mouth at 30 to the stop line at 300 - 23; the other way has 300 - 8.354 less its stop line."""
    (finding,) = found(case_with(THROUGH, spur(300)), "queue-on-crossing")
    assert finding.level == W
    assert 220 < finding.measured <= 247


def test_a_side_street_behind_a_gate_needs_its_own():
    """Its lane in runs from station 88 to 100 of the leg, whose gate is at 150."""
    held_back = THROUGH | {"crossing.devices.south.in": {"gate": 150, "stop_line": 158}}
    case = case_with(held_back, street(100))
    (finding,) = found(case, "street-inside-gates")
    assert (finding.level, finding.measured, finding.limit) == (V, 12, 7)
    assert not found(cured(case, finding), "street-inside-gates")
    assert not found(case_with(held_back, street(100, lanes_in=0)), "street-inside-gates")
    assert found(case_with(held_back, street(143)), "street-inside-gates")[0].measured == 7
    assert not found(case_with(held_back, street(143.5)), "street-inside-gates")


def test_a_side_street_with_its_own_gate_is_no_violation():
    case = case_with({"crossing.devices.south.in": {"gate": 230, "stop_line": 238}}, street(190))
    assert [study.approach.turns_onto for study in case.others] == ["south"]
    assert [finding.level for finding in found(case, "street-inside-gates")] == [NOTE]


def test_plain_lanes_are_not_asked_to_line_up():
    """The through lane is 18 ft east of the centerline, and the lane across from it 6 ft."""
    lanes = {"legs.south.lanes_in": ["L", "L", "TR"], "legs.north.lanes_in": ["LTR"]}
    assert not found(case_with(lanes), "lanes-out-of-line")
    assert found(case_with(lanes, shifted(0)), "lanes-out-of-line")[0].measured == 12


def test_a_crosswalk_along_the_rails():
    """The north crosswalk is at stations 36 to 46, wider at 36; the track bed is at 32 to 44."""
    along = {"tracks.main": {"through": [0, 38], "bearing": 90, "speed": 20}, "legs.north.stop_line": None}
    (finding,) = found(case_with(along, {"legs.north.crosswalk": {"phase": 6}}), "crosswalk-on-track")
    assert 80 <= finding.measured < 85
    assert finding.changes == {"legs.north.crosswalk": False}
    assert not found(case_with(along), "crosswalk-on-track")


def test_a_crosswalk_under_a_gate():
    walk = {"legs.south.crosswalk": {"phase": 2}}
    (finding,) = found(
        case_with(walk, {"crossing.devices.south.out": {"gate": 36.25, "stop_line": 31}}),
        "crosswalk-on-track",
    )
    assert "under the gate for Mill St southbound" in finding.message
    assert not found(case_with(walk), "crosswalk-on-track")


def test_another_crossings_exit_gate_is_checked_at_its_own_key():
    own = {"crossings.spur": {"warning": "four-quadrant", "exit_gate_delay": 1}}
    case = case_with(spur(470), own)
    findings = found(case, "exit-gate-delay-short")
    assert [finding.key for finding in findings] == ["crossings.spur.exit_gate_delay"] * 2
    assert "at track spur" in findings[0].message
    assert not found(cured(case, findings[0]), "exit-gate-delay-short")


def test_a_near_crossing_that_shares_its_entry_with_a_far_one_gets_a_preempt_by_itself():
    site = ONLY_MAIN | {
        "tracks.branch": {"crosses": "north", "at": 150, "bearing": 110, "speed": 10},
        "crossings.branch": {"tracks": ["branch"], "railroad": "CSX"},
    }
    near = next(each for each in found(case_with(site), "crossing-not-preempting") if each.level == V)
    entry = {"railroad": "CSX", "tracks": ["branch"], "crosses": "north", "preempt": True}
    assert near.changes == {"crossings.branch-north": entry}
    assert V not in [each.level for each in found(case_with(site | near.changes), "crossing-not-preempting")]
