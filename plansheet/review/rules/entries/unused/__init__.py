"""Keys that are entered, and have no effect on this site."""

from collections.abc import Iterator
from functools import cache

from plansheet.geometry.crossings.measured import taped_on
from plansheet.model.keys import entered_values
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.review.rules.entries.unused import crossings, documents, preemption, streets
from plansheet.review.rules.entries.unused.idle import Idle

# The first row that fits a key gives the reason.
IDLE = (*preemption.ROWS, *crossings.ROWS, *streets.ROWS, *documents.ROWS)


@cache
def _rows(pattern: str) -> list[Idle]:
    return [row for row in IDLE if any(f"{pattern}.".startswith(f"{key}.") for key in row.keys)]


def unused_settings(case: Case) -> Iterator[Finding]:
    told: set[Idle] = set()
    taped = {each.key for approach in case.site.all_approaches for each in taped_on(case.site, approach)}
    for entry in (each for each in entered_values(case.model) if each.key not in taped):
        row = next((row for row in _rows(entry.pattern) if row.when(case, entry)), None)
        # To ask for no interval, or for the usual one, where there can be none is no mistake.
        if row is None or row in told or (entry.default == "auto" and entry.value in ("auto", False)):
            continue
        own = "preemption.ptr_signs" if entry.key.startswith("preemption.ptr_signs") else entry.key
        own = f"crossings.{entry.names[0]}" if row.keys == ("crossings.*",) else own
        key, subject = row.together or (own, own)
        told |= {row} if row.together else set()
        meant = not row.fact and bool(entry.value or entry.default)
        cure = " Remove it, or correct what rules it out." * meant
        message = f"{subject} has no effect here: {row.why}.{cure}"
        yield Finding("unused-setting", "warning" if meant else "info", "the model", message, key or own)


CHECKS = (unused_settings,)
