"""A frozen dataclass that is quick to declare.

`dataclass(frozen=True)` compiles six methods for each class, which came to a sixth of a `calc`. This
compiles one, and leaves it to mypy to refuse an assignment.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(declared: _Class) -> _Class:
    declared.__doc__ = declared.__doc__ or declared.__name__  # or `dataclass` works one out, slowly
    made: Any = dataclass(repr=False, eq=False)(declared)
    compared = _getter([each.name for each in fields(made) if each.compare])
    hashed = _getter([each.name for each in fields(made) if each.compare and each.hash is not False])

    def equals(self: object, other: object) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    methods = {"__eq__": equals, "__hash__": lambda self: hash(hashed(self)), "__repr__": _shown}
    for name, method in methods.items():
        if name not in vars(made):
            setattr(made, name, method)
    return declared


def _getter(names: list[str]) -> Callable[[object], object]:
    return attrgetter(*names) if names else lambda _: ()


def _shown(self: Any) -> str:
    values = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(values)})"
