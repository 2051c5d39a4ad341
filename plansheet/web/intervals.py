"""The table of indications and its small plans, as the editor shows them."""

from typing import Any

from plansheet.analysis import Analysis
from plansheet.drawing.items import Item, Page
from plansheet.drawing.shapes import bounds, moved
from plansheet.output.svg import to_svg
from plansheet.preemption.indications import columns
from plansheet.reports.indications import NOTE, indications_part
from plansheet.sheets.interval_plans import interval_plan, key

_SIZE = 200.0  # points


def intervals(analysis: Analysis) -> dict[str, Any] | None:
    """None where no signal is preempted."""
    operation = analysis.operation
    if operation is None or operation.kind == "none":
        return None
    table = indications_part(analysis.site, operation)
    return {
        "plans": [
            {"title": column.title, "svg": _svg(interval_plan(analysis.site, column, _SIZE))}
            for column in columns(operation)
        ],
        "key": _svg(key(_SIZE)),
        "note": NOTE,
        "header": table.header,
        "rows": table.rows,
    }


def _svg(items: list[Item]) -> str:
    _, bottom, _, top = bounds(items)
    return to_svg(Page((_SIZE + 2, top - bottom + 4), [moved(item, 1, 2 - bottom) for item in items]))
