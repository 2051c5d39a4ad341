"""Cures that a finding only names. To try one takes a whole analysis, so that waits until someone asks."""

from collections.abc import Callable
from typing import get_args

from plansheet.model.changing import Changes
from plansheet.model.preemption import VehicleName
from plansheet.review.finding import Finding
from plansheet.review.rules.hardware import MEDIAN_FOR_A_GATE
from plansheet.rounding import round_up
from plansheet.timing.vehicles import vehicle_length

_Propose = Callable[[Finding], list[Changes]]


def _one_of(*values: object) -> _Propose:
    return lambda finding: [{finding.key: value} for value in values]


def _only_at(endings: tuple[str, ...], propose: _Propose) -> _Propose:
    return lambda finding: propose(finding) if finding.key.endswith(endings) else []


def _the_limit(finding: Finding) -> list[Changes]:
    return [] if finding.limit is None else [{finding.key: round_up(finding.limit)}]


def _earlier_start(finding: Finding) -> list[Changes]:
    """A clear-out that was entered may then end too soon."""
    [changes] = _the_limit(finding)
    return [changes, {**changes, "preemption.vcoi": "auto"}]


def _long_enough(finding: Finding) -> list[Changes]:
    names = sorted(get_args(VehicleName), key=vehicle_length)
    return [{finding.key: next(name for name in names if vehicle_length(name) >= (finding.limit or 0))}]


def _parallel_arm(finding: Finding) -> list[Changes]:
    named = "arm: parallel" in finding.message
    return [{f"{finding.key.rpartition('.')[0]}.arm": "parallel"}] if named else []


def _raised_median(finding: Finding) -> list[Changes]:
    return [{finding.key: MEDIAN_FOR_A_GATE}] if "Add a raised median" in finding.message else []


_ON, _LEFT_OUT = _one_of(True), _one_of(None)
_PROPOSALS: dict[str, _Propose] = {
    "advance-pedestrian-short": _the_limit,
    "advance-sign-misplaced": _LEFT_OUT,
    "arrow-over-shared-lane": lambda finding: [{f"{finding.key}.mode": "protected-permissive"}],
    "backup-power": _ON,
    "clearance-time-short": _the_limit,
    "constant-warning": _ON,
    "design-vehicle-small": _long_enough,
    "detectable-warning": _LEFT_OUT,
    "device-in-intersection": _parallel_arm,
    "entries-disagree": _only_at((".length", ".turning_radius", ".grade"), _LEFT_OUT),
    "exit-gate-fail-safe": _one_of("up"),
    "exit-gate-mode": _one_of("dynamic"),
    "gate-arm-long": _raised_median,
    "gate-down-circuit": _ON,
    "gate-rise-slow": _the_limit,
    "gate-strikes-vehicle": _only_at((".apt_provided", ".gate_delay"), _earlier_start),
    "gate-timing-grade": _LEFT_OUT,
    "health-monitoring": _ON,
    "interconnect-unsupervised": _one_of("supervised", "double-break"),
    "label-unknown": _LEFT_OUT,
    "median-short": _the_limit,
    "observation-impossible": _LEFT_OUT,
    "pcoi-not-provided": _the_limit,
    "ped-clearance-short": _the_limit,
    "sheet-absent": lambda finding: [] if finding.key.endswith(".sheets") else _LEFT_OUT(finding),
    "skew-sign": _one_of(True, False),
    "stop-line-from-device": _LEFT_OUT,
    "stop-line-near-rail": _LEFT_OUT,
    "storage-not-counted": _LEFT_OUT,
    "unused-phase": lambda finding: (
        [{finding.key.removesuffix(".phase"): None}] if finding.level == "warning" else []
    ),
    "unused-setting": lambda finding: _LEFT_OUT(finding) if finding.level == "warning" else [],
    "vcoi-omitted": _one_of("auto"),
    "vcoi-optional": _one_of(False),
}


def proposals(finding: Finding) -> list[Changes]:
    """None has been tried. A finding with a tried cure of its own has none."""
    propose = _PROPOSALS.get(finding.rule)
    return propose(finding) if propose and not finding.changes else []
