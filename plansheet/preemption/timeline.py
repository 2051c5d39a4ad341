"""A run of the controller laid beside the crossing's devices, the design vehicle and the train."""

from itertools import pairwise

from plansheet.preemption.design import governing
from plansheet.preemption.records import Interval, Study, Timeline, Timing
from plansheet.preemption.stepping import Preemptor, Run

_TAIL = 8.0  # seconds shown after the last event


def timeline(
    preemptor: Preemptor, run: Run, study: Study, timing: Timing, started: float, slow_train: bool
) -> Timeline:
    """`started` is when this approach's track clearance green began, or its transfer ended."""
    model, phasing = preemptor.design.model, preemptor.operation.phasing
    flashers = preemptor.flashers(study, slow_train)
    # Without advance time, a shortfall is made good with a longer warning.
    made_good = 0 if preemptor.operation.kind == "advance" else timing.required_apt
    train = flashers + timing.min_warning + made_good
    clear = started + timing.queue_clearance
    moving = max(started, clear - governing(model, study, "through_dvcd"))
    end = max(train, clear, run.log[-1][0]) + _TAIL

    rows: dict[str, list[tuple[float, str]]] = {}
    for phase in (p for p in phasing.times if p in phasing.vehicle or p not in phasing.pedestrian):
        first = (run.walks[phase][0], "green") if phase in run.walks else (run.answered, "red")
        changes = [(t, "red" if color == "red clearance" else color) for t, p, color in run.log if p == phase]
        rows[f"Ø{phase}"] = [(0, "normal"), first, *changes]
    for phase, (begun, flashing, steady) in run.walks.items():
        rows[f"Ped Ø{phase}"] = [
            (0, "don't walk"),
            (begun, "walk"),
            (flashing, "ped clearance"),
            (steady, "don't walk"),
        ]
    rows["Flashers"] = [(flashers, "flashing")]
    if model.crossing.gated:
        descent = flashers + model.crossing.gate_delay
        rows["Gates"] = [(descent, "descending"), (flashers + (study.gates_down or 0), "down")]
    rows["Design vehicle"] = [(0, "waiting"), (moving, "crossing"), (clear, "")]
    rows["Train"] = [(train, "at crossing")]
    return Timeline(
        state=f"{run.state}, at the advance input" if run.answered < preemptor.call else str(run.state),
        transfer=round(max(started - preemptor.call, 0), 2),
        rows={name: _intervals(changes, end) for name, changes in rows.items()},
        train=round(train, 2),
        end=round(end, 2),
    )


def _intervals(changes: list[tuple[float, str]], end: float) -> tuple[Interval, ...]:
    """From each change to the next, leaving out blanks and joining like neighbors."""
    intervals: list[Interval] = []
    for (start, state), (until, _) in pairwise([*changes, (end, "")]):
        start, until = round(start, 2), round(until, 2)
        if state and until > start:
            if intervals and intervals[-1].state == state:
                start = intervals.pop().start
            intervals.append(Interval(start, until, state))
    return tuple(intervals)
