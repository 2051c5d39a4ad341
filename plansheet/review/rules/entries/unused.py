"""Keys that are entered, and have no effect on this site."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from plansheet.geometry.sight.records import FARTHEST
from plansheet.model.keys import Entered, entered_values
from plansheet.model.legs import Leg
from plansheet.model.spelling import loose
from plansheet.preemption.kinds import ODOT_OPERATIONS
from plansheet.review.case import Case
from plansheet.review.finding import Finding

SOURCE = "the model"


class Idle(NamedTuple):
    """Keys that do nothing under a condition. A key stands for those below it too, and * for a name."""

    keys: str
    when: Callable[[Case, Entered], object]
    why: str
    fact: bool = False  # it describes the site truly, and nobody need have meant an effect


def _under(section: str, names: str) -> str:
    return " ".join(f"{section}.{name}" for name in names.split())


def _kind(case: Case) -> str:
    return case.operation.kind if case.operation else "none"


def _leg(case: Case, entry: Entered) -> Leg:
    return case.model.legs[entry.names[0]]


def _devices_of(case: Case, entry: Entered) -> set[str]:
    """The kinds of device that an `existing` list could speak of."""
    at = entry.key.removesuffix("existing") if entry.names else ""
    medians = ["median"] * any(device.kind == "median" for device in case.devices)
    return {*(device.kind for device in case.devices if device.key.startswith(at)), *medians}


def _all_have_their_own(case: Case, entry: Entered) -> bool:
    """Whether no phase is left to take a default."""
    if entry.names[0] != "default" or not case.operation:
        return False
    name, phases, phasing = entry.key.rpartition(".")[2], case.model.signal.phases, case.operation.phasing
    wanting = phasing.pedestrian if name == "ped_clearance" else phasing.every_time
    return all(getattr(phases.get(phase), name, None) is not None for phase in wanting)


def _built_in_block(case: Case) -> str:
    return loose(case.model.project.title_block)


_FORMS = _under(
    "preemption",
    "delay controller_response min_green separation apt_provided ped_clearance ped_clearance_with "
    "variability turning_radius left_turn_truck clear other_green walk gate_timing.proportion",
)
_OPERATION = _under(
    "preemption",
    "pcoi vcoi apt_provided reservice gate_down_circuit limited_service existing_pcoi vcoi_phases ptr_signs "
    "type7 extra_time_on_release sequence_template observed.*.apt_provided",
)
_PEDESTRIANS = _under("preemption", "ped_clearance ped_clearance_with walk")
_EXIT_GATES = (
    _under(
        "crossing",
        "exit_gate_mode exit_gate_delay exit_gate_fails devices.*.in.exit_gate devices.*.out.exit_gate ",
    )
    + " "
    + _under("preemption.gate_timing", "length acceleration max_speed grade exit_offset exit_descent")
)
_GATES = (
    _under("crossing", "gate_delay gate_descent gate_rise")
    + " "
    + _under("preemption", "gate_down_circuit gate_timing.offset gate_timing.proportion")
)

# The first row that fits a key gives the reason.
IDLE = (
    Idle(
        f"{_FORMS} {_OPERATION} preemption.operation preemption.pedestrian_activity signal.rings "
        "signal.phases signal.interconnect signal.backup_power",
        lambda case, entry: not case.operation and entry.value != "none",
        "no leg has a phase, so there is no signal",
    ),
    Idle(
        f"{_OPERATION} preemption.operation preemption.clearance_time signal.interconnect "
        "crossing.constant_warning crossing.health_monitoring",
        lambda case, entry: case.model.crossing.warning == "passive" and entry.value != "none",
        "a passive crossing has no train detection",
    ),
    Idle(
        f"{_OPERATION} signal.interconnect", lambda case, _: not case.preempted, "the signal is not preempted"
    ),
    Idle(
        f"{_FORMS} preemption.vcoi preemption.vcoi_phases preemption.gate_down_circuit",
        lambda case, _: not case.timed(),
        "no traffic crosses the tracks toward a signal",
    ),
    Idle(_GATES, lambda case, _: not case.model.crossing.gated, "there are no gates"),
    Idle(
        _EXIT_GATES,
        lambda case, _: case.model.crossing.warning != "four-quadrant",
        "there are no exit gates, since crossing.warning is not four-quadrant",
    ),
    Idle(
        "crossing.devices.*.in.exit_gate",
        lambda case, _: case.site.layout == "through",
        "where a track runs through the intersection, an exit gate is entered under `out` of its own leg",
    ),
    Idle(
        "crossing.devices.*.out",
        lambda case, entry: (
            case.site.layout == "through" and not entry.key.endswith((".exit_gate", ".existing"))
        ),
        "where a track runs through the intersection, only an exit gate stands on the way out",
    ),
    Idle(
        "preemption.gate_timing.offset",
        lambda case, _: (
            not case.with_exit_gates()
            and (not case.timed() or case.model.preemption.gate_timing.proportion is not None)
        ),
        "there are no exit gates, and WUTC line 58 does not rest on it",
    ),
    Idle(
        "preemption.operation",
        lambda case, entry: (
            entry.value == "odot-advanced"
            and not (case.operation and case.operation.pcoi and case.clear_outs)
        ),
        "odot-advanced moves vehicles early only with both a PCOI and a VCOI",
        fact=True,
    ),
    Idle(
        "preemption.pcoi preemption.existing_pcoi",
        lambda case, _: _kind(case) not in ODOT_OPERATIONS,
        "only ODOT's two operations have a PCOI",
    ),
    Idle(
        _PEDESTRIANS,
        lambda case, _: _kind(case) in ODOT_OPERATIONS,
        "under ODOT's operations pedestrians clear in the PCOI",
    ),
    Idle(
        f"{_PEDESTRIANS} preemption.pedestrian_activity",
        lambda case, _: case.operation and not case.operation.phasing.longest("ped_clearance"),
        "no phase has a pedestrian clearance",
    ),
    Idle(
        "preemption.ped_clearance",
        lambda case, entry: (
            case.operation
            and entry.value != "suggested"
            and entry.value > case.operation.phasing.longest("ped_clearance")
        ),
        "it can only shorten a phase's own pedestrian clearance, and is longer than any",
    ),
    Idle(
        "preemption.vcoi preemption.vcoi_phases preemption.gate_down_circuit",
        lambda case, _: not case.clear_outs,
        "there is no track clearance green",
    ),
    Idle(
        "preemption.apt_provided preemption.observed.*.apt_provided",
        lambda case, _: _kind(case) == "simultaneous",
        "there is no advance input",
    ),
    Idle(
        "preemption.turning_radius preemption.left_turn_truck",
        lambda case, _: not any(study.approach.truck_turns for study, _ in case.timed()),
        "no left turn leads toward the tracks across a queue",
    ),
    Idle(
        "preemption.turning_radius",
        lambda case, _: not case.model.preemption.left_turn_truck,
        "left_turn_truck is false",
    ),
    Idle(
        "preemption.clear",
        lambda case, _: all((s.distances.csd or 0) <= s.distances.vehicle_length for s, _ in case.timed()),
        "the storage is no longer than the design vehicle",
        fact=True,
    ),
    Idle(
        "signal.phases.*.yellow signal.phases.*.red signal.phases.*.ped_clearance",
        _all_have_their_own,
        "no phase is left to take the default",
        fact=True,
    ),
    Idle(
        _under("legs.*", "stop_line stop_line_bearing crosswalk pole left_turn"),
        lambda case, _: not case.site.mouths,
        "two legs make a plain road, with no intersection",
    ),
    Idle(
        _under("legs.*", "stop_line stop_line_bearing pole left_turn"),
        lambda case, entry: not _leg(case, entry).lane_count,
        "the leg has no lanes in",
    ),
    Idle(
        "legs.*.pole legs.*.left_turn.mode",
        lambda case, entry: not (_leg(case, entry).phase or _leg(case, entry).left_turn.phase),
        "the leg has no phase",
    ),
    Idle("legs.*.median_length", lambda case, entry: not _leg(case, entry).median, "the leg has no median"),
    Idle(
        "legs.*.median_length",
        lambda case, entry: entry.names[0] not in case.site.crossed_legs,
        "it is measured from a crossing, and no track crosses this leg",
    ),
    Idle(
        "crossing.devices.*.in.marking_lanes crossing.devices.*.out.marking_lanes",
        lambda case, entry: (
            entry.value and not any(d.key == entry.key.removesuffix("_lanes") for d in case.devices)
        ),
        "the approach has no RXR marking",
    ),
    Idle(
        "location.units",
        lambda case, _: case.model.location.easting is None,
        "it is the unit of easting and northing, and there are none",
    ),
    Idle(
        "location.base_map_units location.base_map_layers",
        lambda case, _: not case.model.location.base_map,
        "there is no base_map",
    ),
    Idle(
        "sheets.scale", lambda case, _: not case.operation, "it is the preemption plan's, and there is none"
    ),
    Idle(
        "sight_readings.*.limited_by",
        lambda case, entry: case.model.sight_readings[int(entry.names[0])].visible >= FARTHEST,
        "a view of 400 ft or more counts as open",
        fact=True,
    ),
)
_PATTERNS = [(re.compile(rf"(?:{'|'.join(map(re.escape, row.keys.split()))})(?:\.|$)"), row) for row in IDLE]


def unused_settings(case: Case) -> Iterator[Finding]:
    for entry in entered_values(case.model):
        row = next(
            (row for keys, row in _PATTERNS if keys.match(entry.pattern) and row.when(case, entry)), None
        )
        # To enter that there is none of something, where there can be none, is no mistake.
        if row is None or (entry.default == "auto" and entry.value in ("auto", False)):
            continue
        meant = not row.fact and bool(entry.value or entry.default)
        cure = " Remove it, or correct what rules it out." * meant
        message = f"{entry.key} has no effect here: {row.why}.{cure}"
        yield Finding("unused-setting", "warning" if meant else "info", SOURCE, message, entry.key)


CHECKS = (unused_settings,)
