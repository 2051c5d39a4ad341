"""Edits whose first half would be a mistake by itself."""

import random
import re
from itertools import combinations

import pytest

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import loads
from plansheet.model.starters import starter
from plansheet.signal.phasing import find_phasing
from plansheet.web.retyping import retype
from tests import sites
from tests.web.changing import edited, entered

TIMED = (
    sites.text(
        {
            "legs.north.crosswalk": {"phase": 6},
            "legs.west.right_turn": {"phase": "A", "mode": "protected-permissive"},
            "preemption": {"vcoi_phases": "3, 8", "limited_service": {"vehicle": [2, 6], "pedestrian": [6]}},
            "unconfirmed": ["signal.phases.2.yellow", "legs.west.phase"],
        }
    )
    + """\
signal:
  rings: ["1 2 | 3 4", "5 6 | 7 8"]
  overlaps: {A: {phases: [2, 3]}}
  phases:
    Ø2: {yellow: 4.5}  # downhill
    6: {yellow: 4}
"""
)


def phasing(text):
    return find_phasing(lay_out(loads(text)))[0]


def together(text):
    """The movements that may be green at once, whatever their numbers."""
    legs, signal = loads(text).legs, phasing(text)
    phases = {(name, turn): leg.channel(turn) for name, leg in legs.items() for turn in ("left", "through")}
    return {(a, b) for a, b in combinations(phases, 2) if signal.concurrent(phases[a], phases[b])}


def typed(text, key, value):
    return retype(text, loads, tuple(key.split(".")), value)


def test_a_swap_carries_everything_that_names_either_phase():
    text = edited(TIMED, "swap-phases", pairs=[[2, 6], [3, "Ø11"]])
    model = loads(text)
    legs, signal, preemption = model.legs, model.signal, model.preemption
    assert (legs["west"].phase, legs["east"].phase, legs["south"].left_turn.phase) == (6, 2, 11)
    assert (legs["north"].crosswalk.phase, signal.overlaps["A"].phases) == (2, [6, 11])
    assert (signal.phases[6].yellow, signal.phases[2].yellow) == (4.5, 4)
    assert signal.rings == ["1 6 | 11 4", "5 2 | 7 8"]
    assert (preemption.vcoi_phases, preemption.limited_service.pedestrian) == ([11, 8], [2])
    assert model.unconfirmed == ["signal.phases.6.yellow", "legs.west.phase"]
    assert "6: {yellow: 4.5}  # downhill" in text
    before, after = (analyze(loads(each)).studies[0].timing for each in (TIMED, text))
    assert after.required_apt == before.required_apt


@pytest.mark.parametrize("pairs", [[[2, 2]], [[2, 17]], [[2, "A"]], [[2, 6], [6, 4]]])
def test_a_swap_needs_two_phases(pairs):
    with pytest.raises(InputError, match="phase"):
        edited(TIMED, "swap-phases", pairs=pairs)


def test_no_series_of_swaps_changes_who_goes_together():
    chance, text = random.Random(13), starter()
    wanted = together(text)
    for _ in range(5):
        text = edited(text, "swap-phases", pairs=[chance.sample(range(1, 11), 2)])
        assert together(text) == wanted


def test_rings_are_written_only_while_the_standard_ones_will_not_do():
    halfway = edited(starter(), "swap-phases", pairs=[[2, 6]])
    assert loads(halfway).signal.rings == ["1 6 | 3 4", "5 2 | 7 8"]
    assert loads(halfway).unconfirmed == ["signal.rings"]
    done = edited(halfway, "swap-phases", pairs=[[1, 5]])
    assert (loads(done).signal.rings, loads(done).unconfirmed) == (None, [])
    assert re.findall("#.*", done) == re.findall("#.*", starter())


def test_a_number_in_use_is_held_back_and_offers_the_swap():
    answer = typed(starter(), "legs.west.phase", 6)
    assert answer["problems"]
    assert [offer["told"] for offer in answer["offers"]] == [
        "Swap Ø2 and Ø6",
        "Swap Ø2 and Ø6, and their left turns, Ø5 and Ø1",
    ]
    west = loads(answer["offers"][1]["text"]).legs["west"]
    assert (west.phase, west.left_turn.phase) == (6, 1)


def test_a_phase_that_can_be_shared_is_not_held_back():
    answer = typed(
        sites.text({f"legs.{leg}.left_turn": None for leg in ("east", "west")}), "legs.east.phase", 2
    )
    assert (answer["problems"], loads(answer["text"]).legs["west"].phase) == ([], 2)
    assert answer["offers"][0]["told"] == "Swap Ø6 and Ø2"


