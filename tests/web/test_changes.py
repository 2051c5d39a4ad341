import math
import re
from html import unescape

import pytest

from plansheet.analysis import analyze
from plansheet.data import data_folder
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import loads
from plansheet.model.starters import starter, starters
from plansheet.web import parts
from plansheet.web.confirming import confirm
from plansheet.web.dragging import drag, grips
from plansheet.web.dragging.grip import Move
from plansheet.web.keys import set_values
from plansheet.web.preview import preview
from plansheet.web.references import rename
from plansheet.web.working import working
from tests import sites

TANGLED = {
    "tracks.siding": {"parallel_to": "main", "offset": 15},
    "crossing.devices": {"South": {"in": {"cantilever": True}, "out": {"parallel_signs": {"east": False}}}},
    "preemption.observed": {"south": {"apt_provided": 5}},
    "preemption.type7": ["south", "east"],
    "preemption.ptr_signs": [{"leg": "east", "turn": "left"}, {"leg": "west", "turn": "right"}],
    "sight_readings": [{"leg": "south", "side": "left", "distance": 25, "visible": 400}],
    "sheets.labels": {"preemption-plan/ptr-east-left": [100, 100]},
    "unconfirmed": [
        "legs.south.speed",
        "legs.east.speed",
        "crossing.devices.south.in.gate",
        "tracks.main.speed",
    ],
}


def dragged(text, key, by, at=(0, 0)):
    return loads(set_values(text, drag(loads(text), key, at, by)))


def removed(text, group, name):
    return loads(parts.remove(text, lambda: loads(text), group, name))


def measured(model):
    return [
        length
        for approach in lay_out(model).approaches
        for length in (approach.csd.length if approach.csd else 0, approach.mtcd.length, approach.sbd)
    ]


def test_a_value_changes_in_place_and_is_no_longer_a_guess():
    text = starter() + "unconfirmed:\n  - legs.north.speed  # from a photo\n  - legs.east.speed  # ask\n"
    expected = text.replace("30  # posted", "45  # posted").replace(
        "  - legs.north.speed  # from a photo\n", ""
    )
    assert set_values(text, {("legs", "north", "speed"): "45"}) == expected


def test_text_that_looks_like_a_number_stays_as_typed():
    for typed in ("0123", "4.10", "12", "-0", "true", "0.0001", "1e3"):
        assert loads(set_values(starter(), {("project", "milepoint"): typed})).project.milepoint == typed


def test_emptying_a_field_takes_its_empty_sections_with_it():
    path = ("crossing", "devices", "south", "in", "gate")
    assert set_values(set_values(starter(), {path: 170}), {path: None}) == starter()


def test_guesses_follow_their_entries_when_a_list_closes_up():
    trees = [{"name": name, "center": [300, 300 + n], "radius": 5} for n, name in enumerate("abc")]
    text = sites.text(
        {"obstructions": trees, "unconfirmed": ["obstructions.0.radius", "obstructions[2].center"]}
    )
    assert loads(set_values(text, {("obstructions", 0): None})).unconfirmed == ["obstructions.1.center"]


def test_renaming_keeps_every_reference_and_result():
    text = before = sites.text(TANGLED)
    for group, name, to in (
        ("legs", "south", "S. Mill"),
        ("legs", "east", "2nd"),
        ("tracks", "main", "No: 1"),
    ):
        text = rename(text, group, name, to)
    model = analyze(loads(text)).model
    assert not re.search(r"(?i)south|east|main\b(?! St)", text)
    assert list(model.legs) == ["north", "2nd", "S. Mill", "west"]
    assert measured(model) == pytest.approx(measured(loads(before)))
    assert dragged(text, "crossing.devices.S. Mill.in.gate", (0, -3)).crossing.devices["S. Mill"].inbound.gate


def test_renaming_touches_nothing_else_and_refuses_a_clash():
    expected = starter().replace("\n  south:", "\n  depot:").replace("crosses: south", "crosses: depot")
    assert rename(starter(), "legs", "south", "depot") == expected
    for to in ("NORTH", "", "--"):
        with pytest.raises(InputError):
            rename(starter(), "legs", "south", to)


