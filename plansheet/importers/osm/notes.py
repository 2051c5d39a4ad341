"""What a designer should know about an import: what was decided, and what was left out."""

import math
from collections.abc import Iterator

from plansheet.importers.osm.elements import Clip
from plansheet.importers.osm.junction import SIGNAL_REACH
from plansheet.importers.osm.lanes import has_slip_lane
from plansheet.importers.osm.mending import ADDED
from plansheet.importers.osm.place import Place
from plansheet.importers.osm.survey import Survey
from plansheet.importers.osm.tags import LESSER_RAILWAYS, short_name
from plansheet.importers.osm.tracks import invented_crossings


def notes_on(clip: Clip, site: Survey, place: Place) -> Iterator[str]:
    if not place.state:
        yield "The site is outside the United States, so the model has no location; its methods are American."
    elif place.basis:
        yield f"The state, {place.state}, decides the operation and the timing method. It is {place.basis}."
    if site.junction and site.junction.signalized:
        yield "The map has no phases or timing: the phases here are a proposal, and the timing is assumed."
    else:
        along = site.streets.junctions_along()
        signals = [(run, node) for run, node in along if node in site.streets.controlled]
        yield f"No signal is modeled. Mapped signals are looked for {SIGNAL_REACH:.0f} ft along the road."
        for run, node in (signals or along)[:1]:
            what = "A signal" if signals else "The nearest intersection"
            yield f"{what} is {run:,.0f} ft away. To model a signal there, import with --signal {node}."
    if site.streets.crossing != site.crossings[0]:
        yield "That node is on a slip lane, so the street beside it is modeled."
    if site.junction and (
        slips := [c.name for c in site.courses if has_slip_lane(c, site.streets.slip_starts)]
    ):
        yield f"Slip lanes are not drawn, and their turns are made at the intersection: {', '.join(slips)}."
    for arm in site.left_out:
        name = short_name(arm.first.tags.get("name", "An unnamed road"))
        yield f"{name} also meets here, but could not be made a leg, and is left out."
    for way in clip.ways.values():
        if site.junction and way.tags.get("highway") == "pedestrian" and site.junction.nodes & set(way.nodes):
            name = short_name(way.tags.get("name", "a street"))
            yield f"The map shows one side of {name} as closed to vehicles, so that is not a leg."
            break
    modeled = {node for track in site.tracks for node in track.mapped.nodes}
    near = {
        node for course in site.courses for node in course.arm.nodes if math.hypot(*site.points[node]) < 300
    }
    dropped = {w.tags.get("railway") for w in clip.ways.values() if not (near - modeled).isdisjoint(w.nodes)}
    for kind in (kind for kind in LESSER_RAILWAYS if kind in dropped):
        yield f"A track mapped as railway={kind} also meets these roads, and is left out."
    for track in site.tracks:
        if clip.marks.get(track.mapped.node) is ADDED:
            yield f"The map has no node where track {track.name} crosses. It is taken to be at grade."
        ends = (track.mapped.points[0], track.mapped.points[-1])
        if (stub := min(math.dist(end, site.points[track.mapped.node]) for end in ends)) < 300 or track.bent:
            drawn = "is bent here to keep it off the other legs" if track.bent else "runs straight on here"
            yield f"Track {track.name} ends on the map {stub:.0f} ft from its crossing, and {drawn}."
        for course in invented_crossings(track.centerline, track.mapped, site.courses):
            yield (
                f"Track {track.name} meets the line of the {course.name} leg, where the map has no level "
                "crossing: one of them ends, or is on a bridge. Check the results for that leg."
            )
