"""Where a picture says that it lies: in its own tags, or in the files beside it."""

import html
import math
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from plansheet.drawing.photos import WORLD_ENDINGS, Photo
from plansheet.drawing.photos.affine import Affine
from plansheet.drawing.photos.decoding import damage_reported, refusal
from plansheet.drawing.photos.geokeys import tiff_matrix, tiff_system
from plansheet.drawing.photos.tiff import Tiff
from plansheet.drawing.photos.world_file import read_world_file
from plansheet.errors import InputError, Problem
from plansheet.files import read_text
from plansheet.vectors import Point

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

DEGREES = "EPSG:4326"
_LARGEST_ANGLE = 0.001  # a pixel of less is in degrees: in feet or meters no aerial photo is so fine
_LIMIT_BYTES = 5_000_000


class Georeference(NamedTuple):
    matrix: Affine  # from pixels to the picture's own coordinates
    system: str = ""  # as PROJ reads it; empty if the picture names none
    meters: float | None = None  # in a unit of those coordinates, where that is said apart from the system

    @property
    def system_name(self) -> str:
        return coordinate_system(self.system).name if self.system else ""

    @property
    def unit(self) -> float | None:
        """The meters in a unit of its coordinates; None if they are degrees, or it is not known."""
        if self.meters or not self.system:
            return self.meters
        system = coordinate_system(self.system)
        return None if system.is_geographic else system.axis_info[0].unit_conversion_factor

    def point(self, pixel: Point) -> Point:
        return self.matrix.point(pixel)

    def lon_lat(self, pixel: Point) -> Point | None:
        if not self.system:
            return None
        x, y = self.point(pixel)
        lon, lat = _projection(self.system).transform(x * self._scale, y * self._scale, direction="INVERSE")
        return (lon, lat) if math.isfinite(lon) and abs(lat) <= 90 else None

    def projected(self, lon: float, lat: float) -> Point:
        """A place in the picture's own coordinates."""
        x, y = _projection(self.system).transform(lon, lat)
        return x / self._scale, y / self._scale

    @property
    def _scale(self) -> float:
        """The system's units in one of the picture's."""
        own = self._replace(meters=None).unit
        return self.meters / own if self.meters and own else 1.0


def georeference(photo: Photo, beside: Callable[[str], Path], system: str = "") -> Georeference | None:
    """`beside` gives the path of a file in the photo's folder, or refuses. `system` overrules the photo's.

    As in GDAL, an .aux.xml file comes first, then the picture's own tags, and then the other files.
    """
    path = photo.path
    with damage_reported(path):
        names = sorted(entry.name for entry in path.parent.iterdir())
        tags = photo.file.tags if isinstance(photo.file, Tiff) else {}
        matrix, (tagged, meters) = tiff_matrix(tags), ("", None) if system else tiff_system(tags)

    def sidecar(endings: Iterable[str]) -> Path | None:
        wanted = [f"{stem}{ending}".casefold() for ending in endings for stem in (path.name, path.stem)]
        return next((beside(name) for each in wanted for name in names if name.casefold() == each), None)

    noted = ""
    if notes := sidecar([".aux.xml"]):
        text = read_text(notes, limit_bytes=_LIMIT_BYTES, kind="picture's notes")
        noted, matrix = _element(text, "SRS") or _element(text, "WKT"), _noted_matrix(notes, text) or matrix
    own_endings = (f"{path.suffix}w", *WORLD_ENDINGS[photo.file.kind], ".wld")
    if matrix is None and (world := sidecar(own_endings)):
        matrix = read_world_file(world)
    if matrix is None:
        return None
    if not matrix.is_sound:
        raise refusal(path, "is damaged: its georeferencing gives its pixels no size", "Export it again.")
    if notes and noted and not system:
        system, meters = _checked(noted, notes), None
    system = system or (tagged and _checked(tagged, path))
    if not system and (projection := sidecar([".prj"])):
        system = _checked(
            read_text(projection, limit_bytes=_LIMIT_BYTES, kind="projection").strip(), projection
        )
    if not system and max(matrix.steps) < _LARGEST_ANGLE and abs(matrix.e) <= 180 and abs(matrix.f) <= 90:
        system, meters = DEGREES, None
    # A GIS pays no heed to EXIF's turning, so its numbers are for the pixels as they are stored.
    return Georeference(photo.file.to_stored.then(matrix), system, meters)


@lru_cache(maxsize=16)
def coordinate_system(text: str) -> "CRS":
    """Its horizontal part. Raises ValueError."""
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    # A definition could otherwise name a grid file anywhere on the disk, or on a server.
    if re.search(r"(?i)nadgrids=(?!@null\b)|geoidgrids|\binit=|\bfile=|\bgrids=|PARAMETERFILE", text):
        raise ValueError(text)
    if not re.match(r"EPSG:\d+$|\+proj=|[A-Za-z_]+ *\[", text):  # PROJ would guess from any other words
        raise ValueError(text)
    try:
        system = CRS.from_user_input(text)
    except ProjError as error:
        raise ValueError(error) from None
    system = system.sub_crs_list[0] if system.is_compound else system
    return system.source_crs if system.is_bound and system.source_crs else system


def is_on_earth(text: str) -> bool:
    """Whether a system has latitudes and longitudes. Raises ValueError if it is no system at all."""
    from pyproj.exceptions import ProjError

    system = coordinate_system(text)
    try:
        return (system.is_projected or system.is_geographic) and bool(_projection(text))
    except ProjError as error:
        raise ValueError(error) from None


def _checked(text: str, file: Path) -> str:
    """A local grid is as good as no system."""
    try:
        return text if text and is_on_earth(text) else ""
    except ValueError:
        message = f"The coordinate system in {file.name} cannot be read."
        remedy = "Give its EPSG code beside the picture's name, as in aerial: {file: photo.jpg, crs: 26910}."
        raise InputError(Problem(message, remedy)) from None


@lru_cache(maxsize=16)
def _projection(text: str) -> "Transformer":
    from pyproj import Transformer

    # As for the site itself, a modern datum is taken as WGS 84, so that no grid file changes the result.
    system = coordinate_system(text)
    modern = system.ellipsoid and round(system.ellipsoid.semi_major_metre) == 6_378_137
    return Transformer.from_crs(system.geodetic_crs if modern else DEGREES, system, always_xy=True)


def _element(text: str, name: str) -> str:
    found = re.search(rf"<{name}(?:\s[^<>]*)?>([^<]*)<", text)
    return html.unescape(found[1]).strip() if found else ""


def _noted_matrix(file: Path, text: str) -> Affine | None:
    if not (terms := _element(text, "GeoTransform")):
        return None
    try:
        e, a, c, f, b, d = map(float, terms.split(","))
    except ValueError:
        message = f"{file.name} is damaged: its GeoTransform is not six numbers."
        raise InputError(Problem(message, "Export the picture again.")) from None
    return Affine(a, b, c, d, e, f)
