"""Symbols, read from their data files."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import yaml

from plansheet.data import data_folder
from plansheet.drawing.items import INHERIT, PART, Box, Circle, Fill, Item, Path, Symbol, Text
from plansheet.vectors import Point, along, from_angle

_DEGREES_A_STEP = 7.5


@cache
def symbol(name: str) -> Symbol:
    """The symbol in symbols/NAME.yaml."""
    text = (data_folder("symbols") / f"{name}.yaml").read_text(encoding="utf-8")
    data = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    anchors = {key: _point(point) for key, point in data.get("anchors", {}).items()}
    return Symbol(name, data["title"], tuple(map(shape_item, data["shapes"])), anchors)


def symbol_names() -> list[str]:
    return sorted(file.stem for file in data_folder("symbols").glob("*.yaml"))


def shape_item(shape: Mapping[str, Any]) -> Item:
    """One entry of a data file's `shapes`."""
    layer = replace(
        PART,
        weight=shape.get("weight", INHERIT),
        gray=shape.get("gray", INHERIT),
        dashes=tuple(shape.get("dashes", ())),
    )
    filled = shape.get("filled", False)
    if "line" in shape:
        return Path(layer, tuple(map(_point, shape["line"])), shape.get("closed", False))
    if "fill" in shape:
        return Fill(layer, (tuple(map(_point, shape["fill"])),))
    if "circle" in shape:
        return Circle(layer, _point(shape["circle"]), shape["radius"], filled)
    if "arc" in shape:
        return Path(layer, arc(_point(shape["arc"]), shape["radius"], shape["from"], shape["to"]))
    if "box" in shape:
        ring = box_ring(shape["box"], shape.get("corner", 0))
        return Fill(layer, (ring,)) if filled else Path(layer, ring, closed=True)
    options = {key: shape[key] for key in ("angle", "align", "bold", "tag") if key in shape}
    return Text(layer, _point(shape["at"]), str(shape["text"]), shape.get("size", 7), **options)


def arc(center: Point, radius: float, start: float, end: float) -> tuple[Point, ...]:
    """Points on a circle from one angle to another: clockwise if `end` is the smaller."""
    steps = max(4, math.ceil(abs(end - start) / _DEGREES_A_STEP))
    return tuple(
        along(center, from_angle(start + (end - start) * step / steps), radius) for step in range(steps + 1)
    )


def box_ring(box: Box, corner: float = 0) -> tuple[Point, ...]:
    """The outline of a box, with its corners rounded to a radius."""
    left, bottom, right, top = box[0] + corner, box[1] + corner, box[2] - corner, box[3] - corner
    corners = ((left, bottom), (right, bottom), (right, top), (left, top))
    if not corner:
        return corners
    return tuple(
        point for n, center in enumerate(corners) for point in arc(center, corner, 180 + 90 * n, 270 + 90 * n)
    )


def _point(pair: Any) -> Point:
    x, y = pair
    return float(x), float(y)
