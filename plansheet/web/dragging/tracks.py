"""A track's place, bearing and curve."""

import math
from collections.abc import Iterator

from plansheet.geometry.alignment import Alignment, CrossLine
from plansheet.geometry.site import Railway, Site
from plansheet.model.checks.tracks import LEAST_RADIUS, LEAST_SPACING
from plansheet.vectors import along, cross, dot, from_bearing, left_of, opposite, subtract
from plansheet.web.dragging.grip import About, Along, Bend, Free, Grip, Move, sliding
from plansheet.web.dragging.points import shifting, vertices
from plansheet.web.keys import Changes

_STRAIGHT = 0.4  # feet from its tangent, within which a curve's knob makes the track straight
_FARTHEST = 2000.0  # of a parallel track


def track_grips(site: Site) -> Iterator[Grip]:
    for railway in site.railways.values():
        yield from _grips(site, railway)


def _grips(site: Site, railway: Railway) -> Iterator[Grip]:
    track, line = site.model.tracks[railway.name], railway.centerline
    key, path = f"tracks.{railway.name}", ("tracks", railway.name)
    beside = _beside(site, railway.name)
    if track.path:
        yield Grip(key, Free(), shifting(site, (*path, "path"), track.path), takes=beside)
        yield from vertices(site, (*path, "path"), track.path, "Point of the track")
        return
    if track.parallel_to:
        offset, station = track.offset or 0, line.station((0, 0))
        near, right = line.point(station), opposite(left_of(line.heading(station)))
        across = Alignment(
            [along(near, right, feet - offset) for feet in (-_FARTHEST, _FARTHEST)], -_FARTHEST
        )
        limits = (LEAST_SPACING, _FARTHEST) if offset > 0 else (-_FARTHEST, -LEAST_SPACING)
        yield sliding(
            key,
            (*path, "offset"),
            Along(CrossLine.square(across, offset), *limits, snaps=False),
            takes=beside,
        )
        return
    heading = from_bearing(track.bearing or 0)
    if track.through:
        pivot = track.through
        yield Grip(key, Free(), shifting(site, (*path, "through"), pivot), takes=beside)
    else:
        crossed = CrossLine(site.roads[track.crosses or ""].centerline, track.at or 0, heading)
        pivot = crossed.road.point(crossed.station)
        yield sliding(
            key,
            (*path, "at"),
            Along(crossed, 0, 5000, keeps_bearing=True, snaps=not track.radius),
            takes=beside,
        )
    turning = About(pivot)
    middle = min(max(0, line.stations[0]), line.stations[-1])
    halves = [line.run(middle, end) for end in (line.stations[0], line.stations[-1]) if end != middle]

    def turn(move: Move) -> Changes:
        return {(*path, "bearing"): turning.bearing(track.bearing or 0, move)}

    def bend(move: Move) -> Changes:
        chord = subtract(move.to, pivot)
        if abs(aside := cross(chord, heading)) < _STRAIGHT:
            return {(*path, "radius"): None}
        radius = max(round(dot(chord, chord) / abs(2 * aside)), LEAST_RADIUS)
        return {(*path, "radius"): radius if aside > 0 else -radius}

    yield Grip(f"{key}.bearing", turning, turn, "Turn the track", knobs=halves, takes=[key, *beside])
    yield Grip(f"{key}.radius", Bend(pivot, heading), bend, "Curve the track", knobs=halves)


def _beside(site: Site, name: str) -> list[str]:
    others = (other for other, track in site.model.tracks.items() if track.parallel_to == name)
    return [key for other in others for key in (f"tracks.{other}", *_beside(site, other))]


def left_in_place(site: Site, leg: str, moved: Alignment) -> Changes:
    """What keeps each track that is placed from a leg where it is, when that leg's centerline moves."""
    changes: Changes = {}
    for name, track in site.model.tracks.items():
        line = site.railways[name].centerline
        stations = [each for each in moved.meets(line.line) if 0 <= each <= 5000]
        if track.crosses != leg or not stations:
            continue
        station = min(stations, key=lambda each: abs(each - (track.at or 0)))
        slid = line.station(moved.point(station))  # along the track, from where its own distances began
        values: dict[str, object] = {"at": round(station, 2)}
        if track.radius:
            values["bearing"] = round((track.bearing or 0) + math.degrees(slid / track.radius), 2) % 360
        ends = {"from": track.start, "until": track.until}
        values |= {key: round(end - slid, 2) for key, end in ends.items() if end is not None}
        if track.profile:
            values["profile"] = [[round(distance - slid, 2), height] for distance, height in track.profile]
        if abs(slid) > 0.005 or values["at"] != track.at:
            changes |= {("tracks", name, key): value for key, value in values.items()}
    return changes
