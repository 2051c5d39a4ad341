"""Callouts keep off ink and off one another, whatever order they are asked for in."""

import itertools
import random

import pytest
import shapely

from plansheet.drawing.arranging import Callout, arrange
from plansheet.drawing.items import Layer, Path, Text
from plansheet.drawing.labels import Board, Note, outline_of, pinned

LAYER = Layer("NOTES")


def callout(words, *targets):
    return Callout(
        [Note(*([Text(LAYER, (0, -2), words, 7, align=way)] for way in ("left", "right")))], targets
    )


def test_a_callout_with_another_choice_yields_the_only_pocket():
    board = Board((0, 0, 400, 200))
    # Two pockets, each with room for one label, and no way from one to the other.
    pockets = shapely.union(shapely.box(10, 90, 125, 110), shapely.box(260, 90, 375, 110))
    board.keep_clear(shapely.box(0, 0, 400, 200).difference(pockets))
    board.reserve((190, 0, 200, 200))
    either, only = callout("GATE (TYP.)", (20, 94), (250, 60)), callout("SIGNAL CABINET", (14, 60))
    places = arrange(board, LAYER, [either, only])
    assert (places[either].target, places[only].target) == ((250, 60), (14, 60))


@pytest.mark.parametrize("seed", range(5))
def test_no_label_or_leader_touches_another(seed):
    chance = random.Random(seed)
    callouts = [
        callout(f"LABEL {n}", (chance.uniform(150, 350), chance.uniform(150, 250))) for n in range(10)
    ]
    places = arrange(Board((0, 0, 500, 400)), LAYER, callouts)
    assert len(places) == len(callouts)
    inks = [shapely.union_all([outline_of(item) for item in pinned(LAYER, p)[::2]]) for p in places.values()]
    assert not any(one.intersects(other) for one, other in itertools.combinations(inks, 2))


def test_a_line_with_a_repeated_point_is_still_kept_off():
    board = Board((0, 0, 400, 200))
    board.add([Path(LAYER, ((0, 120), (200, 120), (200, 120), (400, 120)))])
    (place,) = arrange(board, LAYER, [callout("GATE", (200, 110))]).values()
    assert place.elbow[1] < 115
