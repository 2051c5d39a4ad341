"""plansheet shortcut [FOLDER]"""

import argparse
import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from plansheet.cli.launchers import MARK, this_system
from plansheet.errors import InputError, Problem
from plansheet.files import write_files


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, metavar="FOLDER",
        help="the projects folder, which is made if it is missing; default: Plansheet, in Documents",
    )  # fmt: skip
    parser.add_argument("--force", action="store_true", help="replace another file of the launcher's name")


def run(arguments: argparse.Namespace) -> int:
    system = this_system()
    folder = Path(os.path.abspath(arguments.folder or system.folder("Documents") / "Plansheet"))  # noqa: PTH100
    launcher = system.folder("Desktop") / system.file_name
    # Not resolved, since a virtual environment's Python is a link. -P keeps projects off the import path.
    command = [sys.executable, "-P", "-m", "plansheet", "serve", "--launched", str(folder)]
    for word in command:
        if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", word):
            message = f"A launcher cannot hold the path {word!a}."
            raise InputError(Problem(message, "Choose one that has only ordinary characters."))
    if folder.exists() and not folder.is_dir():
        remedy = "Name the folder that holds your models."
        raise InputError(Problem("This is a file, not a folder.", remedy, file=str(folder)))
    if os.path.lexists(launcher) and not _is_ours(launcher) and not arguments.force:
        message = "There is already a file of this name, which Plansheet did not write."
        raise InputError(Problem(message, "Rename it, or add --force to replace it.", file=str(launcher)))
    folder.mkdir(parents=True, exist_ok=True)
    write_files({launcher: system.launcher(command).encode()})
    launcher.chmod(0o755)
    if launcher.suffix == ".desktop":
        _trust(launcher)
    print(f"Wrote {launcher}", f"Double-click it to open the editor on {folder}", sep="\n")
    print("A small window opens with it. Close that window to stop the editor.")
    return 0


def _is_ours(launcher: Path) -> bool:
    if launcher.is_symlink() or not launcher.is_file():
        return False
    with launcher.open("rb") as stream:
        return MARK.encode() in stream.read(200)


def _trust(launcher: Path) -> None:
    """GNOME otherwise waits for Allow Launching, in the icon's menu."""
    with suppress(OSError, subprocess.SubprocessError):
        subprocess.run(["gio", "set", launcher, "metadata::trusted", "true"], capture_output=True, timeout=5)
