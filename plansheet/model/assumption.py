"""A value that bears on safety and that nobody entered or confirmed."""

from plansheet.frozen import frozen


@frozen
class Assumption:
    key: str  # the dotted model key at which the user can enter it
    value: float | str | bool | None
    why: str
