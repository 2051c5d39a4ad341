"""Trying a cure on the model. A finding offers only one that has been seen to work."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from pydantic import ValidationError

from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model.changing import Changes, changed
from plansheet.preemption.design import work_out
from plansheet.preemption.records import Design
from plansheet.signal.phasing import find_phasing
from plansheet.signal.wording import number

_MOVES_NOTHING = ("preemption.", "signal.", "application.")


class Cure(NamedTuple):
    told: str  # what the designer would do, as a clause: "add Ø3 to vcoi_phases"
    changes: Changes


def retry(design: Design, changes: Changes) -> Design | None:
    """The design again with some keys changed; None if the model would then be refused."""
    try:
        model = changed(design.model, changes)
        in_place = all(key.startswith(_MOVES_NOTHING) for key in changes)
        site = replace(design.site, model=model) if in_place else lay_out(model)
        if len(site.approaches) != len(design.studies):
            return None
        return work_out(site, find_phasing(site)[0], [study.sight for study in design.studies])
    except (InputError, ValidationError):
        return None


def first_that_works(design: Design, cures: Iterable[Cure], cured: Callable[[Design], bool]) -> Cure | None:
    for cure in cures:
        if (after := retry(design, cure.changes)) and cured(after):
            return cure._replace(told=cure.told + _price(design, after))
    return None


def _price(before: Design, after: Design) -> str:
    """A cure that needs more of the railroad says so."""
    was, now = (max(study.shortfall for study in design.studies) for design in (before, after))
    return f"; the railroad must then give {number(now)} s more than it does" if now > was else ""


def offer(cure: Cure | None) -> str:
    """The sentence that ends a finding."""
    return f"To cure it, {cure.told}." if cure else "No one change that was tried cures it."
