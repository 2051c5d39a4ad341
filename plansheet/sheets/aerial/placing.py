"""Where the model's aerial photo lies on its plan."""

import hashlib
import json
import math
import posixpath
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

import shapely
from PIL import Image

from plansheet.drawing.items import Box
from plansheet.drawing.photos import WORLD_ENDINGS, Photo, open_photo, pixels_for
from plansheet.drawing.photos.affine import Affine, scaling
from plansheet.drawing.photos.georeference import Georeference, georeference, is_on_earth
from plansheet.errors import InputError, Problem
from plansheet.frozen import frozen
from plansheet.model import Model
from plansheet.model.aerial import Aerial, FitPoint
from plansheet.model.ground import UNITS, Ground, ground, to_lon_lat
from plansheet.vectors import Point

KEY = "location.aerial"
NEAR = 1000.0  # feet from the origin, within which some of the photo must lie
DARKEST = 0.65  # the gray that black becomes
_GAMMA = 0.7  # lightens pavement, on which most of the lettering lies, and keeps the detail in shadows
PIXEL_SIZES = (0.005, 100.0)  # feet: finer than any drone, and too coarse to show a street
_ANOTHER_TILE = 26_400.0  # feet: a wrong coordinate system puts a picture farther off than this
_LEAST_APART = 10.0  # pixels between the two points of a fit
_REACH = 500.0  # feet: over a site, one projection differs from another only by a shift, a turn and a stretch
_WEB_MERCATOR, _UTM_NORTH = 3857, 32600
_BY_FIT = "place it by two points with fit"


@frozen
class Placed:
    model: Model
    photo: Photo
    to_plan: Affine  # from pixels to feet

    @property
    def stamp(self) -> str:
        """It changes when the file or its place does."""
        return hashlib.sha256(f"{self.photo.stamp} {self.to_plan}".encode()).hexdigest()[:16]

    def lightened(self, window: Box, longest: int = 2000) -> Image.Image:
        """A window of the plan (west, south, east, north), with north up."""
        west, south, east, north = window
        size = pixels_for(east - west, north - south, min(self.to_plan.steps), longest)
        return self.seen(scaling((east - west) / size[0], (south - north) / size[1], (west, north)), size)

    def seen(self, to_plan: Affine, size: tuple[int, int]) -> Image.Image:
        """A lightened picture of this size, whose pixels `to_plan` takes to the plan."""
        with _located(self.model):
            image = self.photo.resampled(to_plan.then(self.to_plan.inverse()), size)
        grays = (DARKEST + (1 - DARKEST) * (level / 255) ** _GAMMA for level in range(256))
        return image.point([round(255 * gray) for gray in grays] * 3)


def placed_photo(model: Model) -> Placed | None:
    """It decodes nothing. Raises InputError."""
    aerial = model.location.aerial
    if not aerial:
        return None
    if isinstance(aerial, str):
        key, aerial = KEY, Aerial.model_construct(file=aerial)
    else:
        key = f"{KEY}.file"
    path = model.file(key, aerial.file)
    with _located(model):
        photo = open_photo(path)
        to_plan = _fitted(photo, *aerial.fit) if aerial.fit else _georeferenced(model, aerial, photo)
        if not PIXEL_SIZES[0] <= (pixel := max(to_plan.steps)) <= PIXEL_SIZES[1]:
            raise _refusal(
                f"A pixel of {path.name} would be {pixel:.3g} ft wide, outside the limits of"
                f" {PIXEL_SIZES[0]:g} to {PIXEL_SIZES[1]:g} ft.",
                "Check the two points." if aerial.fit else f"Export it again, or {_BY_FIT}.",
            )
    return Placed(model, photo, to_plan)


@contextmanager
def _located(model: Model) -> Iterator[None]:
    """A fault in the picture, or in a file beside it, is told at the model's line."""
    try:
        yield
    except InputError as error:
        problems = []
        for each in error.problems:
            place = f"{Path(each.file).name}{f', line {each.line}' if each.line else ''}: " * bool(each.file)
            problems.append(
                model.problem(each.key or KEY, place * (not each.key) + each.message, each.remedy)
            )
        raise InputError(problems) from None


