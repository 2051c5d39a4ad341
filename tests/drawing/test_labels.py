"""Where a leader goes."""

import shapely

from plansheet.drawing.items import Layer, Text
from plansheet.drawing.labels import Board, Note

WORDS = Note([Text(Layer("A"), (0, 0), "GATE")], [Text(Layer("A"), (0, 0), "GATE", align="right")])


def test_a_leader_leaves_a_discouraged_area_by_its_near_side():
    for area, side in ((shapely.box(195, 0, 400, 400), -1), (shapely.box(0, 0, 205, 400), 1)):
        board = Board((0, 0, 400, 400))
        board.discourage(area, 2)
        place = board.find([WORDS], [(200, 200)])
        assert (place.elbow[0] - 200) * side > 5
