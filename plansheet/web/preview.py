"""From a model's text to all that the editor shows of it."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from plansheet.analysis import Analysis, analyze
from plansheet.drawing.items import View
from plansheet.errors import InputError
from plansheet.geometry.streets.movements import LETTERS
from plansheet.model import loads
from plansheet.model.reading import typed_data
from plansheet.output.svg import to_svg
from plansheet.preemption.records import Study
from plansheet.reports.content import why_no_report
from plansheet.sheets.index import SHEETS, draw_sheet, why_not
from plansheet.signal.rings import written
from plansheet.signal.wording import initials
from plansheet.vectors import bearing_of, subtract
from plansheet.web.intervals import intervals


def preview(
    text: str, sheet: str = "", path: Path | None = None, *, root: Path | None = None
) -> dict[str, Any]:
    """The results, and one sheet as SVG: `sheet` if it applies, else the first that does. Or InputError."""
    analysis = analyze(loads(text, path, root=root))
    left_out = {name: why_not(name, analysis) for name in SHEETS}
    shown = sheet if left_out.get(sheet) == "" else next(name for name in SHEETS if not left_out[name])
    drawing = draw_sheet(shown, analysis)
    return {
        "sheets": left_out,
        "no_report": why_no_report(analysis),
        "sheet": shown,
        "pages": [to_svg(page) for page in drawing.pages],
        "up": _up(drawing.pages[0].view),
        "turns": analysis.model.sheets.up is None,
        "warnings": drawing.warnings,
        "approaches": [_figures(analysis, study) for study in analysis.studies],
        "findings": [asdict(finding) for finding in analysis.findings],
        "assumptions": [
            asdict(assumed) | {"listed": assumed.key in analysis.model.unconfirmed}
            for assumed in analysis.assumptions
        ],
        "intervals": intervals(analysis),
        "lanes": _lanes(analysis),
        "phases": _phases(analysis),
        "derived": _derived(analysis),
    }


def form_data(text: str) -> dict[str, Any] | None:
    """None where the text is too broken for forms to show."""
    try:
        data = typed_data(text)
    except InputError:
        return None
    return data if isinstance(data, dict) else None


def _up(view: View | None) -> float | None:
    """The bearing that points up the page."""
    if view is None:
        return None
    return round(bearing_of(subtract(view.to_plan((0, 1)), view.to_plan((0, 0)))), 2) % 360


def _figures(analysis: Analysis, study: Study) -> dict[str, Any]:
    return {
        "label": study.approach.label,
        "leg": study.approach.leg,
        "direction": study.approach.direction,
        "csd": study.distances.csd,
        "mtcd": study.distances.mtcd,
        "dvcd": study.distances.dvcd,
        "required_apt": study.timing and study.timing.required_apt,
        "besides": _besides(analysis, study),
        "shortfall": study.shortfall,
    }


def _besides(analysis: Analysis, study: Study) -> str:
    """What else the railroad gives, lest a required time of 0 be read as needing nothing."""
    if not study.timing:
        return ""
    pcoi = analysis.operation.pcoi if analysis.operation else None
    also = f" and {pcoi:g} s for the PCOI" if pcoi else ""
    return f"Besides {study.timing.min_warning:g} s of warning{also}."


def _lanes(analysis: Analysis) -> dict[str, list[str]]:
    """What each lane serves, which a model that only counts its lanes does not say."""
    movements = analysis.site.movements
    return {
        name: [
            "".join(
                letter
                for turn, letter in LETTERS.items()
                if any(m.leg == name and m.turn == turn and lane in m.lanes for m in movements)
            )
            for lane in range(road.lanes("in"))
        ]
        for name, road in analysis.site.roads.items()
    }


def _phases(analysis: Analysis) -> dict[int, str]:
    """What each phase serves, such as "NB left"."""
    site, served = analysis.site, {}
    for phase in analysis.operation.phasing.times if analysis.operation else ():
        turns: dict[str, set[str]] = {}
        for movement in site.movements:
            if movement.phase == phase:
                turns.setdefault(initials(site.roads[movement.leg].bound("in")), set()).add(movement.turn)
        served[phase] = ", ".join(
            f"{bound} left" if own == {"left"} else bound for bound, own in turns.items()
        )
    return served


def _derived(analysis: Analysis) -> dict[str, object]:
    """What an empty field comes to, by dotted key."""
    model, site = analysis.model, analysis.site
    values: dict[str, object] = {"preemption.operation": model.operation, "preemption.method": model.method}
    for name, road in site.roads.items():
        values[f"legs.{name}.left_turn.mode"] = road.leg.left_turn.control
    for name, line in site.stop_lines.items():
        values[f"legs.{name}.stop_line"] = round(line.station, 2)
    for name, crosswalk in site.crosswalks.items():
        values[f"legs.{name}.crosswalk.phase"] = crosswalk.phase
        values[f"legs.{name}.crosswalk.length"] = round(crosswalk.length, 2)
    for name, railway in site.railways.items():
        values[f"tracks.{name}.speed"] = railway.speed
    if analysis.operation:
        values["signal.rings"] = "\n".join(written(analysis.operation.phasing.rings))
        for phase, times in analysis.operation.phasing.times.items():
            values |= {f"signal.phases.{phase}.{name}": time for name, time in asdict(times).items() if time}
    return values
