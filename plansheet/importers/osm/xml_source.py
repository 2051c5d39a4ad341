"""An .osm file, read once as a stream into compact arrays."""

import codecs
import re
from array import array
from collections.abc import Callable, Container, Iterator
from io import BufferedIOBase
from pathlib import Path
from sys import intern
from typing import NoReturn
from xml.parsers import expat

from plansheet.errors import InputError, Problem
from plansheet.importers.osm.elements import DETAILS, MARKS, LatLon, Multipolygon, Node, Way, obstruction_kind

MOST_BYTES = 500 * 2**20
DOWNLOAD_AGAIN = "Download or export the area again, as .osm or .osm.pbf."
_CHUNK = 2**20
_DEEPEST = 20
_ENDS_EARLY = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_PARTIAL_CHAR,
)
_STARTS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)


def too_large(path: Path) -> InputError:
    return InputError(
        Problem(
            f"The file holds over {MOST_BYTES // 2**20} MB of XML, which is the limit.",
            "Use the .osm.pbf form of the extract, or export a smaller area.",
            file=str(path),
        )
    )


def read_xml(path: Path, open_file: Callable[[], BufferedIOBase]) -> "XmlSource":
    with open_file() as file:
        head = file.read(200)
        # Unpacking is many times quicker than parsing, so a packed file is measured first.
        if file.seek(MOST_BYTES) == MOST_BYTES and file.read(1):
            raise too_large(path)
    for encoding in _encodings(head):
        source = XmlSource()
        try:
            with open_file() as file:
                _Reader(path, source).read(file, encoding)
        except UnicodeError:
            continue
        return source
    raise InputError(Problem("This is not an OpenStreetMap file.", DOWNLOAD_AGAIN, file=str(path)))


def _encodings(head: bytes) -> list[str]:
    """Those to try in turn. An editor that saves in another encoding leaves the declaration as it was."""
    if marked := [encoding for start, encoding in _STARTS if head.startswith(start)]:
        return marked[:1]
    declared = re.search(rb"(?i)encoding=.(iso-8859-(?:[1-9]|1[3-6])|windows-125[0-8])\b", head)
    return ["utf-8-sig", declared[1].decode() if declared else "cp1252"]


class XmlSource:
    def __init__(self) -> None:
        self.ids, self.lats, self.lons = array("q"), array("d"), array("d")
        self.marked: list[Node] = []
        self.details: list[Node] = []
        self.ways: list[Way] = []
        self.relations: list[Multipolygon] = []

    def marked_nodes(self) -> Iterator[Node]:
        return iter(self.marked)

    def detail_nodes(self) -> Iterator[Node]:
        return iter(self.details)

    def positions_within(self, southwest: LatLon, northeast: LatLon) -> dict[int, LatLon]:
        (south, west), (north, east) = southwest, northeast
        nodes = zip(self.ids, self.lats, self.lons, strict=True)
        return {node: (lat, lon) for node, lat, lon in nodes if south < lat < north and west < lon < east}

    def positions_of(self, nodes: Container[int]) -> dict[int, LatLon]:
        everything = zip(self.ids, self.lats, self.lons, strict=True)
        return {node: (lat, lon) for node, lat, lon in everything if node in nodes}

    def roads_and_tracks(self, nodes: set[int]) -> Iterator[Way]:
        return (way for way in self.ways_through(nodes) if "highway" in way.tags or "railway" in way.tags)

    def ways_through(self, nodes: set[int]) -> Iterator[Way]:
        return (way for way in self.ways if not nodes.isdisjoint(way.nodes))

    def ways_of(self, ways: Container[int]) -> Iterator[Way]:
        return (way for way in self.ways if way.id in ways)

    def multipolygons(self) -> Iterator[Multipolygon]:
        return iter(self.relations)


class _Reader:
    """Expat with any document type refused, so that no entity is ever expanded or fetched."""

    def __init__(self, path: Path, source: XmlSource) -> None:
        self.path, self.source = path, source
        self.parser = expat.ParserCreate()
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.depth = 0
        self.begun = False
        self.element: dict[str, str] = {}
        self.tags: dict[str, str] = {}
        self.members = array("q")
        self.remark: list[str] = []

    def read(self, file: BufferedIOBase, encoding: str) -> None:
        decoder = codecs.getincrementaldecoder(encoding)()
        size = 0
        try:
            while chunk := file.read(_CHUNK):
                text = decoder.decode(chunk)
                self.parser.Parse(text if size else text.lstrip(), False)
                size += len(chunk)
            self.parser.Parse("", True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if not self.begun:
                self._refuse("This is not an OpenStreetMap file." if size or chunk else "The file is empty.")
            self._refuse(
                "The file is cut short." if cause in _ENDS_EARLY else f"The file's XML is damaged: {cause}."
            )
        except (KeyError, ValueError, OverflowError) as error:
            if isinstance(error, UnicodeError):
                raise
            self._refuse("An element's id, position or tag is missing or unreadable.")
        if "error" in "".join(self.remark):
            self._refuse("The file is cut short: the server that wrote it reports an error at its end.")

    def _refuse(self, message: str, remedy: str = DOWNLOAD_AGAIN) -> NoReturn:
        raise InputError(Problem(message, remedy, file=str(self.path), line=self.parser.CurrentLineNumber))

    def _doctype(self, *_: object) -> None:
        self._refuse("The file declares a document type, which can expand entities; no OSM file needs one.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth == 1:
            if name != "osm":
                hint = "Use plansheet import landxml." if name == "LandXML" else DOWNLOAD_AGAIN
                self._refuse(f"This is not an OpenStreetMap file: its XML starts with <{name[:40]}>.", hint)
            self.begun = True
        elif self.depth == 2:
            self.element, self.tags, self.members = attributes, {}, array("q")
            if name == "remark":
                self.parser.CharacterDataHandler = self.remark.append
        elif self.depth > _DEEPEST:
            self._refuse(f"The file's XML is nested more than {_DEEPEST} deep, which is the limit.")
        elif name == "tag":
            self.tags[intern(attributes["k"])] = intern(attributes["v"].strip())
        elif name == "nd" and "ref" in attributes:
            self.members.append(int(attributes["ref"]))
            if "lat" in attributes:  # Overpass's `out geom`
                self._place(self.members[-1], attributes)
        elif name == "member" and attributes["type"] == "way":
            self.members.append(int(attributes["ref"]))

    def _end(self, name: str) -> None:
        self.depth -= 1
        element, tags = self.element, self.tags
        if self.depth != 1 or element.get("action") == "delete" or element.get("visible") == "false":
            return
        if name == "node":
            position = self._place(int(element["id"]), element)
            if tags and any(tags.get(key) == value for key, value in MARKS):
                self.source.marked.append(Node(int(element["id"]), position, tags))
            elif ("highway", tags.get("highway")) in DETAILS:
                self.source.details.append(Node(int(element["id"]), position, tags))
        elif name == "way":
            self.source.ways.append(Way(int(element["id"]), self.members, tags))
        elif name == "relation" and tags.get("type") == "multipolygon" and obstruction_kind(tags):
            self.source.relations.append(Multipolygon(int(element["id"]), self.members, tags))
        elif name == "remark":
            self.parser.CharacterDataHandler = None

    def _place(self, node: int, attributes: dict[str, str]) -> LatLon:
        lat, lon = float(attributes["lat"]), float(attributes["lon"])
        if not (abs(lat) <= 90 and abs(lon) <= 180):
            self._refuse(f"Node {node} has no possible latitude and longitude.")
        self.source.ids.append(node)
        self.source.lats.append(lat)
        self.source.lons.append(lon)
        return lat, lon
