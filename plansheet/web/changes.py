"""The changes that the forms and the sheet can make to a model's text."""

from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import BaseModel, Field, JsonValue

from plansheet.analysis import analyze
from plansheet.model import Model
from plansheet.model.lanes import Turns
from plansheet.web import cross_sections, overlaps, parts
from plansheet.web.confirming import confirm
from plansheet.web.dragging import Drag
from plansheet.web.mending import Apply
from plansheet.web.points import PlacePoint, set_free
from plansheet.web.references import Group, rename, swap_names
from plansheet.web.renumbering import SwapPhases

Load = Callable[[], Model]  # only the changes that need geometry need a model without mistakes


class Set(BaseModel):
    do: Literal["set"]
    values: list[tuple[Annotated[tuple[str | int, ...], Field(min_length=1, max_length=12)], JsonValue]]

    def made_in(self, text: str, load: Load) -> str:
        for path, value in self.values:
            text = cross_sections.set_value(text, load, path, value)
        return text


class _OnLanes(BaseModel):
    path: tuple[Literal["legs", "streets"], str, Literal["lanes_in", "lanes_out"]]
    place: int = Field(ge=0)  # from the driver's left


class AddLane(_OnLanes):
    do: Literal["add-lane"]
    lane: Turns | Literal["bike", "parking", "buffer"]

    def made_in(self, text: str, load: Load) -> str:
        return cross_sections.add_lane(text, load, self.path, self.place, self.lane)


class RemoveLane(_OnLanes):
    do: Literal["remove-lane"]

    def made_in(self, text: str, load: Load) -> str:
        return cross_sections.remove_lane(text, load, self.path, self.place)


class MoveLane(_OnLanes):
    do: Literal["move-lane"]
    to: int

    def made_in(self, text: str, load: Load) -> str:
        return cross_sections.move_lane(text, load, self.path, self.place, self.to)


class LineUp(BaseModel):
    do: Literal["line-up"]
    leg: str

    def made_in(self, text: str, load: Load) -> str:
        return cross_sections.line_up(text, self.leg)


class Confirm(BaseModel):
    do: Literal["confirm"]
    key: str | list[str]

    def made_in(self, text: str, load: Load) -> str:
        return confirm(text, analyze(load()), *([self.key] if isinstance(self.key, str) else self.key))


class Add(BaseModel):
    do: Literal["add"]
    group: Group

    def made_in(self, text: str, load: Load) -> str:
        return parts.ADDERS[self.group](text, load())


class Rename(BaseModel):
    do: Literal["rename"]
    group: Group
    name: str
    to: str

    def made_in(self, text: str, load: Load) -> str:
        return rename(text, self.group, self.name, self.to.strip())


class SwapNames(BaseModel):
    do: Literal["swap-names"]
    group: Group
    names: tuple[str, str]

    def made_in(self, text: str, load: Load) -> str:
        return swap_names(text, self.group, *self.names)


class Remove(BaseModel):
    do: Literal["remove"]
    group: Group
    name: str

    def made_in(self, text: str, load: Load) -> str:
        return parts.remove(set_free(text, load, self.group, self.name), load, self.group, self.name)


class Place(BaseModel):
    """Gives a leg's, street's or track's position in another way."""

    do: Literal["place"]
    group: Literal["legs", "streets", "tracks"]
    name: str
    way: Literal["bearing", "meets", "crosses", "through", "parallel_to", "path"]

    def made_in(self, text: str, load: Load) -> str:
        if self.group == "tracks":  # its stations count from where it is placed
            text = set_free(text, load, self.group, self.name)
        return parts.place(text, load(), self.group, self.name, self.way)


class AddOverlap(BaseModel):
    do: Literal["add-overlap"]
    letter: str
    phases: str

    def made_in(self, text: str, load: Load) -> str:
        return overlaps.add(text, self.letter, self.phases)


class RenameOverlap(BaseModel):
    do: Literal["rename-overlap"]
    name: str
    to: str

    def made_in(self, text: str, load: Load) -> str:
        return overlaps.rename(text, self.name, self.to)


class RemoveOverlap(BaseModel):
    do: Literal["remove-overlap"]
    name: str

    def made_in(self, text: str, load: Load) -> str:
        return overlaps.remove(text, self.name)


class ChooseSignal(BaseModel):
    do: Literal["signal"]
    path: tuple[str, ...] = Field(min_length=4, max_length=5)  # of an approach's devices
    kind: Literal["pre_signal", "queue_cutter"] | None

    def made_in(self, text: str, load: Load) -> str:
        return parts.choose_signal(text, self.path, self.kind)


_OfParts = Add | Rename | SwapNames | Remove | Place
_OfLanes = AddLane | RemoveLane | MoveLane | LineUp
_OfSignals = AddOverlap | RenameOverlap | RemoveOverlap | ChooseSignal | SwapPhases
Change = Set | Drag | Confirm | Apply | PlacePoint | _OfParts | _OfLanes | _OfSignals
