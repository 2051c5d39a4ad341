"""The names of sheets, wherever the model gives one."""

from collections.abc import Iterator
from typing import Any

from plansheet.model.checks.common import Data, entries, refer, section
from plansheet.model.project import EACH_PREEMPT, PROFILES, SHEETS, file_names
from plansheet.model.spelling import named, quoted, suggestion
from plansheet.model.validation import KeyPath, Mistake


def check(data: Data) -> Iterator[Mistake]:
    sheets, crossings = section(data, "sheets"), entries(data, "crossings")
    own = file_names([name for name, crossing in crossings if crossing.get("preempt", False) is not False])
    ends = [*own, *(end for name, _ in crossings for end in file_names([name]))]
    names = dict.fromkeys([*SHEETS, PROFILES, *(f"{EACH_PREEMPT}-{end}" for end in ends)])
    for key in ("numbers", "notes"):
        yield from _by_sheet(section(sheets, key), ("sheets", key), names)
    for holder, key in (("sheets", "callouts"), ("project", "revisions")):
        for n, entry in entries(section(data, holder), key):
            listed: Any = entry.get("sheets")
            for index in range(len(listed) if isinstance(listed, list) else 0):
                yield from refer(listed, (holder, key, n, "sheets", index), "sheet", names)


def _by_sheet(mapping: Data, at: KeyPath, names: Data) -> Iterator[Mistake]:
    for typed in list(mapping):
        sheet = named(typed, names)
        if sheet is None:
            yield (*at, typed), f"There is no sheet named {quoted(typed)}.", suggestion(typed, names)
        elif sheet != typed and sheet in mapping:
            yield (*at, typed), f"`{sheet}` is given twice.", "Keep one of them."
        else:
            mapping[sheet] = mapping.pop(typed)
