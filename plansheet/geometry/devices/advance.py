"""What warns a driver ahead of the crossing: the W10 signs and the RXR markings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from plansheet.geometry.alignment import points_of
from plansheet.geometry.devices.device import Device
from plansheet.geometry.devices.placing import Choice, Placing, Side, onward, station_of, wanted
from plansheet.geometry.sight import stopping_sight_distance
from plansheet.geometry.site import CLEARANCE_LINE, RAIL, Approach, Movement, Road, Site
from plansheet.geometry.streets.routes import own_stretch
from plansheet.vectors import opposite, turn_angle

X_LENGTH, X_WIDTH = 20.0, 8.0
PARALLEL_WITHIN = 100.0  # from the near rail to the parallel road's edge; MUTCD 8B.06 ¶5
ARROW_BEFORE_STOP_LINE, ARROW_PAST_RAIL = 100.0, 20.0  # no turn arrow lies between; MUTCD 8C.04 ¶2
_PAST_CROSSWALK = 10.0  # to the near end of an X, which then clears the mast arm
_BEFORE_STOP_LINE = 6.0
_BEHIND_ARROWS = 75.0  # from an intersection's stop line, clear of its lane arrows
_FARTHEST = 2000.0
_SIGN_SEARCH, _MARKING_SEARCH = 150, 300  # feet along the leg, for a place that is clear
_STRAIGHT_ON = 50.0  # degrees


@dataclass(frozen=True)
class Spot:
    side: Side
    station: float
    lanes: Sequence[int]  # those that lead to the crossing, from the driver's left
    remark: str = ""


def advance_warning(placing: Placing, approach: Approach) -> Iterator[Device]:
    near = near_parallel_road(placing, approach)
    on_leg, across = _spots(placing.site, approach)
    # Close to a parallel road, a sign on the leg itself would come too late to be read.
    yield from _advance_sign(placing, approach, across if near else on_leg or across)
    yield from _markings(placing, approach, on_leg or across)
    yield from _parallel_signs(placing, approach, near)


def near_parallel_road(placing: Placing, approach: Approach) -> bool:
    mouth = placing.site.mouths.get(approach.leg)
    if not mouth or approach.direction == "in":
        return False
    edges = (approach.road.half_width, -approach.road.half_width)
    zones = [(edge, placing.reach(approach, edge, RAIL)) for edge in edges]
    return any(zone[0] - mouth.station_at(edge) < PARALLEL_WITHIN for edge, zone in zones if zone)


def _spots(site: Site, approach: Approach) -> tuple[Spot | None, Spot | None]:
    """Nearest to one stopping sight distance: on the crossed leg, and on the leg across the intersection.

    That is the distance in MUTCD Table 2C-3 for a possible stop.
    """
    side, road = Side.of(approach), approach.road
    distance = stopping_sight_distance(road.leg.speed)
    ideal = approach.stop_line.station + side.sense * distance
    nearest, room = approach.stop_line.station + side.sense * X_LENGTH, _room_before(site, approach)
    if room is not None and side.sense * (ideal - room) > 0:
        remark = f"is nearer than the stopping sight distance of {distance:g} ft, where the road has room."
        lanes = range(road.at(room).lanes(side.direction))
        return Spot(side, room, lanes, remark) if side.sense * (room - nearest) > 0 else None, None
    lanes = range(road.at(ideal).lanes(side.direction))
    if side.direction == "in" or ideal >= (first := first_station(site, road)):
        return Spot(side, ideal, lanes), None
    on_leg = across = None
    last = min(approach.stop_line.station_at(edge) for edge in road.edges("out")) - _BEFORE_STOP_LINE
    if site.mouths and first + X_LENGTH / 2 <= last:
        remark = (
            f"is nearer than the stopping sight distance of {distance:g} ft, to stay past the intersection."
        )
        on_leg = Spot(side, first, lanes, remark)
    if through := _through_movement(site, road):
        source = site.roads[through.leg]
        station = stopping_sight_distance(max(road.leg.speed, source.leg.speed)) - approach.stop_line.station
        if site.mouths:
            station = max(station, behind_stop_line(site, source) + _BEHIND_ARROWS)
        station = min(station, source.length - X_LENGTH)
        there = [strip.number for strip in source.at(station).motor("in")]
        across = Spot(Side(source, "in"), station, [there.index(n) for n in through.lanes if n in there])
    return on_leg, across


def _room_before(site: Site, approach: Approach) -> float | None:
    """The farthest station for its warning: inside the road's end, and past any crossing before this one."""
    road, sense = approach.road, Side.of(approach).sense
    first, last = own_stretch(site.roads, road) if road.kind == "street" else (0.0, road.length)
    limits = [last] if sense > 0 else [first] if road.kind == "street" else []
    for other in site.all_approaches:
        before = sense * (other.gate.station - approach.gate.station) > 0
        if (other.leg, other.direction) == (approach.leg, approach.direction) and before:
            limits.append(other.gate.station - sense * other.mtcd.length)
    return min(limits, key=lambda limit: sense * limit) - sense * X_LENGTH if limits else None


