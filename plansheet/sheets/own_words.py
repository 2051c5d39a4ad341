"""What the model has to say on one sheet: its number, revisions, notes and callouts."""

import math
from collections.abc import Iterator

from plansheet.model import Model
from plansheet.model.project import CALLOUT_SHEETS, EACH_PREEMPT, Callout, Revision, file_names
from plansheet.preemption.own_preempts import PreemptModel

_COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


def sheet_name(model: Model, kind: str) -> str:
    """The plan of a crossing's own preempt goes by that crossing's name, as its file does."""
    if kind != EACH_PREEMPT or not isinstance(model, PreemptModel):
        return kind
    own = [name for name, crossing in model.preempt.user_model.crossings.items() if crossing.preempt]
    return f"{kind}-{file_names(own)[own.index(model.preempt.name)]}"


def drawing_numbers(model: Model, sheet: str) -> list[str]:
    """Its own, page by page, or else the project's. The last stands for any further page."""
    entered = model.sheets.numbers.get(sheet, [])
    numbers = [entered] if isinstance(entered, str) else entered
    return numbers if any(numbers) else [model.project.drawing_number]


def cited(model: Model, sheet: str) -> str:
    """What follows a sheet's title where another page sends the reader to it."""
    numbers = list(dict.fromkeys(filter(None, drawing_numbers(model, sheet))))
    if not model.sheets.numbers.get(sheet) or not numbers:
        return ""
    return f" (drawing {numbers[0]})" if len(numbers) == 1 else f" (drawings {', '.join(numbers)})"


def revisions_on(model: Model, sheet: str) -> list[Revision]:
    return [each for each in model.project.numbered_revisions if each.sheets is None or sheet in each.sheets]


def callouts_on(model: Model, sheet: str) -> Iterator[tuple[int, Callout]]:
    """Each with its place in the model's list."""
    by_default = sheet.startswith(CALLOUT_SHEETS)
    for index, callout in enumerate(model.sheets.callouts):
        if callout.text and (by_default if callout.sheets is None else sheet in callout.sheets):
            yield index, callout


def callout_name(index: int) -> str:
    """By which the model pins its label."""
    return f"callout-{index + 1}"


def whereabouts(model: Model, callout: Callout) -> str:
    """Such as "420 ft south of the intersection"."""
    east, north = callout.at
    way = _COMPASS[round(math.degrees(math.atan2(east, north)) / 45) % 8]
    origin = "intersection" if len(model.legs) > 2 or model.signalized else "crossing"
    return f"{5 * round(math.hypot(east, north) / 5):,} ft {way} of the {origin}"
