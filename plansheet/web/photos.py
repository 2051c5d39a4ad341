"""Aerial photos: copying one into the folder, and the windows of it that the page shows."""

from dataclasses import asdict
from itertools import accumulate, pairwise
from pathlib import Path, PurePosixPath
from typing import Annotated, Any

from pydantic import Field

from plansheet.drawing.photos import PHOTO_ENDINGS, SIDECAR_ENDINGS, Photo, as_jpeg, open_photo
from plansheet.drawing.photos.georeference import Georeference, georeference
from plansheet.errors import InputError, Problem
from plansheet.model import Model
from plansheet.sheets.aerial import placed_photo
from plansheet.web.action import Action, Workspace
from plansheet.web.folder import Folder

_Pixel = Annotated[int, Field(ge=0, le=1_000_000)]


class AddPhoto(Action):
    """The upload is the photo and then each of its `sidecars`, such as its world file: a name and a size."""

    queue = "imports"
    uploads = True
    file: str  # the model beside which it is kept
    name: str
    sidecars: list[tuple[str, Annotated[int, Field(ge=0)]]] = Field([], max_length=8)

    def answer(self, workspace: Workspace, upload: bytes) -> dict[str, Any]:
        folder, sizes = workspace.folder, [size for _, size in self.sidecars]
        ends = list(accumulate(sizes, initial=max(len(upload) - sum(sizes), 0)))
        picture = upload[: ends[0]]
        with folder.holding(self.name, picture) as trial:
            open_photo(trial)  # so that what is no picture is not kept
        beside = {
            _ending(folder, name): upload[start:end]
            for (name, _), (start, end) in zip(self.sidecars, pairwise(ends), strict=True)
        }
        kept = folder.path(self.file).with_name(folder.attach(self.file, self.name, picture, beside))
        name = kept.relative_to(folder.root).as_posix()
        photo = photo_in(folder, name)
        try:
            where, problem = place_of(folder, photo), None
        except InputError as error:
            where, problem = None, asdict(error.problems[0])
        placed = {
            "georeferenced": bool(where),
            "system": where.system_name if where else "",
            "problem": problem,
        }
        return _described(photo, name) | placed


class Picture(Action):
    """A window of a photo as a JPEG: left, top, right and bottom in its pixels."""

    queue = "imports"
    name: str
    window: tuple[_Pixel, _Pixel, _Pixel, _Pixel]
    longest: int = Field(ge=1, le=4000)

    def answer(self, workspace: Workspace, upload: bytes) -> bytes:
        left, top, right, bottom = self.window
        photo = photo_in(workspace.folder, self.name)
        if not (left < right <= photo.size[0] and top < bottom <= photo.size[1]):
            raise InputError(Problem(f"{self.name} has changed its size.", "Reload the page."))
        return as_jpeg(photo.reduced(self.window, self.longest))


def photo_in(folder: Folder, name: str) -> Photo:
    return open_photo(folder.path(name, PHOTO_ENDINGS))


def place_of(folder: Folder, photo: Photo) -> Georeference | None:
    within = PurePosixPath(photo.path.relative_to(folder.root).as_posix()).parent
    return georeference(photo, lambda name: folder.path(str(within / name), ()))


def under_plan(model: Model, root: Path | None) -> dict[str, Any] | None:
    """Where the model's photo lies. Nothing is decoded."""
    placed = placed_photo(model)
    if placed is None or root is None:
        return None
    name = placed.photo.path.resolve().relative_to(root).as_posix()
    return _described(placed.photo, name) | {"to_plan": placed.to_plan}


def _described(photo: Photo, name: str) -> dict[str, Any]:
    return {"name": name, "size": photo.size, "stamp": photo.stamp}


def _ending(folder: Folder, name: str) -> str:
    ending = folder.path(name, SIDECAR_ENDINGS).suffix.lower()
    return ".aux.xml" if ending == ".xml" else ending
