"""Measuring and wrapping text."""

import unicodedata
from functools import cache, lru_cache

from plansheet.drawing import font

CAP_HEIGHT = 0.688  # of the font size
SMALLEST = 7.0  # points
LEADING = 1.22  # from one baseline to the next, of the font size


def clean(text: str) -> str:
    """Text as one line can show it: breaks and control characters become spaces, and unseen marks go."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_cleaned, unicodedata.normalize("NFC", text)))


def _cleaned(character: str) -> str:
    category = unicodedata.category(character)
    if category in ("Cc", "Zl", "Zp", "Zs"):
        return " "
    return "" if category in ("Cf", "Cs") or character in "\ufffe\uffff" else character


def missing(text: str) -> set[str]:
    """The characters that the font cannot draw."""
    return {character for character in clean(text) if ord(character) not in font.glyphs()}


def font_warnings(text: str) -> list[str]:
    lacking = sorted(missing(text))
    named = ", ".join(f"{character} (U+{ord(character):04X})" for character in lacking[:10])
    more = f" and {len(lacking) - 10} more" if len(lacking) > 10 else ""
    return [f"The font has no {named}{more}. The PDF leaves a gap for each."] if lacking else []


@lru_cache(maxsize=8192)
def _ems(text: str, bold: bool) -> float:
    glyphs, advances = font.glyphs(), font.advances(bold)
    return sum(advances[glyphs.get(ord(character), 0)] for character in clean(text)) / font.UNITS


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _ems(text, bold) * size


@cache
def _heights(character: str) -> tuple[int, int]:
    return font.heights(font.glyphs().get(ord(character), 0))


@lru_cache(maxsize=8192)
def text_heights(text: str) -> tuple[float, float]:
    """How far the ink reaches below (negative) and above the baseline, as shares of the font size."""
    lows, highs = zip((0, CAP_HEIGHT * font.UNITS), *map(_heights, set(clean(text))), strict=True)
    return min(lows) / font.UNITS, max(highs) / font.UNITS


def wrap(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Lines no wider than `width`. Line breaks are kept, and a word too long for a line is broken."""
    room = width / size + 1e-9
    space = _ems(" ", bold)
    lines: list[str] = []
    for given in text.splitlines():
        used = room
        # A no-break space holds its words together.
        for word in filter(None, (clean(word).strip() for word in given.replace("\t", " ").split(" "))):
            for piece in _pieces(word, room, bold):
                length = _ems(piece, bold)
                if piece is word and used + space + length <= room:
                    lines[-1] += " " + piece
                    used += space + length
                else:
                    lines.append(piece)
                    used = length
    return lines


def _pieces(word: str, room: float, bold: bool) -> list[str]:
    if _ems(word, bold) <= room:
        return [word]
    pieces, start, used = [], 0, 0.0
    for index, character in enumerate(word):
        length = _ems(character, bold)
        if used + length > room and index > start:
            pieces.append(word[start:index])
            start, used = index, 0.0
        used += length
    return [*pieces, word[start:]]
