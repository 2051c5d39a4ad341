"""The report's first page, which names everything that a reviewer must know however much there is."""

from dataclasses import replace
from itertools import groupby

from plansheet.analysis import Analysis
from plansheet.drawing.blocks import Block, height_of, paragraph, table
from plansheet.reports import content, summary
from plansheet.reports.content import Part
from plansheet.reports.pages import HEIGHT, WIDTH, part_blocks

_FINDING_SHARES = (19, 63, 18)
_ACROSS = 3  # assumptions to a row, where only their values are given


def first_page(analysis: Analysis) -> tuple[list[Block], list[Block]]:
    """The page, and what has to follow in full because the page has room only to name it."""
    facts = "\n".join(f"{name}: {fact}." for name, fact in content.site_facts(analysis))
    top = [
        paragraph("Railroad preemption timing", WIDTH, 16, bold=True),
        paragraph(content.title(analysis.model), WIDTH, 11, bold=True),
        paragraph(facts, WIDTH, 8),
        *part_blocks(summary.railroad_part(analysis)),
        *part_blocks(summary.controller_part(analysis)),
    ]
    ways = _findings(analysis)
    findings, (assumptions, values, count) = ways[0], _assumptions(analysis)
    choices = [(findings, assumptions), *((found, assumed) for assumed in (values, count) for found in ways)]
    found, assumed = next(
        (choice for choice in choices if height_of([*top, *choice[0], *choice[1]]) <= HEIGHT), choices[-1]
    )
    later = [*([] if found is findings else findings), *([] if assumed is assumptions else assumptions)]
    return [*top, *found, *assumed], later


def _findings(analysis: Analysis) -> list[list[Block]]:
    """Ever shorter: all in full, then the graver ones in full and the others by name."""
    ways = [part_blocks(summary.findings_part(analysis), _FINDING_SHARES, size=7)]
    for levels in (("violation", "warning"), ("violation",), ()):
        told = tuple(finding for finding in analysis.findings if finding.level in levels)
        others = groupby((f for f in analysis.findings if f.level not in levels), lambda f: f.level)
        names = [
            f"{level.capitalize()}: {', '.join(dict.fromkeys(f.rule for f in run))}." for level, run in others
        ]
        if names:
            remark = " ".join([*names, "All are given in full after this page."])
            part = replace(summary.findings_part(replace(analysis, findings=told)), remarks=[remark])
            ways.append(part_blocks(part, _FINDING_SHARES, size=7))
    return ways


def _assumptions(analysis: Analysis) -> list[list[Block]]:
    """Ever shorter: with their reasons, with only their values, and counted."""
    full = part_blocks(summary.assumptions_part(analysis), size=7)
    if not analysis.assumptions:
        return [full] * 3
    cells = [f"{each.key} = {summary.assumed_value(each)}" for each in analysis.assumptions]
    depth = -(-len(cells) // _ACROSS)
    columns = ["\n".join(cells[start : start + depth]) for start in range(0, len(cells), depth)]
    remark = f"Values that nobody entered or confirmed: {len(cells)}. Each is explained after this page."
    counted = part_blocks(Part("Assumptions", remarks=[remark]))
    return [full, [*counted, table((), [columns], WIDTH)], counted]
