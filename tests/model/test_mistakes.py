"""Each mistake is told with its line, its key and a remedy."""

import math
import random

import pytest
import shapely

from plansheet.errors import InputError
from plansheet.model import loads
from plansheet.model.checks.polylines import self_crossing
from tests import sites
from tests.model.test_reading import CLEAN


def problems(text):
    with pytest.raises(InputError) as caught:
        loads(text, "site.yaml")
    return caught.value.problems


SQUARE = [[0, 0], [9, 0], [9, 9], [0, 9]]
BOW = [[0, 0], [9, 9], [9, 0], [0, 9]]
MISTAKES = [
    ({"format": 2}, "format", "`1`"),
    ({"format": None}, "format", "required"),
    ({"legs.north.speed": None, "legs.north.sped": 30}, "legs.north.sped", "Did you mean `speed`"),
    ({"legs.north.yellow": 4}, "legs.north.yellow", "signal.phases"),
    ({"legs.north.speed": "fast"}, "legs.north.speed", "not a speed"),
    ({"legs.north.speed": 350}, "legs.north.speed", "at most 90 mph"),
    ({"legs.north.lane_width": 2}, "legs.north.lane_width", "at least 6 ft and at most 30 ft"),
    ({"crossing.gate_descent": 0}, "crossing.gate_descent", "of more than 0 s and at most 600 s"),
    ({"legs.north.speed": math.nan}, "legs.north.speed", "not a speed"),
    ({"legs.north.lanes_in": ["L", "X"]}, "legs.north.lanes_in.1", "`LTR`"),
    ({"legs.north.lanes_in": "many"}, "legs.north.lanes_in", "whole number"),
    ({"legs.north.lanes_in": 11}, "legs.north.lanes_in", "at most 10"),
    ({"legs.north.lanes_in": ["T"] * 11}, "legs.north.lanes_in", "limit of 10"),
    ({"legs.north.crosswalk": {"phase": 20}}, "legs.north.crosswalk.phase", "at most 16"),
    ({"legs.north.bearing": None}, "legs.north.bearing", "no direction"),
    ({"legs.north.path": [[0, 0], [0, 99]]}, "legs.north.bearing", "both"),
    ({"legs.north.bearing": None, "legs.north.path": [[0, 0]]}, "legs.north.path", "at least 2"),
    ({"legs.north.bearing": None, "legs.north.path": BOW}, "legs.north.path", "crosses itself"),
    ({"legs.north.profile": [[9, 1], [5, 2]]}, "legs.north.profile.1", "rising"),
    ({"legs.west.bearing": 360}, "legs.west.bearing", "same bearing as `north`"),
    (
        {"legs.x": {"bearing": 45, "speed": 30, "lanes_in": [], "lanes_out": 0}},
        "legs.x.lanes_out",
        "no lanes",
    ),
    ({"legs.x": {"bearing": 45, "speed": 30, "lanes_in": 0, "phase": 9}}, "legs.x.phase", "no lanes in"),
    ({**sites.MID_BLOCK, "legs.north.phase": 2}, "legs.north.phase", "mid-block"),
    ({"legs.north.left_turn": {"mode": "fya"}}, "legs.north.left_turn.mode", "needs a phase"),
    ({"legs.north.left_turn.mode": "permissive"}, "legs.north.left_turn.mode", "no phase of its own"),
    ({"legs.north.left_turn.mode": "protectd"}, "legs.north.left_turn.mode", "mean `protected`"),
    ({f"legs.x{n}": {"bearing": n, "speed": 30} for n in (30, 60, 120)}, "legs", "limit of 6"),
    (
        {f"tracks.x{n}": {"parallel_to": "main", "offset": 15 * n} for n in range(1, 25)},
        "tracks",
        "limit of 24",
    ),
    ({"tracks.main.crosses": "suoth"}, "tracks.main.crosses", "mean `south`"),
    ({"tracks.main.at": None}, "tracks.main.at", "needs `at`"),
    ({"tracks.main.speed": None}, "tracks.main.speed", "required"),
    ({"tracks.main.through": [0, 0]}, "tracks.main.through", "at once"),
    ({"tracks.main.offset": 15}, "tracks.main.offset", "no meaning"),
    ({"tracks.main.radius": -49}, "tracks.main.radius", "50 ft"),
    ({"tracks.main": {"speed": 9}}, "tracks.main", "where the track is"),
    ({"tracks.x": {"parallel_to": "main", "offset": 0}}, "tracks.x.offset", "foul"),
    ({"tracks.x": {"path": [[0, 0], [0, 0]], "speed": 9}}, "tracks.x.path.1", "repeats"),
    ({"tracks.x": {"through": [1e9, 0], "bearing": 9, "speed": 9}}, "tracks.x.through.0", "too high"),
    ({"tracks.x": {"through": [1, 200, 5], "bearing": 9, "speed": 9}}, "tracks.x.through", "commas"),
    (
        {"tracks": {a: {"parallel_to": b, "offset": 15} for a, b in ("ab", "ba", "ca")}},
        "tracks.a.parallel_to",
        "a to b to a",
    ),
    ({"crossing.devices.sooth.in.gate": 160}, "crossing.devices.sooth", "mean `south`"),
    ({"crossing.devices.south.in.gate": 99999}, "crossing.devices.south.in.gate", "too high"),
    ({"preemption.pcoi": -1}, "preemption.pcoi", "at least 0 s"),
    ({"preemption.pcoi": "atuo"}, "preemption.pcoi", "mean `auto`"),
    ({"preemption.type7": ["up"]}, "preemption.type7.0", "no leg"),
    ({"signal.rings": ["1 2 | 3 x"]}, "signal.rings.0", "1 to 16"),
    ({"signal.rings": ["1 2 | 3 4", "5 2 | 7"]}, "signal.rings.1", "twice"),
    ({"signal.phases": {17: {"red": 1}}}, "signal.phases.17", "at most 16"),
    ({"signal.phases": {2: {"red": 1}, "02": {"red": 2}}}, "signal.phases.02", "twice"),
    ({"location.lat": 45}, "location.lat", "without `lon`"),
    ({"project.state": "Oregan"}, "project.state", "mean `OR`"),
    ({"project.state": "XX"}, "project.state", "not a state"),
    ({"obstructions": [{"name": "a"}]}, "obstructions.0", "no shape"),
    ({"obstructions": [{"name": "a", "center": [0, 0]}]}, "obstructions.0.center", "without `radius`"),
    ({"obstructions": [{"name": "a", "outline": SQUARE, "radius": 5}]}, "obstructions.0.radius", "both"),
    ({"obstructions": [{"name": "a", "outline": BOW}]}, "obstructions.0.outline", "crosses itself"),
    ({"obstructions": [{"name": "a", "outline": SQUARE[:2]}]}, "obstructions.0.outline", "at least 3"),
    ({"unconfirmed": ["legs.nrth.speed"]}, "unconfirmed.0", "mean `north`"),
    ({"unconfirmed": ["legs.north.speed.x"]}, "unconfirmed.0", "not a key"),
]


