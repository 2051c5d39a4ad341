"""Editing lanes, medians, streets and crossings through the changes that the page sends."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from pydantic import TypeAdapter

import plansheet.web
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import loads
from plansheet.model.starters import starter, starters
from plansheet.web.changes import Change
from plansheet.web.preview import form_data
from tests import sites

SOUTH = ("legs", "south", "lanes_in")
SITE = """\
format: 1
legs:
  north: {bearing: 0, speed: 30, lanes_in: L TR, phase: 4}
  east: {bearing: 90, speed: 30, lanes_in: 2, lanes_out: 2, phase: 6}
  south:
    bearing: 180
    speed: 35
    phase: 8
    lanes_in:
      # measured in May
      - {turns: L, until: 120}  # the bay
      - T  # worn
      - turns: R  # channelized
        slip: {radius: 90}
    median: 12  # planted
    sidewalk: 6  # both sides
  west: {bearing: 270, speed: 30, lanes_in: [LT, TR], lanes_out: 2, phase: 2}
streets:
  elm: {meets: south, at: 300, bearing: 270, ends: 150}
  mill: {path: [[-300, -60], [-300, -700]]}
tracks:
  main: {crosses: south, at: 200, bearing: 90, speed: 40}
  spur: {crosses: south, at: 480, bearing: 90, speed: 10}
preemption:
  observed: {south-slip: {apt_provided: 5}}
crossings:
  yard: {tracks: spur, crosses: south, devices: {south: {in: {gate: 500}}}}
  mill: {tracks: [main, spur], crosses: mill, devices: {mill: {out: {arm: parallel}}}}
