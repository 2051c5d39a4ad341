"""Every crossing of the site in one table, for the timing report, the workbook and the packet."""

from plansheet.analysis import Analysis
from plansheet.preemption.crossings import crossings_of, preempts
from plansheet.reports.content import NO_VALUE, WARNINGS, Cell, Figure, Part
from plansheet.sheets.crossings import named_crossings

SHARES = (20, 30, 23, 9, 9, 9)


def crossings_part(analysis: Analysis) -> Part:
    """Empty where the site has one crossing, and no slip lane has a way of its own over it."""
    crossings, site = crossings_of(analysis.design), analysis.site
    title = "Every crossing of the site"
    if len(crossings) == 1 and not analysis.others:
        return Part(title)
    letters = {id(approach): each.letter for each in named_crossings(site) for approach in each.approaches}
    rows: list[list[Cell]] = []
    for crossing in crossings:
        entered, first = crossing.settings, crossing.first
        name = f"{letters[id(first)]}: " * bool(letters[id(first)]) + crossing.name.removeprefix(
            "the crossing of "
        )
        calls = "Preempts" if preempts(analysis.design, first) else "Does not preempt"
        facts = (
            f"USDOT {entered.usdot or 'number not entered'}",
            ", ".join(filter(None, (entered.railroad, entered.milepost and f"MP {entered.milepost}"))),
            WARNINGS[entered.warning],
            f"{calls} the signal" * (analysis.operation is not None),
        )
        about = [name[0].upper() + name[1:], ". ".join(filter(None, facts)) + "."]
        for study in crossing.studies:
            lengths = (study.distances.csd, study.distances.mtcd, study.distances.dvcd)
            feet = (NO_VALUE if length is None else Figure(length, 2) for length in lengths)
            rows.append([*about, study.approach.label, *feet])
            about = ["", ""]
    header = ("Crossing", "Number and warning", "Approach", "CSD (ft)", "MTCD (ft)", "DVCD (ft)")
    remark = "CSD ends where that traffic is next stopped: by a signal, a sign or another crossing."
    return Part(title, header, rows, [remark], range(3, 6))
