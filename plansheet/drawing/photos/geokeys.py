"""Where a GeoTIFF says that it lies. The numbers are those of OGC GeoTIFF 1.1."""

from plansheet.drawing.photos.affine import Affine, scaling
from plansheet.drawing.photos.tiff import Tags

_PIXEL_SCALE, _TIE_POINTS, _MATRIX, _DIRECTORY, _DOUBLES, _WORDS = 33550, 33922, 34264, 34735, 34736, 34737
_MODEL, _RASTER, _GEOGRAPHIC, _PROJECTED, _PROJECTION, _METHOD = 1024, 1025, 2048, 3072, 3074, 3075
_DATUM, _UNIT, _UNIT_SIZE = 2050, 3076, 3077
_IN_DEGREES, _PIXEL_IS_POINT, _OWN = 2, 2, 32767
_METERS = {9001: 1.0, 9002: 0.3048, 9003: 1200 / 3937}
_NAD27 = (4267, 6267)  # the system, and its datum
_ESRI = "ESRI PE String = "
# The projections of State Plane and county systems, and PROJ's name for each of their keys.
_METHODS = {1: "tmerc", 8: "lcc", 9: "lcc", 11: "aea"}
_PARAMETERS = {
    3078: "lat_1", 3079: "lat_2", 3080: "lon_0", 3081: "lat_0", 3082: "x_0", 3083: "y_0",
    3084: "lon_0", 3085: "lat_0", 3086: "x_0", 3087: "y_0", 3088: "lon_0", 3089: "lat_0", 3092: "k_0",
}  # fmt: skip


def tiff_matrix(tags: Tags) -> Affine | None:
    """From pixels to the ground."""
    if _PIXEL_SCALE in tags and _TIE_POINTS in tags:
        (across, down), (column, row, _, x, y) = (
            tags[_PIXEL_SCALE][:2].tolist(),
            tags[_TIE_POINTS][:5].tolist(),
        )
        matrix = scaling(across, -down, (x - column * across, y + row * down))
    elif _MATRIX in tags:
        matrix = Affine(*tags[_MATRIX][[0, 4, 1, 5, 3, 7]].tolist())
    else:
        return None
    return scaling(1, 1, (-0.5, -0.5)).then(matrix) if _keys(tags).get(_RASTER) == _PIXEL_IS_POINT else matrix


def tiff_system(tags: Tags) -> tuple[str, float | None]:
    """Its coordinate system as PROJ reads it, or nothing; and the meters in its unit, if it gives that."""
    keys = _keys(tags)
    meters = _METERS.get(int(keys.get(_UNIT, 0))) or keys.get(_UNIT_SIZE)
    in_degrees = keys.get(_MODEL) == _IN_DEGREES
    if 0 < (code := keys.get(_GEOGRAPHIC if in_degrees else _PROJECTED, 0)) < _OWN:
        return f"EPSG:{code:.0f}", None if in_degrees else meters
    words = tags[_WORDS].tobytes().decode("latin-1") if _WORDS in tags else ""
    if _ESRI in words:
        return words.partition(_ESRI)[2].partition("|")[0], None
    datum = (
        "+datum=NAD27" if keys.get(_GEOGRAPHIC) in _NAD27 or keys.get(_DATUM) in _NAD27 else "+ellps=GRS80"
    )
    if in_degrees:
        return f"+proj=longlat {datum}", None
    if method := _METHODS.get(int(keys.get(_METHOD, 0))):
        given = {name: keys[key] for key, name in _PARAMETERS.items() if key in keys}
        given |= {name: given.get(name, 0) * (meters or 1) for name in ("x_0", "y_0")}
        given.setdefault("lat_1", given.get("lat_0", 0))
        return " ".join([f"+proj={method}", datum, *(f"+{name}={n!r}" for name, n in given.items())]), meters
    if 0 < (code := keys.get(_PROJECTION, 0)) < _OWN:
        from pyproj.crs import CoordinateOperation  # type: ignore[attr-defined]
        from pyproj.exceptions import CRSError

        try:
            steps = CoordinateOperation.from_epsg(int(code)).to_proj4()
        except CRSError as error:
            raise ValueError(error) from None
        return f"{steps} {datum}", meters
    return "", meters


def _keys(tags: Tags) -> dict[int, float]:
    """Those that are numbers."""
    listed = tags[_DIRECTORY].tolist() if _DIRECTORY in tags else []
    entries = zip(listed[4::4], listed[5::4], listed[7::4], strict=False)
    return {
        key: float(tags[_DOUBLES][value] if where else value)
        for key, where, value in entries
        if where in (0, _DOUBLES)
    }
