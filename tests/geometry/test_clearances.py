"""Distances against trigonometry that shares nothing with the product."""

import math
import random

import pytest

from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from tests import sites

CLEAR = 8.354


def south(changes):
    return [approach for approach in lay_out(sites.model(changes)).approaches if approach.leg == "south"]


def random_site(seed):
    """A crossed leg with its stop line entered."""
    chance = random.Random(seed)
    turn = chance.uniform(0, 360)
    facts = {
        "lanes_in": chance.randint(1, 5),
        "lanes_out": chance.randint(1, 4),
        "width": chance.choice([10, 11, 12, 13.5]),
        "median": chance.choice([0, 0, 6, 20]),
        "lean": chance.choice([-1, 1]) * chance.uniform(0, 62),
        "tracks": chance.randint(1, 4),
        "spacing": chance.uniform(13, 25),
        "at": chance.uniform(620, 700),
        "stop": chance.uniform(70, 120),
    }
    changes = {
        f"legs.{name}.bearing": (leg["bearing"] + turn) % 360
        for name, leg in sites.MILL_STREET["legs"].items()
    }
    changes |= {
        "legs.south.lanes_in": facts["lanes_in"],
        "legs.south.lanes_out": facts["lanes_out"],
        "legs.south.lane_width": facts["width"],
        "legs.south.median": facts["median"],
        "legs.south.shoulder": chance.choice([0, 8]),
        "legs.south.stop_line": facts["stop"],
        "tracks.main.at": facts["at"],
        "tracks.main.bearing": (90 + facts["lean"] + turn) % 360,
    }
    for n in range(1, facts["tracks"]):  # to the right of an eastward track is farther south
        changes[f"tracks.t{n}"] = {"parallel_to": "main", "offset": n * facts["spacing"]}
    return changes, facts


def by_trigonometry(facts, direction):
    """With the leg pointing south: x is east of its centerline, and inbound traffic keeps east."""
    half = ((facts["lanes_in"] + facts["lanes_out"]) * facts["width"] + facts["median"]) / 2
    wide = facts[f"lanes_{direction}"] * facts["width"]
    edges = (half - wide, half) if direction == "in" else (-half, -half + wide)
    sine, shift = math.cos(math.radians(facts["lean"])), math.tan(math.radians(facts["lean"]))
    inner = [facts["at"] + x * shift for x in edges]
    outer = [station + (facts["tracks"] - 1) * facts["spacing"] / sine for station in inner]
    if direction == "in":
        gate = max(outer) + 15 / sine
        clear = min(inner) - CLEAR / sine
        return {
            "gate": gate,
            "mtcd": gate - clear,
            "csd": clear - facts["stop"],
            "exit": min(inner) - 15 / sine,
        }
    gate = min(inner) - 15 / sine
    return {
        "gate": gate,
        "mtcd": max(outer) + CLEAR / sine - gate,
        "csd": None,
        "exit": max(outer) + 15 / sine,
    }


@pytest.mark.parametrize("seed", range(40))
def test_distances_match_trigonometry(seed):
    changes, facts = random_site(seed)
    approaches = south(changes)
    assert [approach.direction for approach in approaches] == ["in", "out"]
    for approach in approaches:
        expected = by_trigonometry(facts, approach.direction)
        assert approach.skew == pytest.approx(90 - abs(facts["lean"]), abs=0.001)
        assert approach.gate.station == pytest.approx(expected["gate"], abs=0.005)
        assert approach.mtcd.length == pytest.approx(expected["mtcd"], abs=0.005)
        assert approach.mtcd_from_stop_line.length == pytest.approx(expected["mtcd"] + 8, abs=0.005)
        assert approach.sbd == pytest.approx(8)
        assert (approach.csd and approach.csd.length) == pytest.approx(expected["csd"], abs=0.005)


