"""The signal, service and railroad cabinets: where the model puts them, or else on open ground."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from plansheet.frozen import frozen
from plansheet.geometry.site import RAIL, Site
from plansheet.vectors import Point, left_of

QUEUE_CUTTER = "queue-cutter"  # with its leg, the name of a queue cutter's own cabinet
HOUSING_FROM_ROAD, HOUSING_FROM_RAIL = 30.0, 25.0  # the railroad's cabinet; MUTCD 8D.01 ¶11
_FROM_STREET = {"signal": 14.0, "railroad": HOUSING_FROM_ROAD + 3}  # to its middle
_FROM_TRACK = {"signal": 25.0, "railroad": RAIL + HOUSING_FROM_RAIL + 3}
_FROM_POST = 18.0
_APART = 45.0
_OWN_HOUSING = 100.0  # a queue cutter at a crossing this far from the first is wired to a cabinet there
_FROM_STORAGE = 42.0  # the storage distance is dimensioned beside the road
_STEP, _SEARCH = 12.0, 216.0
_OPEN = 45.0  # a cabinet with nothing this near has room for its name


@frozen
class Cabinet:
    place: Point
    assumed: bool
    facing: Point


def place_cabinets(site: Site, posts: Sequence[Point]) -> dict[str, Cabinet]:
    """The railroad's stands by the track near the crossing, and the signal's at the nearest corner."""
    model, approach = site.model, site.approaches[0]
    track, crossing = approach.tracks[0].centerline, approach.driver_path.point(0)
    heading = approach.road.centerline.heading(approach.gate.station)
    ground = _Ground(site, posts, heading)
    cabinets = {}
    entered = [place for place in (model.signal.cabinet, model.signal.service_cabinet) if place]
    if model.crossing.cabinet or model.crossing.warning != "passive":
        place = model.crossing.cabinet or ground.best("railroad", crossing, entered, (0, 0))
        facing = track.heading(track.station(place))
        cabinets["railroad"] = Cabinet(place, model.crossing.cabinet is None, facing)
    if model.signal.cabinet or model.signalized:
        others = [cabinet.place for cabinet in cabinets.values()]
        place = model.signal.cabinet or ground.best(
            "signal", (0, 0), others + entered, [*others, crossing][0]
        )
        cabinets = {
            "signal": Cabinet(place, model.signal.cabinet is None, _square_to_street(site, place)),
            **cabinets,
        }
    signals = ((each, each.signal) for each in site.all_approaches[::-1] if each.signal)
    cutters = {each.leg: (each, signal.heads) for each, signal in signals if signal.kind == QUEUE_CUTTER}
    for leg, (cutter, heads) in cutters.items():  # both directions share one
        if model.signalized or not model.signal.cabinet:  # else the one that is entered is the queue cutter's
            near = heads.at(cutter.road.curb_on(cutter.direction))
            place = ground.best("signal", near, [each.place for each in cabinets.values()] + entered, near)
            cabinets[f"{QUEUE_CUTTER}-{leg}"] = Cabinet(place, True, _square_to_street(site, place))
        middle, track = cutter.driver_path.point(0), cutter.tracks[0].centerline
        shared = {each.name for each in cutter.tracks} & {each.name for each in approach.tracks}
        if not (shared and leg == approach.leg) and math.dist(middle, crossing) > _OWN_HOUSING:
            place = ground.best("railroad", middle, [c.place for c in cabinets.values()] + entered, middle)
            cabinets[f"railroad-{leg}"] = Cabinet(place, True, track.heading(track.station(place)))
    if service := model.signal.service_cabinet:
        cabinets["service"] = Cabinet(service, False, _square_to_street(site, service))
    return cabinets


def _square_to_street(site: Site, place: Point) -> Point:
    """At a corner, the wider street has the say."""
    point = shapely.Point(place)
    road = min(
        site.roads.values(), key=lambda road: round(road.centerline.line.distance(point) - road.width, 3)
    )
    return road.centerline.heading(road.centerline.station(place))


class _Ground:
    def __init__(self, site: Site, posts: Sequence[Point], heading: Point) -> None:
        self._streets = shapely.union(site.pavement, site.sidewalks).simplify(0.5)
        self._tracks = shapely.multilinestrings([each.centerline.line for each in site.railways.values()])
        self._tracks = self._tracks.simplify(0.5)
        self._keep_off = [(shapely.multipoints(posts), _FROM_POST)] if posts else []
        self._keep_off += [
            (shapely.LineString(each.csd.points), _FROM_STORAGE) for each in site.approaches if each.csd
        ]
        # The grid lies square to the crossed road, so that turning a site moves no cabinet.
        steps = np.arange(-_SEARCH, _SEARCH + 1, _STEP)
        self._grid = np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2) @ [heading, left_of(heading)]
        shapely.prepare(self._streets)

    def best(self, kind: str, near: Point, others: Sequence[Point], toward: Point) -> Point:
        """Near one point and, less so, another. Open ground is better than a narrow wedge."""
        places = self._grid + near
        places = places[~shapely.intersects_xy(self._streets, *places.T)]
        if not len(places):
            return near
        points = shapely.points(places)
        street, track = shapely.distance(points, self._streets), shapely.distance(points, self._tracks)
        gaps: list[tuple[Any, float]] = [(street, _FROM_STREET[kind]), (track, _FROM_TRACK[kind])]
        gaps += [(shapely.distance(points, shape), gap) for shape, gap in self._keep_off]
        gaps += [(np.hypot(*(places - other).T), _APART) for other in others]
        costs = np.hypot(*(places - near).T) + 0.3 * np.hypot(*(places - toward).T)
        costs += sum(50 * (gap - distance).clip(0) for distance, gap in gaps)
        # Each keeps beside its own way, and away from the other's.
        own, other = (track, street) if kind == "railroad" else (street, track)
        costs += 1.5 * own + 2.5 * (_OPEN - other).clip(0)
        x, y = places[costs.round(3).argmin()].tolist()
        return x, y
