"""From the model to the measured site."""

from collections.abc import Iterator
from dataclasses import replace

from shapely import Polygon

from plansheet.errors import InputError, Problem
from plansheet.geometry.crossings.approaches import Streets, check_devices, lay_approach
from plansheet.geometry.crossings.finding import COUNTS_WITHIN, Crossing, find_crossings
from plansheet.geometry.crossings.gates import place_leg_exit_gate
from plansheet.geometry.crossings.lanes import Lanes
from plansheet.geometry.crossings.railways import lay_railways
from plansheet.geometry.site import Approach, Movement, Railway, Site
from plansheet.geometry.streets.crosswalks import pedestrian_phases, place_crosswalk, place_stop_line
from plansheet.geometry.streets.junction import find_corners, find_mouths, junction_area, paved_area
from plansheet.geometry.streets.movements import find_movements, movement_path
from plansheet.geometry.streets.roads import lay_roads
from plansheet.model import Assumption, Model


def lay_out(model: Model) -> Site:
    roads = lay_roads(model)
    railways = lay_railways(model, roads)
    corners = find_corners(model, roads)
    pavement = paved_area(corners)
    has_sidewalks = any(leg.sidewalk for leg in model.legs.values())
    sidewalks = (
        paved_area(corners, lambda road: road.leg.sidewalk).difference(pavement)
        if has_sidewalks
        else Polygon()
    )
    mouths = find_mouths(corners) if len(roads) > 2 else {}
    junction = junction_area(roads, mouths)
    layout, crossings, tracks = find_crossings(model, roads, railways, junction)
    movements = find_movements(model, roads)

    phases = pedestrian_phases(model, roads, movements) if mouths else {}
    stop_lines = {
        name: place_stop_line(model, roads[name], line, name in phases) for name, line in mouths.items()
    }
    crosswalks = {
        name: place_crosswalk(
            roads[name], phase, mouths[name], stop_lines[name], pavement, list(railways.values())
        )
        for name, phase in phases.items()
    }

    through = layout == "through"
    all_lanes = [
        Lanes(model, crossing, direction, tracks, stop_lines[crossing.road.name])
        if through
        else Lanes(model, crossing, direction, _tracks_of(crossing), None)
        for crossing in crossings
        for direction in crossing.directions
    ]
    exit_lanes = [
        Lanes(model, crossing, "out", tracks, stop_lines[crossing.road.name])
        for crossing in crossings
        if through and model.crossing.warning == "four-quadrant" and crossing.road.lanes("out")
    ]
    check_devices(model, all_lanes + exit_lanes)
    exit_gates, assumptions = {}, []
    for lanes in exit_lanes:
        name = lanes.crossing.road.name
        exit_gates[name], assumed = place_leg_exit_gate(lanes, stop_lines[name])
        assumptions += assumed
    approaches, assumed = _approaches(all_lanes, Streets(roads, mouths, stop_lines, movements, exit_gates))

    def over_track(movement: Movement) -> bool:
        if not through:
            return any(crossing.road.name == movement.to for crossing in crossings) or not mouths
        paths = [movement_path(movement, roads, mouths, across, COUNTS_WITHIN).line for across in (0, 1)]
        return any(path.intersects(track.between_clearance_lines) for path in paths for track in tracks)

    strips = (track.between_clearance_lines for track in tracks if not through)
    fouled = [strip.intersection(junction) for strip in strips if strip.intersects(junction)]

    def placed(movement: Movement) -> Movement:
        if over_track(movement):
            return replace(movement, over_track=True)
        edges = (movement_path(movement, roads, mouths, side, 1).line for side in (0, 1) if fouled)
        return replace(movement, fouls_track=any(edge.intersects(area) for edge in edges for area in fouled))

    site = Site(
        model=model,
        layout=layout,
        roads=roads,
        railways=railways,
        pavement=pavement,
        junction=junction,
        sidewalks=sidewalks,
        mouths=mouths,
        stop_lines=stop_lines,
        crosswalks=crosswalks,
        movements=tuple(map(placed, movements)),
        approaches=approaches,
        exit_gates=exit_gates,
        assumptions=(),
    )
    return replace(site, assumptions=(*_leg_assumptions(site), *assumed, *assumptions))


def _tracks_of(crossing: Crossing) -> list[Railway]:
    return list({meeting.railway.name: meeting.railway for meeting in crossing.meetings}.values())


def _approaches(all_lanes: list[Lanes], streets: Streets) -> tuple[tuple[Approach, ...], list[Assumption]]:
    approaches: list[Approach] = []
    assumptions: list[Assumption] = []
    problems: list[Problem] = []
    for lanes in all_lanes:
        try:
            approach, assumed = lay_approach(lanes, streets)
        except InputError as error:
            problems += error.problems
        else:
            approaches.append(approach)
            assumptions += assumed
    if problems:
        raise InputError(dict.fromkeys(problems))
    return tuple(approaches), assumptions


def _leg_assumptions(site: Site) -> Iterator[Assumption]:
    """The defaults on the legs that enter a distance or a time."""
    measured_to = [a.leg for a in site.approaches if a.csd] + [
        t.leg for a in site.approaches for t in a.truck_turns
    ]
    for name in dict.fromkeys(measured_to):
        if site.roads[name].leg.stop_line is None:
            place = "behind the crosswalk" if name in site.crosswalks else "clear of the intersection"
            why = f"Placed by rule: {place}, parallel to the cross street."
            yield Assumption(f"legs.{name}.stop_line", round(site.stop_lines[name].station, 2), why)
    for name in site.crossed_legs:
        leg = site.roads[name].leg
        if not leg.entered("grade") and not leg.profile:
            yield Assumption(
                f"legs.{name}.grade", 0, "No grade was entered, so the approach is taken as level."
            )
        if not leg.entered("lane_width"):
            yield Assumption(f"legs.{name}.lane_width", leg.lane_width, "No lane width was entered.")
