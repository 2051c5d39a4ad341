"""Redraw the picture of each example's sheet, and the manual's figures.

python -m tools.pictures
"""

import re
from pathlib import Path

import pypdfium2
import yaml

from plansheet import analyze, load, loads
from plansheet.building import render
from plansheet.drawing.items import Drawing, Page, View
from plansheet.output.pdf import to_pdf
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.gates import draw_warning_devices
from plansheet.sheets.plan.lanes import draw_lane_arrows
from plansheet.sheets.plan.streets import draw_streets
from plansheet.sheets.plan.tracks import draw_tracks

EXAMPLES = Path(__file__).parent.parent / "examples"
DOCS = EXAMPLES.parent / "docs"
FIGURE = (560.0, 210.0)  # points, at 60 ft to the inch


def picture(model):
    pdf = render(analyze(load(model)), ["preemption-plan"]).files["preemption-plan.pdf"]
    return pypdfium2.PdfDocument(pdf)[0].render(scale=2).to_pil().convert("L")


def intervals():
    """The top of the timing report's page on who may go."""
    pdf = render(analyze(load(EXAMPLES / "eight-phase" / "site.yaml")), ["timing"]).files["timing.pdf"]
    pages = pypdfium2.PdfDocument(pdf)
    page = next(page for page in pages if "Who may go" in page.get_textpage().get_text_bounded())
    return page.render(scale=2, crop=(42, 424, 28, 86)).to_pil().convert("L")


def street_examples():
    """The model of each example on the page about streets, and the path of its picture if it has one."""
    page = (DOCS / "streets.md").read_text(encoding="utf-8")
    (site, _), *examples = re.findall(r"(?s)```yaml\n(.*?)```\s*(?:!\[[^]]*\]\((.*?)\))?", page)
    for added, image in examples:
        data = _merged(yaml.safe_load(site), yaml.safe_load(added))
        yield loads(yaml.safe_dump(data, sort_keys=False)), DOCS / image if image else None


def _merged(data, added):
    if not (isinstance(data, dict) and isinstance(added, dict)):
        return added
    return data | {key: _merged(data.get(key), value) for key, value in added.items()}


def street_figure(model):
    """The intersection and its east leg, as the plans draw them."""
    analysis = analyze(model)
    canvas = Canvas(analysis.site, View((0, 0, *FIGURE), (155, 0), 60), "figure")
    draw_streets(canvas)
    draw_tracks(canvas)
    draw_lane_arrows(canvas)
    draw_warning_devices(canvas, analysis.devices)
    pdf = to_pdf(Drawing("figure", "Figure", [Page(FIGURE, [], canvas.view, list(canvas.finish().items))]))
    return pypdfium2.PdfDocument(pdf)[0].render(scale=1.5).to_pil().convert("L")


if __name__ == "__main__":
    for model in sorted(EXAMPLES.glob("*/site.yaml")):
        picture(model).quantize(16).save(model.with_name("preemption-plan.png"), optimize=True)
    intervals().quantize(16).save(DOCS / "images" / "intervals.png", optimize=True)
    for model, path in street_examples():
        if path:
            street_figure(model).quantize(16).save(path, optimize=True)
