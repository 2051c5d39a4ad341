"""Opening a file of either format, and cutting one crossing's surroundings out of it."""

import bz2
import gzip
import math
import zlib
from itertools import chain, pairwise
from pathlib import Path

from plansheet.errors import InputError, Problem
from plansheet.importers.osm import xml_source
from plansheet.importers.osm.elements import Clip, LatLon, Node, Source, obstruction_kind

MOST_PBF_BYTES = 2 * 2**30
FEET_PER_DEGREE = 364_000.0  # of latitude; near enough to choose what to look at
WAY_REACH = 2000.0  # a way is kept if it has a node this near
NODE_REACH = 6000.0  # positions are kept this far, which seldom leaves any to fetch in a second pass


def open_source(path: Path) -> Source:
    """The format is told by the first bytes, not by the name."""
    try:
        with path.open("rb") as file:
            head = file.read(20)
        size = path.stat().st_size
    except OSError as error:
        message = "This is a folder." if path.is_dir() else f"The file cannot be read: {error.strerror}."
        raise InputError(Problem(message, "Name an .osm or .osm.pbf file.", file=str(path))) from None
    if b"\x09OSMHeader" in head:
        if size > MOST_PBF_BYTES:
            message = f"The file is over {MOST_PBF_BYTES // 2**30} GB, which is the limit."
            raise InputError(Problem(message, "Use the extract of one state or city.", file=str(path)))
        from plansheet.importers.osm.pbf_source import PbfSource

        return PbfSource(path)
    if size > xml_source.MOST_BYTES:
        raise xml_source.too_large(path)
    try:
        if head.startswith(b"\x1f\x8b"):
            return xml_source.read_xml(path, lambda: gzip.GzipFile(path))
        if head.startswith(b"BZh"):
            return xml_source.read_xml(path, lambda: bz2.BZ2File(path))
        return xml_source.read_xml(path, lambda: path.open("rb"))
    except (OSError, EOFError, zlib.error):
        problem = Problem("The file is cut short or damaged.", xml_source.DOWNLOAD_AGAIN, file=str(path))
        raise InputError(problem) from None


def feet_between(one: LatLon, other: LatLon) -> float:
    east = (other[1] - one[1]) * math.cos(math.radians(one[0]))
    return math.hypot(other[0] - one[0], east) * FEET_PER_DEGREE


def clip_around(source: Source, center: LatLon, marked: list[Node]) -> Clip:
    lat, lon = center
    rise = NODE_REACH / FEET_PER_DEGREE
    run = rise / max(math.cos(math.radians(lat)), 0.01)
    positions = source.positions_within((lat - rise, lon - run), (lat + rise, lon + run))
    near = {node for node, position in positions.items() if feet_between(center, position) < WAY_REACH}
    ways = {way.id: way for way in source.ways_through(near)}

    areas = sorted(area for area in source.multipolygons() if any(way in ways for way in area.ways))
    members = {way for area in areas for way in area.ways}
    if absent := members - ways.keys():
        ways |= {way.id: way for way in source.ways_of(absent)}

    needed: set[int] = set()
    for way in ways.values():
        if way.id in members or obstruction_kind(way.tags):
            needed.update(way.nodes)
        elif "highway" in way.tags or "railway" in way.tags:
            needed.update(node for pair in pairwise(way.nodes) if not near.isdisjoint(pair) for node in pair)
    if absent := needed - positions.keys():
        positions |= source.positions_of(absent)
    return Clip(
        {node: positions[node] for node in needed if node in positions},
        {node.id: node.tags for node in chain(marked, source.detail_nodes()) if node.id in near},
        dict(sorted(ways.items())),
        areas,
    )
