"""From a model to its finished files."""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from plansheet.analysis import Analysis, analyze
from plansheet.drawing.items import Drawing
from plansheet.errors import InputError, Problem
from plansheet.files import write_files
from plansheet.model import Model
from plansheet.preemption.own_preempts import file_names
from plansheet.sheets.index import SHEETS, draw_sheet, why_not

if TYPE_CHECKING:
    from plansheet.cores import Delegate

PARTS = (*SHEETS, "timing", "packet")
_EACH_PREEMPT = ("preemption-plan", "timing")  # a crossing on a preempt of its own has its own of these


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
    linked: dict[str, list[str]] = field(default_factory=dict)  # the pictures that each DXF needs beside it
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def build(
    model: Model, folder: str | Path, *, sheets: Iterable[str] | None = None, flat: bool = False
) -> Build:
    """Write the sheets, the reports and results.json, or only the named sheets and results.json.

    Raises InputError, and then leaves the folder as it was.
    """
    return build_parts(model, Path(folder), chosen_parts(sheets), flat)


def build_parts(
    model: Model, folder: Path, parts: Iterable[str], flat: bool, delegate: "Delegate | None" = None
) -> Build:
    analysis = analyze(model)
    made = render(analysis, parts, flat, delegate)
    earlier = [f"{part}.{kind}" for part in PARTS for kind in ("dxf", "pdf", "xlsx")]
    earlier += sorted(
        file.name
        for part in _EACH_PREEMPT
        for kind in ("dxf", "pdf", "xlsx")
        for file in folder.glob(f"{part}-*.{kind}")
    )
    earlier += sorted(file.name for file in folder.glob("plansheet-*-aerial-*.jpg"))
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


def render(
    analysis: Analysis, parts: Iterable[str] = PARTS, flat: bool = False, delegate: "Delegate | None" = None
) -> Rendered:
    """`delegate` has the DXF files written elsewhere, while this process goes on with the rest."""
    made, photo = Rendered(), None
    if analysis.model.location.aerial:
        from plansheet.sheets.aerial import over_photo, placed_photo

        photo = placed_photo(analysis.model)  # first, so that a mistake in it is told at once
    for_cad: list[Callable[[], dict[str, bytes]]] = []
    warned: dict[str, list[str]] = {}  # the sheets that give each warning

    def warn(part: str, warnings: Iterable[str]) -> None:
        for warning in dict.fromkeys(warnings):
            warned.setdefault(warning, []).append(part)

    # By what their files' names end in.
    ends = (f"-{name}" for name in file_names([own.preempt for own in analysis.preempts]))
    analyses = {"": analysis} | dict(zip(ends, (own.analysis for own in analysis.preempts), strict=True))

    def endings(part: str) -> list[str]:
        return [
            end
            for end, each in analyses.items()
            if (part in _EACH_PREEMPT or not end) and not _why_not(part, each)
        ]

    @cache
    def sheet(name: str, end: str) -> Drawing:
        drawing = replace(draw_sheet(name, analyses[end]), name=name + end)
        if photo and name in analysis.model.sheets.aerial:
            drawing = over_photo(drawing, photo)
        warn(name + end, drawing.warnings)
        return drawing

    @cache
    def reported(end: str) -> Analysis:
        from plansheet.reports.crossings import titled

        return titled(analyses[end])

    @cache
    def report(end: str) -> bytes:
        from plansheet.reports.timing_pdf import timing_pdf

        return timing_pdf(reported(end))

    for part in parts:
        if not endings(part):
            made.left_out[part] = _why_not(part, analysis)
            continue
        if part not in SHEETS:
            from plansheet.reports.content import unprintable

            warn(part, unprintable(analysis.model))
        for end in endings(part):
            if part == "timing":
                from plansheet.reports.timing_xlsx import timing_xlsx

                made.files |= {
                    f"timing{end}.pdf": report(end),
                    f"timing{end}.xlsx": timing_xlsx(reported(end)),
                }
            elif part == "packet":
                from plansheet.reports.packet import packet

                drawings = [sheet(name, each) for name in SHEETS for each in endings(name)]
                timed = endings("timing")
                own = [(analyses[each], report(each)) for each in timed if each]
                made.files["packet.pdf"] = packet(
                    analysis, drawings, report("") if "" in timed else None, own
                )
            else:
                job = partial(_cad_files, sheet(part, end), flat)
                for_cad.append(delegate(job) if delegate else job)
                # The empty entry keeps the DXF's place in the list of files.
                made.files |= {f"{part}{end}.dxf": b"", f"{part}{end}.pdf": _pdf(sheet(part, end))}
    made.warnings += [f"{', '.join(names)}: {warning}" for warning, names in warned.items()]
    results = json.dumps(analysis.results(), indent=2, allow_nan=False)
    for files in for_cad:
        dxf, *pictures = written = files()
        made.files |= written
        made.linked[dxf] = pictures
    made.files["results.json"] = f"{results}\n".encode()
    return made


def _cad_files(drawing: Drawing, flat: bool) -> dict[str, bytes]:
    from plansheet.output.dxf import linked_files, to_dxf

    return {f"{drawing.name}.dxf": to_dxf(drawing, flat)} | linked_files(drawing)


def _pdf(drawing: Drawing) -> bytes:
    from plansheet.output.pdf import to_pdf

    return to_pdf(drawing)


def _why_not(part: str, analysis: Analysis) -> str:
    if part == "timing":
        from plansheet.reports.content import why_no_report

        return why_no_report(analysis)
    return why_not(part, analysis) if part in SHEETS else ""
