"""The kinds of operation, and what each means for a site."""

from plansheet.geometry.site import Approach, Site
from plansheet.model import Model
from plansheet.model.preemption import OperationKind
from plansheet.signal.movements import phases_of

ODOT_OPERATIONS = ("odot", "odot-advanced")


def operation_kind(model: Model) -> OperationKind:
    """A passive crossing has no train detection, so nothing can call the signal."""
    return "none" if model.crossing.warning == "passive" else model.operation


def signal_ahead(site: Site, approach: Approach) -> bool:
    return approach.direction == "in" and bool(phases_of(site, approach.leg))


def min_green(model: Model) -> float:
    """The green that a phase keeps on entry. ODOT 16.5.3, step 4, ends every other green at once."""
    preemption = model.preemption
    at_once = operation_kind(model) in ODOT_OPERATIONS and not preemption.entered("min_green")
    return 0.0 if at_once else preemption.min_green
