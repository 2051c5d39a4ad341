"""The packet's first pages: the cover, the sheet index and the checklist."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import NOTES, RULES, Block, paragraph, table
from plansheet.drawing.flow import Row
from plansheet.drawing.items import POINTS_PER_INCH, Item, Path, Text
from plansheet.drawing.text import text_width, wrap
from plansheet.model.naming import site_name
from plansheet.reports import content, crossings, summary
from plansheet.reports.packet.checklist import Check
from plansheet.reports.packet.contents import Contents, Document, on_pages, span
from plansheet.reports.pages import (
    WIDTH,
    bind,
    page_title,
    part_blocks,
    revision_blocks,
    section_title,
    shaded_table,
    unbroken,
)
from plansheet.signal.wording import joined

_ADDRESSED = {
    "OR": ("Public crossing safety application", "Attachments for the ODOT Rail Division"),
    "WA": ("Grade crossing petition", "For the Washington Utilities and Transportation Commission"),
}
_PLAIN = ("Grade crossing application packet", "")
_INDENT = 16.0
_LEADER = replace(RULES, dashes=(0.7, 2.3))


def front_matter(analysis: Analysis, contents: Contents, checks: Sequence[Check]) -> list[Document]:
    chapters = {
        "cover": ("Cover", _cover(analysis, contents, checks)),
        "index": ("Sheet index", _index(contents)),
        "checklist": ("Checklist", _checklist(analysis, checks)),
    }
    drawings = bind(list(chapters.values()), analysis.model)
    return [Document(name, each.title, each.pages) for name, each in zip(chapters, drawings, strict=True)]


def _cover(analysis: Analysis, contents: Contents, checks: Sequence[Check]) -> list[Block]:
    model = analysis.model
    project = model.project
    kind, addressee = _ADDRESSED.get(project.state, _PLAIN)
    lines = [
        (kind.upper(), 14, True, 0),
        (addressee, 11, False, 5),
        (content.title(model), 24, True, 44),
        (site_name(model) * (site_name(model) != content.title(model)), 14, False, 10),
        (f"USDOT crossing no. {content.main_setting(analysis, 'usdot') or '_' * 12}", 14, False, 6),
        (project.status, 12, True, 26),
    ]
    facts = [*content.site_facts(analysis), ("Packet", _standing(contents, checks))]
    return [
        Block((Row((), 110.0),), WIDTH),
        *(replace(paragraph(text, WIDTH, size, bold, "center"), gap=gap) for text, size, bold, gap in lines),
        replace(table((), facts, WIDTH, 9.5, shares=(15, 85)), gap=50),
        *revision_blocks(model),
        *part_blocks(content.notes_part(model)),
    ]


def _standing(contents: Contents, checks: Sequence[Check]) -> str:
    counts, found = Counter(check.status for check in checks), contents.find("checklist")
    return (
        f"{contents.page_count} pages. The checklist on {on_pages(found[1]) if found else ''} lists what is "
        f"still missing ({counts['Missing']}) and to confirm ({counts['To confirm']})"
    )


def _index(contents: Contents) -> list[Block]:
    remark = (
        "These are the packet's page numbers, as at the foot of each page and in a PDF viewer. Attachments "
        "are bound as they came, with no number added. Print sheets at full size to keep their scale."
    )
    blocks = [page_title("Sheet index"), paragraph(remark, WIDTH, 8.5)]
    for document, numbers in contents:
        drawing = f", drawing{'s' * (len(document.numbers) > 1)} {joined(document.numbers)}"
        rows = _index_rows(
            document.title + drawing * bool(document.numbers), _paper(document), span(numbers), 0
        )
        for title, index in document.parts:
            if not re.fullmatch(r"Sheet \d+ of \d+", title):  # its document's row has said as much
                rows += _index_rows(title, "", str(numbers[index]), _INDENT)
        blocks.append(Block((replace(rows[0], keep=len(rows) > 1), *rows[1:]), WIDTH, gap=6))
    return blocks


def _paper(document: Document) -> str:
    papers = {" × ".join(f"{side / POINTS_PER_INCH:.3g}" for side in sorted(size)) for size in document.sizes}
    return f"{papers.pop()} in" if len(papers) == 1 else "several sizes"


def _index_rows(title: str, paper: str, pages: str, indent: float) -> list[Row]:
    """A title, which may wrap, with a leader from its last line to its pages."""
    size, bold = (8.5, False) if indent else (9.5, True)
    lines = wrap(title, WIDTH - indent - 150, size, bold)
    words = [Text(NOTES, (indent, -size), line, size, bold=bold) for line in lines]
    end = indent + text_width(lines[-1], size, bold)
    last: list[Item] = [Text(NOTES, (WIDTH, -size), pages, size, align="right", bold=bold)]
    if paper:
        last.append(Text(NOTES, (end + 8, -size), paper, 8))
        end += 8 + text_width(paper, 8)
    last.append(Path(_LEADER, ((WIDTH - text_width(pages, size, bold) - 5, -size), (end + 5, -size))))
    return [Row((text, *(last if text is words[-1] else ())), size + 3) for text in words]


def _checklist(analysis: Analysis, checks: Sequence[Check]) -> list[Block]:
    blocks = [
        page_title("Checklist"),
        paragraph(
            "Drawn up from the model and the attachments' labels. It does not judge what an attachment "
            "says, and the agency may ask for more.",
            WIDTH,
            8.5,
        ),
    ]
    for status, title, column in (
        ("Missing", "Still missing", "What to do"),
        ("To confirm", "To confirm", "Why"),
        ("Present", "Present", "Where"),
    ):
        rows = [(check.item, unbroken(check.detail)) for check in checks if check.status == status]
        blocks.append(section_title(title, gap=12))
        listed = shaded_table(("Item", column), rows, 8, shares=(33, 67))
        blocks.append(listed if rows else paragraph("Nothing.", WIDTH, 8))
    blocks += part_blocks(crossings.crossings_part(analysis), crossings.SHARES)
    if analysis.assumptions and content.why_no_report(analysis):
        blocks += part_blocks(summary.assumptions_part(analysis.assumptions))  # no timing report lists them
    return blocks