def test_a_free_number_takes_the_timing_and_the_place_in_the_rings():
    answer = typed(TIMED, "legs.west.phase", 12)
    signal = loads(answer["text"]).signal
    assert (answer["problems"], signal.phases[12].yellow, signal.rings[0]) == ([], 4.5, "1 12 | 3 4")


def test_two_legs_swap_bearings_with_what_is_placed_on_them():
    [opposite] = typed(starter(), "legs.south.bearing", 0)["offers"]
    model = loads(opposite["text"])
    assert (model.legs["north"].bearing, model.legs["south"].phase, model.tracks["main"].bearing) == (
        180,
        8,
        260,
    )
    [beside] = typed(starter(), "legs.south.bearing", "N 90 E")["offers"]
    model = loads(beside["text"])
    assert (model.legs["east"].bearing, model.legs["east"].phase, model.tracks["main"].bearing) == (
        180,
        8,
        350,
    )
    assert typed(starter(), "legs.south.bearing", 170)["offers"] == []


def test_two_legs_swap_names():
    text = sites.text({"crossing.devices.south.in.gate": 163, "unconfirmed": ["legs.north.speed"]})
    model = loads(edited(text, "swap-names", group="legs", names=["north", "south"]))
    assert (model.legs["north"].bearing, model.tracks["main"].crosses) == (180, "north")
    assert (list(model.crossing.devices), model.unconfirmed) == (["north"], ["legs.south.speed"])


def test_rings_are_held_back_until_they_are_whole():
    assert "twice" in typed(TIMED, "signal.rings", ["1 2 | 3 4 8", "5 6 | 7 8"])["problems"][0]["message"]
    assert typed(TIMED, "signal.rings", ["2 1 | 3 4", "5 6 | 7 8"])["problems"] == []


def test_a_left_turns_control_and_its_phase_follow_each_other():
    permissive = entered(TIMED, "legs.south.left_turn.mode", "permissive")
    model = analyze(loads(permissive)).model
    assert model.legs["south"].left_turn.phase is None
    assert model.preemption.vcoi_phases == [8]
    text = sites.text({"legs.south.left_turn": None, "signal.rings": ["1 2 | 4", "5 6 | 7 8"]})
    model = loads(entered(text, "legs.south.left_turn.mode", "fya"))
    assert (model.legs["south"].left_turn.phase, model.signal.rings) == (3, ["1 2 | 3 4", "5 6 | 7 8"])
    assert model.unconfirmed == ["legs.south.left_turn.phase", "signal.rings"]


def test_a_new_phase_with_no_standard_place_runs_alone():
    assert phasing(edited(TIMED, "add", group="legs")).rings == (((1, 2), (3, 4), (9,)), ((5, 6), (7, 8), ()))


def test_the_turns_into_a_leg_go_with_it():
    text = edited(starter(), "remove", group="legs", name="north")
    lanes = {name: leg.lanes_in for name, leg in loads(text).legs.items()}
    assert lanes == {"east": ["L", "T", "T"], "south": ["L", "R"], "west": ["T", "TR"]}
    assert phasing(text).vehicle == (1, 2, 3, 6, 8)
    road = edited(edited(starter(), "remove", group="legs", name="east"), "remove", group="legs", name="west")
    assert phasing(road) is None


def test_a_track_that_moves_to_another_leg_still_crosses_it():
    text = sites.text({"crossing.devices.south.in.gate": 163})
    model = lay_out(loads(entered(text, "tracks.main.crosses", "east"))).model
    assert (model.tracks["main"].bearing, model.crossing.devices["east"].inbound.gate) == (350, 163)
    assert loads(entered(text, "tracks.main.crosses", "north")).tracks["main"].bearing == 80


def test_a_mast_and_a_gates_station_take_each_others_place():
    gate, mast = "crossing.devices.south.in.gate", "crossing.devices.south.in.mast"
    surveyed = entered(sites.text({gate: 163}), mast, [23, -165])
    assert lay_out(loads(surveyed)).approaches[0].gate.station == pytest.approx(165)
    assert loads(entered(surveyed, gate, 170)).crossing.devices["south"].inbound.mast is None


def test_a_section_that_outgrows_its_line_gets_a_line_for_each_key():
    mine = "location: {base_map_layers: [" + ", ".join(["CURB"] * 20) + "]}\n"
    text = sites.text({"project": None}) + mine + "project: {milepoint: '1.10', state: OR}\n"
    assert "project: {" in entered(text, "project.name", "Mill")
    longer = entered(text, "project.name", "Mill " * 15 + "Street")
    assert mine in longer and "\n  state: OR\n" in longer
    assert loads(longer).project.milepoint == "1.10"
