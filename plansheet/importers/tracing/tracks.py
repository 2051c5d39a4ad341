"""Traced tracks, each placed in the simplest way that passes through its clicks."""

import math
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

from plansheet.geometry.alignment import Alignment
from plansheet.geometry.crossings.railways import lay_railways
from plansheet.geometry.site import Railway, Road
from plansheet.importers.tracing.curves import BY_HAND, center_of, distinct, is_straight, rounded, smooth
from plansheet.importers.tracing.typed import TracedTrack, read
from plansheet.model import Model
from plansheet.model.checks.tracks import LEAST_RADIUS, LEAST_SPACING
from plansheet.model.tracks import Track
from plansheet.model.units import SPEED
from plansheet.vectors import Point, along, bearing_of, cross, left_of, opposite, subtract, unit

USUAL_SPEED = 40.0  # mph
_FARTHEST = 5000.0  # the station at which a model's track may cross a leg
_BESIDE = 100.0  # feet, within which a track may follow another
_LARGEST_RADIUS = 1e6
Keys = dict[str, Any]


def draft_tracks(traced: Sequence[TracedTrack], roads: dict[str, Road]) -> tuple[dict[str, Keys], list[str]]:
    """Each one's keys by its name, and the dotted keys that are guesses. One click is no track yet."""
    tracks: dict[str, Keys] = {}
    guessed, speed = [], None
    for index, each in enumerate(traced):
        if len(points := distinct(each.points)) < 2:
            continue
        name = f"track-{index + 1}" if tracks else "main"
        if each.speed.strip():
            speed = round(read(SPEED, each.speed, f"tracks.{index}.speed", 1, 220), 1)
        else:
            guessed.append(f"tracks.{name}.speed")
        placing = _beside(points, railways(tracks, roads)) or _placed(points, roads)
        tracks[name] = placing | {"speed": speed or USUAL_SPEED}
    return tracks, guessed


def railways(tracks: Mapping[str, Keys], roads: dict[str, Road]) -> dict[str, Railway]:
    read_tracks = {name: Track.model_validate(keys) for name, keys in tracks.items()}
    return lay_railways(Model.model_construct(format=1, legs={}, tracks=read_tracks), roads)


def _beside(points: list[Point], others: Mapping[str, Railway]) -> Keys | None:
    """Or two tracks clicked by hand would meet, some way off."""
    for name, other in others.items():
        offsets = [-other.centerline.offset_of(point) for point in points]
        offset = fmean(offsets)
        if LEAST_SPACING <= abs(offset) <= _BESIDE and all(abs(each - offset) <= BY_HAND for each in offsets):
            return {"parallel_to": name, "offset": round(offset, 1)}
    return None


def _placed(points: list[Point], roads: dict[str, Road]) -> Keys:
    if is_straight(points):
        heading = unit(subtract(points[-1], points[0]))
        line = Alignment([along(points[0], heading, reach) for reach in (-_FARTHEST, _FARTHEST)])
        return _through(line, roads)[0] | {"bearing": round(bearing_of(heading), 1) % 360}
    curve = Alignment(smooth(points))
    center = center_of(points[0], points[len(points) // 2], points[-1])
    radius = math.dist(center, points[0]) if center else 0
    if center and LEAST_RADIUS <= radius <= _LARGEST_RADIUS:
        exact = Alignment(along(center, unit(subtract(point, center)), radius) for point in _dense(curve))
        keys, place = _through(exact, roads)
        inward = unit(subtract(center, place))
        to_the_left = cross(exact.heading(exact.station(place)), inward) > 0
        heading = opposite(left_of(inward)) if to_the_left else left_of(inward)
        keys |= {
            "bearing": round(bearing_of(heading), 2) % 360,
            "radius": round(radius) * (-1) ** to_the_left,
        }
        laid = railways({"": keys}, roads)[""].centerline
        if all(abs(laid.offset_of(point)) <= BY_HAND for point in points):
            return keys
    return {"path": rounded(curve.points)}


def _dense(curve: Alignment, steps: int = 200) -> list[Point]:
    return [curve.point(curve.stations[-1] * step / steps) for step in range(steps + 1)]


def _through(line: Alignment, roads: dict[str, Road]) -> tuple[Keys, Point]:
    """Where it meets the nearest leg; in the intersection or mid-block, where it is nearest the origin."""
    met = [
        (station, name)
        for name, road in roads.items()
        for station in road.centerline.meets(line.line)
        if 0 <= station <= _FARTHEST
    ]
    if met and min(met)[0] > max(road.curb for road in roads.values()):
        station, name = min(met)
        return {"crosses": name, "at": round(station, 1)}, roads[name].centerline.point(station)
    place = line.point(line.station((0, 0)))
    return {"through": rounded([place])[0]}, place
