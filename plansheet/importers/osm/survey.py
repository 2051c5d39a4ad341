"""From a crossing's surroundings on the map to its legs and tracks on the plan."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from plansheet.errors import InputError, Problem
from plansheet.geometry.crossings.finding import COUNTS_WITHIN
from plansheet.importers.osm.arms import Arm, junction_arms, meeting_point, mid_block_arms
from plansheet.importers.osm.elements import Clip, LatLon
from plansheet.importers.osm.junction import Junction, Streets
from plansheet.importers.osm.legs import Course, lay_courses
from plansheet.importers.osm.network import Network, measured
from plansheet.importers.osm.tags import RAILWAYS, is_track, rank
from plansheet.importers.osm.tracks import PlacedTrack, place_tracks, trace_tracks
from plansheet.vectors import Point, between, cross, subtract, turn_angle

MOST_LEGS = 6
SIDE_BY_SIDE = 15.0  # degrees
SAME_CROSSING = 100.0  # tracks this near one another share their gates

Projection = Callable[[float, float], Point]


@dataclass(frozen=True)
class Survey:
    """One site, in plan feet about its origin."""

    origin: LatLon
    points: dict[int, Point]
    streets: Streets
    junction: Junction | None  # None mid-block
    courses: list[Course]
    tracks: list[PlacedTrack]
    crossings: list[int]  # the nodes at which those tracks cross
    left_out: list[Arm]


def survey(
    clip: Clip, crossing: int, signal: int | None, projector: Callable[[LatLon], Projection]
) -> Survey:
    """`signal` is a node of the intersection, to be taken as signalized whatever the map says."""

    def about(origin: LatLon) -> tuple[Streets, Junction | None, list[Arm], list[Arm]]:
        project = projector(origin)
        streets = Streets(clip, {node: project(*at) for node, at in clip.positions.items()}, crossing)
        return streets, *_roads(clip, streets, signal)

    # The origin is not known until the roads are, so they are found once to place it and again about it.
    start = clip.positions[crossing]
    origin = _position(_middle(*about(start)[:3]), start, projector(start))
    streets, junction, arms, left_out = about(origin)
    points = dict(streets.network.points)

    chosen = {
        way.tags["railway"] for way in clip.ways.values() if is_track(way.tags) and crossing in way.nodes
    }
    kinds = set(RAILWAYS) | (chosen if chosen.isdisjoint(RAILWAYS) else set())
    rails = Network((way for way in clip.ways.values() if way.tags.get("railway") in kinds), points)
    by_arm = [_crossings_on(arm, rails, streets.crossing, junction) for arm in arms]
    inside = sorted(node for node in (junction.nodes if junction else ()) if rails.at(node))
    nodes = sorted(
        {streets.crossing, *inside, *(node for found in by_arm for node in found)},
        key=lambda node: (round(math.hypot(*points[node])), node),
    )
    farthest = [points[found[-1]] if found else None for found in by_arm]
    courses = lay_courses(arms, farthest, mid_block=junction is None)
    tracks = place_tracks(trace_tracks(rails, [*nodes, crossing]), rails, courses)
    return Survey(origin, points, streets, junction, courses, tracks, [crossing, *nodes], left_out)


def _roads(clip: Clip, streets: Streets, signal: int | None) -> tuple[Junction | None, list[Arm], list[Arm]]:
    """The junction, the arms that become legs, and the others."""
    if signal is None:
        junctions = streets.likely_junctions()
    else:
        junctions = (
            [replace(streets.junction_at(signal), signalized=True)] if streets.is_junction(signal) else []
        )
    for junction in junctions:
        arms, left_out = _chosen(junction_arms(streets, junction), streets.crossing)
        reached = junction.nodes.union(*(arm.nodes for arm in arms))
        if len(arms) > 2 and streets.crossing in reached:
            return junction, arms, left_out
    if signal is not None:
        nodes = ", ".join(f"{node} ({run:,.0f} ft away)" for run, node in streets.junctions_along()[:4])
        remedy = f"The nearest are {nodes}." if nodes else "The map shows none: leave the signal out."
        raise InputError(Problem(f"Node {signal} is not an intersection on the crossed road.", remedy))
    arms, _ = _chosen(mid_block_arms(streets, streets.other_half(clip)), streets.crossing)
    if len(arms) != 2:
        arms = mid_block_arms(streets, None)
    if len(arms) != 2:
        message = f"The road does not go on past the track at node {streets.crossing}."
        raise InputError(Problem(message, "Export a larger area, or choose another crossing."))
    return None, arms, []


def _chosen(arms: list[Arm], crossing: int) -> tuple[list[Arm], list[Arm]]:
    """Of two roads that leave side by side, as a frontage road does, only the greater can be a leg."""
    kept: list[Arm] = []
    left_out: list[Arm] = []
    for arm in sorted(arms, key=lambda arm: (crossing not in arm.nodes, -rank(arm.first.tags))):
        beside = any(abs(turn_angle(arm.heading, other.heading)) < SIDE_BY_SIDE for other in kept)
        (left_out if beside or len(kept) == MOST_LEGS else kept).append(arm)
    return kept, left_out


def _middle(streets: Streets, junction: Junction | None, arms: list[Arm]) -> Point:
    points = streets.network.points
    if junction:
        return meeting_point(arms, [points[node] for node in junction.corners])
    starts = [points[route[0].start] for route in (arms[0].inbound, arms[0].outbound) if route]
    return between(starts[0], starts[-1])


def _position(point: Point, start: LatLon, project: Projection) -> LatLon:
    """The latitude and longitude of a point near the projection's origin, which is `start`."""
    step = 1e-3
    north, east = (
        subtract(project(start[0] + up, start[1] + over), project(*start))
        for up, over in ((step, 0), (0, step))
    )
    scale = step / cross(north, east)
    return round(start[0] + cross(point, east) * scale, 7), round(start[1] + cross(north, point) * scale, 7)


def _crossings_on(arm: Arm, rails: Network, chosen: int, junction: Junction | None) -> list[int]:
    """The nodes at which tracks that count cross an arm, nearest first."""
    found = sorted(
        (run, step.end)
        for route in (arm.inbound, arm.outbound)
        for run, step in measured(route)
        if rails.at(step.end)
    )
    reach = max([COUNTS_WITHIN if junction else SAME_CROSSING, *(run for run, n in found if n == chosen)])
    counted = []
    for run, node in found:
        if run <= reach:
            counted.append(node)
            reach = max(reach, run + SAME_CROSSING)
    return counted
