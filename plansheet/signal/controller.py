"""A ring-and-barrier controller, stepped from one event to the next on its way into preemption."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal, NamedTuple

from plansheet.signal.records import Phasing
from plansheet.signal.wording import joined, number

Stage = Literal["walk", "green", "yellow", "red clearance"]  # "walk" is a green with its WALK
Color = Literal["green", "track clearance", "yellow", "red clearance", "red"]
Log = list[tuple[float, int, Color]]

END = math.inf  # as far into a stage as it goes
_NEXT: dict[Color, Color] = {"yellow": "red clearance", "red clearance": "red"}


class Moment(NamedTuple):
    """How far one phase has got."""

    phase: int
    stage: Stage
    elapsed: float = 0.0

    @property
    def ending(self) -> bool:
        return self.stage in _NEXT

    def __str__(self) -> str:
        stage = "green with WALK" if self.stage == "walk" else self.stage
        if self.elapsed == END:
            return f"Ø{self.phase} {f'ending {stage}' if self.ending else 'green past its minimum'}"
        return f"Ø{self.phase} {f'{number(self.elapsed)} s into' if self.elapsed else 'starting'} {stage}"


@dataclass(frozen=True)
class State:
    """What each ring that is timing shows when the controller answers the call."""

    moments: tuple[Moment, ...]

    @property
    def walking(self) -> bool:
        return any(moment.stage == "walk" for moment in self.moments)

    def __str__(self) -> str:
        return joined(map(str, self.moments)) or "every phase resting in red"


def bounding_states(phasing: Phasing) -> Iterator[State]:
    """The states that bound every moment of the cycle.

    Within a stage, what is left to time only shrinks. So a call is worst at a stage's start, and best at its
    end, which is the next one's start except at the end of a green or a red.
    """
    for groups in zip(*phasing.rings, strict=True):
        timing = [group for group in groups if group]
        choices = [[moment for phase in group for moment in _bounds(phasing, phase)] for group in timing]
        for moments in product(*choices):
            # A ring's only phase between two barriers ends only as all the rings cross together.
            alone = (m.ending and len(group) == 1 for m, group in zip(moments, timing, strict=True))
            if all(moment.ending for moment in moments) or not any(alone):
                yield State(moments)


def _bounds(phasing: Phasing, phase: int) -> list[Moment]:
    return [
        *_starts(phase, bool(phasing.times[phase].ped_clearance)),
        Moment(phase, "green", END),
        Moment(phase, "yellow"),
        Moment(phase, "red clearance"),
        Moment(phase, "red clearance", END),
    ]


def new_greens(phasing: Phasing, phases: Collection[int], walks: Collection[int]) -> Iterator[State]:
    """Each way in which those phases can start together, with and without the WALK of those in `walks`."""
    for groups in zip(*phasing.rings, strict=True):
        choices = [
            [moment for phase in group if phase in phases for moment in _starts(phase, phase in walks)]
            for group in groups
        ]
        if any(choices):
            yield from map(State, product(*filter(None, choices)))


def _starts(phase: int, walks: bool) -> list[Moment]:
    return [Moment(phase, "walk")] * walks + [Moment(phase, "green")]


@dataclass(frozen=True)
class Goal:
    """Phases that are to be green together, and for how long."""

    phases: frozenset[int]
    green: float
    not_before: float = 0.0  # the green may show earlier, but its timer waits for this
    hold_until: float = 0.0  # a gate-down circuit's report


@dataclass
class Controller:
    phasing: Phasing
    now: float
    colors: dict[int, Color] = field(default_factory=dict)  # of the phases that are timing
    due: dict[int, float] = field(default_factory=dict)  # when each of those colors ends, once that is known
    log: Log = field(default_factory=list)

    def enter(self, state: State) -> None:
        for phase, stage, elapsed in state.moments:
            self._show(phase, "green" if stage == "walk" else stage)
            if phase in self.due:
                self.due[phase] = round(max(self.due[phase] - elapsed, self.now), 6)

    def transfer(
        self, keep: Collection[int], start: Collection[int] = (), holds: Mapping[int, float] | None = None
    ) -> None:
        """End every green but those to `keep`, and run until they have cleared and `start` is green.

        `holds` gives the time before which a phase's green cannot end, nor the transfer.
        """
        together = max([self.now, *(holds or {}).values()])
        self._schedule([p for p in self._greens() if p not in keep], holds or {}, together)
        while True:
            while ended := [phase for phase, due in self.due.items() if due <= self.now]:
                self._show(ended[0], _NEXT.get(self.colors[ended[0]], "yellow"))
            for phase in sorted(set(start) - self.colors.keys()) if self.now >= together else ():
                if all(p in start or self.phasing.concurrent(phase, p) for p in self.colors):
                    self._show(phase, "green")
            events = [time for time in (*self.due.values(), together) if time > self.now]
            if not events:
                return
            self.now = min(events)

    def _schedule(self, ending: list[int], holds: Mapping[int, float], together: float) -> None:
        """Each ring clears in its own time, as the forms assume.

        A green that could end sooner waits for the others, so long as that delays nothing.
        """
        change = {p: self.phasing.times[p].yellow + self.phasing.times[p].red for p in ending}
        earliest = {p: max(self.now, holds.get(p, self.now)) for p in ending}
        done = max([together, *(earliest[p] + change[p] for p in ending)])
        self.due |= {p: round(min(together, done - change[p]), 6) for p in ending}

    def clear_track(self, goal: Goal) -> tuple[float, float]:
        """Time a track clearance green, and give its start and end."""
        start = self.now = max(self.now, goal.not_before)
        for phase in sorted(goal.phases):
            self._show(phase, "track clearance")
        self.now = round(max(start + goal.green, goal.hold_until), 6)
        return start, self.now

    def serve(self, phases: Sequence[int]) -> None:
        """Start limited service, with the first of its phases that each ring can run."""
        self.transfer([phase for phase in phases if self.colors.get(phase) == "green"])
        for groups in zip(*self.phasing.rings, strict=True):
            first = [served[0] for group in groups if (served := [p for p in group if p in phases])]
            for phase in first:
                if phase not in self.colors and all(self.phasing.concurrent(phase, p) for p in self.colors):
                    self._show(phase, "green")

    def _greens(self) -> list[int]:
        return [phase for phase, color in self.colors.items() if color not in _NEXT]

    def _show(self, phase: int, color: Color) -> None:
        self.log.append((self.now, phase, color))
        self.colors[phase] = color
        self.due.pop(phase, None)
        if color == "red":
            del self.colors[phase]
        elif color in _NEXT:
            times = self.phasing.times[phase]
            self.due[phase] = round(self.now + (times.yellow if color == "yellow" else times.red), 6)