@pytest.mark.parametrize("seed", range(10))
def test_an_exit_gate_takes_the_place_of_the_clearance_line(seed):
    changes, facts = random_site(seed)
    inbound = south(changes | {"crossing.warning": "four-quadrant"})[0]
    expected = by_trigonometry(facts, "in")
    assert inbound.exit_gate.station == pytest.approx(expected["exit"], abs=0.005)
    assert inbound.mtcd.length == pytest.approx(expected["gate"] - expected["exit"], abs=0.005)
    assert inbound.csd.length == pytest.approx(expected["exit"] - facts["stop"], abs=0.005)
    assert inbound.stop_line_to_exit_gate == pytest.approx(inbound.mtcd.length + 8)


@pytest.mark.parametrize("radius", [300, -300, 900, -5000])
def test_a_curved_track(radius):
    site = lay_out(
        sites.model({"tracks.main.bearing": 90, "tracks.main.radius": radius, "legs.south.stop_line": 55})
    )

    def station(x, outward):
        """Where the track's circle, `outward` ft farther from the signal, is x off the road."""
        return 140 + radius - math.copysign(math.sqrt((radius - outward) ** 2 - x**2), radius)

    across = [-6 + n for n in range(25)]
    gate = max(station(x, 15) for x in across)
    clear = min(station(x, -CLEAR) for x in (-6, 18))
    inbound = site.approaches[0]
    assert inbound.gate.station == pytest.approx(gate, abs=0.01)
    assert inbound.mtcd.length == pytest.approx(gate - clear, abs=0.01)
    assert inbound.csd.length == pytest.approx(clear - 55, abs=0.01)


def test_a_curved_leg_is_measured_along_its_lane_edges():
    # The leg bends east on a 400 ft radius; the track runs through the center of that circle.
    path = [[400 - 400 * math.cos(s / 400), -400 * math.sin(s / 400)] for s in range(0, 400, 2)]
    track = {"through": [400, 0], "bearing": 90 - math.degrees(201 / 400), "speed": 30}
    changes = {
        "legs.south.path": path,
        "legs.south.bearing": None,
        "legs.south.stop_line": 61,
        "tracks": {"main": track},
    }
    inbound = lay_out(sites.model(changes)).approaches[0]
    assert inbound.csd.length == pytest.approx(382 * (140 / 400 - math.asin(CLEAR / 382)), abs=0.03)
    gate_angle = math.asin(15 / 382)
    assert inbound.mtcd.length == pytest.approx(406 * (gate_angle + math.asin(CLEAR / 406)), abs=0.05)


def test_an_arm_parallel_to_the_track():
    changes = {"tracks.main.bearing": 120, "tracks.main.at": 200, "crossing.devices.south.in.arm": "parallel"}
    inbound = lay_out(sites.model(changes)).approaches[0]
    sine = math.sin(math.radians(60))
    assert inbound.gate.station == pytest.approx(200 + 15 / sine)
    assert inbound.mtcd.length == pytest.approx((15 + CLEAR) / sine)
    assert inbound.sbd == pytest.approx(8)


@pytest.mark.parametrize("warning", ["flashers", "passive"])
def test_without_gates_mtcd_starts_at_the_stop_line(warning):
    inbound = lay_out(sites.model({"tracks.main.bearing": 90, "crossing.warning": warning})).approaches[0]
    assert (inbound.mtcd.length, inbound.sbd) == (pytest.approx(23 + CLEAR), 0)


def test_the_older_mtcd_starts_at_least_twelve_feet_from_the_track():
    devices = {"gate": 149, "stop_line": 150}
    inbound = lay_out(
        sites.model({"tracks.main.bearing": 90, "crossing.devices.south.in": devices})
    ).approaches[0]
    assert inbound.mtcd.length == pytest.approx(9 + CLEAR)
    assert inbound.mtcd_from_stop_line.length == pytest.approx(12 + CLEAR)


