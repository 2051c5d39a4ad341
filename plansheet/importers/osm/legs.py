"""Each arm as a leg of the model: its name and its centerline."""

import math
from collections import Counter
from dataclasses import dataclass

import shapely

from plansheet.geometry.alignment import Alignment
from plansheet.importers.osm.arms import NEAR, Arm
from plansheet.importers.osm.curves import (
    SPACING,
    main_direction,
    rounded,
    smoothed,
    straight_through,
    until_it_turns,
)
from plansheet.importers.osm.tags import is_driveway, is_link, short_name
from plansheet.vectors import (
    Point,
    along,
    bearing_of,
    compass_point,
    cross,
    dot,
    from_bearing,
    subtract,
    unit,
)

ORIGIN = (0.0, 0.0)
FOLLOWED = 400.0  # how far a leg's curves are followed, from the origin or from its crossing
MOUTH = 40.0  # mappers bend a road to meet a junction's node, so its shape this near is not trusted
OFFSET = 10.0  # a leg whose line misses the origin by more than this starts abreast of it


@dataclass(frozen=True)
class Course:
    """A leg's place, about the origin."""

    name: str
    arm: Arm
    keys: dict[str, object]  # `bearing` or `path`
    centerline: Alignment
    crossing: Point | None  # the farthest one that counts

    @property
    def outward(self) -> Point:
        return unit(subtract(self.centerline.point(70), self.centerline.point(10)))

    @property
    def street(self) -> str:
        near = [step.tags for step in self.arm.steps[:4]]
        if named := [tags.get("name") or tags["ref"] for tags in near if tags.get("name") or tags.get("ref")]:
            return short_name(named[0].split(";")[0])
        return "Ramp" if is_link(near[0]) else "Driveway" if is_driveway(near[0]) else "Unnamed road"


def lay_courses(arms: list[Arm], crossings: list[Point | None], *, mid_block: bool) -> list[Course]:
    """The legs, clockwise from north, each named for the way that it points."""
    fitted = [
        (arm, *_fit(arm, crossing, mid_block), crossing)
        for arm, crossing in zip(arms, crossings, strict=True)
    ]
    fitted.sort(key=lambda leg: (bearing_of(leg[2].point(100)) + 22.5) % 360)
    names = [compass_point(line.point(100)) for _, _, line, _ in fitted]
    used = Counter[str]()
    courses = []
    for name, leg in zip(names, fitted, strict=True):
        used[name] += 1
        courses.append(Course(name if used[name] == 1 else f"{name}{used[name]}", *leg))
    return courses


def _fit(arm: Arm, crossing: Point | None, mid_block: bool) -> tuple[dict[str, object], Alignment]:
    to_crossing = Alignment(arm.middle).station(crossing) if crossing else 0.0
    points = arm.middle[: round((to_crossing + FOLLOWED) / SPACING)]
    points = _onward(points, arm.heading)
    start = ORIGIN if mid_block else _start(points)
    points = until_it_turns([start, *points], 100, keep=to_crossing + NEAR)

    def allowed(distance: float) -> float:
        return 3 + max(distance - to_crossing, 0) / 50

    direction = straight_through(start, points, allowed)
    if direction and start == ORIGIN:
        bearing = round(bearing_of(direction), 1) % 360
        return {"bearing": bearing}, Alignment([ORIGIN, along(ORIGIN, from_bearing(bearing), 100)])
    path = rounded([start, along(start, direction, FOLLOWED)] if direction else smoothed(points, 25))
    first_station = dot(path[0], unit(subtract(path[1], path[0])))
    return {"path": path[1:] if start == ORIGIN else path}, Alignment(path, first_station)


def _onward(points: list[Point], heading: Point) -> list[Point]:
    """The points past the mouth, less any that step backward, as the middle of a divided road can."""
    kept: list[Point] = []
    for point in points:
        if not kept:
            onward = math.hypot(*point) > MOUTH and dot(point, heading) > MOUTH / 2
        else:
            last = heading if len(kept) < 4 else unit(subtract(kept[-1], kept[-4]))
            onward = dot(subtract(point, kept[-1]), last) > 0 or math.dist(point, kept[-1]) > MOUTH
        if onward:
            kept.append(point)
    return kept or [along(points[-1], heading, MOUTH + math.hypot(*points[-1]))]


def _start(points: list[Point]) -> Point:
    """The origin, unless the road runs straight at a point to one side of it."""
    near = points[: round(NEAR / SPACING)]
    if len(near) < 10:
        return ORIGIN
    [middle] = shapely.get_coordinates(shapely.multipoints(near).centroid).tolist()
    offsets = [subtract(point, middle) for point in near]
    line = main_direction(offsets)
    straight = all(abs(cross(line, offset)) < 2 for offset in offsets)
    if straight and OFFSET < abs(cross(line, middle)) < abs(dot(line, middle)) / 2:
        return along(middle, line, -dot(line, middle))
    return ORIGIN
