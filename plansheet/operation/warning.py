"""The least time for which the flashers run before a train, whether or not a signal lies ahead."""

from plansheet.model import Model
from plansheet.operation.records import Study
from plansheet.rounding import round_up
from plansheet.timing.railroad import MINIMUM_TIME


def min_warning(model: Model, study: Study) -> float:
    if study.timing:
        return study.timing.min_warning
    if model.preemption.clearance_time is not None:
        return MINIMUM_TIME + model.preemption.clearance_time
    mtcd = study.distances.mtcd if model.method == "txdot" else study.distances.mtcd_from_stop_line
    return MINIMUM_TIME + round_up(max(mtcd - 35, 0) / 10, 0)  # as TxDOT line 46 and WUTC line 31
