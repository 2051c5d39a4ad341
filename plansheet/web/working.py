"""How the figures that stay in view were worked out."""

from typing import Any

from plansheet.analysis import Analysis
from plansheet.geometry.site import Span, devices_key
from plansheet.preemption.forms import LINES
from plansheet.preemption.records import Study
from plansheet.timing.worksheet import Line
from plansheet.vectors import dot, subtract

_BOTH_EDGES = "It is measured along both outer edges of the lanes, and the {} governs."


def working(analysis: Analysis, study: Study) -> dict[str, Any]:
    """A distance is its rule and the rows that give it. A time is the form's lines, from the last back."""
    model, approach, distances = analysis.model, study.approach, study.distances
    devices = devices_key(approach.leg, approach.direction)
    start = "gate" if model.crossing.gated else "stop_line"
    start_name = "Gate arm" if model.crossing.gated else "Railroad stop line"
    far_side = "6 ft past the far rail" + (", or the exit gate if farther" if approach.exit_gate else "")
    told: dict[str, Any] = {
        "mtcd": {
            "rule": f"From the {start_name.lower()} to {far_side}. {_BOTH_EDGES.format('longer')}",
            "rows": _ends(study, approach.mtcd, (start_name, f"{devices}.{start}"), (far_side, "tracks")),
            "source": "TxDOT line 2",
        },
        "dvcd": {
            "rule": "How far the design vehicle travels from the railroad stop line until it is clear.",
            "rows": [
                _row("Minimum track clearance distance, MTCD", distances.mtcd),
                _row("+ Stop bar setback, SBD", distances.sbd, f"{devices}.stop_line"),
                _row(
                    f"+ Length of the {model.preemption.design_vehicle}",
                    distances.vehicle_length,
                    "preemption.design_vehicle",
                ),
            ],
            "source": "TxDOT line 36",
        },
    }
    if approach.csd:
        stop_line = ("Intersection stop line", f"legs.{approach.leg}.stop_line")
        told["csd"] = {
            "rule": f"From {far_side} to the intersection's stop line. {_BOTH_EDGES.format('shorter')}",
            "rows": _ends(study, approach.csd, (far_side, "tracks"), stop_line),
            "source": "TxDOT line 1",
        }
    for name in ("csd", "mtcd"):
        if name in told:
            told[name]["key"] = f"{approach.key}.measured.{name}"
        if name in told and (found := approach.measured.get(name)):
            told[name]["rows"] += [
                _row("As drawn", found.drawn),
                _row("From the field", found.feet, found.key),
            ]
    if study.timing:
        sheet, numbers = study.worksheets[model.method], LINES[model.method]
        tops = [numbers["required"]]
        told["required_apt"] = {
            "rule": f"From the {sheet.form.agency} form. Open a line to see those that it rests on.",
            "notes": study.notes,
            "tops": tops,
            "lines": {line.number: _line(line) for line in sheet.all_lines},
        }
    return told


def _row(label: str, feet: float, key: str = "", places: int = 2) -> dict[str, object]:
    return {"label": label, "value": f"{feet:.{places}f} ft", "key": key}


def _ends(study: Study, span: Span, start: tuple[str, str], end: tuple[str, str]) -> list[dict[str, object]]:
    """The leg's stations abreast of a span's ends. On a curve or a turn, the span is not their difference."""
    centerline = study.approach.road.centerline
    rows: list[dict[str, object]] = []
    for (label, key), along_edge in ((start, span.start), (end, span.end)):
        point = span.edge.point(along_edge)
        station = centerline.station(point)
        station += dot(subtract(point, centerline.point(station)), centerline.heading(station))
        # One place more than the result, so that a reader's own subtraction rounds to it.
        end_name = f"{'To' if rows else 'From'}: {label[0].lower()}{label[1:]}, at station"
        rows.append(_row(end_name, station, key, places=3))
    return rows


def _line(line: Line) -> dict[str, object]:
    return {
        "number": line.number if line.rule.on_form else "",
        "label": line.label,
        "value": f"{line.shown} {line.unit}".strip(),
        "formula": line.formula,
        "numbers": line.numbers,
        "steps": [f"{s.label}: {s.symbol} = {s.formula} = {s.numbers} = {s.value}" for s in line.steps],
        "inputs": list(line.inputs),
        "origin": line.origin,
        "note": line.note,
        "source": line.source,
    }
