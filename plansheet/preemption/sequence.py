"""The sequence text: the facts of a design, put into a template's words."""

from collections.abc import Iterable
from pathlib import Path

from plansheet.model import Model
from plansheet.preemption.design import has_gate_down_circuit
from plansheet.preemption.kinds import ODOT_OPERATIONS
from plansheet.preemption.outline import Facts, read_template, write_outline
from plansheet.preemption.pedestrians import kept_clearance
from plansheet.preemption.records import Design, Operation, SequenceItem
from plansheet.preemption.warning import min_warning
from plansheet.settings import settings
from plansheet.signal.records import NO_PHASES
from plansheet.signal.wording import joined, number, phase_list, phase_phrase, traffic

OWN_TEMPLATE = Path(__file__).with_name("sequence.yaml")
OVERRIDE_NAMES = {
    "preemption.pcoi": "PCOI",
    "preemption.vcoi": "VCOI",
    "preemption.vcoi_phases": "clear-out phases",
    "preemption.limited_service.vehicle": "limited service vehicle phases",
    "preemption.limited_service.pedestrian": "limited service pedestrian phases",
    "preemption.ptr_signs": "PTR signs",
    "preemption.type7": "Type 7 heads",
}
_UNSIGNALIZED = Operation("none", NO_PHASES)
_OF_A_CLEAR_OUT: Facts = {"phases": "", "approach": "", "first": True}


def sequence_text(design: Design) -> tuple[SequenceItem, ...]:
    known = facts(design)
    clear_outs: list[Facts] = [
        {"phases": phase_phrase(each.phases), "approach": _approaches(design, each.legs), "first": index == 0}
        for index, each in enumerate(design.clear_outs)
    ]
    template = read_template(_template_path(design.model), known, _OF_A_CLEAR_OUT)
    return tuple(write_outline(template.sequence, known, clear_outs))


def _template_path(model: Model) -> Path:
    if name := model.preemption.sequence_template:
        return model.file("preemption.sequence_template", name)
    return settings(model).sequence_template or OWN_TEMPLATE


def facts(design: Design) -> Facts:
    """What a template can ask about. ODOT 16.5.3 keeps the VCOI's length off the sheet."""
    operation = design.operation or _UNSIGNALIZED
    return {**_of_crossing(design), **_of_vehicles(design, operation), **_of_pedestrians(design, operation)}


def _of_crossing(design: Design) -> Facts:
    crossing = design.model.crossing
    return {
        "usdot": crossing.usdot,
        "railroad": crossing.railroad,
        "passive": crossing.warning == "passive",
        "gates": crossing.gated,
        "gate_delay": number(crossing.gate_delay),
        "exit_gates": _exit_gates(design),
        "warning_time": number(max(min_warning(design, study) for study in design.studies)),
    }


def _exit_gates(design: Design) -> str:
    crossing = design.model.crossing
    least = [sheet["18a"] for _, sheet in design.with_exit_gates()]
    if not least:
        return ""
    if crossing.exit_gate_mode == "dynamic":
        return "in each direction once no vehicle is detected on the crossing"
    if crossing.exit_gate_delay is not None:
        return f"{number(crossing.exit_gate_delay)} seconds after the entrance gates do"
    shortest, longest = number(min(least)), number(max(least))
    delay = longest if shortest == longest else f"{shortest} to {longest}"
    return f"at least {delay} seconds after the entrance gates do"


