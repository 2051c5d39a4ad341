"""What is written on the pavement: lane-use arrows, and the phase of each lane and crosswalk."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import shapely

from plansheet.drawing.items import Insert, Item
from plansheet.drawing.labels import outline_of
from plansheet.drawing.symbols import symbol
from plansheet.drawing.text import text_width
from plansheet.geometry.alignment import CrossLine, points_of
from plansheet.geometry.devices.assemblies import STOP_LINE_WIDTH
from plansheet.geometry.movements import LETTERS
from plansheet.geometry.site import Crosswalk, Movement, Road, Site
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.streets import stops_at_intersection
from plansheet.vectors import Point, between, from_angle, opposite, subtract

_ARROW = 20.0  # points long, at size 1
_ARROW_LANE = 20.0  # the width of lane, in points, that such an arrow needs
_SMALLEST_ARROW, _LARGEST_ARROW = 0.4, 1.25
_GAP = 4.0  # points between a stop line, an arrow and a phase
_PHASE_SIZE = 8.0
_EQUIPMENT = (layers.SIGNAL.name, layers.SIGN.name, layers.GATE.name)


def draw_lane_arrows(canvas: Canvas, stop_before_track: tuple[str, ...] = (), phases: bool = False) -> None:
    """An arrow in each lane of the intersection's approaches; `phases` writes the lane's phase behind it.

    Draw the signal and the gates first: arrows stand clear of them.
    """
    site = canvas.site
    equipment = [outline_of(item) for item in canvas.items if item.layer.name.startswith(_EQUIPMENT)]
    in_the_way = shapely.STRtree(equipment)
    for road in site.roads.values() if site.mouths else ():
        size = min(_LARGEST_ARROW, road.leg.lane_width * canvas.view.points_per_foot / _ARROW_LANE)
        arrow = (_ARROW * size + _GAP) * (size > _SMALLEST_ARROW)
        if arrow and not road.lanes("in"):
            canvas.caption(_one_way_out(canvas, road, size))
        lanes = [_Lane.of(site, road, number) for number in range(road.lanes("in"))]
        widths = [text_width(lane.phases, _PHASE_SIZE, bold=True) + _GAP for lane in lanes if phases]
        both = arrow + max(widths, default=0)
        crossing = next((a for a in site.approaches if a.leg == road.name and a.direction == "in"), None)
        storage = math.inf
        if crossing:
            waits = road.name not in stop_before_track and stops_at_intersection(site, road.name)
            storage = crossing.csd.length * canvas.view.points_per_foot if crossing.csd and waits else 0
        # Short storage lanes get what they have room for, and the lanes before the gate get it all.
        sets = []
        for length, arrows, labels in (
            (both, True, phases),
            (both - arrow, False, True),
            (arrow, True, False),
        ):
            line = site.stop_lines[road.name]
            if length and (back := _setback(canvas, lanes, line, length, storage, in_the_way)) is not None:
                sets.append((line, back, arrows, labels))
                break
        if not sets or sets[0][2:] != (True, phases) or storage < 2 * both:
            line = crossing.stop_line if crossing else site.stop_lines[road.name]
            if crossing or not sets:
                back = _setback(canvas, lanes, line, both, math.inf, in_the_way) or 0.0
                sets.append((line, back, True, phases))
        for line, back, arrows, labels in sets:
            for lane in lanes:
                tail = lane.behind(line) + canvas.feet(back + arrow * arrows)
                if arrows and arrow:
                    heading = opposite(road.centerline.heading(tail))
                    canvas.put(layers.ARROW, lane.symbol, lane.point(tail), heading, size, listed=False)
                if labels and lane.phases:
                    _label_lane(canvas, lane, tail, needed=line is sets[-1][0])


def _one_way_out(canvas: Canvas, road: Road, size: float) -> Iterator[Sequence[Item]]:
    """Such a leg has no stop line or phase to tell which way it runs."""
    offsets = [road.lane_offset("out", lane + 0.5) for lane in range(road.lanes("out"))]
    for ahead in range(20, 200, 15):
        station = canvas.site.stop_lines[road.name].station + canvas.feet(ahead)
        angle = canvas.angle(road.centerline.heading(station))
        tails = (canvas.view.to_paper(road.centerline.point(station, offset)) for offset in offsets)
        yield [Insert(layers.ARROW, symbol("lane-t"), tail, angle, size) for tail in tails]


class _Lane(NamedTuple):
    road: Road
    number: int  # from the driver's left, from 0
    symbol: str
    phases: str

    @classmethod
    def of(cls, site: Site, road: Road, number: int) -> "_Lane":
        movements = [m for m in site.movements if m.leg == road.name and number in m.lanes]
        letters = "".join(
            letter for turn, letter in LETTERS.items() if any(m.turn == turn for m in movements)
        )
        return cls(road, number, f"lane-{letters.lower()}", _lane_phases(road, movements))

    def point(self, station: float, across: float = 0.5) -> Point:
        return self.road.centerline.point(station, self.road.lane_offset("in", self.number + across))

    def behind(self, stop_line: CrossLine) -> float:
        """The station at which the middle of the lane is clear of a stop line's paint."""
        back = stop_line.shifted(STOP_LINE_WIDTH)
        return max(back.station_at(self.road.lane_offset("in", self.number + each)) for each in (0.3, 0.7))


