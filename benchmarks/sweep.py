"""Build many made-up sites, and report each that fails, warns or has a drafting fault.

python -m benchmarks.sweep --count 500 --keep out/sweep
"""

import argparse
import json
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from plansheet import analyze
from plansheet.building import PARTS, render
from plansheet.files import write_files
from plansheet.sheets.index import SHEETS, draw_sheet, why_not
from tests import sites
from tests.random_sites import random_site
from tests.sheet_checks import faults


def examine(seed, parts, keep):
    """What is wrong with one site, as (kind, words) pairs."""
    data = random_site(seed)
    try:
        analysis = analyze(sites.model(base=data))
        json.dumps(analysis.results(), allow_nan=False)
        drawings = [
            draw_sheet(name, analysis) for name in parts if name in SHEETS and not why_not(name, analysis)
        ]
        found = [("fault", f"{each.name}: {fault}") for each in drawings for fault in faults(each)]
        found += [("warning", f"{each.name}: {warning}") for each in drawings for warning in each.warnings]
        if keep:
            files = render(analysis, parts).files | {"site.yaml": sites.text(base=data).encode()}
            write_files({keep / str(seed) / name: content for name, content in files.items()})
    except Exception:
        return [("failure", traceback.format_exc(-3))]
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--sheet", action="append", choices=PARTS)
    parser.add_argument("--keep", type=Path, help="also write each site's model and files under this folder")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    sites_with = {"failure": set(), "fault": set(), "warning": set()}
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(examine, parts=arguments.sheet or PARTS, keep=arguments.keep), seeds)
        for seed, found in zip(seeds, results, strict=True):
            for kind, words in found:
                sites_with[kind].add(seed)
                print(f"site {seed}: {kind}: {words}", flush=True)
    print(
        f"{len(seeds)} sites:", ", ".join(f"{len(each)} with a {kind}" for kind, each in sites_with.items())
    )
    return bool(sites_with["failure"])


if __name__ == "__main__":
    raise SystemExit(main())