@pytest.mark.parametrize(("changes", "key", "told"), MISTAKES)
def test_one_mistake_gives_one_message(changes, key, told):
    (problem,) = problems(sites.text(changes))
    assert problem.key == key
    assert told in f"{problem.message} {problem.remedy}"


def test_every_mistake_is_told_at_once_in_order():
    text = CLEAN
    for clean, typed in [
        ("speed: 30", "speed: fast"),
        ("    phase: 4", "    Street: Elm"),
        ("260.5", "90"),
        ("crosses: north", "crosses: nrth"),
        ("four-quadrant", "gate"),
        ("[60, 60]]", "[55, 50]]"),
    ]:
        text = text.replace(clean, typed)
    assert [(problem.line, problem.key) for problem in problems(text)] == [
        (11, "legs.north.speed"),
        (13, "legs.north.Street"),
        (15, "legs.west.bearing"),
        (17, "tracks.main.crosses"),
        (19, "crossing.warning"),
        (30, "obstructions.0.outline"),
    ]


@pytest.mark.parametrize(
    ("clean", "typed", "line", "told"),
    [
        ("speed: 30", "speed 30", 11, "no colon"),
        ("speed: 30", "speed:30", 11, "no colon and space"),
        ("street: Mill St", "street:Mill St", 9, "no colon and space"),
        ("    speed: 30", "     speed: 30", 11, "indented more"),
        ("    speed: 30", "   speed: 30", 11, "indent"),
        ("Mill St", "Mill St: north", 9, "second colon"),
        ("Mill St", '"Mill St', 9, "not closed"),
        ("Mill St", '"Old" Mill St', 9, "closing quote"),
        ("Mill St", "@ Mill", 9, "special meaning"),
        ("Mill St", "*Mill", 9, "refers to nothing"),
        ("Mill St", "!Mill St", 9, "starts with `!`"),
        ("Mill St", "Road #4", 9, "starts a comment"),
        ("Mill St", '"C:\\maps"', 9, "backslash"),
        ("Mill St", '"maps\\base"', 9, "backslash"),
        ("Mill St", "Mill\x07", 9, "U+0007"),
        ("[L, TR]", "[L, TR", 12, "`[` on this line is not closed"),
        ("speed: 40}", "speed: 40", 17, "`{` on this line is not closed"),
        ("speed: 40}", "speed: 40}}", 17, "closes nothing"),
        ("80, speed", "80 speed", 17, "comma is missing"),
        ("speed: 40}", "speed: 40, speed: 45}", 17, "twice"),
        ('"Main St"', "Main St, Suite B", 14, "in quotes"),
        ('"Main St"', "Road #4", 14, "starts a comment"),
        ("signal:", "---\nsignal:", 24, "second document"),
        ("      in: {gate: 163}", "      in:\n\t\tout:", 23, "Tabs and spaces"),
    ],
)
def test_slips_of_the_keyboard(clean, typed, line, told):
    (problem,) = problems(CLEAN.replace(clean, typed))
    assert problem.line == line
    assert told in f"{problem.message} {problem.remedy}"