def test_the_older_mtcd_starts_at_a_cantilever_that_stands_before_the_stop_line():
    (inbound, _) = south({"tracks.main.bearing": 90, "crossing.devices.south.in.cantilever": 170})
    assert inbound.mtcd_from_stop_line.length == pytest.approx(30 + CLEAR)
    assert inbound.mtcd.length == pytest.approx(15 + CLEAR)


def test_a_stop_line_keeps_fifteen_feet_from_the_rail():
    changes = {"tracks.main.bearing": 90, "crossing.devices.south.in.gate": 148.5}
    assert lay_out(sites.model(changes)).approaches[0].stop_line.station == pytest.approx(157.354)


def test_csd_is_never_negative():
    changes = {"tracks.main.bearing": 90, "tracks.main.at": 55}
    assert lay_out(sites.model(changes)).approaches[0].csd.length == 0


def test_through_the_intersection_mtcd_is_the_longest_movement():
    changes = {
        **sites.THROUGH,
        "tracks.main.bearing": 45,
        "legs.west.lanes_in": ["T", "T"],
        "legs.west.left_turn": None,
    }
    changes |= {
        "legs.east.lanes_in": ["T", "T"],
        "legs.east.left_turn": None,
        "crossing.devices.west.in.gate": 70,
    }
    west = next(a for a in lay_out(sites.model(changes)).approaches if a.leg == "west")
    # Eastbound, the left edge runs through the origin, and the far clearance line is 8.354 / sin 45° past it.
    assert west.csd is None
    assert west.mtcd.length == pytest.approx(70 + CLEAR * math.sqrt(2), abs=0.005)


def test_a_track_in_the_median_does_not_move_the_gates_of_the_street_beside_it():
    changes = {f"legs.{leg}.median": 30 for leg in ("north", "south")}
    changes |= {"tracks.main": {"through": [1, 0], "bearing": 0.3, "speed": 10}}
    gates = {a.leg: a.gate.station for a in lay_out(sites.model(changes)).approaches}
    # Behind the crosswalk: half of Main Street's 60 ft, then 6, 10 and 7 ft.
    assert (gates["north"], gates["south"]) == pytest.approx((53, 53))


def test_mid_block():
    site = lay_out(sites.model(sites.MID_BLOCK))
    expected = (15 + CLEAR) / math.sin(math.radians(70)) + 24 / math.tan(math.radians(70))
    assert [(a.leg, a.direction, a.csd) for a in site.approaches] == [
        ("north", "in", None),
        ("south", "in", None),
    ]
    assert [a.mtcd.length for a in site.approaches] == pytest.approx([expected] * 2)


def test_a_mid_block_exit_gate_closes_the_lanes_of_the_leg_that_it_stands_on():
    narrow = {"legs.north.lanes_in": 1, "legs.north.lanes_out": 1, "crossing.warning": "four-quadrant"}
    site = lay_out(sites.model(sites.MID_BLOCK | narrow))
    square, lean = 15 / math.sin(math.radians(70)), 1 / math.tan(math.radians(70))
    # Southbound traffic leaves by two lanes, and northbound by one.
    assert [a.exit_gate.station for a in site.approaches] == pytest.approx(
        [-square - 24 * lean, -square - 12 * lean]
    )


def test_an_exit_gate_that_cannot_be_used_as_entered_is_not_passed_over_in_silence():
    key = "crossing.devices.south.in.exit_gate"
    site = lay_out(sites.model(sites.THROUGH | {"crossing.warning": "four-quadrant", key: -50}))
    (why,) = [each.why for each in site.assumptions if each.key == key]
    assert why.startswith("Not used") and "`out`" in why


def test_a_plain_road_that_bends_at_the_track_has_two_skews():
    site = lay_out(sites.model(sites.MID_BLOCK | {"legs.south.bearing": 150}))
    assert {a.leg: a.skew for a in site.approaches} == pytest.approx({"north": 70, "south": 80})


