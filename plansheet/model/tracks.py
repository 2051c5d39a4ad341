"""The tracks."""

from pydantic import Field

from plansheet.model.legs import Stationing
from plansheet.model.section import Section
from plansheet.model.units import XY, Bearing, Feet, Flag, Mph, Pair, Text


class Track(Section):
    crosses: Text | None = Field(None, description="The leg whose centerline the track meets.")
    at: Feet | None = Field(
        None, ge=0, le=5000, description="Feet along that leg, from the origin to the track's centerline."
    )
    bearing: Bearing | None = Field(None, description="Its direction there, in degrees clockwise from north.")
    radius: Feet | None = Field(None, description="For a curve; positive turns right along the bearing.")
    through: XY | None = Field(None, description="A point that a straight track passes through.")
    parallel_to: Text | None = Field(None, description="The track that this one runs beside.")
    offset: Feet | None = Field(
        None, ge=-2000, le=2000, description="How far to its right, along its bearing."
    )
    path: list[XY] | None = Field(None, description="The centerline, as points.")
    speed: Mph | None = Field(None, ge=1, le=220, description="The fastest train.")
    stationing: Stationing | None = Field(None, description="The project's own stations along the track.")
    profile: list[Pair] | None = Field(
        None,
        description="[distance, elevation] of the top of rail, from `at`, `through` or the path's start. "
        "Distances rise along the track's bearing or path.",
    )
    start: Feet | None = Field(
        None,
        alias="from",
        ge=-8000,
        le=50_000,
        description="Where it begins: feet along it from `at`, `through` or the path's start.",
    )
    until: Feet | None = Field(None, ge=-8000, le=50_000, description="Where it ends, measured likewise.")
    light_rail: Flag = Field(False, description="Whether it carries light rail or streetcars.")
