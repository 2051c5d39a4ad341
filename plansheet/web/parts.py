"""Adding, removing and re-placing legs and tracks, so that the rest of the site stays where it is."""

from collections.abc import Callable, Iterable
from itertools import count, pairwise
from typing import Any

from plansheet.errors import InputError, Problem
from plansheet.geometry.crossings.railways import lay_railways
from plansheet.geometry.streets.roads import lay_roads
from plansheet.importers.merging import compass_names
from plansheet.model import Model
from plansheet.model.editing import edit
from plansheet.model.reading import typed_data
from plansheet.model.spelling import named
from plansheet.vectors import Point, along, bearing_of, from_bearing, left_of, subtract
from plansheet.web.keys import Changes, set_values, unconfirmed
from plansheet.web.references import Group, forget, references, require

_TRACK_SPACING = 15.0
_PATH_REACH = 500.0
_CHORD = 60.0  # long enough to give a curve's direction, whatever its own chords are
_PLACING_KEYS = {
    "legs": ("bearing", "path"),
    "tracks": ("crosses", "at", "bearing", "radius", "through", "parallel_to", "offset", "path"),
}


def add_leg(text: str, model: Model) -> str:
    """In the middle of the widest gap. Its values are guesses, and are listed as such."""
    bearings = sorted(bearing_of(road.outward) for road in lay_roads(model).values())
    start, end = max(pairwise([*bearings, bearings[0] + 360]), key=lambda gap: round(gap[1] - gap[0]))
    bearing = round((start + end) / 2) % 360
    leg: dict[str, Any] = {"bearing": bearing, "speed": min(leg.speed for leg in model.legs.values())}
    leg |= {"lanes_in": 1, "lanes_out": 1}
    if model.signalized:
        used = {phase for leg in model.legs.values() for phase in (leg.phase, leg.left_turn.phase)}
        leg["phase"] = next(phase for phase in (2, 4, 6, 8, *range(9, 17), 1) if phase not in used)
    return _added(text, "legs", compass_names([bearing], model.legs)[0], leg, leg)


def add_track(text: str, model: Model) -> str:
    """To the right of the first track and of those beside it."""
    first = next(name for name, track in model.tracks.items() if track.parallel_to is None)
    offsets = [_beside(model, name)[1] for name in model.tracks if _beside(model, name)[0] == first]
    track = {"parallel_to": first, "offset": max(offsets) + _TRACK_SPACING}
    return _added(text, "tracks", _new_track_name(model), track, ["offset"])


def remove(text: str, load: Callable[[], Model], group: Group, name: str) -> str:
    """A track that was placed from it is given a place of its own."""
    for reference in references(typed_data(text), group, name):
        if reference.path[-1] in ("crosses", "parallel_to") and not reference.is_key:
            track, model = str(reference.path[1]), load()
            first = _beside(model, track)[0]
            way = "path" if model.tracks[first].path else "through"
            text = place(text, model, "tracks", track, way)
    return forget(text, group, name)


def place(text: str, model: Model, group: Group, name: str, way: str) -> str:
    require(group, name, getattr(model, group))
    placing = (_leg_placing if group == "legs" else _track_placing)(model, name, way)
    changes: Changes = {(group, name, key): value for key, value in placing.items()}
    changes |= {(group, name, key): None for key in _PLACING_KEYS[group] if key not in placing}
    # These are the same facts in other terms, so a guess stays a guess.
    was_guess = any(f"{group}.{name}.{key}" in model.unconfirmed for key in _PLACING_KEYS[group])
    text = set_values(text, changes)
    return _guessed(text, group, name, [key for key in placing if was_guess and key != "speed"])


def _leg_placing(model: Model, name: str, way: str) -> dict[str, Any]:
    outward = lay_roads(model)[name].outward
    if way == "path":
        return {"path": [_xy(along((0, 0), outward, reach)) for reach in (0, _PATH_REACH)]}
    return {"bearing": round(bearing_of(outward), 2)}


def _track_placing(model: Model, name: str, way: str) -> dict[str, Any]:
    roads = lay_roads(model)
    railways = lay_railways(model, roads)
    line, (first, offset) = railways[name].centerline, _beside(model, name)
    base, nearest = model.tracks[first], line.station((0, 0))
    kept: dict[str, Any] = {"speed": railways[name].speed} if model.tracks[name].speed is None else {}
    curve = {"radius": round(base.radius - offset, 2)} if base.radius else {}
    if way == "parallel_to":
        other = next((other for other in model.tracks if name not in _chain(model, other)), None)
        if other is None:
            raise InputError(Problem("There is no other track to place it beside.", "Add a track first."))
        beside = railways[other].centerline
        return {"parallel_to": other, "offset": round(-beside.offset_of(line.point(nearest)), 2)}
    if way == "path":
        if base.path:
            stations = [railways[first].centerline.station(point) for point in (base.path[0], base.path[-1])]
            points = railways[first].centerline.run(stations[0], stations[1], -offset)
        else:
            steps = range(-50, 51) if curve else (-50, 50)
            points = [line.point(nearest + _PATH_REACH * step / 50) for step in steps]
        return {"path": list(map(_xy, points)), **kept}
    if way == "crosses":
        met = [(at, leg) for leg, road in roads.items() for at in road.centerline.meets(line.line) if at >= 0]
        if not met:
            raise InputError(Problem("This track crosses no leg.", "Move it first, or place it by a point."))
        at, leg = min(met)
        there = line.station(roads[leg].centerline.point(at))
        heading = subtract(line.point(there + _CHORD / 2), line.point(there - _CHORD / 2))
        return {"crosses": leg, "at": round(at, 2), "bearing": round(bearing_of(heading), 2), **curve, **kept}
    if base.bearing is None:
        return {
            "through": _xy(line.point(nearest)),
            "bearing": round(bearing_of(line.tangent(nearest)), 2),
            **kept,
        }
    through = along(railways[first].centerline.point(0), left_of(from_bearing(base.bearing)), -offset)
    return {"through": _xy(through), "bearing": round(base.bearing, 4), **curve, **kept}


def _chain(model: Model, name: str) -> list[str]:
    """A track, the one that it runs beside, and so on."""
    beside = model.tracks[name].parallel_to
    return [name, *(_chain(model, beside) if beside else [])]


def _beside(model: Model, name: str) -> tuple[str, float]:
    """The track that this one is in the end placed from, and how far to its right this one lies."""
    chain = _chain(model, name)
    return chain[-1], sum(model.tracks[link].offset or 0 for link in chain)


def _added(text: str, group: Group, name: str, values: dict[str, Any], guesses: Iterable[str]) -> str:
    return _guessed(edit(text, {(group, name): values}), group, name, guesses)


def _guessed(text: str, group: Group, name: str, keys: Iterable[str]) -> str:
    guesses = [f"{group}.{name}.{key}" for key in keys]
    return edit(text, {("unconfirmed",): [*unconfirmed(text), *guesses]}) if guesses else text


def _new_track_name(model: Model) -> str:
    names = (f"track-{number}" for number in count(len(model.tracks) + 1))
    return next(name for name in names if not named(name, model.tracks))


def _xy(point: Point) -> list[float]:
    return [round(value, 2) + 0.0 for value in point]
