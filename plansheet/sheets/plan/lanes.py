"""What is written on the pavement: lane-use arrows, and the phase of each lane and crosswalk."""

from collections.abc import Iterator, Sequence
from functools import partial

from plansheet.drawing.items import Item
from plansheet.drawing.text import text_width
from plansheet.geometry.alignment import CrossLine, points_of
from plansheet.geometry.devices.assemblies import STOP_LINE_WIDTH
from plansheet.geometry.movements import LETTERS
from plansheet.geometry.site import Crosswalk, Movement, Road
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.streets import stops_at_intersection
from plansheet.vectors import Point, between, opposite, subtract

_ARROW = 20.0  # points long, at its full size
_ARROW_LANE = 19.0  # the width of lane, in points, that a full-size arrow needs
_LABEL = 20.0  # points of lane behind the arrow
_PHASE_SIZE = 8.0


def draw_lane_arrows(canvas: Canvas, stop_before_track: tuple[str, ...] = (), phases: bool = False) -> None:
    """An arrow in each lane of the intersection's approaches; `phases` writes the lane's phase behind it."""
    site = canvas.site
    for road in site.roads.values() if site.mouths else ():
        size = min(1.0, road.leg.lane_width * canvas.view.points_per_foot / _ARROW_LANE)
        line = marked_from(canvas, road, road.name in stop_before_track, (_ARROW * size + _LABEL * phases))
        for lane in range(road.lanes("in")):
            movements = [m for m in site.movements if m.leg == road.name and lane in m.lanes]
            offset = road.lane_offset("in", lane + 0.5)
            front = max(line.station_at(offset + side * road.leg.lane_width / 4) for side in (1, -1))
            tail = front + STOP_LINE_WIDTH * 1.3 + canvas.feet((4 + _ARROW) * size)
            letters = "".join(
                letter for turn, letter in LETTERS.items() if any(m.turn == turn for m in movements)
            )
            heading = opposite(road.centreline.heading(tail))
            if size > 0.4:
                canvas.put(
                    layers.ARROW,
                    f"lane-{letters.lower()}",
                    road.centreline.point(tail, offset),
                    heading,
                    size,
                    False,
                )
            if phases and (words := _lane_phases(road, movements)):
                otherwise = partial(
                    canvas.callout,
                    f"lane-{road.name}-{lane + 1}",
                    [words],
                    [road.centreline.point(tail, offset)],
                    bold=True,
                )
                canvas.caption(_in_lane(canvas, road, offset, tail, words), otherwise)


def marked_from(canvas: Canvas, road: Road, stops_before_track: bool, length: float) -> CrossLine:
    """The stop line behind which a leg's arrows stand: the railroad's, where the storage is too short."""
    site = canvas.site
    for approach in site.approaches:
        if approach.leg == road.name and approach.direction == "in":
            room = approach.csd.length * canvas.view.points_per_foot if approach.csd else 0
            if stops_before_track or room < length + 6 or not stops_at_intersection(site, road.name):
                return approach.stop_line
    return site.stop_lines[road.name]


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


def _in_lane(canvas: Canvas, road: Road, offset: float, tail: float, words: str) -> Iterator[Sequence[Item]]:
    """Level if the lane is wide enough, else along it; and farther back where something is in the way."""
    lane = road.leg.lane_width * canvas.view.points_per_foot
    size = _PHASE_SIZE if lane > 12 else 7.0
    width = text_width(words, size, bold=True)
    for back in range(0, 150, 6):
        for level in (True, False) if width + 4 < lane else (False,):
            station = tail + canvas.feet(4 + width / 2 + back)
            angle = 0 if level else canvas.angle(road.centreline.heading(station))
            yield [
                canvas.text(layers.PHASE, words, road.centreline.point(station, offset), angle, size, True)
            ]
