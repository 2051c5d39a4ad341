"""A value that bears on safety and that nobody entered or confirmed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Assumption:
    key: str  # the dotted model key at which the user can enter it
    value: float | str | bool | None
    why: str
