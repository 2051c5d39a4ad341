"""The streets: curbs, sidewalks, medians, striping, crosswalks and stop lines."""

from itertools import pairwise

import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.drawing.items import Layer, Path
from plansheet.geometry.alignment import CrossLine
from plansheet.geometry.devices.assemblies import STOP_LINE_WIDTH
from plansheet.geometry.site import CLEARANCE_LINE, Approach, Road, Site, devices_key
from plansheet.geometry.streets.medians import marked_from
from plansheet.model.crossing import Direction
from plansheet.sheets.base_map import base_map, base_map_warnings
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas

_SOLID_BEFORE_STOP = 60.0
_SHORTEST_STRIPE = 6.0
_DOUBLE_LINE = 0.9  # points each side of the middle


def draw_streets(canvas: Canvas, without_stop_line: tuple[str, ...] = ()) -> None:
    """`without_stop_line` names the legs whose traffic stops before the track, not at the intersection."""
    site, window = canvas.site, canvas.window.buffer(20)
    if site.model.location.base_map:
        canvas.underlay(base_map(site.model, canvas.view))
        canvas.warnings += base_map_warnings(site.model)
    surfaced = canvas.panels
    canvas.line(
        layers.SIDEWALK,
        _merged(site.sidewalks.boundary.difference(site.pavement.buffer(0.05)), surfaced)
        if not site.sidewalks.is_empty
        else site.sidewalks,
    )
    canvas.line(layers.CURB, _merged(site.pavement.boundary, surfaced))
    zones = [railway.between_clearance_lines.intersection(window) for railway in site.railways.values()]
    over_tracks = shapely.union_all(zones + [_crossing(site, approach) for approach in site.approaches])
    closed = shapely.union_all([over_tracks, *(_crossing(site, a, a.stop_line) for a in site.approaches)])
    for road in site.roads.values():
        canvas.line(layers.ROAD_CENTERLINE, LineString(road.centerline.run(0, road.length)))
        _lane_lines(canvas, road, closed)
        _median(canvas, road, over_tracks)
        if road.name in site.stop_lines and road.lanes("in") and road.name not in without_stop_line:
            _intersection_stop_line(canvas, road)
    for crosswalk in site.crosswalks.values():
        canvas.line(layers.CROSSWALK, _merged(shapely.union(crosswalk.inner, crosswalk.outer), surfaced))
    for approach in site.approaches:
        bar = stop_bar(canvas, approach.road, approach.direction, approach.stop_line)
        key = f"{devices_key(approach.leg, approach.direction)}.stop_line"
        canvas.handle(key, f"Railroad stop line, {approach.label}", bar)
    _right_of_way(canvas)


def stop_bar(canvas: Canvas, road: Road, direction: Direction, line: CrossLine) -> BaseGeometry:
    """Paints a stop line, whose leading edge is the line that is measured to."""
    width = max(STOP_LINE_WIDTH, canvas.feet(1.6))
    front, back = (
        each.span(*road.edges(direction))
        for each in (line, line.shifted(width if direction == "in" else -width))
    )
    canvas.fill(layers.STOP_LINE, shapely.union(front, back).convex_hull)
    return front


def stops_at_intersection(site: Site, leg: str) -> bool:
    """False where the stop line would lie on the tracks, or the railroad's stop line takes its place."""
    own = [a for a in site.approaches if a.leg == leg and a.direction == "in"]
    return not any(a.csd is None or a.csd.length == 0 for a in own)


def _intersection_stop_line(canvas: Canvas, road: Road) -> None:
    if stops_at_intersection(canvas.site, road.name):
        bar = stop_bar(canvas, road, "in", canvas.site.stop_lines[road.name])
        canvas.handle(f"legs.{road.name}.stop_line", f"Stop line, {road.street} {road.bound('in')}", bar)


def _merged(lines: BaseGeometry, less: BaseGeometry) -> BaseGeometry:
    return shapely.line_merge(lines.difference(less))


