"""From the model and its geometry to the TxDOT and WUTC forms, for one approach."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from plansheet.geometry.site import Approach, Site, TruckTurn
from plansheet.model import Model
from plansheet.model.preemption import Method
from plansheet.preemption.distances import hundredths
from plansheet.preemption.entries import (
    ModelEntries,
    ModelEntry,
    derived,
    filled,
    keyed,
    measured,
    observed_lines,
    observed_on,
)
from plansheet.preemption.kinds import ODOT_OPERATIONS, operation_kind
from plansheet.preemption.pedestrians import kept_clearance
from plansheet.preemption.records import Distances
from plansheet.rounding import round_down, round_up
from plansheet.signal.movements import phases_of
from plansheet.signal.records import Phasing
from plansheet.timing import railroad, txdot, wutc
from plansheet.timing.vehicles import turning_radius
from plansheet.timing.worksheet import Worksheet

# What the two forms share, by the line on each.
LINES: dict[Method, dict[str, str]] = {
    "txdot": {
        "csd": "1", "grade": "6", "delay": "13", "response": "14", "min_green": "16", "other_green": "17",
        "yellow": "18", "red": "19", "walk": "21", "ped_clearance": "22", "ped_yellow": "23", "ped_red": "24",
        "transfer": "27", "through_dvcd": "39", "queue_clearance": "40", "separation": "43",
        "max_preemption": "44", "clearance_time": "46", "min_warning": "47", "asked": "48", "provided": "49",
        "multiplier": "52", "max_apt": "53", "gates_down": "54", "trap": "55", "through_dvrd": "63",
        "clear_storage": "64", "green": "65",
    },
    "wutc": {
        "csd": "18", "grade": "grade", "delay": "1", "response": "2", "min_green": "5", "other_green": "6",
        "yellow": "7", "red": "8", "walk": "11", "ped_clearance": "12", "ped_yellow": "13", "ped_red": "14",
        "transfer": "17", "through_dvcd": "24", "queue_clearance": "25", "separation": "28",
        "max_preemption": "29", "clearance_time": "31", "min_warning": "32", "asked": "35", "provided": "33",
        "multiplier": "37", "max_apt": "38", "gates_down": "39", "trap": "44", "through_dvrd": "49",
        "clear_storage": "50", "green": "51",
    },
}  # fmt: skip


@dataclass(frozen=True)
class Wait:
    """The clear-outs that run before an approach's own."""

    legs: tuple[str, ...]
    latest_end: float  # of their last green, from the call
    least: float  # the shortest that they can take, with their yellow and red


@dataclass(frozen=True)
class Feed:
    """What the forms are filled from."""

    site: Site
    phasing: Phasing
    approach: Approach
    distances: Distances
    gates_down: float | None
    wait: Wait | None

    @property
    def model(self) -> Model:
        return self.site.model


def preemption_worksheet(feed: Feed, method: Method) -> Worksheet:
    model, leg, lines = feed.model, feed.approach.leg, LINES[method]
    module = txdot if method == "txdot" else wutc
    entries = {
        **{lines[name]: entry for name, entry in _shared(feed).items()},
        **(_txdot(feed) if method == "txdot" else _wutc(feed)),
        **observed_lines(model, leg, method, module.FORM),
    }
    steep = (
        "Check the grade, or enter the design vehicle's observed times as dvcd, dvrd and length under "
        f"preemption.observed.{leg}.acceleration."
    )
    worksheet = filled(model, module.fill, entries, {lines["grade"]: steep})
    return worksheet if feed.approach.csd else _covering_transfer(worksheet, method)


def _covering_transfer(worksheet: Worksheet, method: Method) -> Worksheet:
    """With no storage to clear, every green must have ended before the flashers start."""
    lines = LINES[method]
    counted = worksheet[lines["provided"]] if method == "wutc" else 0
    least = round_up(worksheet[lines["transfer"]] - counted, 0)
    if least <= worksheet[lines["asked"]]:
        return worksheet
    why = (
        f"raised so that the advance time covers line {lines['transfer']}: the track runs through the "
        "intersection"
    )
    return worksheet.again({lines["asked"]: derived(least, why)})


