"""A page as SVG, for the editor. One unit is a point, and y runs down from the top of the paper."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from plansheet.drawing.items import (
    POINTS_PER_MM,
    Circle,
    Fill,
    Handle,
    Image,
    Item,
    Layer,
    Page,
    Path,
    Raster,
    Text,
    View,
)
from plansheet.drawing.shapes import Primitive, plotted
from plansheet.drawing.text import clean
from plansheet.output.numbers import number, rounded
from plansheet.vectors import Point

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def to_svg(page: Page) -> str:
    """The root's `data-to-plan` is the matrix (a b c d e f) from SVG coordinates to plan feet.

    Each handle is an unpainted `path.handle` with a `data-key`, which the pointer can still hit.
    """
    width, height = page.size
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {number(width)} {number(height)}"'
            f"{_view_data(page.view, height) if page.view else ''}"
            " font-family=\"Arial, Arimo, 'Liberation Sans', Helvetica, sans-serif\""
            ' text-rendering="geometricPrecision" stroke-linejoin="round" fill-rule="evenodd">',
            f'<rect width="{number(width)}" height="{number(height)}" fill="#fff"/>',
            f'<g class="plan">{_layers(page.plan, height)}</g>',
            f'<g class="paper">{_layers(page.paper, height)}</g>',
            '<g class="handles" fill="none" stroke="transparent" stroke-width="8" stroke-linecap="round">',
            *(_handle(handle, height) for handle in page.handles if handle.points),
            "</g></svg>",
        ]
    )


def _view_data(view: View, height: float) -> str:
    (e, f), across, down = (view.to_plan((x, height - y)) for x, y in ((0, 0), (1, 0), (0, 1)))
    matrix = (across[0] - e, across[1] - f, down[0] - e, down[1] - f, e, f)
    left, bottom, right, top = view.frame
    return (
        f' data-to-plan="{" ".join(str(rounded(value, 10)) for value in matrix)}"'
        f' data-scale="{number(view.scale)}" data-rotation="{number(view.rotation)}"'
        f' data-frame="{" ".join(map(number, (left, height - top, right - left, top - bottom)))}"'
    )


def _layers(items: Iterable[Item], height: float) -> str:
    return "\n".join(
        f"<g {_pen(layer)}>{''.join(_element(item, height) for item in run)}</g>"
        for layer, run in groupby(plotted(items), key=lambda item: item.layer)
    )


def _pen(layer: Layer) -> str:
    color = "#" + f"{round(255 * layer.gray):02x}" * 3
    pen = f'data-layer="{escape(layer.name)}" fill="{color}" stroke="{color}"'
    pen += f' stroke-width="{number(layer.weight * POINTS_PER_MM)}"'
    pen += ' style="mix-blend-mode:multiply"' * layer.sheer
    if layer.dashes:
        return f'{pen} stroke-dasharray="{" ".join(map(number, layer.dashes))}"'
    return f'{pen} stroke-linecap="round"' if layer.round_ends else pen


def _element(item: Primitive, height: float) -> str:
    match item:
        case Path():
            return f'<path fill="none" d="{_trace(item.points, height, item.closed)}"/>'
        case Fill():
            return f'<path stroke="none" d="{"".join(_trace(ring, height, True) for ring in item.rings)}"/>'
        case Circle():
            x, y, unpainted = item.center[0], height - item.center[1], "stroke" if item.filled else "fill"
            return f'<circle {unpainted}="none" cx="{number(x)}" cy="{number(y)}" r="{number(item.radius)}"/>'
        case Text():
            x_text, y_text = number(item.at[0]), number(height - item.at[1])
            options = f' text-anchor="{_ANCHORS[item.align]}"' if item.align != "left" else ""
            options += ' font-weight="bold"' if item.bold else ""
            options += f' transform="rotate({number(-item.angle)} {x_text} {y_text})"' if item.angle else ""
            return (
                f'<text stroke="none" xml:space="preserve" x="{x_text}" y="{y_text}"'
                f' font-size="{number(item.size)}"{options}>{escape(clean(item.text))}</text>'
            )
        case Image():
            return _image(item, height)


def _image(item: Image, height: float) -> str:
    from plansheet.drawing.pictures import as_png

    kind, data = ("jpeg", item.file.jpeg) if isinstance(item.file, Raster) else ("png", as_png(item.file))
    left, bottom, right, top = item.box
    return (
        f'<image x="{number(left)}" y="{number(height - top)}" width="{number(right - left)}"'
        f' height="{number(top - bottom)}" preserveAspectRatio="none"'
        f' href="data:image/{kind};base64,{base64.b64encode(data).decode()}"/>'
    )


def _handle(handle: Handle, height: float) -> str:
    points = handle.points * 2 if len(handle.points) == 1 else handle.points
    title = escape(clean(handle.title))
    hit = "all" if len(points) > 3 and points[0] == points[-1] else "stroke"
    return (
        f'<path class="handle" data-key="{escape(clean(handle.key))}" data-title="{title}"'
        f' pointer-events="{hit}" d="{_trace(points, height, False)}"><title>{title}</title></path>'
    )


def _trace(points: Sequence[Point], height: float, closed: bool) -> str:
    steps = "L".join(f"{number(x)} {number(height - y)}" for x, y in points)
    return f"M{steps}{'Z' if closed else ''}" if points else ""
