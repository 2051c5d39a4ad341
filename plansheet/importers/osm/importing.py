"""The importer as a library: from a file to the text of a model."""

from collections.abc import Iterator, Sized
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from plansheet.errors import InputError, Problem
from plansheet.importers.osm import crossings
from plansheet.importers.osm.drafting import draft
from plansheet.importers.osm.elements import LatLon, Node
from plansheet.importers.osm.mending import with_every_crossing
from plansheet.importers.osm.place import Place, find_place
from plansheet.importers.osm.reading import clip_around, open_source
from plansheet.importers.osm.salvage import salvaged
from plansheet.importers.osm.survey import Projection, survey
from plansheet.model import Model
from plansheet.model.ground import projector
from plansheet.model.naming import site_name


@dataclass(frozen=True)
class Imported:
    text: str  # the model
    summary: str
    notes: tuple[str, ...]  # what the designer should know; the model repeats them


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
        drafted = draft(survey(clip, shared, signal, partial(_projection, place)), place, chosen.id)
        text, model = salvaged(drafted)
    return Imported(text, _summary(model), drafted.told)


def _summary(model: Model) -> str:
    def counted(things: Sized, noun: str) -> str:
        return f"{len(things)} {noun}{'s' * (len(things) != 1)}"

    kind = "a signal" if model.signalized else "no signal" if len(model.legs) > 2 else "mid-block"
    parts = [
        counted(model.legs, "leg"),
        kind,
        counted(model.streets, "other street"),
        counted(model.tracks, "track"),
    ]
    return f"{site_name(model)}: {', '.join(parts)}; {counted(model.unconfirmed, 'value')} to confirm."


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