def _refusal(message: str, remedy: str, key: str = "") -> InputError:
    return InputError(Problem(message, remedy, KEY + key))


def _fitted(photo: Photo, first: FitPoint, second: FitPoint) -> Affine:
    """Moved, turned and enlarged, but never stretched or mirrored."""
    width, height = photo.size
    for index, (x, y) in enumerate((first.pixel, second.pixel)):
        if x > width or y > height:
            raise _refusal(
                f"Pixel {x:g}, {y:g} is outside {photo.path.name}, which is {width} wide and {height} high.",
                "Count right, and then down, from its top left corner.",
                f".fit.{index}.pixel",
            )
    if math.dist(first.pixel, second.pixel) < _LEAST_APART or first.at == second.at:
        raise _refusal(
            "The two points are too close together to give the picture's scale.",
            "Choose two that are far apart, both in the picture and on the plan.",
            ".fit",
        )
    start, end = (complex(each.pixel[0], -each.pixel[1]) for each in (first, second))
    turn = (complex(*second.at) - complex(*first.at)) / (end - start)
    corner = complex(*first.at) - turn * start
    to_plan = Affine(turn.real, turn.imag, turn.imag, -turn.real, corner.real, corner.imag)
    if (away := _distance(photo, to_plan)) > NEAR:
        remedy = "Check each point's at, which is in feet from the origin unless it says otherwise."
        raise _refusal(_far(photo, away), remedy, ".fit")
    return to_plan


def _georeferenced(model: Model, aerial: Aerial, photo: Photo) -> Affine:
    folder = posixpath.dirname(aerial.file.replace("\\", "/"))
    own = georeference(photo, lambda name: model.file(KEY, posixpath.join(folder, name)), _system(aerial))
    if own is None:
        world_file = photo.path.stem + WORLD_ENDINGS[photo.file.kind][0]
        raise _refusal(
            f"The picture {photo.path.name} has no georeferencing: nothing says where it lies.",
            f"Put its world file, {world_file}, beside it, or {_BY_FIT}.",
        )
    site = ground(model)
    to_plan = _to_plan(own, site)
    if to_plan is None or _distance(photo, to_plan) > NEAR:
        raise _astray(model, photo, own, site)
    return to_plan


def _system(aerial: Aerial) -> str:
    if aerial.crs is None:
        return ""
    try:
        if is_on_earth(system := f"EPSG:{aerial.crs}"):
            return system
    except ValueError:
        pass
    remedy = "Give the code of the picture's own system, such as 26910 for UTM zone 10."
    raise _refusal(f"No map projection has the EPSG code {aerial.crs}.", remedy, ".crs")


@lru_cache(maxsize=4)
def _to_plan(own: Georeference, site: Ground) -> Affine | None:
    """None where the picture's system cannot hold the site. One that names no system is in the site's."""
    if own.system and (lon_lat := to_lon_lat(site)):
        to_own = Affine.like(lambda p: own.projected(*(each[0] for each in lon_lat([p[0]], [p[1]]))), _REACH)
    elif own.system and (own.unit is None or site == Ground()):
        return None
    else:
        scale = site.unit.meters / (own.unit or site.unit.meters)
        to_own = scaling(site.units_per_foot, site.units_per_foot, site.origin).then(scaling(scale, scale))
    return own.matrix.then(to_own.inverse()) if to_own.is_sound else None


def _distance(photo: Photo, to_plan: Affine) -> float:
    """From the origin to the nearest part of the photo."""
    width, height = photo.size
    outline = shapely.Polygon(map(to_plan.point, ((0, 0), (width, 0), (width, height), (0, height))))
    return float(outline.distance(shapely.Point(0, 0)))


def _far(photo: Photo, feet: float) -> str:
    away = f"{feet:,.0f} ft" if feet < _ANOTHER_TILE else f"{feet / 5280:,.0f} miles"
    return f"The picture {photo.path.name} is far from the site: it lies {away} from the origin."


