"""plansheet serve [MODEL]"""

import argparse
import socket
import sys
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from plansheet.cli.running import sole_editor
from plansheet.errors import InputError, Problem

# A browser keeps unsaved work by port, so the same one is tried first each time.
USUAL_PORT = 8216


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", nargs="?", type=Path, default=Path(), metavar="MODEL",
        help="a model, or the project's folder; default: this folder",
    )  # fmt: skip
    parser.add_argument("--port", type=_port, metavar="N", help=f"default: {USUAL_PORT}, or else a free one")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument(
        "--launched", action="store_true",
        help="as the desktop's launcher runs it: show the folder's editor if it is already open",
    )  # fmt: skip


def run(arguments: argparse.Namespace) -> int:
    path: Path = arguments.model.resolve()
    with _errors_shown() if arguments.launched else nullcontext(), _listener(arguments.port) as listener:
        port = listener.getsockname()[1]
        if arguments.launched and not path.is_dir():
            remedy = "Connect its drive, or run plansheet shortcut again."
            raise InputError(Problem("The projects folder is no longer here.", remedy, file=str(path)))
        with sole_editor(path, port) if arguments.launched else nullcontext(port) as running:
            address = f"http://127.0.0.1:{running}/"
            if running == port:
                _serve(path, listener, address, browse=not arguments.no_browser)
            else:
                print(f"The editor is already open at {address}", flush=True)
                if not arguments.no_browser:
                    webbrowser.open(address)
    return 0


def _serve(path: Path, listener: socket.socket, address: str, browse: bool) -> None:
    from plansheet.model.starters import starter
    from plansheet.web.actions import Workspace
    from plansheet.web.folder import Folder
    from plansheet.web.preview import preview
    from plansheet.web.server import make_server

    workspace = Workspace(Folder(path)) if path.is_dir() else Workspace(Folder(path.parent), path.name)
    if not workspace.folder.root.is_dir():
        raise InputError(Problem("There is no such folder.", "Check its name.", file=str(path.parent)))
    if workspace.file:
        workspace.folder.open(workspace.file)  # only to refuse here what the page could not open
    with suppress(KeyboardInterrupt):
        preview(starter())  # loads what a preview needs, so that the first edit is as quick as the rest
        print(f"The editor is at {address}", f"Project folder: {workspace.folder.root}", sep="\n")
        print("Keep this window open while you work. To stop, close it or press Ctrl+C.", flush=True)
        if browse:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        make_server(workspace, listener.getsockname()[1]).run([listener])


@contextmanager
def _errors_shown() -> Iterator[None]:
    """A launcher's window closes with the program, and would take the message with it."""
    try:
        yield
    except InputError as error:
        print(error, file=sys.stderr)
        with suppress(EOFError):
            input("Press Enter to close this window.")
        raise SystemExit(2) from None


def _listener(port: int | None) -> socket.socket:
    from plansheet.web.server import listen

    for tried in (USUAL_PORT, 0) if port is None else (port,):
        with suppress(OSError):
            return listen(tried)
    raise InputError(Problem(f"Port {port} is in use, or is not open to you.", "Choose another with --port."))


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("give a whole number up to 65535, or 0 for any free port")
    return int(text)
