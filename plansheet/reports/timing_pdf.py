"""timing.pdf: the summary, then every number's working, then the charts."""

from collections.abc import Iterator

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block
from plansheet.drawing.items import Drawing
from plansheet.output.pdf import to_bound_pdf
from plansheet.preemption.records import Simulation, Timeline
from plansheet.reports import content, details
from plansheet.reports.content import approach_name
from plansheet.reports.exit_gates import exit_gate_chapters
from plansheet.reports.first_page import first_page
from plansheet.reports.form_tables import form_blocks
from plansheet.reports.pages import WIDTH, Chapter, bind, captioned, part_blocks
from plansheet.reports.simulation import simulation_part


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
    chapters += [*_entry(analysis), *exit_gate_chapters(analysis)]
    return bind(chapters, analysis.model, numbered=True)


def _entry(analysis: Analysis) -> Iterator[Chapter]:
    simulation = analysis.simulation
    if simulation is None or not simulation.entries:
        return
    blocks = part_blocks(simulation_part(analysis, simulation))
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
            yield from captioned(f"{case} case: {approach_name(study)}", caption)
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
