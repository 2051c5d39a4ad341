"""The centerlines of the legs."""

import math
from itertools import pairwise

from plansheet.geometry.alignment import Alignment
from plansheet.geometry.site import Road
from plansheet.model import Model
from plansheet.model.legs import Leg
from plansheet.vectors import Point, along, bearing_of, dot, from_bearing, subtract, turn_angle, unit

LENGTH = 6500.0  # past the farthest crossing that a model can place, with room for its signs
BEHIND = 1000.0  # a lane edge may meet a skewed track behind the origin
_ORIGIN = (0.0, 0.0)


def lay_roads(model: Model) -> dict[str, Road]:
    """The legs in clockwise order, from the first in the model."""
    courses = {name: _course(leg) for name, leg in model.legs.items()}
    roads = []
    for name, course in courses.items():
        if len(courses) == 2:
            behind = next(other for other in courses.values() if other is not course).run(BEHIND, 1e-3)[:-1]
        else:
            behind = [course.point(-BEHIND)]
        ahead = course.run(0, LENGTH)
        first_station = -sum(math.dist(a, b) for a, b in pairwise([*behind, ahead[0]]))
        outward = unit(subtract(course.point(70), course.point(10)))
        centerline = Alignment(behind + ahead, first_station)
        roads.append(Road(name, model.street(name), model.legs[name], centerline, outward, LENGTH))
    start = _place(roads[0])
    return {road.name: road for road in sorted(roads, key=lambda road: (_place(road) - start) % 360)}


def _place(road: Road) -> float:
    return bearing_of(road.centerline.point(100))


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
