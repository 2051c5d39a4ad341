"""Places along an approach's own road, as the rules on queues and side streets measure them."""

from plansheet.geometry.alignment import Alignment, parts
from plansheet.geometry.site import CLEARANCE_LINE, Approach, Site
from plansheet.geometry.streets.sections import SENSE
from plansheet.preemption.distances import hundredths

# The model holds no volumes, so this is our own limit: 20 stopped cars of 25 ft.
QUEUE_REACH = 500.0
_SAME_LINE = 10.0  # feet along a road between the two ends of one skewed stop line


def straight_over(site: Site) -> list[Approach]:
    """The approaches whose traffic keeps to one road over the tracks, so that its stations measure them."""
    return [each for each in site.all_approaches if not (each.through or each.turns_onto)]


def far_side(approach: Approach) -> float:
    """The station on its road at which every lane has passed the last clearance line."""
    road, way = approach.road, approach.direction
    middle = road.centerline.station(approach.driver_path.point(0))
    reach, stations = approach.drawn.mtcd.length + road.width + 10 * CLEARANCE_LINE, []
    for offset in road.edges(way):
        edge = Alignment(road.centerline.run(middle - reach, middle + reach, offset)).line
        pieces = (
            p for track in approach.tracks for p in parts(edge.intersection(track.between_clearance_lines))
        )
        stations += [station for piece in pieces for station in road.centerline.stations_in(piece)]
    return min(stations, key=lambda station: SENSE[way] * station, default=middle)


def room_before(approach: Approach, station: float) -> float:
    """From the far side of its tracks to a station on its road. Negative for one that is not past them."""
    sense, csd = SENSE[approach.direction], approach.csd
    room = sense * (far_side(approach) - station)
    if csd and csd.measured is not None:
        beyond = sense * (approach.road.centerline.station(csd.points[-1]) - station)
        if beyond < -_SAME_LINE:  # the tape ends at the stop line, and what lies before that is no farther
            return hundredths(min(room, csd.measured))
        return hundredths(csd.measured + beyond * (beyond > _SAME_LINE))
    return hundredths(room)


def is_ahead(approach: Approach, station: float) -> bool:
    """Whether its traffic comes to a station after the first track."""
    track = approach.road.centerline.station(approach.driver_path.point(0))
    return SENSE[approach.direction] * (track - station) > 0


def before_intersection(site: Site, approach: Approach, station: float) -> bool:
    """Whether a station lies between a timed approach's tracks and the signal's stop line."""
    line = site.stop_lines.get(approach.leg)
    timed = approach.csd is not None and any(approach is each for each in site.approaches)
    return timed and line is not None and is_ahead(approach, station) and station > line.station
