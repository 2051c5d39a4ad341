"""The catalogue: every symbol in the folder, with its name and title."""

from collections.abc import Iterator, Sequence

from plansheet.drawing.items import Drawing, Insert, Item, Layer, Page, Path, Text
from plansheet.drawing.shapes import bounds, moved
from plansheet.drawing.symbols import box_ring, symbol, symbol_names
from plansheet.drawing.text import LEADING, SMALLEST, wrap
from plansheet.sheets.frame import BORDER, PAPER, TITLES
from plansheet.sheets.signs import sign_title
from plansheet.version import __version__

SYMBOL = Layer("G-ANNO-SYMB", 0.3)
RULES = Layer("G-ANNO-TABL", 0.13, 0.6)

_TITLE = "SYMBOL CATALOGUE"
_SIZE = PAPER["11x17"]
_LEFT, _BOTTOM, _RIGHT, _TOP = 54.0, 32.0, _SIZE[0] - 26, _SIZE[1] - 26
_HEAD = 34.0
_PAD = 9.0
_ENLARGED = 2.0  # a plan symbol; a sign's face is at its own size
_COLUMNS = 10
_PITCH = (_RIGHT - _LEFT) / _COLUMNS


def catalogue() -> Drawing:
    names = symbol_names()
    signs = [Insert(SYMBOL, symbol(name), (0, 0)) for name in names if _is_sign(name)]
    others = [Insert(SYMBOL, symbol(name), (0, 0), scale=_ENLARGED) for name in names if not _is_sign(name)]
    pages: list[list[Item]] = [[]]
    top = _TOP - _HEAD
    for row in (*_rows(others), *_rows(signs)):
        items, height = _row(row)
        if top - height < _BOTTOM and pages[-1]:
            pages.append([])
            top = _TOP - _HEAD
        pages[-1] += [moved(item, _LEFT, top) for item in items]
        top -= height
    framed = [Page(_SIZE, [*items, *_frame(number, len(pages))]) for number, items in enumerate(pages, 1)]
    return Drawing("symbols", _TITLE, framed, flat=True)


def _is_sign(name: str) -> bool:
    return name.startswith("sign-")


def _columns(shape: Insert) -> int:
    left, _, right, _ = bounds([shape])
    return min(_COLUMNS, int((right - left + 2 * _PAD) // _PITCH) + 1)


def _rows(shapes: Sequence[Insert]) -> Iterator[list[Insert]]:
    row: list[Insert] = []
    for shape in shapes:
        if sum(map(_columns, [*row, shape])) > _COLUMNS:
            yield row
            row = []
        row.append(shape)
    if row:
        yield row


def _row(shapes: Sequence[Insert]) -> tuple[list[Item], float]:
    """The cells, hanging from the origin, and their height."""
    boxes = [bounds([shape]) for shape in shapes]
    picture = max(top - bottom for _, bottom, _, top in boxes) + 2 * _PAD
    items: list[Item] = []
    edges, rows = [0.0], 0
    for shape, (left, bottom, right, top) in zip(shapes, boxes, strict=True):
        width = _columns(shape) * _PITCH
        middle = edges[-1] + width / 2
        edges.append(edges[-1] + width)
        items.append(moved(shape, middle - (left + right) / 2, -(picture + bottom + top) / 2))
        name = shape.symbol.name
        title = "{}: {}\n{}".format(*sign_title(name)) if _is_sign(name) else shape.symbol.title
        lines = [
            (line, bold)
            for words, bold in ((name, True), (title, False))
            for line in wrap(words, width - 2 * _PAD, SMALLEST, bold)
        ]
        for index, (line, bold) in enumerate(lines):
            at = (middle, -picture - SMALLEST * (1 + index * LEADING))
            items.append(Text(TITLES, at, line, SMALLEST, align="center", bold=bold))
        rows = max(rows, len(lines))
    height = picture + rows * SMALLEST * LEADING + _PAD
    items += [Path(RULES, ((x, 0), (x, -height))) for x in edges[1:]]
    return [*items, Path(RULES, ((0, -height), (_COLUMNS * _PITCH, -height)))], height


def _frame(number: int, count: int) -> list[Item]:
    note = "Plan symbols face right, at twice their size. Sign faces are not to one scale."
    return [
        Path(BORDER, box_ring((_LEFT, _BOTTOM, _RIGHT, _TOP)), closed=True),
        Path(TITLES, ((_LEFT, _TOP - _HEAD), (_RIGHT, _TOP - _HEAD))),
        Text(TITLES, (_LEFT + 12, _TOP - 22), _TITLE, 14, bold=True),
        Text(TITLES, (_RIGHT - 12, _TOP - 20), note, 8, align="right"),
        Text(TITLES, (_LEFT, _BOTTOM - 9.5), f"SHEET {number} OF {count}", SMALLEST),
        Text(TITLES, (_RIGHT, _BOTTOM - 9.5), f"Plansheet {__version__}", SMALLEST, align="right"),
    ]
