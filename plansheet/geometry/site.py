"""The measured site: what every later stage knows about where things are."""

from dataclasses import dataclass, field
from typing import Literal

from shapely import LineString
from shapely.geometry.base import BaseGeometry

from plansheet.geometry.alignment import Alignment, CrossLine
from plansheet.model import Assumption, Model
from plansheet.model.crossing import Direction
from plansheet.model.legs import Leg
from plansheet.vectors import Point, compass_point, opposite

Turn = Literal["left", "through", "right"]
Layout = Literal["one-leg", "two-legs", "through", "mid-block"]  # "two-legs" is two or more

RAIL = 2.354  # from the track centerline: half of the 4 ft 8½ in gauge
CLEARANCE_LINE = RAIL + 6  # TxDOT lines 1 and 2; WUTC lines 18 and 19
STOP_LINE_FROM_RAIL = 15.0  # MUTCD 8C.03 ¶5


def devices_key(leg: str, direction: str) -> str:
    """The model's dotted key for the devices of one direction of a leg."""
    return f"crossing.devices.{leg}.{direction}"


@dataclass(frozen=True)
class Road:
    """A leg laid out. Stations rise away from the origin, and positive offsets are on the `in` side."""

    name: str
    street: str
    leg: Leg
    centerline: Alignment
    outward: Point  # its direction where it leaves the intersection
    length: float  # the last station that is drawn

    @property
    def half_width(self) -> float:
        """From the centerline to the outer edge of the lanes."""
        return ((self.leg.lane_count + self.leg.lanes_out) * self.leg.lane_width + self.leg.median) / 2

    @property
    def curb(self) -> float:
        return self.half_width + self.leg.shoulder

    def lanes(self, direction: Direction) -> int:
        return self.leg.lane_count if direction == "in" else self.leg.lanes_out

    def lane_offset(self, direction: Direction, lanes_from_left: float) -> float:
        """0 is the driver's left edge of the lanes, and 0.5 the middle of the first lane."""
        offset = self.half_width - (self.lanes(direction) - lanes_from_left) * self.leg.lane_width
        return offset if direction == "in" else -offset

    def edges(self, direction: Direction) -> tuple[float, float]:
        """The offsets of the driver's left and right edges of the lanes."""
        return self.lane_offset(direction, 0), self.lane_offset(direction, self.lanes(direction))

    def middle(self, direction: Direction) -> float:
        """The offset midway between those edges."""
        return sum(self.edges(direction)) / 2

    def bound(self, direction: Direction) -> str:
        """Such as "northbound"."""
        heading = opposite(self.outward) if direction == "in" else self.outward
        return compass_point(heading) + "bound"


@dataclass(frozen=True)
class Railway:
    """One track laid out. Station 0 is its `at` or `through` point, or the start of its path."""

    name: str
    centerline: Alignment
    speed: float
    _strips: dict[float, BaseGeometry] = field(default_factory=dict, compare=False, repr=False)

    def within(self, distance: float) -> BaseGeometry:
        """The ground within a distance of the centerline. Shapely's buffer is too coarse on a curve."""
        if distance not in self._strips:
            stations = self.centerline.stations
            self._strips[distance] = self.centerline.band(stations[0], stations[-1], -distance, distance)
        return self._strips[distance]

    @property
    def between_clearance_lines(self) -> BaseGeometry:
        return self.within(CLEARANCE_LINE)


@dataclass(frozen=True)
class Crosswalk:
    leg: str
    phase: int | None  # None without a signal
    length: float  # entered, else measured curb to curb
    inner: LineString  # the line on the intersection's side
    outer: LineString
    area: BaseGeometry
    over_track: bool  # it reaches between the clearance lines


@dataclass(frozen=True)
class Movement:
    leg: str
    turn: Turn
    to: str  # the receiving leg
    lanes: tuple[int, ...]  # counted from the driver's left, from 0
    angle: float  # degrees turned, positive to the left
    phase: int | None  # the left turn's own phase where it has one, else the leg's
    over_track: bool = False  # it leads over a crossing, in the intersection or on the receiving leg
    fouls_track: bool = False  # it crosses none, but passes inside a clearance line in the intersection

    @property
    def toward_track(self) -> bool:
        """Whether a train could meet it."""
        return self.over_track or self.fouls_track


@dataclass(frozen=True)
class Span:
    """A distance along the road, and the line on which it was measured."""

    edge: Alignment  # its stations rise with travel
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def points(self) -> list[Point]:
        return self.edge.run(self.start, self.end)


@dataclass(frozen=True)
class TruckTurn:
    """A left turn toward the tracks that can stand in the way of the queue: TxDOT lines 4, 5 and 7."""

    leg: str  # the leg that it is made from
    receiving_width: float
    stop_bar_offset: float
    angle: float


@dataclass(frozen=True)
class Approach:
    """One direction of traffic that crosses the tracks. Lengths are not rounded."""

    road: Road
    direction: Direction
    tracks: tuple[Railway, ...]  # in the order that the driver meets them
    skew: float
    gate: CrossLine  # the flasher or crossbuck where there is no arm
    stop_line: CrossLine
    exit_gate: CrossLine | None
    csd: Span | None
    curbside_storage: Span | None  # the same distance on the right-hand edge, whether or not it governs
    mtcd: Span
    mtcd_from_stop_line: Span
    sbd: float
    stop_line_to_gate: float  # FDOT step 1; the same as SBD where there is a gate
    stop_line_to_exit_gate: float | None  # FDOT step 11
    to_intersection: float | None  # from the intersection's stop line to the near rail; None mid-block
    grade: float  # percent, positive when this traffic climbs
    truck_turns: tuple[TruckTurn, ...]  # every such turn; the worst governs
    driver_path: Alignment  # the middle of the lanes, along travel; station 0 is the near track's centerline

    @property
    def leg(self) -> str:
        return self.road.name

    @property
    def label(self) -> str:
        return f"{self.road.street} {self.road.bound(self.direction)}"


@dataclass(frozen=True)
class Site:
    model: Model
    layout: Layout
    roads: dict[str, Road]  # clockwise, from the first leg in the model
    railways: dict[str, Railway]
    pavement: BaseGeometry
    junction: BaseGeometry  # the intersection itself, inside the mouths of its legs; empty mid-block
    sidewalks: BaseGeometry
    mouths: dict[str, CrossLine]  # where each leg leaves the intersection; none mid-block
    stop_lines: dict[str, CrossLine]  # at the intersection, by leg; none mid-block
    crosswalks: dict[str, Crosswalk]  # by the leg that each crosses
    movements: tuple[Movement, ...]
    approaches: tuple[Approach, ...]  # nearest crossing first, `in` before `out`
    exit_gates: dict[str, CrossLine]  # on the lanes that leave by each leg, where the layout is "through"
    assumptions: tuple[Assumption, ...]

    @property
    def crossed_tracks(self) -> list[Railway]:
        """The tracks that some approach crosses. Any others are only drawn."""
        return list({track.name: track for each in self.approaches for track in each.tracks}.values())

    @property
    def crossed_legs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(approach.leg for approach in self.approaches))
