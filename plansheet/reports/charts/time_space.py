"""FDOT's time-space diagram: the design vehicle's path against the two gates."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from plansheet.drawing.flow import Block
from plansheet.drawing.text import SMALLEST
from plansheet.reports.charts.figures import as_block, house_style, new_chart
from plansheet.timing.formula import figure
from plansheet.timing.passage import covered
from plansheet.timing.worksheet import Worksheet

_HEIGHT = 270.0
_KEY_WIDTH = 200.0
_SAMPLES = 80
_LEADER = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0, "patchA": None}
_STAGES = (
    ("1", "Arm descending, still above the vehicle"),
    ("0.7", "Arm low enough to strike"),
    ("0", "Arm down"),
)


def time_space_chart(sheet: Worksheet, exit_start: float, width: float) -> Block:
    """`exit_start` is when the exit gate starts down. As in the report, time runs upward."""
    reach = 1.25 * sheet["11"] + 10
    rest = [sheet.line(step).value for step in ("rest6", "rest16")]
    end = 3 + max(exit_start + sheet["13"], sheet["10"], sheet["16"], float(rest[1] or 0))
    with house_style():
        chart, axes = new_chart(width, _HEIGHT, (36, 30, width - _KEY_WIDTH, _HEIGHT - 26))
        axes.set(xlim=(0, reach), ylim=(0, end))
        axes.set(xlabel="Feet from the stop line", ylabel="Seconds from the first flash")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5, 10], integer=True))
        axes.grid()
        _gate(axes, "Entrance gate", 17, sheet["1"], (sheet["8"], sheet["9"], sheet["10"], end))
        times = (exit_start, exit_start + sheet["15"], exit_start + sheet["13"], end)
        _gate(axes, "Exit gate", 6, sheet["11"], times)
        for gray, words in _STAGES:
            axes.add_artist(Rectangle((0, 0), 0, 0, facecolor=gray, edgecolor="0", label=words))
        speed = sheet["start_speed"]
        _path(axes, sheet, speed, 0, "Front of the vehicle", 0.6, "-")
        _path(axes, sheet, speed, sheet["length"], f"Rear, starting at {figure(speed)} ft/s", 1.4, "-")
        if None not in rest:
            words = f"Rear, from rest: passes at {rest[0]:.1f} and {rest[1]:.1f} s"
            _path(axes, sheet, 0, sheet["length"], words, 0.9, "--")
        passes = f"Rear passes the gates: {sheet['6']:.1f} and {sheet['16']:.1f} s"
        points = (sheet["1"], sheet["11"]), (sheet["6"], sheet["16"])
        axes.plot(
            *points, "o", markerfacecolor="1", markeredgecolor="0", markersize=5, label=passes, zorder=4
        )
        axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5), fontsize=SMALLEST, labelspacing=0.9)
        return as_block(chart)


def _gate(
    axes: Axes, name: str, rise: float, position: float, times: tuple[float, float, float, float]
) -> None:
    """`times` are its start, its encroachment, its closure and the end of the chart."""
    breadth = axes.get_xlim()[1] / 60
    for (gray, _), start, stop in zip(_STAGES, times, times[1:], strict=False):
        corner = (position - breadth / 2, start)
        axes.add_artist(Rectangle(corner, breadth, stop - start, facecolor=gray, edgecolor="0", zorder=2))
    words = f"{name} at {figure(position, 2)} ft starts down at {figure(times[0], 2)} s"
    # Each name has a line of its own, however close the gates are.
    axes.annotate(
        words,
        (position, times[3]),
        (-3, rise),
        textcoords="offset points",
        size=SMALLEST,
        annotation_clip=False,
    )
    axes.annotate(
        "",
        (position, times[3]),
        (0, rise - 2),
        textcoords="offset points",
        arrowprops=_LEADER,
        annotation_clip=False,
    )


def _path(
    axes: Axes, sheet: Worksheet, speed: float, behind: float, label: str, weight: float, style: str
) -> None:
    """The path of the point that lies `behind` the front of the vehicle, where it is on the chart."""
    reach, end = axes.get_xlim()[1], axes.get_ylim()[1]
    times = [end * step / _SAMPLES for step in range(_SAMPLES + 1)]
    fronts = [sheet.exact(covered(time, speed)) for time in times]
    if None in fronts:  # the passage times were observed where the equation does not hold
        return
    places = [float(front or 0) - behind for front in fronts]
    ends = [max(0, places[0]), min(reach, places[-1])]
    inside = [ends[0], *(place for place in places if ends[0] < place < ends[1]), ends[1]]
    if ends[0] < ends[1]:
        when = np.interp(inside, places, times)
        axes.plot(inside, when, color="0", linewidth=weight, linestyle=style, label=label, zorder=3)
