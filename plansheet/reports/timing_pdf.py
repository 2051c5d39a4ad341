"""timing.pdf: the summary, then every number's working, then the charts."""

from plansheet.analysis import Analysis
from plansheet.drawing.items import Drawing
from plansheet.output.pdf import to_bound_pdf
from plansheet.preemption.crossings import approach_title
from plansheet.reports import content, crossings, details
from plansheet.reports.crossing_signals import further_parts
from plansheet.reports.exit_gates import exit_gate_chapters
from plansheet.reports.first_page import first_page
from plansheet.reports.form_tables import form_blocks
from plansheet.reports.indications import indication_chapters
from plansheet.reports.options import option_chapters
from plansheet.reports.pages import bind, part_blocks, revision_blocks
from plansheet.reports.simulation import entry_chapters


def timing_pdf(analysis: Analysis) -> bytes:
    title = f"{content.subject(analysis)}: {content.title(analysis.model)}"
    return to_bound_pdf(timing_report(analysis), title)


def timing_report(analysis: Analysis) -> list[Drawing]:
    """The report's chapters, each on its own pages."""
    front, later = first_page(analysis)
    basis = [
        *(block for part in further_parts(analysis) for block in part_blocks(part)),
        *part_blocks(details.distances_part(analysis)),
        *part_blocks(crossings.crossings_part(analysis), crossings.SHARES),
        *revision_blocks(analysis.model),
        *part_blocks(content.notes_part(analysis.model)),
    ]
    chapters = [("Timing summary", front), ("Summary, continued", [*later, *basis])]
    for study in analysis.all_studies:
        label, site = approach_title(analysis.site, study.approach), content.form_heading(analysis, study)
        for sheet in study.worksheets.values():
            chapters.append((f"{sheet.form.agency} form: {label}", form_blocks(study, sheet, site)))
    chapters += [*indication_chapters(analysis), *entry_chapters(analysis), *exit_gate_chapters(analysis)]
    chapters += option_chapters(analysis)
    return bind(chapters, analysis.model, numbered=True)
