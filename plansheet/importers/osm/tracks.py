"""The tracks that cross the site, each in the simplest of the model's forms that fits it."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

import shapely
from shapely import LineString

from plansheet.geometry.alignment import Alignment
from plansheet.importers.osm.curves import resampled, rounded, simplified, smoothed, straight_through
from plansheet.importers.osm.elements import Tags
from plansheet.importers.osm.legs import Course
from plansheet.importers.osm.network import Network, Route, along_track, measured, nodes_of
from plansheet.importers.osm.tags import mapped_speed, railroad_of
from plansheet.vectors import Point, along, angle_of, bearing_of, dot, from_angle, from_bearing, subtract

FOLLOWED = 700.0  # each way from the crossing
MOST_TRACKS = 12
RUN_ON = 3000.0
CLEAR_OF = 450.0  # the length of each leg that a track must not be drawn across, unless it does cross
# Assumed where none is mapped. A faster train needs a longer view, so these lean high.
SPEEDS = {"main": 60, "other": 40, "service": 15}


@dataclass(frozen=True)
class MappedTrack:
    node: int  # where it crosses
    nodes: set[int]
    points: list[Point]
    tags: Tags  # at the crossing
    railroad: str  # the nearest that is named along it


@dataclass(frozen=True)
class PlacedTrack:
    name: str
    keys: dict[str, object]
    guessed: list[str]
    centerline: Alignment
    mapped: MappedTrack
    bent: bool = False  # its tail was turned aside


def trace_tracks(rails: Network, crossings: Iterable[int]) -> list[MappedTrack]:
    """One for each track through the nodes, however many of them it passes. Main lines come first."""
    tracks: list[MappedTrack] = []
    for node in crossings:
        steps = rails.at(node)
        if not steps or any(node in track.nodes for track in tracks):
            continue
        first = min(steps, key=lambda step: ("service" in step.tags, bearing_of(step.heading)))
        routes: list[Route] = [rails.follow(first, FOLLOWED, along_track)]
        back = min(steps, key=lambda step: dot(step.heading, first.heading))
        if dot(back.heading, first.heading) < 0:
            routes.append(rails.follow(back, FOLLOWED, along_track))
        ahead, *behind = (resampled(rails.line(route), FOLLOWED) for route in routes)
        points = (behind[0][:0:-1] if behind else []) + ahead
        nodes = {each for route in routes for each in nodes_of(route)}
        named = [
            (run, name)
            for route in routes
            for run, step in measured(route)
            if (name := railroad_of(step.tags))
        ]
        railroad = railroad_of(first.tags) or min(named, default=(0, ""))[1]
        tracks.append(MappedTrack(node, nodes, points, first.tags, railroad))
    return sorted(tracks[:MOST_TRACKS], key=lambda track: "service" in track.tags)


def place_tracks(tracks: list[MappedTrack], rails: Network, courses: list[Course]) -> list[PlacedTrack]:
    placed: list[PlacedTrack] = []
    for track in tracks:
        kind = track.tags.get("service", "main")
        kind = kind if kind in ("main", "siding", "spur", "yard", "crossover") else "siding"
        number = sum(other.name.startswith(kind) for other in placed) + 1
        anchor = rails.points[track.node]
        keys, line = _parallel(track, anchor, placed) or _straight(track, anchor, courses) or _curved(track)
        bent = False
        if invented_crossings(line, track, courses):
            keys, line = _curved(track)
            if invented_crossings(line, track, courses) and (aside := _turned_aside(line, track, courses)):
                keys, line, bent = {"path": aside.points}, aside, True
        guessed: list[str] = [key for key in ("at", "through", "offset", "path") if key in keys]
        speed = mapped_speed(track.tags)
        usual = (
            "service" if "service" in track.tags else "main" if track.tags.get("usage") == "main" else "other"
        )
        keys["speed"] = min(speed[0], 220) if speed else SPEEDS[usual]
        guessed += [] if speed and speed[1] else ["speed"]
        placed.append(
            PlacedTrack(kind + (str(number) if number > 1 else ""), keys, guessed, line, track, bent)
        )
    return placed


def invented_crossings(line: Alignment, track: MappedTrack, courses: list[Course]) -> list[Course]:
    """The legs that a track crosses as modeled, both running on past their ends, but not on the map."""
    drawn = LineString(line.run(line.stations[0] - RUN_ON, line.stations[-1] + RUN_ON))

    def crosses(course: Course) -> bool:
        leg = Alignment(course.centerline.run(60, CLEAR_OF))
        # A track in the median wanders over the centerline, and crosses no lane.
        in_median = all(
            drawn.distance(shapely.Point(point)) < course.arm.gap_near(point) / 2 for point in leg.points
        )
        return bool(drawn.intersects(leg.line)) and not in_median

    return [course for course in courses if course.arm.nodes.isdisjoint(track.nodes) and crosses(course)]


def _allowed(distance: float) -> float:
    return 1.5 + distance / 90


Placing = tuple[dict[str, object], Alignment]


def _parallel(track: MappedTrack, anchor: Point, placed: list[PlacedTrack]) -> Placing | None:
    for other in placed:
        beside = other.centerline
        beside = Alignment(beside.run(beside.stations[0] - RUN_ON, beside.stations[-1] + RUN_ON))
        offsets = [(math.dist(point, anchor), beside.offset_of(point)) for point in track.points[::4]]
        offset = round(statistics.median(offset for _, offset in sorted(offsets)[:3]), 1)
        if 8 < abs(offset) < 60 and all(abs(found - offset) <= _allowed(away) for away, found in offsets):
            return {"parallel_to": other.name, "offset": -offset}, other.centerline.parallel(offset)
    return None


def _straight(track: MappedTrack, anchor: Point, courses: list[Course]) -> Placing | None:
    direction = straight_through(anchor, track.points, _allowed)
    if direction is None:
        return None
    bearing = round(bearing_of(direction), 1) % 180
    line = Alignment(along(anchor, from_bearing(bearing), reach) for reach in (-RUN_ON, RUN_ON))
    for course in courses:
        if course.crossing and track.node in course.arm.nodes and len(courses) > 2:
            stations = Alignment(course.centerline.run(0, RUN_ON)).meets(line.line)
            near = [s for s in stations if math.dist(course.centerline.point(s), anchor) < 100]
            if near:
                return {"crosses": course.name, "at": round(near[0], 1), "bearing": round(bearing, 1)}, line
    return {"through": rounded([anchor])[0], "bearing": round(bearing, 1)}, line


def _curved(track: MappedTrack) -> Placing:
    path = rounded(smoothed(simplified(track.points, 0.5), 25))
    return {"path": path}, Alignment(path)


def _turned_aside(line: Alignment, track: MappedTrack, courses: list[Course]) -> Alignment | None:
    """The track with the least bend at one end that keeps it off the legs that it stops short of."""
    for degrees in sorted(range(-90, 91, 5), key=abs):
        for points in (line.points, line.points[::-1]):
            heading = angle_of(subtract(points[-1], points[-2]))
            tail = list(points)
            for part in range(1, 5):
                tail.append(along(tail[-1], from_angle(heading + degrees * part / 4), 8))
            bent = Alignment(rounded(tail))
            if shapely.is_simple(bent.line) and not invented_crossings(bent, track, courses):
                return bent
    return None
