"""An uploaded OSM, LandXML or UTDF file: first what it holds, then the model of what was chosen."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

from plansheet.errors import InputError, Problem
from plansheet.model import quantities

_FORMATS = {".osm": "osm", ".pbf": "osm", ".gz": "osm", ".bz2": "osm", ".csv": "utdf", ".txt": "utdf"}
_ONE_CROSSING = 80.0  # feet between nodes


class Choice(BaseModel):
    node: int = 0  # an OSM crossing, or a Synchro intersection
    signal: int | None = None  # an OSM intersection that is to have a signal
    roads: list[str] = []
    tracks: list[str] = []
    station: str = ""
    crs: str = ""


def bring_in(path: Path, choice: Choice | None, into: str | None) -> dict[str, Any]:
    kind = _format(path)
    if choice is None:
        rows = [
            {"id": str(key), "title": title, "detail": detail} for key, title, detail in _held(kind, path)
        ]
        if not rows:
            raise InputError(
                Problem("The file holds nothing to import.", "Export an area that has the site.")
            )
        return {"format": kind, "choices": rows}
    if kind == "osm":
        from plansheet.importers.osm.importing import import_osm

        site = import_osm(path, node=choice.node, signal=choice.signal)
        return {"text": site.text, "notes": [site.summary, *site.notes], "changes": []}
    if kind == "utdf":
        from plansheet.importers.utdf.importing import import_utdf

        made = import_utdf(path, choice.node, into=into)
    else:
        from plansheet.importers.landxml.importing import import_landxml

        try:
            station = quantities.number(choice.station.replace("+", "")) if choice.station else None
            crs = quantities.epsg(choice.crs) if choice.crs else None
        except ValueError:
            remedy = "Give a station such as 12+50, and a code such as 6559."
            raise InputError(Problem("The station or the EPSG code cannot be read.", remedy)) from None
        made = import_landxml(path, choice.roads, choice.tracks, station=station, crs=crs, into=into)
    return {"text": made.text, "notes": made.notes, "changes": made.changes}


def _format(path: Path) -> str:
    if path.suffix.lower() in (".xml", ".landxml"):
        with path.open("rb") as file:
            return "osm" if b"<osm" in file.read(4096).replace(b"\0", b"") else "landxml"
    if path.suffix.lower() not in _FORMATS:
        remedy = "Choose a model (.yaml), a map (.osm or .osm.pbf), LandXML (.xml) or Synchro's UTDF (.csv)."
        raise InputError(Problem("The editor cannot start from this kind of file.", remedy))
    return _FORMATS[path.suffix.lower()]


def _held(kind: str, path: Path) -> list[tuple[int | str, str, str]]:
    if kind == "osm":
        return _crossings(path)
    if kind == "utdf":
        from plansheet.importers.utdf.importing import list_nodes

        return [(node, title, f"Node {node}") for node, title in list_nodes(path).items()]
    from plansheet.importers.landxml.importing import list_alignments

    return [(name, name, summary) for name, summary in list_alignments(path).items()]


def _crossings(path: Path) -> list[tuple[int | str, str, str]]:
    """A map has a node for each track and each side of a divided road. They get one row."""
    from plansheet.importers.osm.crossings import LevelCrossing
    from plansheet.importers.osm.importing import list_crossings
    from plansheet.importers.osm.reading import feet_between

    def is_same(one: LevelCrossing, other: LevelCrossing) -> bool:
        apart = feet_between((one.lat, one.lon), (other.lat, other.lon))
        named_alike = (one.street, one.railroad, one.usdot) == (other.street, other.railroad, other.usdot)
        return named_alike and apart <= _ONE_CROSSING

    groups: list[list[LevelCrossing]] = []
    for found in sorted(
        list_crossings(path), key=lambda c: (not c.street, c.street, c.railroad, c.usdot, c.lat)
    ):
        if groups and any(is_same(found, other) for other in groups[-1]):
            groups[-1].append(found)
        else:
            groups.append([found])
    rows: list[tuple[int | str, str, str]] = []
    for first, *others in groups:
        nodes = ("nodes " if others else "node ") + ", ".join(str(each.node) for each in (first, *others))
        facts = (first.railroad, first.usdot, f"{first.lat:.5f}, {first.lon:.5f}", nodes)
        rows.append((first.node, first.street or "Unnamed road", " · ".join(filter(None, facts))))
    return rows
