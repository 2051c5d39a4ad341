"""Signal poles, mast arms and heads, placed by rule where the model does not place them."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.geometry.alignment import CrossLine
from plansheet.geometry.devices import Device
from plansheet.geometry.devices.placing import FROM_TRACK
from plansheet.geometry.site import Road, Site
from plansheet.vectors import Point, along, cross, dot, left_of, opposite, subtract, turn_angle, unit

NEAREST_FACE, FARTHEST_FACE = 40.0, 180.0  # beyond the stop line; MUTCD 4D.08 ¶1
_POLE_BEHIND_CURB = 4.0
_BEHIND_CROSSWALK = 21.0  # from the mouth of a leg: between its crosswalk and its stop line
_OPPOSITE = 50.0  # a leg this near straight ahead carries the mast arm
_OVERHANG = 3.0
_NO_GROUND = 1e4  # the cost of a pole in the street or on a track
_ASIDE = (0, *(side * feet for feet in range(12, 73, 12) for side in (1, -1)))  # to get off a track


@dataclass(frozen=True)
class MastArm:
    leg: str  # it faces this leg's `in` traffic
    pole: Point
    tip: Point
    heads: tuple[Point, ...]  # from the driver's left
    facing: Point  # from the heads toward the drivers


def place_mast_arms(site: Site, devices: Iterable[Device] = ()) -> dict[str, MastArm]:
    """One for each signaled approach, on the far side, with its pole on the driver's right."""
    # What an arm should keep off, and how badly.
    taken: list[tuple[BaseGeometry, float]] = [
        (walk.area.buffer(-1), 1.0) for walk in site.crosswalks.values()
    ]
    taken += [(railway.within(12), 12.0) for railway in site.railways.values()]
    stop_lines = site.stop_lines | {
        a.leg: a.stop_line for a in site.approaches if a.csd is None and a.direction == "in"
    }
    for name, line in stop_lines.items():
        if site.roads[name].lanes("in"):
            ends = site.roads[name].edges("in")
            markings = shapely.union(line.shifted(1).span(*ends), line.shifted(30).span(*ends)).convex_hull
            taken += [(markings, 2.0), (line.span(*ends).buffer(1.5), 8.0)]
    for approach in site.approaches:
        left, right = approach.road.edges(approach.direction)
        taken.append((approach.stop_line.span(left, right).buffer(2), 5.0))
    masts = [device for device in devices if device.has_foundation]
    taken += [(LineString([mast.at, mast.tip or mast.at]).buffer(3.5, 2), 8.0) for mast in masts]
    kept_off = shapely.union_all(
        [
            site.pavement.buffer(_POLE_BEHIND_CURB - 0.1, quad_segs=2),
            *(railway.within(FROM_TRACK) for railway in site.railways.values()),
        ]
    )
    shapely.prepare(kept_off)

    arms = {}
    for road in site.roads.values():
        if has_faces(road):
            options = list(_options(site, road, kept_off))
            swept = shapely.convex_hull(shapely.multipoints([_swept(arm) for arm, _ in options]))
            areas, weights = (np.array(each) for each in zip(*taken, strict=True))
            option, area = shapely.STRtree(areas).query(swept, "intersects")
            overlaps = weights[area] * shapely.area(shapely.intersection(swept[option], areas[area])) / 4
            costs = [cost for _, cost in options] + np.bincount(option, overlaps, len(options))
            costs += _NO_GROUND * shapely.intersects_xy(kept_off, [arm.pole for arm, _ in options])
            best = int(np.argmin(costs.round(3)))
            arms[road.name] = options[best][0]
            taken.append((swept[best].buffer(2), 10.0))
    return arms


def has_faces(road: Road) -> bool:
    return bool(road.lanes("in") and (road.leg.phase or road.leg.left_turn.phase))


def arm_from(site: Site, road: Road, pole: Point) -> MastArm:
    """The arm on a pole that the model places: square to the approach."""
    heads = _heads(site, road, pole, left_of(road.outward), _head_offsets(site, road))
    return _arm(road, pole, heads, road.outward)


def faces_beyond(site: Site, arm: MastArm, stops_short: Collection[str]) -> list[float]:
    """How far each head is beyond the line at which its traffic stops: for some, the railroad's."""
    road, line = site.roads[arm.leg], site.stop_lines[arm.leg]
    for approach in site.approaches:
        if (approach.leg, approach.direction) == (arm.leg, "in") and (
            arm.leg in stops_short or not (approach.csd and approach.csd.length)
        ):
            line = approach.stop_line
    stops = (line.at(offset) for offset in _head_offsets(site, road))
    return [dot(subtract(stop, head), road.outward) for stop, head in zip(stops, arm.heads, strict=True)]