def _setback(
    canvas: Canvas,
    lanes: list[_Lane],
    line: CrossLine,
    length: float,
    room: float,
    in_the_way: shapely.STRtree,
) -> float | None:
    """The points behind a stop line at which every lane has a clear length; None if there is no room."""
    starts = [lane.behind(line) for lane in lanes]
    for back in range(0, 60, 4):
        if not lanes or back + length + _GAP > room:
            break
        ends = [(start + canvas.feet(back + _GAP), start + canvas.feet(back + length)) for start in starts]
        strips = [
            [lane.point(first, 0.2), lane.point(first, 0.8), lane.point(last, 0.8), lane.point(last, 0.2)]
            for lane, (first, last) in zip(lanes, ends, strict=True)
        ]
        shapes = canvas.on_paper(shapely.multipolygons(shapely.polygons(strips)))
        if not in_the_way.query(shapely.get_parts(shapes), "dwithin", 1.0).size:
            return back
    return None


def _label_lane(canvas: Canvas, lane: _Lane, tail: float, needed: bool) -> None:
    name = f"lane-{lane.road.name}-{lane.number + 1}"
    leader = partial(canvas.callout, name, [lane.phases], [lane.point(tail)], bold=True)
    canvas.caption(_in_lane(canvas, lane, tail, 150 if needed else 4), leader if needed else None)


def label_crosswalks(canvas: Canvas) -> None:
    for crosswalk in canvas.site.crosswalks.values():
        if crosswalk.phase:
            words = f"PED Ø{crosswalk.phase}"
            start, end = crosswalk_ends(crosswalk)
            angle = canvas.angle(subtract(end, start))
            places = [between(start, end, share) for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)]
            candidates = [[canvas.text(layers.PHASE, words, place, angle, 7.5)] for place in places]
            canvas.caption(candidates, partial(canvas.callout, f"crosswalk-{crosswalk.leg}", [words], places))


def crosswalk_ends(crosswalk: Crosswalk) -> tuple[Point, Point]:
    inner, outer = points_of(crosswalk.inner), points_of(crosswalk.outer)
    return between(inner[0], outer[0]), between(inner[-1], outer[-1])


def _lane_phases(road: Road, movements: list[Movement]) -> str:
    ordered = sorted(movements, key=lambda movement: -movement.angle)
    phases = dict.fromkeys(f"Ø{movement.phase}" for movement in ordered if movement.phase)
    flashing = road.leg.left_turn.control == "fya" and any(movement.turn == "left" for movement in movements)
    return "/".join(phases) + " FYA" * flashing


def _in_lane(canvas: Canvas, lane: _Lane, tail: float, farthest: int) -> Iterator[Sequence[Item]]:
    """Level if the lane is wide enough, else along it; and farther back where something is in the way."""
    wide = lane.road.leg.lane_width * canvas.view.points_per_foot
    size = _PHASE_SIZE if wide > 14 else 7.0
    width = text_width(lane.phases, size, bold=True)
    angle = canvas.angle(lane.road.centerline.heading(tail))
    cos, sin = (abs(each) for each in from_angle(angle))
    ways = [(0.0, width * cos + size * sin)] * (width * sin + size * 0.8 * cos + 3.5 < wide) + [
        (angle, width)
    ]
    for back in range(0, farthest, 3):
        for turn, length in ways:
            middle = lane.point(tail + canvas.feet(_GAP - 1 + length / 2 + back))
            yield [canvas.text(layers.PHASE, lane.phases, middle, turn, size, True)]
