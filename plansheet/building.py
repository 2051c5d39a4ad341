"""From a model to its finished files."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from plansheet.analysis import Analysis, analyze
from plansheet.drawing.items import Drawing
from plansheet.errors import InputError, Problem
from plansheet.files import write_files
from plansheet.model import Model
from plansheet.sheets.index import SHEETS, draw_sheet, why_not

PARTS = (*SHEETS, "timing", "packet")


@dataclass(frozen=True)
class Build:
    """What `build` did."""

    analysis: Analysis
    files: tuple[Path, ...]
    left_out: dict[str, str]  # each part that does not apply, and why
    warnings: tuple[str, ...]


@dataclass
class Rendered:
    """A build in memory."""

    files: dict[str, bytes] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def build(
    model: Model, folder: str | Path, *, sheets: Iterable[str] | None = None, flat: bool = False
) -> Build:
    """Write the sheets, the reports and results.json, or only the named sheets and results.json.

    Raises InputError, and then leaves the folder as it was.
    """
    folder = Path(folder)
    wanted = chosen_parts(sheets)
    analysis = analyze(model)
    made = render(analysis, wanted, flat)
    earlier = [f"{part}.{kind}" for part in PARTS for kind in ("dxf", "pdf", "xlsx")]
    files = {folder / name: data for name, data in made.files.items()}
    write_files(files)
    if stale := [name for name in earlier if name not in made.files and (folder / name).exists()]:
        made.warnings.append(
            f"Left from an earlier build: {', '.join(stale)}. A current page says model {model.fingerprint}."
        )
    return Build(analysis, tuple(files), made.left_out, tuple(made.warnings))


def chosen_parts(names: Iterable[str] | None) -> tuple[str, ...]:
    typed = names if isinstance(names, str) else ",".join(names or PARTS)
    asked = [re.sub(r"[_ ]", "-", name.strip().lower()) for name in typed.split(",")]
    for name in asked:
        if name not in PARTS:
            nearest = "".join(f"Did you mean {near}? " for near in get_close_matches(name, PARTS, 1))
            raise InputError(
                Problem(f"There is no sheet {name}.", f"{nearest}Choose from: {', '.join(PARTS)}.")
            )
    return tuple(part for part in PARTS if part in asked)


def render(analysis: Analysis, parts: Iterable[str] = PARTS, flat: bool = False) -> Rendered:
    made = Rendered()
    warned: dict[str, list[str]] = {}  # the sheets that give each warning

    def warn(part: str, warnings: Iterable[str]) -> None:
        for warning in dict.fromkeys(warnings):
            warned.setdefault(warning, []).append(part)

    @cache
    def sheet(name: str) -> Drawing:
        drawing = draw_sheet(name, analysis)
        warn(name, drawing.warnings)
        return drawing

    @cache
    def report() -> bytes:
        from plansheet.reports.timing_pdf import timing_pdf

        return timing_pdf(analysis)

    for part in parts:
        if reason := _why_not(part, analysis):
            made.left_out[part] = reason
            continue
        if part not in SHEETS:
            from plansheet.reports.content import unprintable

            warn(part, unprintable(analysis.model))
        if part == "timing":
            from plansheet.reports.timing_xlsx import timing_xlsx

            made.files |= {"timing.pdf": report(), "timing.xlsx": timing_xlsx(analysis)}
        elif part == "packet":
            from plansheet.reports.packet import packet

            drawings = [sheet(name) for name in SHEETS if not why_not(name, analysis)]
            made.files["packet.pdf"] = packet(
                analysis, drawings, None if _why_not("timing", analysis) else report()
            )
        else:
            from plansheet.output.dxf import linked_files, to_dxf
            from plansheet.output.pdf import to_pdf

            made.files |= {f"{part}.dxf": to_dxf(sheet(part), flat), f"{part}.pdf": to_pdf(sheet(part))}
            made.files |= linked_files(sheet(part))
    made.warnings += [f"{', '.join(names)}: {warning}" for warning, names in warned.items()]
    results = json.dumps(analysis.results(), indent=2, allow_nan=False)
    made.files["results.json"] = f"{results}\n".encode()
    return made


def _why_not(part: str, analysis: Analysis) -> str:
    if part == "timing":
        from plansheet.reports.content import why_no_report

        return why_no_report(analysis)
    return why_not(part, analysis) if part in SHEETS else ""
