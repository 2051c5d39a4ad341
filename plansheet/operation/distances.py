"""An approach's lengths, rounded once so that each is the same wherever it appears."""

from plansheet.geometry.site import Approach
from plansheet.model import Model
from plansheet.operation.records import Distances
from plansheet.rounding import round_up
from plansheet.timing.vehicles import vehicle_length

# AASHTO's stopping sight distance, not among the sources.
_REACTION = 2.5  # s
_DECELERATION = 11.2  # ft/s²


def hundredths(length: float) -> float:
    """Dust is dropped first, so that turning a site cannot tip a length that ends in 5."""
    return round(round(length, 6), 2) + 0.0


def design_length(model: Model) -> float:
    return hundredths(vehicle_length(model.preemption.design_vehicle) + model.preemption.extra_length)


def stopping_sight_distance(speed: float) -> float:
    return 5 * round_up((1.47 * speed * _REACTION + 1.075 * speed**2 / _DECELERATION) / 5, 0)


def distances_of(model: Model, approach: Approach) -> Distances:
    mtcd, sbd, length = hundredths(approach.mtcd.length), hundredths(approach.sbd), design_length(model)
    return Distances(
        csd=hundredths(approach.csd.length) if approach.csd else None,
        mtcd=mtcd,
        mtcd_from_stop_line=hundredths(approach.mtcd_from_stop_line.length),
        sbd=sbd,
        dvcd=hundredths(mtcd + sbd + length),
        ssd=stopping_sight_distance(approach.road.leg.speed),
        vehicle_length=length,
    )
