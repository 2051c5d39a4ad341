"""The things that a drawing is made of. Back ends only replay them.

Every coordinate is in points on the paper, from its lower left corner; angles are degrees counter-clockwise.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path as FilePath
from typing import Literal

from plansheet.vectors import Point

Box = tuple[float, float, float, float]  # left, bottom, right, top
Align = Literal["left", "center", "right"]


@dataclass(frozen=True)
class Layer:
    """Colour, weight and line type come from the layer."""

    name: str
    weight: float = 0.25  # millimetres
    grey: float = 0.0  # 0 is black and 1 is white
    dashes: tuple[float, ...] = ()  # points on, points off, ...
    plots: bool = True


@dataclass(frozen=True)
class Path:
    """A polyline. Runs of points that lie on a circle reach CAD as arcs."""

    layer: Layer
    points: tuple[Point, ...]
    closed: bool = False


@dataclass(frozen=True)
class Fill:
    """A solid area in the layer's grey, with no outline. Rings after the first are holes."""

    layer: Layer
    rings: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class Circle:
    layer: Layer
    center: Point
    radius: float
    filled: bool = False


@dataclass(frozen=True)
class Text:
    """One line of text. `at` is on its baseline."""

    layer: Layer
    at: Point
    text: str
    size: float = 7.5  # the font size
    angle: float = 0.0
    align: Align = "left"
    bold: bool = False
    tag: str = ""  # within a symbol: the name of the attribute that fills it


@dataclass(frozen=True)
class Symbol:
    """A small shape about its own origin, pointing along +x. It becomes a block in CAD."""

    name: str
    title: str  # its words in a legend
    items: tuple["Item", ...]
    anchors: Mapping[str, Point] = field(default_factory=dict)


@dataclass(frozen=True)
class Insert:
    """A symbol set on the paper. Its parts take this layer unless they have a grey or weight of their own."""

    layer: Layer
    symbol: Symbol
    at: Point
    angle: float = 0.0
    scale: float = 1.0
    values: Mapping[str, str] = field(default_factory=dict)  # attribute text, by tag


@dataclass(frozen=True)
class Dimension:
    """The distance between two points, with its dimension line `offset` to the left of start-to-end."""

    layer: Layer
    start: Point
    end: Point
    offset: float
    text: Text


@dataclass(frozen=True)
class Image:
    layer: Layer
    file: FilePath
    box: Box


Item = Path | Fill | Circle | Text | Insert | Dimension | Image


@dataclass(frozen=True)
class View:
    """A window on the plan: `center` of the plan, in feet, lies at the middle of `frame`."""

    frame: Box
    center: Point
    scale: float  # feet to the inch
    rotation: float = 0.0  # how far the plan is turned on the paper


@dataclass(frozen=True)
class Ground:
    """How plan feet become CAD coordinates."""

    origin: Point = (0.0, 0.0)
    units_per_foot: float = 1.0
    insunits: int = 2


@dataclass(frozen=True)
class Handle:
    """Something that the editor can drag. Only SVG shows it."""

    key: str  # what a drag changes: the editor knows the meaning
    title: str
    points: tuple[Point, ...]  # its outline or line


@dataclass
class Page:
    """`plan` is seen through `view`, and is CAD's model space; `paper` is everything else, drawn over it."""

    size: Point
    paper: list[Item] = field(default_factory=list)
    view: View | None = None
    plan: list[Item] = field(default_factory=list)  # already cut to the view's frame
    handles: list[Handle] = field(default_factory=list)


@dataclass
class Drawing:
    name: str  # its file name, without the ending
    title: str
    pages: list[Page]
    ground: Ground = Ground()
    warnings: list[str] = field(default_factory=list)
