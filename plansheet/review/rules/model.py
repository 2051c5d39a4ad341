"""What the model says, or leaves to a rule, that deserves a second look."""

from collections.abc import Iterator
from itertools import pairwise

from shapely import Point

from plansheet.geometry.crossings import SAME_CROSSING
from plansheet.geometry.movements import LETTERS
from plansheet.operation.distances import hundredths
from plansheet.operation.movements import side_conflicts
from plansheet.operation.records import Phasing
from plansheet.operation.rings import phases_in, read_rings
from plansheet.operation.sequence import OVERRIDE_NAMES
from plansheet.operation.service import ODOT_OPERATIONS
from plansheet.operation.wording import joined, movement_name, number, phase_phrase
from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.review.rules.sight import NEARLY_SQUARE

SOURCE = "the model"


def device_in_intersection(case: Case) -> Iterator[Finding]:
    site = case.site
    for approach in site.approaches:
        if site.layout == "through" or approach.leg not in site.stop_lines:
            continue
        road, entered = approach.road, case.model.crossing.devices_on(approach.leg, approach.direction)
        crosswalk = site.crosswalks.get(approach.leg)
        edges = road.edges(approach.direction)
        # The intersection ends at its crosswalk's outer line, or else where the leg leaves it.
        outside = crosswalk.outer.distance(site.junction) if crosswalk else 0
        boundary = site.mouths[approach.leg].shifted(outside)
        devices = {
            "gate": ("gate" if case.model.crossing.gated else "warning device", approach.gate),
            "stop_line": ("railroad stop line", approach.stop_line),
            "exit_gate": ("exit gate", approach.exit_gate),
        }
        for name, (title, line) in devices.items():
            if line is None or getattr(entered, name) is not None:
                continue
            inside = hundredths(max(boundary.station_at(edge) - line.station_at(edge) for edge in edges))
            if inside > 0:
                slanted = entered.arm == "square" and round(approach.skew, 2) < NEARLY_SQUARE
                nearer = " With arm: parallel it would keep nearer the track." if slanted else ""
                message = (
                    f"The {title} for {approach.label}, placed by rule at station {number(line.station)}, "
                    f"reaches {number(inside)} ft into the "
                    f"intersection{' or its crosswalk' if crosswalk else ''}. Enter where it is to stand."
                    f"{nearer}"
                )
                key = f"crossing.devices.{approach.leg}.{approach.direction}.{name}"
                yield Finding("device-in-intersection", "warning", SOURCE, message, key, inside, 0)


def stop_line_in_intersection(case: Case) -> Iterator[Finding]:
    """A stop line measured from the curb, not from the origin, would overstate the storage."""
    for name, line in case.site.stop_lines.items():
        road, mouth = case.site.roads[name], case.site.mouths[name]
        if road.leg.stop_line is None or not road.lanes("in"):
            continue
        inside = hundredths(min(mouth.station_at(edge) - line.station_at(edge) for edge in road.edges("in")))
        if inside > 0:
            message = (
                f"The stop line on leg {name}, at station {number(line.station)}, lies {number(inside)} ft "
                "inside the intersection. Its station counts from where the legs' centerlines meet."
            )
            key = f"legs.{name}.stop_line"
            yield Finding("device-in-intersection", "warning", SOURCE, message, key, inside, 0)


def tracks_far_apart(case: Case) -> Iterator[Finding]:
    pairs: dict[frozenset[str], tuple[str, str, str, float]] = {}
    for approach in case.site.approaches:
        for one, other in pairwise(approach.tracks):
            near = one.centerline.point(one.centerline.station(approach.driver_path.point(0)))
            if (gap := hundredths(other.centerline.line.distance(Point(near)))) > SAME_CROSSING:
                pairs.setdefault(frozenset((one.name, other.name)), (approach.leg, one.name, other.name, gap))
    for leg, first, second, gap in pairs.values():
        message = (
            f"Tracks {first} and {second} are {number(gap)} ft apart at leg {leg}, over {SAME_CROSSING:g} "
            "ft, and are measured as one crossing. If each has its own warning devices, give each a model."
        )
        yield Finding("tracks-far-apart", "warning", SOURCE, message, f"tracks.{second}", gap, SAME_CROSSING)


def movement_without_phase(case: Case) -> Iterator[Finding]:
    for movement in (m for m in case.site.movements if case.preempted and m.over_track and not m.phase):
        message = (
            f"No phase serves {movement_name(movement)}, which leads over the track, so no red stops it for "
            "a train. Give the leg a phase, or confirm how that traffic is controlled."
        )
        yield Finding("movement-without-phase", "warning", SOURCE, message, f"legs.{movement.leg}.phase")


