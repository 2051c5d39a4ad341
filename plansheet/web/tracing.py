"""Tracing over a photo: the sketch after each click, and in the end the model. Clicks are in pixels."""

import os
from typing import Any, Literal, TypeVar

from pydantic import Field

from plansheet.analysis import analyze
from plansheet.drawing.photos.affine import Affine
from plansheet.errors import InputError, Problem
from plansheet.geometry.layout import lay_out
from plansheet.geometry.site import Road
from plansheet.geometry.streets.sections import DIRECTIONS
from plansheet.importers.tracing import Tracing
from plansheet.importers.tracing.legs import DraftLeg
from plansheet.importers.tracing.tracks import railways
from plansheet.importers.tracing.typed import Click, TracedLeg, TracedTrack, Typed
from plansheet.model.placing import survey_points
from plansheet.vectors import bearing_of
from plansheet.web.action import Action, Workspace
from plansheet.web.dragging.grip import listed
from plansheet.web.fitting import Fit, Fitter, Keys, matrix_of
from plansheet.web.folder import Folder
from plansheet.web.keys import set_values
from plansheet.web.photos import photo_in, place_of

_SKETCHED = 2000.0  # feet of each leg, and of a track each way
_MOST_SHOWN = 300  # of the survey's points, which check the fit
_Traced = TypeVar("_Traced", TracedLeg, TracedTrack)


class _OnPhoto(Action):
    queue = "edits"
    file: str  # the model, which need not exist
    name: str
    fit: Fit
    center: Click | None = None

    def called(self, folder: Folder) -> str:
        """The photo's name from the model's folder."""
        path = photo_in(folder, self.name).path
        return os.path.relpath(path, folder.path(self.file).parent).replace(os.sep, "/")

    def located(self, fitter: Fitter) -> Keys:
        """Until a center is clicked, it is the photo's middle."""
        photo = photo_in(fitter.folder, self.name)
        where = place_of(fitter.folder, photo) if self.fit.way == "own" else None
        center = self.center or (photo.size[0] / 2, photo.size[1] / 2)
        fit = self.fit.looked_up(fitter.folder, self.file)
        return fitter.centered(fit, self.called(fitter.folder), where, center) | self.survey()

    def survey(self) -> Keys:
        return (
            {"points": self.fit.points} if self.fit.points and self.fit.way not in ("length", "plan") else {}
        )


class FitPhoto(_OnPhoto):
    """Lays a photo under a model. With no `center`, the fit is in the model's own coordinates."""

    text: str

    def answer(self, workspace: Workspace, upload: bytes) -> dict[str, Any]:
        folder = workspace.folder
        text = set_values(self.text, {("location", "aerial"): None})
        if self.center:
            location = self.located(Fitter(folder, self.file, folder.model(text, self.file).project.state))
        else:
            location = {"aerial": self.fit.looked_up(folder, self.file).aerial(self.called(folder))}
            location |= self.survey()
        text = set_values(text, {("location", key): value for key, value in location.items()})
        matrix_of(folder.model(text, self.file))
        return {"text": text}


class Trace(_OnPhoto):
    legs: list[TracedLeg] = Field([], max_length=6)
    tracks: list[TracedTrack] = Field([], max_length=24)
    state: Typed = ""
    signalized: bool = True
    warning: Literal["", "gates", "four-quadrant", "flashers", "passive"] = ""
    finish: bool = False

    def answer(self, workspace: Workspace, upload: bytes) -> dict[str, Any]:
        folder = workspace.folder
        fitter = Fitter(folder, self.file, self.state)
        location = self.located(fitter)
        trial = fitter.model(location)
        to_plan = matrix_of(trial)
        legs, tracks = _on_plan(self.legs, to_plan), _on_plan(self.tracks, to_plan)
        traced = Tracing(legs, tracks, self.signalized)
        if not self.finish:
            survey = [point._asdict() for point in survey_points(trial)[:_MOST_SHOWN]]
            return {"to_plan": to_plan, "survey": survey, **_sketch(traced)}
        if not self.state:
            remedy = "Choose it: the state decides the timing form and the signal's operation."
            raise InputError(Problem("The site has no state.", remedy, "state"))
        site = lay_out(folder.model(traced.text(self.state, self.warning, location), self.file))
        text = traced.text(self.state, self.warning, location, site)
        analyze(folder.model(text, self.file))  # what cannot be laid out is easier mended on the photo
        return {"text": text}


def _on_plan(traced: list[_Traced], to_plan: Affine) -> list[_Traced]:
    return [each.model_copy(update={"points": list(map(to_plan.point, each.points))}) for each in traced]


def _sketch(traced: Tracing) -> dict[str, Any]:
    """In plan feet. Each leg and track has the values that its empty fields come to."""
    tracks = []
    for name, railway in railways(traced.tracks, traced.roads).items():
        middle = railway.centerline.station((0, 0))
        line = listed(railway.centerline.run(middle - _SKETCHED, middle + _SKETCHED))
        tracks.append({"name": name, "line": line, "values": {"speed": traced.tracks[name]["speed"]}})
    return {"legs": [_leg(each, traced.roads) for each in traced.legs], "tracks": tracks}


def _leg(leg: DraftLeg, roads: dict[str, Road]) -> dict[str, Any]:
    road, ahead = roads[leg.name], leg.facing and leg.facing.name
    start = max((other.curb + 8 for name, other in roads.items() if name not in (leg.name, ahead)), default=0)
    lines = {
        "curbs": [road.curb_on(way) for way in DIRECTIONS],
        "middle": set(road.section.inner.values()),
        "lanes": [strip.right for way in DIRECTIONS for strip in road.strips(way)[:-1]],
    }
    arrows = [
        {"at": road.centerline.point(start + 16, strip.across(0.5)), "turns": strip.lane.turns or "T"}
        for strip in road.strips("in")
    ]
    lanes = leg.keys["lanes_in"]
    return {
        "name": leg.name,
        **{
            key: [listed(road.centerline.run(start, _SKETCHED, each)) for each in lines[key]] for key in lines
        },
        "arrows": arrows,
        "bearing": bearing_of(road.centerline.heading(start + 16)),
        "width": road.width,
        "values": {
            key: getattr(leg.leg, key) for key in ("street", "speed", "lanes_out", "lane_width", "median")
        }
        | {"lanes_in": ", ".join(lanes) or 0 if isinstance(lanes, list) else lanes},
    }
