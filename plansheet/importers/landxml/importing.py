"""From named alignments of a LandXML file to a model."""

import difflib
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from plansheet.errors import InputError, Problem
from plansheet.geometry.crossings.railways import lay_railways
from plansheet.geometry.streets.roads import lay_roads
from plansheet.importers.landxml.elements import Alignment
from plansheet.importers.landxml.placing import Choice, place, station_text
from plansheet.importers.landxml.reading import Survey, read_landxml
from plansheet.importers.landxml.tracing import Stretch, nearest, reach
from plansheet.importers.merging import (
    GUESSED_SPEED,
    GUESSED_TRAIN_SPEED,
    PLACEHOLDER,
    PLACEHOLDER_COMMENT,
    PLACEHOLDER_NOTE,
    SAME_LEG,
    Draft,
    Imported,
    Key,
    add_placeholder_track,
    apart,
    compass_names,
    free_name,
    match_legs,
    same_ends,
    tidy,
)
from plansheet.model import Model, loads
from plansheet.model.ground import UNITS
from plansheet.vectors import Point, bearing_of, subtract

LEG_LENGTH, TRACK_LENGTH = 1000.0, 2000.0  # feet each way from the site; a model runs on straight from there
SHORTEST_LEG = 50.0  # less is an alignment's overshoot past the road that it ends at
SAME_TRACK = 100.0  # feet between a typed track and the surveyed one that replaces it
_GUESSED_PHASES = ((2, 6), (4, 8))
_OTHER_PLACEMENTS = ("crosses", "at", "bearing", "radius", "through", "parallel_to", "offset")


def list_alignments(file: Path) -> dict[str, str]:
    """A line about each alignment, by name. Lengths and end points are worked out from the elements."""
    survey = read_landxml(file)
    scale, unit = UNITS[survey.units].per_foot, "m" if survey.units == "m" else "ft"

    def summary(alignment: Alignment) -> str:
        start, end = (station_text(survey, alignment.station(d)) for d in (0, alignment.length))
        east, north = (value * scale for value in alignment.point(alignment.length))
        extras = ", profile" * bool(alignment.profile) + ", station equations" * (
            len(alignment.equations) > 1
        )
        length = f"{alignment.length * scale:.3f} {unit}"
        return f"{length}, {start} to {end}, ends at N {north:.3f} E {east:.3f}{extras}"

    faults = {name: f"cannot be used: {fault}" for name, fault in survey.faults.items()}
    return {name: summary(alignment) for name, alignment in survey.alignments.items()} | faults


def import_landxml(
    file: Path,
    roads: Sequence[str] = (),
    tracks: Sequence[str] = (),
    *,
    station: float | None = None,
    crs: int | None = None,
    into: str | None = None,
    path: Path | None = None,
) -> Imported:
    """A new model, or the model text `into` with the alignments merged in. `path` is the model's."""
    survey = read_landxml(file)
    chosen = [_named(survey, name) for name in (*roads, *tracks)]
    choice = Choice(survey, chosen[: len(roads)], chosen[len(roads) :], station, crs or survey.crs)
    if not chosen or len({alignment.name for alignment in chosen}) < len(chosen):
        raise choice.error("Each alignment is needed once, as a road or as a track.", "Check the names.")
    model = None if into is None else loads(into, path)
    draft = Draft()
    origin = place(draft, choice, model)
    bearings = _draft_legs(draft, choice, origin, model)
    _draft_tracks(draft, choice, origin, model)
    if model and into:
        if choice.tracks and _has_placeholder(model):
            draft.know(("tracks", PLACEHOLDER), None)
            notes = [note for note in model.project.notes if note != PLACEHOLDER_NOTE]
            draft.know(("project", "notes"), notes or None)
            into = re.sub(rf"(?m)^ *# {re.escape(PLACEHOLDER_COMMENT)}\r?\n", "", into)
        with suppress(InputError):  # the saving tells of a model that cannot be read
            draft.values |= same_ends(draft.merged_into(into, model).text, model)
        return draft.merged_into(into, model)
    draft.comments["legs"] = "LandXML has no lanes, speeds or phases: those below are guesses."
    if survey.project:
        draft.know(("project", "name"), survey.project)
    if not choice.tracks:
        add_placeholder_track(draft, bearings)
    if not choice.roads:
        _draft_placeholder_road(draft, choice.first, origin)
    return draft.new_model(f"From {file.name}: {', '.join(alignment.name for alignment in chosen)}.")