unconfirmed: [legs.south.lanes_in.0.until, crossings.yard.devices.south.out.gate, streets.elm.at]
"""


def made(text, do, **fields):
    return TypeAdapter(Change).validate_python({"do": do, **fields}).made_in(text, lambda t=text: loads(t))


def put(text, key, value):
    return made(text, "set", values=[[key.split("."), value]])


def differing(before, after):
    return [line.strip() for line in after.splitlines() if line not in before.splitlines()]


@pytest.mark.parametrize(
    ("key", "value", "line"),
    [
        ("lanes_in.1.width", "11", "- {turns: T, width: 11}  # worn"),
        ("lanes_in.0.taper", 80, "- {turns: L, until: 120, taper: 80}  # the bay"),
        ("median.until", 300, "median: {width: 12, until: 300}  # planted"),
    ],
)
def test_a_short_form_is_written_out_only_while_it_must_be(key, value, line):
    text = SITE.replace("lanes_in: L TR,", "lanes_in: L TR, offset: 1,")
    longer = put(text, f"legs.south.{key}", value)
    assert differing(text, longer) == [line]
    assert put(longer, f"legs.south.{key}", None) == text


def test_a_sidewalk_is_set_by_side():
    one_side = put(SITE, "legs.south.sidewalk.out", None)
    assert differing(SITE, one_side) == ["sidewalk: {in: 6}  # both sides"]
    assert put(one_side, "legs.south.sidewalk.out", 6) == SITE


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_moved_lane_takes_its_comments_and_guesses(ending):
    text = SITE.replace("\n", ending)
    moved = made(text, "move-lane", path=SOUTH, place=0, to=1)
    assert (
        ending.join(["- T  # worn", "      # measured in May", "      - {turns: L, until: 120}  # the bay"])
        in moved
    )
    assert loads(moved).unconfirmed[0] == "legs.south.lanes_in.1.until"
    assert made(moved, "move-lane", path=SOUTH, place=1, to=0) == text


def test_adding_and_removing_a_lane_leaves_the_file_as_it_was():
    added = made(SITE, "add-lane", path=SOUTH, place=0, lane="L")
    assert loads(added).legs["south"].lanes_in[0] == "L"
    assert loads(added).unconfirmed[0] == "legs.south.lanes_in.1.until"
    assert made(added, "remove-lane", path=SOUTH, place=0) == SITE


def test_counted_lanes_keep_their_turns_when_one_is_described():
    text = put(SITE, "legs.east.lanes_in.1.width", 14)
    assert "lanes_in: [LT, {turns: TR, width: 14}]" in text
    assert "lanes_in: [L, {turns: TR, width: 14}]" in put(SITE, "legs.north.lanes_in.1.width", 14)
    assert (
        loads(made(SITE, "add-lane", path=("legs", "east", "lanes_out"), place=0, lane="T"))
        .legs["east"]
        .lanes_out
        == 3
    )


def test_a_change_of_use_drops_what_no_longer_applies():
    model = loads(put(SITE, "legs.south.lanes_in.2.use", "bike"))
    assert model.legs["south"].lane_count == 2
    assert not model.preemption.observed


def test_a_new_slip_lane_turns_right_on_a_guessed_radius():
    model = loads(put(SITE, "legs.west.lanes_in.1.slip", True))
    assert model.legs["west"].lanes_in[1].turns == "R"
    assert "legs.west.lanes_in.1.slip.radius" in model.unconfirmed


def test_a_leg_that_was_in_line_stays_so():
    wider = made(sites.text(), "add-lane", path=SOUTH, place=2, lane="R")
    assert loads(wider).legs["south"].offset == 6
    # A width is typed a digit at a time, and the first is a mistake.
    typed = put(put(wider, "legs.south.lanes_in.2.width", 1), "legs.south.lanes_in.2.width", 14)
    assert loads(typed).legs["south"].offset == 7
    assert made(wider, "remove-lane", path=SOUTH, place=2) == sites.text()


def test_an_offset_of_the_users_own_stays_until_asked():
    text = made(sites.text({"legs.south.offset": 2}), "add-lane", path=SOUTH, place=2, lane="R")
    assert form_data(text)["pictures"]["legs"]["north"]["facing"] == {"leg": "south", "miss": 4}
    assert loads(made(text, "line-up", leg="north")).legs["south"].offset == 6


@pytest.mark.parametrize("name", starters())
def test_a_templates_through_lanes_are_in_line(name):
    legs = form_data(starter(name))["pictures"]["legs"].values()
    assert {leg["facing"]["miss"] for leg in legs if "facing" in leg} == {0}


@pytest.mark.parametrize(
    "wrong",
    [
        {"lanes_in": ["L", "X", {"width": "wide", "slip": 3}, ["T"], None], "median": {"until": 9}},
        {"lanes_in": {"a": 1}, "lanes_out": 99, "sidewalk": [1], "shoulder": {"in": "x"}, "bearing": "?"},
        {"lanes_in": ["T"] * 15, "path": [[0, 0], [0, 0]], "median": "none"},
    ],
)
def test_a_cross_section_with_mistakes_still_has_its_picture_and_fields(wrong):
    forms = form_data(sites.text({f"legs.south.{key}": value for key, value in wrong.items()}))
    pictured = forms["pictures"]["legs"]["south"]["lanes_in"]
    assert len(forms["data"]["legs"]["south"]["lanes_in"]) == len(pictured) > 0


def test_a_lane_that_is_not_there_is_refused():
    for request in ({"do": "move-lane", "place": 0, "to": 3}, {"do": "move-lane", "place": 3, "to": 0}):
        with pytest.raises(InputError, match="no such lane"):
            made(SITE, path=SOUTH, **request)
    with pytest.raises(InputError, match="no such lane"):
        put(SITE, "legs.south.lanes_in.3.width", 10)


def test_renaming_keeps_the_references_of_streets_and_crossings():
    text = SITE
    for group, name, to in (
        ("legs", "south", "depot"),
        ("streets", "mill", "quay"),
        ("streets", "elm", "oak"),
        ("tracks", "spur", "lead"),
        ("crossings", "yard", "plant"),
    ):
        text = made(text, "rename", group=group, name=name, to=to)
    model = loads(text)
    assert [word for word in ("south", "elm", "spur", "yard") if word in text] == []
    assert (list(model.preemption.observed), model.crossings["mill"].crosses) == (["depot-slip"], "quay")
    assert model.unconfirmed[1:] == ["crossings.plant.devices.depot.out.gate", "streets.oak.at"]
    with pytest.raises(InputError, match="Another leg or street"):
        made(SITE, "rename", group="streets", name="elm", to="North")


def test_removing_takes_the_crossings_that_were_on_it():
    def without(group, name):
        return loads(made(SITE, "remove", group=group, name=name))

    assert list(without("streets", "mill").crossings) == ["yard"]
    assert {name: each.tracks for name, each in without("tracks", "spur").crossings.items()} == {
        "mill": ["main"]
    }
    model = without("legs", "south")
    assert (list(model.crossings), model.preemption.observed) == (["mill"], {})
    assert model.streets["elm"].path == [(0, -300), (-150, -300)]


def test_placing_a_street_in_another_way_does_not_move_it():
    text = made(SITE, "place", group="streets", name="elm", way="path")
    text = made(text, "place", group="streets", name="elm", way="meets")
    assert loads(text).streets["elm"] == loads(SITE).streets["elm"]
    with pytest.raises(InputError, match="does not start on a leg"):
        made(SITE.replace("-60]", "-90]"), "place", group="streets", name="mill", way="meets")


def test_a_street_follows_the_pointer():
    def dragged(name):
        return loads(made(SITE, "drag", key=f"streets.{name}", at=(0, 0), by=(10, -4))).streets[name]

    assert (dragged("elm").at, dragged("mill").path) == (304, [(-290, -64), (-290, -704)])


def test_another_crossings_gate_slides_whether_or_not_it_is_described():
    moved = made(SITE, "drag", key="crossings.yard.devices.south.in.gate", at=(0, 0), by=(3, -4))
    assert loads(moved).crossings["yard"].devices["south"].inbound.gate == 504
    text = sites.text(
        {
            "tracks.main.bearing": 90,
            "tracks.No 2": {"crosses": "south", "at": 480, "bearing": 90, "speed": 10},
        }
    )
    text = made(text, "drag", key="crossings.No 2-south.devices.south.in.gate", at=(0, 0), by=(0, -4))
    # By rule a gate stands 15 ft from the track, and it stays with the crossing when that is renamed.
    site = lay_out(loads(made(text, "rename", group="tracks", name="No 2", to="spur")))
    assert [each.gate.station for each in site.other_approaches] == pytest.approx([499, 465])


def test_a_crossing_is_described_once():
    spur = {"crosses": "south", "at": 480, "bearing": 90, "speed": 10}
    text = made(sites.text({"tracks.main.bearing": 90, "tracks.spur": spur}), "add", group="crossings")
    assert [(each.tracks, each.crosses) for each in loads(text).crossings.values()] == [(["spur"], "south")]
    with pytest.raises(InputError, match="described already"):
        made(text, "add", group="crossings")


@pytest.mark.parametrize("name", starters())
def test_a_street_added_to_a_template_can_be_laid_out(name):
    site = lay_out(loads(made(starter(name), "add", group="streets")))
    assert (list(site.streets), site.model.unconfirmed) == (
        ["side"],
        ["streets.side.at", "streets.side.bearing"],
    )


def test_a_track_keeps_its_ends_when_it_is_placed_in_another_way():
    text = made(
        sites.text({"tracks.main.bearing": 90, "tracks.main.until": 120}),
        "place",
        group="tracks",
        name="main",
        way="path",
    )
    assert lay_out(loads(text)).railways["main"].centerline.points[-1] == pytest.approx((120, -140), abs=0.02)


def test_the_pages_modules_import_one_way():
    folder = Path(plansheet.web.__file__).with_name("static")
    imports = {
        file.name: re.findall(r'from "\./(.+?)"', file.read_text(encoding="utf-8"))
        for file in folder.glob("*.js")
    }
    assert list(TopologicalSorter(imports).static_order())[-1] == "main.js"
