"""The MUTCD, 11th edition. Its text is not among the sources, so the engineer confirms these."""

from collections.abc import Iterator

from plansheet.preemption.distances import hundredths
from plansheet.review.case import Case
from plansheet.review.finding import Finding, Level
from plansheet.signal.wording import number

NEAR_SIGNAL = 200  # feet; Section 8D.09
NEAR_SIGNAL_IN_OREGON = 215  # feet; ODOT 16.1


def preemption_required(case: Case) -> Iterator[Finding]:
    model = case.model
    if not case.operation:
        return
    oregon = model.project.state == "OR"
    limit, source = (NEAR_SIGNAL_IN_OREGON, "ODOT 16.1") if oregon else (NEAR_SIGNAL, "MUTCD 8D.09")
    # A signal with no intersection stands at the crossing itself.
    distance = hundredths(min(approach.to_intersection or 0 for approach in case.site.approaches))
    where = (
        f"The signal is {number(distance)} ft from the nearest rail"
        if distance
        else "The signal is at the track"
    )
    if distance > limit:
        message = (
            f"{where}, beyond the {limit} ft within which preemption is required. The diagnostic team "
            "decides whether queues can still reach the track."
        )
        yield Finding("preemption-optional", "info", source, message, "preemption.operation", distance, limit)
        return
    level: Level = "violation"
    key = "preemption.operation"
    if case.preempted:
        level, cure = "info", "The design provides it."
    elif model.crossing.warning == "passive":
        key = "crossing.warning"
        cure = "A passive crossing cannot call the signal: add train detection and flashers or gates."
    else:
        cure = "The design has none: choose an operation."
    message = f"{where}, within {limit} ft, so it must be preempted. {cure}"
    yield Finding("preemption-required", level, source, message, key, distance, limit)


def storage_short(case: Case) -> Iterator[Finding]:
    stopped_short = case.operation.stops_short if case.operation else ()
    for study in case.studies:
        leg, csd, length = study.approach.leg, study.distances.csd, study.distances.vehicle_length
        if csd is None or csd >= length:
            continue
        level: Level = "warning"
        if leg in stopped_short:
            level = "info"
            cure = "The design stops traffic before the track: confirm that drivers obey it there"
        else:
            cure = "Consider a pre-signal" if study.timing else "Consider signs that give the storage length"
        message = (
            f"CSD on {study.approach.label} is {number(csd)} ft, and the design vehicle is {number(length)} "
            f"ft long: stopped at the intersection, it is not clear of the track. {cure}."
        )
        yield Finding("storage-short", level, "MUTCD 8D.11", message, f"legs.{leg}.stop_line", csd, length)


RULES = (preemption_required, storage_short)
