"""The centerlines of the tracks."""

import math

from plansheet.errors import InputError
from plansheet.geometry.alignment import Alignment, arc
from plansheet.geometry.site import Railway, Road
from plansheet.model import Model
from plansheet.model.tracks import Track
from plansheet.vectors import Point, along, from_bearing, left_of

_RUN_ON = 8000.0
_SHORTEST = 10.0
_LONGEST_ARC = 2500.0
_SAG = 0.002  # keeps distances to a curve true to a hundredth, at any skew


def lay_railways(model: Model, roads: dict[str, Road]) -> dict[str, Railway]:
    def lay(name: str) -> Railway:
        track = model.tracks[name]
        if track.parallel_to is None:
            return Railway(name, _centerline(track, roads), track.speed or 0)
        beside, offset = lay(track.parallel_to), track.offset or 0
        centerline = beside.centerline.parallel(-offset)
        spacing = centerline.line.distance(beside.centerline.line)
        if not centerline.line.is_simple or spacing < 0.9 * abs(offset):
            message = f"A track {abs(offset):g} ft from {beside.name} does not fit inside its curve."
            raise InputError(model.problem(f"tracks.{name}.offset", message, "Give this track its own path."))
        return Railway(name, centerline, track.speed or beside.speed)

    return {name: _cut(model, lay(name)) for name in model.tracks}


def _cut(model: Model, railway: Railway) -> Railway:
    """Between the ends that the model gives it."""
    track, line = model.tracks[railway.name], railway.centerline
    ends = tuple(end for end in (track.start, track.until) if end is not None)
    if not ends:
        return railway
    first = line.stations[0] if track.start is None else track.start
    last = line.stations[-1] if track.until is None else track.until
    if last - first < _SHORTEST:
        key = f"tracks.{railway.name}." + ("from" if track.until is None else "until")
        message = f"The track is under {_SHORTEST:g} ft long."
        raise InputError(model.problem(key, message, "Check `from` and `until`: they are feet along it."))
    return Railway(railway.name, Alignment(line.run(first, last), first), railway.speed, ends)


def _centerline(track: Track, roads: dict[str, Road]) -> Alignment:
    heading = from_bearing(track.bearing or 0)
    if track.path:
        course = Alignment(track.path)
    else:
        start = roads[track.crosses].centerline.point(track.at or 0) if track.crosses else track.through
        assert start is not None, "the model places each track in one of four ways"
        course = (
            _curve(start, heading, track.radius)
            if track.radius
            else Alignment([start, along(start, heading, 1)])
        )
    first, last = course.stations[0] - _RUN_ON, course.stations[-1] + _RUN_ON
    return Alignment([course.point(first), *course.points[1:-1], course.point(last)], first)


def _curve(start: Point, heading: Point, radius: float) -> Alignment:
    """At most a quarter turn each way, so that the track leaves the drawing and does not loop."""
    center = along(start, left_of(heading), -radius)
    degrees = math.copysign(min(90, math.degrees(_LONGEST_ARC / abs(radius))), radius)
    back = Alignment(arc(center, start, degrees, _SAG))
    return Alignment(back.points[::-1] + arc(center, start, -degrees, _SAG), -back.stations[-1])
