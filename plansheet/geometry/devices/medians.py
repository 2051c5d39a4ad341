"""Raised medians: one shape for each leg, which the streets draw and the schedule counts."""

from collections.abc import Iterator
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from plansheet.geometry.alignment import CrossLine, parts
from plansheet.geometry.devices.device import Device
from plansheet.geometry.devices.placing import Placing, Side
from plansheet.geometry.site import CLEARANCE_LINE, Approach, Road, Site

RAISED_MEDIAN = 3.0  # a narrower one is painted
_FROM_TRACK = CLEARANCE_LINE + 2
_ALONGSIDE = 300.0  # a track that stays in a median for this far runs down it
_BEHIND_CROSSWALK = 4.0
_NOSE_RADIUS = 5.0
_SHORTEST = 8.0


def marked_from(site: Site, road: Road, offset: float) -> float:
    """The station at which a leg's striping, or its median, begins."""
    if road.name not in site.stop_lines:
        return 0.0
    crosswalk = site.crosswalks.get(road.name)
    if crosswalk and offset < road.edges("in")[0] - 0.01:
        direction = site.mouths[road.name].direction
        behind = CrossLine.through(road.centerline, crosswalk.outer.coords[0], direction)
        return behind.shifted(_BEHIND_CROSSWALK).station_at(offset)
    return site.stop_lines[road.name].station_at(offset)


def raised_median(site: Site, road: Road) -> BaseGeometry:
    """Open where a track crosses it, and whole where a track runs down it. Empty if there is none."""
    leg, line = road.leg, road.centerline
    if leg.median < RAISED_MEDIAN or not (road.lanes("in") and road.lanes("out")):
        return shapely.Polygon()
    edges = (road.edges("in")[0], road.edges("out")[0])
    start = max(marked_from(site, road, edge) for edge in edges) if site.mouths else -leg.median
    island = line.band(start, road.length, *edges)
    near = shapely.union_all([railway.within(_FROM_TRACK) for railway in site.railways.values()])
    reaches = [line.stations_in(piece) for piece in parts(near.intersection(island))]
    if reaches := [stations for stations in reaches if stations[-1] - stations[0] < _ALONGSIDE]:
        first, last = min(map(min, reaches)), max(map(max, reaches))
        if leg.median_length and road.name in site.crossed_legs:
            start, end = max(start, first - leg.median_length), last + leg.median_length
            island = line.band(start, end, *edges)
        island = island.difference(near)
    nose = min(leg.median / 2 - 0.05, _NOSE_RADIUS)
    pieces = parts(island.buffer(-nose).buffer(nose, quad_segs=6))
    return shapely.multipolygons(
        [p for p in pieces if p.area > _SHORTEST * leg.median] or [shapely.Polygon()]
    )


def median(placing: Placing, approach: Approach) -> Iterator[Device]:
    """The raised median that keeps this approach's traffic from driving around its gate."""
    road, side = approach.road, Side.of(approach)
    middle = (road.edges("in")[0] + road.edges("out")[0]) / 2
    track = road.centerline.station(approach.driver_path.point(0))
    gate = shapely.Point(approach.gate.at(middle))
    before = [
        piece
        for piece in parts(raised_median(placing.site, road))
        if side.sense * (road.centerline.station(piece.representative_point().coords[0]) - track) > 0
        and placing.from_tracks(piece) > 0  # else the track runs down it
    ]
    if before:
        area = min(before, key=gate.distance)
        first, *_, last = road.centerline.stations_in(area)
        station = min(first + 30, (first + last) / 2)
        island = placing.device("median", side, "", road.centerline.point(station, middle))
        yield replace(island, key=f"legs.{road.name}.median", area=area)
