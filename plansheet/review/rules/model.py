"""Phases that serve nothing, and entries that take the place of a derived value."""

from collections.abc import Iterator

from plansheet.preemption.sequence import OVERRIDE_NAMES
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.signal.records import NO_PHASES
from plansheet.signal.rings import phases_in, read_rings
from plansheet.signal.wording import joined, phase_phrase

SOURCE = "the model"


def unused_phases(case: Case) -> Iterator[Finding]:
    phasing = case.operation.phasing if case.operation else NO_PHASES
    timed = {phase for phase in case.model.signal.phases if phase != "default"}
    left_out = "so it is left out of the timing and the diagram"
    unused = (
        (timed - set(phasing.every_time), "signal.phases", left_out),
        (phases_in(read_rings(case.site)) - set(phasing.every_time), "signal.rings", left_out),
        (
            set(phasing.every_time) - {*phasing.vehicle, *phasing.pedestrian},
            "signal.phases",
            "but a call could arrive during it, so its yellow, red and pedestrian clearance count toward the "
            "longest. Remove its timing if it never runs",
        ),
    )
    for phases, key, effect in unused:
        if phases:
            message = f"No lane or crosswalk uses {phase_phrase(phases)}, named under {key}, {effect}."
            yield Finding("unused-phase", "info", SOURCE, message, key)


def left_turn_phase_without_lane(case: Case) -> Iterator[Finding]:
    turning = {movement.leg for movement in case.site.movements if movement.turn == "left"}
    for name, road in case.site.roads.items():
        if (phase := road.leg.left_turn.phase) and name not in turning:
            message = (
                f"Leg {name} has Ø{phase} for its left turn, but no lane makes one, so that phase does not "
                "serve the leg. Add L to a lane, or remove left_turn."
            )
            yield Finding("unused-phase", "warning", SOURCE, message, f"legs.{name}.left_turn.phase")


def overrides(case: Case) -> Iterator[Finding]:
    if case.operation and (keys := case.operation.overrides):
        names = joined(OVERRIDE_NAMES[key] for key in keys)
        message = f"Set by the diagnostic team or road authority, in place of what would be derived: {names}."
        yield Finding("override", "info", SOURCE, message, keys[0])
    for study in case.studies:
        for sheet in study.worksheets.values():
            observed = [line for line in sheet.lines if line.note.startswith("preemption.observed.")]
            if observed:
                values = joined(f"{sheet.form.word} {line.number} is {line.shown}" for line in observed)
                message = (
                    f"Entered by observation on the {sheet.form.agency} form for {study.approach.label}: "
                    f"{values}."
                )
                yield Finding(
                    "override", "info", SOURCE, message, f"preemption.observed.{study.approach.leg}"
                )


RULES = (unused_phases, left_turn_phase_without_lane, overrides)
