"""`plansheet import osm`."""

import argparse
import io
import re
import sys
from contextlib import suppress
from pathlib import Path

from plansheet.errors import InputError, Problem

LARGE = 20 * 2**20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "With no crossing chosen, the file's crossings are listed."
    parser.add_argument("file", type=Path, metavar="FILE", help="an .osm or .osm.pbf file")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--node", type=_node, metavar="ID", help="the level crossing's node")
    choice.add_argument("--at", nargs="+", metavar="LAT,LON", help="a position near the crossing")
    choice.add_argument("--usdot", metavar="NUMBER", help="the crossing's USDOT number")
    choice.add_argument("--lat", help="with --lon, the same as --at")
    parser.add_argument("--lon", help="negative in the United States")
    parser.add_argument("--state", metavar="XX", help="the state; found from the map if left out")
    parser.add_argument("--signal", type=_node, metavar="ID", help="a node of the intersection to signalize")
    parser.add_argument("-o", "--output", type=Path, metavar="MODEL", help="the model to write; else printed")
    parser.add_argument("--force", action="store_true", help="replace MODEL, keeping a backup")


def run(arguments: argparse.Namespace) -> int:
    from plansheet.importers.osm.importing import import_osm
    from plansheet.importers.saving import holds_something, save

    at, output = _position(arguments), arguments.output
    if arguments.file.is_file() and (size := arguments.file.stat().st_size) > LARGE:
        print(f"Reading {size // 2**20} MB. A whole state takes minutes.", file=sys.stderr)
    if arguments.node is None and at is None and arguments.usdot is None:
        return _list(arguments.file, output)
    if output and output.is_file() and holds_something(output) and not arguments.force:  # before a long read
        remedy = "Choose another name, or add --force to replace it."
        raise InputError(Problem("This file exists.", remedy, file=str(output)))
    imported = import_osm(
        arguments.file,
        node=arguments.node,
        at=at,
        usdot=arguments.usdot,
        state=arguments.state,
        signal=arguments.signal,
    )
    if output is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # redirected, it is a model's file
        print(imported.text, end="")
        return 0
    backup = save(imported.text, output, replace=arguments.force, checked=True)
    print(f"Wrote {output}. {imported.summary}")
    for note in (*imported.notes, *([f"The earlier model is kept as {backup}."] if backup else [])):
        print(f"  {note}")
    return 0


def _list(file: Path, output: Path | None) -> int:
    from plansheet.importers.osm.importing import list_crossings

    found = list_crossings(file)
    if not found:
        message = "No road in the file has a level crossing."
        raise InputError(Problem(message, "Export an area that holds one.", file=str(file)))
    rows = [("node", "latitude,longitude", "USDOT", "street", "railroad")]
    rows += [(str(c.node), f"{c.lat:.6f},{c.lon:.6f}", c.usdot, c.street, c.railroad) for c in found]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    print(
        f"\n{f'{output} was not written. ' if output else ''}Choose a crossing with --node, --at or --usdot."
    )
    return 0


def _node(text: str) -> int:
    """An id, or the node's address as copied from the map's web site."""
    if found := re.fullmatch(r"(?i)(?:.*node[/ ]|n)?(-?\d{1,18})(?:[#?].*)?", text.strip()):
        return int(found[1])
    raise argparse.ArgumentTypeError(f"{text!r} is not a node's id, such as 40621318")


def _position(arguments: argparse.Namespace) -> tuple[float, float] | None:
    from plansheet.model.quantities import degrees

    if (arguments.lat is None) != (arguments.lon is None):
        raise InputError(Problem("A position needs both --lat and --lon.", "Give both, or --at LAT,LON."))
    if arguments.lat is None and arguments.at is None:
        return None
    text = " ".join(arguments.at or [f"{arguments.lat};", arguments.lon]).strip("() ")
    # The two are parted by a sign, else by the space after a hemisphere, else by the only space.
    for parting in (";", "[,/]", "(?i)(?<=[NS]) +(?=\\d)", " +"):
        with suppress(ValueError):
            lat, lon = map(degrees, re.split(parting, text))
            return lat, lon
    remedy = "Give the latitude, then the longitude, such as 45.5326,-122.6801."
    raise InputError(Problem(f"`{text}` is not a position.", remedy))
