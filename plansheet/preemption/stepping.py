"""One entry into preemption, from one moment of the cycle to limited service."""

from dataclasses import dataclass, field

from plansheet.preemption.design import governing, has_gate_down_circuit
from plansheet.preemption.kinds import ODOT_OPERATIONS, min_green
from plansheet.preemption.pedestrians import kept_clearance, ped_clearance_with
from plansheet.preemption.records import Design, Operation, Study
from plansheet.signal.controller import Controller, Goal, Log, Moment, State


@dataclass(frozen=True)
class Run:
    """Times count from the railroad's first input."""

    state: State
    answered: float  # when the controller was in that state
    walks: dict[int, tuple[float, float, float]]  # by phase: WALK's start and end, and its clearance's end
    ready: float  # when every green that must end has cleared
    greens: list[tuple[float, float]]  # each track clearance green's start and end
    log: Log
    released: float | None = None  # when the train before this one released the signal, if there was one
    exit_log: Log = field(default_factory=list)  # from then until `answered`


class Preemptor:
    """The controller's preemption settings, and the times that the railroad really gives."""

    def __init__(self, design: Design, operation: Operation) -> None:
        self.design, self.operation = design, operation
        model, preemption = design.model, design.model.preemption
        self.odot = operation.kind in ODOT_OPERATIONS
        given = preemption.apt_provided if preemption.entered("apt_provided") else operation.pcoi
        self.call = (operation.pcoi and given) or 0.0  # the input from which vehicles are sure to be moved
        self.response = round(preemption.delay + preemption.controller_response, 6)
        self.min_green = min_green(model)
        self.kept = 0.0 if self.odot else kept_clearance(design.site, operation.phasing)
        self.ped_clearance_with = ped_clearance_with(model)
        self.studies = {study.approach.leg: study for study, _ in design.timed()}

    def flashers(self, study: Study, slow_train: bool) -> float:
        if self.operation.kind != "advance":
            return self.call
        handling = governing(self.design.model, study, "multiplier") if slow_train else 1
        return study.advance_provided * handling

    def goals(self, slow_train: bool) -> list[Goal]:
        goals = []
        for clear_out in self.operation.clear_outs:
            studies = [self.studies[leg] for leg in clear_out.legs]
            gated = [study for study in studies if has_gate_down_circuit(self.design.model, study)]
            held = max((self.flashers(s, slow_train) + (s.gates_down or 0) for s in gated), default=0.0)
            goals.append(Goal(frozenset(clear_out.phases), clear_out.green, self.call + self.response, held))
        return goals

    def openings(self, state: State) -> list[float]:
        """When vehicles can start to be moved. Under odot-advanced, only a pedestrian call delays it."""
        late = self.call + self.response
        early = self.operation.kind == "odot-advanced" and self.operation.clear_outs and self.call
        return [self.response, late] if early and not state.walking else [late]

    def run(self, state: State, answered: float, goals: list[Goal], least_green: float = 0.0) -> Run:
        """`least_green` is green that the phases keep whatever the minimum on entry."""
        operation = self.operation
        limited = operation.limited_service_vehicle
        keep = goals[0].phases if goals else frozenset(limited)
        walks = {m.phase: self._walk(m, answered) for m in state.moments if m.stage == "walk"}
        undisturbed = () if goals else operation.limited_service_pedestrian
        holds = {phase: end for phase, (_, _, end) in walks.items() if phase not in undisturbed}
        for phase, _, elapsed in (m for m in state.moments if m.phase not in keep and not m.ending):
            # Under ODOT's operations a WALK began before the advance input, and its green with it.
            began = walks[phase][0] if phase in walks else answered - elapsed
            served = max(answered, began + max(self.min_green, least_green))
            for_vehicles = served + self.design.model.preemption.other_green
            holds[phase] = round(max(for_vehicles, holds.get(phase, answered) - self._overlap(phase)), 6)

        controller = Controller(operation.phasing, answered)
        controller.enter(state)
        controller.transfer(keep, keep if goals else (), holds)
        ready, greens = controller.now, []
        for goal in goals:
            controller.transfer(goal.phases, goal.phases)
            greens.append(controller.clear_track(goal))
        controller.serve(limited)
        return Run(state, answered, walks, ready, greens, controller.log)

    def _walk(self, moment: Moment, answered: float) -> tuple[float, float, float]:
        clearance = self.operation.phasing.times[moment.phase].ped_clearance
        if self.odot:
            begun = 0.0 if self.call else answered
            return begun, begun, min(begun + clearance, answered)
        begun = answered - moment.elapsed
        ends = max(answered, begun + self.design.model.preemption.walk)
        return begun, ends, round(ends + min(clearance, self.kept), 6)

    def _overlap(self, phase: int) -> float:
        """How long flashing DON'T WALK may outlast its green: TxDOT lines 23 and 24."""
        times = self.operation.phasing.times[phase]
        overlaps = {"green": 0.0, "yellow": times.yellow, "yellow-and-red": times.yellow + times.red}
        return overlaps[self.ped_clearance_with]
