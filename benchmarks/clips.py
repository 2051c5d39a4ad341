"""Imports real crossings from OpenStreetMap clips, with no editing, and has outside checkers judge each.

    python -m benchmarks.clips FOLDER... --check-site PATH [--check-sheets PATH] [--turn DEGREES] [-o FOLDER]

Each folder holds clips and a `sites.csv` whose `file` and `node` columns name the crossing in each.
"""

import argparse
import csv
import math
import subprocess
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from xml.etree import ElementTree

from plansheet.cli import main as plansheet

ECCENTRICITY_SQUARED = 0.00669438


def turned(clip, node, degrees, output):
    """The clip turned clockwise about a node, with every distance kept."""
    tree = ElementTree.parse(clip)
    nodes = {each.get("id"): each for each in tree.iter("node")}
    lat, lon = (float(nodes[node].get(key)) for key in ("lat", "lon"))
    bulge = 1 - ECCENTRICITY_SQUARED * math.sin(math.radians(lat)) ** 2
    narrowing = math.cos(math.radians(lat)) * bulge / (1 - ECCENTRICITY_SQUARED)  # of a degree of longitude
    turn = complex(math.cos(math.radians(degrees)), -math.sin(math.radians(degrees)))
    for each in nodes.values():
        place = complex((float(each.get("lon")) - lon) * narrowing, float(each.get("lat")) - lat) * turn
        each.set("lat", f"{lat + place.imag:.7f}")
        each.set("lon", f"{lon + place.real / narrowing:.7f}")
    tree.write(output, encoding="utf-8")
    return output


def refusal(*words):
    """What a command says if it fails."""
    said = StringIO()
    with redirect_stdout(StringIO()), redirect_stderr(said):
        failed = plansheet(list(map(str, words))) > 1
    return [f"{words[0]}: {said.getvalue().strip()}"] if failed else []


def checked(checker, *words):
    done = subprocess.run([sys.executable, checker, *map(str, words)], capture_output=True, text=True)
    return (done.stdout.splitlines()[:-1] or [done.stderr.strip()]) if done.returncode else []


def faults_of(clip, node, folder, options):
    name = clip.stem + (f"-{options.turn:g}" if options.turn else "")
    model, site, sheets = (folder / f"{name}{suffix}" for suffix in (".yaml", ".geojson", "-sheets"))
    if options.turn:
        clip = turned(clip, node, options.turn, folder / f"{name}.osm")
    model.unlink(missing_ok=True)
    if refused := refusal("import", "osm", clip, "--node", node, "-o", model) or refusal(
        "export", model, "-o", site
    ):
        return refused
    picture = ["--png", folder / f"{name}.png"] if options.png else []
    faults = checked(options.check_site, site, "--map", clip, *picture)
    if options.check_sheets:
        faults += refusal("build", model, "-o", sheets) or checked(options.check_sheets, sheets)
    return faults


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--check-site", required=True, metavar="PATH", help="the checker of a site's GeoJSON")
    parser.add_argument("--check-sheets", metavar="PATH", help="the checker of sheets; they are then built")
    parser.add_argument("--turn", type=float, default=0, metavar="DEGREES", help="turn each clip clockwise")
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="clips whose names hold this")
    parser.add_argument("--png", action="store_true", help="draw each site over its map")
    parser.add_argument("-o", "--output", type=Path, metavar="FOLDER", help="keep the models and sheets here")
    options = parser.parse_args()
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        output = options.output or Path(scratch)
        output.mkdir(parents=True, exist_ok=True)
        for folder in options.folders:
            for row in csv.DictReader((folder / "sites.csv").read_text(encoding="utf-8").splitlines()):
                if any(text in row["file"] for text in options.only):
                    faults = faults_of(folder / row["file"], row["node"], output, options)
                    print(f"{row['file']}: {len(faults)} faults", *faults, sep="\n  ", flush=True)
                    results.append(not faults)
    print(f"{sum(results)} of {len(results)} have no fault.")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
