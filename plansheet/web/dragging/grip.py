"""Something that can be dragged: how it may move, and what dropping it changes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from plansheet.geometry.alignment import CrossLine
from plansheet.geometry.site import Site
from plansheet.model.changing import path_of
from plansheet.vectors import Point, add, dot, subtract, turn_angle
from plansheet.web.keys import Changes

_REACH = 2000.0  # feet that something can slide in one drag


class Move(NamedTuple):
    at: Point  # the knob or label that was held
    by: Point
    onto: str = ""  # the number of the surveyed point that it was dropped on

    @property
    def to(self) -> Point:
        return add(self.at, self.by)

    @property
    def surveyed(self) -> dict[str, str] | None:
        return {"point": self.onto} if self.onto else None


@dataclass(frozen=True)
class Free:
    """Any way, without turning. One with a `point` snaps by it, and lines join that to its `ties`."""

    point: Point | None = None
    ties: Sequence[Point] = ()

    def told(self) -> dict[str, Any]:
        return {"way": "free", "point": self.point, "ties": listed(self.ties), "snaps": bool(self.point)}


@dataclass(frozen=True)
class Along:
    """A line slides along its road, between two stations. It stays square to it, or keeps its `bearing`."""

    line: CrossLine
    least: float = -6000.0
    most: float = 6000.0
    keeps_bearing: bool = False
    snaps: bool = True  # it is straight, and so can be put through a surveyed point

    @property
    def slant(self) -> Point | None:
        line = self.line
        return line.direction if self.keeps_bearing or is_slanted(line) else None

    def station(self, move: Move) -> float:
        road, station = self.line.road, self.line.station
        moved = CrossLine.through(road, add(road.point(station), move.by), self.slant)
        return min(max(round(moved.station, 1), self.least), self.most) + 0.0

    def told(self) -> dict[str, Any]:
        road, station = self.line.road, self.line.station
        rail = road.run(max(self.least, station - _REACH), min(self.most, station + _REACH))
        told = {"way": "along", "point": road.point(station), "rail": listed(rail), "slant": self.slant}
        return told | {"snaps": self.snaps}


@dataclass(frozen=True)
class About:
    """It turns about a point, and its `guides` with it."""

    point: Point
    guides: Sequence[Sequence[Point]] = ()

    def bearing(self, bearing: float, move: Move) -> float:
        turned = turn_angle(subtract(move.at, self.point), subtract(move.to, self.point))
        return round((bearing - turned) % 360, 2) % 360

    def told(self) -> dict[str, Any]:
        return {"way": "about", "point": self.point, "guides": list(map(listed, self.guides)), "snaps": True}


@dataclass(frozen=True)
class Bend:
    """It draws out an arc that keeps its `heading` at a point."""

    point: Point
    heading: Point

    def told(self) -> dict[str, Any]:
        return {"way": "bend", "point": self.point, "heading": self.heading, "snaps": True}


@dataclass(frozen=True)
class Grip:
    """Its handles are those that a sheet draws under its key, and its `outline`, `knobs` or `symbols`."""

    key: str
    motion: Free | Along | About | Bend
    drop: Callable[[Move], Changes]
    title: str = ""
    outline: Sequence[Point] = ()
    knobs: Sequence[Sequence[Point]] = ()  # each stands on a line, as far out as the plan shows it
    symbols: Sequence[Point] = ()  # it is offered wherever a sheet draws a symbol at one
    layers: str = ""  # it is offered only on a page with a layer whose name begins so
    takes: Sequence[str] = ()  # the keys of what moves with it


def sliding(key: str, path: tuple[str | int, ...], motion: Along, **shown: Any) -> Grip:
    """One that sets a station."""
    return Grip(key, motion, lambda move: {path: motion.station(move)}, **shown)


def is_slanted(line: CrossLine) -> bool:
    return abs(dot(line.direction, line.road.heading(line.station))) > 1e-4


def path_in(site: Site, key: str) -> tuple[str, ...]:
    """The parts of a dotted key, which may name a crossing that the model does not describe."""
    crossings = [each.crossing_key.removeprefix("crossings.") for each in site.other_approaches]
    return path_of(key, [*site.model.names, *crossings])


def listed(points: Iterable[Point]) -> list[Point]:
    return [(round(x, 3), round(y, 3)) for x, y in points]
