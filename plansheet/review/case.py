"""What a rule is given to look at."""

from collections.abc import Callable, Iterable

from plansheet.frozen import frozen
from plansheet.geometry.devices import Device
from plansheet.preemption.records import Design, Simulation
from plansheet.review.finding import Finding


@frozen
class Case(Design):
    simulation: Simulation | None
    devices: tuple[Device, ...] = ()


Rule = Callable[[Case], Iterable[Finding]]
