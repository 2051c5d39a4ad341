"""A static font of just the glyphs that a document uses.

fontTools can instance a variable font itself, but loading that part of it takes longer than drawing a sheet.
"""

import io
import struct
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPointPen
from fontTools.ttLib.sfnt import SFNTReader, SFNTWriter
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable

from plansheet.drawing import font
from plansheet.vectors import Point, add

Contour = list[tuple[Point, bool]]  # each point, and whether it is on the curve

_READING = threading.Lock()  # fontTools unpacks a glyph in place when it is first read


def font_name(bold: bool) -> str:
    return "Arimo-Bold" if bold else "Arimo-Regular"


def subset(codes: Sequence[int], bold: bool) -> bytes:
    """A TrueType font in which byte n shows the character `codes[n]`."""
    numbers = [font.glyphs().get(code, 0) for code in codes]
    names = {number: f"g{number}" if number else ".notdef" for number in (0, *numbers)}
    outlines = {name: _glyph(number, bold) for number, name in names.items()}
    builder = FontBuilder(font.UNITS)
    builder.updateHead(created=0, modified=0, macStyle=int(bold))
    builder.setupGlyphOrder(list(outlines))
    builder.setupGlyf(outlines)
    builder.setupHorizontalMetrics(
        {name: (font.advances(bold)[number], outlines[name].xMin) for number, name in names.items()}
    )
    builder.setupHorizontalHeader(ascent=font.ASCENT, descent=font.DESCENT)
    builder.setupCharacterMap({})
    by_byte = CmapSubtable.newSubtable(6)
    by_byte.platformID, by_byte.platEncID, by_byte.language = 1, 0, 0
    by_byte.cmap = {byte: names[number] for byte, number in enumerate(numbers)}
    builder.font["cmap"].tables = [by_byte]
    builder.setupPost(keepGlyphNames=False)
    stream = io.BytesIO()
    builder.save(stream)
    return _named(SFNTReader(stream), font_name(bold))


def _named(tables: Any, name: str) -> bytes:
    """Adds a table of one record, the PostScript name. fontTools' own writer of it is slow to load."""
    text, stream = name.encode("utf-16-be"), io.BytesIO()
    writer = SFNTWriter(stream, len(tables.keys()) + 1, tables.sfntVersion)
    for tag in tables.tables:
        writer[tag] = tables[tag]
    writer["name"] = struct.pack(">3H6H", 0, 1, 18, 3, 1, 0x409, 6, len(text), 0) + text
    writer.close()
    return stream.getvalue()


def _glyph(number: int, bold: bool) -> Any:
    with _READING:
        contours = _contours(str(number), bold)
    pen = TTGlyphPointPen(None)
    for contour in contours:
        pen.beginPath()
        for point, on_curve in contour:
            pen.addPoint(point, "qcurve" if on_curve else None)
        pen.endPath()
    return pen.glyph()


_source = cache(font.open_font)


@cache
def _contours(name: str, bold: bool) -> list[Contour]:
    glyph = _source()["glyf"][name]
    # There is one variation, from regular to bold: a shift for each point, or for each part of a composite.
    variations = _source()["gvar"].variations.get(name) if bold else None
    shifts = variations[0].coordinates if variations else None
    contours: list[Contour] = []
    if glyph.isComposite():
        for index, part in enumerate(glyph.components):
            part_name, (xx, xy, yx, yy, *offset) = part.getComponentInfo()
            dx, dy = add((offset[0], offset[1]), (shifts and shifts[index]) or (0, 0))
            contours += [
                [((x * xx + y * yx + dx, x * xy + y * yy + dy), on) for (x, y), on in contour]
                for contour in _contours(part_name, bold)
            ]
        return contours
    start = 0
    for end in glyph.endPtsOfContours if glyph.numberOfContours else ():
        points = glyph.coordinates[start : end + 1]
        points = _shifted(points, shifts[start : end + 1]) if shifts else points
        contours.append([(point, bool(glyph.flags[start + n] & 1)) for n, point in enumerate(points)])
        start = end + 1
    return contours


def _shifted(points: Sequence[Point], shifts: Sequence[Point | None]) -> list[Point]:
    """A point with no shift of its own moves with its nearest neighbors that have one, as OpenType says."""
    given = {index: shift for index, shift in enumerate(shifts) if shift is not None}

    def inferred(index: int, axis: int) -> float:
        before = max((n for n in given if n < index), default=max(given))
        after = min((n for n in given if n > index), default=min(given))
        (low, at_low), (high, at_high) = sorted((points[n][axis], given[n][axis]) for n in (before, after))
        if low == high:
            return at_low if at_low == at_high else 0
        return at_low + (at_high - at_low) * min(1, max(0, (points[index][axis] - low) / (high - low)))

    return [
        add(point, given[n] if n in given else (inferred(n, 0), inferred(n, 1))) if given else point
        for n, point in enumerate(points)
    ]