def _named(survey: Survey, name: str) -> Alignment:
    names = [*survey.alignments, *survey.faults]
    alike = [known for known in names if known.casefold() == " ".join(name.split()).casefold()]
    name = alike[0] if len(alike) == 1 else name
    if name in survey.alignments:
        return survey.alignments[name]
    if name in survey.faults:
        message, remedy = f"{name} cannot be used: {survey.faults[name]}.", "Mend it, and export it again."
    else:
        likely = difflib.get_close_matches(name, names, n=12, cutoff=0)
        message, remedy = (
            f"The file has no alignment named {name}.",
            f"Name one that it has: {', '.join(likely)}.",
        )
    raise InputError(Problem(message, remedy, file=survey.file))


def _draft_legs(draft: Draft, choice: Choice, origin: Point, model: Model | None) -> dict[str, float]:
    legs = []
    for road in choice.roads:
        site = nearest(road, origin)[0]
        both = [Stretch(road, site, site, reach(road, site, sense, LEG_LENGTH)) for sense in (1, -1)]
        legs += [leg for leg in both if abs(leg.end - site) >= SHORTEST_LEG]
    if len(legs) > 6 or (choice.roads and not legs):
        raise choice.error(
            f"A model has two to six legs, and these roads give {len(legs)} of {SHORTEST_LEG:g} ft or more.",
            "Name the roads that make the site, each running well past it.",
        )
    legs.sort(key=lambda leg: leg.bearing)
    bearings = [leg.bearing for leg in legs]
    names = match_legs(model, bearings, "these roads") if model else compass_names(bearings)
    for name, leg in zip(names, legs, strict=True):
        old = model.legs.get(name) if model else None
        if old is None or old.street == "PLACEHOLDER":
            draft.know(("legs", name, "street"), leg.alignment.name)
        path = leg.path(origin)
        straight = len(path) == 2 and path[0] == (0, 0)
        draft.know(("legs", name, "bearing"), tidy(leg.bearing, 4) % 360 if straight else None)
        if old is None:
            for key, value in {"speed": GUESSED_SPEED, "lanes_in": 1, "lanes_out": 1}.items():
                draft.guess(("legs", name, key), value)
            if model is None and len(legs) > 2:
                draft.guess(("legs", name, "phase"), _guessed_phase(choice, leg))
        draft.know(("legs", name, "path"), None if straight else path)
        if _draft_survey(draft, ("legs", name), choice, leg) and old:
            draft.know(("legs", name, "grade"), None)  # an entered grade would outrank the profile
    found = dict(zip(names, bearings, strict=True))
    if model is None and len(legs) == 1:
        onward = round(bearings[0] + 180) % 360
        (name,) = compass_names([onward], names)
        draft.know(("legs", name, "street"), legs[0].alignment.name)
        draft.guess(("legs", name, "bearing"), onward)
        draft.guess(("legs", name, "speed"), GUESSED_SPEED)
        draft.notes.append(f"{legs[0].alignment.name} ends at the site, so legs.{name} is made up.")
        found[name] = onward
    return found


def _guessed_phase(choice: Choice, leg: Stretch) -> int:
    """The usual phases for two roads; for more, a phase each in one ring, so that none run together."""
    index = choice.roads.index(leg.alignment)
    if len(choice.roads) == 2:
        return _GUESSED_PHASES[index][leg.sense > 0]
    if index > 3:
        raise choice.error(
            "A new model can be made from at most four roads.", "Type the legs, then merge the roads in."
        )
    return (2, 4, 3, 1)[index]


def _draft_survey(draft: Draft, key: Key, choice: Choice, stretch: Stretch) -> bool:
    """Drafts the stationing and the profile, and says whether there is a profile."""
    name, stationing = stretch.alignment.name, stretch.stationing(choice.survey.units == "m")
    draft.know((*key, "stationing"), stationing)
    if stationing is None:
        draft.notes.append(
            f"{name} has a station equation beside the site, so {key[0]}.{key[1]} shows no stations."
        )
    profile, source = stretch.profile(), stretch.alignment.profile
    if profile and source:
        draft.know((*key, "profile"), profile)
        draft.notes.append(f"The grades of {name} are from its profile {source.name}".strip() + ".")
        if profile[0][0] > abs(stretch.site - stretch.start) + 1 or profile[-1][0] < min(
            abs(stretch.site - stretch.start) + 400, abs(stretch.end - stretch.start) - 1
        ):
            draft.guesses.append(f"{key[0]}.{key[1]}.profile")
            draft.notes.append(
                f"The profile covers only part of {key[0]}.{key[1]}; its end grades are carried on."
            )
    return bool(profile)


