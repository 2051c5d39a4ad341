"""Where the model takes a kind of value. They are read from the schema, so that a new key is among them."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from plansheet.model.schema import json_schema


@cache
def places_of(kind: str) -> tuple[str, ...]:
    """As dotted keys, in which * is any entry. One that ends in ? has the value as a mapping's key."""
    return tuple(dict.fromkeys(".".join(path) for path in _walk(json_schema(), kind, ())))


def _walk(node: dict[str, Any], kind: str, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    match node.get("x-kind"):
        case found if found == kind:
            yield path
        case "either":
            for option in node["anyOf"]:
                yield from _walk(option, kind, path)
        case "section":
            for name, inner in node["properties"].items():
                yield from _walk(inner, kind, (*path, name))
        case "mapping":
            yield from _walk(node["additionalProperties"], kind, (*path, "*"))
            yield from _walk(node["x-key"], kind, (*path, "?"))
        case "list":
            yield from _walk(node["items"], kind, (*path, "*"))