def _head_offsets(site: Site, road: Road) -> list[float]:
    """A head over each lane but a right-turn lane, and never fewer than two."""
    served = {lane for m in site.movements if m.leg == road.name and m.turn != "right" for lane in m.lanes}
    lanes = sorted(served) if len(served) > 1 else range(road.lanes("in"))
    places = [lane + 0.5 for lane in lanes] if len(lanes) > 1 else [0.15, 0.85]
    return [road.lane_offset("in", place) for place in places]


def _options(site: Site, road: Road, kept_off: BaseGeometry) -> Iterator[tuple[MastArm, float]]:
    """Each way to set the arm, and how much less usual it is than the best."""
    offsets, facing = _head_offsets(site, road), road.outward
    others = [other for other in site.roads.values() if other is not road]
    far = min(others, key=lambda other: round(abs(turn_angle(opposite(facing), other.outward)), 6))
    if pole := road.leg.pole:
        yield arm_from(site, road, pole), 0.0
        return
    if abs(turn_angle(opposite(facing), far.outward)) > _OPPOSITE:
        for aside in _ASIDE:
            arm = _behind_curb(site, road, [offset + aside for offset in offsets], kept_off)
            yield arm, 4 * abs(aside) + 6 * site.pavement.distance(shapely.Point(arm.pole))
        return
    inward = max(0.0, offsets[-1] + far.section.outer["out"] + 3)
    mouth = site.mouths[far.name]
    usual = mouth.shifted(_BEHIND_CROSSWALK)
    skew = abs(abs(turn_angle(far.outward, mouth.direction)) - 90)
    lines = [(usual, skew**2 / 25)]
    ends = sorted(usual.station_at(offset) for offset in (far.curb_on("out"), inward - offsets[0]))
    for station in np.arange(ends[0] - 24, ends[1] + 25, 4.0).tolist():
        lines.append((CrossLine.square(far.centerline, station), 1 + abs(station - ends[0]) * 0.4))
    # Farther down the leg is the last resort, for a corner that the tracks take up.
    lines += [
        (CrossLine.square(far.centerline, ends[1] + far_by), 10.0 * far_by) for far_by in (40, 55, 75, 100)
    ]
    for line, cost in lines:
        pole = line.at(far.curb_on("out") - _POLE_BEHIND_CURB)
        moved = _clear_of(pole, opposite(line.direction), kept_off, 35)
        if moved or line is usual:
            heads = [line.at(inward - offset) for offset in offsets]
            yield (
                _arm(road, moved or pole, heads, opposite(far.outward)),
                cost + math.dist(pole, moved or pole),
            )


def _behind_curb(site: Site, road: Road, offsets: list[float], kept_off: BaseGeometry) -> MastArm:
    """With no leg ahead, the arm stands behind the far curb."""
    facing = road.outward
    start = _beyond(site.stop_lines[road.name].at(offsets[-1] + 14), opposite(facing), kept_off)
    heads = _heads(site, road, start, site.mouths[road.name].direction, offsets)
    # A curb that bends or slants would cut through the heads.
    for back in range(15):
        pole, *shifted = (along(point, facing, -back) for point in (start, *heads))
        if not shapely.intersects_xy(kept_off, shifted).any():
            break
    return _arm(road, pole, shifted, facing)


def _heads(site: Site, road: Road, pole: Point, across: Point, offsets: list[float]) -> list[Point]:
    """Where an arm from this pole passes in line with each offset of the approach."""
    lanes = [subtract(site.stop_lines[road.name].at(offset), pole) for offset in offsets]
    return [along(pole, across, cross(road.outward, lane) / cross(road.outward, across)) for lane in lanes]


def _arm(road: Road, pole: Point, heads: list[Point], facing: Point) -> MastArm:
    last = max(heads, key=lambda head: math.dist(head, pole))
    return MastArm(road.name, pole, along(last, unit(subtract(last, pole)), _OVERHANG), tuple(heads), facing)


def _clear_of(start: Point, direction: Point, area: BaseGeometry, reach: int) -> Point | None:
    steps = (along(start, direction, step) for step in range(reach))
    return next((point for point in steps if not shapely.intersects_xy(area, *point)), None)


def _beyond(start: Point, direction: Point, kept_off: BaseGeometry) -> Point:
    """The first point off the pavement, past the middle of the intersection."""
    middle = along(start, direction, -dot(start, direction))
    return _clear_of(middle, direction, kept_off, 250) or along(middle, direction, 40)


def _swept(arm: MastArm) -> list[Point]:
    """The corners of the ground that the arm and its heads cover on a plan."""
    return [along(end, arm.facing, reach) for end in (arm.pole, arm.tip) for reach in (-0.5, 3.5)]
