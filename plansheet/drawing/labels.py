"""Finding room for labels: candidates are tried against a spatial index of the ink, and scored."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from plansheet.drawing.items import Box, Dimension, Fill, Insert, Item, Layer, Path, Text
from plansheet.drawing.shapes import arrowhead, bounds, explode, footprint, moved, text_corners
from plansheet.vectors import Point, subtract, unit

CLEARANCE = 1.3  # between a label and the middle of any line
_ROOM = 3.0  # around a callout, which has the whole sheet to choose from
_LANDING = 7.0
_TEXT_GAP = _ROOM + 0.5
_PALE = 0.75  # text reads well over a fill this light
_DIRECTIONS = np.radians(np.arange(7.5, 360, 15))
_REACHES = np.array([16, 24, 34, 46, 60, 78, 100, 128, 162, 205, 260, 330, 420])

# What it costs a leader to cross each kind of ink, in points of leader length.
_LINE, _SYMBOL, _FORBIDDEN = 4.0, 45.0, 1e6
_SHUNNED, _SECOND_BEST = 170.0, 45.0


@dataclass(frozen=True)
class Note:
    """What a callout says, drawn about its leader's end: once to the right of it and once to the left."""

    rightward: Sequence[Item]
    leftward: Sequence[Item]


class Board:
    """The ink within one frame."""

    def __init__(self, frame: Box) -> None:
        self.frame = frame
        self._ink: list[Any] = []
        self._costs: list[float] = []
        self._tree: Any = None
        self._shunned: list[Any] = []

    def add(self, items: Iterable[Item], leader: bool = False) -> None:
        """Ink that labels must keep off. No leader may cross text, or ink added as a `leader`."""
        segments: list[tuple[Point, Point]] = []
        for item in items:
            if not item.layer.plots or (isinstance(item, Fill) and item.layer.grey >= _PALE):
                continue
            if isinstance(item, Dimension):
                self.add(explode(item), leader)
            elif isinstance(item, Path):
                segments += pairwise(item.points + item.points[:1] * item.closed)
            else:
                words = isinstance(item, Text) or (isinstance(item, Insert) and _has_text(item))
                self._ink.append(_outline(item))
                self._costs.append(_FORBIDDEN if leader or words else _SYMBOL)
        if segments:
            self._ink += list(shapely.linestrings(segments))
            self._costs += [_FORBIDDEN if leader else _LINE] * len(segments)
        self._tree = None

    def reserve(self, box: Box) -> None:
        self.keep_clear(shapely.box(*box), _FORBIDDEN)

    def keep_clear(self, area: Any, cost: float = 0.0) -> None:
        """An area that holds no label, and that costs a leader this much to cross."""
        self._ink.append(area)
        self._costs.append(cost)
        self._tree = None

    def shun(self, area: Any) -> None:
        """An area that callouts leave clear if they can, such as the pavement."""
        shapely.prepare(area)
        self._shunned.append(area)

    def is_clear(self, items: Iterable[Item], clearance: float = CLEARANCE) -> bool:
        return bool(self._free(np.array([_outline(item) for item in items]), clearance).all())

    def crossing_cost(self, paths: Iterable[Path]) -> float | None:
        """How much ink some lines would cross; None if they would strike text or leave the frame."""
        lines = np.array([shapely.linestrings(path.points) for path in paths])
        cost = float(self._crossing_costs(lines).sum())
        return cost if cost < _FORBIDDEN and self._framed(lines, 1).all() else None

    def first_clear(
        self, candidates: Iterable[Sequence[Item]], clearance: float = CLEARANCE
    ) -> Sequence[Item]:
        """Takes the first candidate that has room; nothing if none has."""
        chosen = next((items for items in candidates if self.is_clear(items, clearance)), ())
        self.add(chosen)
        return chosen

    def emptiest(self, boxes: Sequence[Box]) -> Box:
        """The box with the least ink in it; the earlier of equals."""
        areas = shapely.box(*np.array(boxes).T)
        return boxes[int(np.argmin(self._crossing_costs(areas) + self._shunned_costs(areas)))]

    def callout(
        self, layer: Layer, notes: Iterable[Note], targets: Sequence[Point], most: float = _FORBIDDEN
    ) -> list[Item]:
        """Sets a note in the best free place, on a leader to one of its targets; nothing if there is none.

        `notes` are ways to set the same words, from the most wanted. `most` limits the cost of a place.
        """
        options = []
        for rank, note in enumerate(notes):
            cost, target, elbow = self._best_place(note, targets)
            options.append((cost + rank * _SECOND_BEST, rank, note, target, elbow))
            if cost < 2 * _SECOND_BEST:
                break
        cost, _, note, target, elbow = min(options)
        return self.pin(layer, note, target, elbow) if cost < most else []

    def _best_place(self, note: Note, targets: Sequence[Point]) -> tuple[float, Point, Point]:
        aim, angle, reach = (grid.ravel() for grid in np.meshgrid(range(len(targets)), _DIRECTIONS, _REACHES))
        tips = np.array(targets)[aim]
        elbows = tips + np.column_stack([np.cos(angle), np.sin(angle)]) * reach[:, None]
        side = np.where(np.cos(angle) > 0, 1.0, -1.0)
        ends = elbows + np.column_stack([side * _LANDING, np.zeros_like(side)])
        extents = np.where(side[:, None] > 0, bounds(note.rightward), bounds(note.leftward))
        shift = ends + np.column_stack([side * _TEXT_GAP, np.zeros_like(side)])
        boxes = shapely.box(*(extents + np.tile(shift, 2)).T)
        # A leader looks best at about 45°, and the first target is the likeliest.
        costs = reach + 14 * np.abs(np.cos(2 * angle)) + 3 * aim
        best: tuple[float, int] = (_FORBIDDEN, 0)
        for batch in np.array_split(np.argsort(costs, kind="stable"), 4):
            if costs[batch[0]] >= best[0]:
                break
            free = batch[self._free(boxes[batch], _ROOM)]
            if len(free):
                # The tip rests on its target, which is not a crossing.
                starts = tips[free] + (elbows[free] - tips[free]) * (2.5 / reach[free])[:, None]
                leaders = shapely.linestrings(np.stack([starts, elbows[free], ends[free]], axis=1))
                total = costs[free] + self._crossing_costs(leaders) + self._shunned_costs(boxes[free])
                best = min(best, (round(float(total.min()), 6), int(free[total.argmin()])))
        x, y = elbows[best[1]].tolist()
        return best[0], targets[aim[best[1]]], (x, y)

    def pin(self, layer: Layer, note: Note, target: Point, elbow: Point) -> list[Item]:
        """Sets a note with its leader's elbow at a given place."""
        items = pinned(layer, note, target, elbow)
        self.add(items[:2], leader=True)
        self.reserve(bounds(items[2:]))
        return items

    def _index(self) -> Any:
        if self._tree is None:
            self._tree = shapely.STRtree(self._ink)
        return self._tree

    def _framed(self, shapes: Any, margin: float) -> Any:
        extents = shapely.bounds(shapes)
        low, high = np.array(self.frame[:2]) + margin, np.array(self.frame[2:]) - margin
        return (extents[:, :2] >= low).all(axis=1) & (extents[:, 2:] <= high).all(axis=1)

    def _free(self, shapes: Any, clearance: float) -> Any:
        free = self._framed(shapes, clearance)
        free[self._index().query(shapes, predicate="dwithin", distance=clearance)[0]] = False
        return free

    def _crossing_costs(self, shapes: Any) -> Any:
        which, ink = self._index().query(shapes, predicate="dwithin", distance=0.8)
        return np.bincount(which, np.array(self._costs)[ink], len(shapes))

    def _shunned_costs(self, shapes: Any) -> Any:
        return _SHUNNED * sum(shapely.intersects(area, shapes) for area in self._shunned)


def pinned(layer: Layer, note: Note, target: Point, elbow: Point) -> list[Item]:
    """The leader, its arrowhead, and then the note."""
    side = 1 if elbow[0] >= target[0] else -1
    end = (elbow[0] + side * _LANDING, elbow[1])
    said = note.rightward if side > 0 else note.leftward
    return [
        Path(layer, (target, elbow, end)),
        arrowhead(layer, target, unit(subtract(target, elbow))),
        *(moved(item, end[0] + side * _TEXT_GAP, end[1]) for item in said),
    ]


def readable(angle: float) -> float:
    """The same line's angle, turned so that text reads from the bottom or the right of the sheet."""
    return (angle + 85) % 180 - 85


def _has_text(insert: Insert) -> bool:
    return any(isinstance(part, Text) for part in insert.symbol.items)


def _outline(item: Item) -> Any:
    if isinstance(item, Text):
        return shapely.polygons(text_corners(item))
    return footprint(item).convex_hull if isinstance(item, Insert) else footprint(item)
