"""Redraw the picture of each example's sheet.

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


if __name__ == "__main__":
    for model in sorted(EXAMPLES.glob("*/site.yaml")):
        picture(model).quantize(16).save(model.with_name("preemption-plan.png"), optimize=True)
