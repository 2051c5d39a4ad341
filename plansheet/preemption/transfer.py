"""The forms' lines on right-of-way transfer: which phase is the worst, and its own times."""

from dataclasses import dataclass, replace
from typing import Literal

from plansheet.geometry.site import Site
from plansheet.model import Model
from plansheet.model.preemption import Method
from plansheet.preemption.entries import ModelEntry, derived, keyed
from plansheet.preemption.kinds import ODOT_OPERATIONS, min_green, operation_kind
from plansheet.preemption.pedestrians import kept_clearance, ped_clearance_with
from plansheet.rounding import round_up
from plansheet.signal.records import Phasing

_Interval = Literal["yellow", "red", "ped_clearance"]
# By their names in LINES. A form takes those that it has a line for.
Named = dict[str, ModelEntry | None]


@dataclass(frozen=True)
class Wait:
    """The clear-outs that run before an approach's own."""

    legs: tuple[str, ...]
    phases: tuple[int, ...]  # of the last of them
    latest_end: float  # of their last green, from the call
    least: float  # the shortest that they can take, with their yellow and red


def vehicle_lines(
    model: Model, phasing: Phasing, method: Method, clearing: tuple[int, ...], wait: Wait | None
) -> Named:
    """`clearing` are the track clearance phases, which keep their green."""
    greens: Named = {"min_green": _min_green(model), "other_green": _other_green(model, wait)}
    times = phasing.every_time
    if method == "txdot":
        return greens | {name: _longest(model, phasing, name) for name in ("yellow", "red")}
    green = sum(round_up(float(entry.value)) for entry in greens.values() if entry)

    def takes(phase: int) -> tuple[float, bool, bool]:
        conflicts = bool(wait) or phase not in clearing
        time = times[phase].yellow + times[phase].red + (green if conflicts else 0)
        return round(time, 6), conflicts, phase in phasing.vehicle

    worst = max(sorted(wait.phases if wait else times), key=takes)
    why = "it ends the earlier clear-out" if wait else "of the conflicting phases, it takes longest to end"
    if not takes(worst)[1]:
        why = "a track clearance phase, whose yellow and red outlast any conflicting phase once begun"
        greens = dict.fromkeys(greens, derived(0, f"Ø{worst} has just turned yellow"))
    own = {name: _own(model, phasing, worst, name) for name in ("yellow", "red")}
    return {"vehicle_phase": derived(worst, why), **greens, **own}


def pedestrian_lines(site: Site, phasing: Phasing, observed: float | None) -> Named:
    """`observed` is the clearance that was entered on the form's own line."""
    model, times = site.model, phasing.every_time
    names = ("walk", "ped_clearance", "ped_yellow", "ped_red")
    if operation_kind(model) in ODOT_OPERATIONS:
        return dict.fromkeys(names, derived(0, "pedestrians clear in the PCOI, before this time starts"))
    if not phasing.longest("ped_clearance"):
        return dict.fromkeys(names, derived(0, "no pedestrian phase"))
    kept = kept_clearance(site, phasing) if observed is None else observed
    lines = {
        phase: _walk_ended(model, phasing, phase, kept)
        for phase in sorted(times)
        if times[phase].ped_clearance
    }
    worst = max(lines, key=lambda phase: round(sum(float(e.value) for e in lines[phase].values()), 6))
    return {
        "pedestrian_phase": derived(worst, "its clearance, yellow and red take longest"),
        "walk": keyed(model.preemption, "preemption.walk"),
        **lines[worst],
    }


def transfer_with_one_setting(site: Site, phasing: Phasing) -> float:
    """The transfer of a controller that gives every phase the longest clearance, yellow and red on entry."""
    model, preemption = site.model, site.model.preemption
    yellow, red = phasing.longest("yellow"), phasing.longest("red")
    time = min_green(model) + preemption.other_green + yellow + red
    if operation_kind(model) not in ODOT_OPERATIONS and phasing.longest("ped_clearance"):
        overlap = {"green": 0, "yellow": yellow, "yellow-and-red": yellow + red}[ped_clearance_with(model)]
        time = max(time, preemption.walk + max(kept_clearance(site, phasing) - overlap, 0) + yellow + red)
    return round_up(preemption.delay + preemption.controller_response + time)


def _walk_ended(model: Model, phasing: Phasing, phase: int, kept: float) -> dict[str, ModelEntry]:
    """One phase's clearance, and what of its yellow and red comes after that."""
    clearance, key = _own(model, phasing, phase, "ped_clearance"), "preemption.ped_clearance"
    # An observation over every phase's own time could be any phase's.
    if kept < float(clearance.value) or kept > phasing.longest("ped_clearance"):
        clearance = ModelEntry(kept, key, "entered", key)
    lines = {"ped_clearance": clearance}
    overlapped = {"green": (), "yellow": ("yellow",), "yellow-and-red": ("yellow", "red")}
    flashing = float(clearance.value)
    for name in ("yellow", "red"):
        entry = _own(model, phasing, phase, name)
        if name in overlapped[ped_clearance_with(model)]:
            # A yellow that starts at the call is in the vehicle time. One that waits for a WALK is not.
            outlasts = max(round_up(float(entry.value) - flashing), 0.0) if model.preemption.walk else 0.0
            flashing = max(flashing - float(entry.value), 0.0)
            note = f"flashing DON'T WALK times with the {name}{', which outlasts it' if outlasts else ''}"
            entry = derived(outlasts + 0.0, note, "preemption.ped_clearance_with")
        lines[f"ped_{name}"] = entry
    return lines


def _min_green(model: Model) -> ModelEntry | None:
    if min_green(model) == model.preemption.min_green:
        return keyed(model.preemption, "preemption.min_green", "assumed")
    note = "ODOT 16.5.3, step 4: other greens end at once"
    return ModelEntry(min_green(model), note, "default", "preemption.min_green")


def _other_green(model: Model, wait: Wait | None) -> ModelEntry | None:
    preemption, key = model.preemption, "preemption.other_green"
    if wait is None:
        return keyed(preemption, key)
    # The form then adds the yellow and red that end the earlier clear-out.
    counted = preemption.delay + preemption.controller_response + min_green(model)
    note = f"the rest of the transfer to leg {' and '.join(wait.legs)}, and its track clearance green"
    return derived(round_up(max(wait.latest_end - counted, 0)), note, key)


def _longest(model: Model, phasing: Phasing, interval: _Interval) -> ModelEntry:
    entries = (_own(model, phasing, phase, interval) for phase in phasing.every_time)
    longest = max(entries, key=lambda entry: (entry.value, entry.origin == "entered"))
    source = f"{longest.key}, " if longest.origin == "entered" else ""
    return replace(longest, note=f"{source}the longest of any phase")


def _own(model: Model, phasing: Phasing, phase: int, interval: _Interval) -> ModelEntry:
    time: float = getattr(phasing.every_time[phase], interval)
    for name in (phase, "default"):
        if getattr(model.signal.phases.get(name), interval, None) is not None:
            key = f"signal.phases.{name}.{interval}"
            return ModelEntry(time, key if name == phase else f"{key}, for Ø{phase}", "entered", key)
    return ModelEntry(time, f"for Ø{phase}", "assumed", "signal.phases")