@pytest.mark.parametrize(
    ("entered", "words", "cure"),
    [
        ({"stop_line": 156}, "above 156.3, or enter the gate's station too", {"gate": 150}),
        ({"gate": 143}, "above 143.5, or lay it along the track with arm: parallel", {"arm": "parallel"}),
        ({"gate": 141}, "above 143.5, or leave it out", {"gate": 143.5}),
    ],
)
def test_a_refused_device_is_told_what_would_do(entered, words, cure):
    """At the lanes' left edge the near rail is at 140 + 6·tan 10° + 2.354/cos 10° = 143.45."""
    with pytest.raises(InputError) as caught:
        south({"crossing.devices.south.in": entered})
    assert words in caught.value.problems[0].remedy
    assert south({"crossing.devices.south.in": entered | cure})[0].gate.station >= 143


def test_the_left_turn_toward_the_track():
    (turn,) = (
        lay_out(sites.model({"legs.east.stop_line": 50, "legs.south.shoulder": 4})).approaches[0].truck_turns
    )
    # From the curb: a 4 ft shoulder, two lanes in and half a lane out. That curb is 22 ft east of the origin.
    assert (turn.leg, turn.receiving_width, turn.stop_bar_offset, turn.angle) == (
        "east",
        34,
        pytest.approx(28),
        90,
    )


def test_the_grade_comes_from_the_profile_unless_entered():
    profile = {"legs.south.profile": [[0, 100], [400, 88]]}
    assert [a.grade for a in lay_out(sites.model(profile)).approaches] == [3, -3]
    assert [a.grade for a in lay_out(sites.model(profile | {"legs.south.grade": -1})).approaches] == [-1, 1]


@pytest.mark.parametrize("at", [900, 1420, 5000])
@pytest.mark.parametrize("lean", [0, 30])
def test_distances_keep_growing_however_far_the_track_is(at, lean):
    """The inbound lanes lie from 6 ft west of the centerline to 18 ft east of it."""
    inbound, _ = south({"tracks.main.at": at, "tracks.main.bearing": 90 + lean, "legs.south.stop_line": 50})
    nearest, slant = at - 6 * math.tan(math.radians(lean)), math.cos(math.radians(lean))
    assert inbound.csd.length == pytest.approx(nearest - CLEAR / slant - 50, abs=0.01)
    assert inbound.to_intersection == pytest.approx(nearest - 2.354 / slant - 50, abs=0.01)


def test_devices_are_measured_at_any_station():
    devices = {
        "in": {"gate": 4500, "stop_line": 5900, "exit_gate": 400},
        "out": {"gate": 1500, "stop_line": -1500, "exit_gate": 5900},
    }
    far = {"tracks.main.at": 3000, "tracks.main.bearing": 90, "legs.south.stop_line": 50}
    inbound, outbound = south(far | {"crossing.warning": "four-quadrant", "crossing.devices.south": devices})
    assert (inbound.sbd, inbound.mtcd.length, inbound.csd.length) == pytest.approx((1400, 4100, 350))
    assert (outbound.stop_line_to_gate, outbound.stop_line_to_exit_gate) == pytest.approx((3000, 7400))


def test_a_far_exit_gate_beyond_an_intersection_is_measured():
    def to_exit(station):
        gate = {"crossing.warning": "four-quadrant", "crossing.devices.north.out": {"exit_gate": station}}
        return south(sites.THROUGH | gate)[0].stop_line_to_exit_gate

    assert to_exit(2500) - to_exit(500) == pytest.approx(2000)


def test_the_last_track_of_the_farthest_crossing_counts():
    tracks = {"tracks.main.at": 5000, "tracks.main.bearing": 90}
    inbound, _ = south(tracks | {"tracks.second": {"parallel_to": "main", "offset": 20}})
    assert inbound.mtcd.length == pytest.approx(15 + 20 + CLEAR)


def test_a_left_turn_stop_bar_is_measured_however_far_back():
    (turn,) = south({"legs.east.stop_line": 500})[0].truck_turns
    assert turn.stop_bar_offset == pytest.approx(500 - 18)