def _crossing(site: Site, approach: Approach, start: CrossLine | None = None) -> BaseGeometry:
    """The lanes over the tracks, between them, and back to a line before them."""
    road = approach.road
    left, right = road.edges(approach.direction)
    inset = 0.1 if start and right > left else -0.1 if start else 0.0
    edges = (left + inset, right - inset) if start else (road.curb, -road.curb)
    stations = [road.centerline.station(point) for point in approach.mtcd.points]
    if site.layout == "through":
        stations = [0, approach.gate.station]
    lanes = road.centerline.band(min(stations) - 2 * road.curb, max(stations) + 2 * road.curb, *edges)
    pieces = [lanes.intersection(track.between_clearance_lines) for track in approach.tracks]
    if site.layout == "through":
        pieces = [site.stop_lines[road.name].span(*edges)] if start else []
    pieces += [start.span(*edges)] if start else []
    hull = shapely.geometrycollections(pieces).convex_hull if pieces else shapely.Polygon()
    return hull if hull.area else shapely.Polygon()


def _stripe(
    canvas: Canvas, layer: Layer, road: Road, offset: float, gaps: BaseGeometry, start: float, end: float
) -> None:
    if end > start:
        pieces = shapely.get_parts(LineString(road.centerline.run(start, end, offset)).difference(gaps))
        canvas.line(layer, shapely.multilinestrings(pieces[shapely.length(pieces) > _SHORTEST_STRIPE]))


def _lane_lines(canvas: Canvas, road: Road, closed: BaseGeometry) -> None:
    site = canvas.site
    uses = [
        {m.turn for m in site.movements if m.leg == road.name and lane in m.lanes}
        for lane in range(road.lanes("in"))
    ]
    for lane, (left, right) in enumerate(pairwise(uses), 1):
        offset = road.lane_offset("in", lane)
        start = marked_from(site, road, offset)
        # Lanes that go different ways are parted by a solid line all the way.
        solid = road.length if not left & right else start + _SOLID_BEFORE_STOP if site.mouths else start
        _stripe(canvas, layers.STRIPE, road, offset, closed, start, solid)
        _stripe(canvas, layers.LANE_LINE, road, offset, closed, solid, road.length)
    for lane in range(1, road.lanes("out")):
        offset = road.lane_offset("out", lane)
        _stripe(canvas, layers.LANE_LINE, road, offset, closed, marked_from(site, road, offset), road.length)
    for offset in (road.half_width, -road.half_width) if road.leg.shoulder else ():
        _stripe(canvas, layers.STRIPE, road, offset, closed, marked_from(site, road, offset), road.length)


def _median(canvas: Canvas, road: Road, over_tracks: BaseGeometry) -> None:
    if not (road.lanes("in") and road.lanes("out")):
        return
    site, edges = canvas.site, (road.edges("in")[0], road.edges("out")[0])
    island = canvas.medians[road.name]
    canvas.fill(layers.MEDIAN_FILL, island)
    canvas.line(layers.MEDIAN, island)
    apart = max(road.median / 2, canvas.feet(_DOUBLE_LINE))
    if island.is_empty or road.leg.median_length:
        gaps = shapely.union(over_tracks, island.buffer(0.2)) if island.area else over_tracks
        for offset in (sum(edges) / 2 + apart, sum(edges) / 2 - apart):
            _stripe(canvas, layers.STRIPE, road, offset, gaps, marked_from(site, road, edges[0]), road.length)


def _right_of_way(canvas: Canvas) -> None:
    site = canvas.site
    streets = [
        road.centerline.band(-width / 2 if len(site.roads) > 2 else 0, road.length, -width / 2, width / 2)
        for road in site.roads.values()
        if (width := road.leg.right_of_way)
    ]
    if width := site.model.crossing.right_of_way:
        beds = shapely.union_all([railway.within(CLEARANCE_LINE) for railway in site.railways.values()])
        # One strip, centered on the tracks however many there are.
        spread = max(
            a.centerline.line.distance(b.centerline.line)
            for a in site.railways.values()
            for b in site.railways.values()
        )
        streets.append(
            beds.intersection(canvas.window.buffer(width)).buffer(
                max((width - spread) / 2 - CLEARANCE_LINE, 1)
            )
        )
    if streets:
        lines = _merged(
            shapely.union_all(streets, grid_size=1e-6).simplify(1e-3).boundary,
            shapely.union(site.pavement, site.sidewalks),
        )
        if canvas.line(layers.RIGHT_OF_WAY, lines):
            canvas.list_in_legend([Path(layers.RIGHT_OF_WAY, ((0, 0), (52, 0)))], "Right-of-way")