def test_removing_a_leg_takes_what_was_about_it():
    model = removed(sites.text(TANGLED), "legs", "east")
    assert model.preemption.type7 == ["south"]
    assert [sign.leg for sign in model.preemption.ptr_signs] == ["west"]
    assert not model.crossing.devices["south"].outbound.parallel_signs
    assert "legs.east.speed" not in model.unconfirmed


def test_a_track_stays_put_when_what_placed_it_is_removed():
    text = sites.text({**TANGLED, "tracks.main": {"crosses": "south", "at": 140, "bearing": 90, "speed": 40}})
    without_leg = removed(text, "legs", "south")
    assert without_leg.tracks["main"].through == (0, -140)
    assert not without_leg.sight_readings and not without_leg.crossing.devices
    assert without_leg.unconfirmed == ["legs.east.speed", "tracks.main.speed"]
    siding = removed(text, "tracks", "main").tracks["siding"]
    assert (siding.through, siding.bearing, siding.speed) == ((0, -155), 90, 40)


@pytest.mark.parametrize("radius", [None, 900, -900])
def test_placing_a_track_in_another_way_does_not_move_it(radius):
    main = {"crosses": "south", "at": 140, "bearing": 70, "speed": 40} | (
        {"radius": radius} if radius else {}
    )
    start = sites.text({"tracks.main": main, "tracks.siding": {"parallel_to": "main", "offset": 15}})
    expected, text = measured(loads(start)), start
    for name, way in (
        ("siding", "through"),
        ("siding", "crosses"),
        ("main", "parallel_to"),
        ("main", "path"),
    ):
        text = parts.place(text, loads(text), "tracks", name, way)
        assert getattr(loads(text).tracks[name], way)
        assert measured(loads(text)) == pytest.approx(expected, abs=0.15)


@pytest.mark.parametrize("name", starters())
def test_a_leg_or_track_added_to_a_template_can_be_analysed_and_is_listed_as_a_guess(name):
    text = starter(name)
    for add, group in ((parts.add_leg, "legs"), (parts.add_track, "tracks")):
        model = analyze(loads(add(text, loads(text)))).model
        [new] = getattr(model, group).keys() - getattr(loads(text), group).keys()
        assert any(key.startswith(f"{group}.{new}.") for key in model.unconfirmed)


def test_a_track_follows_the_pointer_however_it_is_placed():
    # A line of bearing 45 that moves 10 ft east and 4 ft south meets the south leg 14 ft farther out.
    for placing, key, expected in (
        ({"crosses": "south", "at": 340, "bearing": 45}, "at", 354),
        ({"through": [0, -140], "bearing": 80}, "through", (10, -144)),
        ({"path": [[-500, -140.25], [500, -140]]}, "path", [(-490, -144.25), (510, -144)]),
    ):
        text = sites.text({"tracks.main": {**placing, "speed": 40}})
        assert getattr(dragged(text, "tracks.main", (10, -4)).tracks["main"], key) == expected
    beside = sites.text({"tracks.main.bearing": 90, "tracks.siding": {"parallel_to": "main", "offset": 15}})
    assert dragged(beside, "tracks.siding", (10, -4)).tracks["siding"].offset == 19


def test_a_gate_slides_along_its_own_leg():
    text = sites.text({"crossing.devices": {"south": {"in": {"gate": 170}}}})
    assert (
        dragged(text, "crossing.devices.south.in.gate", (30, -4)).crossing.devices["south"].inbound.gate
        == 174
    )


def test_a_slanted_stop_line_keeps_its_slant():
    text = sites.text({"legs.east.bearing": 70, "legs.west.bearing": 250})
    model = dragged(text, "legs.south.stop_line", (0, -10))
    assert math.remainder(model.legs["south"].stop_line_bearing - 70, 180) == pytest.approx(0, abs=0.01)
    assert measured(model)[0] == pytest.approx(measured(loads(text))[0] - 10, abs=0.06)


def test_a_slanted_line_lands_where_it_is_dropped():
    # As with a track: a line of bearing 45 that moves 10 ft east and 4 ft south is 14 ft farther south.
    text = sites.text({"legs.south.stop_line": 60, "legs.south.stop_line_bearing": 45})
    assert dragged(text, "legs.south.stop_line", (10, -4)).legs["south"].stop_line == 74


