"""Whether a launcher's editor is already open on a folder.

The editor holds a lock on a file that gives its port. The system frees the lock however the editor ends.
"""

import hashlib
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from plansheet import cache

_DIGITS = 5


@contextmanager
def sole_editor(folder: Path, port: int) -> Iterator[int]:
    """The port of the folder's editor: that of an earlier one that still runs, or else this one."""
    with ExitStack() as held:
        try:
            name = f"editor-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}.lock"
            cache.folder().mkdir(0o700, parents=True, exist_ok=True)
            descriptor = os.open(cache.folder() / name, os.O_RDWR | os.O_CREAT, 0o600)
            file = held.enter_context(os.fdopen(descriptor, "r+b", buffering=0))
            if _lock(file):
                file.seek(0)
                file.write(f"{port:{_DIGITS}}".encode())
            else:
                time.sleep(0.1)  # in which an editor that started at the same moment writes its port
                file.seek(0)
                port = int(file.read(_DIGITS))
        except (OSError, RuntimeError, ValueError):
            pass  # a second editor does no harm
        yield port


def _lock(file: BinaryIO) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(_DIGITS)  # past the port, since Windows lets nobody read what is locked
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
