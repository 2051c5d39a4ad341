"""A surveyed site as the text of a model, with each guess listed."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.errors import InputError, Problem
from plansheet.importers.osm.crossings import usdot_of
from plansheet.importers.osm.elements import Clip
from plansheet.importers.osm.lanes import CrossSection, cross_section
from plansheet.importers.osm.network import same_street
from plansheet.importers.osm.notes import notes_on
from plansheet.importers.osm.obstructions import find_obstructions
from plansheet.importers.osm.phases import propose_phases
from plansheet.importers.osm.place import Place
from plansheet.importers.osm.survey import Survey
from plansheet.importers.osm.tags import rank, warning_of
from plansheet.model.editing import to_yaml

CREDIT = "Map data © OpenStreetMap contributors, ODbL."
SEEN_ALONG_ROAD, SEEN_ALONG_TRACK = 500.0, 1600.0  # about the sight triangles at 55 mph, for a 60 mph train
LONGEST_CROSSING = 150.0  # of track in the lanes, beyond twice the width of the road
CURB_LANE = 6.0  # beside the mapped lanes, for parking or a sidewalk
TRACK_BED = 12.0  # from a track's centerline to the nearest trees
_COMMENTS = {
    "location": "The origin, where the legs meet. Bearings are on the grid; points are feet east and north.",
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


def draft(clip: Clip, site: Survey, place: Place, node: int) -> Imported:
    sections = {c.name: cross_section(c, site.courses, site.streets.slip_starts) for c in site.courses}
    signalized = bool(site.junction and site.junction.signalized)
    signalized = signalized and any(section.lanes_in for section in sections.values())
    phasing = propose_phases(site.courses, sections) if signalized else {}
    marks = [clip.marks[each] for each in (node, *site.crossings) if each in clip.marks]
    running = _street_running(site, sections)
    busiest_first = sorted((course.arm.first.tags for course in site.courses), key=rank, reverse=True)
    project = {
        "name": _title(site),
        "highway": next((tags["ref"].replace(";", " / ") for tags in busiest_first if "ref" in tags), ""),
        "city": place.city,
        "county": place.county,
        "state": place.state,
    }
    crossing = {
        "usdot": next(filter(None, map(usdot_of, marks)), ""),
        "railroad": next(filter(None, (track.mapped.railroad for track in site.tracks)), ""),
        "warning": warning_of(marks) or "gates",
    }

    guesses = ["project.state"] if place.state and place.basis else []
    guesses += ["project.city"] if place.city else []  # from postal addresses
    legs = {}
    for course in site.courses:
        section, phases = sections[course.name], phasing.get(course.name, {})
        legs[course.name] = {"street": course.street, **course.keys, **section.keys, **phases}
        guesses += [f"legs.{course.name}.{key}" for key in (*section.guessed, *phases)]
    guesses += [f"tracks.{track.name}.{key}" for track in site.tracks for key in track.guessed]
    guesses.append("crossing.warning")  # where it is mapped, it is often out of date

    model = {
        "format": 1,
        "project": _filled(project | {"credit": CREDIT}),
        "location": {"lat": site.origin[0], "lon": site.origin[1]} if place.state else {},
        "legs": legs,
        "tracks": {track.name: track.keys for track in site.tracks},
        "crossing": _filled(crossing),
        "obstructions": find_obstructions(clip, site.points, _view(site), _cleared(site, sections)),
        "unconfirmed": guesses,
    }
    notes = (*notes_on(clip, site, place), *running)
    heading = [f"Imported from OpenStreetMap, at level crossing node {node}.", *notes]
    comments = _COMMENTS | {"": "\n".join(heading)}
    kind = "a signal" if signalized else "no signal" if site.junction else "mid-block"
    tracks = f"{len(site.tracks)} track{'s' * (len(site.tracks) > 1)}"
    summary = f"{project['name']}: {len(legs)} legs, {kind}, {tracks}; {len(guesses)} values to confirm."
    return Imported(to_yaml(_filled(model), comments), summary, notes)


def _filled(keys: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in keys.items() if value}


def _title(site: Survey) -> str:
    inside = site.junction.nodes if site.junction else frozenset()
    crossed = site.streets.both_ways[0].tags
    crossed_first = sorted(
        site.courses,
        key=lambda course: (
            site.streets.crossing not in course.arm.nodes - inside,
            not same_street(course.arm.first.tags, crossed),
        ),
    )
    streets = list(dict.fromkeys(course.street for course in crossed_first))
    named = [street for street in streets if street not in ("Ramp", "Driveway", "Unnamed road")]
    first, *others = dict.fromkeys([streets[0], *named])
    return f"{first} at {others[0]}" if others and site.junction else f"{first} Crossing"


def _view(site: Survey) -> BaseGeometry:
    """All that lies between a driver nearing the crossing and a train nearing it."""
    crossings = shapely.multipoints([site.points[node] for node in site.crossings])
    roads = [LineString(course.centerline.run(0, 2000)) for course in site.courses]
    if any(course.crossing for course in site.courses) and site.junction:
        roads = [road for road, course in zip(roads, site.courses, strict=True) if course.crossing]
    rails = [track.centerline for track in site.tracks]
    lines = shapely.union_all([LineString(r.run(r.stations[0] - 1000, r.stations[-1] + 1000)) for r in rails])
    seen = [
        shapely.union_all(roads).intersection(crossings.buffer(SEEN_ALONG_ROAD)),
        lines.intersection(crossings.buffer(SEEN_ALONG_TRACK)),
        crossings.buffer(SEEN_ALONG_ROAD),
    ]
    return shapely.union_all(seen).convex_hull


def _cleared(site: Survey, sections: dict[str, CrossSection]) -> BaseGeometry:
    roads = [
        LineString(c.centerline.run(0, 2000)).buffer(sections[c.name].width / 2 + CURB_LANE)
        for c in site.courses
    ]
    rails = [
        LineString(line.run(line.stations[0] - 1000, line.stations[-1] + 1000)).buffer(TRACK_BED)
        for line in (track.centerline for track in site.tracks)
    ]
    return shapely.union_all(roads + rails)


def _street_running(site: Survey, sections: dict[str, CrossSection]) -> list[str]:
    """A note for each street that has a track along its lanes. A streetcar that shares them is refused."""
    notes = {}
    for course, track in product(site.courses, site.tracks):
        section, road = sections[course.name], course.centerline
        edge, median = section.width / 2 + CURB_LANE, section.median / 2
        lanes = road.band(0, 400, edge, median) | road.band(0, 400, -edge, -median)
        if track.centerline.line.intersection(lanes).length > LONGEST_CROSSING + 2 * section.width:
            told = f"The track runs along {course.street}, in its lanes."
            if track.mapped.tags["railway"] == "tram":
                remedy = (
                    "A streetcar in traffic has no gates or clearance distances: choose another crossing."
                )
                raise InputError(Problem(told, remedy))
            notes[course.street] = f"{told} The timing methods do not cover street running."
    return list(notes.values())
