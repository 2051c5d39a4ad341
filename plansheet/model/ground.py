"""Where the plan lies on the earth: from plan feet to a coordinate system's own numbers."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from plansheet.errors import InputError, Problem
from plansheet.frozen import frozen
from plansheet.model.site import Model
from plansheet.model.state_plane import ZONES, Area, likely_states, zone_at
from plansheet.vectors import Point

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

OUTSIDE_AREA = 1.0  # degrees: a project near a zone's edge may use the zone next door
WORST_SCALE = 0.002  # UTM stays within 0.001 and State Plane within 0.0006
SAME_PLACE = 300.0  # feet by which lat and lon may differ from easting and northing


@frozen
class Unit:
    name: str
    meters: float
    insunits: int  # its number in a DXF header

    @property
    def per_foot(self) -> float:
        """A plan foot is the system's own foot, so that 100 ft on the plan measures 100 in CAD."""
        return 0.3048 if self.meters == 1 else 1.0


UNITS = {
    "ft": Unit("international feet", 0.3048, 2),
    "us-ft": Unit("US survey feet", 1200 / 3937, 21),
    "m": Unit("meters", 1.0, 6),
}


@frozen
class Ground:
    """The plan's place in CAD. Without a location it is the plan frame itself."""

    origin: Point = (0.0, 0.0)
    unit: Unit = UNITS["ft"]
    crs: int | None = None
    zone: str = ""  # the coordinate system's name
    note: str = ""  # for the sheets

    @property
    def units_per_foot(self) -> float:
        return self.unit.per_foot

    @property
    def insunits(self) -> int:
        return self.unit.insunits

    def to_plan(self, point: Point) -> Point:
        scale = self.units_per_foot
        return (point[0] - self.origin[0]) / scale, (point[1] - self.origin[1]) / scale

    def to_grid(self, point: Point) -> Point:
        """Easting and northing."""
        scale = self.units_per_foot
        return self.origin[0] + scale * point[0], self.origin[1] + scale * point[1]


def ground(model: Model) -> Ground:
    try:
        return _ground(model)
    except InputError as error:
        raise InputError(model.problem(p.key, p.message, p.remedy) for p in error.problems) from None


def projector(lat: float, lon: float, state: str, county: str = "") -> Callable[[float, float], Point]:
    """A function from (lat, lon) to the plan feet of a model that has this origin, state and county."""
    system = _system(_chosen_zone(lat, lon, state, county))
    project = _transformer(system).transform
    frame = Ground(project(lon, lat), _unit(system))
    return lambda point_lat, point_lon: frame.to_plan(project(point_lon, point_lat))


def from_lat_lon(place: Ground) -> Callable[[float, float], Point] | None:
    """A function from (lat, lon) to plan feet; None with no place on the earth."""
    if place.crs is None:
        return None
    project = _transformer(_system(place.crs)).transform
    return lambda lat, lon: place.to_plan(project(lon, lat))


def to_lon_lat(place: Ground) -> Callable[[Sequence[float], Sequence[float]], Any] | None:
    """A function from plan x and y to longitudes and latitudes; None with no place on the earth."""
    if place.crs is None:
        return None
    unproject, scale = _transformer(_system(place.crs)).transform, place.units_per_foot
    return lambda xs, ys: unproject(
        [place.origin[0] + scale * x for x in xs],
        [place.origin[1] + scale * y for y in ys],
        direction="INVERSE",
    )


def unit_of(crs: int) -> Unit:
    """The unit of an EPSG system that a plan can be drawn in."""
    return _unit(_system(crs))


def check_origin(crs: int, point: Point) -> None:
    """Refuses an easting and northing at which a plan cannot be drawn in an EPSG system."""
    _origin(_system(crs), None, point)


def _ground(model: Model) -> Ground:
    place = model.location
    position = _pair("lat", place.lat, "lon", place.lon)
    surveyed = _pair("easting", place.easting, "northing", place.northing)
    if surveyed and place.crs is None:
        unit = UNITS[place.units or "ft"]
        return Ground(
            surveyed, unit, note=f"Coordinates and bearings are on the survey's grid, in {unit.name}."
        )
    if place.crs is not None:
        code = place.crs
    elif position:
        code = _chosen_zone(*position, model.project.state, model.project.county)
    else:
        return Ground()
    system = _system(code)
    unit = _unit(system)
    if surveyed and place.units and UNITS[place.units] != unit:
        raise _refusal(
            "units", f"EPSG:{code} is in {unit.name}.", "Remove units, or name a crs that is in those units."
        )
    origin = _origin(system, position, surveyed)
    note = f"Coordinates and grid bearings: {system.name}, EPSG:{code}, in {unit.name}."
    if place.crs is None:
        note += " The zone was chosen from the position."
    if not surveyed:
        note += " Placed from latitude and longitude, good to a few feet: this is not a survey."
    return Ground(origin, unit, code, system.name, note)


def _pair(first: str, one: float | None, second: str, other: float | None) -> Point | None:
    if one is not None and other is not None:
        return one, other
    if one is not None or other is not None:
        given, missing = (first, second) if other is None else (second, first)
        raise _refusal(given, f"The location has {given} but no {missing}.", f"Add {missing}.")
    return None


