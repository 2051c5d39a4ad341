"""The queue and the design vehicle in time and space, against the track and the train."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from shapely.geometry.base import BaseGeometry

from plansheet.drawing.flow import Block
from plansheet.drawing.text import SMALLEST, text_width
from plansheet.geometry.alignment import parts, points_of
from plansheet.preemption.records import Queue, Timeline
from plansheet.preemption.verdict import clock
from plansheet.reports.charts.figures import as_block, house_style, new_chart
from plansheet.reports.charts.timeline import LEFT, RIGHT, TIME_AXIS
from plansheet.timing.formula import figure

_HEIGHT, _BELOW, _ABOVE = 178.0, 43.0, 13.0
_SAMPLES = 120
_MOST_STORAGE = 2.5  # vehicle lengths past the track: a longer storage would squeeze the track to a line


def queue_chart(timeline: Timeline, end: float, width: float) -> Block:
    """To the same time scale as the timeline above it."""
    queue, train = timeline.queue, timeline.train
    near, far = queue.track
    past = min(queue.signal or 0, far + _MOST_STORAGE * queue.length)
    low, high = -1.15 * queue.length, max(past + 12, far + 1.3 * queue.length)
    window = shapely.box(0, low, end, high)
    times = sorted({*np.linspace(0, end, _SAMPLES).tolist(), queue.moving, min(queue.clear, end), train})
    front = [(time, queue.front(time)) for time in times]
    vehicle = shapely.Polygon([*front, *((time, place - queue.length) for time, place in front[::-1])])
    with house_style():
        chart, axes = new_chart(width, _HEIGHT, (LEFT, _BELOW, width - RIGHT, _HEIGHT - _ABOVE))
        axes.set(xlim=(0, end), ylim=(low, high), xlabel=TIME_AXIS, ylabel="Feet past the stop line")
        axes.xaxis.set_major_locator(MaxNLocator(14, steps=[1, 2, 5, 10], integer=True))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
        axes.grid(axis="x")
        stopped = standing(queue, end)
        with_train = shapely.box(train, near, end, far)
        areas = (
            ("Standing queue", stopped, "0.9", 0),
            ("Design vehicle", vehicle, "0.7", 0.5),
            ("Train, over MTCD", with_train, "0.45", 0.5),
            (
                "On the track with the train",
                with_train.intersection(shapely.union(vehicle, stopped)),
                "0",
                0.5,
            ),
        )
        for name, area, gray, weight in areas:
            _fill(axes, area.intersection(window), name, gray, weight)
        edge: dict[str, Any] = {"color": "0", "linewidth": 0.5, "linestyle": (0, (1.5, 1.5))}
        axes.plot((0, train), (near, near), label="MTCD", **edge)
        axes.plot((0, train), (far, far), **edge)
        if queue.signal is not None and queue.signal < high:
            green = (end, end) if queue.held else np.clip(queue.green, 0, end)
            red: dict[str, Any] = {"color": "0", "linewidth": 2.2, "solid_capstyle": "butt"}
            axes.plot((0, green[0]), (queue.signal,) * 2, label="Signal not green", **red)
            axes.plot((green[1], end), (queue.signal,) * 2, **red)
        axes.axvline(train, color="0", linewidth=0.9, linestyle=(0, (4, 2)))
        _headline(axes, timeline, end, (width - LEFT - RIGHT) / end)
        chart.legend(
            loc="lower center",
            ncols=6,
            fontsize=SMALLEST,
            borderaxespad=0,
            columnspacing=1.0,
            handlelength=1.4,
        )
        return as_block(chart)


def standing(queue: Queue, end: float) -> BaseGeometry:
    """Where and when the queue ahead of the design vehicle is at rest."""
    if queue.signal is None:
        return shapely.Polygon()
    # Each car stands until the start-up wave reaches it. With no green, it never does.
    starts = (end, end) if queue.held else (queue.wave, queue.moving)
    waiting = shapely.Polygon([(0, 0), (0, queue.signal), (starts[0], queue.signal), (starts[1], 0)])
    if not queue.stranded or queue.front(end) >= queue.signal:
        return waiting
    # A green that ends too soon stops it again.
    return waiting.union(shapely.box(queue.green[1], queue.front(end), end, queue.signal))


def _fill(axes: Axes, area: BaseGeometry, name: str, gray: str, weight: float) -> None:
    for number, part in enumerate(part for part in parts(area) if part.area):
        label = None if number else name
        axes.add_artist(
            Polygon(points_of(part.exterior), facecolor=gray, edgecolor="0", linewidth=weight, label=label)
        )


def _headline(axes: Axes, timeline: Timeline, end: float, per_second: float) -> None:
    spare, queue = timeline.spare, timeline.queue
    if queue.held:
        outcome = "ON THE TRACK, WITH NO GREEN"
    elif spare is None:
        outcome = f"GREEN {figure(queue.clear - queue.green[1], 2)} s SHORT"
    else:
        outcome = (
            f"ON THE TRACK, {figure(-spare, 2)} s SHORT" if spare < 0 else f"{figure(spare, 2)} s to spare"
        )
    words = f"Train at {clock(timeline.train)} s: {outcome}"
    half = text_width(words, SMALLEST, bold=True) / 2 / per_second
    at = min(max(timeline.train, half), end - half)
    axes.text(
        at, 1.03, words, transform=axes.get_xaxis_transform(), ha="center", size=SMALLEST, weight="bold"
    )
