"""A made-up drawing with one of everything."""

from plansheet.drawing import blocks
from plansheet.drawing.items import (
    Circle,
    Dimension,
    Fill,
    Handle,
    Insert,
    Layer,
    Path,
    Symbol,
    Text,
    View,
)
from plansheet.drawing.symbols import arc, box_ring, shape_item
from plansheet.sheets.frame import Frame, Plan
from tests import sites

CURB = Layer("C-ROAD-CURB", 0.5)
STRIPE = Layer("C-ROAD-MRKG", 0.25, 0.45, (9, 6))
PANEL = Layer("C-RAIL-PANL", 0.18, 0.85)
MASK = Layer("C-ANNO-MASK", 0.18, 1.0)
CENTER = Layer("C-RAIL-CNTR", plots=False)
SIGNS = Layer("C-SIGN", 0.35)
WORDS = Layer("C-ANNO-TEXT")
DIMENSIONS = Layer("C-ANNO-DIMS", 0.18)
SIGN = Symbol(
    "test-sign",
    "Sign",
    tuple(
        map(
            shape_item,
            [
                {"box": [-14, -7, 14, 7], "filled": True, "gray": 1},
                {"box": [-14, -7, 14, 7], "corner": 2, "weight": 0.5},
                {"circle": [18, 0], "radius": 3, "filled": True},
                {"text": "", "at": [0, -2.4], "align": "center", "tag": "CODE", "bold": True},
            ],
        )
    ),
)


def plan(frame, scale=30, rotation=0.0, words="MAIN ST"):
    view = View(frame.plan_box, (10, -20), scale, rotation, frame.inch)

    def paper(*points):
        return tuple(map(view.to_paper, points))

    start, end = paper((0, -60), (73, -60))
    items = [
        Fill(PANEL, (paper(*box_ring((-70, 20, -10, 60))), paper(*box_ring((-60, 30, -50, 40))))),
        Path(CURB, paper((-80, 0), *arc((0, 30), 30, -90, 0), (30, 80))),
        Path(STRIPE, paper((-80, -20), (80, -20))),
        Path(CENTER, paper((-80, -90), (80, -90))),
        Fill(CURB, (paper(*box_ring((50, 20, 80, 50))),)),
        Fill(MASK, (paper(*box_ring((60, 30, 70, 40))),)),
        Circle(CURB, view.to_paper((60, 70)), 9),
        Insert(SIGNS, SIGN, view.to_paper((-40, -20)), rotation, values={"CODE": "R8-8"}),
        Text(WORDS, view.to_paper((-40, -45)), words, 10, rotation, "center", bold=True),
        Dimension(
            DIMENSIONS,
            start,
            end,
            -20,
            Text(
                DIMENSIONS, view.to_paper((36.5, -60 - 17 * scale / 72)), "CSD 73'", 7.5, rotation, "center"
            ),
        ),
    ]
    return Plan(view, items, handles=[Handle("track:main", "Main <track>", paper((-80, -90), (80, -90)))])


def notes(width):
    steps = [("1.", 0, "This site"), ("1.1", 1, "Vehicle clear-out phases: Ø3, Ø8. " * 4), ("2.", 0, "After")]
    return [
        blocks.heading("SEQUENCE", width),
        blocks.outline(steps, width),
        blocks.table(
            ["Item", "Feet"],
            [["Clear storage distance", "73"], ["MTCD", "25"]],
            width,
            align=["left", "right"],
        ),
        blocks.heading("LEGEND", width),
        blocks.legend([(SIGN, "Sign"), ([Path(STRIPE, ((0, 0), (24, 0)))], "Lane line")], width),
    ]


def drawing(changes=None, views=({},), model=None):
    frame = Frame(model or sites.model(changes), "sample", "Railroad Preemption Plan")
    return frame.drawing([plan(frame, **view) for view in views], notes(frame.column_width))
