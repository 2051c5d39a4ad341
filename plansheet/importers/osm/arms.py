"""The roads that leave a junction, with the two halves of a divided road joined into one."""

import math
import statistics
from dataclasses import dataclass
from itertools import product

import numpy as np

from plansheet.geometry.alignment import Alignment
from plansheet.importers.osm.curves import SPACING, main_direction, resampled
from plansheet.importers.osm.junction import MEDIAN_GAP, Junction, Streets
from plansheet.importers.osm.network import Network, Route, Step, along_road, measured, nodes_of
from plansheet.importers.osm.tags import is_link
from plansheet.vectors import Point, along, between, cross, dot, left_of, subtract, turn_angle, unit

TRACED = 1200.0
NEAR = 150.0  # the stretch of a road that gives its direction at the junction


@dataclass(frozen=True)
class Arm:
    """One road. Both routes lead away from the junction; on an undivided road they are the same."""

    inbound: Route  # empty when one-way out
    outbound: Route  # empty when one-way in
    middle: list[Point]  # evenly spaced
    gaps: list[float]  # between the two routes, abreast of each point of the middle

    @property
    def first(self) -> Step:
        return (self.inbound or self.outbound)[0]

    @property
    def steps(self) -> list[Step]:
        """Those of both routes, nearest first."""
        both = [*measured(self.inbound), *measured(self.outbound)]
        return [step for _, step in sorted(both, key=lambda entry: entry[0] - entry[1].length)]

    @property
    def nodes(self) -> set[int]:
        return {node for step in self.steps for node in (step.start, step.end)}

    @property
    def heading(self) -> Point:
        return unit(subtract(self.middle[: round(NEAR / SPACING)][-1], self.middle[0]))

    def gap_near(self, point: Point) -> float:
        """The usual distance between the two halves within 50 ft of a point."""
        nearest = min(range(len(self.middle)), key=lambda index: math.dist(self.middle[index], point))
        return statistics.median(self.gaps[max(nearest - 10, 0) : nearest + 11])


def junction_arms(streets: Streets, junction: Junction) -> list[Arm]:
    firsts = [
        step
        for node in sorted(junction.nodes)
        for step in streets.streets_at(node)
        if step.end not in junction.nodes
    ]
    return _joined(streets.network, firsts)


def mid_block_arms(streets: Streets, other_half: int | None) -> list[Arm]:
    """The road each way from a crossing, given the node where its other half crosses, if it is divided."""
    network, firsts = streets.network, list(streets.both_ways)
    if other_half is not None:
        line = firsts[0].heading
        firsts += [
            step for step in network.at(other_half) if step.flow and abs(dot(step.heading, line)) > 0.8
        ]
    return _joined(network, firsts)


def meeting_point(arms: list[Arm], corners: list[Point]) -> Point:
    """The point nearest to every arm's line, drawn gently toward the middle of the corners."""
    center = np.mean(corners, axis=0)
    if len(corners) == 1:
        return corners[0]
    matrix, vector = 0.05 * np.eye(2), 0.05 * center
    for arm in arms:
        near = np.array(arm.middle[: round(NEAR / SPACING)])
        mean = near.mean(axis=0)
        normal = np.array(left_of(main_direction((near - mean).tolist())))
        matrix += np.outer(normal, normal)
        vector += normal * (normal @ mean)
    x, y = np.linalg.solve(matrix, vector).tolist()
    return x, y


def _joined(network: Network, firsts: list[Step]) -> list[Arm]:
    def trace(first: Step, flow: int) -> Route:
        return [] if first.flow == -flow else network.follow(first, TRACED, along_road(flow))

    firsts = [first for first in firsts if first.length > 0.01]
    single = {first: _arm(network, trace(first, -1), trace(first, 1)) for first in firsts}
    pairs = [
        (misfit, into, out)
        for into, out in product(firsts, firsts)
        if (into.flow, out.flow) == (-1, 1) and (misfit := _misfit(single[into], single[out])) is not None
    ]
    arms = []
    for _, into, out in sorted(pairs, key=lambda pair: pair[0]):
        if into in single and out in single:
            arms.append(_arm(network, single.pop(into).inbound, single.pop(out).outbound))
    return arms + sorted(single.values(), key=lambda arm: abs(arm.first.flow))


def _misfit(into: Arm, out: Arm) -> float | None:
    """How unlike the halves of one road two one-way arms are; None if they cannot be."""
    one, other = into.first.tags, out.first.tags
    alike = one.get("name") == other.get("name") or (is_link(one) and is_link(other))
    angle = abs(turn_angle(into.heading, out.heading))
    apart = abs(cross(into.heading, subtract(out.middle[0], into.middle[0])))
    return angle + apart / 10 if angle < (50 if alike else 25) and apart < MEDIAN_GAP else None


def _arm(network: Network, inbound: Route, outbound: Route) -> Arm:
    """Its middle lies halfway between the routes while they keep together, and then follows the longer."""
    if not inbound or not outbound or nodes_of(inbound) == nodes_of(outbound):
        middle = resampled(network.line(inbound or outbound), TRACED)
        return Arm(inbound, outbound, middle, [0.0] * len(middle))
    lines = [Alignment(network.line(route)) for route in (inbound, outbound)]
    guide, other = sorted(lines, key=lambda line: -min(line.stations[-1], TRACED / 2))
    middle, gaps, side, together = [], [], 0.0, True
    for point in resampled(guide.points, TRACED):
        here, there = guide.station(point), other.station(point)
        abreast = other.point(there)
        if there == 0 and dot(subtract(abreast, point), guide.heading(here)) > SPACING:
            continue  # at a skew, one half starts farther out
        if together and middle:
            parting = here > NEAR / 2 and dot(guide.heading(here), other.heading(there)) < 0.8
            together = there < other.stations[-1] and math.dist(point, abreast) < MEDIAN_GAP and not parting
        chord = unit(subtract(guide.point(here + 20), guide.point(here - 20)))
        if together:
            side = cross(chord, subtract(abreast, point))
        middle.append(between(point, abreast) if together else along(point, left_of(chord), side / 2))
        gaps.append(abs(side))
    if len(middle) < 2:
        return Arm(inbound, outbound, (alone := resampled(guide.points, TRACED)), [0.0] * len(alone))
    return Arm(inbound, outbound, middle, gaps)
