"""A centerline with stations, and straight lines laid across it."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.frozen import frozen
from plansheet.vectors import (
    Point,
    along,
    angle_of,
    between,
    cross,
    dot,
    from_angle,
    left_of,
    opposite,
    subtract,
    turn_angle,
    unit,
)

# A slant is the sine of the angle between a road and a line across it.
_LEAST_SLANT = 0.17  # about 10°: the least for a stop line or a gate arm
_PARALLEL = 0.05  # about 3°: too little to find where the two meet
_BEND_STEPS = 4  # times to look again, where a line meets a bent road beside another segment


class Alignment:
    """A polyline that runs on straight past both ends. Offsets are positive to the left."""

    def __init__(self, points: Iterable[Point], first_station: float = 0.0) -> None:
        self.points: list[Point] = []
        for x, y in points:
            if not self.points or math.dist((x, y), self.points[-1]) > 1e-6:
                self.points.append((x, y))
        steps = [math.dist(a, b) for a, b in pairwise(self.points)]
        self.stations = list(accumulate(steps, initial=first_station))
        self.headings = [unit(subtract(b, a)) for a, b in pairwise(self.points)]

    @cached_property
    def line(self) -> LineString:
        return shapely.linestrings(self.points)

    def _segment(self, station: float) -> int:
        return bisect_right(self.stations, station, 1, len(self.headings)) - 1

    def heading(self, station: float) -> Point:
        """The unit vector toward rising stations."""
        return self.headings[self._segment(station)]

    def tangent(self, station: float) -> Point:
        """The heading, evened out across a bend between two chords of a curve."""
        return unit(subtract(self.point(station + 1), self.point(station - 1)))

    def leftward(self, station: float, direction: Point) -> Point | None:
        """A direction or its opposite, whichever points to the left; None if it hardly crosses this line."""
        slant = cross(self.heading(station), direction)
        if abs(slant) < _LEAST_SLANT:
            return None
        return direction if slant > 0 else opposite(direction)

    def point(self, station: float, offset: float = 0.0) -> Point:
        index = self._segment(station)
        (x, y), (east, north) = self.points[index], self.headings[index]
        ahead = station - self.stations[index]
        return x + east * ahead - north * offset, y + north * ahead + east * offset

    def station(self, point: Point) -> float:
        """The station abreast of a point."""
        return self.stations[0] + float(shapely.line_locate_point(self.line, shapely.points(point)))

    def offset_of(self, point: Point) -> float:
        station = self.station(point)
        return cross(self.heading(station), subtract(point, self.point(station)))

    def run(self, start: float, end: float, offset: float = 0.0) -> list[Point]:
        """The points of a parallel line from one station to another, mitered at each bend."""
        if start > end:
            return self.run(end, start, offset)[::-1]
        first, last = self.point(start, offset), self.point(end, offset)
        after_start, before_end = self._segment(start), self._segment(end)
        if after_start == before_end:
            return [first, last]
        corners, miters, headings = (array[after_start:before_end] for array in self._bends)
        corners = corners + miters * offset
        # On the inside of a bend a parallel line can double back; those corners are dropped.
        while len(corners):
            ahead = (np.diff(corners, axis=0, prepend=[first]) * headings).sum(axis=1) > 1e-9
            ahead[-1] &= dot(subtract(last, corners[-1]), self.headings[before_end]) > 1e-9
            if ahead.all():
                break
            corners, headings = corners[ahead], headings[ahead]
        return [first, *map(tuple, corners.tolist()), last]

    @cached_property
    def _bends(self) -> tuple[NDArray[np.float64], ...]:
        """Each bend's point, its step for one foot of offset, and the heading into it."""
        headings = np.array(self.headings)
        before, after = headings[:-1], headings[1:]
        miters = (
            (before + after)[:, ::-1] * (-1, 1) / np.maximum(1 + (before * after).sum(axis=1), 0.1)[:, None]
        )
        return np.array(self.points[1:-1]), miters, before

    def parallel(self, offset: float) -> "Alignment":
        return Alignment(self.run(self.stations[0], self.stations[-1], offset), self.stations[0])

    def band(self, start: float, end: float, one_side: float, other_side: float) -> BaseGeometry:
        """The area between two stations and two offsets."""
        area = shapely.polygons(self.run(start, end, one_side) + self.run(end, start, other_side))
        return area if area.is_valid else area.buffer(0)

    def stations_in(self, shape: BaseGeometry) -> list[float]:
        """The stations of a shape's corners, in rising order."""
        corners = shapely.points(shapely.get_coordinates(shape))
        return sorted((shapely.line_locate_point(self.line, corners) + self.stations[0]).tolist())

    def meets(self, shape: BaseGeometry) -> list[float]:
        """The stations at which the line meets a shape, in rising order."""
        return self.stations_in(self.line.intersection(shape))


