"""The changes that a designer can make. None shrinks the design vehicle or drops an allowance."""

from collections.abc import Iterator

from plansheet.options.records import Step
from plansheet.preemption.design import governing
from plansheet.preemption.kinds import is_cleared, is_far, min_green, near_signal
from plansheet.preemption.pedestrians import kept_clearance
from plansheet.preemption.records import Design, Study
from plansheet.signal.wording import joined, number, phase_phrase

# How much safety each step gives up when taken in full. They only put the options in order.
TRUCK_UNPROTECTED = 0.01  # the present design has this risk too, so it only breaks a tie
OTHER_GREEN_CUT = 0.5  # traffic that counts on it can be stopped between two signals
GREEN_CUT = 1.0  # drivers are surprised by a short green, and keep their yellow and red
LONG_FLASHERS = 2.0  # drivers go round gates that are down too long
WALK_CUT = 3.0  # people are left in the road, and as much again if none of their clearance is kept
STORAGE_CUT = 7.0  # whoever passes the pre-signal's red has no time allowed
NO_CLEAR_OUT = 9.0  # one signal alone keeps the track clear

_GATE_WORK, _NEW_SIGNAL = 3, 5  # their cost, where a setting costs 1

_PATIENCE = 30  # seconds of flashers before the train, beyond which the wait is told as a cost
_NEARLY_SQUARE = 80  # degrees; from here an arm along the track shortens MTCD by a few feet at most
_VEHICLES_STORED = 2  # design vehicles that the storage must hold, for a queue cutter to stand in


def operations(design: Design) -> Iterator[tuple[Step, ...]]:
    """The present one, and advance preemption, which alone moves vehicles before the flashers."""
    if design.preempted:
        yield ()
    if design.model.operation != "advance":
        yield (Step("operation", "use advance preemption", {"preemption.operation": "advance"}),)


def cut_green(present: Design, seconds: float) -> Step:
    """To that much minimum green. It is a loss only below what the `present` design keeps."""
    changes = {"preemption.min_green": seconds}
    told = f"keep {number(seconds)} s of green on entry" if seconds else "keep no green on entry"
    if seconds >= (before := min_green(present.model)):
        return Step("green", told, changes)
    when = f"{number(seconds)} s after it starts" if seconds else "as soon as it starts"
    return Step("green", told, changes, f"A green can end {when}.", GREEN_CUT * (1 - seconds / before))


def cut_other_green(design: Design) -> Iterator[Step]:
    """The green that is kept beyond the minimum, if any is."""
    overlaps = design.operation.phasing.overlaps if design.operation else {}
    trailing = [name for name, each in overlaps.items() if each.trailing]
    changes: dict[str, object] = {f"signal.overlaps.{name}.trails_on_entry": False for name in trailing}
    names = [f"the trailing green of {phase_phrase(trailing)}"] * bool(trailing)
    if design.model.preemption.other_green:
        changes["preemption.other_green"] = 0
        names.append("the other green")
    if changes:
        gives_up = f"A train's call cuts off {joined(names)}."
        yield Step("other green", f"skip {joined(names)} on entry", changes, gives_up, OTHER_GREEN_CUT)


def walks_count(design: Design) -> bool:
    """Whether a pedestrian clearance is on the forms."""
    return any(governing(design.model, study, "ped_clearance") for study, _ in design.timed())


def pedestrian_input() -> Step:
    return Step(
        "pedestrian input",
        "clear pedestrians on an earlier input of their own",
        {"preemption.advance_pedestrian": True},
        "The railroad must add a pedestrian input, and detect trains from farther away.",
    )


def clearance_kept(design: Design) -> float:
    return kept_clearance(design.site, design.operation.phasing) if design.operation else 0.0


def may_cut_walks(design: Design) -> bool:
    return design.model.preemption.pedestrian_activity != "school"


