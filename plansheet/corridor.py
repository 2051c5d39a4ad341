"""Many sites at once: each in its own folder, on all cores, with one index of their key numbers."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path

from plansheet.analysis import Analysis
from plansheet.building import Build
from plansheet.cores import cores, workers
from plansheet.errors import InputError, Problem
from plansheet.files import read_text, write_files
from plansheet.preemption.crossings import main_studies
from plansheet.preemption.distances import from_the_field
from plansheet.settings import FILE_NAME as SETTINGS_FILE

INDEX = "index.csv"
_TIMES = (
    "right_of_way_transfer",
    "queue_clearance",
    "max_preemption",
    "required_apt",
    "track_clearance_green",
)
_COLUMNS = (
    *("site", "model", "status", "project", "usdot", "layout", "leg", "csd", "mtcd", "dvcd", *_TIMES),
    *("pcoi", "vcoi", "violations", "warnings", "findings", "assumptions", "fingerprint", "error"),
    "field_measured",
)
_MODEL_KEY = re.compile(r"^\W*(format|legs|tracks)\W*:", re.IGNORECASE | re.MULTILINE)
_OTHER_KEY = re.compile(r"^(lines|shapes|layers|title_block|sequence|fields|[A-Z]-[A-Z-]+) *:", re.MULTILINE)

_Job = tuple[Callable[[Path, Path], Build], Path, Path]


@dataclass(frozen=True)
class Outcome:
    """One site's row of the index, and what the user should be told about it."""

    row: dict[str, object]
    warnings: tuple[str, ...] = ()


def find_models(paths: Iterable[Path]) -> list[Path]:
    """The files named, and the models in or below each folder named."""
    found: dict[Path, Path] = {}
    for path in paths:
        inside = (
            [file for file in sorted(path.rglob("*")) if _is_model(file, path)] if path.is_dir() else [path]
        )
        if not inside:
            raise InputError(
                Problem("This folder holds no model.", "A model's name ends in .yaml.", file=str(path))
            )
        for file in inside:
            if file.name.lower() != SETTINGS_FILE:  # `*.yaml` takes it in
                found.setdefault(file.resolve(), file)
    return list(found.values())


def site_names(models: Sequence[Path]) -> list[str]:
    """A folder name for each: the file's own, or its folder's where the files are all called alike."""
    stems = Counter(model.stem.lower() for model in models)
    names: list[str] = []
    for model in models:
        parent = model.resolve().parent.name
        name = model.stem if stems[model.stem.lower()] == 1 else f"{parent}-{model.stem}"
        name = parent if model.stem.lower() == "site" and parent else name
        taken = {INDEX, *(each.lower() for each in names)}
        choices = (name if n == 1 else f"{name}-{n}" for n in range(1, len(models) + 3))
        names.append(next(choice for choice in choices if choice.lower() not in taken))
    return names


def build_corridor(
    models: Sequence[Path],
    folder: Path,
    build_one: Callable[[Path, Path], Build],
    jobs: int | None = None,
    on_done: Callable[[Outcome], None] = lambda _: None,
) -> list[Outcome]:
    """`build_one(model, folder)` must be a function that another process can import."""
    work = [(build_one, model, folder / name) for model, name in zip(models, site_names(models), strict=True)]
    jobs = min(jobs or cores(), len(work), 61)  # the most that Windows allows
    done: dict[int, Outcome] = {}
    coming = _in_parallel(dict(enumerate(work)), jobs) if jobs > 1 else enumerate(starmap(_attempt, work))
    for index, outcome in coming:
        done[index] = outcome
        on_done(outcome)
    outcomes = [done[index] for index in range(len(work))]
    write_files({folder / INDEX: _index(outcomes)})
    return outcomes


