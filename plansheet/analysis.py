"""Everything that is worked out from a model, short of drawing it."""

from dataclasses import dataclass

from plansheet.geometry.site import Site
from plansheet.model import Assumption, Model
from plansheet.operation.records import Operation, SequenceItem, Simulation, Study
from plansheet.review.finding import Finding


@dataclass(frozen=True)
class Analysis:
    model: Model
    site: Site
    studies: tuple[Study, ...]  # one for each of `site.approaches`, in that order
    operation: Operation | None  # None without a signal
    sequence: tuple[SequenceItem, ...]
    simulation: Simulation | None  # None where nothing is preempted
    findings: tuple[Finding, ...]  # violations first
    assumptions: tuple[Assumption, ...]
