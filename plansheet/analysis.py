"""Everything that is worked out from a model, short of drawing it."""

from dataclasses import dataclass
from typing import Any

from plansheet.geometry.devices import Device, place_devices
from plansheet.geometry.ground import ground
from plansheet.geometry.layout import lay_out
from plansheet.geometry.sight import sight_assumptions, survey_sight
from plansheet.geometry.site import Site
from plansheet.model import Assumption, Model
from plansheet.preemption.assumptions import timing_assumptions, unconfirmed
from plansheet.preemption.design import work_out
from plansheet.preemption.distances import design_length
from plansheet.preemption.records import Design, Operation, SequenceItem, Simulation, Study
from plansheet.preemption.sequence import sequence_text
from plansheet.preemption.simulation import simulate
from plansheet.results import results_of
from plansheet.review import review
from plansheet.review.finding import Finding
from plansheet.signal.phasing import find_phasing


@dataclass(frozen=True)
class Analysis:
    model: Model
    site: Site
    devices: tuple[Device, ...]
    studies: tuple[Study, ...]  # one for each of `site.approaches`, in that order
    operation: Operation | None  # None without a signal
    sequence: tuple[SequenceItem, ...]
    simulation: Simulation | None  # None where nothing is preempted
    findings: tuple[Finding, ...]  # violations first
    assumptions: tuple[Assumption, ...]
    others: tuple[Study, ...] = ()  # one for each of `site.other_approaches`

    @property
    def design(self) -> Design:
        return Design(self.site, self.studies, self.operation, others=self.others)

    @property
    def all_studies(self) -> tuple[Study, ...]:
        return self.studies + self.others

    def results(self) -> dict[str, Any]:
        """What results.json holds."""
        return results_of(
            self.design, self.devices, self.sequence, self.simulation, self.findings, self.assumptions
        )


def analyze(model: Model) -> Analysis:
    """Measure the site, time it, derive its operation and review it. Raises InputError."""
    ground(model)  # only to refuse a location that the sheets could not use
    site = lay_out(model)
    phasing, signal_assumptions = find_phasing(site)
    design = work_out(site, phasing, survey_sight(site, design_length(model)))
    simulation, devices = simulate(design), place_devices(site, design_length(model))
    assumptions: dict[str, Assumption] = {}
    for assumption in (
        *signal_assumptions,
        *site.assumptions,
        *timing_assumptions(design),
        *sight_assumptions(model),
        *unconfirmed(model),
    ):
        assumptions.setdefault(assumption.key, assumption)
    return Analysis(
        model=model,
        site=site,
        devices=devices,
        studies=design.studies,
        operation=design.operation,
        sequence=sequence_text(design),
        simulation=simulation,
        findings=review(design, simulation, devices),
        assumptions=tuple(assumptions.values()),
        others=design.others,
    )
