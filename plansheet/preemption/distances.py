"""An approach's lengths, rounded once so that each is the same wherever it appears."""

from plansheet.geometry.sight import stopping_sight_distance
from plansheet.geometry.site import Approach
from plansheet.model import Model
from plansheet.preemption.records import Distances
from plansheet.timing.vehicles import vehicle_length


def hundredths(length: float) -> float:
    """Dust is dropped first, so that turning a site cannot tip a length that ends in 5."""
    return round(round(length, 6), 2) + 0.0


def design_length(model: Model) -> float:
    return hundredths(vehicle_length(model.preemption.design_vehicle) + model.preemption.extra_length)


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
