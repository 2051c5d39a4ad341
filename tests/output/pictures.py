"""Sheets as grey pixels, from readers that know nothing of the display list."""

import io

import ezdxf
import numpy as np
import pypdfium2
from PIL import Image

DPI = 72


def read_dxf(data):
    return ezdxf.read(io.StringIO(data.decode("utf-8")))


def pdf_picture(data, index=0, dpi=DPI):
    return pypdfium2.PdfDocument(data)[index].render(scale=dpi / 72).to_pil().convert("L")


def dxf_picture(data, index=0, dpi=DPI, text=True):
    from ezdxf.addons.drawing import Frontend, RenderContext, config
    from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    document = read_dxf(data)
    layout = document.layouts.get(f"SHEET-{index + 1}")
    width, height = layout.dxf.paper_width / 25.4, layout.dxf.paper_height / 25.4
    figure = Figure(figsize=(round(width), round(height)), dpi=dpi)
    axes = figure.add_axes((0, 0, 1, 1))
    options = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE,
        lineweight_scaling=72 / 25.4,
        text_policy=config.TextPolicy.FILLING if text else config.TextPolicy.IGNORE,
    )
    backend = MatplotlibBackend(axes, adjust_figure=False)
    Frontend(RenderContext(document), backend, options).draw_layout(layout, finalize=False)
    axes.set(xlim=(0, width), ylim=(0, height), aspect="auto")
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("L")


def unmatched(one, other, reach=2):
    """How many inked pixels of one picture have no ink near them in the other."""
    near = np.asarray(other) < 240
    for axis in (0, 1):
        near = np.any([np.roll(near, step, axis) for step in range(-reach, reach + 1)], axis=0)
    return int(((np.asarray(one) < 200) & ~near).sum())
