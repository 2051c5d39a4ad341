"""Redraw the picture of each example's sheet, and the manual's figure of the intervals.

python -m tools.pictures
"""

from pathlib import Path

import pypdfium2

from plansheet import analyze, load
from plansheet.building import render

EXAMPLES = Path(__file__).parent.parent / "examples"


def picture(model):
    pdf = render(analyze(load(model)), ["preemption-plan"]).files["preemption-plan.pdf"]
    return pypdfium2.PdfDocument(pdf)[0].render(scale=2).to_pil().convert("L")


def intervals():
    """The top of the timing report's page on who may go."""
    pdf = render(analyze(load(EXAMPLES / "eight-phase" / "site.yaml")), ["timing"]).files["timing.pdf"]
    pages = pypdfium2.PdfDocument(pdf)
    page = next(page for page in pages if "Who may go" in page.get_textpage().get_text_bounded())
    return page.render(scale=2, crop=(42, 424, 28, 86)).to_pil().convert("L")


if __name__ == "__main__":
    for model in sorted(EXAMPLES.glob("*/site.yaml")):
        picture(model).quantize(16).save(model.with_name("preemption-plan.png"), optimize=True)
    intervals().quantize(16).save(EXAMPLES.parent / "docs" / "images" / "intervals.png", optimize=True)
