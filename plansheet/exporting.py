"""The laid-out site as GeoJSON (RFC 7946), from the same shapes as the sheets."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from plansheet.analysis import Analysis
from plansheet.geometry.alignment import CrossLine, parts
from plansheet.geometry.devices.signals import place_mast_arms
from plansheet.geometry.ground import ground, to_lon_lat
from plansheet.geometry.site import Road, Site
from plansheet.geometry.streets.medians import islands
from plansheet.geometry.streets.side_routes import find_routes
from plansheet.model.crossing import Direction
from plansheet.signal.movements import phases_of

_REACH = 700.0  # feet from the origin, or more where a crossing lies farther out
_PAST_GATE = 300.0
_SIGNAL = "intersection"
_DECIMALS = {True: 3, False: 9}  # of feet, and of degrees: both under a millimeter

Feature = tuple[str, BaseGeometry, Mapping[str, object]]


def geojson(analysis: Analysis) -> dict[str, Any]:
    """In longitude and latitude, or in plan feet where the model has no place on the earth."""
    unproject = to_lon_lat(ground(analysis.model))
    features = list(_features(analysis))
    shapes = shapely.orient_polygons([shape for _, shape, _ in features])
    if unproject:
        shapes = shapely.transform(shapes, lambda xy: np.column_stack(unproject(*xy.T.tolist())))
    shapes = shapely.transform(shapes, lambda xy: xy.round(_DECIMALS[not unproject]))
    return {
        "type": "FeatureCollection",
        **({} if unproject else {"plan_feet": True}),
        "features": [
            {"type": "Feature", "properties": {"kind": kind, **properties}, "geometry": mapping(shape)}
            for (kind, _, properties), shape in zip(features, shapes, strict=True)
        ],
    }


def _features(analysis: Analysis) -> Iterator[Feature]:
    site = analysis.site
    gates = (each.gate.station if each.road.kind == "leg" else 0 for each in site.all_approaches)
    reach = max(_REACH, *(station + _PAST_GATE for station in gates))
    window = shapely.Point(0, 0).buffer(reach + _PAST_GATE / 3)
    raised = islands(site).intersection(window)
    yield "origin", shapely.Point(0, 0), {}
    for kind, area in (
        ("pavement", site.pavement.intersection(window).difference(raised)),
        ("island", raised),
    ):
        yield from ((kind, part, {}) for part in parts(area) if part.area > 1)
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
    yield from _stop_lines(site, analysis.operation.stops_short if analysis.operation else ())
    for arm in place_mast_arms(site, analysis.devices).values() if analysis.operation else ():
        yield "mast_arm", LineString([arm.pole, arm.tip]), {"leg": arm.leg}
        yield from (("head", shapely.Point(head), {"leg": arm.leg, "signal": _SIGNAL}) for head in arm.heads)
    for name, crosswalk in site.crosswalks.items():
        yield "crosswalk", crosswalk.area, {"leg": name}


def _inside(line: LineString, window: BaseGeometry) -> list[BaseGeometry]:
    return (
        [line]
        if window.contains(line)
        else parts(shapely.line_merge(line.intersection(window), directed=True))
    )


def _warning_devices(analysis: Analysis) -> Iterator[Feature]:
    for device in analysis.devices:
        if device.kind in ("gate", "exit_gate") and device.tip:
            told = {"exit": device.kind == "exit_gate", "leg": device.road.name}
            yield "gate", LineString([device.at, device.tip]), told
        elif device.kind in ("flasher", "crossbuck") and device.has_foundation:
            yield "flasher", shapely.Point(device.at), {"leg": device.road.name}


def _stop_lines(site: Site, stops_short: tuple[str, ...]) -> Iterator[Feature]:
    def line(road: Road, direction: Direction, across: CrossLine, signaled: bool) -> Feature:
        told: dict[str, object] = {"leg": road.name} | ({"signal": _SIGNAL} if signaled else {})
        return "stop_line", across.span(*road.at(across.station).edges(direction)), told

    held = {
        each.leg: each
        for each in site.all_approaches
        if each.direction == "in" and each.leg in site.stop_lines
        if each.through
        or (each in site.approaches and (each.leg in stops_short or not (each.csd and each.csd.length)))
    }
    for each in site.all_approaches:
        waits = held.get(each.leg) is each and bool(phases_of(site, each.leg))
        yield line(each.road, each.direction, each.stop_line, waits)
    for name, across in site.stop_lines.items():
        if site.roads[name].lanes("in") and name not in held:
            yield line(site.roads[name], "in", across, bool(phases_of(site, name)))
    for slip in site.slips.values():
        if slip.control != "free":
            yield line(slip.road, "in", slip.stop_line, False)
    for entry in site.entries:
        if entry.road.lanes(entry.direction) and entry.control != "free":
            yield line(entry.road, entry.direction, entry.stop_line, False)
