"""One entry into preemption, from one starting state to limited service."""

from dataclasses import dataclass

from plansheet.preemption.design import governing, has_gate_down_circuit
from plansheet.preemption.kinds import ODOT_OPERATIONS
from plansheet.preemption.pedestrians import kept_clearance
from plansheet.preemption.records import Design, Operation, Study
from plansheet.signal.controller import Color, Controller, Goal, State


@dataclass(frozen=True)
class Run:
    """Times count from the railroad's first input."""

    state: State
    answered: float  # when the controller was in that state
    walks: dict[int, tuple[float, float, float]]  # by phase: WALK's start and end, and its clearance's end
    ready: float  # when every green that must end has cleared
    greens: list[tuple[float, float]]  # each track clearance green's start and end
    log: list[tuple[float, int, Color]]


class Preemptor:
    """The controller's preemption settings and the railroad's times, with any shortfall made good."""

    def __init__(self, design: Design, operation: Operation) -> None:
        self.design, self.operation = design, operation
        preemption = design.model.preemption
        self.odot = operation.kind in ODOT_OPERATIONS
        self.call = operation.pcoi or 0.0  # the input from which vehicles are sure to be moved
        self.response = preemption.delay + preemption.controller_response
        self.kept = 0.0 if self.odot else kept_clearance(design.site, operation.phasing)
        self.studies = {study.approach.leg: study for study, _ in design.timed()}

    def flashers(self, study: Study, slow_train: bool) -> float:
        if self.operation.kind != "advance" or not study.timing:
            return self.call
        advance = max(study.timing.required_apt, study.advance_provided)
        return advance * (governing(self.design.model, study, "multiplier") if slow_train else 1)

    def goals(self, slow_train: bool) -> list[Goal]:
        goals = []
        for clear_out in self.operation.clear_outs:
            studies = [self.studies[leg] for leg in clear_out.legs]
            down = max(self.flashers(study, slow_train) + (study.gates_down or 0) for study in studies)
            held = down if has_gate_down_circuit(self.design.model) else 0.0
            goals.append(Goal(frozenset(clear_out.phases), clear_out.green, self.call + self.response, held))
        return goals

    def openings(self, state: State) -> list[float]:
        """When vehicles can start to be moved. Under odot-advanced, only a pedestrian call delays it."""
        late = self.call + self.response
        early = self.operation.kind == "odot-advanced" and self.operation.clear_outs and self.call
        return [self.response, late] if early and not state.walking else [late]

    def run(self, state: State, answered: float, goals: list[Goal]) -> Run:
        operation, preemption = self.operation, self.design.model.preemption
        limited = operation.limited_service_vehicle
        keep = goals[0].phases if goals else frozenset(limited)
        walks = {phase: self._walk(phase, answered) for phase, stage in state.stages if stage == "walk"}
        undisturbed = () if goals else operation.limited_service_pedestrian
        holds = [answered, *(end for phase, (_, _, end) in walks.items() if phase not in undisturbed)]
        for phase, stage in state.stages:
            if phase not in keep and stage not in ("yellow", "red"):
                # Under ODOT's operations a WALK began before the advance input, and its green with it.
                began = answered if stage == "new green" else walks[phase][0] if stage == "walk" else None
                served = answered if began is None else max(answered, began + preemption.min_green)
                holds.append(served + preemption.other_green)

        controller = Controller(operation.phasing, answered)
        controller.enter(state)
        controller.transfer(keep, keep if goals else frozenset(), round(max(holds), 6))
        ready, greens = controller.now, []
        for goal in goals:
            controller.transfer(goal.phases, goal.phases, controller.now)
            greens.append(controller.clear_track(goal))
        controller.serve(limited)
        return Run(state, answered, walks, ready, greens, controller.log)

    def _walk(self, phase: int, answered: float) -> tuple[float, float, float]:
        clearance = self.operation.phasing.times[phase].ped_clearance
        if self.odot:
            begun = 0.0 if self.call else answered
            return begun, begun, min(begun + clearance, answered)
        ends = answered + self.design.model.preemption.walk
        return answered, ends, ends + min(clearance, self.kept)
