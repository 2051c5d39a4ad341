"""Where the data that ships with the program lies."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent


def data_folder(name: Literal["symbols", "title_blocks", "examples"]) -> Path:
    """The folder inside the package when installed, and beside it in a checkout."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name
