"""A ring-and-barrier controller, stepped from one event to the next on its way into preemption."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal

from plansheet.signal.records import Phasing
from plansheet.signal.wording import joined

# Each interval is entered at its start, since that leaves the most of it to time.
Stage = Literal["walk", "new green", "green", "yellow", "red"]
Color = Literal["green", "track clearance", "yellow", "red clearance", "red"]

_TOLD: dict[Stage, str] = {
    "walk": "starting green with WALK",
    "new green": "starting green",
    "green": "green past its minimum",
    "yellow": "starting yellow",
    "red": "starting red clearance",
}
_NEXT: dict[Color, Color] = {"yellow": "red clearance", "red clearance": "red"}


@dataclass(frozen=True)
class State:
    """What each ring that is timing shows when the controller answers the call."""

    stages: tuple[tuple[int, Stage], ...]

    @property
    def walking(self) -> bool:
        return any(stage == "walk" for _, stage in self.stages)

    def __str__(self) -> str:
        return joined(f"Ø{phase} {_TOLD[stage]}" for phase, stage in self.stages)


def starting_states(phasing: Phasing) -> Iterator[State]:
    """Every state that the rings and barriers allow."""
    for groups in zip(*phasing.rings, strict=True):
        timing = [group for group in groups if group]
        choices = [[(p, stage) for p in group for stage in _stages(phasing, p)] for group in timing]
        for stages in product(*choices):
            ending = [stage in ("yellow", "red") for _, stage in stages]
            # A ring's only phase between two barriers ends only as all the rings cross together.
            if all(ending) or not any(ends and len(g) == 1 for ends, g in zip(ending, timing, strict=True)):
                yield State(stages)


def _stages(phasing: Phasing, phase: int) -> list[Stage]:
    return [stage for stage in _TOLD if stage != "walk" or phasing.times[phase].ped_clearance]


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
    due: dict[int, float] = field(default_factory=dict)  # when each yellow or red clearance ends
    log: list[tuple[float, int, Color]] = field(default_factory=list)

    def enter(self, state: State) -> None:
        for phase, stage in state.stages:
            self._show(
                phase, "yellow" if stage == "yellow" else "red clearance" if stage == "red" else "green"
            )

    def transfer(self, keep: frozenset[int], start: frozenset[int], hold: float) -> None:
        """At `hold`, end every green but those to `keep`. Run until they clear and `start` is green."""
        while True:
            for phase, due in list(self.due.items()):
                if due <= self.now:
                    self._show(phase, _NEXT[self.colors[phase]])
            if self.now >= hold:
                for phase, color in list(self.colors.items()):
                    if color in ("green", "track clearance") and phase not in keep:
                        self._show(phase, "yellow")
                for phase in sorted(start - self.colors.keys()):
                    if all(p in start or self.phasing.concurrent(phase, p) for p in self.colors):
                        self._show(phase, "green")
            events = [*self.due.values(), *([hold] if hold > self.now else [])]
            if not events:
                return
            self.now = min(events)

    def clear_track(self, goal: Goal) -> tuple[float, float]:
        """Time a track clearance green, and give its start and end."""
        start = self.now = max(self.now, goal.not_before)
        for phase in sorted(goal.phases):
            self._show(phase, "track clearance")
        self.now = max(start + goal.green, goal.hold_until)
        return start, self.now

    def serve(self, phases: Sequence[int]) -> None:
        """Start limited service, with the first of its phases that each ring can run."""
        self.transfer(frozenset(phases) & self._greens(), frozenset(), self.now)
        for groups in zip(*self.phasing.rings, strict=True):
            first = [served[0] for group in groups if (served := [p for p in group if p in phases])]
            for phase in first:
                if phase not in self.colors and all(self.phasing.concurrent(phase, p) for p in self.colors):
                    self._show(phase, "green")

    def _greens(self) -> frozenset[int]:
        return frozenset(phase for phase, color in self.colors.items() if color == "green")

    def _show(self, phase: int, color: Color) -> None:
        self.log.append((self.now, phase, color))
        self.colors[phase] = color
        self.due.pop(phase, None)
        if color == "red":
            del self.colors[phase]
        elif color in _NEXT:
            times = self.phasing.times[phase]
            self.due[phase] = round(self.now + (times.yellow if color == "yellow" else times.red), 6)
