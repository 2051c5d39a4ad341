"""What a drag on the sheet changes in the model."""

from collections.abc import Callable
from typing import Literal

from pydantic import BaseModel

from plansheet.analysis import analyze
from plansheet.errors import InputError, Problem
from plansheet.geometry.alignment import CrossLine
from plansheet.geometry.devices import place_devices
from plansheet.geometry.layout import lay_out
from plansheet.geometry.site import Approach, Site, devices_key
from plansheet.model import Model
from plansheet.model.changing import path_of
from plansheet.model.spelling import named
from plansheet.model.units import XY
from plansheet.vectors import Point, add, bearing_of, cross, dot, from_bearing
from plansheet.web.keys import Changes, set_values
from plansheet.web.signals import derived_values

_POINTS = ("signal.cabinet", "signal.service_cabinet", "crossing.cabinet")


class Drag(BaseModel):
    do: Literal["drag"]
    key: str
    at: XY
    by: XY

    def made_in(self, text: str, load: Callable[[], Model]) -> str:
        return set_values(text, drag(load(), self.key, self.at, self.by))


def drag(model: Model, key: str, at: Point, by: Point) -> Changes:
    """`key` is a handle's. `at` is a label's elbow or a cabinet's middle, else where it was taken hold of."""
    if key.startswith("label:"):
        label = key.removeprefix("label:")
        return {("sheets", "labels", named(label, model.sheets.labels) or label): _moved(at, by)}
    if key in _POINTS:
        section, name = key.split(".")
        return {(section, name): _moved(getattr(getattr(model, section), name) or at, by)}
    site = lay_out(model)
    path = path_in(site, key)
    if path[0] == "crossings" and path[2:] == ("cabinet",):
        entered = model.crossings.get(path[1])
        return {path: _moved((entered and entered.cabinet) or at, by)}
    for name in site.streets:
        if path == ("streets", name):
            return _street(site, name, by)
    for name in site.railways:
        if path == ("tracks", name):
            return _track(site, name, at, by)
    for name, line in site.stop_lines.items():
        if path == ("legs", name, "stop_line"):
            return stop_line_at(site, name, _slid(line, by))
    for approach in site.all_approaches:
        if changes := _crossing_signal(site, approach, key, by):
            return changes
    if found := _lines(site).get(key):
        return {path: _slid(found, by)}
    raise InputError(Problem("This cannot be dragged.", "Change it in its form.", key))


def path_in(site: Site, key: str) -> tuple[str, ...]:
    """The parts of a dotted key, which may name a crossing that the model does not describe."""
    crossings = [each.crossing_key.removeprefix("crossings.") for each in site.other_approaches]
    return path_of(key, [*site.model.names, *crossings])


def stop_line_at(site: Site, leg: str, station: float) -> Changes:
    """An entered stop line is square to its leg, so one that was placed by rule must be told its slant."""
    line, changes = site.stop_lines[leg], Changes({("legs", leg, "stop_line"): station})
    slanted = abs(dot(line.direction, line.road.heading(line.station))) > 1e-4
    if slanted and site.roads[leg].leg.stop_line is None and site.roads[leg].leg.stop_line_bearing is None:
        changes["legs", leg, "stop_line_bearing"] = round(bearing_of(line.direction), 2)
    return changes


def heads_at(site: Site, approach: Approach, station: float) -> Changes:
    """Heads on a cantilever take it along."""
    assert approach.signal is not None, "only a signal has heads"
    changes: Changes = {(*path_in(site, approach.signal.key), "heads"): station}
    if approach.signal.mounting == "cantilever":
        changes[*path_in(site, approach.key), "cantilever"] = station
    return changes


def _crossing_signal(site: Site, approach: Approach, key: str, by: Point) -> Changes:
    """A pre-signal or queue cutter owns its approach's stop line, and the cantilever if it hangs there."""
    if not (signal := approach.signal):
        return {}
    path = path_in(site, signal.key)
    if key in (f"{approach.key}.stop_line", f"{signal.key}.stop_line"):
        line = approach.stop_line  # an entered one is square to the road
        return {(*path, "stop_line"): _slid(CrossLine.square(line.road, line.station), by)}
    if key == f"{signal.key}.heads" or (
        key == f"{approach.key}.cantilever" and signal.mounting == "cantilever"
    ):
        return heads_at(site, approach, _slid(signal.heads, by))
    if key == f"{signal.key}.detector":
        station = dict(derived_values(analyze(site.model))).get(key)
        if isinstance(station, float | int):
            return {(*path, "detector"): _slid(CrossLine.square(signal.heads.road, station), by)}
    return {}


def _lines(site: Site) -> dict[str, CrossLine]:
    """Where each device now stands. An arm's station is not its mast's where the arm is skewed."""
    found = {
        device.key: CrossLine.square(device.road.centerline, device.station) for device in place_devices(site)
    }
    lines = {f"{devices_key(leg, 'out')}.exit_gate": line for leg, line in site.exit_gates.items()}
    for approach in site.all_approaches:
        for name in ("gate", "stop_line", "exit_gate"):
            if line := getattr(approach, name):
                lines[f"{approach.key}.{name}"] = line
    return found | lines


def _street(site: Site, name: str, by: Point) -> Changes:
    street = site.model.streets[name]
    if street.path:
        return {("streets", name, "path"): [_shifted(point, by) for point in street.path]}
    leg = site.roads[street.meets or ""]
    start = add(leg.centerline.point(street.at or 0), by)
    moved = CrossLine.through(leg.centerline, start, from_bearing(street.bearing or 0))
    return {("streets", name, "at"): min(max(round(moved.station, 1), 1), leg.length)}


def _track(site: Site, name: str, at: Point, by: Point) -> Changes:
    track, centerline = site.model.tracks[name], site.railways[name].centerline
    if track.path:
        return {("tracks", name, "path"): [_shifted(point, by) for point in track.path]}
    if track.through:
        return {("tracks", name, "through"): _shifted(track.through, by)}
    if track.crosses:
        road = site.roads[track.crosses].centerline
        moved = CrossLine.through(road, add(road.point(track.at or 0), by), from_bearing(track.bearing or 0))
        return {("tracks", name, "at"): max(round(moved.station, 1), 0)}
    to_the_right = cross(by, centerline.heading(centerline.station(at)))
    return {("tracks", name, "offset"): round((track.offset or 0) + to_the_right, 1)}


def _slid(line: CrossLine, by: Point) -> float:
    """The station of a parallel line through the place where this one was dropped."""
    slant = cross(line.road.heading(line.station), line.direction)
    return round(line.station + cross(by, line.direction) / slant, 1)


def _moved(point: Point, by: Point) -> list[float]:
    return [round(value, 1) + 0.0 for value in add(point, by)]


def _shifted(point: Point, by: Point) -> list[float]:
    """Keeps a surveyed point's own decimals, so that a path keeps its shape."""
    return [round(value + round(step, 1), 4) + 0.0 for value, step in zip(point, by, strict=True)]
