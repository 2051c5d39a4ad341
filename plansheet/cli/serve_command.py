"""plansheet serve [MODEL]"""

import argparse
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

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


def run(arguments: argparse.Namespace) -> int:
    from plansheet.model.starters import starter
    from plansheet.web.actions import Workspace
    from plansheet.web.folder import Folder
    from plansheet.web.preview import preview
    from plansheet.web.server import make_server

    path: Path = arguments.model.resolve()
    workspace = Workspace(Folder(path)) if path.is_dir() else Workspace(Folder(path.parent), path.name)
    if not workspace.folder.root.is_dir():
        raise InputError(Problem("There is no such folder.", "Check its name.", file=str(path.parent)))
    if workspace.file:
        workspace.folder.open(workspace.file)  # only to refuse here what the page could not open
    with _listener(arguments.port) as listener, suppress(KeyboardInterrupt):
        preview(starter())  # loads what a preview needs, so that the first edit is as quick as the rest
        port = listener.getsockname()[1]
        address = f"http://127.0.0.1:{port}/"
        print(f"The editor is at {address}", f"Project folder: {workspace.folder.root}", sep="\n")
        print("Keep this window open while you work. Press Ctrl+C to stop.", flush=True)
        if not arguments.no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        make_server(workspace, port).run([listener])
    return 0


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