def _in_parallel(work: Mapping[int, _Job], jobs: int) -> Iterator[tuple[int, Outcome]]:
    """Each outcome as it comes, after the number of its job."""
    left = dict(work)
    pool = workers(jobs)
    try:
        futures = {}
        with suppress(BrokenProcessPool):
            for number, job in work.items():
                futures[pool.submit(_attempt, *job)] = number
        for future in as_completed(futures):
            with suppress(BrokenProcessPool):
                yield futures[future], future.result()
                del left[futures[future]]
    finally:
        pool.shutdown(cancel_futures=True)
    # A process that dies takes the pool with it. The sites that were being built are tried one by one.
    for number in list(left)[:jobs]:
        _, model, folder = job = left.pop(number)
        if len(work) > 1:
            yield from _in_parallel({number: job}, 1)
        else:
            told = f"{model}: The system ended its build, most likely for want of memory. Build it alone."
            yield number, _failure(model, folder, told)
    if left:
        yield from _in_parallel(left, jobs)


def _is_model(file: Path, top: Path) -> bool:
    """Settings, worksheets and title blocks are YAML too. A file that is none of those counts as a model."""
    hidden = any(part.startswith((".", "~")) for part in file.relative_to(top).parts)
    if hidden or file.suffix.lower() not in (".yaml", ".yml") or file.name.lower() == SETTINGS_FILE:
        return False
    try:
        text = read_text(file, limit_bytes=2_000_000, kind="model")
    except InputError:
        return file.is_file()
    return bool(_MODEL_KEY.search(text)) or not _OTHER_KEY.search(text)


def _attempt(build_one: Callable[[Path, Path], Build], model: Path, folder: Path) -> Outcome:
    try:
        built = build_one(model, folder)
    except InputError as error:
        return _failure(model, folder, str(error))
    except Exception as error:  # even a fault of the program's own must not stop the other sites
        fault = f"{model}: Plansheet failed on this model ({error!r}). Please report it, with the model."
        return _failure(model, folder, fault)
    row: dict[str, object] = {"site": folder.name, "model": str(model), "status": "built"}
    return Outcome(row | _key_numbers(built.analysis), built.warnings)


def _failure(model: Path, folder: Path, error: str) -> Outcome:
    return Outcome({"site": folder.name, "model": str(model), "status": "error", "error": error})


def _key_numbers(analysis: Analysis) -> dict[str, object]:
    """Of the approach that needs the most time."""
    model, operation = analysis.model, analysis.operation
    study = max(
        main_studies(analysis.design),
        key=lambda s: (s.timing.max_preemption if s.timing else 0, s.distances.dvcd),
    )
    levels = Counter(finding.level for finding in analysis.findings)
    return {
        "project": model.project.name,
        "usdot": study.approach.crossing.usdot,
        "layout": analysis.site.layout,
        "leg": study.approach.leg,
        "csd": study.distances.csd,
        "mtcd": study.distances.mtcd,
        "dvcd": study.distances.dvcd,
        **{name: getattr(study.timing, name, None) for name in _TIMES},
        "field_measured": "; ".join(name for name in from_the_field(study) if name in _COLUMNS),
        "pcoi": operation and operation.pcoi,
        "vcoi": operation and operation.vcoi,
        "violations": levels["violation"],
        "warnings": levels["warning"],
        "findings": "; ".join(dict.fromkeys(finding.rule for finding in analysis.findings)),
        "assumptions": len(analysis.assumptions),
        "fingerprint": f"model {model.fingerprint}",  # a spreadsheet would read 12e45678 as a number
    }


def _index(outcomes: Iterable[Outcome]) -> bytes:
    stream = io.StringIO()
    writer = csv.DictWriter(stream, _COLUMNS)
    writer.writeheader()
    writer.writerows(
        {column: _as_text(value) for column, value in outcome.row.items()} for outcome in outcomes
    )
    return stream.getvalue().encode("utf-8-sig", "replace")  # the mark tells Excel the encoding


def _as_text(value: object) -> object:
    """A spreadsheet runs a cell that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@") else value
