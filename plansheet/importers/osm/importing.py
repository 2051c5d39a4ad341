"""The importer as a library: from a file to the text of a model."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from plansheet.errors import InputError, Problem
from plansheet.geometry.ground import projector
from plansheet.importers.osm import crossings
from plansheet.importers.osm.drafting import Imported, draft
from plansheet.importers.osm.elements import LatLon, Node
from plansheet.importers.osm.mending import with_every_crossing
from plansheet.importers.osm.place import Place, find_place
from plansheet.importers.osm.reading import clip_around, open_source
from plansheet.importers.osm.survey import Projection, survey
from plansheet.importers.saving import check


def list_crossings(path: str | Path) -> list[crossings.LevelCrossing]:
    """Every node of the file at which a road crosses a track in use, by street."""
    source = open_source(Path(path))
    return crossings.level_crossings(source, list(source.marked_nodes()))


def import_osm(
    path: str | Path,
    *,
    node: int | None = None,
    at: LatLon | None = None,
    usdot: str | None = None,
    state: str | None = None,
    signal: int | None = None,
) -> Imported:
    """The model of the crossing chosen by one of `node`, `at` and `usdot`. Nothing is written."""
    if [node, at, usdot].count(None) != 2:
        raise InputError(Problem("Choose one crossing.", "Give its node, its position or its USDOT number."))
    source = open_source(Path(path))
    marked = list(source.marked_nodes())
    with _naming(path):
        choices: list[Node]
        if node is not None:
            choices = crossings.by_node(source, marked, node)
        elif at is not None:
            choices = crossings.by_position(marked, at)
        else:
            choices = crossings.by_usdot(marked, usdot or "")
        clip = with_every_crossing(clip_around(source, choices[0].position, marked))
        chosen, shared = crossings.on_road_and_track(clip, choices)
        place = find_place(clip, chosen.position, state)
        imported = draft(clip, survey(clip, shared, signal, partial(_projection, place)), place, chosen.id)
        check(imported.text)
    return imported


def _projection(place: Place, origin: LatLon) -> Projection:
    """The grid that the model's location will resolve to; true north where it will have none."""
    if place.state:
        return projector(*origin, place.state, place.county)
    from pyproj import Proj

    project = Proj(proj="tmerc", lat_0=origin[0], lon_0=origin[1], ellps="WGS84", units="ft")
    return lambda lat, lon: project(lon, lat)


@contextmanager
def _naming(path: str | Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        first, *rest = error.problems
        raise InputError([replace(first, file=str(path)), *rest]) from None
