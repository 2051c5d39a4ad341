"""Letter pages: blocks flowed between a running head and a foot."""

import re
from collections.abc import Sequence
from dataclasses import replace

from plansheet.drawing.blocks import NOTES, RULES, heading, paragraph, table
from plansheet.drawing.flow import Block, stack
from plansheet.drawing.items import Align, Drawing, Item, Page, Path, Text
from plansheet.drawing.text import SMALLEST, wrap
from plansheet.model import Model
from plansheet.reports.content import Part, stamp, title

Chapter = tuple[str, list[Block]]

_SIZE = (612.0, 792.0)
_LEFT, _BOTTOM, _RIGHT, _TOP = 50.0, 46.0, 576.0, 744.0
WIDTH, HEIGHT = _RIGHT - _LEFT, _TOP - _BOTTOM
_FIGURE_WIDTH, _SOURCE_WIDTH = 53.0, 108.0


def part_blocks(part: Part, shares: Sequence[float] = (), size: float = 7.5) -> list[Block]:
    blocks = [replace(heading(part.title, WIDTH, 10), gap=9)]
    if part.rows:
        align: list[Align] = ["right" if n in part.figures else "left" for n in range(len(part.header))]
        if part.header[0] == "":  # a column for each approach
            count = len(part.figures)
            shares = [WIDTH - _FIGURE_WIDTH * count - _SOURCE_WIDTH, *[_FIGURE_WIDTH] * count, _SOURCE_WIDTH]
        rows = [[unbroken(str(cell)) for cell in row] for row in part.rows]
        blocks.append(table(part.header, rows, WIDTH, size, align, shares))
    return [*blocks, paragraph(unbroken("\n".join(part.remarks)), WIDTH)]


def unbroken(text: str) -> str:
    """A number stays on the line with its unit."""
    return re.sub(r"(?<=\d) (?=(s|ft|mph)\b)", "\u00a0", text)


def kept_with_next(block: Block) -> Block:
    return replace(block, rows=tuple(replace(row, keep=True) for row in block.rows))


def bind(chapters: Sequence[Chapter], model: Model) -> list[Drawing]:
    """Each chapter starts a page. Pages are numbered through the whole report."""
    drawings = [Drawing("timing", name, _flow(blocks)) for name, blocks in chapters]
    pages = [(drawing.title, page) for drawing in drawings for page in drawing.pages]
    project, made_by = title(model), stamp(model)
    for number, (chapter, page) in enumerate(pages, 1):
        page.paper += [
            *_margin_line(_TOP + 12, project, "", chapter),
            Path(RULES, ((_LEFT, _TOP + 7), (_RIGHT, _TOP + 7))),
            Path(RULES, ((_LEFT, _BOTTOM - 7), (_RIGHT, _BOTTOM - 7))),
            *_margin_line(_BOTTOM - 17, made_by, model.project.status, f"Page {number} of {len(pages)}"),
        ]
    return drawings


def _flow(blocks: list[Block]) -> list[Page]:
    pages = []
    while blocks:
        items, blocks = stack(blocks, (_LEFT, _BOTTOM, _RIGHT, _TOP))
        if blocks and not items:
            raise ValueError("A row of the report is taller than a page.")
        pages.append(Page(_SIZE, items))
    return pages


def _margin_line(y: float, left: str, middle: str, right: str) -> list[Item]:
    room = WIDTH / (3 if middle else 2) - 12
    texts = (
        Text(NOTES, (_LEFT, y), _shortened(left, room), SMALLEST),
        Text(NOTES, ((_LEFT + _RIGHT) / 2, y), _shortened(middle, room), SMALLEST, align="center"),
        Text(NOTES, (_RIGHT, y), _shortened(right, room), SMALLEST, align="right"),
    )
    return [text for text in texts if text.text]


def _shortened(text: str, room: float) -> str:
    """A running head only reminds: the whole name is in the body of the report."""
    first, *more = wrap(text, room, SMALLEST) or [""]
    return f"{first} …" if more else first
