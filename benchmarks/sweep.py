"""Build many made-up sites, and report each that is refused, fails, warns or has a fault.

python -m benchmarks.sweep --count 500 --keep out/sweep
python -m benchmarks.sweep --quick --check-site PATH

A checker is a Python script that takes a path, prints each fault and then their count, and exits 1 if there
is one. --check-site is given each site's GeoJSON, and --check-sheets the folder of its files.
"""

import argparse
import contextlib
import io
import json
import runpy
import sys
import tempfile
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from plansheet import analyze
from plansheet.building import PARTS, render
from plansheet.errors import InputError
from plansheet.exporting import geojson
from plansheet.files import write_files
from plansheet.output.dxf import to_dxf
from plansheet.output.pdf import to_pdf
from plansheet.sheets.index import SHEETS, draw_sheet, why_not
from tests import sites
from tests.random_designs import random_design
from tests.sheet_checks import faults

KINDS = ("refusal", "failure", "fault", "warning")


def checked(checker, path):
    """The faults that a checker prints. It runs in this process, to save loading its packages again."""
    printed, argv = io.StringIO(), sys.argv
    sys.argv = [str(checker), str(path)]
    try:
        with contextlib.redirect_stdout(printed):
            runpy.run_path(str(checker), run_name="__main__")
    except SystemExit as ended:
        lines = printed.getvalue().replace(f"{path}/", "").splitlines()
        return [("fault", line) for line in lines[:-1] or lines or [f"{checker} failed"] if ended.code]
    finally:
        sys.argv = argv
    return []


def examine(seed, arguments):
    """What is wrong with one site, as (kind, words) pairs."""
    with tempfile.TemporaryDirectory() as scratch:
        try:
            return list(_faults(random_design(seed), Path(arguments.keep or scratch, str(seed)), arguments))
        except InputError as error:
            return [("refusal", f"{problem.key}: {problem.message}") for problem in error.problems]
        except Exception:
            return [("failure", traceback.format_exc(-3))]


def _faults(data, folder, arguments):
    write_files({folder / "site.yaml": sites.text(base=data).encode()})
    analysis = analyze(sites.model(base=data))
    json.dumps(analysis.results(), allow_nan=False)
    write_files({folder / "site.geojson": json.dumps(geojson(analysis), allow_nan=False).encode()})
    if arguments.check_site:
        yield from checked(arguments.check_site, folder / "site.geojson")
    if arguments.quick:
        return
    parts = arguments.sheet or PARTS
    drawings = [draw_sheet(n, analysis) for n in parts if n in SHEETS and not why_not(n, analysis)]
    for drawing in drawings:
        yield from (("fault", f"{drawing.name}: {fault}") for fault in faults(drawing))
        yield from (("warning", f"{drawing.name}: {warning}") for warning in drawing.warnings)
    if arguments.keep or arguments.check_sheets:
        files = render(analysis, [part for part in parts if part not in SHEETS]).files
        for drawing in drawings:
            files |= {f"{drawing.name}.dxf": to_dxf(drawing), f"{drawing.name}.pdf": to_pdf(drawing)}
        write_files({folder / name: content for name, content in files.items()})
    if arguments.check_sheets:
        yield from checked(arguments.check_sheets, folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, action="append", help="only this site")
    parser.add_argument("--sheet", action="append", choices=PARTS)
    parser.add_argument("--quick", action="store_true", help="lay out and export each site, and draw nothing")
    parser.add_argument("--check-site", type=Path, metavar="PATH", help="a checker of the GeoJSON")
    parser.add_argument(
        "--check-sheets", type=Path, metavar="PATH", help="a checker of the PDF and DXF files"
    )
    parser.add_argument("--keep", type=Path, help="also write each site's model and files under this folder")
    parser.add_argument("--jobs", type=int, help="how many processes; one for each core if left out")
    arguments = parser.parse_args()
    seeds = arguments.seed or range(arguments.first, arguments.first + arguments.count)
    sites_with = {kind: set() for kind in KINDS}
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for seed, found in zip(seeds, pool.map(partial(examine, arguments=arguments), seeds), strict=True):
            for kind, words in found:
                sites_with[kind].add(seed)
                print(f"site {seed}: {kind}: {words}", flush=True)
    sound = len(seeds) - len(sites_with["refusal"] | sites_with["failure"] | sites_with["fault"])
    counts = ", ".join(f"{len(each)} with a {kind}" for kind, each in sites_with.items())
    print(f"{len(seeds)} sites: {counts}; {sound / len(seeds):.1%} built with no fault")
    return bool(sites_with["failure"])


if __name__ == "__main__":
    raise SystemExit(main())