def first_station(site: Site, road: Road) -> float:
    """Where the middle of an X first clears the intersection and its crosswalk."""
    if road.name not in site.mouths:
        return 0.0
    road = site.roads[road.name]
    ends = [site.mouths[road.name].station_at(edge) for edge in road.edges("out")]
    if crosswalk := site.crosswalks.get(road.name):
        lanes = road.centerline.band(0, road.length, *road.edges("out"))
        ends += [road.centerline.station(point) for point in points_of(crosswalk.area.intersection(lanes))]
    return max(ends) + _PAST_CROSSWALK + X_LENGTH / 2


def behind_stop_line(site: Site, road: Road) -> float:
    return max(site.stop_lines[road.name].station_at(edge) for edge in road.edges("in"))


def _through_movement(site: Site, road: Road) -> Movement | None:
    toward = [m for m in site.movements if m.to == road.name and (m.turn == "through" or not site.mouths)]
    return min(toward, key=lambda movement: abs(movement.angle), default=None)


def entered_spot(
    placing: Placing, approach: Approach, key: str, station: float, offset: float
) -> Spot | None:
    """A negative station, for `out` traffic, lies on the leg across the intersection."""
    side = Side.of(approach)
    if not placing.is_before_tracks(approach, key, station, offset, _FARTHEST):
        return None
    if side.direction == "in" or station >= 0:
        return Spot(side, station, range(side.road.at(station).lanes(side.direction)))
    if through := _through_movement(placing.site, side.road):
        return Spot(Side(placing.site.roads[through.leg], "in"), -station, through.lanes)
    message = (
        f"A negative station lies across the intersection, but no through lane leads to {side.road.name}."
    )
    placing.refuse(key, message, "Give a station between the intersection and the tracks.")
    return None


def _rule_spot(placing: Placing, key: str, choice: Choice, spot: Spot | None) -> Spot | None:
    if choice and not spot:
        message = "The rule finds no place for it between the intersection and the tracks, nor across it."
        placing.refuse(key, message, "Give a station, or leave it out.")
    return spot if choice is not False else None


def _advance_sign(placing: Placing, approach: Approach, spot: Spot | None) -> Iterator[Device]:
    side = Side.of(approach)
    choice, key, at = placing.entered(side).advance_sign, side.key("advance_sign"), None
    if (station := station_of(choice)) is not None:
        if spot := entered_spot(placing, approach, key, station, side.verge):
            at = placing.entered_post(key, spot.side.road, spot.station, spot.side.verge)
    elif spot := _rule_spot(placing, key, choice, spot):
        at = placing.post(spot.side.road, onward(spot.station, 1, _SIGN_SEARCH), spot.side.verge)
    if spot and at:
        sign = placing.device("advance_sign", side, "advance_sign", at, spot.side)
        station = sign.station if sign.road.name == side.road.name else -sign.station
        setback = abs(station - approach.stop_line.station)
        yield replace(sign, sign="sign-w10-1", setback=setback, remark=spot.remark)


def _markings(placing: Placing, approach: Approach, spot: Spot | None) -> Iterator[Device]:
    side = Side.of(approach)
    entered, key = placing.entered(side), side.key("marking")
    if (station := station_of(entered.marking)) is not None:
        spot = entered_spot(placing, approach, key, station, side.road.lane_offset(side.direction, 0.5))
        if spot and (obstacle := _in_the_way(placing, spot)):
            placing.refuse_station(key, station, f"the X would lie {obstacle}")
    elif spot := _rule_spot(placing, key, entered.marking, spot):
        moved = (replace(spot, station=station) for station in onward(spot.station, 1, _MARKING_SEARCH))
        spot = next((each for each in moved if not _in_the_way(placing, each)), None)
    if not spot:
        return
    lanes, count = spot.lanes, spot.side.road.at(spot.station).lanes(spot.side.direction)
    if entered.marking_lanes is not None:
        lanes = sorted({lane - 1 for lane in entered.marking_lanes})
        if lanes and lanes[-1] >= count:
            message = f"There is no lane {lanes[-1] + 1} where the markings lie."
            placing.refuse(
                side.key("marking_lanes"), message, f"Count from the driver's left, up to {count}."
            )
    road = spot.side.road.at(spot.station)
    whole = [n for n, strip in enumerate(road.motor(spot.side.direction)) if strip.share == 1]
    for lane in (lane for lane in lanes if lane in whole):
        offset = road.lane_offset(spot.side.direction, lane + 0.5)
        stations = (spot.station - X_LENGTH / 2, spot.station + X_LENGTH / 2)
        half = min(X_WIDTH, road.motor(spot.side.direction)[lane].width) / 2
        marking = placing.device(
            "marking", side, "marking", road.centerline.point(spot.station, offset), spot.side
        )
        yield replace(marking, area=road.centerline.band(*stations, offset - half, offset + half))


