"""The inputs of one form that come from another, so that a reviewer changes a value in one place."""

from collections.abc import Iterator
from dataclasses import dataclass

from plansheet.analysis import Analysis
from plansheet.model.preemption import Method
from plansheet.preemption.crossings import model_at, same_crossing
from plansheet.preemption.design import green_line, has_gate_down_circuit
from plansheet.preemption.forms import LINES
from plansheet.preemption.gate_timing import delay_formula
from plansheet.preemption.records import FormName, Study
from plansheet.reports.content import Terms, gives
from plansheet.timing import railroad
from plansheet.timing.formula import formula, line
from plansheet.timing.functions import Rounded, greatest
from plansheet.timing.worksheet import Worksheet

# The two preemption forms define these alike. Each has its own MTCD, and so its own CT.
_ALIKE = (
    "csd", "grade", "delay", "response", "min_green", "other_green", "yellow", "red", "walk", "ped_clearance",
    "ped_yellow", "ped_red", "separation", "provided", "gates_down",
)  # fmt: skip
# By the governing form: a line of the other, and what it is on this one.
_DESIGN_VEHICLE = {
    "txdot": {"vehicle": line(8), "20": line(10), "37": line(52)},
    "wutc": {"8": line("vehicle"), "9": line(20)},
}


@dataclass(frozen=True)
class Link:
    """The greatest of some formulas, each on a form of its own."""

    told: str
    terms: Terms


def links(analysis: Analysis) -> dict[tuple[Worksheet, str], Link]:
    """By form and line. A value that was observed on a line, or that differs for any reason, stands."""
    return {
        (sheet, number): link
        for study in analysis.all_studies
        if study.timing
        for rule in (_from_governing_form, _from_gates, _from_earlier_clear_out)
        for sheet, number, link in rule(analysis, study)
        if gives(link.terms, sheet.line(number).value)
        and not sheet.line(number).note.startswith("preemption.observed.")
    }


def _from_governing_form(analysis: Analysis, study: Study) -> Iterator[tuple[Worksheet, str, Link]]:
    method = analysis.model.method
    governs = study.worksheets[method]
    other: Method = "wutc" if method == "txdot" else "txdot"
    if sheet := study.worksheets.get(other):
        alike = {LINES[other][name]: line(LINES[method][name]) for name in _ALIKE}
        for number, term in (alike | _DESIGN_VEHICLE[method]).items():
            yield sheet, number, Link(f"as on the {governs.form.agency} form", ((governs, term),))


def gates_closed(analysis: Analysis, study: Study) -> Terms:
    """When each gate of the study's crossing closes: by the FDOT forms, or else by the WUTC's."""
    sheets, closed = (
        forms_at_crossing(analysis, study, "fdot"),
        greatest(line(10), line(8) + delay_formula(model_at(analysis.site, study.approach)) + line(13)),
    )
    if not sheets and study.approach.crossing.gated:
        sheets, closed = forms_at_crossing(analysis, study, "wutc"), line(56) + line(57)
    return [(sheet, Rounded(closed, "up", 1)) for sheet in sheets]


def forms_at_crossing(analysis: Analysis, study: Study, name: FormName) -> list[Worksheet]:
    return [
        other.worksheets[name]
        for other in analysis.all_studies
        if name in other.worksheets and same_crossing(analysis.site, study.approach, other.approach)
    ]


def _from_gates(analysis: Analysis, study: Study) -> Iterator[tuple[Worksheet, str, Link]]:
    model = analysis.model
    terms = [(sheet, greatest(railroad.GATES_DOWN, term)) for sheet, term in gates_closed(analysis, study)]
    if terms:
        agency = terms[0][0].form.agency
        told = f"when the last gate closes by the {agency} form, and at least {railroad.GATES_DOWN} s"
        yield study.worksheets[model.method], LINES[model.method]["gates_down"], Link(told, terms)


def _from_earlier_clear_out(analysis: Analysis, study: Study) -> Iterator[tuple[Worksheet, str, Link]]:
    model, clear_outs = analysis.model, analysis.operation.clear_outs if analysis.operation else ()
    turn = next((index for index, each in enumerate(clear_outs) if study.approach.leg in each.legs), 0)
    if not turn:
        return
    earlier, circuit = clear_outs[turn - 1], has_gate_down_circuit(model)
    on_form = {name: line(number) for name, number in LINES[model.method].items()}
    green = on_form[green_line(model)] if model.preemption.vcoi == "auto" else earlier.green
    ends = on_form["transfer"] + green
    if circuit:
        ends = greatest(ends, on_form["max_apt"] + on_form["gates_down"])
    rest = Rounded(greatest(0, ends - on_form["delay"] - on_form["response"] - on_form["min_green"]), "up", 1)
    sheets = [
        s.worksheets[model.method] for s in analysis.studies if s.timing and s.approach.leg in earlier.legs
    ]
    told = "the end of the earlier clear-out's green, less the delay, response and minimum green"
    link = Link(told, tuple((sheet, rest) for sheet in sheets))
    yield study.worksheets[model.method], LINES[model.method]["other_green"], link
    if wutc := study.worksheets.get("wutc"):
        least = Rounded(formula(round(wutc["42"] - earlier.green, 1)) + green, "up", 1)
        yield (
            wutc,
            "42",
            Link("the earlier clear-out, with its yellow and red", tuple((sheet, least) for sheet in sheets)),
        )
