"""A title block's linework and named fields, and filling them in."""

from collections.abc import Mapping
from dataclasses import field, replace
from functools import cache
from typing import Any

import yaml

from plansheet.data import data_folder
from plansheet.drawing.fitting import Words, fit
from plansheet.drawing.items import PART, Align, Box, Insert, Item, Layer, Symbol, Text
from plansheet.drawing.shapes import Placement
from plansheet.drawing.symbols import shape_item
from plansheet.drawing.text import CAP_HEIGHT, SMALLEST, text_width
from plansheet.frozen import frozen
from plansheet.vectors import Point

TITLE_BLOCK = Layer("G-ANNO-TTLB")
_OPTIONAL = ("highway",)  # the fields that a finished sheet may leave empty: a city street is no highway


@frozen
class Entry:
    field: str
    size: float = SMALLEST
    bold: bool = False
    blank: str = ""  # shown when the field is empty
    tag: str = ""  # its attribute in CAD, if not the field's own name


@frozen
class Slot:
    """A box that holds one field, or several one under another."""

    entries: tuple[Entry, ...]
    box: Box
    align: Align = "left"
    label: str = ""
    placement: Placement = field(default_factory=Placement)  # of the box, where the text is turned


@frozen
class TitleBlock:
    """In points from its lower left corner. One that has an `area` is a whole border, drawn on the paper."""

    size: Point
    items: tuple[Item, ...]
    slots: tuple[Slot, ...]
    logo_box: Box | None = None
    logo_label: str = ""
    owner: Mapping[str, str] = field(default_factory=dict)  # whose it is, unless the project says otherwise
    area: Box | None = None  # left free for the drawing
    corner: Point = (0.0, 0.0)  # the size of what a border has in the lower right corner of that area
    warnings: tuple[str, ...] = ()

    def without_prompts(self) -> "TitleBlock":
        """As on a finished sheet, which does not ask for a logo or for an optional field."""
        slots = tuple(
            replace(
                slot, entries=tuple(replace(e, blank="") if e.field in _OPTIONAL else e for e in slot.entries)
            )
            for slot in self.slots
        )
        return replace(self, slots=slots, logo_label="")

    def filled(
        self, values: Mapping[str, str], at: Point, scale: float, has_logo: bool
    ) -> tuple[Insert, list[str]]:
        """The block with its attributes, and the fields that were too long for it."""
        items = list(self.items)
        if self.logo_box and not has_logo:
            label, _ = fit(PART, [Words("LOGO", self.logo_label, SMALLEST)], self.logo_box, "center")
            items += label
        too_long: list[str] = []
        for slot in self.slots:
            texts, fields = _fill(slot, values)
            items += [slot.placement.item(text) for text in texts]
            too_long += fields
        attributes: dict[str, str] = {}
        for index, item in enumerate(items):
            if isinstance(item, Text) and item.tag:
                # A field may be shown twice, but each attribute needs a tag of its own.
                tag = f"{item.tag}-{index}" if item.tag in attributes else item.tag
                attributes[tag], items[index] = item.text, replace(item, text="", tag=tag)
        symbol = Symbol("title-block", "Title block", tuple(items))
        return Insert(TITLE_BLOCK, symbol, at, scale=scale, values=attributes), too_long


def _fill(slot: Slot, values: Mapping[str, str]) -> tuple[list[Text], list[str]]:
    shown = [e for e in slot.entries if values.get(e.field) or e.blank] or [slot.entries[0]]
    words = [Words(e.tag or e.field.upper(), values.get(e.field) or e.blank, e.size, e.bold) for e in shown]
    left, bottom, right, top = slot.box
    labels = []
    texts, cut = fit(PART, words, slot.box, slot.align)
    if slot.label:
        after = left + text_width(slot.label, SMALLEST) + 3
        baseline = (bottom + top - CAP_HEIGHT * SMALLEST) / 2
        beside, cut = fit(PART, words, (after, bottom, max(right, after + 1), top), slot.align)
        if (cut or len(beside) > len(words)) and top - bottom >= 17:
            # A tall box has more room under its label than beside it.
            baseline = top - 6.7
            texts, cut = fit(PART, words, (left, bottom, right, top - 8.2), slot.align)
        else:
            texts = beside
        labels.append(Text(PART, (left, baseline), slot.label, SMALLEST))
    tags = {each.tag for each in cut}
    return [*labels, *texts], [e.field for e, each in zip(shown, words, strict=True) if each.tag in tags]


@cache
def built_in(name: str) -> TitleBlock:
    text = (data_folder("title_blocks") / f"{name}.yaml").read_text(encoding="utf-8")
    return from_data(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def from_data(data: Mapping[str, Any]) -> TitleBlock:
    """From the contents of a title block's YAML file."""

    def entry(given: Mapping[str, Any]) -> Entry:
        return Entry(**{key: given[key] for key in ("field", "size", "bold", "blank") if key in given})

    slots = tuple(
        Slot(
            tuple(map(entry, [given, *given.get("then", [])])),
            given["box"],
            given.get("align", "left"),
            given.get("label", ""),
        )
        for given in data.get("fields", [])
    )
    logo = data.get("logo", {})
    items = tuple(map(shape_item, data.get("shapes", [])))
    return TitleBlock(
        data["size"], items, slots, logo.get("box"), logo.get("label", ""), data.get("owner", {})
    )
