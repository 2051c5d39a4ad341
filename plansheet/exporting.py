"""The laid-out site as GeoJSON (RFC 7946), from the same shapes as the sheets."""

from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from plansheet.analysis import Analysis
from plansheet.geometry.alignment import CrossLine, parts
from plansheet.geometry.devices.crossing_signals import hardware_of
from plansheet.geometry.devices.signals import held_at_crossing, place_mast_arms, signaled_roads
from plansheet.geometry.site import Road, Site
from plansheet.geometry.streets.medians import islands
from plansheet.geometry.streets.side_routes import find_routes
from plansheet.model.crossing import Direction
from plansheet.model.ground import ground, to_lon_lat

_REACH = 700.0  # feet from the origin, or more where a crossing lies farther out
_PAST_GATE = 300.0
_SIGNAL = "intersection"
_DECIMALS = {True: 3, False: 9}  # of feet, and of degrees: both under a millimeter

Feature = tuple[str, BaseGeometry, Mapping[str, object]]


def geojson(analysis: Analysis) -> dict[str, Any]:
    """In longitude and latitude, or in plan feet where the model has no place on the earth."""
    unproject = to_lon_lat(ground(analysis.model))
    features = []
    for kind, shape, properties in _features(analysis):
        if unproject:
            shape = shapely.transform(shape, lambda xy: np.column_stack(unproject(*xy.T.tolist())))
        features += [
            {"type": "Feature", "properties": {"kind": kind, **properties}, "geometry": mapping(piece)}
            for piece in _rounded(shape, _DECIMALS[not unproject])
        ]
    return {
        "type": "FeatureCollection",
        **({} if unproject else {"plan_feet": True}),
        "features": features,
    }


def _rounded(shape: BaseGeometry, decimals: int) -> list[BaseGeometry]:
    """Rounding alone could fold a sliver of a polygon over itself."""
    pieces = [shape]
    if isinstance(shape, Polygon):
        pieces = parts(shapely.orient_polygons(shapely.set_precision(shape, 10.0**-decimals)))
    return [shapely.transform(piece, lambda xy: xy.round(decimals)) for piece in pieces]


def _features(analysis: Analysis) -> Iterator[Feature]:
    site = analysis.site
    gates = (each.gate.station if each.road.kind == "leg" else 0 for each in site.all_approaches)
    reach = max(_REACH, *(station + _PAST_GATE for station in gates))
    window = shapely.Point(0, 0).buffer(reach + _PAST_GATE / 3)
    raised = islands(site)
    yield "origin", shapely.Point(0, 0), {}
    for kind, area in (
        ("pavement", site.pavement.difference(raised)),
        ("island", raised),
    ):
        yield from ((kind, part, {}) for part in parts(area.intersection(window)) if part.area > 1)
    for name, railway in site.railways.items():
        yield from (("track", line, {"name": name}) for line in _inside(railway.centerline.line, window))
    for route in find_routes(site, reach):
        told: dict[str, object] = {
            "from": route.source,
            "to": route.to,
            "turn": route.turn,
            "lane": route.lane + 1,
        }
        yield from (("route", line, told) for line in _inside(LineString(route.points), window))
    yield from _warning_devices(analysis)
    stops_short = analysis.operation.stops_short if analysis.operation else ()
    yield from _stop_lines(site, stops_short)
    for arm in place_mast_arms(site, analysis.devices, stops_short).values():
        yield "mast_arm", LineString([arm.pole, arm.tip]), {"leg": arm.leg}
        for head in filter(None, (*arm.heads, arm.near_side)):
            told = {"leg": arm.leg, "signal": _SIGNAL, "near_side": head is arm.near_side}
            yield "head", shapely.Point(head), told
    yield from _crossing_signals(analysis)
    for crosswalk in (*site.crosswalks.values(), *site.slip_crosswalks.values()):
        yield "crosswalk", crosswalk.area, {"leg": crosswalk.leg}


def _inside(line: LineString, window: BaseGeometry) -> list[BaseGeometry]:
    return (
        [line]
        if window.contains(line)
        else parts(shapely.line_merge(line.intersection(window), directed=True))
    )


def _warning_devices(analysis: Analysis) -> Iterator[Feature]:
    lit = {each.key for each in analysis.site.all_approaches if each.crossing.warning == "flashers"}
    for device in analysis.devices:
        told: dict[str, object] = {"leg": device.road.name} | ({"surveyed": True} if device.surveyed else {})
        shape = LineString([device.at, device.tip]) if device.tip else shapely.Point(device.at)
        if device.kind in ("gate", "exit_gate"):
            yield "gate", shape, told | {"exit": device.kind == "exit_gate"}
        elif device.kind in ("flasher", "crossbuck") and device.has_foundation:
            yield "flasher", shape, told
        elif device.kind in ("cantilever", "pedestrian_gate", "pedestrian_flasher"):
            yield device.kind, shape, told
            if device.kind == "cantilever" and device.key.removesuffix(".cantilever") in lit:
                yield "flasher", shapely.Point(device.tip), told | {"overhead": True}
        elif device.sign:
            if device.kind == "added_sign":
                told |= {"direction": device.direction, "existing": device.existing}
            yield "sign", shape, told | {"sign": PurePath(device.sign).stem.removeprefix("sign-")}


def _crossing_signals(analysis: Analysis) -> Iterator[Feature]:
    """A cantilever that carries the heads is their mast arm too."""
    for approach in analysis.site.all_approaches:
        if not approach.signal:
            continue
        told = {"leg": approach.leg, "signal": approach.signal.kind, "direction": approach.direction}
        for device in hardware_of(approach, analysis.devices):
            if device.heads:
                yield "mast_arm", LineString([device.at, device.tip]), told
                yield from (("head", shapely.Point(head.at), told) for head in device.heads)
            elif device.area:
                yield "detector", device.area, told


def _stop_lines(site: Site, stops_short: tuple[str, ...]) -> Iterator[Feature]:
    def line(road: Road, direction: Direction, across: CrossLine, waits: bool) -> Feature:
        told = {"leg": road.name} | ({"signal": _SIGNAL} if waits and road.name in signaled else {})
        return "stop_line", across.span(*road.at(across.station).edges(direction)), told

    signaled = {road.name for road in signaled_roads(site)}
    held = {name: held_at_crossing(site, name, stops_short) for name in site.stop_lines}
    for each in site.all_approaches:
        kind, shape, told = line(each.road, each.direction, each.stop_line, held.get(each.leg) is each)
        own = {"signal": each.signal.kind, "direction": each.direction} if each.signal else {}
        yield kind, shape, {**told, **own}
    for name, across in site.stop_lines.items():
        if site.roads[name].lanes("in") and not held[name]:
            yield line(site.roads[name], "in", across, True)
    for slip in site.slips.values():
        if slip.control != "free":
            yield line(slip.road, "in", slip.stop_line, True)
    for entry in site.entries:
        if entry.road.lanes(entry.direction) and entry.control != "free":
            yield line(entry.road, entry.direction, entry.stop_line, False)
