"""A coarse picture of the ink in a frame, on which thousands of places for a label are tried at once."""

from typing import Any

import numpy as np
import shapely

from plansheet.drawing.items import Box

CELL = 2.0  # points
_BLOCK = 2  # cells
_HOLLOW = 60.0  # square points: a larger area could hold a label inside its outline


class InkMap:
    """Each cell holds what it costs a leader to pass through it; a cell with no ink holds 0."""

    def __init__(self, frame: Box) -> None:
        self._origin = np.array(frame[:2])
        self._costs = np.zeros(((np.array(frame[2:]) - self._origin) // CELL + 1).astype(int), np.float32)
        self._tolls = np.zeros_like(self._costs)
        self._sums: Any = np.zeros(
            np.add(self._costs.shape, 1), np.int32
        )  # of inked cells below and to the left

    def __copy__(self) -> "InkMap":
        other = InkMap.__new__(InkMap)
        other._origin, other._costs, other._sums = self._origin, self._costs.copy(), self._sums.copy()
        other._tolls = self._tolls
        return other

    def charge(self, area: Any, toll: float) -> None:
        """Makes each cell of an area cost a leader more, without taking it for ink."""
        (x0, x1), (y0, y1) = self._cells(np.reshape(area.bounds, (2, 2)))
        # One test serves a block of cells: a toll need not be exact.
        x, y = np.arange(x0, x1 + 1, _BLOCK)[:, None], np.arange(y0, y1 + 1, _BLOCK)
        shapely.prepare(area)
        middles = (self._origin[axis] + (cells + _BLOCK / 2) * CELL for axis, cells in enumerate((x, y)))
        inside = shapely.contains_xy(area, *middles).repeat(_BLOCK, 0).repeat(_BLOCK, 1)
        self._tolls = self._tolls.copy()
        self._tolls[x0 : x1 + 1, y0 : y1 + 1] += toll * inside[: x1 + 1 - x0, : y1 + 1 - y0]

    def numbers(self, points: Any) -> Any:
        """The number of each point's cell, by which its toll and its cost are looked up."""
        x, y = self._cells(points)
        return x * self._costs.shape[1] + y

    def tolls(self, numbers: Any) -> Any:
        return self._tolls.take(numbers)

    def costs(self, numbers: Any) -> Any:
        return self._costs.take(numbers)

    def mark(self, shapes: Any, costs: Any) -> None:
        dotted, long = shapes.copy(), shapely.length(shapes) > 0  # GEOS refuses a line of no length
        dotted[long] = shapely.segmentize(shapes[long], CELL * 0.8)
        points, which = shapely.get_coordinates(dotted, return_index=True)
        if not len(points):
            return
        columns, rows = cells = self._cells(points)
        changed = np.s_[columns.min() : columns.max() + 1, rows.min() : rows.max() + 1]
        inked = self._costs[changed] > 0
        np.maximum.at(self._costs, cells, costs[which].astype(np.float32))
        for index in np.flatnonzero(shapely.area(shapes) > _HOLLOW):
            (x0, x1), (y0, y1) = self._cells(np.reshape(shapes[index].bounds, (2, 2)))
            # Every other cell is enough: no label is smaller.
            xs, ys = np.arange(x0, x1 + 1, 2), np.arange(y0, y1 + 1, 2)
            x, y = self._origin[0] + (xs[:, None] + 0.5) * CELL, self._origin[1] + (ys + 0.5) * CELL
            block = self._costs[x0 : x1 + 1 : 2, y0 : y1 + 1 : 2]
            np.maximum(block, costs[index] * shapely.contains_xy(shapes[index], x, y), out=block)
        self._count((self._costs[changed] > 0) & ~inked, columns.min() + 1, rows.min() + 1)

    def _count(self, new: Any, x: int, y: int) -> None:
        """Adds a block of newly inked cells to the running sums, which are slow to make afresh."""
        added, (width, height) = new.cumsum(1, dtype=np.int32).cumsum(0, dtype=np.int32), new.shape
        sums = self._sums[x:, y:]
        sums[:width, :height] += added
        sums[width:, :height] += added[-1]
        sums[:width, height:] += added[:, -1:]
        sums[width:, height:] += added[-1, -1]

    def inked_cells(self, boxes: Any) -> Any:
        """How many cells with ink each box touches."""
        (x0, y0), (x1, y1), sums = self._cells(boxes[:, :2]), self._cells(boxes[:, 2:]), self._sums
        x0, x1, y1 = x0 * sums.shape[1], (x1 + 1) * sums.shape[1], y1 + 1
        return sums.take(x1 + y1) - sums.take(x0 + y1) - sums.take(x1 + y0) + sums.take(x0 + y0)

    def _cells(self, points: Any) -> tuple[Any, Any]:
        x, y = (((points[..., axis] - self._origin[axis]) / CELL).astype(np.intp) for axis in (0, 1))
        width, height = self._costs.shape  # on arrays this small, `clip` takes several times as long
        return np.minimum(np.maximum(x, 0), width - 1), np.minimum(np.maximum(y, 0), height - 1)
