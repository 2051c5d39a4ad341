"""FDOT's time-space diagram: the stopped and the moving design vehicle against the two gates."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator

from plansheet.drawing.flow import Block
from plansheet.drawing.text import SMALLEST
from plansheet.reports.charts.figures import as_block, house_style, new_chart
from plansheet.timing import dilemma
from plansheet.timing.formula import Formula, figure
from plansheet.timing.passage import covered
from plansheet.timing.worksheet import Worksheet

# In points: the two panels side by side, with the gates' names above them and a key under each.
_HEIGHT, _ABOVE, _BELOW = 268.0, 26.0, 100.0
_LEFT, _BETWEEN, _RIGHT = 36.0, 30.0, 8.0
_KEY_DROP = 28.0
_HEADROOM = 3.0  # seconds above the last event
_IN_VIEW = 1.5  # an event later than this many times the passage would flatten the paths
_SAMPLES = 120
_FRONT, _REAR = 0.6, 1.4  # line weights
_ZONE_GRAY = "0.88"
_LEADER = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0, "patchA": None}
_PASSING: dict[str, Any] = {"markerfacecolor": "1", "markeredgecolor": "0", "markersize": 5, "zorder": 4}
_STAGES = (
    ("1", "Arm descending, still above the vehicle"),
    ("0.6", "Arm low enough to strike"),
    ("0", "Arm down"),
)


def time_space_chart(sheet: Worksheet, exit_start: float, width: float) -> Block:
    """`exit_start` is when the exit gate starts down. As in the report, time runs upward."""
    reach = 1.25 * sheet["11"] + 10
    from_rest = min(float(sheet.line("rest16").value or 0), _IN_VIEW * sheet["16"])
    end = _HEADROOM + max(exit_start + sheet["13"], sheet["10"], sheet["16"], from_rest)
    # A moving vehicle is gone much sooner, so its panel has a time scale of its own.
    gone = max(sheet["go_exit"], sheet["slow_exit"])
    moving_end = _HEADROOM + max(gone, min(exit_start + sheet["15"], _IN_VIEW * gone))
    gates = (
        ("Entrance gate", 17, sheet["1"], (sheet["8"], sheet["9"], sheet["10"])),
        ("Exit gate", 6, sheet["11"], (exit_start, exit_start + sheet["15"], exit_start + sheet["13"])),
    )
    panel, tall = (width - _LEFT - _BETWEEN - _RIGHT) / 2, _HEIGHT - _ABOVE - _BELOW
    with house_style():
        chart, stopped = new_chart(width, _HEIGHT, (_LEFT, _BELOW, _LEFT + panel, _BELOW + tall))
        moving = chart.add_axes(stopped.get_position().translated((panel + _BETWEEN) / width, 0).bounds)
        moving.patch.set_visible(False)
        stopped.set(xlim=(0, reach), xlabel="Stopped vehicle: feet past the stop line")
        stopped.set(ylabel="Seconds from the first flash")
        moving.set(xlim=(-1.05 * (sheet["stop"] + sheet["length"]), reach))
        moving.set(xlabel=f"Vehicle at {figure(sheet['speed'])} mph: feet past the stop line")
        for axes, top in ((stopped, end), (moving, moving_end)):
            axes.set(ylim=(0, top))
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10], integer=True))
                axis.set_major_formatter(FuncFormatter(lambda value, _: figure(value + 0.0)))
            axes.grid()
            for _, _, position, times in gates:
                _arm(axes, position, times)
        for name, rise, position, times in gates:
            words = f"{name} at {figure(position, 2)} ft starts down at {figure(times[0], 2)} s"
            _name(stopped, words, (position, end), rise)
        _stopped(stopped, sheet)
        _moving(moving, sheet)
        for gray, words in _STAGES:
            stopped.add_artist(Rectangle((0, 0), 0, 0, facecolor=gray, edgecolor="0", label=words))
        for axes in (stopped, moving):
            corner = (0, -_KEY_DROP / tall)
            axes.legend(
                loc="upper left", bbox_to_anchor=corner, fontsize=SMALLEST, borderaxespad=0, handlelength=3
            )
        return as_block(chart)


def _stopped(axes: Axes, sheet: Worksheet) -> None:
    speed, length = sheet["start_speed"], sheet["length"]
    front = partial(covered, start_speed=speed)
    _path(axes, sheet, front, 0, "Front of the vehicle", "-")
    _path(axes, sheet, front, length, f"Rear, starting at {figure(speed)} ft/s", "-")
    rest = [sheet.line(step).value for step in ("rest6", "rest16")]
    if None not in rest:
        words = f"Rear, from rest: passes at {rest[0]:.1f} and {rest[1]:.1f} s"
        _path(axes, sheet, partial(covered, start_speed=0), length, words, "--")
    words = f"Rear passes the gates: {sheet['6']:.1f} and {sheet['16']:.1f} s"
    axes.plot((sheet["1"], sheet["11"]), (sheet["6"], sheet["16"]), "o", label=words, **_PASSING)


def _moving(axes: Axes, sheet: Worksheet) -> None:
    stop, go, length = sheet["stop"], sheet["go"], sheet["length"]
    _path(axes, sheet, dilemma.stopping, 0, f"Stop: front, from {figure(stop)} ft", ":")
    _path(axes, sheet, dilemma.going, 0, "Go: front, from just nearer", "-")
    _path(axes, sheet, dilemma.going, length, "Go: rear", "-")
    passes = [sheet["go_exit"]]
    if dilemma.slows(sheet):
        _path(
            axes, sheet, dilemma.slowing, 0, f"Brake, then go: front, from {figure(sheet['slow'])} ft", "--"
        )
        _path(axes, sheet, dilemma.slowing, length, "Brake, then go: rear", "--")
        passes.append(sheet["slow_exit"])
    words = f"Rear passes the exit gate: {' and '.join(f'{time:.1f}' for time in passes)} s"
    axes.plot([sheet["11"]] * len(passes), passes, "o", label=words, **_PASSING)
    if go < stop:
        words = f"Dilemma zone: {figure(go)} to {figure(stop)} ft before the stop line"
        height = axes.get_ylim()[1]
        axes.add_artist(
            Rectangle((-stop, 0), stop - go, height, facecolor=_ZONE_GRAY, linewidth=0, label=words, zorder=1)
        )


def _arm(axes: Axes, position: float, times: tuple[float, float, float]) -> None:
    """`times` are its start, its encroachment and its closure."""
    (left, right), end = axes.get_xlim(), axes.get_ylim()[1]
    breadth = (right - left) / 55
    for (gray, _), start, stop in zip(_STAGES, times, (*times[1:], end), strict=True):
        if start < end:
            corner, height = (position - breadth / 2, start), min(stop, end) - start
            axes.add_artist(Rectangle(corner, breadth, height, facecolor=gray, edgecolor="0", zorder=2))


def _name(axes: Axes, words: str, top: tuple[float, float], rise: float) -> None:
    """Each gate's name has a line of its own, however close the gates are."""
    axes.annotate(words, top, (-3, rise), textcoords="offset points", size=SMALLEST, annotation_clip=False)
    axes.annotate(
        "", top, (0, rise - 2), textcoords="offset points", arrowprops=_LEADER, annotation_clip=False
    )


def _path(
    axes: Axes, sheet: Worksheet, front: Callable[[float], Formula], behind: float, label: str, style: str
) -> None:
    """The path of the point that lies `behind` the front of the vehicle, where it is on the chart."""
    (left, right), end = axes.get_xlim(), axes.get_ylim()[1]
    times = [end * step / _SAMPLES for step in range(_SAMPLES + 1)]
    fronts = [sheet.exact(front(time)) for time in times]
    if None in fronts:  # the passage times were observed where the equation does not hold
        return
    places = [float(each or 0) - behind for each in fronts]
    points = [point for point in zip(places, times, strict=True) if left <= point[0] <= right]
    points += [
        (edge, float(np.interp(edge, places, times)))
        for edge in (left, right)
        if places[0] < edge < places[-1]
    ]
    if len(points) > 1:
        across, when = zip(*sorted(points, key=lambda point: point[1]), strict=True)
        weight = _REAR if behind else _FRONT
        axes.plot(across, when, color="0", linewidth=weight, linestyle=style, label=label, zorder=3)
