"""The report's first page, which names everything that a reviewer must know however much there is."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, height_of, paragraph, table
from plansheet.model import Assumption
from plansheet.reports import content, summary
from plansheet.reports.content import Part
from plansheet.reports.pages import HEIGHT, WIDTH, page_title, part_blocks
from plansheet.review.finding import Finding

_FINDING_SHARES = (19, 63, 18)
_ACROSS = 3  # assumptions to a row, where only their values are given


def first_page(analysis: Analysis) -> tuple[list[Block], list[Block]]:
    """The page, and what has to follow in full because the page has room only to name it."""
    model, findings = analysis.model, analysis.findings
    facts = "\n".join(f"{name}: {fact}." for name, fact in content.site_facts(analysis))
    top = [
        page_title(content.subject(analysis)),
        paragraph(content.title(model), WIDTH, 11, bold=True),
        paragraph(facts, WIDTH, 8),
        *part_blocks(summary.railroad_part(analysis)),
        *part_blocks(summary.controller_part(analysis)),
    ]
    room = HEIGHT - height_of(top)
    explained, values, counted = _assumptions(analysis.assumptions)
    violations = sum(finding.level == "violation" for finding in findings)
    # From best to worst: how many findings are told in full, and how much is said of the assumptions.
    choices = [
        (len(findings), explained),
        *((told, values) for told in range(len(findings), violations - 1, -1)),
        *((told, counted) for told in range(len(findings), -1, -1)),
    ]
    for told, assumed in choices:
        found = _findings(findings[:told], findings[told:])
        if found[0].gap + height_of([*found, *assumed]) <= room:
            break
    later = _findings(findings[told:], (), "Findings, continued") if findings[told:] else []
    return [*top, *found, *assumed], [*later, *([] if assumed is explained else explained)]


def _findings(told: Sequence[Finding], named: Sequence[Finding], title: str = "Findings") -> list[Block]:
    part = replace(summary.findings_part(told), title=title)
    if named:
        names = [
            f"{level.capitalize()}: {', '.join(dict.fromkeys(finding.rule for finding in run))}."
            for level, run in groupby(named, lambda finding: finding.level)
        ]
        more = f"{len(named)} more" if told else f"{len(named)} in all"
        part = replace(part, remarks=[" ".join([f"After this page, {more}.", *names])])
    return part_blocks(part, _FINDING_SHARES, size=7)


def _assumptions(assumptions: Sequence[Assumption]) -> list[list[Block]]:
    """Ever shorter: with their reasons, with only their values, and counted."""
    explained = part_blocks(summary.assumptions_part(assumptions), size=7)
    if not assumptions:
        return [explained] * 3
    cells = [f"{each.key} = {summary.assumed_value(each)}" for each in assumptions]
    depth = -(-len(cells) // _ACROSS)
    columns = ["\n".join(cells[start : start + depth]) for start in range(0, len(cells), depth)]
    remark = f"Values that nobody entered or confirmed: {len(cells)}. Each is explained after this page."
    counted = part_blocks(Part("Assumptions", remarks=[remark]))
    return [explained, [*counted, table((), [columns], WIDTH)], counted]
