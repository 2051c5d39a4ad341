"""Fitting given words into a fixed box."""

from collections.abc import Sequence
from dataclasses import replace

from plansheet.drawing.items import Align, Box, Layer, Text
from plansheet.drawing.text import CAP_HEIGHT, LEADING, SMALLEST, text_width, wrap
from plansheet.frozen import frozen

_POINTERS = ("(SEE NOTES)", "*")
_STEP = 0.5  # points


@frozen
class Words:
    """Text at the size that it would like. Its lines are tagged TAG, TAG_2 and so on."""

    tag: str
    text: str
    size: float
    bold: bool = False


def fit(layer: Layer, entries: Sequence[Words], box: Box, align: Align) -> tuple[list[Text], list[Words]]:
    """Lines for entries stacked about the middle of a box: wrapped, then stepped down to the smallest size.

    Also gives the entries that still do not fit. Their last line points to the notes, which must hold them.
    """
    left, bottom, right, top = box
    width = right - left
    # No box holds more letters than it has square points, so the rest of a huge entry need not be measured.
    entries = [replace(entry, text=entry.text[: int(width * (top - bottom)) + 200]) for entry in entries]
    while True:
        wrapped = [_wrap_evenly(entry, width) for entry in entries]
        if _height(entries, wrapped) <= top - bottom or all(entry.size <= SMALLEST for entry in entries):
            break
        largest = max(entry.size for entry in entries)
        entries = [replace(entry, size=max(SMALLEST, min(entry.size, largest - _STEP))) for entry in entries]

    cut: set[int] = set()
    while _height(entries, wrapped) > top - bottom and max(map(len, wrapped)) > 1:
        index = max(range(len(entries)), key=lambda n: len(wrapped[n]))
        wrapped[index].pop()
        cut.add(index)
    for index in cut:
        wrapped[index][-1] = _pointing(wrapped[index][-1], entries[index], width)

    x = {"left": left, "center": (left + right) / 2, "right": right}[align]
    y = (bottom + top + _height(entries, wrapped)) / 2
    texts = []
    for entry, lines in zip(entries, wrapped, strict=True):
        for index, line in enumerate(lines):
            tag = f"{entry.tag}_{index + 1}" if index and entry.tag else entry.tag
            at = (x, y - entry.size * (LEADING + CAP_HEIGHT) / 2)
            texts.append(Text(layer, at, line, entry.size, align=align, bold=entry.bold, tag=tag))
            y -= entry.size * LEADING
    return texts, [entries[index] for index in sorted(cut)]


def _height(entries: Sequence[Words], wrapped: Sequence[Sequence[str]]) -> float:
    return sum(entry.size * LEADING * len(lines) for entry, lines in zip(entries, wrapped, strict=True))


def _wrap_evenly(entry: Words, width: float) -> list[str]:
    """As few lines as the width allows, of like length, so that no word is left alone on the last."""
    lines = wrap(entry.text, width, entry.size, entry.bold)
    if len(lines) == 2 and (at := entry.text.casefold().find(" at ")) > 0:  # one street to a line
        halves = [entry.text[:at], entry.text[at + 1 :]]
        if all(wrap(half, width, entry.size, entry.bold) == [half] for half in halves):
            return halves
    if 1 < len(lines) <= 3:
        for share in (0.6, 0.7, 0.8, 0.9):
            narrower = wrap(entry.text, width * share, entry.size, entry.bold)
            if len(narrower) == len(lines) and " ".join(narrower) == " ".join(lines):
                return narrower
    return lines or [""]


def _pointing(line: str, entry: Words, width: float) -> str:
    words = line.split(" ")
    for count in range(len(words), -1, -1):
        shorter = " ".join([*words[:count], _POINTERS[0]])
        if text_width(shorter, entry.size, entry.bold) <= width:
            return shorter
    return _POINTERS[1]
