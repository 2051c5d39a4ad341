"""The timing report's chapter on four-quadrant gates."""

from collections.abc import Iterator

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block
from plansheet.preemption.gate_timing import delay_reason, exit_gate_delay
from plansheet.preemption.records import Study
from plansheet.reports.content import approach_name
from plansheet.reports.pages import WIDTH, Chapter, captioned
from plansheet.timing.formula import figure


def exit_gate_chapters(analysis: Analysis) -> Iterator[Chapter]:
    studies = [study for study in analysis.studies if "fdot" in study.worksheets]
    if studies:
        yield "Time-space diagrams", [block for study in studies for block in _time_space(analysis, study)]


def _time_space(analysis: Analysis, study: Study) -> list[Block]:
    from plansheet.reports.charts.time_space import time_space_chart

    sheet = study.worksheets["fdot"]
    delay, why = exit_gate_delay(analysis.model, sheet), delay_reason(analysis.model, sheet)
    caption = (
        f"A {figure(sheet['length'])} ft vehicle leaves the stop line at the first flash. An arm can strike "
        "it if the arm's bar is gray or black below the path of the vehicle's rear. "
        f"The exit gate starts {figure(delay)} s after the entrance gate, {why}."
    )
    chart = time_space_chart(sheet, sheet["8"] + delay, WIDTH)
    return [*captioned(f"Time-space diagram: {approach_name(study)}", caption), chart]
