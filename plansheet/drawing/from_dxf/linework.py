"""The linework of a survey DXF, with its blocks exploded, in the file's own coordinates."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import bulge_to_arc
from numpy.typing import NDArray

from plansheet.drawing.from_dxf.opening import open_dxf
from plansheet.errors import InputError, Problem
from plansheet.files import collector_paused
from plansheet.frozen import frozen

LIMIT_BYTES = 120_000_000
MOST_POINTS = 10_000_000  # once blocks are exploded
MOST_COPIES = 1_000_000
DEEPEST = 20
_ANNOTATION = {"TEXT", "MTEXT", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "POINT", "HATCH", "VIEWPORT"}


@frozen
class Linework:
    lines: NDArray[Any]  # of shapely LineStrings
    insunits: int
    layers: tuple[str, ...]  # every layer that holds something
    warnings: tuple[str, ...]


def read_linework(path: Path, patterns: tuple[str, ...], sagitta: float) -> Linework:
    """The layers that match a pattern, or all visible ones. Curves stay within `sagitta` of their chords."""
    with collector_paused():
        document = open_dxf(path, limit_bytes=LIMIT_BYTES, kind="base map")
        reader = _Reader(document, path, patterns, sagitta)
        points, counts = reader.explode(document.modelspace(), "0", False, ())
    lines = shapely.linestrings(points[:, :2], indices=np.repeat(np.arange(len(counts)), counts))
    lines = lines[np.isfinite(shapely.length(lines))] if len(counts) else np.array([], dtype=object)
    warnings = [
        f"The base map refers to {name}, which is not drawn. Bind it in CAD first." for name in reader.xrefs
    ]
    if reader.skipped:
        kinds = ", ".join(f"{count} {kind}" for kind, count in sorted(reader.skipped.items()))
        warnings.append(f"The base map has objects that are not drawn ({kinds}). Explode them in CAD first.")
    units = document.units if document.dxfversion > "AC1009" else 0  # R12 has none, and ezdxf supplies one
    return Linework(lines, units, tuple(sorted(reader.layers.values())), tuple(warnings))


def layer_matches(layer: str, pattern: str) -> bool:
    return fnmatchcase(layer.casefold(), pattern.casefold().replace("[", "[[]"))


Lines = tuple[NDArray[np.float64], NDArray[np.int64]]  # all their points, and how many each line has


@dataclass
class _Reader:
    document: Drawing
    path: Path
    patterns: tuple[str, ...]
    sagitta: float
    layers: dict[str, str] = field(default_factory=dict)  # as people spell them, by their name in the file
    xrefs: dict[str, None] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)
    _states: dict[str, tuple[bool, bool, bool]] = field(default_factory=dict)
    _blocks: dict[tuple[str, str, bool], Lines] = field(default_factory=dict)
    _copies: int = 0
    _points: int = 0

    def explode(
        self, entities: Iterable[Any], inherited: str, chosen: bool, within: tuple[str, ...]
    ) -> Lines:
        """`inherited` stands for layer 0; `chosen` is whether the user named an enclosing block's layer."""
        points: list[Any] = []
        counts: list[int] = []
        parts: list[Lines] = []
        for entity in entities:
            kind = entity.dxftype()
            if kind in _ANNOTATION:
                continue
            if not entity.dxf.is_supported("layer"):
                self.skipped[kind] += 1
                continue
            if entity.dxf.invisible:
                continue
            layer = inherited if entity.dxf.layer == "0" else entity.dxf.layer
            named, frozen, off = self._state(layer)
            try:
                if kind == "INSERT":
                    if (
                        named or not frozen
                    ):  # a block on a layer that is only off still shows its other layers
                        parts += self._insert(entity, layer, chosen or named, within)
                elif named or (not frozen and not off and (chosen or not self.patterns)):
                    for line in self._trace(entity):
                        if len(line) > 1:
                            points += line
                            counts.append(len(line))
                            self._spend(len(line))
            except (ezdxf.DXFError, ArithmeticError, ValueError, IndexError):
                self.skipped[f"damaged {kind}"] += 1
        parts.append((np.array(points, dtype=float).reshape(-1, 3), np.array(counts, dtype=np.int64)))
        return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])

    def _state(self, layer: str) -> tuple[bool, bool, bool]:
        """Whether a layer is named by the user, frozen, and off or not plotted."""
        if layer not in self._states:
            name = self.layers[layer] = decode_dxf_unicode(layer)
            named = any(layer_matches(name, pattern) for pattern in self.patterns)
            entry = self.document.layers.get(layer) if self.document.layers.has_entry(layer) else None
            hidden = (entry.is_frozen(), entry.is_off() or not entry.dxf.plot) if entry else (False, False)
            self._states[layer] = (named, *hidden)
        return self._states[layer]

    def _insert(self, insert: Any, layer: str, chosen: bool, within: tuple[str, ...]) -> Iterator[Lines]:
        block = self.document.blocks.get(insert.dxf.name or "")
        if block is None or block.block is None:
            self.skipped["undefined block"] += 1
            return
        if (block.block.is_xref or block.block.is_xref_overlay) and not len(block):
            self.xrefs[block.block.dxf.xref_path or block.name] = None
            return
        if block.name in within or len(within) >= DEEPEST:
            raise self._refusal(f"Block {block.name} contains itself, or is nested over {DEEPEST} deep.")
        key = (block.name, layer, chosen)
        if key not in self._blocks:
            self._blocks[key] = self.explode(block, layer, chosen, (*within, block.name))
        points, counts = self._blocks[key]
        self._copies += insert.mcount
        self._spend(len(points) * insert.mcount)
        if len(points):
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                matrix = np.array(list(copy.matrix44().rows()))
                yield points @ matrix[:3, :3] + matrix[3, :3], counts

    def _spend(self, points: int) -> None:
        self._points += points
        if self._points > MOST_POINTS or self._copies > MOST_COPIES:
            raise self._refusal(
                f"The base map is over the limit of {MOST_POINTS:,} points or {MOST_COPIES:,} block copies."
            )

    def _refusal(self, message: str) -> InputError:
        remedy = "Cut the drawing down to the site, or choose fewer layers with location.base_map_layers."
        return InputError(Problem(message, remedy, file=str(self.path)))

    def _trace(self, entity: Any) -> Iterator[list[Any]]:
        """An entity's lines, in world coordinates."""
        kind, dxf = entity.dxftype(), entity.dxf
        if kind == "LINE":
            yield [dxf.start.xyz, dxf.end.xyz]
        elif kind == "LWPOLYLINE":
            yield self._polyline(entity, entity.get_points("xyb"), entity.closed, dxf.elevation)
        elif kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
            vertices = [v.dxf for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
            if entity.is_2d_polyline:
                corners = [(v.location.x, v.location.y, v.bulge) for v in vertices]
                yield self._polyline(entity, corners, entity.is_closed, dxf.elevation.z)
            else:
                yield [v.location.xyz for v in vertices + vertices[: entity.is_closed]]
        elif kind in ("ARC", "CIRCLE"):
            start, sweep = 0.0, 360.0
            if kind == "ARC":
                start, sweep = dxf.start_angle, ezdxf.math.arc_angle_span_deg(dxf.start_angle, dxf.end_angle)
            arc = self._arc(dxf.center, abs(dxf.radius), math.radians(start), math.radians(sweep))
            yield _to_world(entity, arc, dxf.center.z)
        elif kind == "ELLIPSE":
            chords = self._chords(dxf.major_axis.magnitude, math.tau)
            yield [point.xyz for point in entity.vertices(entity.params(chords + 1))]
        elif kind == "SPLINE":
            curve = entity.construction_tool()
            yield [point.xyz for point in curve.approximate(max(12 * curve.count, 48))]
        elif kind in ("3DFACE", "SOLID", "TRACE"):
            yield [point.xyz for point in entity.wcs_vertices(close=True)]
        elif kind == "MLINE":
            for part in entity.virtual_entities():
                if part.dxftype() not in _ANNOTATION:
                    yield from self._trace(part)
        else:
            self.skipped["mesh" if kind == "POLYLINE" else kind] += 1

    def _polyline(self, entity: Any, corners: list[Any], closed: bool, elevation: float) -> list[Any]:
        corners = corners + corners[: bool(closed)]
        points = []
        for index, (x, y, bulge) in enumerate(corners):
            points.append((x, y))
            if abs(bulge) > 1e-6 and index + 1 < len(corners) and (x, y) != (end := corners[index + 1][:2]):
                center, _, _, radius = bulge_to_arc((x, y), end, bulge)
                start = math.atan2(y - center.y, x - center.x)
                points += self._arc(center, radius, start, 4 * math.atan(bulge))[1:-1]
        return _to_world(entity, points, elevation)

    def _chords(self, radius: float, sweep: float) -> int:
        """At most 15 degrees each, since a small circle in a block may be scaled up."""
        per_radian = max(math.sqrt(radius / (8 * self.sagitta)), 12 / math.pi)
        return min(max(math.ceil(abs(sweep) * per_radian), 1), 500)

    def _arc(self, center: Any, radius: float, start: float, sweep: float) -> list[tuple[float, float]]:
        chords, x, y = self._chords(radius, sweep), center.x, center.y
        angles = (start + sweep * step / chords for step in range(chords + 1))
        return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def _to_world(entity: Any, points: list[tuple[float, float]], elevation: float) -> list[Any]:
    """Flat entities are stored in their own plane, which a mirrored one has turned over."""
    placed = [(x, y, elevation) for x, y in points]
    if entity.dxf.hasattr("extrusion") and (plane := entity.ocs()).transform:
        return [point.xyz for point in plane.points_to_wcs(placed)]
    return placed
