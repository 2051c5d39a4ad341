"""Trying a cure on the model. A finding offers only one that has been seen to work."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from pydantic import ValidationError

from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.geometry.sight import survey_sight
from plansheet.model.changing import Changes, changed
from plansheet.preemption.design import work_out
from plansheet.preemption.distances import design_length
from plansheet.preemption.records import Design
from plansheet.signal.phasing import find_phasing
from plansheet.signal.wording import number

_MOVES_NOTHING = ("preemption.", "signal.", "application.")


class Cure(NamedTuple):
    told: str  # what the designer would do, as a clause: "add Ø3 to vcoi_phases"
    changes: Changes


def retry(design: Design, changes: Changes, regroup: bool = False) -> Design | None:
    """The design again with some keys changed; None if the model would then be refused.

    Only with `regroup` may the signal then be timed for more approaches, or fewer.
    """
    try:
        model = changed(design.model, changes)
        in_place = all(key.startswith(_MOVES_NOTHING) for key in changes)
        site = replace(design.site, model=model) if in_place else lay_out(model)
        if len(site.approaches) != len(design.studies) and not regroup:
            return None
        sights = tuple(study.sight for study in design.all_studies)
        if len(site.all_approaches) != len(sights):
            sights = survey_sight(site, design_length(model))
        return work_out(site, find_phasing(site)[0], sights)
    except (InputError, ValidationError):
        return None


def first_that_works(
    design: Design, cures: Iterable[Cure], cured: Callable[[Design], bool], regroup: bool = False
) -> Cure | None:
    for cure in cures:
        if (after := retry(design, cure.changes, regroup)) and cured(after):
            return cure._replace(told=cure.told + _price(design, after))
    return None


def _price(before: Design, after: Design) -> str:
    """A cure that needs more of the railroad says so."""
    was, now = (max(study.shortfall for study in design.all_studies) for design in (before, after))
    return f"; the railroad must then give {number(now)} s more than it does" if now > was else ""


def offer(cure: Cure | None) -> str:
    """The sentence that ends a finding."""
    return f"To cure it, {cure.told}." if cure else "No one change that was tried cures it."
