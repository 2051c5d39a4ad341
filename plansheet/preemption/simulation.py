"""Entry into preemption from every state of the signal: its best and worst case, and its traps."""

from collections.abc import Iterator

from plansheet.preemption.records import (
    Design,
    Entry,
    Operation,
    PtrSign,
    Simulation,
    Study,
    Timing,
    YellowTrap,
)
from plansheet.preemption.service import opposed_by
from plansheet.preemption.stepping import Preemptor, Run
from plansheet.preemption.timeline import timeline
from plansheet.rounding import round_up
from plansheet.signal.controller import starting_states
from plansheet.signal.movements import control
from plansheet.signal.wording import number


def simulate(design: Design) -> Simulation | None:
    operation = design.operation
    if operation is None or not design.preempted:
        return None
    preemptor = Preemptor(design, operation)
    runs = all_runs(preemptor)
    entries = tuple(_entry(preemptor, runs, study, timing) for study, timing in design.timed())
    return Simulation(len(runs), entries, tuple(_yellow_traps(design, operation, runs)))


def all_runs(preemptor: Preemptor) -> list[Run]:
    goals = preemptor.goals(slow_train=False)
    return [
        preemptor.run(state, answered, goals)
        for state in starting_states(preemptor.operation.phasing)
        for answered in preemptor.openings(state)
    ]


def _entry(preemptor: Preemptor, runs: list[Run], study: Study, timing: Timing) -> Entry:
    leg, clear_outs = study.approach.leg, preemptor.operation.clear_outs
    turn = next((index for index, clear_out in enumerate(clear_outs) if leg in clear_out.legs), None)

    def started(run: Run) -> float:
        return run.ready if turn is None else run.greens[turn][0]

    worst = max(runs, key=started)
    # The earliest green with the slowest train is what springs the preempt trap.
    quickest = min(runs, key=lambda run: (started(run), -run.answered))
    best = preemptor.run(quickest.state, quickest.answered, preemptor.goals(slow_train=True))
    trap = 0.0
    if turn is not None and study.gates_down is not None:
        trap = max(round_up(preemptor.flashers(study, True) + study.gates_down - best.greens[turn][1]), 0.0)
    worst_case = timeline(preemptor, worst, study, timing, started(worst), slow_train=False)
    alone = max(started(run) for run in runs if not run.state.walking) - preemptor.call
    return Entry(
        leg=leg,
        best=timeline(preemptor, best, study, timing, started(best), slow_train=True),
        worst=worst_case,
        worst_without_pedestrians=round(max(alone, 0), 2),
        worksheet_transfer=timing.right_of_way_transfer,
        agreement=_agreement(worst_case.transfer, timing.right_of_way_transfer),
        preempt_trap=trap + 0.0,
    )


def _agreement(simulated: float, worksheet: float) -> str:
    gap = round(round_up(simulated) - worksheet, 1)
    if gap == 0:
        return f"The simulation confirms the worksheet's right-of-way transfer of {number(worksheet)} s."
    told = f"The worst simulated transfer is {number(simulated)} s, {number(abs(gap))} s"
    if gap > 0:
        return f"{told} more than the worksheet's {number(worksheet)} s: the worksheet allows too little."
    return (
        f"{told} less than the worksheet's {number(worksheet)} s. The worksheet is on the safe side: it adds "
        "the longest of each interval, and no one state of this signal times them all."
    )


def _yellow_traps(design: Design, operation: Operation, runs: list[Run]) -> Iterator[YellowTrap]:
    """A driver waiting to turn left on a circular green sees yellow, while oncoming traffic keeps its green.

    A flashing yellow arrow follows the oncoming green, and a lit PTR sign has already forbidden the turn.
    """
    site, found = design.site, set()
    for left in site.movements:
        circular = control(site, left) in ("permissive", "protected-permissive")
        if not circular or PtrSign(left.leg, "left") in operation.ptr_signs:
            continue
        phase = site.roads[left.leg].leg.phase
        for other in opposed_by(site, operation.phasing, left):
            run = next((run for run in runs if _ends_before(run, phase, other.phase)), None)
            if run and (left.leg, other.leg) not in found:
                found.add((left.leg, other.leg))
                yield YellowTrap(left.leg, other.leg, str(run.state))


def _ends_before(run: Run, phase: int | None, oncoming: int | None) -> bool:
    """Whether both are green, and preemption then ends the one before the other."""
    colors: dict[int | None, str] = {}
    for time, changed, color in run.log:
        both_green = all(colors.get(p) in ("green", "track clearance") for p in (phase, oncoming))
        if (
            changed == phase
            and color == "yellow"
            and both_green
            and (time, oncoming, "yellow") not in run.log
        ):
            return True
        colors[changed] = color
    return False
