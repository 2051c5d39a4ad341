"""Mistakes that lie between fields. Those that need the site laid out are found in geometry.

A check reads the typed data before it becomes a Model, so that it runs even when other fields are wrong. It
passes over INVALID values, and respells a reference as the name that it refers to.
"""

from collections.abc import Iterator
from typing import Any

from plansheet.model.checks import legs, names, rings, sheets, signal, signs, streets, surroundings, tracks
from plansheet.model.validation import Mistake

CHECKS = tuple(
    part.check for part in (legs, streets, tracks, rings, signal, surroundings, names, sheets, signs)
)


def check_model(data: dict[str, Any]) -> Iterator[Mistake]:
    for check in CHECKS:
        yield from check(data)
