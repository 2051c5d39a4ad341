"""MUTCD 8A.08, 11th edition: tracks so far apart along the road that they are more than one crossing."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from shapely import LineString, Point

from plansheet.geometry.alignment import parts
from plansheet.geometry.crossings.meetings import SAME_CROSSING
from plansheet.geometry.site import CLEARANCE_LINE, RAIL, Approach, Railway
from plansheet.preemption.distances import hundredths
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.signal.wording import number

SEPARATE_CROSSINGS = 200.0  # feet along the road between the inside rails; ¶6
_SIDE_BY_SIDE = 4 * CLEARANCE_LINE  # nearer tracks have no room between them, however flat the angle


def tracks_far_apart(case: Case) -> Iterator[Finding]:
    site, gaps = case.site, []
    crossed = {track.name for track in site.crossed_tracks}
    left_out = [track for track in site.railways.values() if track.name not in crossed]
    for approach in site.approaches:
        gaps += [(*gap, approach.leg) for gap in _gaps(approach, [*approach.tracks, *left_out])]
    least = {names: (gap, leg) for gap, names, leg in sorted(gaps, reverse=True)}
    for names, (gap, leg) in least.items():
        first, second = sorted(names, key=lambda name: (name not in crossed, list(site.railways).index(name)))
        told = f"Along leg {leg}, the inside rails of tracks {first} and {second} are {number(gap)} ft apart"
        if second not in crossed:
            if first not in crossed or gap > SEPARATE_CROSSINGS:
                continue
            source, limit = "MUTCD 8A.07 ¶3", SEPARATE_CROSSINGS
            message = (
                f"{told}, within {limit:g} ft, so one MTCD should span both. Track {second} is left out of "
                "it here. Place that track with crosses and at."
            )
        elif gap > SEPARATE_CROSSINGS:
            source, limit = "MUTCD 8A.08 ¶6", SEPARATE_CROSSINGS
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


def _gaps(approach: Approach, tracks: Sequence[Railway]) -> Iterator[tuple[float, tuple[str, ...]]]:
    """Between each track and the next, along each edge of the lanes."""
    path, road = approach.driver_path, approach.road
    half = road.lanes(approach.direction) * road.lane_width / 2
    for offset in (half, -half) if len(tracks) > 1 else ():
        edge = LineString(path.run(path.stations[0], path.stations[-1], offset))
        over = [
            (path.stations_in(piece := min(pieces, key=Point(path.point(0)).distance)), piece, track)
            for track in tracks
            if (pieces := parts(edge.intersection(track.within(RAIL))))
        ]
        for (near, piece, one), (far, _, other) in pairwise(sorted(over, key=lambda each: each[0])):
            if other.centerline.line.distance(piece) > _SIDE_BY_SIDE:
                yield hundredths(far[0] - near[-1]), tuple(sorted((one.name, other.name)))


RULES = (tracks_far_apart,)
