"""The review of a crossing's own preempt, in the terms of the user's model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from plansheet.preemption.own_preempts import Preempt
from plansheet.review import in_order
from plansheet.review.finding import Finding

# These rules look at every crossing of the user's site already. Any other may depend on which is timed.
_OF_THE_GROUND = (
    *("entries", "fdot", "fra", "hardware", "layout", "queues", "sight", "streets", "mutcd_gates"),
    "measured",
    *("mutcd_markings", "mutcd_offsets", "mutcd_sidewalks", "mutcd_signs", "mutcd_tracks", "side_streets"),
)
# Those of them that also look at the timed storage, and so may find more.
_ALSO_TIMED = (
    "signal-nearby",
    "street-in-storage",
    "street-inside-gates",
    "crosswalk-on-track",
    "measured-differs",
    "measured-twice",
)
_UNUSED = "unused-setting"


def with_preempt(
    main: Sequence[Finding], preempt: Preempt, found: Iterable[tuple[str, Finding]]
) -> tuple[tuple[Finding, ...], tuple[Finding, ...]]:
    """The site's findings with this preempt's among them, and this preempt's alone."""
    said = {(each.rule, each.key, each.message) for each in main}
    at_key = {(each.rule, each.level, each.key) for each in main}
    own = [each for each in main if each.rule == "preempt-priority"]
    added, idle = [], set()
    for subject, finding in found:
        key = preempt.user_key(finding.key)
        told = replace(
            finding,
            key=key,
            message=preempt.user_words(finding.message),
            changes={preempt.user_key(name): value for name, value in finding.changes.items()},
        )
        idle |= {finding.key} if finding.rule == _UNUSED else set()
        if subject not in _OF_THE_GROUND:
            known = (finding.rule, key, finding.message) in said
        elif finding.rule in _ALSO_TIMED or _is_entered(preempt, key):
            known = (finding.rule, finding.level, key) in at_key
        else:
            continue
        own.append(told)
        if not known:
            added.append(replace(told, message=f"For a train at {preempt.title}: {told.message}"))
    kept = (each for each in main if each.rule != _UNUSED or each.key in idle or not _shared(preempt, each))
    return in_order([*kept, *added]), in_order(own)


def _is_entered(preempt: Preempt, key: str) -> bool:
    """Whether it is typed under `preempt`, where only the derived model can judge it."""
    entered = getattr(preempt.user_model.crossings[preempt.name].preempt, "model_fields_set", ())
    return any(f"{key}.".startswith(f"{preempt.key}.{name}.") for name in entered)


def _shared(preempt: Preempt, finding: Finding) -> bool:
    """Whether both preempts read its key, so that it is idle only if neither uses it."""
    key = finding.key
    if key.startswith("preemption."):
        return preempt.user_key(key) == key and key != "preemption.existing_pcoi"
    return key.startswith("signal.") or (key.startswith("legs.") and not key.endswith(".median_length"))
