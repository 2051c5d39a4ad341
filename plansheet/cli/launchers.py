"""For each system: where its desktop is, and a file there that runs a command in a console window."""

import os
import re
import shlex
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from plansheet.errors import InputError, Problem

MARK = "Written by plansheet shortcut"  # in a comment, by which a launcher is known as ours
_ICON = Path(__file__).parent.parent / "web" / "static" / "logo.svg"
_WINDOWS_FOLDERS = {"Desktop": 0x10, "Documents": 0x05}  # CSIDL_DESKTOPDIRECTORY and CSIDL_PERSONAL

UserFolder = Literal["Desktop", "Documents"]


class System(NamedTuple):
    file_name: str
    launcher: Callable[[Sequence[str]], str]
    folder: Callable[[UserFolder], Path]


def this_system() -> System:
    return SYSTEMS.get(sys.platform, SYSTEMS["linux"])


def _batch_file(command: Sequence[str]) -> str:
    # A backslash before a closing quote would escape it. No Windows path holds a quote.
    words = (re.sub(r"(\\+)$", r"\1\1", word).replace("%", "%%") for word in command)
    lines = [
        "@echo off",
        f"rem {MARK}",
        "setlocal DisableDelayedExpansion",
        "chcp 65001 >nul",  # the rest of the file is then read as UTF-8
        "title Plansheet",
        " ".join(f'"{word}"' for word in words),
        # As when Plansheet has been removed. With 2, the editor has already waited on its own message.
        "if not %errorlevel%==0 if not %errorlevel%==2 pause",
    ]
    return "".join(f"{line}\r\n" for line in lines)


def _shell_script(command: Sequence[str]) -> str:
    return f"#!/bin/sh\n# {MARK}\nexec {shlex.join(command)}\n"


def _desktop_entry(command: Sequence[str]) -> str:
    """By the Desktop Entry Specification: each word is quoted, and then the value is escaped as a whole."""
    if re.search("[=%]", command[0]):  # a desktop would not find such a program
        command = ["sh", "-c", 'exec "$0" "$@"', *command]
    words = ('"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("%", "%%") + '"' for word in command)
    values = {
        "Type": "Application",
        "Name": "Plansheet",
        "Comment": "Railroad preemption plans, timing and exhibits",
        "Exec": " ".join(words),
        "Icon": str(_ICON),
        "Terminal": "true",
        "Categories": "Science;Engineering;",
    }
    lines = (f"{key}={value}\n".replace("\\", "\\\\") for key, value in values.items())
    return f"# {MARK}\n[Desktop Entry]\n{''.join(lines)}"


def _windows_folder(name: UserFolder) -> Path:
    """Windows is asked, since OneDrive or an office's policy may have moved it."""
    import ctypes

    path = ctypes.create_unicode_buffer(32_768)
    if vars(ctypes)["windll"].shell32.SHGetFolderPathW(None, _WINDOWS_FOLDERS[name], None, 0, path):
        remedy = "If it is on a network drive, connect that and try again."
        raise InputError(Problem(f"Windows cannot find your {name} folder.", remedy))
    return Path(path.value)


def _xdg_folder(name: UserFolder) -> Path:
    """It may have a name in the user's language."""
    home, text = Path.home(), ""
    with suppress(OSError):
        settings = Path(os.environ.get("XDG_CONFIG_HOME") or home / ".config", "user-dirs.dirs")
        text = os.fsdecode(settings.read_bytes())
    found = re.findall(rf'(?m)^\s*XDG_{name.upper()}_DIR="(\$HOME|(?=/))(.*)"', text)
    if not found:
        return home / name
    folder = Path(str(home) * bool(found[-1][0]) + re.sub(r"\\(.)", r"\1", found[-1][1]))
    if name == "Desktop" and folder == home:  # this turns the desktop off, which leaves the menu
        return Path(os.environ.get("XDG_DATA_HOME") or home / ".local/share", "applications")
    return folder


SYSTEMS = {
    "win32": System("Plansheet.cmd", _batch_file, _windows_folder),
    "darwin": System("Plansheet.command", _shell_script, lambda name: Path.home() / name),
    "linux": System("Plansheet.desktop", _desktop_entry, _xdg_folder),
}
