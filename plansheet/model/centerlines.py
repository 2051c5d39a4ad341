"""The centerline that a leg's, a street's or a track's keys describe."""

import math
from collections.abc import Callable
from itertools import pairwise

from plansheet.alignment import Alignment, arc
from plansheet.model.legs import Leg
from plansheet.model.site import Model
from plansheet.model.streets import Street
from plansheet.model.tracks import Track
from plansheet.vectors import Point, along, dot, from_bearing, left_of, subtract, turn_angle, unit

LENGTH = 6500.0  # past the farthest crossing that a model can place, with room for its signs
BEHIND = 1000.0  # a lane edge may meet a skewed track behind the origin
RUN_ON = 8000.0  # of a track, past each end of its path
_LONGEST_ARC = 2500.0
_SAG = 0.002  # keeps distances to a curve true to a hundredth, at any skew
_ORIGIN = (0.0, 0.0)

Legs = Callable[[str], Alignment]  # a leg's centerline, by its name


def leg_course(leg: Leg) -> Alignment:
    """From station 0 outward."""
    return _moved(_course(leg), leg.offset)


def leg_centerline(model: Model, name: str) -> Alignment:
    """With a stretch behind the origin, which on a plain road follows the other leg."""
    course = leg_course(model.legs[name])
    if len(model.legs) == 2:
        other = next(other for other in model.legs if other != name)
        behind = _moved(_course(model.legs[other]), -model.legs[name].offset).run(BEHIND, 1e-3)[:-1]
    else:
        behind = [course.point(-BEHIND)]
    ahead = course.run(0, LENGTH)
    return Alignment(behind + ahead, -sum(math.dist(a, b) for a, b in pairwise([*behind, ahead[0]])))


def street_course(street: Street, legs: Legs) -> Alignment:
    if street.path:
        return Alignment(street.path)
    start = legs(street.meets or "").point(street.at or 0)
    return Alignment([start, along(start, from_bearing(street.bearing or 0), 1)])


def track_centerline(track: Track, legs: Legs) -> Alignment:
    """Of one that is not placed beside another."""
    heading = from_bearing(track.bearing or 0)
    if track.path:
        course = Alignment(track.path)
    else:
        start = legs(track.crosses).point(track.at or 0) if track.crosses else track.through
        assert start is not None, "the model places each track in one of four ways"
        course = (
            _curve(start, heading, track.radius)
            if track.radius
            else Alignment([start, along(start, heading, 1)])
        )
    first, last = course.stations[0] - RUN_ON, course.stations[-1] + RUN_ON
    return Alignment([course.point(first), *course.points[1:-1], course.point(last)], first)


def _moved(course: Alignment, offset: float) -> Alignment:
    return course.parallel(offset) if offset else course


def _course(leg: Leg) -> Alignment:
    """The centerline from station 0, which is at the origin or, on an offset leg, abreast of it."""
    if not leg.path:
        return Alignment([_ORIGIN, along(_ORIGIN, from_bearing(leg.bearing or 0), 100)])
    points: list[Point] = list(leg.path)
    if len(points) > 1:
        heading = unit(subtract(points[1], points[0]))
        if abs(turn_angle(heading, points[0])) > 45:
            return Alignment(points, dot(points[0], heading))
    return Alignment([_ORIGIN, *points])


def _curve(start: Point, heading: Point, radius: float) -> Alignment:
    """At most a quarter turn each way, so that the track leaves the drawing and does not loop."""
    center = along(start, left_of(heading), -radius)
    degrees = math.copysign(min(90, math.degrees(_LONGEST_ARC / abs(radius))), radius)
    back = Alignment(arc(center, start, degrees, _SAG))
    return Alignment(back.points[::-1] + arc(center, start, -degrees, _SAG), -back.stations[-1])