def _shared(feed: Feed) -> ModelEntries:
    model, approach = feed.model, feed.approach
    preemption, observed = model.preemption, f"preemption.observed.{approach.leg}"
    times = observed_on(model, approach.leg).acceleration
    csd = feed.distances.csd
    return {
        "csd": derived(0, "no storage: traffic stops before the track") if csd is None else measured(csd),
        "grade": _grade(approach),
        "delay": keyed(preemption, "preemption.delay", "assumed"),
        "response": keyed(preemption, "preemption.controller_response", "assumed"),
        "min_green": keyed(preemption, "preemption.min_green", "assumed"),
        "other_green": _other_green(feed),
        "yellow": _longest(feed, "yellow"),
        "red": _longest(feed, "red"),
        **_pedestrians(feed),
        "through_dvcd": keyed(times, f"{observed}.acceleration.dvcd"),
        "through_dvrd": keyed(times, f"{observed}.acceleration.dvrd"),
        "separation": keyed(preemption, "preemption.separation"),
        "clearance_time": keyed(preemption, "preemption.clearance_time"),
        "provided": _advance_provided(feed),
        "gates_down": derived(feed.gates_down, "when the last gate closes", "crossing.gate_descent")
        if feed.gates_down and feed.gates_down > railroad.GATES_DOWN
        else None,
    }


def _grade(approach: Approach) -> ModelEntry:
    leg, climb = approach.road.leg, max(approach.grade, 0.0)
    if leg.profile and not leg.entered("grade"):
        return measured(climb, "from the profile", f"legs.{approach.leg}.profile")
    key = f"legs.{approach.leg}.grade"
    note = key if approach.grade >= 0 else f"{key}; a downgrade counts as level"
    return ModelEntry(climb, note, "entered" if leg.entered("grade") else "assumed", key)


def _other_green(feed: Feed) -> ModelEntry | None:
    preemption, key = feed.model.preemption, "preemption.other_green"
    if feed.wait is None:
        return keyed(preemption, key)
    # The form then adds the yellow and red that end the earlier clear-out.
    counted = preemption.delay + preemption.controller_response + preemption.min_green
    note = f"the rest of the transfer to leg {' and '.join(feed.wait.legs)}, and its track clearance green"
    return derived(round_up(max(feed.wait.latest_end - counted, 0)), note, key)


def _longest(feed: Feed, interval: Literal["yellow", "red", "ped_clearance"]) -> ModelEntry:
    phases, time = feed.model.signal.phases, feed.phasing.longest(interval)
    longest = [phase for phase, times in feed.phasing.every_time.items() if getattr(times, interval) == time]
    for name, timing in phases.items():
        value = getattr(timing, interval)
        if name in (*longest, "default") and value is not None and round_up(value) == time:
            key = f"signal.phases.{name}.{interval}"
            return ModelEntry(time, f"{key}, the longest of any phase", "entered", key)
    return ModelEntry(time, "the longest of any phase", "assumed", "signal.phases")


def _pedestrians(feed: Feed) -> ModelEntries:
    names = ("walk", "ped_clearance", "ped_yellow", "ped_red")
    if operation_kind(feed.model) in ODOT_OPERATIONS:
        return dict.fromkeys(names, derived(0, "pedestrians clear in the PCOI, before this time starts"))
    if not feed.phasing.longest("ped_clearance"):
        return dict.fromkeys(names, derived(0, "no pedestrian phase"))
    kept, key = kept_clearance(feed.site, feed.phasing), "preemption.ped_clearance"
    full = _longest(feed, "ped_clearance")
    return {
        "walk": keyed(feed.model.preemption, "preemption.walk"),
        "ped_clearance": full if kept == full.value else ModelEntry(kept, key, "entered", key),
        "ped_yellow": _longest(feed, "yellow"),
        "ped_red": _longest(feed, "red"),
    }


def _advance_provided(feed: Feed) -> ModelEntry | None:
    model, leg = feed.model, feed.approach.leg
    if operation_kind(model) != "advance":
        return derived(0, "this operation credits no advance time to vehicles", "preemption.operation")
    own = keyed(observed_on(model, leg), f"preemption.observed.{leg}.apt_provided")
    entry = own or keyed(model.preemption, "preemption.apt_provided")
    # Time that is given is rounded down: the WUTC form would round it up.
    return entry and replace(entry, value=round_down(float(entry.value)))


