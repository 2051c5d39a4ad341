"""What the timing report and the workbook both say, apart from how either lays it out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from plansheet.analysis import Analysis
from plansheet.model import Model
from plansheet.operation.records import Study
from plansheet.timing.formula import Formula, figure
from plansheet.timing.worksheet import Line, Worksheet
from plansheet.version import __version__

NOT_APPLICABLE = "–"

_OPERATIONS = {
    "odot": "ODOT's, in which the advance input clears pedestrians only",
    "odot-advanced": "ODOT's, with the advance input also moving vehicles",
    "advance": "Advance preemption",
    "simultaneous": "Simultaneous preemption",
    "none": "The signal is not preempted",
}
_WARNINGS = {
    "gates": "Flashers and gates",
    "four-quadrant": "Four-quadrant gates",
    "flashers": "Flashers, no gates",
    "passive": "Passive crossing",
}


@dataclass(frozen=True)
class Figure:
    """A number, and the formula on a form that gives it, if one does."""

    value: float
    places: int = 1
    live: tuple[Worksheet, Formula] | None = None

    def __str__(self) -> str:
        return max(f"{self.value:.{self.places}f}", figure(self.value), key=len)


Cell = str | Figure


@dataclass(frozen=True)
class Part:
    """A heading, a table, and remarks under it."""

    title: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[Cell]] = ()
    remarks: Sequence[str] = ()
    figures: range = range(0)  # the columns that hold numbers


def why_no_report(analysis: Analysis) -> str:
    """Empty where timing.pdf and timing.xlsx apply."""
    if any(study.worksheets for study in analysis.studies):
        return ""
    return "No signal lies ahead of the crossing and it has no exit gates, so no timing form applies."


def title(model: Model) -> str:
    return model.project.name or site_name(model)


def site_name(model: Model) -> str:
    return " at ".join(dict.fromkeys(map(model.street, model.legs)))


def stamp(model: Model) -> str:
    """What tells a current report from one left by an earlier build."""
    return f"Plansheet {__version__}, model {model.fingerprint}"


def site_facts(analysis: Analysis) -> list[tuple[str, str]]:
    model, operation = analysis.model, analysis.operation
    project, crossing = model.project, model.crossing
    county = project.county and project.county.removesuffix(" County") + " County"
    highway = _listed([project.highway, project.milepoint and f"MP {project.milepoint}"], " ")
    governs = [
        next(iter(study.worksheets.values())).form.agency for study in analysis.studies if study.timing
    ]
    tracks = len(model.tracks)
    facts = {
        "Site": _listed([site_name(model), highway, project.city, county, project.state]),
        "Crossing": _listed(
            [
                crossing.railroad,
                crossing.usdot and f"USDOT {crossing.usdot}",
                crossing.milepost and f"milepost {crossing.milepost}",
                f"{tracks} track{'s' * (tracks != 1)}",
                _WARNINGS[crossing.warning].lower(),
            ]
        ),
        "Operation": _listed(
            [
                _OPERATIONS[operation.kind] if operation else "No traffic signal",
                f"The {governs[0]} form governs" if governs else "",
                f"Design vehicle {model.preemption.design_vehicle}",
            ],
            ". ",
        ),
        "Prepared": _listed(
            [
                project.agency,
                project.designed_by and f"designed by {project.designed_by}",
                project.reviewed_by and f"reviewed by {project.reviewed_by}",
                project.date,
            ]
        ),
    }
    return [(name, fact) for name, fact in facts.items() if fact]


def approach_name(study: Study) -> str:
    return f"{study.approach.label}, {study.approach.leg} leg"


def column_name(study: Study) -> str:
    """Short enough for a narrow column: northeastbound is NE-bound."""
    approach = study.approach
    bound = approach.road.bound(approach.direction).capitalize()
    return (
        re.sub(r"(N|S)(?:orth|outh)(e|w)(?:ast|est)", lambda m: f"{m[1]}{m[2].upper()}-", bound)
        + f"\n{approach.leg} leg"
    )


def provenance(line: Line) -> str:
    return _listed([line.source, line.note], "; ")


def _listed(words: Iterable[str], between: str = ", ") -> str:
    return between.join(filter(None, words))
