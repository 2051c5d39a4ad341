"""timing.pdf: the summary, then every number's working, then the charts."""

from collections.abc import Iterator
from dataclasses import replace

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, heading, paragraph
from plansheet.drawing.items import Drawing
from plansheet.output.pdf import to_bound_pdf
from plansheet.preemption.records import Simulation, Study, Timeline
from plansheet.reports import content, details
from plansheet.reports.content import approach_name
from plansheet.reports.first_page import first_page
from plansheet.reports.form_tables import form_blocks
from plansheet.reports.pages import WIDTH, Chapter, bind, kept_with_next, part_blocks, unbroken
from plansheet.timing.formula import figure


def timing_pdf(analysis: Analysis) -> bytes:
    title = f"{content.subject(analysis)}: {content.title(analysis.model)}"
    return to_bound_pdf(timing_report(analysis), title)


def timing_report(analysis: Analysis) -> list[Drawing]:
    """The report's chapters, each on its own pages."""
    front, later = first_page(analysis)
    basis = [*part_blocks(details.distances_part(analysis)), *part_blocks(content.notes_part(analysis.model))]
    chapters = [("Timing summary", front), ("Summary, continued", [*later, *basis])]
    site = " ".join(f"{name}: {fact}." for name, fact in content.site_facts(analysis) if name != "Operation")
    for study in analysis.studies:
        for sheet in study.worksheets.values():
            chapters.append(
                (f"{sheet.form.agency} form: {study.approach.label}", form_blocks(study, sheet, site))
            )
    chapters += [*_entry(analysis), *_exit_gates(analysis)]
    return bind(chapters, analysis.model, numbered=True)


def _entry(analysis: Analysis) -> Iterator[Chapter]:
    simulation = analysis.simulation
    if simulation is None or not simulation.entries:
        return
    blocks = part_blocks(details.simulation_part(analysis, simulation))
    if pedestrians := details.pedestrian_part(analysis):
        blocks += part_blocks(pedestrians)
    yield "Entry into preemption", [*blocks, *_timelines(analysis, simulation)]


def _timelines(analysis: Analysis, simulation: Simulation) -> Iterator[Block]:
    """Where approaches share one crossing, the signal does the same for all, so one of them is drawn."""
    from plansheet.reports.charts.timeline import timeline_chart

    operation, entries, why = analysis.operation, simulation.entries, ""
    if analysis.site.layout != "two-legs" and len(entries) > 1:
        entries = (min(entries, key=lambda entry: entry.worst.train - _clear_at(entry.worst)),)
        why = " Of all approaches, this one has the least time to spare."
    studies = {study.approach.leg: study for study in analysis.studies if study.timing}
    has_crosswalks = bool(operation and operation.phasing.pedestrian)
    for entry in entries:
        study = studies[entry.leg]
        worst, best = _events(entry.worst) + why, _events(entry.best)
        if study.shortfall:
            worst += " Both cases take the time still to be asked for as provided."
        if operation and len(operation.clear_outs) > 1:
            worst += " Both draw the train at the earliest that this crossing's own times allow."
        if entry.best.train > entry.worst.train:
            best += (
                " The train has slowed, so the advance time is at its longest: the test for a preempt trap."
            )
        end = max(entry.best.end, entry.worst.end)
        for case, timeline, caption in (("Worst", entry.worst, worst), ("Best", entry.best, best)):
            yield from _captioned(f"{case} case: {approach_name(study)}", caption)
            yield timeline_chart(timeline, end, WIDTH, has_crosswalks)


def _clear_at(timeline: Timeline) -> float:
    return timeline.rows["Design vehicle"][-1].end


def _events(timeline: Timeline) -> str:
    """The times that decide the design, which a short bar has no room to show."""
    events = [
        f"{timeline.state}. Right-of-way transfer takes {timeline.transfer:.1f} s.",
        f"The design vehicle is clear at {_clear_at(timeline):.1f} s.",
    ]
    if gates := timeline.rows.get("Gates"):
        events.append(f"The last gate is down at {gates[-1].start:.1f} s.")
    return " ".join(events)


def _exit_gates(analysis: Analysis) -> Iterator[Chapter]:
    studies = [study for study in analysis.studies if "fdot" in study.worksheets]
    if studies:
        yield "Time-space diagrams", [block for study in studies for block in _time_space(analysis, study)]


def _time_space(analysis: Analysis, study: Study) -> list[Block]:
    from plansheet.reports.charts.time_space import time_space_chart

    sheet, entered = study.worksheets["fdot"], analysis.model.crossing.exit_gate_delay
    delay = sheet["18a"] if entered is None else entered
    why = "the least that step 18a allows" if entered is None else "as entered"
    caption = (
        f"A {figure(sheet['length'])} ft vehicle leaves the stop line at the first flash. An arm can strike "
        "it if the arm's bar is gray or black below the path of the vehicle's rear. "
        f"The exit gate starts {figure(delay)} s after the entrance gate, {why}."
    )
    chart = time_space_chart(sheet, sheet["8"] + delay, WIDTH)
    return [*_captioned(f"Time-space diagram: {approach_name(study)}", caption), chart]


def _captioned(title: str, caption: str) -> list[Block]:
    return [replace(heading(title, WIDTH, 9), gap=11), kept_with_next(paragraph(unbroken(caption), WIDTH))]
