"""Keys that are entered, and have no effect on this site."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from plansheet.geometry.sight.records import FARTHEST
from plansheet.geometry.site import Approach, Entry, Road
from plansheet.model.crossing import Crossing
from plansheet.model.keys import Entered, entered_values
from plansheet.model.legs import Leg
from plansheet.model.spelling import loose
from plansheet.preemption.entries import observed_on
from plansheet.preemption.kinds import ODOT_OPERATIONS
from plansheet.preemption.pedestrians import truncation_advice
from plansheet.review.case import Case
from plansheet.review.finding import Finding


class Idle(NamedTuple):
    """Keys that do nothing under a condition. A key stands for those below it too, and * for a name."""

    keys: tuple[str, ...]
    when: Callable[[Case, Entered], object]
    why: str
    fact: bool = False  # it describes the site truly, and nobody need have meant an effect
    together: tuple[str, str] | None = None  # the key, or else the first, and the subject of one note for all


def _keys(section: str, names: str) -> tuple[str, ...]:
    return tuple(f"{section}.{name}" for name in names.split())


def _kind(case: Case) -> str:
    return case.operation.kind if case.operation else "none"


def _leg(case: Case, entry: Entered) -> Leg:
    return case.model.legs[entry.names[0]]


def _longest_walk(case: Case) -> float:
    return case.operation.phasing.longest("ped_clearance") if case.operation else 0


def _no_advice(case: Case, entry: Entered) -> bool:
    """Schoolchildren count wherever a clearance can be cut."""
    if not (case.operation and case.preempted) or entry.value == "school":
        return not case.preempted
    return not truncation_advice(case.site, case.operation.phasing)


def _petitions(case: Case) -> bool:
    return case.model.project.state == "WA"


def _all_have_their_own(case: Case, entry: Entered) -> bool:
    if entry.names[0] != "default" or not case.operation:
        return False
    name, phases, phasing = entry.key.rpartition(".")[2], case.model.signal.phases, case.operation.phasing
    wanting = phasing.pedestrian if name == "ped_clearance" else phasing.every_time
    return all(getattr(phases.get(phase), name, None) is not None for phase in wanting)


def _off_the_crossing(case: Case, entry: Entered) -> bool:
    """Whether a leg's grade or profile serves neither the forms, a yellow nor Oregon's profile sheet."""
    site, name = case.site, entry.names[0]
    if not entry.value or name in site.crossed_legs:
        return False
    through = [{m.leg, m.to} for m in site.movements if m.turn == "through"]
    ahead = any({name, crossed} in through for crossed in site.crossed_legs)
    default = case.model.signal.phases.get("default")
    braking = entry.key.endswith(".grade") and entry.value < 0 and not (default and default.yellow)
    return not (ahead and case.model.project.state == "OR") and not (braking and case.operation)


def _names_no_device(case: Case, entry: Entered) -> bool:
    own = entry.key.removesuffix("existing") if entry.names else ""
    placed = {d.kind for d in case.devices if d.key.startswith(own) or d.kind == "median"}
    return bool(entry.value) and not placed & set(entry.value)


def _waives_nothing(case: Case, entry: Entered) -> bool:
    site, crossing = case.site, case.model.crossing
    sides = [crossing.devices_on(each.leg, each.direction) for each in site.approaches]
    lacking = {
        "advance_sign": any(side.advance_sign is False for side in sides),
        "marking": any(side.marking is False for side in sides),
        "median": crossing.warning == "four-quadrant",
        "pedestrian_gates": any(each.road.sidewalk for each in site.approaches),
    }
    return bool(entry.value) and not any(lacking[name] for name in entry.value)


def _road(case: Case, entry: Entered) -> Road:
    return (case.site.roads | case.site.streets)[entry.names[0]]


def _shapes_nothing(case: Case, entry: Entered) -> bool:
    roadway = _road(case, entry).roadway
    return not (roadway.median.width or roadway.median.taper or roadway.raised)


def _entries(case: Case, entry: Entered) -> list[Entry]:
    return [each for each in case.site.entries if each.road.name == entry.names[0]]


def _described(case: Case, entry: Entered) -> list[Crossing]:
    """The crossing that an entry under `crossings` describes, once for each of its approaches."""
    return [each.crossing for each in case.site.all_approaches if each.crossing_name == entry.names[0]]


def _lacks_exit_gates(case: Case, entry: Entered) -> bool:
    return all(each.warning != "four-quadrant" for each in _described(case, entry))


def _approach_of(case: Case, entry: Entered) -> Approach | None:
    return next((each for each in case.site.all_approaches if entry.key.startswith(f"{each.key}.")), None)


def _on_no_approach(case: Case, entry: Entered) -> bool:
    """Where a track runs through the intersection, the ways out have devices and are no approaches."""
    own = [each for each in case.site.all_approaches if entry.key.startswith(f"{each.crossing_key}.devices.")]
    return not _approach_of(case, entry) and not any(each.through for each in own)


def _on_streets(names: str) -> tuple[str, ...]:
    return (*_keys("legs.*", names), *_keys("streets.*", names))


_QUEUE = _keys(
    "preemption",
    "delay controller_response other_green separation variability turning_radius left_turn_truck "
    "clear gate_timing.proportion",
)
_PEDESTRIANS = _keys("preemption", "ped_clearance ped_clearance_with walk")
_CLEAR_OUT = _keys("preemption", "vcoi vcoi_phases")
_ADVANCE = _keys("preemption", "apt_provided observed.*.apt_provided")
_OPERATION = (
    *_CLEAR_OUT,
    *_ADVANCE,
    *_keys("preemption", "pcoi existing_pcoi reservice gate_down_circuit limited_service ptr_signs type7"),
    "preemption.extra_time_on_release",
    *_keys("signal", "interconnect interconnect_circuit"),
)
_CHANGES = _keys("signal.phases.*", "yellow red ped_clearance")
_PETITION = _keys(
    "application",
    "docket work petitioner respondent legal_description railroad duration traffic alternatives grades "
    "sidewalks warning_system additional_information",
)

# The first row that fits a key gives the reason.
IDLE = (
    Idle(
        _keys("signal.phases.*", "walk min_green"),
        lambda case, _: True,
        "on a train's call the controller uses preemption.walk and preemption.min_green",
        fact=True,
        together=("signal.phases", "A phase's normal walk or min_green"),
    ),
    Idle(
        (
            *(*_QUEUE, *_PEDESTRIANS, *_OPERATION, *_CHANGES),
            *_keys("preemption", "operation min_green pedestrian_activity"),
            "legs.*.crosswalk.phase",
            *_keys("signal", "rings backup_power near_side_faces"),
        ),
        lambda case, entry: not case.operation and entry.value != "none",
        "no leg has a phase, so there is no signal",
    ),
    Idle(
        (
            *_OPERATION,
            *_keys("preemption", "operation clearance_time"),
            *_keys("crossing", "constant_warning health_monitoring"),
        ),
        lambda case, entry: case.model.crossing.warning == "passive" and entry.value != "none",
        "a passive crossing has no train detection, and the forms show only what preemption would need",
    ),
    Idle(_OPERATION, lambda case, _: not case.preempted, "the signal is not preempted"),
    Idle(
        (*_QUEUE, *_CLEAR_OUT),
        lambda case, _: not case.timed(),
        "no traffic crosses the tracks toward a signal",
    ),
    Idle(
        (
            *_keys("crossing", "gate_delay gate_descent gate_rise"),
            *_keys("preemption", "gate_down_circuit gate_timing.offset gate_timing.proportion"),
        ),
        lambda case, _: not case.model.crossing.gated,
        "there are no gates, whatever the forms' lines on gates show",
    ),
    Idle(
        (
            *_keys("crossing", "exit_gate_mode exit_gate_delay exit_gate_fails"),
            *_keys("crossing.devices.*", "in.exit_gate out.exit_gate"),
            *_keys("preemption.gate_timing", "length acceleration max_speed grade exit_offset exit_descent"),
        ),
        lambda case, _: case.model.crossing.warning != "four-quadrant",
        "there are no exit gates, since crossing.warning is not four-quadrant",
    ),
    Idle(
        ("crossing.devices.*.in.exit_gate",),
        lambda case, _: case.site.layout == "through",
        "where a track runs through the intersection, an exit gate is entered under `out` of its own leg",
    ),
    Idle(
        ("crossing.devices.*.out",),
        lambda case, entry: (
            case.site.layout == "through" and not entry.key.endswith((".exit_gate", ".existing"))
        ),
        "where a track runs through the intersection, only an exit gate stands on the way out",
    ),
    Idle(
        ("preemption.gate_timing.offset",),
        lambda case, _: (
            not case.with_exit_gates()
            and (not case.timed() or case.model.preemption.gate_timing.proportion is not None)
        ),
        "there are no exit gates, and WUTC line 58 does not rest on it",
    ),
    Idle(
        ("preemption.operation",),
        lambda case, entry: (
            entry.value == "odot-advanced"
            and not (case.operation and case.operation.pcoi and case.clear_outs)
        ),
        "odot-advanced moves vehicles early only with both a PCOI and a VCOI",
        fact=True,
    ),
    Idle(
        _keys("preemption", "pcoi existing_pcoi"),
        lambda case, _: _kind(case) not in ODOT_OPERATIONS,
        "only ODOT's two operations have a PCOI",
    ),
    Idle(
        _PEDESTRIANS,
        lambda case, _: _kind(case) in ODOT_OPERATIONS,
        "under ODOT's operations pedestrians clear in the PCOI",
    ),
    Idle(
        (*_PEDESTRIANS, "preemption.pedestrian_activity"),
        lambda case, _: not _longest_walk(case),
        "no phase has a pedestrian clearance",
    ),
    Idle(
        ("preemption.ped_clearance",),
        lambda case, entry: entry.value != "suggested" and entry.value > _longest_walk(case),
        "it can only shorten a phase's own pedestrian clearance, and is longer than any",
    ),
    Idle(
        ("preemption.pedestrian_activity",),
        _no_advice,
        "TxDOT's advice needs crossing.trains_per_day, a crosswalk and a preempted signal",
        fact=True,
    ),
    Idle(
        ("crossing.trains_per_day",),
        lambda case, entry: _no_advice(case, entry) and not _petitions(case),
        "it serves TxDOT's advice on pedestrians and Washington's petition, and this design has neither",
        fact=True,
    ),
    Idle(_CLEAR_OUT, lambda case, _: not case.clear_outs, "there is no track clearance green"),
    Idle(
        ("preemption.gate_down_circuit",),
        lambda case, _: not case.clear_outs and not case.with_exit_gates(),
        "there is no track clearance green for it to end",
        fact=True,
    ),
    Idle(_ADVANCE, lambda case, _: _kind(case) == "simultaneous", "there is no advance input"),
    Idle(
        ("preemption.observed.*.apt_provided",),
        lambda case, _: _kind(case) != "advance",
        "this operation credits no advance time to vehicles",
    ),
    Idle(
        ("preemption.apt_provided",),
        lambda case, _: (
            _kind(case) == "advance"
            and case.timed()
            and all(observed_on(case.model, s.approach.leg).apt_provided is not None for s, _ in case.timed())
        ),
        "each crossing has its own under preemption.observed",
    ),
    Idle(
        _keys("preemption", "turning_radius left_turn_truck"),
        lambda case, _: not any(study.approach.truck_turns for study, _ in case.timed()),
        "no left turn toward the tracks can hold up a queue",
        fact=True,
    ),
    Idle(
        ("preemption.turning_radius",),
        lambda case, _: not case.model.preemption.left_turn_truck,
        "left_turn_truck is false",
    ),
    Idle(
        ("preemption.clear",),
        lambda case, _: all((s.distances.csd or 0) <= s.distances.vehicle_length for s, _ in case.timed()),
        "the storage is no longer than the design vehicle",
        fact=True,
    ),
    Idle(_CHANGES, _all_have_their_own, "no phase is left to take the default", fact=True),
    Idle(
        ("signal.backup_power",), lambda case, _: not case.preempted, "the signal is not preempted", fact=True
    ),
    Idle(
        ("crossing.health_monitoring",),
        lambda case, _: case.model.crossing.warning != "four-quadrant",
        "the review asks for it only with four-quadrant gates",
        fact=True,
    ),
    Idle(
        ("crossing.constant_warning",),
        lambda case, _: (
            case.model.crossing.warning != "four-quadrant"
            and case.model.preemption.variability != "consistent"
            and not _petitions(case)
        ),
        "the forms take the spread of warning times from preemption.variability",
        fact=True,
    ),
    Idle(
        ("crossing.existing", "crossing.devices.*.in.existing", "crossing.devices.*.out.existing"),
        _names_no_device,
        "the design has no device of those kinds there",
        fact=True,
    ),
    Idle(
        ("signal.near_side_faces",),
        lambda case, _: not any(leg.pole for leg in case.model.legs.values()),
        "the distance to the signal faces is checked only where a pole is entered",
        fact=True,
    ),
    Idle(("crossing.waived",), _waives_nothing, "the design leaves out nothing that it lists", fact=True),
    Idle(
        _keys("crossing.devices.*", "in.marking_lanes out.marking_lanes"),
        lambda case, entry: (
            entry.value and all(d.key != entry.key.removesuffix("_lanes") for d in case.devices)
        ),
        "the approach has no RXR marking",
    ),
    Idle(
        _keys("legs.*", "stop_line stop_line_bearing crosswalk pole left_turn corner_radius"),
        lambda case, _: not case.site.mouths,
        "two legs make a plain road, with no intersection",
    ),
    Idle(
        _keys("legs.*", "stop_line stop_line_bearing"),
        lambda case, entry: not _leg(case, entry).lane_count and entry.names[0] not in case.site.crossed_legs,
        "the leg has no lanes in, so no stop line",
    ),
    Idle(
        _keys("legs.*", "pole left_turn.mode"),
        lambda case, entry: not (_leg(case, entry).phase or _leg(case, entry).left_turn.phase),
        "the leg has no phase",
    ),
    Idle(
        ("legs.*.median_length",), lambda case, entry: not _leg(case, entry).median, "the leg has no median"
    ),
    Idle(
        (*_on_streets("lanes_out.*.turns"), "streets.*.lanes_in.*.turns"),
        lambda case, entry: entry.value != "T",
        "only a leg's lanes in have movements of their own",
    ),
    Idle(
        _on_streets("lanes_in.*.until lanes_out.*.until median.from median.until"),
        lambda case, entry: entry.value >= _road(case, entry).length,
        "the street ends first",
        fact=True,
    ),
    Idle(_on_streets("median.from median.until"), _shapes_nothing, "the median has no width, curbs or taper"),
    Idle(
        _on_streets("median.raised"),
        lambda case, entry: entry.value and not _road(case, entry).roadway.raised,
        "a one-way street has no median",
    ),
    Idle(
        ("streets.*.ends",),
        lambda case, entry: entry.value > _road(case, entry).length + 1,
        "its path ends first",
    ),
    Idle(
        ("streets.*.control",),
        lambda case, entry: not _entries(case, entry),
        "that street meets no leg, and no street listed before it",
        fact=True,
        together=("", "Another street's control"),
    ),
    Idle(
        ("streets.*.opening",),
        lambda case, entry: not any(each.host.roadway.raised for each in _entries(case, entry)),
        "it meets no street with a raised median",
    ),
    Idle(
        ("streets.*.speed",),
        lambda case, entry: all(each.leg != entry.names[0] for each in case.site.other_approaches),
        "no track crosses that street",
        fact=True,
        together=("", "Another street's speed"),
    ),
    Idle(
        ("crossings.*",),
        lambda case, entry: not _described(case, entry),
        "no other crossing near the site answers to its `tracks` and `crosses`",
    ),
    Idle(
        ("crossings.*.trains_per_day",),
        lambda case, _: True,
        "only that of the crossing that preempts the signal is used",
        fact=True,
    ),
    Idle(
        _keys("crossings.*", "gate_delay gate_descent gate_rise"),
        lambda case, entry: not any(each.gated for each in _described(case, entry)),
        "this crossing has no gates",
    ),
    Idle(
        (
            *_keys("crossings.*", "exit_gate_mode exit_gate_delay exit_gate_fails"),
            *_keys("crossings.*.devices.*", "in.exit_gate out.exit_gate"),
        ),
        _lacks_exit_gates,
        "there are no exit gates, since this crossing's warning is not four-quadrant",
    ),
    Idle(
        _keys("crossings.*", "health_monitoring constant_warning"),
        _lacks_exit_gates,
        "the review asks for it only with four-quadrant gates",
        fact=True,
    ),
    Idle(
        ("legs.*.driveway",),
        lambda case, entry: _leg(case, entry).street,
        "it only names a leg that has no `street`",
        fact=True,
    ),
    Idle(
        ("crossings.*.right_of_way",),
        lambda case, _: True,
        "only that of the crossing that preempts the signal is drawn",
        fact=True,
    ),
    Idle(
        ("crossing.devices", "crossings.*.devices"),
        _on_no_approach,
        "that traffic meets another crossing or none, and each crossing's devices go under its own name",
    ),
    Idle(
        ("legs.*.median_length",),
        lambda case, entry: entry.names[0] not in case.site.crossed_legs,
        "it is measured from a crossing, and no track crosses this leg",
    ),
    Idle(_keys("legs.*", "grade profile"), _off_the_crossing, "no track crosses this leg", fact=True),
    Idle(
        ("tracks.*.profile",),
        lambda case, _: (
            case.model.project.state != "OR"
            and not any(case.model.legs[leg].profile for leg in case.site.crossed_legs)
        ),
        "only Oregon's packet draws it, and no road profile is entered to check it against",
        fact=True,
    ),
    Idle(
        ("legs.*.stationing.name", "tracks.*.stationing.name"),
        lambda case, _: True,
        "it is not printed, and only tells a later LandXML import which alignment this is",
        fact=True,
        together=("", "An alignment's name"),
    ),
    Idle(
        ("location.units",),
        lambda case, _: case.model.location.easting is None,
        "it is the unit of easting and northing, and there are none",
    ),
    Idle(
        _keys("location", "base_map_units base_map_layers"),
        lambda case, _: not case.model.location.base_map,
        "there is no base_map",
    ),
    Idle(
        _keys("project", "fc tssu_number"),
        lambda case, _: loose(case.model.project.title_block) == "localagency",
        "the local-agency title block has no place for it",
    ),
    Idle(
        ("sheets.scale",),
        lambda case, _: not case.operation,
        "it is the preemption plan's, and there is none",
    ),
    Idle(
        ("sight_readings.*.limited_by",),
        lambda case, entry: case.model.sight_readings[int(entry.names[0])].visible >= FARTHEST,
        f"a view of {FARTHEST:g} ft or more counts as open",
        fact=True,
    ),
    Idle(
        _PETITION,
        lambda case, _: not _petitions(case),
        "it is checked against the design, but printed only where project.state is WA",
        fact=True,
        together=("application", "An answer for Washington's petition"),
    ),
)


@cache
def _rows(pattern: str) -> list[Idle]:
    return [row for row in IDLE if any(f"{pattern}.".startswith(f"{key}.") for key in row.keys)]


def unused_settings(case: Case) -> Iterator[Finding]:
    told: set[Idle] = set()
    for entry in entered_values(case.model):
        row = next((row for row in _rows(entry.pattern) if row.when(case, entry)), None)
        # To ask for no interval, or for the usual one, where there can be none is no mistake.
        if row is None or row in told or (entry.default == "auto" and entry.value in ("auto", False)):
            continue
        own = "preemption.ptr_signs" if entry.key.startswith("preemption.ptr_signs") else entry.key
        own = f"crossings.{entry.names[0]}" if row.keys == ("crossings.*",) else own
        key, subject = row.together or (own, own)
        told |= {row} if row.together else set()
        meant = not row.fact and bool(entry.value or entry.default)
        cure = " Remove it, or correct what rules it out." * meant
        message = f"{subject} has no effect here: {row.why}.{cure}"
        yield Finding("unused-setting", "warning" if meant else "info", "the model", message, key or own)


CHECKS = (unused_settings,)
