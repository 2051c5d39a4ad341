"""packet.pdf: everything that goes to the state with an application, in one file."""

from collections.abc import Sequence

from plansheet.analysis import Analysis
from plansheet.drawing.items import Drawing
from plansheet.preemption.own_preempts import preempt_letters
from plansheet.reports.content import subject, title
from plansheet.reports.packet.attachments import read_attachments
from plansheet.reports.packet.binding import bound
from plansheet.reports.packet.checklist import checklist
from plansheet.reports.packet.contents import Contents, Document, report_document, sheet_document
from plansheet.reports.packet.front import front_matter
from plansheet.reports.packet.petition import petition
from plansheet.reports.packet.petition_pages import petition_document
from plansheet.sheets.own_words import drawing_numbers

__all__ = ["packet"]


def packet(
    analysis: Analysis,
    drawings: Sequence[Drawing],
    timing_pdf: bytes | None,
    preempts: Sequence[tuple[Analysis, bytes]] = (),
) -> bytes:
    """Bind the sheets, each preempt's timing report and the user's attachments. Raises InputError."""
    model = analysis.model
    attachments = read_attachments(model)
    sections = petition(analysis) if model.project.state == "WA" else []
    body: list[Document] = [petition_document(sections, model)] if sections else []
    if model.project.state == "OR":
        from plansheet.sheets.profiles import profiles

        drawings = [*drawings, profiles(analysis)]
    numbered = bool(model.sheets.numbers)  # one number that every sheet shares tells none of them apart
    body += (sheet_document(each, drawing_numbers(model, each.name) * numbered) for each in drawings)
    body += [report_document(timing_pdf, f"{subject(analysis)} report")] if timing_pdf else []
    body += (
        report_document(pdf, f"{subject(own)} report: {preempt_letters(own.model)}", "preempt-timing")
        for own, pdf in preempts
    )
    body += attachments

    # The front pages give page numbers that depend on how many front pages there are.
    front: list[Document] = []
    while True:
        contents = Contents((*front, *body))
        settled = [document.page_count for document in front]
        front = front_matter(analysis, contents, checklist(analysis, contents, sections))
        if settled == [document.page_count for document in front]:
            return bound(Contents((*front, *body)), f"Application packet: {title(model)}")
