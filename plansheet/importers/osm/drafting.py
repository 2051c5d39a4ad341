"""A surveyed site as the text of a model, with each guess listed."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.importers.osm.crossings import usdot_of
from plansheet.importers.osm.elements import Clip
from plansheet.importers.osm.junction import SIGNAL_REACH
from plansheet.importers.osm.lanes import LANE_WIDTH, CrossSection, cross_section
from plansheet.importers.osm.obstructions import find_obstructions
from plansheet.importers.osm.phases import Phasing, propose_phases
from plansheet.importers.osm.place import Place
from plansheet.importers.osm.survey import Survey
from plansheet.importers.osm.tags import railroad_of, short_name, warning_of
from plansheet.importers.osm.tracks import invented_crossings
from plansheet.model.editing import to_yaml

CREDIT = "Map data © OpenStreetMap contributors, ODbL. Not a survey."
SEEN_ALONG_ROAD, SEEN_ALONG_TRACK = 500.0, 1400.0  # the sight triangles at 55 mph, with an 80 mph train
TRACK_BED = 12.0  # from a track's centreline to the nearest trees
_COMMENTS = {
    "location": "The origin, where the legs meet. Bearings are grid bearings; points are feet east and north.",
    "legs": "Lanes are listed from the driver's left. Stop lines and gates are placed by rule until entered.",
    "tracks": "The map can be several feet out, and the storage distance depends on it: measure on site.",
    "obstructions": "Mapped buildings and woods near the sight lines. Add what the map lacks.",
    "unconfirmed": "Guesses, reported as assumptions. Check each, then take it off this list.",
}


@dataclass(frozen=True)
class Imported:
    text: str  # the model
    summary: str
    notes: tuple[str, ...]  # what the designer should know; the model's heading repeats them


def draft(clip: Clip, site: Survey, place: Place) -> Imported:
    sections = {c.name: cross_section(c, site.courses, site.streets.slip_starts) for c in site.courses}
    signalized = bool(site.junction and site.junction.signalized)
    signalized = signalized and any(section.lanes_in for section in sections.values())
    phasing = propose_phases(site.courses, sections) if signalized else Phasing({}, None)
    marks = [clip.marks[node] for node in site.crossings if node in clip.marks]
    warning = warning_of(marks)
    project = {"name": _title(site), "city": place.city, "county": place.county, "state": place.state}
    crossing = {
        "usdot": next(filter(None, map(usdot_of, marks)), ""),
        "railroad": next(filter(None, (railroad_of(track.mapped.tags) for track in site.tracks)), ""),
        "warning": warning or "gates",
    }

    guesses = ["project.state"] if place.state and place.basis else []
    legs = {}
    for course in site.courses:
        section, phases = sections[course.name], phasing.legs.get(course.name, {})
        legs[course.name] = {"street": course.street, **section.keys, **phases}
        # A bearing reads best near the start, and a long path at the end.
        legs[course.name] = (
            legs[course.name] | course.keys
            if "path" in course.keys
            else {"street": course.street} | course.keys | legs[course.name]
        )
        guesses += [f"legs.{course.name}.{key}" for key in (*section.guessed, *phases)]
    guesses += [f"tracks.{track.name}.{key}" for track in site.tracks for key in track.guessed]
    guesses += [] if warning else ["crossing.warning"]
    guesses += ["signal.rings"] if phasing.rings else []

    model = {
        "format": 1,
        "project": _filled(project | {"credit": CREDIT}),
        "location": {"lat": site.origin[0], "lon": site.origin[1]} if place.state else {},
        "legs": legs,
        "tracks": {track.name: track.keys for track in site.tracks},
        "crossing": _filled(crossing),
        "signal": _filled({"rings": phasing.rings}),
        "obstructions": find_obstructions(clip, site.points, _view(site), _cleared(site, sections)),
        "unconfirmed": guesses,
    }
    notes = tuple(_notes(site, place))
    heading = [f"Imported from OpenStreetMap, at level crossing node {site.crossings[0]}.", *notes]
    comment = "".join(f"# {line}\n" for note in heading for line in textwrap.wrap(note, 100))
    kind = "a signal" if signalized else "no signal" if site.junction else "mid-block"
    tracks = f"{len(site.tracks)} track{'s' * (len(site.tracks) > 1)}"
    summary = f"{project['name']}: {len(legs)} legs, {kind}, {tracks}; {len(guesses)} values to confirm."
    return Imported(comment + to_yaml(_filled(model), _COMMENTS), summary, notes)


def _filled(keys: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in keys.items() if value}


def _title(site: Survey) -> str:
    crossed_first = sorted(site.courses, key=lambda course: site.streets.crossing not in course.arm.nodes)
    streets = list(dict.fromkeys(course.street for course in crossed_first))
    named = [street for street in streets if street not in ("Ramp", "Driveway", "Unnamed road")]
    first, *others = dict.fromkeys([streets[0], *named])
    return f"{first} at {others[0]}" if others and site.junction else f"{first} Crossing"


def _view(site: Survey) -> BaseGeometry:
    """All that lies between a driver nearing the crossing and a train nearing it."""
    crossings = shapely.multipoints([site.points[node] for node in site.crossings])
    roads = [LineString(course.centreline.run(0, 2000)) for course in site.courses]
    if any(course.crossing for course in site.courses) and site.junction:
        roads = [road for road, course in zip(roads, site.courses, strict=True) if course.crossing]
    rails = [track.centreline for track in site.tracks]
    lines = shapely.union_all([LineString(r.run(r.stations[0] - 1000, r.stations[-1] + 1000)) for r in rails])
    seen = [
        shapely.union_all(roads).intersection(crossings.buffer(SEEN_ALONG_ROAD)),
        lines.intersection(crossings.buffer(SEEN_ALONG_TRACK)),
        crossings.buffer(SEEN_ALONG_ROAD),
    ]
    return shapely.union_all(seen).convex_hull


def _cleared(site: Survey, sections: dict[str, CrossSection]) -> BaseGeometry:
    def half_width(section: CrossSection) -> float:
        return ((len(section.lanes_in) + section.lanes_out) * LANE_WIDTH + section.median) / 2 + 6

    roads = [LineString(c.centreline.run(0, 2000)).buffer(half_width(sections[c.name])) for c in site.courses]
    rails = [
        LineString(line.run(line.stations[0] - 1000, line.stations[-1] + 1000)).buffer(TRACK_BED)
        for line in (track.centreline for track in site.tracks)
    ]
    return shapely.union_all(roads + rails)


def _notes(site: Survey, place: Place) -> Iterator[str]:
    if not place.state:
        yield "The site is outside the United States, so the model has no location; its methods are American."
    elif place.basis:
        yield f"The state, {place.state}, decides the operation and the timing method. It is {place.basis}."
    if site.junction and site.junction.signalized:
        yield "The map has no phases or timing: the phases here are a proposal, and the timing is assumed."
    else:
        along = site.streets.junctions_along()
        signals = [(run, node) for run, node in along if node in site.streets.controlled]
        yield f"No signal is modelled. Mapped signals are looked for {SIGNAL_REACH:.0f} ft along the road."
        for run, node in (signals or along)[:1]:
            what = "A signal" if signals else "The nearest intersection"
            yield f"{what} is {run:,.0f} ft away. To model a signal there, import with --signal {node}."
    if site.streets.crossing != site.crossings[0]:
        yield "That node is on a slip lane, so the street beside it is modelled."
    for course in site.courses:
        near = {step.end for step in course.arm.inbound if math.hypot(*site.points[step.end]) < 300}
        if site.junction and near & site.streets.slip_starts:
            yield f"A slip lane from the {course.name} leg is not drawn; its turn is made at the intersection."
    for arm in site.left_out:
        name = short_name(arm.first.tags.get("name", "An unnamed road"))
        yield f"{name} also meets here, but could not be made a leg, and is left out."
    for track in site.tracks:
        if track.bent:
            yield f"Track {track.name} ends on the map. Its end is turned aside here, so that it crosses no other leg."
        for course in invented_crossings(track.centreline, track.mapped, site.courses):
            yield (
                f"Track {track.name} meets the line of the {course.name} leg, where the map has no level "
                "crossing: one of them ends, or is on a bridge. Check the results for that leg."
            )
