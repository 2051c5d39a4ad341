"""Notes and figures that several sheets print, so that each prints them alike."""

from functools import partial

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, heading, legend, outline
from plansheet.geometry.site import Measurement
from plansheet.rounding import round_down, round_up
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.surface import LegendEntry

FIELD_NOTE = "Field-measured, or worked from a field measurement. It governs: do not scale it from the plan."


def sequence_blocks(analysis: Analysis, width: float, size: float = 7.5) -> list[Block]:
    entries = [(item.number, item.level, item.text) for item in analysis.sequence]
    title = "RAILROAD PREEMPTION SEQUENCE" if analysis.operation else "SEQUENCE OF OPERATION"
    return [heading(title, width), outline(entries, width, size)] if entries else []


def legend_blocks(entries: list[LegendEntry], width: float, columns: int = 2) -> list[Block]:
    unique = {title: (sample, title) for sample, title in entries}
    return [heading("LEGEND", width), legend(unique.values(), width, columns=columns)] if unique else []


def inset_legend(canvas: Canvas, over_streets: bool = False) -> bool:
    """Sets a plan's legend in a free part of it, or over other streets. Tells whether there was room."""
    inset = canvas.inset_over_streets if over_streets else partial(canvas.inset, on_pavement=False)
    shapes = (legend_blocks(canvas.legend, width, columns) for width, columns in ((160, 1), (310, 2)))
    return bool(canvas.legend) and any(map(inset, shapes))


def numbered(title: str, notes: list[str], width: float) -> list[Block]:
    entries = [(f"{number}.", 0, note) for number, note in enumerate(notes, 1)]
    return [heading(title, width), outline(entries, width, 7.0)] if notes else []


def storage_feet(length: float) -> str:
    """Room to stand in is rounded down."""
    return f"{round_down(length, 0):.0f}'"


def clearance_feet(length: float) -> str:
    """A distance to be cleared is rounded up."""
    return f"{round_up(length, 0):.0f}'"


def field_mark(found: Measurement | None) -> str:
    """What follows a dimension's figure where that is not the drawn length. A star needs FIELD_NOTE."""
    return "" if found is None else " (FIELD-MEASURED)" if found.as_taped else " *"
