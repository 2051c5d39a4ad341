"""What the importer keeps of an OpenStreetMap file, whichever its format."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

Tags = Mapping[str, str]
LatLon = tuple[float, float]

# The nodes whose tags matter. Of all others only the position is kept.
MARKS = (("railway", "level_crossing"), ("railway", "tram_level_crossing"), ("highway", "traffic_signals"))
# Nodes that are too many to keep for a whole file, and are read only near the site.
DETAILS = tuple(("highway", kind) for kind in ("crossing", "stop", "give_way"))
WOODS = (("natural", "wood"), ("landuse", "forest"), ("landuse", "orchard"))


class Node(NamedTuple):
    id: int
    position: LatLon
    tags: Tags


class Way(NamedTuple):
    id: int
    nodes: Sequence[int]
    tags: Tags


class Multipolygon(NamedTuple):
    id: int
    ways: Sequence[int]
    tags: Tags


class Source(Protocol):
    """A file. Each method is one pass over it, so that a large one need not be held in memory."""

    def marked_nodes(self) -> Iterator[Node]: ...

    def detail_nodes(self) -> Iterator[Node]: ...

    def positions_within(self, southwest: LatLon, northeast: LatLon) -> dict[int, LatLon]: ...

    def positions_of(self, nodes: Container[int]) -> dict[int, LatLon]: ...

    def roads_and_tracks(self, nodes: set[int]) -> Iterator[Way]:
        """Those that pass through any of the nodes."""

    def ways_through(self, nodes: set[int]) -> Iterator[Way]: ...

    def ways_of(self, ways: Container[int]) -> Iterator[Way]: ...

    def multipolygons(self) -> Iterator[Multipolygon]: ...


@dataclass(frozen=True)
class Clip:
    """The surroundings of one crossing."""

    positions: dict[int, LatLon]
    marks: dict[int, Tags]
    ways: dict[int, Way]  # in the order of their ids
    multipolygons: list[Multipolygon]


def obstruction_kind(tags: Tags) -> str | None:
    if tags.get("building", "no") != "no":
        return None if tags.get("location") == "underground" else "building"
    return "trees" if any(tags.get(key) == value for key, value in WOODS) else None
