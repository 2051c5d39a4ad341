"""The Railroad Preemption Plan: ODOT Traffic Signal Design Manual, 16.8.1."""

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, drawn, heading
from plansheet.drawing.items import Drawing
from plansheet.operation.records import Operation
from plansheet.sheets.frame import Frame
from plansheet.sheets.notes import legend_blocks, sequence_blocks, storage_feet
from plansheet.sheets.phase_diagram import phase_diagram
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.dimensions import dimension_span
from plansheet.sheets.plan.intersection import draw_intersection, stops_before_track
from plansheet.sheets.plan.lanes import label_crosswalks
from plansheet.sheets.plan.signal import draw_cabinets


def why_not(analysis: Analysis) -> str:
    return "" if analysis.operation else "There is no traffic signal to preempt."


def preemption_plan(analysis: Analysis) -> Drawing:
    operation = analysis.operation
    assert operation is not None, "the sheet applies only to a signal"
    frame = Frame(analysis.model, "preemption-plan", "RAILROAD PREEMPTION PLAN")
    canvas, equipment = draw_intersection(analysis, frame, phases=True)
    label_crosswalks(canvas)
    draw_cabinets(canvas, equipment.cabinets)
    for study in analysis.studies:
        approach, csd = study.approach, study.distances.csd
        if approach.csd and csd and approach.leg not in stops_before_track(operation):
            dimension_span(canvas, f"csd-{approach.leg}", approach, approach.csd, f"CSD {storage_feet(csd)}")
    plan = canvas.finish()
    return frame.drawing([plan], _column(analysis, operation, frame, canvas))


def _column(analysis: Analysis, operation: Operation, frame: Frame, canvas: Canvas) -> list[Block]:
    """The roomiest setting of the notes that fits one sheet."""
    width = frame.column_width
    legend = legend_blocks(canvas.legend, width)
    for size, ring_height in ((8.5, 62), (8, 58), (7.5, 56), (7, 52), (7, 44)):
        diagram = phase_diagram(analysis.site, operation.phasing, canvas.view.rotation, width, ring_height)
        rotation = [heading("NORMAL PHASE ROTATION", width), drawn(diagram, width)]
        blocks = [*sequence_blocks(analysis, width, size), *rotation, *legend]
        if frame.fits(blocks):
            break
    return blocks
