"""`plansheet import landxml`."""

import argparse
import re
from pathlib import Path

from plansheet.importers import destination


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="the LandXML file; alone, its alignments are listed"
    )
    for kind in ("road", "track"):
        parser.add_argument(
            f"--{kind}", action="append", default=[], metavar="NAME", help=f"a {kind}'s alignment; can repeat"
        )
    parser.add_argument(
        "--station",
        type=_station,
        help="where the site is on the first road (else the first track), such as 12+50",
    )
    parser.add_argument(
        "--crs", type=_code, metavar="EPSG", help="the coordinate system, if the file names none"
    )
    destination.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    from plansheet.errors import InputError, Problem
    from plansheet.importers.landxml.importing import import_landxml, list_alignments

    if arguments.road or arguments.track:
        return destination.deliver(
            arguments,
            lambda text, path: import_landxml(
                arguments.file, arguments.road, arguments.track,
                station=arguments.station, crs=arguments.crs, into=text, path=path,
            ),
        )  # fmt: skip
    alignments = list_alignments(arguments.file)
    for name, summary in alignments.items():
        print(f"{name:<{max(map(len, alignments))}}  {summary}")
    if arguments.output or arguments.into:
        remedy = "Add --road NAME or --track NAME, from the list."
        raise InputError(Problem("No alignment is named, so nothing was written.", remedy))
    return 0


def _station(text: str) -> float:
    if not re.fullmatch(r"-?\d{1,7}(\+\d{2,3})?(\.\d+)?", text.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a station, such as 12+50 or 1+250.5")
    return float(text.replace("+", ""))


def _code(text: str) -> int:
    if not (code := re.fullmatch(r"(?i)(?:epsg:?)?\s*(\d{4,6})", text.strip())):
        raise argparse.ArgumentTypeError(f"{text!r} is not an EPSG code, such as 6559")
    return int(code[1])
