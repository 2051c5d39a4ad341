"""The names of sheets, wherever the model gives one."""

from collections.abc import Iterator
from typing import Any

from plansheet.model.checks.common import Data, entries, refer, refer_by_key, section
from plansheet.model.project import EACH_PREEMPT, PROFILES, SHEETS, file_names
from plansheet.model.validation import Mistake


def check(data: Data) -> Iterator[Mistake]:
    sheets, crossings = section(data, "sheets"), entries(data, "crossings")
    own = file_names([name for name, crossing in crossings if crossing.get("preempt", False) is not False])
    ends = [*own, *(end for name, _ in crossings for end in file_names([name]))]
    names = dict.fromkeys([*SHEETS, PROFILES, *(f"{EACH_PREEMPT}-{end}" for end in ends)])
    for key in ("numbers", "notes"):
        yield from refer_by_key(section(sheets, key), ("sheets", key), "sheet", names)
    for holder, key in (("sheets", "callouts"), ("project", "revisions")):
        for n, entry in entries(section(data, holder), key):
            listed: Any = entry.get("sheets")
            for index in range(len(listed) if isinstance(listed, list) else 0):
                yield from refer(listed, (holder, key, n, "sheets", index), "sheet", names)
