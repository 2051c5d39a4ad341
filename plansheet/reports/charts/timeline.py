"""One entry into preemption, second by second: signal, pedestrians, flashers, gates, vehicle and train."""

from dataclasses import replace
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from plansheet.drawing.flow import Block
from plansheet.drawing.text import SMALLEST, text_width
from plansheet.preemption.records import Interval, Timeline
from plansheet.preemption.verdict import clock
from plansheet.reports.charts.figures import as_block, house_style, new_chart
from plansheet.timing.formula import figure

_NO_PEDESTRIAN = "Pedestrians"
_PITCH = 11.5  # points from one row to the next
LEFT, RIGHT = 62.0, 8.0
_BELOW, _ABOVE = 43.0, 13.0
TIME_AXIS = "Seconds from the railroad's first input to the signal"


class _Look(NamedTuple):
    """Shade and thickness tell states apart without color."""

    gray: float
    thickness: float  # of the row
    key: str


_GO = _Look(1.0, 0.82, "green, walk, waiting")
_CHANGE = _Look(0.8, 0.82, "yellow, ped clearance, flashing, moving")
_STOP = _Look(0.0, 0.1, "red, don't walk")
_CLEAR = _Look(0.25, 0.82, "track clearance, down, crossing")
_DANGER = _Look(0.0, 0.96, "")
_LOOKS = {
    **dict.fromkeys(("on the track", "open to the queue"), _DANGER),
    "normal": _Look(0.8, 0.3, "normal"),
    **dict.fromkeys(("green", "walk", "waiting"), _GO),
    **dict.fromkeys(("yellow", "ped clearance", "flashing", "descending", "rising"), _CHANGE),
    **dict.fromkeys(("red", "don't walk"), _STOP),
    **dict.fromkeys(("track clearance", "down", "crossing", "at crossing"), _CLEAR),
}


def timeline_chart(timeline: Timeline, end: float, width: float, has_crosswalks: bool) -> Block:
    """`end` closes the time axis, so that two cases can be drawn to one scale."""
    rows = list(timeline.rows.items())
    if has_crosswalks and not any(name.startswith("Ped") for name, _ in rows):
        rows.insert(list(timeline.rows).index("Flashers"), (_NO_PEDESTRIAN, ()))
    count, start = len(rows), timeline.start
    top = _BELOW + count * _PITCH
    with house_style():
        chart, axes = new_chart(width, top + _ABOVE, (LEFT, _BELOW, width - RIGHT, top))
        per_second = (width - RIGHT - LEFT) / (end - start)
        axes.set(xlim=(start, end), ylim=(count - 0.5, -0.5))
        axes.set_xlabel(TIME_AXIS)
        axes.yaxis.set_visible(False)  # the rows are named with plain text, since ticks are slow
        axes.xaxis.set_major_locator(MaxNLocator(14, steps=[1, 2, 5, 10], integer=True))
        axes.grid(axis="x")
        for row, (name, intervals) in enumerate(rows):
            axes.text(start - 4 / per_second, row + 0.2, name, ha="right")
            if name == _NO_PEDESTRIAN:
                blank = {"facecolor": "1", "linewidth": 0, "pad": 1}
                axes.text(start + 4 / per_second, row + 0.2, "none is crossing", size=SMALLEST, bbox=blank)
            for interval in intervals:
                goes_on = interval.end >= timeline.end
                _bar(axes, row, replace(interval, end=end) if goes_on else interval, end, per_second)
        axes.axvline(timeline.train, color="0", linewidth=0.9, linestyle=(0, (4, 2)), zorder=1)
        arrival = f"Train at {clock(timeline.train)} s"
        half = text_width(arrival, SMALLEST, bold=True) / 2 / per_second
        at = min(max(timeline.train, start + half), end - half)
        axes.text(at, -0.8, arrival, ha="center", size=SMALLEST, weight="bold")
        looks = (_GO, _CHANGE, _CLEAR)
        keys = [Rectangle((0, 0), 1, 1, facecolor=str(look.gray), edgecolor="0") for look in looks]
        thin = [_STOP, _LOOKS["normal"]] if _starts_in_normal_operation(timeline) else [_STOP]
        lines = [Line2D([], [], color=str(look.gray), linewidth=look.thickness * _PITCH) for look in thin]
        labels = [look.key for look in (*looks, *thin)]
        chart.legend(
            [*keys, *lines],
            labels,
            loc="lower center",
            ncols=len(labels),
            fontsize=SMALLEST,
            borderaxespad=0,
            columnspacing=1.2,
            handlelength=1.6,
        )
        return as_block(chart)


def _starts_in_normal_operation(timeline: Timeline) -> bool:
    return any(interval.state == "normal" for row in timeline.rows.values() for interval in row)


def _bar(axes: Axes, row: int, interval: Interval, end: float, per_second: float) -> None:
    look = _LOOKS[interval.state]
    start, length = interval.start, interval.end - interval.start
    corner = (start, row - look.thickness / 2)
    # add_patch would measure each bar to grow limits that are already set.
    axes.add_artist(
        Rectangle(corner, length, look.thickness, facecolor=str(look.gray), edgecolor="0", zorder=2)
    )
    if look.thickness < _GO.thickness:
        return
    span = (
        f"{figure(start, 2)} to {figure(interval.end, 2)}"
        if interval.end < end
        else f"from {figure(start, 2)}"
    )
    if look is _DANGER:
        _alarm(axes, row, interval, end, per_second)
        return
    wordings = (f"{interval.state} {span}", interval.state, interval.state[0].upper())
    for words in wordings[: 3 if interval.state == "yellow" else 2]:
        if text_width(words, SMALLEST) + 4 < length * per_second:
            ink = "1" if look is _CLEAR else "0"
            axes.text(start + length / 2, row + 0.2, words, ha="center", size=SMALLEST, color=ink)
            return


def _alarm(axes: Axes, row: int, interval: Interval, end: float, per_second: float) -> None:
    """In its bar, or else after it, or else in fewer words."""
    length = interval.end - interval.start
    seconds = f"{figure(length, 2)} s" * (interval.end < end)
    words = interval.state.upper() + f" FOR {seconds}" * bool(seconds)
    inside = (length, interval.start + length / 2, "center", "1")
    after = (end - interval.end, interval.end + 3 / per_second, "left", "0")
    choices = ((words, inside), (words, after), (seconds or "ON TRACK", inside))
    for text, (room, at, align, ink) in choices:
        if text_width(text, SMALLEST, bold=True) + 4 < room * per_second:
            blank = {"facecolor": "1", "linewidth": 0, "pad": 0.5} if ink == "0" else None
            axes.text(at, row + 0.2, text, ha=align, size=SMALLEST, color=ink, weight="bold", bbox=blank)
            return
