"""The Railroad Preemption Plan: ODOT Traffic Signal Design Manual, 16.8.1."""

from dataclasses import replace
from functools import cache

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, drawn, heading
from plansheet.drawing.items import Drawing
from plansheet.preemption.own_preempts import preempt_letters
from plansheet.preemption.records import Operation
from plansheet.sheets.followers import follower_blocks
from plansheet.sheets.frame import Frame
from plansheet.sheets.notes import field_mark, inset_legend, legend_blocks, sequence_blocks, storage_feet
from plansheet.sheets.phase_diagram import phase_diagram
from plansheet.sheets.plan.canvas import KEY, Canvas
from plansheet.sheets.plan.dimensions import dimension_span
from plansheet.sheets.plan.intersection import draw_intersection, stops_before_track
from plansheet.sheets.plan.lanes import label_crosswalks
from plansheet.sheets.plan.signal import draw_cabinets

_OTHER_SIDE = 120.0  # points of leader: with one dimension to a street, either side of it will do
_SETTINGS = ((8, 58), (7.5, 58), (7, 58), (7, 48))  # text size, and the height of a ring
_LOWEST_RING = 37  # only where that saves a second sheet


def why_not(analysis: Analysis) -> str:
    return "" if analysis.operation else "There is no traffic signal to preempt."


def preemption_plan(analysis: Analysis) -> Drawing:
    operation = analysis.operation
    assert operation is not None, "the sheet applies only to a signal"
    title = ": ".join(filter(None, ("Railroad preemption plan", preempt_letters(analysis.model))))
    frame = Frame(analysis.model, "preemption-plan", title.upper())
    canvas, equipment = draw_intersection(analysis, frame, phases=True)
    label_crosswalks(canvas)
    draw_cabinets(canvas, equipment.cabinets)
    canvas.second_choice = _OTHER_SIDE
    for study in analysis.studies:
        approach, csd = study.approach.drawn, study.distances.csd or 0.0
        taped = study.approach.measured.get("csd")
        if approach.csd and (taped or (csd and approach.leg not in stops_before_track(operation))):
            curbside = approach.curbside_storage
            span = curbside if curbside and curbside.length - approach.csd.length < 1e-6 else approach.csd
            span, words = replace(span, measured=csd if taped else None), f"CSD {storage_feet(csd)}"
            dimension_span(canvas, f"csd-{approach.leg}", approach, span, words + field_mark(taped))
    column = _column(analysis, operation, frame, canvas)
    return frame.drawing([canvas.finish()], column)


def _column(analysis: Analysis, operation: Operation, frame: Frame, canvas: Canvas) -> list[Block]:
    """The roomiest setting of the notes that fits one sheet, if need be with the legend on the plan."""
    width = frame.column_width
    tables = follower_blocks(analysis, width)

    @cache
    def sequence(size: float) -> list[Block]:
        return sequence_blocks(analysis, width, size)

    @cache
    def rotation(ring_height: float) -> list[Block]:
        if not operation.rings:
            return []
        diagram = phase_diagram(analysis.site, operation, canvas.view.rotation, width, ring_height)
        return [heading("NORMAL PHASE ROTATION", width), drawn(diagram, width)]

    def roomiest(after: list[Block]) -> list[Block] | None:
        columns = ([*sequence(size), *rotation(height), *tables, *after] for size, height in _SETTINGS)
        return next(filter(frame.fits, columns), None)

    canvas.place_labels(KEY)  # some symbols wait for a place
    legend = legend_blocks(canvas.legend, width)
    if column := roomiest(legend):
        return column
    legend = [] if inset_legend(canvas) else legend
    size, height = _SETTINGS[-1]

    def tightest(after: list[Block], alone: bool = False) -> list[Block] | None:
        """The tables go first, to save a sheet: the sequence has what they say of preemption."""
        savings = ((ring, kept) for kept in range(len(tables), -1, -1) for ring in (height, _LOWEST_RING))
        tight = ([*sequence(size), *rotation(ring), *tables[:kept], *after] for ring, kept in savings)
        return roomiest(after) or next((each for each in tight if frame.fits(each, alone)), None)

    if column := tightest(legend):
        return column
    if legend and (column := tightest([])) and inset_legend(canvas, over_streets=True):
        return column
    if frame.has_short_notes and (column := tightest(legend, alone=True)):
        return column
    return [*sequence(size), *rotation(height), *tables, *legend]