def test_the_time_needed_is_told_with_what_else_the_railroad_gives():
    text = sites.text({"preemption": {"operation": "odot", "clearance_time": 18, "pcoi": 15}})
    told = preview(text)["approaches"][0]["besides"]
    assert told == "Besides 38 s of warning and 15 s for the PCOI."  # the 20 s minimum, and CT


@pytest.mark.parametrize("name", ["four-quadrant", "through", "mid-block"])
def test_every_handle_on_a_sheet_can_be_dragged(name):
    text = starter(name)
    keys = set(map(unescape, re.findall(r'data-key="([^"]*)"', preview(text)["pages"][0])))
    assert len(keys) > 4
    analysis = analyze(loads(text))
    known = {grip.key: grip for grip in reversed(list(grips(analysis.site, lambda: analysis)))}
    one_of_each_kind = {re.sub(r"\b(north|east|south|west|in|out)\b", "", key): key for key in sorted(keys)}
    for key in (key for key in one_of_each_kind.values() if not key.startswith("label:")):
        changes = known[key].drop(Move((90, -100), (0.6, 0.3)))
        assert loads(set_values(text, changes)) != analysis.model, key


@pytest.mark.parametrize("name", ["dysart-grand", "four-quadrant"])
def test_confirming_everything_leaves_no_assumption_and_moves_no_number(name):
    text = (data_folder("examples") / name / "site.yaml").read_text(encoding="utf-8")
    before = analyze(loads(text))
    for assumption in before.assumptions:
        text = (
            confirm(text, before, assumption.key) if assumption.key not in before.model.unconfirmed else text
        )
    while (after := analyze(loads(text))).model.unconfirmed:
        text = confirm(text, after, after.model.unconfirmed[0])
    assert after.assumptions == ()
    assert measured(after.model) == pytest.approx(measured(before.model), abs=0.03)
    assert [s.timing and s.timing.required_apt for s in after.studies] == [
        s.timing and s.timing.required_apt for s in before.studies
    ]
    assert {f.rule for f in after.findings if f.level != "info"} <= {f.rule for f in before.findings}


def test_the_pedestrian_input_that_an_option_asks_for_is_confirmed_at_one_go():
    key = "preemption.advance_pedestrian"
    text = sites.text({key: True, "preemption.operation": "advance", "unconfirmed": [key]})
    before = analyze(loads(text))
    (shown,) = (each.value for each in before.assumptions if each.key == key)
    after = analyze(loads(confirm(text, before, key)))
    assert after.model.preemption.advance_pedestrian == shown > 1
    assert key not in {each.key for each in after.assumptions}


def test_confirming_a_guess_keeps_it_as_typed():
    text = sites.text({"legs.north.speed": "48 km/h"})
    listed = text + "unconfirmed: [Legs.North.Speed]\n"
    assert confirm(listed, analyze(loads(listed)), "legs.north.speed") == text


@pytest.mark.parametrize("method", ["txdot", "wutc"])
def test_the_working_gives_the_figures_that_it_explains(method):
    analysis = analyze(
        sites.model({"preemption": {"method": method, "operation": "advance", "apt_provided": 5}})
    )
    study = analysis.studies[0]
    told = working(analysis, study)

    def numbers(rows):
        return [float(row["value"].split()[0]) for row in rows]

    for name in ("csd", "mtcd"):
        start, end = numbers(told[name]["rows"])
        assert start - end == pytest.approx(getattr(study.distances, name), abs=0.011)
    assert sum(numbers(told["dvcd"]["rows"])) == pytest.approx(study.distances.dvcd)
    time = told["required_apt"]
    assert sum(numbers(time["lines"][top] for top in time["tops"])) == study.timing.required_apt
    assert all(number in time["lines"] for line in time["lines"].values() for number in line["inputs"])


def test_dragging_a_gate_leaves_its_crossing_apart_from_the_one_through_the_intersection():
    freight = {"crosses": "south", "at": 300, "bearing": 90, "speed": 40}
    text = sites.text(sites.THROUGH | {"tracks.freight": freight, "crossing.tracks": ["freight"]})
    assert lay_out(dragged(text, "crossing.devices.south.in.gate", (0, -1))).layout == "one-leg"
