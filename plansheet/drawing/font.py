"""The measures of Arimo, which has Arial's widths, in regular and bold.

The package holds one variable font, and making a whole bold font of it takes seconds. So the few numbers
that layout needs are read straight from its tables.
"""

import io
import struct
from functools import cache
from typing import Any

import fontpkg_arimo
from fontTools.ttLib import TTFont

UNITS = 2048  # to the em
ASCENT, DESCENT = 1854, -434
FILE = fontpkg_arimo.ROOT / "files" / "Arimo[wght].ttf"


def open_font() -> Any:
    """The font, with each glyph's number for its name: the table of names is slow to read."""
    font = TTFont(io.BytesIO(FILE.read_bytes()), lazy=True)
    font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
    return font


@cache
def _table(tag: str) -> bytes:
    with TTFont(FILE, lazy=True) as font:
        return bytes(font.reader[tag])


@cache
def glyphs() -> dict[int, int]:
    """The glyph of each character code that the font has."""
    return {code: int(name) for code, name in open_font().getBestCmap().items()}


@cache
def advances(bold: bool) -> list[int]:
    """The width of each glyph."""
    regular = [advance for advance, _ in struct.iter_unpack(">Hh", _table("hmtx"))]
    if not bold:
        return regular
    # Bold is the far end of the only axis, so each glyph's one delta applies in full. They end the table.
    deltas = struct.unpack(f">{len(regular)}h", _table("HVAR")[-2 * len(regular) :])
    return [advance + delta for advance, delta in zip(regular, deltas, strict=True)]


def heights(glyph: int) -> tuple[int, int]:
    """The lowest and highest ink of a glyph, from the baseline."""
    start, end = struct.unpack_from(">2L", _table("loca"), 4 * glyph)
    if start == end:
        return 0, 0
    _, _, low, _, high = struct.unpack_from(">5h", _table("glyf"), start)
    return low, high