def cut_walks(design: Design, seconds: float = 0) -> Step:
    full = design.operation.phasing.longest("ped_clearance") if design.operation else 0.0
    changes: dict[str, object] = {"preemption.ped_clearance": seconds}
    changes |= {"preemption.walk": 0} if design.model.preemption.walk else {}
    told = f"keep {number(seconds)} s of" if seconds else "keep no"
    return Step(
        "walks",
        f"{told} flashing DON'T WALK on entry",
        changes,
        f"People can be left in the crosswalk, with {number(seconds)} of their {number(full)} s of "
        "clearance.",
        WALK_CUT * (2 - seconds / full),
    )


def gate_down_circuit() -> Step:
    return Step(
        "gate-down circuit",
        "add a gate-down circuit",
        {"preemption.gate_down_circuit": True},
        "The railroad must add a gate-down circuit.",
    )


def long_flashers(design: Design, present: Design) -> Iterator[Step]:
    """The cost of making up the time with warning time."""
    now, before = (max((t.min_warning for _, t in each.timed()), default=0) for each in (design, present))
    if now > before:
        told = f"The flashers run for {number(now)} s before each train"
        long = now > _PATIENCE
        yield Step(
            "flashers",
            "",
            {},
            told + ", which tempts drivers to ignore them" * long + ".",
            LONG_FLASHERS * long,
        )


def _queues(design: Design) -> list[Study]:
    """The approaches whose storage the signal has to clear, and that have no signal at the crossing."""
    stored = (study for study in design.studies if study.approach.csd and not study.approach.signal)
    return [study for study in stored if is_cleared(design.site, study.approach)]


def _is_short(study: Study) -> bool:
    return (study.distances.csd or 0) < study.distances.vehicle_length


def _on(studies: list[Study]) -> str:
    return joined(study.approach.label for study in studies)


def unprotected(design: Design) -> Iterator[Step]:
    """The cost of leaving out a pre-signal where the MUTCD asks for one to be considered."""
    stops_short = design.operation.stops_short if design.operation else ()
    if short := [
        each for each in _queues(design) if _is_short(each) and each.approach.leg not in stops_short
    ]:
        told = (
            f"With no pre-signal, a truck that stops at the intersection on {_on(short)} stands on the track."
        )
        yield Step("no pre-signal", "", {}, told, TRUCK_UNPROTECTED)


def layouts(design: Design) -> list[tuple[Step, ...]]:
    """What the railroad could rebuild. Gates shorten the MTCD, and can report when they are down."""
    rebuilt: list[tuple[Step, ...]] = [(), *((step,) for step in moved_gates(design))]
    if design.model.crossing.warning in ("flashers", "passive"):
        gates = Step(
            "gates",
            "add gates",
            {"crossing.warning": "gates"},
            "The railroad must add gates.",
            cost=_GATE_WORK,
        )
        rebuilt += [(gates, *each) for each in rebuilt]
    return rebuilt


def moved_gates(design: Design) -> Iterator[Step]:
    """Nearer the track, which shortens the distance that the design vehicle has to clear."""
    changes: dict[str, object] = {}
    moved = []
    for study, _ in design.timed_with_slips():
        approach, entered = study.approach, study.approach.entered
        own: dict[str, object] = {
            name: None for name in ("gate", "stop_line") if getattr(entered, name) is not None
        }
        if approach.skew < _NEARLY_SQUARE and entered.arm == "square" and not approach.through:
            own["arm"] = "parallel"
        changes |= {f"{approach.key}.{name}": value for name, value in own.items()}
        moved += [study] * bool(own)
    if changes:
        along = ", parallel to it" * ("parallel" in changes.values())
        told = f"move the gate and stop line on {_on(moved)} up to the track{along}"
        yield Step("moved gate", told, changes, "The railroad must move a gate.", cost=_GATE_WORK)


