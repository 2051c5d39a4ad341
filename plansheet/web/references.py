"""The places where a model names a leg or a track, so that one can be renamed or removed."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from plansheet.errors import InputError, Problem
from plansheet.model.checks.names import BY_LEG
from plansheet.model.editing import KeyPath, edit
from plansheet.model.reading import typed_data
from plansheet.model.spans import top_span
from plansheet.model.spelling import loose, named, quoted
from plansheet.model.writing import flow
from plansheet.web.keys import below, dotted, names_at, relist, set_values, value_at

Group = Literal["legs", "tracks"]

# * is any entry. A place that ends in ? has the name as a key; the others have it as a value.
_PLACES = {
    "legs": (
        "crossing.devices.*.*.parallel_signs.?",
        *(f"{dotted(path)}.?" for path in BY_LEG),
        "tracks.*.crosses",
        "sight_readings.*.leg",
        "preemption.ptr_signs.*.leg",
        "preemption.type7.*",
        "legs.?",
    ),
    "tracks": ("tracks.*.parallel_to", "tracks.?"),
}


@dataclass(frozen=True)
class Reference:
    path: KeyPath
    is_key: bool


def require(group: Group, name: str, names: Container[str]) -> None:
    if name not in names:
        raise InputError(Problem(f"The model has no {group[:-1]} named {quoted(name)}.", "Choose another."))


def references(data: Any, group: Group, name: str) -> Iterator[Reference]:
    """The inner ones come first, and the definition last."""
    names = names_at(data, (group,))
    require(group, name, names)
    for place in _PLACES[group]:
        paths: list[KeyPath] = [()]
        for part in place.split("."):
            paths = [
                (*path, step) for path in paths for step in (names_at(data, path) if part in "*?" else [part])
            ]
        for path in reversed(paths):
            typed = path[-1] if place.endswith("?") else value_at(data, path)
            if isinstance(typed, str) and named(typed, names) == name:
                yield Reference(path, place.endswith("?"))


def rename(text: str, group: Group, name: str, to: str) -> str:
    text = _spelled_out(text)
    data = typed_data(text)
    if not loose(to) or not to.isprintable():
        raise InputError(Problem("A name needs a letter or a digit.", "Type one, such as north."))
    if any(loose(other) == loose(to) for other in names_at(data, (group,)) if other != name):
        raise InputError(Problem(f"Another {group[:-1]} is named {quoted(to)}.", "Choose another name."))
    for reference in references(data, group, name):
        text = _rename_key(text, reference.path, to) if reference.is_key else edit(text, {reference.path: to})
    # A label's name holds that of its leg or track, as in preemption-plan/ptr-right-west.
    for label in names_at(data, ("sheets", "labels")):
        renamed = re.sub(rf"(?i)(?<=[/-]){re.escape(name)}(?=-|$)", lambda _: to, label)
        if renamed != label:
            text = _rename_key(text, ("sheets", "labels", label), renamed)
    return text


def forget(text: str, group: Group, name: str) -> str:
    """Removes a leg or track, and each entry that is about it. No track may still be placed from it."""
    text = _spelled_out(text)
    for reference in references(typed_data(text), group, name):
        # A sight reading or a PTR sign goes whole with its leg.
        path = reference.path[:-1] if reference.path[-1] == "leg" else reference.path
        text = set_values(text, {path: None})
    # A key may be unconfirmed although its value is left to a default.
    owners = [(*path, name) for path in BY_LEG if group == "legs"]
    return relist(text, lambda key: key if all(below(key, owner) is None for owner in owners) else None)


def _spelled_out(text: str) -> str:
    """`type7: north` stands for a list of one."""
    typed = value_at(typed_data(text), ("preemption", "type7"))
    return edit(text, {("preemption", "type7"): [typed]}) if isinstance(typed, str) else text


def _rename_key(text: str, path: KeyPath, to: str) -> str:
    """In place, so that the entry keeps its comments and its turn."""
    span = top_span(text)
    for part in path:
        keys = [key.text or "" for key in span.keys] if span else []
        if span is None or (found := named(str(part), keys)) is None:
            remedy = "Rename it in the text."
            raise InputError(Problem("This entry is shared through a YAML alias.", remedy, dotted(path)))
        key, span = span.keys[keys.index(found)], span.items[keys.index(found)]
    text = text[: key.start] + flow(to) + text[key.end :]
    owners = [path, *((*owner, path[-1]) for owner in BY_LEG if path[0] == "legs")]

    def respell(unconfirmed: str) -> str:
        rests = ((owner, below(unconfirmed, owner)) for owner in owners)
        moved = (dotted((*owner[:-1], to)) + rest for owner, rest in rests if rest is not None)
        return next(moved, unconfirmed)

    return relist(text, respell)