def _chosen_zone(lat: float, lon: float, state: str, county: str) -> int:
    states = [state] if state in ZONES else likely_states(lat, lon)
    if states and (code := zone_at(lat, lon, states[0], county)):
        return code
    where = state if state in ZONES else "any State Plane zone"
    remedy = usual_slip(
        lat, lon, lambda *at: bool(zone_at(at[0], at[1], state) if state in ZONES else likely_states(*at))
    )
    if not remedy and (others := likely_states(lat, lon)):
        remedy = f"It may be in {' or '.join(others)}: correct project.state or the position."
    raise _refusal(
        "lat",
        f"Latitude {lat:g}, longitude {lon:g} is not in {where}.",
        remedy or "Correct the position, or give the EPSG code of a local system as crs.",
    )


def usual_slip(lat: float, lon: float, fits: Callable[[float, float], bool]) -> str:
    """The remedy, if the position would fit but for one of the usual slips."""
    if fits(lat, -lon):
        return f"Longitude is negative west of Greenwich: write lon: {-lon:.10g}."
    if abs(lon) <= 90 and (fits(lon, lat) or fits(lon, -lat)):
        return "Latitude and longitude seem to be swapped: exchange them."
    return ""


def _system(code: int) -> "CRS":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    remedy = "Give the EPSG code of a State Plane or other projected system, such as 6559 for Oregon North."
    try:
        system = CRS.from_epsg(code)
    except CRSError:
        raise _refusal("crs", f"No coordinate system has the EPSG code {code}.", remedy) from None
    if system.is_compound:
        system = system.sub_crs_list[0]
    if not system.is_projected or {axis.direction for axis in system.axis_info[:2]} != {"east", "north"}:
        raise _refusal(
            "crs",
            f"EPSG:{code} ({system.name}) has no eastings and northings to draw in.",
            f"{remedy} With lat and lon, leave crs out and the zone is chosen.",
        )
    return system


def _unit(system: "CRS") -> Unit:
    axis = system.axis_info[0]
    for unit in UNITS.values():
        if math.isclose(unit.meters, axis.unit_conversion_factor, rel_tol=1e-8):
            return unit
    raise _refusal(
        "crs", f"The unit of {system.name} is the {axis.unit_name}.", "Name a system in feet or meters."
    )


def _transformer(system: "CRS") -> "Transformer":
    from pyproj import Transformer

    # NAD83 is taken as WGS 84 (they differ by a few feet), so no grid file changes the result from one
    # machine to the next. Older datums lie too far off for that.
    source = system.geodetic_crs if system.name.startswith("NAD83") else 4326
    return Transformer.from_crs(source, system, always_xy=True)


def _origin(system: "CRS", position: Point | None, surveyed: Point | None) -> Point:
    project = _transformer(system).transform
    area = Area(*system.area_of_use.bounds) if system.area_of_use else Area(-180, -90, 180, 90)

    def fits(lat: float, lon: float) -> bool:
        return math.isfinite(lat) and area.holds(lat, lon, OUTSIDE_AREA)

    def unproject(easting: float, northing: float) -> Point:
        lon, lat = project(easting, northing, direction="INVERSE")
        return lat, lon

    if position and not fits(*position):
        raise _refusal(
            "lat",
            f"Latitude {position[0]:g}, longitude {position[1]:g} is far outside {system.name}.",
            usual_slip(*position, fits)
            or "Correct the position or the crs, or leave crs out to have it chosen.",
        )
    if surveyed and not fits(*unproject(*surveyed)):
        raise _refusal(
            "easting",
            f"Easting {surveyed[0]:.2f}, northing {surveyed[1]:.2f} is far outside {system.name}.",
            "Easting and northing seem to be swapped: exchange them."
            if fits(*unproject(*surveyed[::-1]))
            else f"Give them in {_unit(system).name}, correct the crs, or leave it out for a local grid.",
        )
    projected: Point | None = project(position[1], position[0]) if position else None
    origin = surveyed or projected
    if origin is None:
        raise _refusal(
            "crs", "The location has a crs but no position.", "Add lat and lon, or easting and northing."
        )
    if projected and (apart := math.dist(origin, projected) / _unit(system).per_foot) > SAME_PLACE:
        raise _refusal(
            "easting",
            f"Easting and northing lie {apart:,.0f} ft from lat and lon.",
            "Correct the crs, or remove one of the two positions.",
        )
    _check_scale(
        system, [unproject(origin[0] + dx, origin[1] + dy) for dx, dy in ((0, 0), (100, 0), (0, 100))]
    )
    return origin


def _check_scale(system: "CRS", corner: list[Point]) -> None:
    """Refuses a system, such as Web Mercator, in which 100 units are not 100 on the ground."""
    geod = system.get_geod()
    assert geod
    (lat, lon), *ends = corner
    for end_lat, end_lon in ends:
        error = abs(100 * _unit(system).meters / geod.inv(lon, lat, end_lon, end_lat)[2] - 1)
        if error > WORST_SCALE:
            raise _refusal(
                "crs",
                f"Distances in {system.name} are {error:.1%} out at this site.",
                "Name a State Plane or UTM zone, or give lat and lon and leave crs out.",
            )


def _refusal(key: str, message: str, remedy: str) -> InputError:
    return InputError(Problem(message, remedy, f"location.{key}"))
