"""An action: the fields of one of the page's requests, and its answer."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from pydantic import BaseModel, ConfigDict

from plansheet.web.background import Background
from plansheet.web.folder import Folder


@dataclass(frozen=True)
class Workspace:
    folder: Folder
    file: str = ""  # the model that the command named
    background: Background = field(default_factory=Background)


class Action(BaseModel):
    model_config = ConfigDict(extra="forbid")
    # Actions of one queue take turns: the drawing libraries are not thread-safe, and two saves must not race.
    queue: ClassVar[Literal["drawing", "files", "edits", "imports", "background"]] = "files"
    uploads: ClassVar[bool] = False

    def answer(self, workspace: Workspace, upload: bytes) -> dict[str, Any] | bytes:
        raise NotImplementedError


class OnModel(Action):
    file: str
    text: str
