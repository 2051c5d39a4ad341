"""Each approach's sight triangles and sight table."""

import shapely

from plansheet.frozen import frozen
from plansheet.geometry.alignment import Alignment
from plansheet.geometry.sight import formulas
from plansheet.geometry.sight.driver import driver_path, near_rail, track_sides, width_over_rails
from plansheet.geometry.sight.readings import Row, field_rows
from plansheet.geometry.sight.records import (
    FARTHEST,
    SIDES,
    TABLE_DISTANCES,
    Case,
    Reading,
    Side,
    Sight,
    Triangle,
)
from plansheet.geometry.sight.shadows import Obstacles
from plansheet.geometry.site import Approach, Site
from plansheet.model import Assumption, Model
from plansheet.rounding import round_down, round_up

_CLOSE_UP = 18.0  # OAR 741-200-0050: from the nearest track's centerline
_UNNAMED = "an unnamed obstruction"


def survey_sight(site: Site, vehicle_length: float) -> tuple[Sight, ...]:
    """One for each of `site.all_approaches`, in their order."""
    obstacles, rows = Obstacles(site.model.obstructions), field_rows(site)
    sights = []
    for approach in site.all_approaches:
        sights.append(_sight(site, approach, vehicle_length, obstacles, rows))
        # Where a leg crosses twice, its field readings are of the first approach listed: the timed one.
        rows = {row: index for row, index in rows.items() if row[:2] != (approach.leg, approach.direction)}
    return tuple(sights)


def sight_assumptions(model: Model) -> tuple[Assumption, ...]:
    if model.entered("obstructions") or model.sight_readings:
        return ()
    why = "No obstruction or field reading was entered, so every view along the track is taken as open."
    return (Assumption("obstructions", "none", why),)


def _sight(
    site: Site, approach: Approach, length: float, obstacles: Obstacles, rows: dict[Row, int]
) -> Sight:
    path = driver_path(site, approach)
    driver = _Driver(site, obstacles, path, track_sides(approach, path), near_rail(approach, path))
    table = []
    for distance in TABLE_DISTANCES:
        for side in SIDES:
            index = rows.get((approach.leg, approach.direction, side, distance))
            table.append(driver.look(distance, side) if index is None else driver.entered(distance, index))

    speed, train_speed = approach.road.leg.speed, max(track.speed for track in approach.tracks)
    width = width_over_rails(approach, path)
    legs: dict[Case, tuple[float, float]] = {
        "moving": (
            formulas.moving_along_road(speed),
            formulas.moving_along_track(speed, train_speed, length, width),
        ),
        "stopped": (formulas.STOPPED_ALONG_ROAD, formulas.stopped_along_track(train_speed, length, width)),
    }
    oregon = (_CLOSE_UP, formulas.stopping_sight_distance(speed))
    return Sight(
        approach=approach,
        path=path,
        track=driver.track,
        train_speed=train_speed,
        vehicle_length=length,
        width=round(width, 2),
        triangles=tuple(driver.triangle(case, side, *legs[case], table) for case in legs for side in SIDES),
        table=tuple(table),
        sight_lines=tuple(driver.look(distance, side) for distance in oregon for side in SIDES),
    )


@frozen
class _Driver:
    site: Site
    obstacles: Obstacles
    path: Alignment
    track: dict[Side, Alignment]
    near_rail: float  # its station on the path

    def look(self, distance: float, side: Side) -> Reading:
        eye = self.path.point(-distance)
        first = self.obstacles.shadows(eye, self.track[side], FARTHEST).first
        if first is None:
            return Reading(distance, side, FARTHEST, None, eye)
        visible, index = first
        name = self.site.model.obstructions[index].name
        return Reading(distance, side, round_down(visible, 2), name, eye, index)

    def entered(self, distance: float, index: int) -> Reading:
        model = self.site.model
        given, eye, key = model.sight_readings[index], self.path.point(-distance), f"sight_readings.{index}"
        visible = round_down(min(given.visible, FARTHEST), 2)
        if visible == FARTHEST or not given.limited_by:
            return Reading(distance, given.side, visible, None, eye, key=key)
        wanted = given.limited_by.casefold()
        found = next((n for n, each in enumerate(model.obstructions) if each.name.casefold() == wanted), None)
        name = given.limited_by if found is None else model.obstructions[found].name
        return Reading(distance, given.side, visible, name, eye, found, key)

    def triangle(
        self, case: Case, side: Side, along_road: float, along_track: float, table: list[Reading]
    ) -> Triangle:
        along_road, along_track = round_up(along_road, 2), round_up(along_track, 2)
        back = along_road - self.near_rail
        eye = self.path.point(-back)
        shadows = self.obstacles.shadows(eye, self.track[side], along_track)
        short = [
            reading
            for reading in table
            if reading.from_field
            and reading.side == side
            and reading.distance <= back
            and reading.visible < min(along_track, FARTHEST)
        ]
        inside = shadows.obstructions
        names = [self.site.model.obstructions[index].name for index in inside]
        names += [reading.limited_by or _UNNAMED for reading in short]
        return Triangle(
            case=case,
            side=side,
            along_road=along_road,
            along_track=along_track,
            eye=eye,
            on_road=bool(shapely.intersects_xy(self.site.pavement, *eye)),
            obstructions=inside,
            hidden=tuple((round_down(start, 2), round_up(end, 2)) for start, end in shadows.merged),
            short_readings=tuple(short),
            blocked_by=tuple(dict.fromkeys(names)),
        )
