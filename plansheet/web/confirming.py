"""Confirming a value: an assumed one is written into the model, and a guess is taken off the list."""

import json
import re

from plansheet.analysis import Analysis
from plansheet.importers.merging import PLACEHOLDER_COMMENT, PLACEHOLDER_NOTE
from plansheet.model import Assumption
from plansheet.model.reading import typed_data
from plansheet.web.dragging import heads_at, path_in, stop_line_at
from plansheet.web.keys import Changes, relist, set_values, unconfirmed, value_at


def confirm(text: str, analysis: Analysis, *keys: str) -> str:
    listed = iter(analysis.model.unconfirmed)  # the same keys in the same order, in the model's own spelling
    text = relist(text, lambda typed: None if next(listed, typed) in keys else typed)
    for assumption in analysis.assumptions:
        text = _entered(text, analysis, assumption) if assumption.key in keys else text
    return text


def _entered(text: str, analysis: Analysis, assumption: Assumption) -> str:
    key, value = assumption.key, assumption.value
    path, is_guess = path_in(analysis.site, key), key in analysis.model.unconfirmed
    if key == "preemption.advance_pedestrian" and analysis.model.preemption.advance_pedestrian is True:
        is_guess = False  # what is shown to be confirmed is the time, which `true` leaves to be worked out
    if is_guess and (value_at(typed_data(text), path) is not None or not isinstance(value, float | int)):
        return text
    changes: Changes = {path: value}
    match path:
        case ("obstructions",):
            changes = {path: []}
        case ("signal", "rings"):
            changes = {path: json.loads(f"[{value}]")}
        case ("legs", str(leg), "stop_line") if isinstance(value, float):
            changes = stop_line_at(analysis.site, leg, value)
        case (*_, "pre_signal" | "queue_cutter", "heads") if isinstance(value, float):
            owner = next(each for each in analysis.site.all_approaches if key.startswith(f"{each.key}."))
            changes = heads_at(analysis.site, owner, value)
    return set_values(text, changes)


def without_placeholder(text: str) -> str:
    """An import's warning that its track is made up goes once no track's place is a guess."""
    notes = value_at(typed_data(text), ("project", "notes")) if "PLACEHOLDER" in text else None
    if not isinstance(notes, list) or PLACEHOLDER_NOTE not in notes:
        return text
    if any(
        re.fullmatch(r"(?i)tracks\..+\.(crosses|at|bearing|through|path)", key) for key in unconfirmed(text)
    ):
        return text
    text = re.sub(rf"(?m)^ *# {re.escape(PLACEHOLDER_COMMENT)}\n", "", text)
    return set_values(
        text, {("project", "notes"): [note for note in notes if note != PLACEHOLDER_NOTE] or None}
    )
