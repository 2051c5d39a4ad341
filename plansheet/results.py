"""An analysis as plain data: results.json."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from plansheet.geometry.devices import Device
from plansheet.geometry.site import Site
from plansheet.model import Assumption
from plansheet.preemption.crossings import crossing_key, is_main, model_at, preempts
from plansheet.preemption.distances import from_the_field, hundredths
from plansheet.preemption.gate_timing import exit_gate_results
from plansheet.preemption.own_preempts import Preempt
from plansheet.preemption.railroad_time import railroad_time
from plansheet.preemption.records import (
    Design,
    Indication,
    Operation,
    SequenceItem,
    SignalKind,
    Simulation,
    Study,
    Timeline,
)
from plansheet.review.finding import Finding
from plansheet.signal.rings import written
from plansheet.version import __version__


def results_of(
    design: Design,
    devices: Iterable[Device],
    sequence: Iterable[SequenceItem],
    simulation: Simulation | None,
    findings: Iterable[Finding],
    assumptions: Iterable[Assumption],
) -> dict[str, Any]:
    return {
        "format": 1,
        "version": __version__,
        "fingerprint": design.model.fingerprint,
        "layout": design.site.layout,
        "method": design.model.method,
        "approaches": [_approach(design, study) for study in design.all_studies],
        "devices": dict(sorted(Counter(device.kind for device in devices).items())),
        "operation": design.operation and _operation(design.site, design.operation),
        "sequence": [str(item) for item in sequence],
        "simulation": simulation and _simulation(simulation),
        "findings": [asdict(finding) for finding in findings],
        "assumptions": [asdict(assumption) for assumption in assumptions],
    }


def preempt_results(preempt: Preempt, design: Design, results: dict[str, Any]) -> dict[str, Any]:
    """One of `preempts`, from the results of its derived model. Only its own approaches have forms."""
    key = preempt.user_key("crossing")
    approaches = [
        each
        | {
            "crossing": each["crossing"] | {"key": key},
            "field_measured": {
                name: found | {"key": preempt.user_key(found["key"])}
                for name, found in each["field_measured"].items()
            },
        }
        for each, study in zip(results["approaches"], design.all_studies, strict=True)
        if is_main(design.site, study.approach)
    ]
    operation = results["operation"]
    return {
        "key": preempt.key,
        "layout": results["layout"],
        "approaches": approaches,
        "operation": operation | {"overrides": [preempt.user_key(each) for each in operation["overrides"]]},
        "sequence": results["sequence"],
        "simulation": results["simulation"],
    }


def _approach(design: Design, study: Study) -> dict[str, Any]:
    approach, fdot = study.approach, study.worksheets.get("fdot")
    return {
        "leg": approach.leg,
        "direction": approach.direction,
        "crossing": {
            "key": crossing_key(design.site, approach),
            **{
                name: getattr(approach.crossing, name)
                for name in ("usdot", "railroad", "milepost", "warning")
            },
            "tracks": [track.name for track in approach.tracks],
        },
        "preempts": preempts(design, approach),
        "skew": hundredths(approach.skew),
        "gate": hundredths(approach.gate.station),
        "stop_line": hundredths(approach.stop_line.station),
        "exit_gate": approach.exit_gate and hundredths(approach.exit_gate.station),
        **asdict(study.distances),
        "field_measured": {name: asdict(each) for name, each in from_the_field(study).items()},
        "timing": study.timing and asdict(study.timing),
        "railroad_time": asdict(railroad_time(design, study, study.timing)) if study.timing else None,
        "pre_signal": _crossing_signal(study, "pre-signal"),
        "queue_cutter": _crossing_signal(study, "queue-cutter"),
        "exit_gate_timing": exit_gate_results(model_at(design.site, approach), fdot) if fdot else None,
        "worksheets": {name: dict(worksheet.values) for name, worksheet in study.worksheets.items()},
        "sight": study.sight.results(),
        "notes": list(study.notes),
    }


def _crossing_signal(study: Study, kind: SignalKind) -> dict[str, Any] | None:
    signal, timing = study.approach.signal, study.signal
    if not signal or not timing or signal.kind != kind:
        return None
    return {
        "stop_line": hundredths(study.approach.stop_line.station),
        "heads": hundredths(signal.heads.station),
        **({"offset": timing.offset} if kind == "pre-signal" else {"detector": timing.detector}),
        "mounting": signal.mounting,
        "yellow": timing.yellow,
        "red": timing.red,
        "faces": [{"lanes": [lane + 1 for lane in each.lanes], "green": each.green} for each in timing.faces],
        "signs": list(timing.signs),
    }


def _operation(site: Site, operation: Operation) -> dict[str, Any]:
    return {
        "kind": operation.kind,
        "pcoi": operation.pcoi,
        "vcoi": operation.vcoi,
        "vcoi_phases": list(operation.vcoi_phases),
        "limited_service_vehicle": list(operation.limited_service_vehicle),
        "vcoi_overlaps": list(operation.vcoi_overlaps),
        "limited_service_overlaps": list(operation.limited_service_overlaps),
        "advance_pedestrian": operation.advance_pedestrian,
        "limited_service_pedestrian": list(operation.limited_service_pedestrian),
        "conflicting_fya": list(operation.conflicting_fya),
        "ptr_signs": [asdict(sign) for sign in operation.ptr_signs],
        "type7": list(operation.type7),
        "signs": [asdict(sign) for sign in operation.signs],
        "clear_outs": [
            {"legs": list(each.legs), "phases": list(each.phases), "green": each.green}
            | ({"overlaps": list(each.overlaps)} if operation.phasing.overlaps else {})
            for each in operation.clear_outs
        ],
        "rings": written(operation.rings),
        "overrides": list(operation.overrides),
        "indications": [
            _indication(site, row) for row in (*operation.indications, *operation.crossing_indications)
        ],
    }


def _indication(site: Site, row: Indication) -> dict[str, Any]:
    movement = row.movement
    return {
        "leg": movement.leg,
        "turn": movement.turn,
        "to": movement.to,
        "lanes": [lane + 1 for lane in movement.lanes],
        "toward_track": movement.toward_track,
        **({"slip": site.slips[movement.leg].control} if movement.slip else {}),
        "signal": row.signal,
        **({"direction": row.direction} if row.direction == "out" else {}),
        "normal": [{"phase": phase, "face": face} for phase, face in row.normal.items()],
        "clear_outs": [asdict(shown) for shown in row.clear_outs],
        "limited_service": asdict(row.limited_service),
    }


def _simulation(simulation: Simulation) -> dict[str, Any]:
    def case(timeline: Timeline) -> dict[str, Any]:
        return {
            "transfer": timeline.transfer,
            "state": timeline.state,
            "train": timeline.train,
            "spare": timeline.spare,
            "on_track": timeline.on_track,
        }

    return {
        "states": simulation.states,
        "entries": [
            {
                name: case(value) if isinstance(value, Timeline) else value
                for name, value in vars(entry).items()
            }
            for entry in simulation.entries
        ],
        "yellow_traps": [asdict(trap) for trap in simulation.yellow_traps],
    }
