"""The leaders that are tried for a callout: a fan of them about each target, and what each costs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from plansheet.drawing.ink_map import CELL, InkMap
from plansheet.drawing.items import Box
from plansheet.vectors import Point

LANDING, TEXT_GAP = 7.0, 3.5
TIP = 3.0  # a leader's tip rests on its target, which is not a crossing
REACHES = np.array([14, 20, 26, 32, 40, 48, 58, 68, 80, 94, 110, 128, 150, 176, 206, 244, 290, 350, 420])
LONG = (60.0, 110.0)  # each point of leader past one of these counts again: the eye loses a long one

_DIRECTIONS = np.radians(np.arange(7.5, 360, 15))
# A steep leader may also turn back under its note.
_STEEP = np.flatnonzero(np.abs(np.cos(_DIRECTIONS)) < 0.5)
_TURNED_BACK = 22.0
_GRAZE, _MOST_FOR_GRAZING = 2.5, 20.0


class Fan:
    """Each array has a row for each leader. All but the ink is worked out once, for every round."""

    def __init__(self, ink: InkMap, targets: Sequence[Point], reaches: Any) -> None:
        tips = np.array(targets, float)[:, None, None]
        rays = np.column_stack([np.cos(_DIRECTIONS), np.sin(_DIRECTIONS)])[:, None]
        steps = np.arange(TIP + 1, reaches[-1] + CELL, CELL)
        path, aside = tips + rays * steps[:, None], rays[..., ::-1] * (-_GRAZE, _GRAZE)
        self._cells = [ink.numbers(each) for each in (path, path + aside, path - aside)]
        self._ends, self._lengths = np.searchsorted(steps, reaches), length_costs(reaches)
        # A leader looks best at about 45°, and the first target is the likeliest.
        self._slants = np.cos(2 * _DIRECTIONS)[:, None] ** 2 * (16 + reaches * 0.15)
        self._ranks = np.arange(len(targets))[:, None, None]
        elbows = tips + rays * reaches[:, None]
        elbows = np.concatenate([elbows, elbows[:, _STEEP]], axis=1)
        back = (np.arange(elbows.shape[1]) >= len(_DIRECTIONS))[:, None]
        self.back = np.broadcast_to(back, elbows.shape[:-1]).ravel()
        self.tips, self.elbows = np.broadcast_to(tips, elbows.shape).reshape(-1, 2), elbows.reshape(-1, 2)
        self._leftward = ((self.elbows[:, 0] > self.tips[:, 0]) == self.back).astype(np.intp)
        self._sides = np.array([[1.0, 0.0], [-1.0, 0.0]]).take(self._leftward, axis=0)
        self._anchors = np.tile(self.elbows + self._sides * (LANDING + TEXT_GAP), 2)
        self._run, self._rise = (self.tips - self.elbows).T

    def costs(self, ink: InkMap) -> Any:
        over, left, right = map(ink.costs, self._cells)
        # A leader that runs beside a line reads as part of it.
        beside = np.minimum(np.maximum(left, right), _MOST_FOR_GRAZING)
        passed = (0.8 * over + 0.2 * beside + ink.tolls(self._cells[0])).cumsum(axis=2)
        costs = passed[:, :, self._ends] + self._lengths + self._slants + self._ranks
        return np.concatenate([costs, costs[:, _STEEP] + _TURNED_BACK], axis=1).ravel()

    def boxes(self, rows: Any, extents: tuple[Box, Box]) -> Any:
        """Where a note stands, given its extents to the right of a leader's end and to the left."""
        return np.array(extents).take(self._leftward.take(rows), axis=0) + self._anchors.take(rows, axis=0)

    def passes(self, rows: Any, extents: tuple[Box, Box], gap: float) -> Any:
        """Whether each keeps off its own note, as one that turns back may not."""
        _, bottom, _, top = np.array(extents).take(self._leftward.take(rows), axis=0).T
        run, rise = self._run.take(rows), self._rise.take(rows)
        depth = np.minimum(np.where(rise > 0, top, -bottom), np.abs(rise))
        return ~self.back.take(rows) | (depth * np.abs(run) <= (LANDING - gap) * np.abs(rise))

    def lines(self, rows: Any) -> Any:
        """The three points of each, from just off its target."""
        tip, elbow = self.tips[rows], self.elbows[rows]
        start = tip + (elbow - tip) * (TIP / np.hypot(*(elbow - tip).T))[:, None]
        return np.stack([start, elbow, elbow + self._sides[rows] * LANDING], axis=1)


def length_costs(reaches: Any) -> Any:
    return reaches + sum((reaches - long).clip(0) for long in LONG)
