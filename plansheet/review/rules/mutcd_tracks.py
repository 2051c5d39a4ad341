"""MUTCD 8A.08, 11th edition: tracks so far apart along the road that they are more than one crossing."""

from collections.abc import Iterator
from itertools import pairwise

from shapely import LineString, Point

from plansheet.geometry.alignment import parts
from plansheet.geometry.crossings import SAME_CROSSING
from plansheet.geometry.site import CLEARANCE_LINE, RAIL, Approach
from plansheet.preemption.distances import hundredths
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.signal.wording import number

SEPARATE_CROSSINGS = 200  # feet along the road between the inside rails; ¶6
_SIDE_BY_SIDE = 4 * CLEARANCE_LINE  # nearer tracks have no room between them, however flat the angle


def tracks_far_apart(case: Case) -> Iterator[Finding]:
    gaps: dict[frozenset[str], tuple[float, str, str, str]] = {}
    for approach in case.site.approaches:
        for gap, first, second in _gaps(approach):
            found = (gap, approach.leg, first, second)
            pair = frozenset((first, second))
            gaps[pair] = min(gaps.get(pair, found), found, key=lambda each: each[0])
    for gap, leg, first, second in gaps.values():
        told = f"Along leg {leg}, the inside rails of tracks {first} and {second} are {number(gap)} ft apart"
        if gap > SEPARATE_CROSSINGS:
            source, limit = "MUTCD 8A.08 ¶6", float(SEPARATE_CROSSINGS)
            message = (
                f"{told}, over {limit:g} ft. They should be separate crossings, with devices between them, "
                "and are measured here as one. Give each a model."
            )
        elif gap > SAME_CROSSING:
            source, limit = "MUTCD 8A.08 ¶2, ¶4", SAME_CROSSING
            message = (
                f"{told}, over {limit:g} ft. They share one MTCD. Add signs that tell of the long crossing, "
                "and have the diagnostic team consider a train on one track while the other is occupied."
            )
        else:
            continue
        yield Finding("tracks-far-apart", "warning", source, message, f"tracks.{second}", gap, limit)


def _gaps(approach: Approach) -> Iterator[tuple[float, str, str]]:
    """Between each track and the next, along the nearer edge of the lanes."""
    if len(approach.tracks) < 2:
        return
    path, road = approach.driver_path, approach.road
    half = road.lanes(approach.direction) * road.leg.lane_width / 2
    edges = [LineString(path.run(path.stations[0], path.stations[-1], side * half)) for side in (1, -1)]
    start = Point(path.point(0))
    for one, other in pairwise(approach.tracks):
        lengths = []
        for edge in edges:
            over = [
                min(parts(edge.intersection(t.within(RAIL))), key=start.distance, default=None)
                for t in (one, other)
            ]
            if over[0] and over[1] and other.centerline.line.distance(over[0]) > _SIDE_BY_SIDE:
                near, far = sorted(path.stations_in(piece) for piece in over)
                lengths.append(far[0] - near[-1])
        if lengths:
            yield hundredths(min(lengths)), one.name, other.name


RULES = (tracks_far_apart,)
