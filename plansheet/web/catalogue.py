"""The signs that can be added, each with its face."""

from typing import Any

from plansheet.drawing.blocks import NOTES
from plansheet.drawing.items import Insert, Page
from plansheet.drawing.shapes import bounds
from plansheet.drawing.symbols import symbol
from plansheet.model.signs import catalogue
from plansheet.output.svg import to_svg
from plansheet.sheets.signs import sign_title
from plansheet.web.action import Action, Workspace


class Signs(Action):
    queue = "drawing"

    def answer(self, workspace: Workspace, upload: bytes) -> dict[str, Any]:
        return {
            "signs": [
                {"code": code, "name": sign_title(name).name, "has_figure": has_figure, "svg": _face(name)}
                for code, (name, has_figure) in catalogue().items()
            ]
        }


def _face(name: str) -> str:
    left, bottom, right, top = bounds(symbol(name).items)
    return to_svg(
        Page((right - left + 2, top - bottom + 2), [Insert(NOTES, symbol(name), (1 - left, 1 - bottom))])
    )
