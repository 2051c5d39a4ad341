"""Where a leader goes."""

from dataclasses import replace

import shapely

from plansheet.drawing.items import Layer, Text
from plansheet.drawing.labels import Board, Note, pinned
from plansheet.drawing.shapes import footprint

WORDS = Note([Text(Layer("A"), (0, 0), "GATE")], [Text(Layer("A"), (0, 0), "GATE", align="right")])


def test_a_leader_leaves_a_discouraged_area_by_its_near_side():
    for area, side in ((shapely.box(195, 0, 400, 400), -1), (shapely.box(0, 0, 205, 400), 1)):
        board = Board((0, 0, 400, 400))
        board.discourage(area, 2)
        place = board.find([WORDS], [(200, 200)])
        assert (place.elbow[0] - 200) * side > 5


def test_a_leader_that_turns_back_keeps_off_its_own_note():
    rows = [Text(Layer("A"), (0, -10 * row), "A LONG LINE OF WORDS") for row in range(5)]
    tall = Note(rows, [replace(row, align="right") for row in rows])
    for width in range(90, 130, 4):
        place = Board((0, 0, width, 400)).find([tall], [(40, 20)])
        if place:
            leader, _, *words = pinned(Layer("A"), place)
            assert not any(footprint(leader).intersects(footprint(each)) for each in words)