@frozen
class CrossLine:
    """A straight line across a road, such as a stop line or a gate arm."""

    road: Alignment
    station: float  # where it meets the centerline
    direction: Point  # a unit vector

    @classmethod
    def square(cls, road: Alignment, station: float) -> "CrossLine":
        return cls(road, station, left_of(road.heading(station)))

    @classmethod
    def through(cls, road: Alignment, point: Point, direction: Point | None) -> "CrossLine":
        """The line through a point; square to the road where no direction is given."""
        station = road.station(point)
        if direction is None:
            return cls.square(road, station)
        for _ in range(_BEND_STEPS):
            slant = cross(road.heading(station), direction)
            if abs(slant) > _PARALLEL:
                station += cross(subtract(point, road.point(station)), direction) / slant
        return cls(road, station, direction)

    def station_at(self, offset: float) -> float:
        """The station abreast of the place where this line is `offset` from the centerline."""
        return self.road.station(self.at(offset))

    def at(self, offset: float) -> Point:
        """The point of this line that lies `offset` from the centerline."""
        origin, station = self.road.point(self.station), self.station
        point = origin
        # A skewed line on a bent road may reach the offset beside another segment.
        for _ in range(_BEND_STEPS):
            heading = self.road.heading(station)
            slant = cross(heading, self.direction)
            if abs(slant) < _PARALLEL:
                break
            reach = cross(heading, subtract(self.road.point(station, offset), origin)) / slant
            point = along(origin, self.direction, reach)
            station += dot(subtract(point, self.road.point(station)), heading)
            if self.road.heading(station) == heading:
                break
        return point

    def span(self, one_side: float, other_side: float) -> LineString:
        return LineString([self.at(one_side), self.at(other_side)])

    def shifted(self, distance: float) -> "CrossLine":
        """A parallel line, `distance` away measured square to it, toward rising stations."""
        slant = abs(cross(self.road.heading(self.station), self.direction))
        return CrossLine(self.road, self.station + distance / slant, self.direction)


def arc(center: Point, start: Point, degrees: float, sag: float = 0.01) -> list[Point]:
    """Points of a circle from `start`, turning left, whose chords stray by at most `sag`."""
    radius, first = math.dist(center, start), angle_of(subtract(start, center))
    steps = max(3, math.ceil(math.radians(abs(degrees)) * math.sqrt(radius / (8 * sag))))
    return [along(center, from_angle(first + degrees * step / steps), radius) for step in range(steps + 1)]


def sweep(start: Point, leaving: Point, end: Point, arriving: Point, steps: int = 16) -> list[Point]:
    """A smooth curve from one point and direction to another."""
    chord = math.dist(start, end)
    if max(abs(cross(heading, subtract(end, start))) for heading in (leaving, arriving)) < 1e-6:
        return [start, end]
    # This handle makes the curve a circular arc when its two ends are alike.
    handle = chord / (3 * math.cos(math.radians(turn_angle(leaving, arriving)) / 4) ** 2)
    controls = [start, along(start, leaving, handle), along(end, arriving, -handle), end]

    def at(share: float) -> Point:
        points = controls
        while len(points) > 1:
            points = [between(a, b, share) for a, b in pairwise(points)]
        return points[0]

    return [at(step / steps) for step in range(steps + 1)]


def parts(shape: BaseGeometry) -> list[BaseGeometry]:
    """The separate pieces of a shape; none if it is empty."""
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if not part.is_empty]


def points_of(shape: BaseGeometry) -> list[Point]:
    return [(x, y) for x, y in shapely.get_coordinates(shape).tolist()]
