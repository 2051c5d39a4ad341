"""The commented models that a new site starts from. Each is a file in templates/."""

from pathlib import Path

from plansheet.errors import InputError, Problem
from plansheet.model.spelling import listed, named, quoted

DEFAULT = "four-leg"
_FOLDER = Path(__file__).with_name("templates")


def starters() -> dict[str, str]:
    """Each template's name and its one-line summary, the default first."""
    paths = sorted(_FOLDER.glob("*.yaml"), key=lambda path: (path.stem != DEFAULT, path.stem))
    return {path.stem: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in paths}


def starter(name: str = DEFAULT) -> str:
    names = starters()
    if not (found := named(name, names)):
        raise InputError(Problem(f"There is no template named {quoted(name)}.", f"Use {listed(names)}."))
    return (_FOLDER / f"{found}.yaml").read_text(encoding="utf-8")