def _of_vehicles(design: Design, operation: Operation) -> Facts:
    model, site, kind = design.model, design.site, operation.kind
    clear_outs, release = operation.clear_outs, model.preemption.extra_time_on_release
    early = kind == "odot-advanced" and bool(clear_outs) and operation.pcoi is not None
    peak = phase_phrase(release) if isinstance(release, list) else "the peak movements" if release else ""
    by_legend: dict[str, list[str]] = {}
    for sign in operation.ptr_signs:
        by_legend.setdefault(sign.legend, []).append(sign.leg)
    return {
        "signal": design.operation is not None,
        "preempted": design.preempted,
        "advance": kind == "advance",
        "moves_vehicles_early": early,
        "input": "advance" if kind == "advance" else "simultaneous",
        "advance_time": _advance_time(design) if kind == "advance" else "",
        "vcoi": bool(clear_outs),
        "vcoi_phases": "; then ".join(phase_list(clear_out.phases) for clear_out in clear_outs),
        "first_phases": phase_phrase(clear_outs[0].phases) if clear_outs else "",
        "clear_outs_in_turn": len(clear_outs) > 1,
        "until_gates_down": " for at least the queue clearance time, and held until every gate reports down"
        if has_gate_down_circuit(model)
        else "",
        "stops_short": design.preempted and not clear_outs and bool(design.timed()),
        "limited_vehicles": bool(operation.limited_service_vehicle),
        "limited_service_vehicle": phase_list(operation.limited_service_vehicle) or "none",
        "conflicting_fya": phase_phrase(operation.conflicting_fya),
        "except_clear_out": ", apart from any clear-out green arrow"
        if set(operation.conflicting_fya) & set(operation.vcoi_phases)
        else "",
        "ptr_signs": "; ".join(
            f"{legend} for {_approaches(design, legs)}" for legend, legs in by_legend.items()
        ),
        "type7": joined(f"{traffic(site, leg)} left turn" for leg in operation.type7),
        "signs": _approaches(design, operation.stops_short),
        "overrides": joined(OVERRIDE_NAMES[key] for key in operation.overrides),
        "peak_movements": peak if design.preempted else "",
    }


def _advance_time(design: Design) -> str:
    """What the railroad gives, or must give where that is too little."""
    timed = {study.approach.leg: (study, timing) for study, timing in design.timed()}

    def told(legs: Iterable[str]) -> str:
        pairs = [timed[leg] for leg in legs]
        provided = min(
            (study.advance_provided for study, _ in pairs), default=design.model.preemption.apt_provided
        )
        required = max((timing.required_apt for study, timing in pairs if study.shortfall), default=None)
        if required is None:
            return f"{number(provided)} seconds"
        return f"{number(required)} seconds" + (f" ({number(provided)} now provided)" if provided else "")

    clear_outs = design.clear_outs
    if len(clear_outs) > 1:
        return "; ".join(f"{told(each.legs)} for {_approaches(design, each.legs)}" for each in clear_outs)
    return told(timed) if timed or design.model.preemption.apt_provided else ""


def _of_pedestrians(design: Design, operation: Operation) -> Facts:
    phasing, walk = operation.phasing, design.model.preemption.walk
    odot, full = operation.kind in ODOT_OPERATIONS, operation.phasing.longest("ped_clearance")
    kept = kept_clearance(design.site, phasing) if design.preempted and not odot else 0.0
    # With no clear-out to make way for, the crosswalks that stay in service are not disturbed.
    undisturbed = () if operation.clear_outs or odot else operation.limited_service_pedestrian
    walks = {*phasing.pedestrian, *(p for p, times in phasing.every_time.items() if times.ped_clearance)}
    cleared = design.preempted and bool(walks - set(undisturbed))
    cut = not kept and (odot or not walk)
    return {
        "pedestrians": bool(walks),
        "pcoi": number(operation.pcoi) if operation.pcoi else "",
        "pedestrians_cut": cleared and cut,
        "pedestrians_in_full": cleared and not cut and kept == full,
        "pedestrians_shortened": cleared and not cut and kept < full,
        "pedestrians_unchanged": bool(undisturbed) and not cleared,
        "except_pedestrians": f", except on {phase_phrase(undisturbed)}" if undisturbed else "",
        "walk_ends": f"within {number(walk)} seconds" if walk else "at once",
        "ped_clearance": number(kept),
        "limited_pedestrians": bool(operation.limited_service_pedestrian),
        "limited_service_pedestrian": phase_list(operation.limited_service_pedestrian) or "none",
    }


def _approaches(design: Design, legs: Iterable[str]) -> str:
    return joined(traffic(design.site, leg) for leg in dict.fromkeys(legs))
