"""What the forms for field measurements, sheets and the application need to know of an analysis."""

from typing import Any, get_args

from plansheet.analysis import Analysis
from plansheet.geometry.crossings.measured import drawn_length
from plansheet.model.measured import Distance
from plansheet.model.project import EACH_PREEMPT, file_names
from plansheet.settings import settings


def unentered(analysis: Analysis) -> dict[str, object]:
    """What empty fields come to: a measurement is the distance as drawn, and a gate is at its mast."""
    values: dict[str, object] = {
        f"{approach.key}.measured.{name}": round(feet, 2)
        for approach in analysis.site.all_approaches
        for name in get_args(Distance)
        if (feet := drawn_length(approach, name)) is not None
    }
    for approach in (each for each in analysis.site.all_approaches if each.entered.mast):
        values[f"{approach.key}.gate"] = round(approach.gate.station, 2)
    agency = settings(analysis.model).agency
    return values | ({"project.agency": agency} if agency else {})


def for_packet(analysis: Analysis) -> dict[str, Any]:
    state, sections = analysis.model.project.state, []
    if state == "WA":
        from plansheet.reports.packet.petition import petition

        sections = petition(analysis)
    return {
        "state": state,
        "own_plans": [
            f"{EACH_PREEMPT}-{end}" for end in file_names(own.name for own, _ in analysis.preempts)
        ],
        "petition": [
            {"name": each.heading, "blanks": [one.words for one in each.questions if one.unanswered]}
            for each in sections
        ],
    }
