"""`plansheet import utdf`."""

import argparse
from pathlib import Path

from plansheet.importers import destination


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="Synchro's combined UTDF file (.csv)")
    parser.add_argument(
        "--node", type=int, metavar="ID", help="the intersection; without it, they are listed"
    )
    destination.configure(parser)


def run(arguments: argparse.Namespace) -> int:
    from plansheet.errors import InputError, Problem
    from plansheet.importers.utdf.importing import import_utdf, list_nodes

    if arguments.node is not None:
        return destination.deliver(
            arguments, lambda text, path: import_utdf(arguments.file, arguments.node, into=text, path=path)
        )
    for node, title in list_nodes(arguments.file).items():
        print(f"{node:>6}  {title}")
    if arguments.output or arguments.into:
        raise InputError(
            Problem("No node is named, so nothing was written.", "Add --node ID, from the list.")
        )
    return 0
