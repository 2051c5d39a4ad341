"""The command line: parse, call the library, print. One file a command."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from plansheet.errors import InputError
from plansheet.version import __version__

# Each is a module here with `configure(parser)` and `run(arguments) -> int`, loaded only when it is called.
COMMANDS = {
    "build": "draw the sheets and write the reports",
    "calc": "print the results, without drawing",
    "check": "review the design against the standards",
    "worksheet": "fill in one timing form from typed numbers",
    "new": "write a commented starter model",
    "import": "start or update a model from an OSM, LandXML or UTDF file",
    "serve": "open the editor in a browser",
    "schema": "print the model's JSON Schema",
    "symbols": "draw the catalogue of symbols",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console may lack Ø or an accent
    try:
        arguments = _parser(words).parse_args(words)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. No file was left half written.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # else Python complains at exit
        return 0
    return status


def _parser(words: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plansheet",
        description="Railroad preemption plans, timing and exhibits from one model of the site.",
    )
    parser.add_argument("--version", action="version", version=f"plansheet {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary.capitalize() + ".")
        if words[:1] == [name]:
            module = importlib.import_module(f"{__name__}.{name}_command")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
