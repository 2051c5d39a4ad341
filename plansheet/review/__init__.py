"""Rules that turn a design into findings, filed by source."""

import importlib
import pkgutil

from plansheet.geometry.devices import Device
from plansheet.preemption.records import Design, Simulation
from plansheet.review import rules
from plansheet.review.case import Case, Rule
from plansheet.review.finding import Finding

_ORDER = ("violation", "warning", "info")


def review(
    design: Design, simulation: Simulation | None, devices: tuple[Device, ...] = ()
) -> tuple[Finding, ...]:
    """The findings of every rule, the gravest first."""
    case = Case(design.site, design.studies, design.operation, simulation, devices, others=design.others)
    findings = dict.fromkeys(finding for rule in _rules() for finding in rule(case))
    return tuple(sorted(findings, key=lambda finding: (_ORDER.index(finding.level), finding.rule)))


def _rules() -> list[Rule]:
    names = [f"{rules.__name__}.{module.name}" for module in pkgutil.iter_modules(rules.__path__)]
    return [rule for name in names for rule in importlib.import_module(name).RULES]
