"""The crossing's devices and signals, the poles and the cabinets."""

from collections.abc import Iterator

from plansheet.analysis import Analysis
from plansheet.geometry.alignment import CrossLine
from plansheet.geometry.site import Approach, Site, devices_key
from plansheet.sheets.plan.signal import Equipment
from plansheet.web.dragging.grip import Along, Grip, path_in, sliding
from plansheet.web.dragging.points import placing
from plansheet.web.keys import Changes
from plansheet.web.signals import derived_values


def crossing_grips(site: Site) -> Iterator[Grip]:
    """An arm's station is not its mast's where the arm is skewed."""
    lines = {f"{devices_key(leg, 'out')}.exit_gate": line for leg, line in site.exit_gates.items()}
    for approach in site.all_approaches:
        yield from _crossing_signal(site, approach)
        for name in ("gate", "stop_line", "exit_gate"):
            if line := getattr(approach, name):
                lines[f"{approach.key}.{name}"] = line
    for key, line in lines.items():
        yield sliding(key, path_in(site, key), Along(line))


def device_grips(analysis: Analysis) -> Iterator[Grip]:
    site = analysis.site
    equipment = Equipment(site, analysis.devices, analysis.operation)
    for name, key in (
        ("signal", "signal.cabinet"),
        ("service", "signal.service_cabinet"),
        ("railroad", "crossing.cabinet"),
    ):
        if name in equipment.cabinets:
            place = equipment.cabinets[name].place
            yield placing(site, path_in(site, key), place, symbol=place, title="Cabinet")
    derived = dict(derived_values(analysis))
    for approach in (each for each in site.all_approaches if each.signal):
        key = f"{approach.signal and approach.signal.key}.detector"
        if isinstance(station := derived.get(key), float | int):
            yield sliding(key, path_in(site, key), Along(CrossLine.square(approach.road.centerline, station)))
    for each in analysis.devices:
        line = CrossLine.square(each.road.centerline, each.station)
        yield sliding(each.key, path_in(site, each.key), Along(line))


def heads_at(site: Site, approach: Approach, station: float) -> Changes:
    """Heads on a cantilever take it along."""
    assert approach.signal is not None, "only a signal has heads"
    changes: Changes = {(*path_in(site, approach.signal.key), "heads"): station}
    if approach.signal.mounting == "cantilever":
        changes[*path_in(site, approach.key), "cantilever"] = station
    return changes


def _crossing_signal(site: Site, approach: Approach) -> Iterator[Grip]:
    """A pre-signal or queue cutter owns its approach's stop line, and the cantilever if it hangs there."""
    if not (signal := approach.signal):
        return
    road = approach.road.centerline
    path, heads = path_in(site, signal.key), Along(signal.heads)
    stop_line = Along(CrossLine.square(road, approach.stop_line.station))  # as an entered one is
    for key in (approach.key, signal.key):
        yield sliding(f"{key}.stop_line", (*path, "stop_line"), stop_line)
    for key in (f"{signal.key}.heads", *[f"{approach.key}.cantilever"] * (signal.mounting == "cantilever")):
        yield Grip(key, heads, lambda move: heads_at(site, approach, heads.station(move)))
