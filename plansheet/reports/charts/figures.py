"""Matplotlib figures as blocks of the display list, so that they share the report's font and stay vectors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from plansheet.drawing.flow import Block, Row
from plansheet.drawing.items import POINTS_PER_INCH, POINTS_PER_MM, Box, Fill, Item, Layer, Path, Text
from plansheet.drawing.shapes import moved
from plansheet.drawing.text import text_width

FONT_SIZE = 7.5
_LAYER = "G-ANNO-CHRT"
_ASCENT, _DESCENT = 0.73, 0.21  # of the font size
_STYLE: dict[Any, Any] = {
    "font.size": FONT_SIZE,
    "text.parse_math": False,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "0.85",
    "grid.linewidth": 0.4,
    "legend.frameon": False,
    "patch.linewidth": 0.5,
}


@contextmanager
def house_style() -> Iterator[None]:
    """Whatever the user's own matplotlibrc says, the same model gives the same chart."""
    defaults: dict[Any, Any] = {
        key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"
    }
    with matplotlib.rc_context(defaults | _STYLE):
        yield


def new_chart(width: float, height: float, plot: Box) -> tuple[Figure, Axes]:
    """Sizes are in points. `plot` is where the axes lie."""
    figure = Figure((width / POINTS_PER_INCH, height / POINTS_PER_INCH), dpi=POINTS_PER_INCH, frameon=False)
    left, bottom, right, top = plot
    axes = figure.add_axes((left / width, bottom / height, (right - left) / width, (top - bottom) / height))
    axes.patch.set_visible(False)
    return figure, axes


def as_block(figure: Figure) -> Block:
    """Nothing is clipped, so a chart keeps its data within its axes."""
    width, height = map(float, figure.get_size_inches() * POINTS_PER_INCH)
    recorder = _Recorder()
    figure.draw(recorder)
    return Block((Row(tuple(moved(item, 0, -height) for item in recorder.items), height),), width)


def _gray(color: Any) -> float:
    return float(sum(to_rgb(color))) / 3


class _Recorder(RendererBase):
    def __init__(self) -> None:
        super().__init__()
        self.items: list[Item] = []

    def flipy(self) -> bool:
        return False

    def draw_path(self, gc: GraphicsContextBase, path: Any, transform: Any, rgbFace: Any = None) -> None:
        runs = [
            tuple((float(x), float(y)) for x, y in run)
            for run in path.to_polygons(transform, closed_only=False)
        ]
        if rgbFace is not None and (len(rgbFace) < 4 or rgbFace[3] > 0):
            self.items.append(Fill(Layer(_LAYER, gray=_gray(rgbFace)), tuple(runs)))
        if gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0:
            pattern: Any = gc.get_dashes()[1]
            dashes = () if pattern is None else tuple(map(float, pattern))
            pen = Layer(_LAYER, gc.get_linewidth() / POINTS_PER_MM, _gray(gc.get_rgb()), dashes)
            self.items += [Path(pen, run) for run in runs]

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        ink = Layer(_LAYER, gray=_gray(gc.get_rgb()))
        bold = prop.get_weight() == "bold"
        self.items.append(Text(ink, (float(x), float(y)), s, prop.get_size_in_points(), angle, bold=bold))

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return text_width(s, size, prop.get_weight() == "bold"), (_ASCENT + _DESCENT) * size, _DESCENT * size