def test_a_leg_with_nothing_under_it_is_not_dropped():
    assert "legs.south.speed" in [
        problem.key for problem in problems(CLEAN.replace("tracks:", "  south:\ntracks:"))
    ]


BOMB = "a0: &a0 [x, x, x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
LADDER = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(30))
LIMITS = {
    "size": (CLEAN + "#" * 2**21, "2 MB"),
    "depth": ("a: " + "[" * 10**6, "20 levels"),
    "depth by aliases": (LADDER, "20 levels"),
    "aliases": (BOMB, "Aliases expand"),
    "long aliases": (f"a: &a {'x' * 10**6}\nb: [*a, *a]", "Aliases expand"),
    "a loop": ("a: &a [*a]", "refers to nothing"),
    "obstructions": (sites.text() + "obstructions:\n" + "- {name: a}\n" * 5001, "limit of 5,000"),
    "empty": ("# nothing\n", "empty"),
    "prose": ("Dear Sir", "not a model"),
}


@pytest.mark.parametrize("name", LIMITS)
def test_limits(name):
    text, told = LIMITS[name]
    (problem,) = problems(text)
    assert told in problem.message


def test_twenty_levels_are_within_the_limit():
    assert "20 levels" not in str(problems("a: " + "[" * 19 + "]" * 19))
    assert "20 levels" in str(problems("a: " + "[" * 20 + "]" * 20))


def test_a_flood_of_mistakes_is_cut_short():
    found = problems(sites.text() + "obstructions:\n" + "- {name: a}\n" * 500)
    assert (len(found), found[-1].message) == (101, "There are more mistakes than these.")


def test_self_crossing_agrees_with_shapely():
    chance = random.Random(2)
    grid = [(x, y) for x in range(5) for y in range(5)]
    for _ in range(500):
        points = chance.sample(grid, chance.randint(3, 6))
        assert (self_crossing(points, closed=True) is None) == shapely.LinearRing(points).is_simple
        assert (self_crossing(points, closed=False) is None) == shapely.LineString(points).is_simple


def test_self_crossing_of_a_long_outline():
    circle = [(99 * math.cos(n / 16), 99 * math.sin(n / 16)) for n in range(100)]
    assert self_crossing(circle, closed=True) is None
    circle[50], circle[51] = circle[51], circle[50]
    assert self_crossing(circle, closed=True) == (circle[49], circle[51])
