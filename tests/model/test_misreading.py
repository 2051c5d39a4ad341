"""Text that is read as something other than it appears to say. It is read as ever, with a remark."""

import random

import pytest
import yaml

from plansheet.model import loads
from tests.random_sites import random_site

SITE = """\
format: 1
project:
  name: Mill Street
  notes: [Call first.]
legs:
  north: {street: Elm St, bearing: 0, speed: 30}
  east: {bearing: 90, speed: 35, lanes_out: 2}
  south:
    street: Mill St
    bearing: 180
    speed: 30
    lanes_in: [L, TR]
tracks:
  main: {crosses: south, at: 142, bearing: 80, speed: 40}
signal:
  rings: ["1 2 | 3 4"]
location:
  base_map_layers: [CURB]
"""
STREET, LANES, NOTES, RINGS = (
    "street: Mill St",
    "lanes_in: [L, TR]",
    "notes: [Call first.]",
    'rings: ["1 2 | 3 4"]',
)


def read(old, new):
    assert old in SITE
    return loads(SITE.replace(old, new))


@pytest.mark.parametrize(
    ("typed", "street", "words"),
    [
        ("&Main Street", "Street", "`&Main` for an anchor"),
        ("&Main", "", "is empty"),
        ("!!Main Street", "Street", "`!!Main` for a tag"),
        ("County Road #B", "County Road", "`#B` is dropped"),
        ("Frontage Road # 2", "Frontage Road", "`# 2` is dropped"),
        ("#9 Road", "", "`#9 Road` is dropped"),
        ("Mill St\n      grade:4", "Mill St grade:4", "`grade` is part of it"),
        ("Mill St\n      Lane Width:11", "Mill St Lane Width:11", "`lane_width`"),
        ("Mill St\n      grade = 4", "Mill St grade = 4", "`grade`"),
        ("Mill St\n      grade 4", "Mill St grade 4", "`grade`"),
        ("Mill St\n      grde:4", "Mill St grde:4", "`grade`"),
        ("Mill St median:8", "Mill St median:8", "`median`"),
        (">-\n      Mill St\n      grade: 4", "Mill St grade: 4", "`grade`"),
    ],
)
def test_part_of_a_text_is_lost_or_gained(typed, street, words):
    model = read(STREET, f"street: {typed}")
    ((key, line, message),) = model.misreadings
    assert (model.legs["south"].street, model.legs["south"].grade) == (street, 0)
    assert (key, line) == ("legs.south.street", 9)
    assert words in message


@pytest.mark.parametrize(
    ("typed", "lanes"),
    [
        *(
            (typed, ["LTR"])
            for typed in ("L/TR", "L-TR", "L+TR", "L&TR", "L/T/R", "[L/TR]", "[LT/R]", "'L/TR'")
        ),
        ("left/thru-right", ["LTR"]),
        ("[left thru]", ["LT"]),
        ("T/R", ["TR"]),
        ("[L, L/TR]", ["L", "LTR"]),
    ],
)
def test_lanes_that_run_together(typed, lanes):
    model = read(LANES, f"lanes_in: {typed}")
    assert model.legs["south"].lanes_in == lanes
    assert [each[:2] for each in model.misreadings] == [("legs.south.lanes_in", 12)]


@pytest.mark.parametrize(
    ("old", "new", "key", "line"),
    [
        (NOTES, "notes: [Maintain 2,500 ft of sight distance]", "project.notes", 4),
        (NOTES, "notes: [Call first, then dig]", "project.notes", 4),
        (NOTES, "notes: [Call J. Smith, City Engineer.]", "project.notes", 4),
        (NOTES, "notes: [Work is in Salem, Oregon]", "project.notes", 4),
        (NOTES, "notes: [Counted on May 3, 2019 by the county]", "project.notes", 4),
        (NOTES, "notes: [CALL FIRST, THEN DIG]", "project.notes", 4),
        (NOTES, "notes:\n  - Call first.\n    - Then dig.", "project.notes.0", 5),
        (NOTES, "notes:\n  - &Note call first.", "project.notes.0", 5),
        (NOTES, "notes:\n  - Call first.\n    state:TX", "project.notes.0", 5),
        (NOTES, "notes: See sheet #A", "project.notes", 4),
        ("street: Elm St,", "street: Elm St, Median,", "legs.north.street", 6),
        ("street: Elm St,", "street: Elm St grade:4,", "legs.north.street", 6),
        ("bearing: 0, speed: 30", "bearing: 0, speed: 30, sidewalk", "legs.north.speed", 6),
        ("at: 142", 'at: 142"', "tracks.main.at", 14),
        (RINGS, "rings: 1 2 | 3 4, 5 6 | 7 8", "signal.rings", 16),
        (RINGS, "rings: [1,2 | 3,4]", "signal.rings", 16),
        (RINGS, "rings: [1, 2 | 3, 4]", "signal.rings", 16),
        ("[CURB]", "CURB, FENCE", "location.base_map_layers", 18),
    ],
)
def test_commas_dashes_and_marks(old, new, key, line):
    assert [each[:2] for each in read(old, new).misreadings] == [(key, line)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(
            (STREET, f"street: {typed}")
            for typed in (
                *(
                    "'&Main Street'",
                    "'Road #B'",
                    "Mill & Ferry",
                    "Mill St  #the main road",
                    "Mill St # the main road",
                ),
                *(
                    "Mill St # 2 lanes each way",
                    "!!str 99",
                    "Mill\n      Street",
                    "Grade Road",
                    "'Mill grade:4'",
                ),
                "Mill St at 4:30",
            )
        ),
        *(
            (LANES, f"lanes_in: {typed}")
            for typed in ("LTR", "[L, T/R]", "L T/R", "L, TR", "[thru-right]", "2")
        ),
        (NOTES, "notes: [Call first., Dig later.]"),
        (NOTES, "notes: [Call before digging, Keep the gate shut]"),
        (NOTES, "notes: |\n    Call first.\n    Date: any weekday\n  state: TX"),
        (NOTES, "notes: [first note, second note]"),
        (NOTES, "notes: ['Maintain 2,500 ft', 'then dig']"),
        (NOTES, "notes: Maintain 2,500 ft, then dig"),
        (NOTES, "notes:\n  - Maintain 2,500 ft\n  - then dig"),
        (RINGS, "rings: [1 2 | 3 4, 5 6 | 7 8]"),
        (RINGS, "rings: ['1, 2 | 3, 4']"),
        ("at: 142", "at: 1,420"),
        ("at: 142", "at: 142'-6\""),
        ("speed: 35,", "speed: &fast 35, sidewalk: ,"),
        ("name: Mill Street", "name: &name Mill Street\n  highway: *name"),
        ("east: {bearing: 90,", "east: {<<: {street: Main St}, bearing: 90,"),
    ],
)
def test_what_is_read_as_it_looks(old, new):
    assert read(old, new).misreadings == []


@pytest.mark.parametrize("flow", [True, False, None])
def test_what_a_program_writes_is_never_misread(flow):
    for seed in random.Random(flow is None).sample(range(1000), 8):
        written = yaml.safe_dump(random_site(seed), default_flow_style=flow, width=40, allow_unicode=True)
        assert loads(written).misreadings == []