def _astray(model: Model, photo: Photo, own: Georeference, site: Ground) -> InputError:
    """How far off it is, and the likeliest cause."""
    middle = photo.size[0] / 2, photo.size[1] / 2
    (x, y), there = own.point(middle), own.lon_lat(middle)
    about = f"lat {there[1]:.5f}, lon {there[0]:.5f}" if there else f"easting {x:.0f}, northing {y:.0f}"
    to_plan, lon_lat = _to_plan(own, site), to_lon_lat(site)
    if not lon_lat and (to_plan is None or site == Ground()):
        wanted = "lat and lon" if there else "easting and northing"
        lacking = "location" if site == Ground() else "coordinate system"
        return _refusal(
            f"The picture {photo.path.name} lies around {about}, but the site has no {lacking}.",
            f"Give the origin's {wanted} in location, or {_BY_FIT}.",
        )
    here: Point | None = None
    away = _distance(photo, to_plan) if to_plan else math.inf
    if lon_lat:
        (lon,), (lat,) = lon_lat([0], [0])
        here = lon, lat
    if here and there and away > 4 * _ANOTHER_TILE:  # so far off, the site's grid no longer measures true
        from pyproj import Geod

        away = Geod(ellps="WGS84").inv(*here, *there)[2] / 0.3048
    message = (
        _far(photo, away) if math.isfinite(away) else f"The picture {photo.path.name} is far from the site."
    )
    for other, remedy in _other_readings(model, own, site, here) if away > _ANOTHER_TILE else ():
        if (placed := _to_plan(other, site)) and _distance(photo, placed) <= NEAR:
            return _refusal(message, remedy)
    if away <= _ANOTHER_TILE or (own.system and here):
        cause = "It is likely the wrong tile: get the one that covers the site, or correct its location."
    elif own.system:
        cause = f"It is in {own.system_name}, and the site is likely not: give the site's crs, or {_BY_FIT}."
    else:
        cause = (
            "It names no coordinate system, and is likely in another than the site's: put its .prj file"
            f" beside it, give its crs, or {_BY_FIT}."
        )
    return _refusal(f"{message} Its middle is at {about}.", cause)


def _other_readings(
    model: Model, own: Georeference, site: Ground, here: Point | None
) -> Iterator[tuple[Georeference, str]]:
    """The usual mistakes, each put right, and what to tell the user if that puts the picture on the site."""
    aerial = model.location.aerial
    name = aerial if isinstance(aerial, str) else aerial.file
    if here:
        zone = int((here[0] + 180) // 6) % 60 + 1
        zones = (_UTM_NORTH + (each - 1) % 60 + 1 for each in (zone, zone - 1, zone + 1))
        for code in (*zones, _WEB_MERCATOR, *_systems_at(*here)):
            other = Georeference(own.matrix, f"EPSG:{code}")
            entry = f"aerial: {{file: {json.dumps(name, ensure_ascii=False)}, crs: {code}}}"
            yield other, f"It is likely in {other.system_name}, which puts it on the site: enter {entry}."
    elif not own.system:
        for key, unit in UNITS.items():
            yield (
                Georeference(own.matrix, "", unit.meters),
                f"It is likely in {unit.name}, which put it on the site: give the origin's easting and"
                f" northing in those, with units: {key}.",
            )
    yield (
        own._replace(matrix=own.matrix._replace(e=own.matrix.f, f=own.matrix.e)),
        "With its easting and northing exchanged it would be on the site: check their order.",
    )


def _systems_at(lon: float, lat: float) -> list[int]:
    """The codes of the NAD83 projections that are meant for a place: State Plane, statewide and local."""
    from pyproj.aoi import AreaOfInterest
    from pyproj.database import query_crs_info
    from pyproj.enums import PJType

    found = query_crs_info("EPSG", PJType.PROJECTED_CRS, AreaOfInterest(lon, lat, lon, lat))
    newest_first = sorted(found, key=lambda each: not each.name.startswith("NAD83(2011)"))
    return [int(each.code) for each in newest_first if each.name.startswith(("NAD83(2011)", "NAD83 "))]
