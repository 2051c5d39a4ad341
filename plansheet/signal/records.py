"""The signal's rings and phase times."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Ring = tuple[tuple[int, ...], ...]  # the phases between each pair of barriers, in order; may be empty


def concurrent(rings: tuple[Ring, ...], one: int, other: int) -> bool:
    """Whether two phases can be green at once: in different rings, between the same barriers."""
    place = {p: (r, g) for r, ring in enumerate(rings) for g, group in enumerate(ring) for p in group}
    return one == other or (place[one][0] != place[other][0] and place[one][1] == place[other][1])


@dataclass(frozen=True)
class PhaseTimes:
    yellow: float
    red: float
    ped_clearance: float  # 0 where the phase has no crosswalk


@dataclass(frozen=True)
class Phasing:
    """The signal in normal operation."""

    rings: tuple[Ring, ...]  # each has the same number of barrier groups
    vehicle: tuple[int, ...]  # the phases that serve vehicles
    pedestrian: tuple[int, ...]  # the phases that serve a crosswalk
    times: Mapping[int, PhaseTimes]  # of the phases in the rings
    unplaced: Mapping[int, PhaseTimes] = field(default_factory=dict)  # timed, but in no ring and on no leg

    def concurrent(self, one: int, other: int) -> bool:
        return (one, other) in self._concurrent

    @cached_property
    def _concurrent(self) -> set[tuple[int, int]]:
        return {(a, b) for a in self.times for b in self.times if concurrent(self.rings, a, b)}

    @property
    def every_time(self) -> dict[int, PhaseTimes]:
        """A call can arrive during any phase that has timing, whether or not the model shows its traffic."""
        return {**self.times, **self.unplaced}

    def longest(self, interval: Literal["yellow", "red", "ped_clearance"]) -> float:
        return max((float(getattr(times, interval)) for times in self.every_time.values()), default=0.0)


NO_PHASES = Phasing(rings=(), vehicle=(), pedestrian=(), times={})