def _draft_tracks(draft: Draft, choice: Choice, origin: Point, model: Model | None) -> None:
    stretches = []
    for track in choice.tracks:
        site = min(max(nearest(track, origin)[0], 0), track.length)
        start, end = (reach(track, site, sense, TRACK_LENGTH) for sense in (-1, 1))
        stretches.append(Stretch(track, start, site, end))
    matched = _match_tracks(model, stretches, origin) if model and stretches else {}
    taken = list(model.tracks) if model else []
    for stretch in stretches:
        name, stretch = matched.get(stretch.alignment.name, ("", stretch))
        if model and name:
            old = model.tracks[name]
            for key in _OTHER_PLACEMENTS:
                draft.know(("tracks", name, key), None)
            if old.speed is None:  # it had the speed of the track beside it
                draft.know(("tracks", name, "speed"), lay_railways(model, lay_roads(model))[name].speed)
            draft.know(("tracks", name, "profile"), None)  # its distances were from another point
            draft.notes.append(f"{stretch.alignment.name} takes the place of tracks.{name}.")
        else:
            name = free_name(
                re.sub(r"[\W_]+", "-", stretch.alignment.name.lower()).strip("-") or "track", taken
            )
            taken.append(name)
            draft.guess(("tracks", name, "speed"), GUESSED_TRAIN_SPEED)
        draft.know(("tracks", name, "path"), stretch.path(origin))
        _draft_survey(draft, ("tracks", name), choice, stretch)


def _has_placeholder(model: Model) -> bool:
    """Whether the made-up track is there, and the user has not since made it the real one."""
    places = {f"tracks.{PLACEHOLDER}.{key}" for key in ("at", "through")}
    return PLACEHOLDER in model.tracks and bool(places & set(model.unconfirmed))


def _match_tracks(model: Model, stretches: list[Stretch], origin: Point) -> dict[str, tuple[str, Stretch]]:
    """By alignment: the model's track that it replaces, and the stretch turned to run as that one does."""
    candidates = []
    for name, railway in lay_railways(model, lay_roads(model)).items():
        if name == PLACEHOLDER and _has_placeholder(model):
            continue
        station, stationing = railway.centerline.station((0, 0)), model.tracks[name].stationing
        point, bearing = railway.centerline.point(station), bearing_of(railway.centerline.heading(station))
        for stretch in stretches:
            alignment = stretch.alignment
            turn = apart(bearing_of(alignment.heading(stretch.site)), bearing)
            named = alignment.name.casefold() in (name.casefold(), stationing and stationing.name.casefold())
            # A track that came from another alignment is another track, however near.
            if named or (not (stationing and stationing.name) and min(turn, 180 - turn) <= SAME_LEG):
                away = math.dist(subtract(alignment.point(stretch.site), origin), point)
                if named or away <= SAME_TRACK:
                    candidates.append((not named, away, name, stretch if turn <= 90 else stretch.reversed()))
    matched: dict[str, tuple[str, Stretch]] = {}
    for _, _, name, stretch in sorted(candidates, key=lambda candidate: candidate[:2]):
        if all(name != used for used, _ in matched.values()):
            matched.setdefault(stretch.alignment.name, (name, stretch))
    return matched


def _draft_placeholder_road(draft: Draft, track: Alignment, origin: Point) -> None:
    across = round(bearing_of(track.heading(nearest(track, origin)[0])) + 90) % 180
    for name, bearing in zip(compass_names([across, across + 180]), (across, across + 180), strict=True):
        for key, value in {"street": "PLACEHOLDER", "bearing": bearing, "speed": GUESSED_SPEED}.items():
            draft.guess(("legs", name, key), value)
    draft.know(("project", "notes"), [PLACEHOLDER_NOTE.replace("track", "road")])
    draft.comments["legs"] = "PLACEHOLDER: this road is made up. Enter the real one."
    draft.notes.append(
        "The road is made up. No distance or time is right until you enter the real one."
        " If the roads are in another file, import that first and merge the track into its model."
    )