def movement_without_leg(case: Case) -> Iterator[Finding]:
    for name, road in case.site.roads.items():
        lanes = road.leg.lanes_in
        made = {movement.turn for movement in case.site.movements if movement.leg == name}
        for turn, letter in LETTERS.items():
            naming = (
                []
                if isinstance(lanes, int)
                else [str(i + 1) for i, lane in enumerate(lanes) if letter in lane]
            )
            if naming and turn not in made:
                message = (
                    f"On leg {name}, lane {joined(naming)} names a {turn} movement, but no leg receives "
                    "one, so it is left out of the operation. Check the lanes, the bearings and each leg's "
                    "lanes_out."
                )
                yield Finding("movement-without-leg", "warning", SOURCE, message, f"legs.{name}.lanes_in")


def turn_crosses_green(case: Case) -> Iterator[Finding]:
    for left, through in side_conflicts(case.site):
        if (
            case.operation
            and left.phase
            and through.phase
            and case.operation.phasing.concurrent(left.phase, through.phase)
        ):
            message = (
                f"On Ø{left.phase}, {movement_name(left)} crosses {movement_name(through)} from the side, "
                "and both can be green. Check the phases and the rings."
            )
            yield Finding("turn-crosses-green", "warning", SOURCE, message, f"legs.{left.leg}.phase")


def unused_phases(case: Case) -> Iterator[Finding]:
    phasing = case.operation.phasing if case.operation else Phasing((), (), (), {})
    timed = {phase for phase in case.model.signal.phases if phase != "default"}
    left_out = "so it is left out of the timing and the diagram"
    unused = (
        (timed - set(phasing.every_time), "signal.phases", left_out),
        (phases_in(read_rings(case.site)) - set(phasing.every_time), "signal.rings", left_out),
        (
            set(phasing.every_time) - {*phasing.vehicle, *phasing.pedestrian},
            "signal.phases",
            "but a call could arrive during it, so its yellow, red and pedestrian clearance count toward the "
            "longest. Remove its timing if it never runs",
        ),
    )
    for phases, key, effect in unused:
        if phases:
            message = f"No lane or crosswalk uses {phase_phrase(phases)}, named under {key}, {effect}."
            yield Finding("unused-phase", "info", SOURCE, message, key)


def left_turn_phase_without_lane(case: Case) -> Iterator[Finding]:
    turning = {movement.leg for movement in case.site.movements if movement.turn == "left"}
    for name, road in case.site.roads.items():
        if (phase := road.leg.left_turn.phase) and name not in turning:
            message = (
                f"Leg {name} has Ø{phase} for its left turn, but no lane makes one, so that phase does not "
                "serve the leg. Add L to a lane, or remove left_turn."
            )
            yield Finding("unused-phase", "warning", SOURCE, message, f"legs.{name}.left_turn.phase")


def unused_settings(case: Case) -> Iterator[Finding]:
    model, operation = case.model, case.operation
    if not operation or not case.preempted:
        return
    preemption, odot = model.preemption, operation.kind in ODOT_OPERATIONS
    in_pcoi = "under ODOT's operations pedestrians clear in the PCOI"
    unused = {
        "operation": (
            operation.kind == "odot-advanced" and not (operation.pcoi and operation.clear_outs),
            "odot-advanced moves vehicles early only with both a PCOI and a VCOI",
        ),
        "pcoi": (
            not odot and preemption.pcoi not in ("auto", False),
            "only ODOT's two operations have a PCOI",
        ),
        "ped_clearance": (odot and preemption.ped_clearance is not None, in_pcoi),
        "walk": (odot and preemption.walk, in_pcoi),
        "vcoi": (
            not operation.clear_outs and preemption.vcoi not in ("auto", False),
            "no phase has a queue to clear",
        ),
        "apt_provided": (
            operation.kind == "simultaneous" and preemption.apt_provided,
            "there is no advance input",
        ),
        "gate_down_circuit": (
            preemption.gate_down_circuit and not model.crossing.gated,
            "there are no gates",
        ),
    }
    for name, (ignored, why) in unused.items():
        if ignored:
            key = f"preemption.{name}"
            yield Finding("unused-setting", "info", SOURCE, f"{key} has no effect here: {why}.", key)


def overrides(case: Case) -> Iterator[Finding]:
    if case.operation and (keys := case.operation.overrides):
        names = joined(OVERRIDE_NAMES[key] for key in keys)
        message = f"Set by the diagnostic team or road authority, in place of what would be derived: {names}."
        yield Finding("override", "info", SOURCE, message, keys[0])
    for study in case.studies:
        for sheet in study.worksheets.values():
            observed = [line for line in sheet.lines if line.note.startswith("preemption.observed.")]
            if observed:
                values = joined(f"{sheet.form.word} {line.number} is {line.shown}" for line in observed)
                message = (
                    f"Entered by observation on the {sheet.form.agency} form for {study.approach.label}: "
                    f"{values}."
                )
                yield Finding(
                    "override", "info", SOURCE, message, f"preemption.observed.{study.approach.leg}"
                )


RULES = (
    device_in_intersection,
    stop_line_in_intersection,
    tracks_far_apart,
    movement_without_phase,
    movement_without_leg,
    turn_crosses_green,
    unused_phases,
    left_turn_phase_without_lane,
    unused_settings,
    overrides,
)
