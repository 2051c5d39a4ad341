"""An .osm.pbf file, streamed anew for each question, so that memory does not grow with its size."""

from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

import osmium
from osmium.filter import KeyFilter, TagFilter

from plansheet.errors import InputError, Problem
from plansheet.importers.osm.elements import DETAILS, MARKS, LatLon, Multipolygon, Node, Way, obstruction_kind


class PbfSource:
    # osmium's id filters are not used: a few hundred scattered ids cost them a gigabyte.

    def __init__(self, path: Path) -> None:
        self.path = path

    def marked_nodes(self) -> Iterator[Node]:
        return self._tagged(MARKS)

    def detail_nodes(self) -> Iterator[Node]:
        return self._tagged(DETAILS)

    def _tagged(self, tags: tuple[tuple[str, str], ...]) -> Iterator[Node]:
        for node in self._read(osmium.osm.NODE, TagFilter(*tags)):
            yield Node(node.id, (node.lat, node.lon), dict(node.tags))

    def positions_within(self, southwest: LatLon, northeast: LatLon) -> dict[int, LatLon]:
        (south, west), (north, east) = southwest, northeast
        nodes = self._read(osmium.osm.NODE)
        return {n.id: (n.lat, n.lon) for n in nodes if south < n.lat < north and west < n.lon < east}

    def positions_of(self, nodes: Container[int]) -> dict[int, LatLon]:
        return {node.id: (node.lat, node.lon) for node in self._read(osmium.osm.NODE) if node.id in nodes}

    def roads_and_tracks(self, nodes: set[int]) -> Iterator[Way]:
        return self._through(nodes, KeyFilter("highway", "railway"))

    def ways_through(self, nodes: set[int]) -> Iterator[Way]:
        return self._through(nodes)

    def ways_of(self, ways: Container[int]) -> Iterator[Way]:
        return (_way(way) for way in self._read(osmium.osm.WAY) if way.id in ways)

    def multipolygons(self) -> Iterator[Multipolygon]:
        for relation in self._read(osmium.osm.RELATION, TagFilter(("type", "multipolygon"))):
            if obstruction_kind(tags := dict(relation.tags)):
                ways = [member.ref for member in relation.members if member.type == "w"]
                yield Multipolygon(relation.id, ways, tags)

    def _through(self, nodes: set[int], *filters: Any) -> Iterator[Way]:
        for way in self._read(osmium.osm.WAY, *filters):
            if not nodes.isdisjoint([node.ref for node in way.nodes]):
                yield _way(way)

    def _read(self, kind: Any, *filters: Any) -> Iterator[Any]:
        try:
            elements = osmium.FileProcessor(osmium.io.File(str(self.path.resolve()), "pbf"), kind)
            for wanted in filters:
                elements = elements.with_filter(wanted)
            yield from elements
        except (RuntimeError, ValueError, IndexError) as error:
            message = f"The file is cut short or damaged ({error})."
            raise InputError(Problem(message, "Download it again.", file=str(self.path))) from None


def _way(way: Any) -> Way:
    return Way(way.id, [node.ref for node in way.nodes], dict(way.tags))
