"""Arimo, which has Arial's widths, in regular and bold.

The package holds one variable font. Making a whole bold font of it takes seconds, so widths are read straight
from its tables, and only the glyphs that a document uses are ever instanced.
"""

import io
import struct
from collections.abc import Sequence
from functools import cache
from typing import Any

import fontpkg_arimo
from fontTools.ttLib import TTFont

UNITS = 2048  # to the em
ASCENT, DESCENT = 1854, -434
_BOLD_WEIGHT = 700


@cache
def _file() -> bytes:
    return bytes((fontpkg_arimo.ROOT / "files" / "Arimo[wght].ttf").read_bytes())


def _open() -> Any:
    font = TTFont(io.BytesIO(_file()), lazy=True)
    # Numbers for names spare reading the table of glyph names.
    font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
    return font


@cache
def _table(tag: str) -> bytes:
    return bytes(TTFont(io.BytesIO(_file()), lazy=True).reader[tag])


@cache
def glyphs() -> dict[int, int]:
    """The glyph of each character code that the font has."""
    return {code: int(name) for code, name in _open().getBestCmap().items()}


@cache
def advances(bold: bool) -> list[int]:
    """The width of each glyph."""
    regular = [advance for advance, _ in struct.iter_unpack(">Hh", _table("hmtx"))]
    if not bold:
        return regular
    # Bold is the far end of the font's only axis, so each glyph's one delta applies in full.
    deltas = _open()["HVAR"].table.VarStore.VarData[0].Item
    return [advance + delta for advance, (delta,) in zip(regular, deltas, strict=True)]


def heights(glyph: int) -> tuple[int, int]:
    """The lowest and highest ink of a glyph, from the baseline."""
    start, end = struct.unpack_from(">2L", _table("loca"), 4 * glyph)
    if start == end:
        return 0, 0
    _, _, low, _, high = struct.unpack_from(">5h", _table("glyf"), start)
    return low, high


def font_name(bold: bool) -> str:
    return "Arimo-Bold" if bold else "Arimo-Regular"


def subset(codes: Sequence[int], bold: bool) -> bytes:
    """A static TrueType font in which byte n shows the character `codes[n]`."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.recordingPen import DecomposingRecordingPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen
    from fontTools.ttLib.tables._c_m_a_p import CmapSubtable

    source = _open().getGlyphSet(location={"wght": _BOLD_WEIGHT} if bold else None)
    names = {
        number: f"g{number}" if number else ".notdef"
        for number in (0, *(glyphs().get(code, 0) for code in codes))
    }
    outlines = {}
    for number, name in names.items():
        recording, pen = DecomposingRecordingPen(source), TTGlyphPen(None)
        source[str(number)].draw(recording)
        recording.replay(pen)
        outlines[name] = pen.glyph()

    builder = FontBuilder(UNITS)
    builder.updateHead(created=0, modified=0, macStyle=int(bold))
    builder.setupGlyphOrder(list(outlines))
    builder.setupGlyf(outlines)
    builder.setupHorizontalMetrics(
        {name: (advances(bold)[number], outlines[name].xMin) for number, name in names.items()}
    )
    builder.setupHorizontalHeader(ascent=ASCENT, descent=DESCENT)
    builder.setupCharacterMap({})
    by_byte = CmapSubtable.newSubtable(6)
    by_byte.platformID, by_byte.platEncID, by_byte.language = 1, 0, 0
    by_byte.cmap = {byte: names[glyphs().get(code, 0)] for byte, code in enumerate(codes)}
    builder.font["cmap"].tables = [by_byte]
    builder.setupNameTable({"familyName": "Arimo", "psName": font_name(bold)}, mac=False)
    builder.setupPost(keepGlyphNames=False)
    stream = io.BytesIO()
    builder.save(stream)
    return stream.getvalue()
