"""A plan being drawn, and its labels."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from string import ascii_uppercase

from plansheet.drawing.blocks import Block, height_of, outline, stack
from plansheet.drawing.items import (
    Align,
    Box,
    Dimension,
    Fill,
    Handle,
    Insert,
    Item,
    Layer,
    Path,
    Text,
    View,
)
from plansheet.drawing.labels import Board, Note, pinned, readable
from plansheet.drawing.shapes import bounds, explode, footprint, moved
from plansheet.drawing.symbols import box_ring
from plansheet.drawing.text import CAP_HEIGHT, text_width, wrap
from plansheet.geometry.site import Site
from plansheet.sheets.frame import Plan
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.scale import bar_scale, north_arrow
from plansheet.sheets.plan.surface import LegendEntry as LegendEntry
from plansheet.sheets.plan.surface import Surface
from plansheet.vectors import Point, along, angle_of, between, from_angle, left_of, opposite, subtract, unit

LABEL_SIZE = 7.5
_LABEL_LEADING = 9.3
_LABEL_WIDTHS = (165.0, 112.0)  # the narrower is tried where the wider has no room
_FARTHEST = 420.0  # the cost of a place, in points of leader, past which a long label becomes a note
_SHORT = 24  # characters

# Labels are placed in this order: those with the least choice of place first.
_PINNED, IN_PLACE, DIMENSIONS, KEY, CALLOUTS, _BEFORE_NAMES, NAMES = range(7)


class Canvas(Surface):
    """Draw all linework and ask for labels in any order; `finish` then finds room for the labels."""

    def __init__(self, site: Site, view: View, sheet: str, key: bool = True) -> None:
        """`sheet` starts the name of each label; `key` asks for a north arrow and a bar scale."""
        super().__init__(site, view)
        self.sheet = sheet
        self.warnings: list[str] = []
        self.board = Board(view.frame)
        self._paper: list[Item] = []
        self._inked = False
        self._keyed: list[tuple[str, int, str]] = []
        self._jobs: list[tuple[int, Callable[[], object]]] = [(KEY, self._north_and_scale)] * key

    def text(
        self, layer: Layer, words: str, middle: Point, angle: float = 0, size: float = 7, bold: bool = False
    ) -> Text:
        """Text centred on a point of the plan, at an angle on the paper, turned to read upright."""
        return centred(layer, words, self.view.to_paper(middle), angle, size, bold)

    def later(self, order: int, job: Callable[[], object]) -> None:
        self._jobs.append((order, job))

    def caption(
        self,
        candidates: Iterable[Sequence[Item]],
        otherwise: Callable[[], object] | None = None,
        order: int = IN_PLACE,
    ) -> None:
        """Text with no leader: the first candidate that has room."""

        def place() -> None:
            chosen = self.board.first_clear(candidates)
            self.items += chosen
            if not chosen and otherwise:
                otherwise()

        self.later(order, place)

    def callout(
        self,
        name: str,
        lines: Sequence[str],
        targets: Sequence[Point],
        picture: Insert | None = None,
        bold: bool = False,
        needed: bool = True,
    ) -> None:
        """A note, with any picture, on a leader to one of the targets. The model can pin it by name."""
        key = f"{self.sheet}/{name}"
        tips = [self.view.to_paper(target) for target in targets if self.shows(target, 2)]
        pin = next(
            (at for label, at in self.site.model.sheets.labels.items() if label.lower() == key.lower()), None
        )
        said = " ".join(lines)

        def place() -> None:
            items: list[Item] = []
            if pin:
                note, elbow = _note(lines, picture, _LABEL_WIDTHS[0], bold), self.view.to_paper(pin)
                tip = min(tips, key=lambda tip: math.dist(tip, elbow))
                if self.board.is_clear(pinned(layers.LABEL, note, tip, elbow)[2:]):
                    items = self.board.pin(layers.LABEL, note, tip, elbow)
                else:
                    self.warnings.append(f"The label {key} has no room where it is pinned, so it was moved.")
            notes = (_note(lines, picture, width, bold) for width in _LABEL_WIDTHS)
            items = items or self.board.callout(layers.LABEL, notes, tips, _FARTHEST)
            if not items and needed:
                items = self._crowded(lines, tips, bold)
            if items and isinstance(leader := items[0], Path):
                elbow_and_box = (leader.points[1], *box_ring(bounds(items[2:])))
                self.handles.append(Handle(f"label:{key}", said, elbow_and_box))
            self.items += items

        if tips:
            self.later(_PINNED if pin else CALLOUTS, place)

    def dimension(self, name: str, start: Point, end: Point, words: str, offsets: Iterable[float]) -> None:
        """The distance between two points. Its line may lie at any of `offsets`, in feet to their left."""
        first, last = self.view.to_paper(start), self.view.to_paper(end)

        def place() -> None:
            options: list[tuple[float, int, Dimension]] = []
            for rank, offset in enumerate(offsets if math.dist(first, last) > 1 else ()):
                texts = _dimension_texts(words, first, last, offset * self.view.points_per_foot)
                for choice, text in enumerate(texts):
                    item = Dimension(layers.DIMENSION, first, last, offset * self.view.points_per_foot, text)
                    if self.board.is_clear([text], 2):
                        cost = self.board.crossing_cost(p for p in explode(item) if isinstance(p, Path))
                        options += (
                            [] if cost is None else [(cost + 5 * rank + 8 * choice, len(options), item)]
                        )
                        break
            if options:
                item = min(options)[2]
                self.items.append(item)
                self.board.add([item])
                # A name between a dimension and what it measures would read as part of it.
                self.later(_BEFORE_NAMES, lambda: self.board.keep_clear(footprint(item).convex_hull))
            else:
                self.callout(name, [words], [between(start, end)])

        if self.shows(start) and self.shows(end):
            self.later(DIMENSIONS, place)

    def place_labels(self) -> None:
        if not self._inked:
            self.board.add(self.items)
            self.board.shun(self.on_paper(self.site.pavement.intersection(self.window)))
            self._inked = True
        while self._jobs:
            self._jobs.sort(key=lambda job: job[0])
            self._jobs.pop(0)[1]()

    def inset(self, blocks: Sequence[Block]) -> bool:
        """Sets blocks in a free part of the plan, after its labels. Tells whether there was room."""
        self.place_labels()
        width, height = max(block.width for block in blocks), height_of(blocks)
        left, bottom, right, top = box = self.board.emptiest(self._boxes(width + 12, height + 12, (0, 1)))
        if not self.board.is_clear(
            [Fill(layers.LABEL, (box_ring((left + 3, bottom + 3, right - 3, top - 3)),))]
        ):
            return False
        self.board.reserve(box)
        self._paper += stack(blocks, (left + 6, bottom, right, top - 6))[0]
        return True

    def finish(self) -> Plan:
        self.place_labels()
        if self._keyed and not any(
            self.inset([outline(self._keyed, width, 7.0)]) for width in (230, 160, 115)
        ):
            for _, _, said in self._keyed:
                self._no_room(said)
        return Plan(
            self.view, [*self._underlay, *self.items], self._paper, self.handles, warnings=self.warnings
        )

    def _crowded(self, lines: Sequence[str], tips: list[Point], bold: bool) -> list[Item]:
        """A short label goes as far as it must; a long one becomes a lettered note."""
        said = " ".join(lines)
        keyed = len(said) > _SHORT
        words = (
            f"NOTE {ascii_uppercase[len(self._keyed) % 26] * (1 + len(self._keyed) // 26)}" if keyed else said
        )
        items = self.board.callout(
            layers.LABEL, [_note([words], None, _LABEL_WIDTHS[0], bold or keyed)], tips
        )
        if not items:
            self._no_room(said)
        elif keyed:
            self._keyed.append((f"{words}:", 0, said))
        return items

    def _no_room(self, said: str) -> None:
        self.warnings.append(
            f'There is no room for the label "{said}". Pin other labels, or use larger paper.'
        )

    def _boxes(self, width: float, height: float, rows: tuple[int, int]) -> list[Box]:
        """Places for something of this size: corners first, then edges. Row 0 is the foot of the view."""
        left, bottom, right, top = self.view.frame
        shares: list[Point] = [(x, y) for y in rows for x in (0, 1)]
        shares += [(x / 12, y) for y in rows for x in range(1, 12)]
        shares += [(x / 8, y / 10) for x in (0, 8, 1, 7, 2, 6, 3, 5) for y in range(1, 10)]
        corners = [
            (left + x * (right - left - width), bottom + y * (top - bottom - height)) for x, y in shares
        ]
        return [(x, y, x + width, y + height) for x, y in corners]

    def _north_and_scale(self) -> None:
        for items, rows in ((north_arrow(self.view), (1, 0)), (bar_scale(self.view), (0, 1))):
            x0, y0, x1, y1 = bounds(items)
            box = self.board.emptiest(self._boxes(x1 - x0 + 20, y1 - y0 + 16, rows))
            if not self.board.is_clear([Fill(layers.SCALE, (box_ring(box),))], 0):
                self.erase(box)
            self._paper += [moved(item, box[0] + 10 - x0, box[1] + 8 - y0) for item in items]
            self.board.reserve(box)


def centred(layer: Layer, words: str, middle: Point, angle: float, size: float, bold: bool = False) -> Text:
    angle = readable(angle)
    baseline = along(middle, left_of(from_angle(angle)), -size * CAP_HEIGHT / 2)
    return Text(layer, baseline, words, size, angle, "center", bold)


def _note(lines: Sequence[str], picture: Insert | None, width: float, bold: bool) -> Note:
    """The leader ends level with the first line, or with the middle of the picture."""
    rows = [row for line in lines for row in wrap(line, width, LABEL_SIZE, bold)]

    def said(align: Align, side: int) -> list[Item]:
        x, y = 0.0, -LABEL_SIZE * CAP_HEIGHT / 2
        items: list[Item] = []
        if picture:
            left, bottom, right, top = bounds([picture])
            items.append(moved(picture, -left if side > 0 else -right, -(bottom + top) / 2))
            x, y = side * (right - left + 4), y + (len(rows) - 1) * _LABEL_LEADING / 2
        for index, row in enumerate(rows):
            items.append(
                Text(layers.LABEL, (x, y - index * _LABEL_LEADING), row, LABEL_SIZE, align=align, bold=bold)
            )
        return items

    return Note(said("left", 1), said("right", -1))


def _dimension_texts(words: str, first: Point, last: Point, offset: float) -> Iterator[Text]:
    """Above the line and between its ends if there is room; else below it, beyond an end, or across it."""
    forward = unit(subtract(last, first))
    angle, length = readable(angle_of(forward)), math.dist(first, last)
    middle = along(between(first, last), left_of(forward), offset)
    above, width = left_of(from_angle(angle)), text_width(words, LABEL_SIZE)
    outward = left_of(forward) if offset > 0 else opposite(left_of(forward))
    places: list[tuple[Point, float]] = []
    if width + 6 < length:
        slack = (length - width) / 2 - 3
        places += [
            (along(along(middle, forward, slack * n), above, lift), angle)
            for n in (0, 0.45, -0.45, 0.9, -0.9)
            for lift in (5.4, -5.4)
        ]
    places.append((along(middle, outward, width / 2 + 7), angle + 90))
    places += [(along(middle, forward, side * (length / 2 + width / 2 + 12)), angle) for side in (1, -1)]
    return (centred(layers.DIMENSION, words, place, turn, LABEL_SIZE) for place, turn in places)