def _txdot(feed: Feed) -> ModelEntries:
    preemption, distances, turns = feed.model.preemption, feed.distances, feed.approach.truck_turns
    return {
        "2": measured(distances.mtcd),
        "3": measured(distances.sbd),
        **_truck_turn(feed),
        "8": keyed(preemption, "preemption.design_vehicle", "assumed"),
        "9a": keyed(preemption, "preemption.extra_length"),
        "11": keyed(preemption, "preemption.turning_radius"),
        "28": measured(bool(turns))
        if preemption.left_turn_truck or not turns
        else keyed(preemption, "preemption.left_turn_truck"),
        "50": keyed(preemption, "preemption.variability", "assumed"),
        "clear": keyed(preemption, "preemption.clear"),
    }


def _truck_turn(feed: Feed) -> ModelEntries:
    """Lines 4, 5 and 7, for the turn that keeps a truck longest in the queue's way."""
    if not feed.approach.truck_turns:
        none = "no left turn toward the tracks"
        return {"4": derived(0, none), "5": derived(0, none)}
    preemption = feed.model.preemption
    radius = preemption.turning_radius or turning_radius(preemption.design_vehicle)

    def measures(turn: TruckTurn) -> tuple[float, float, float]:
        return hundredths(turn.receiving_width), hundredths(turn.stop_bar_offset), hundredths(turn.angle)

    def travel(turn: TruckTurn) -> tuple[float, ...]:
        width, offset, angle = measures(turn)
        return width + offset + radius * math.radians(angle), width, offset

    worst = max(feed.approach.truck_turns, key=travel)
    note, key = f"the left turn from leg {worst.leg}", f"legs.{worst.leg}"
    width, offset, angle = (measured(value, note, key) for value in measures(worst))
    return {"4": width, "5": offset, "7": angle}


def _wutc(feed: Feed) -> ModelEntries:
    model, distances, phasing = feed.model, feed.distances, feed.phasing
    preemption, leg, times = model.preemption, feed.approach.leg, phasing.every_time
    walks_alone = set(phasing.pedestrian) - set(phasing.vehicle)
    conflicting = [phase for phase in times if phase not in {*phases_of(feed.site, leg), *walks_alone}]
    slowest = max(conflicting, key=lambda phase: times[phase].yellow + times[phase].red, default=None)
    walks = [phase for phase in times if times[phase].ped_clearance]
    widest = max(walks, key=lambda phase: times[phase].ped_clearance, default=None)
    counts_pedestrians = operation_kind(model) not in ODOT_OPERATIONS
    variability = keyed(preemption, "preemption.variability", "assumed")
    portion = min(distances.csd or 0, distances.vehicle_length)
    return {
        "vehicle": keyed(preemption, "preemption.design_vehicle", "assumed"),
        "4": derived(slowest, "the longest yellow and red") if slowest else None,
        "10": derived(widest, "the longest clearance") if widest and counts_pedestrians else None,
        "19": measured(distances.mtcd_from_stop_line, "from the stop line"),
        "20": derived(distances.vehicle_length, "with preemption.extra_length", "preemption.extra_length")
        if preemption.extra_length
        else None,
        "37": variability and replace(variability, value=railroad.MULTIPLIERS[preemption.variability]),
        "42": derived(feed.wait.least, "the earlier clear-out") if feed.wait else None,
        "47": derived(portion, "one vehicle length, by preemption.clear")
        if preemption.clear == "vehicle"
        else None,
        "54": keyed(observed_on(model, leg).acceleration, f"preemption.observed.{leg}.acceleration.length"),
        "56": keyed(model.crossing, "crossing.gate_delay", "assumed"),
        "57": keyed(model.crossing, "crossing.gate_descent", "assumed"),
        "58": _gate_proportion(model),
    }


def _gate_proportion(model: Model) -> ModelEntry | None:
    inputs, key = model.preemption.gate_timing, "preemption.gate_timing"
    if inputs.proportion is not None or not inputs.entered("offset"):
        return keyed(inputs, f"{key}.proportion")
    proportion = round_down(2 * math.atan(0.1 * inputs.offset) / math.pi, 3)
    return ModelEntry(proportion, f"FDOT's proportion for {key}.offset", "assumed", f"{key}.offset")
