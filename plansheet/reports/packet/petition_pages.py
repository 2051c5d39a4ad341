"""The petition on paper: each question at the left, and its answer or a ruled blank at the right."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from plansheet.drawing.blocks import NOTES, RULES, Block, outline, paragraph
from plansheet.drawing.flow import Row
from plansheet.drawing.items import Align, Fill, Item, Path, Text
from plansheet.drawing.shapes import moved
from plansheet.drawing.symbols import box_ring
from plansheet.drawing.text import SMALLEST, text_width
from plansheet.model import Model
from plansheet.reports.packet.contents import Document
from plansheet.reports.packet.questions import Question, Section, Table
from plansheet.reports.pages import (
    WIDTH,
    bind,
    kept_whole,
    kept_with_next,
    page_title,
    section_title,
    shaded_table,
    unbroken,
)

TITLE = "Answers to the WUTC petition"

_SIZE = 8.5
_QUESTION, _ANSWER = 20.0, 226.0  # where each starts
_MARK = 9.0  # the room before an answer for the mark of a measured one
_LINE = 17.0  # between ruled lines: room for handwriting
_BOX = 7.0
_INTRODUCTION = (
    "The sections and numbers are those of the commission's petition to construct or reconstruct a "
    "highway-rail grade crossing and inter-tie it with a highway signal. The questions are shortened here: "
    "check them against the commission's current form. Tables, and answers with a dot, are worked out "
    "from the model of the site. Ruled lines and empty boxes are still to be filled in."
)


def petition_document(sections: Sequence[Section], model: Model) -> Document:
    blocks = [page_title(TITLE), paragraph(_INTRODUCTION, WIDTH, _SIZE)]
    for section in sections:
        blocks += _section(section)
    document = Document("petition", TITLE, bind([(TITLE, blocks)], model)[0].pages)
    parts = [(each.heading, document.pages_with(each.heading)[0]) for each in sections if each.number]
    return replace(document, parts=parts)


def _section(section: Section) -> list[Block]:
    blocks = [section_title(section.heading, gap=14)] if section.number else []
    if section.remark:
        blocks.append(paragraph(section.remark, WIDTH, _SIZE))
    last = ""
    for question in section.questions:
        blocks += _question(question, "" if question.number == last else question.number)
        last = question.number
    # A waiver is signed on the page that says what it is.
    return [*map(kept_with_next, blocks[:-1]), blocks[-1]] if section.remark else blocks


def _question(question: Question, number: str) -> Iterator[Block]:
    width = (WIDTH if question.table else _ANSWER - _MARK - 6) - _QUESTION
    words = paragraph(unbroken(question.words), width, _SIZE)
    items = [*paragraph(number, _QUESTION, _SIZE).items, *(moved(each, _QUESTION, 0) for each in words.items)]
    if question.table:
        yield Block((Row(tuple(items), words.height, keep=True),), WIDTH, gap=7)
        yield _table(question.table)
        return
    if question.measured:
        items += [moved(item, _ANSWER - _MARK, 0) for item in paragraph("•", _MARK, _SIZE).items]
    rows, depth = [_shifted(row, _ANSWER) for row in _answer(question)], 0.0
    while rows and depth < words.height:  # those beside the question; the rest may run on to another page
        row = rows.pop(0)
        items += [moved(item, 0, -depth) for item in row.items]
        depth += row.height
    first = Row(tuple(items), max(depth, words.height), keep=bool(rows))
    yield Block((first, *rows), WIDTH, gap=_LINE - _SIZE if question.blank and not question.choices else 5)


def _answer(question: Question) -> list[Row]:
    width = WIDTH - _ANSWER
    rows = _boxes(question, width)
    if question.outline:
        rows += outline(question.outline, width, SMALLEST + 0.5).rows
    rows += paragraph(unbroken(question.answer), width, _SIZE, bold=not question.choices).rows
    if not rows:
        for line, height in enumerate([_SIZE + 2, *[_LINE] * (question.lines - 1)], 1):
            rule = Path(RULES, ((0, -height), (width, -height)))
            rows.append(Row((rule,), height, keep=line < question.lines))
    return rows


def _boxes(question: Question, width: float) -> list[Row]:
    lines: list[list[Item]] = []
    x = width
    for choice in question.choices:
        chosen = choice in question.chosen
        length = _BOX + 4 + text_width(choice, _SIZE, bold=True)
        if x + length > width:
            lines.append([])
            x = 0.0
        lines[-1] += [
            Path(NOTES, box_ring((x, -2 - _BOX, x + _BOX, -2)), closed=True),
            Text(NOTES, (x + _BOX + 4, -_SIZE), choice, _SIZE, bold=chosen),
        ]
        if chosen:
            lines[-1].append(Fill(NOTES, (box_ring((x + 1.3, -0.7 - _BOX, x + _BOX - 1.3, -3.3)),)))
        x += length + 14
    return [Row(tuple(items), 12.0) for items in lines]


def _table(given: Table) -> Block:
    """Kept on one page. Columns of numbers are centered."""
    align: list[Align] = [
        "center" if all(re.fullmatch(r"[-+\d.]+", cell) for cell in column) else "left"
        for column in zip(*given.rows, strict=True)
    ]
    block = kept_whole(shaded_table(given.header, given.rows, 8, align, given.shares, WIDTH - _QUESTION))
    rows = [_shifted(row, _QUESTION) for row in block.rows]
    return replace(block, rows=tuple(rows), header=_shifted(block.header, _QUESTION), gap=3)


def _shifted(row: Row, dx: float) -> Row:
    return replace(row, items=tuple(moved(item, dx, 0) for item in row.items))
