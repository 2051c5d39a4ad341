"""Each street is placed in one way, and each crossing names what is there."""

from collections.abc import Iterator

from plansheet.model.checks.common import Data, check_path, entries, refer, section, sound
from plansheet.model.checks.lanes import check_cross_section
from plansheet.model.spelling import named
from plansheet.model.validation import KeyPath, Mistake

_FROM_A_LEG = {
    "meets": "the leg from which it starts",
    "at": "the station on that leg",
    "bearing": "its direction away from the leg",
}


def check(data: Data) -> Iterator[Mistake]:
    legs = section(data, "legs")
    for name, street in entries(data, "streets"):
        at = ("streets", name)
        if named(name, legs):
            yield at, f"A leg is named `{name}` too.", "Give the street another name."
        yield from refer(street, (*at, "meets"), "leg", legs)
        yield from _placing(street, at)
        yield from check_path(street.get("path"), (*at, "path"))
        yield from check_cross_section(street, at)
    yield from _crossing(data, section(data, "crossing"), ("crossing",))
    for name, crossing in entries(data, "crossings"):
        yield from _crossing(data, crossing, ("crossings", name))


def _placing(street: Data, at: KeyPath) -> Iterator[Mistake]:
    if "path" not in street and not street.keys() & _FROM_A_LEG:
        yield at, "Nothing says where the street is.", "Give meets, at and bearing; or path."
        return
    for key, meaning in _FROM_A_LEG.items():
        if "path" in street and sound(street.get(key)):
            yield (*at, key), f"`{key}` has no meaning for a street placed by `path`.", "Remove one of them."
        elif "path" not in street and key not in street:
            yield (
                (*at, key),
                f"A street that starts from a leg needs `{key}`.",
                f"Add `{key}:` with {meaning}.",
            )


def _crossing(data: Data, crossing: Data, at: KeyPath) -> Iterator[Mistake]:
    legs = section(data, "legs")
    roads = legs | section(data, "streets") | {f"{leg}-slip": None for leg in legs}
    yield from refer(crossing, (*at, "crosses"), "leg or street", roads)
    tracks = crossing.get("tracks")
    for n in range(len(tracks)) if isinstance(tracks, list) else ():
        yield from refer(tracks, (*at, "tracks", n), "track", section(data, "tracks"))