def crossing_signals(design: Design) -> Iterator[tuple[Step, ...]]:
    """Each where the MUTCD has it: a pre-signal for short storage, and a queue cutter far from the signal."""
    queues = _queues(design)
    short = [_pre_signals(own)] if (own := [s for s in queues if _is_short(s)]) else []
    far = (
        [_queue_cutters(design, own)]
        if (own := [s for s in queues if is_far(design.site, s.approach) and not _is_short(s)])
        else []
    )
    yield from dict.fromkeys(tuple(each) for each in (short, far, short + far) if each)


def last_resorts(design: Design) -> Iterator[tuple[Step, ...]]:
    """What TxDOT's manual allows only to come within the limit, or the diagnostic team alone may decide."""
    queues = _queues(design)
    signaled = [s for s in design.studies if s.approach.signal and s.approach.signal.kind == "pre-signal"]
    roomy = [s for s in queues if (s.distances.csd or 0) >= _VEHICLES_STORED * s.distances.vehicle_length]
    if queues and all(map(_is_short, queues)) and design.model.preemption.vcoi is not False:
        yield (_stopped_short(queues),)
    # Of two crossed legs, the one that clears last waits longest.
    cutters = [[each] for each in roomy] + [roomy] * (len(roomy) > 1)
    for cut in ([], *cutters):
        rest = [each for each in (*queues, *signaled) if all(each is not other for other in cut)]
        steps = [_queue_cutters(design, cut)] if cut else []
        if cut:
            yield tuple(steps)
        if rest := [each for each in rest if each.distances.csd]:
            new = [each for each in rest if not each.approach.signal]
            yield (*steps, *([_pre_signals(new)] if new else []), _storage_cut(rest))


def _stopped_short(studies: list[Study]) -> Step:
    """ODOT 16.5.3, for storage that holds too little to be of use."""
    return Step(
        "no clear-out",
        f"stop {_on(studies)} before the track, with STOP HERE ON RED",
        {"preemption.vcoi": False},
        "No clear-out frees a driver who stops past the track, which only the diagnostic team may allow.",
        NO_CLEAR_OUT,
    )


def _pre_signals(studies: list[Study]) -> Step:
    changes = {f"{study.approach.key}.pre_signal": True for study in studies}
    return Step(
        "pre-signal",
        f"add a pre-signal on {_on(studies)}",
        changes,
        "A pre-signal must be built.",
        cost=_NEW_SIGNAL,
    )


def _storage_cut(studies: list[Study]) -> Step:
    return Step(
        "storage",
        "leave the storage behind the pre-signal off the forms",
        {f"{study.approach.key}.pre_signal": _with(study, storage=0) for study in studies},
        "No time is allowed to clear a driver who passes the pre-signal's red.",
        STORAGE_CUT,
    )


def _with(study: Study, **settings: object) -> dict[str, object]:
    signal = study.approach.signal
    return (signal.entered.model_dump(exclude_unset=True) if signal else {}) | settings


def _queue_cutters(design: Design, studies: list[Study]) -> Step:
    near = [study for study in studies if not is_far(design.site, study.approach)]
    changes: dict[str, object] = {
        f"{study.approach.key}.queue_cutter": True
        if is_far(design.site, study.approach)
        else {"clear_out": False}
        for study in studies
    }
    told = f"add a queue cutter on {_on(studies)}, in place of a clear-out"
    if design.model.operation != "advance":  # nothing else makes it red by the first flash
        changes["preemption.operation"], told = "advance", f"{told}, with advance preemption"
    if not near:
        return Step("queue cutter", told, changes, "A queue cutter must be built.", cost=_NEW_SIGNAL)
    gives_up = (
        f"A queue cutter must be built within {near_signal(design.model)} ft of the signal, and "
        f"{_on(near)} then has no clear-out, which only the diagnostic team may allow."
    )
    return Step("queue cutter", told, changes, gives_up, NO_CLEAR_OUT, _NEW_SIGNAL)
