"""Which legs the tracks cross. It is found by geometry, not declared."""

from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from plansheet.errors import InputError
from plansheet.geometry.alignment import parts
from plansheet.geometry.site import CLEARANCE_LINE, Layout, Railway, Road
from plansheet.model import Model
from plansheet.model.crossing import Direction

COUNTS_WITHIN = 300.0  # a track this near the origin counts, even if another is nearer
SAME_CROSSING = 100.0  # tracks closer together than this share one set of gates
_FARTHEST = 5001.0  # for a crossing's first track; the rest of that crossing count wherever they lie


@dataclass(frozen=True)
class Meeting:
    """A track over a leg's centerline."""

    road: Road
    railway: Railway
    station: float

    def piece(self, shape: BaseGeometry) -> BaseGeometry | None:
        """The part of a shape that belongs to this meeting: a curved track may cross a leg twice."""
        return min(
            parts(shape), key=shapely.Point(self.road.centerline.point(self.station)).distance, default=None
        )


@dataclass(frozen=True)
class Crossing:
    """The tracks that count on one leg."""

    road: Road
    meetings: tuple[Meeting, ...]
    directions: tuple[Direction, ...]


def find_crossings(
    model: Model, roads: dict[str, Road], railways: dict[str, Railway], junction: BaseGeometry
) -> tuple[Layout, list[Crossing], list[Railway]]:
    """The layout, the crossings from the nearest, and the tracks that count."""
    found = [
        Meeting(road, railway, station)
        for road in roads.values()
        for railway in railways.values()
        for station in road.centerline.meets(railway.centerline.line)
    ]
    inside = [railway for railway in railways.values() if railway.centerline.line.intersects(junction)]
    counted = _counted(model, [m for m in found if m.station >= -1e-6], bool(inside))
    if not counted and not inside:
        message = "No track crosses a leg or the intersection."
        remedy = "Check the tracks' positions and bearings, or place one with crosses and at."
        raise InputError(model.problem("tracks", message, remedy))
    tracks = [r for r in railways.values() if r in inside or any(m.railway is r for m in counted)]

    def crossing(road: Road, meetings: list[Meeting], *directions: Direction) -> Crossing:
        own = sorted((m for m in meetings if m.road is road), key=lambda m: m.station)
        return Crossing(road, tuple(own), tuple(d for d in directions if road.lanes(d)))

    if inside:
        return "through", [crossing(road, counted, "in") for road in roads.values()], tracks
    crossed = list({m.road.name: m.road for m in sorted(counted, key=lambda m: round(m.station, 6))}.values())
    if len(roads) > 2:
        crossings = [crossing(road, counted, "in", "out") for road in crossed]
        return "one-leg" if len(crossed) == 1 else "two-legs", crossings, tracks
    if len(crossed) == 1 and min(m.station for m in counted) > CLEARANCE_LINE:
        return "mid-block", [crossing(crossed[0], counted, "in", "out")], tracks
    # Each leg of a plain road runs on behind the origin as the other, so it meets the other's tracks too.
    places = shapely.multipoints([m.road.centerline.point(m.station) for m in counted])
    both = [m for m in found if places.distance(shapely.Point(m.road.centerline.point(m.station))) < 40]
    return "mid-block", [crossing(road, both, "in") for road in roads.values()], tracks


def _counted(model: Model, meetings: list[Meeting], through: bool) -> list[Meeting]:
    nearest = 0.0 if through else min((m.station for m in meetings if m.station <= _FARTHEST), default=0.0)

    def named(meeting: Meeting) -> bool:
        track = model.tracks[meeting.railway.name]
        return track.crosses == meeting.road.name and abs(meeting.station - (track.at or 0)) < 0.5

    counted = [m for m in meetings if m.station <= max(nearest, COUNTS_WITHIN) + 1e-6 or named(m)]
    for known in counted:  # the list grows as it is read
        counted += [
            m
            for m in meetings
            if m.road is known.road and abs(m.station - known.station) <= SAME_CROSSING and m not in counted
        ]
    return counted