def _in_the_way(placing: Placing, spot: Spot) -> str:
    """What a row of markings would lie on, if anything."""
    site, road, edges = (
        placing.site,
        spot.side.road,
        spot.side.road.at(spot.station).edges(spot.side.direction),
    )
    row = road.centerline.band(spot.station - X_LENGTH / 2, spot.station + X_LENGTH / 2, *edges)
    if placing.from_tracks(row) < CLEARANCE_LINE:
        return "on a track"
    if any(row.intersects(area) for area in (site.junction, *(w.area for w in site.crosswalks.values()))):
        return "in the intersection"
    lines = [
        a.stop_line for a in site.all_approaches if (a.leg, a.direction) == (road.name, spot.side.direction)
    ]
    lines += (
        [site.stop_lines[road.name]] if road.name in site.stop_lines and spot.side.direction == "in" else []
    )
    return "on a stop line" if any(row.intersects(line.span(*edges)) for line in lines) else ""


def _parallel_signs(placing: Placing, approach: Approach, by_rule: bool) -> Iterator[Device]:
    """On each leg from which traffic turns toward the tracks."""
    site, side = placing.site, Side.of(approach)
    choices = placing.entered(side).parallel_signs
    turns = turns_toward(site, approach)
    for leg in [leg for leg in choices if all(turn.leg != leg for turn in turns)]:
        legs = ", ".join(turn.leg for turn in turns)
        remedy = f"Name one of: {legs}." if legs else "Remove it: these signs serve `out` traffic that turns."
        placing.refuse(
            side.key(f"parallel_signs.{leg}"), f"No traffic turns from {leg} to this approach.", remedy
        )
    for turn in turns:
        source = Side(site.roads[turn.leg], "in")
        choice, name = choices.get(turn.leg), f"parallel_signs.{turn.leg}"
        road, first = source.road, behind_stop_line(site, source.road)
        # A leg that is crossed itself has a W10-1 there already.
        if not wanted(choice, by_rule and turn.leg not in site.crossed_legs):
            continue
        at, station = None, station_of(choice)
        if station is None:
            ideal = min(first + stopping_sight_distance(road.leg.speed), road.length - X_LENGTH)
            at = placing.post(road, onward(ideal, 1, _SIGN_SEARCH), source.verge)
        elif first <= station <= first + _FARTHEST:
            at = placing.entered_post(side.key(name), road, station, source.verge)
        else:
            remedy = (
                f"Give a station from {first + 0.5:.0f} to {first + _FARTHEST - 0.5:.0f} on leg {turn.leg}."
            )
            placing.refuse(
                side.key(name), f"Station {station:.1f} is not on the approach to the intersection.", remedy
            )
        if at:
            yield replace(placing.device("parallel_sign", side, name, at, source), sign=_face(site, turn))


def turns_toward(site: Site, approach: Approach) -> list[Movement]:
    turns = [m for m in site.movements if m.to == approach.leg and m.turn != "through"]
    first = next(
        each
        for each in site.all_approaches
        if each.leg == approach.leg and each.direction == approach.direction
    )
    return turns if approach.direction == "out" and site.mouths and approach is first else []


def _face(site: Site, turn: Movement) -> str:
    """The sign that pictures the intersection as this driver meets it."""
    heading = opposite(site.roads[turn.leg].outward)
    runs_on = any(
        abs(turn_angle(heading, road.outward)) <= _STRAIGHT_ON
        for road in site.roads.values()
        if road.name not in (turn.leg, turn.to)
    )
    number = 2 if len(site.roads) > 3 else 3 if runs_on else 4
    return f"sign-w10-{number}-left" if turn.turn == "left" else f"sign-w10-{number}"
