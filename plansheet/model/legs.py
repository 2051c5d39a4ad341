"""The legs of the intersection."""

import re
from typing import Annotated, Literal

from pydantic import Field

from plansheet.model.quantities import Unclear
from plansheet.model.section import Section
from plansheet.model.spelling import quoted
from plansheet.model.units import XY, Bearing, Count, Feet, Mph, OrNone, Percent, Phase, Respell, Text

Lane = Literal["L", "T", "R", "LT", "TR", "LR", "LTR"]
LeftTurnMode = Literal["protected", "permissive", "protected-permissive", "fya"]
MOST_LANES = 10


def _left_to_right(lane: str) -> str:
    """`TL`, `T/R` and `thru-right` are LT, TR and TR."""
    if re.search(r"(?i)[;|]|\b[ltr]+\s+[ltr]+\b", lane):
        raise Unclear(
            f"{quoted(lane)} could be one lane or several.",
            "Put a comma between lanes, and no space within one, as in `[L, TR]`.",
        )
    letters = re.sub(r"(l)eft|(t)hr(?:ough|u)|(r)ight|[\s/+&-]", r"\1\2\3", lane.lower())
    return "".join(sorted(letters, key="ltr".find))


Lanes = Annotated[list[Annotated[Lane, Respell(_left_to_right)]], Field(max_length=MOST_LANES)]


class Stationing(Section):
    """The project's own stations along a leg or track."""

    name: Text = Field("", description="The alignment's name, by which a later LandXML import finds it.")
    start: Feet = Field(description="The project's station at a leg's origin, or at a track's first point.")
    runs: Literal["up", "down"] = Field("up", description="Whether stations rise or fall from there.")
    unit: Literal["ft", "m"] = Field("ft", description="The unit in which stations are printed.")


class LeftTurn(Section):
    phase: Annotated[Phase | None, OrNone] = Field(None, description="The left turn's own phase.")
    mode: LeftTurnMode | None = Field(None, description="Protected if it has a phase, else permissive.")

    @property
    def control(self) -> LeftTurnMode:
        return self.mode or ("protected" if self.phase else "permissive")


class Crosswalk(Section):
    phase: Phase | None = Field(
        None, description="Its pedestrian phase; by default the through phase beside it."
    )
    length: Feet | None = Field(None, gt=0, le=500, description="Curb to curb; measured if left out.")


class Leg(Section):
    street: Text = Field("", description="The name shown on the sheets.")
    bearing: Bearing | None = Field(
        None, description="Degrees clockwise from north, away from the intersection: 90 is east."
    )
    path: list[XY] | None = Field(None, description="The centerline, outward, for a curved or offset leg.")
    speed: Mph = Field(
        ge=1,
        le=90,
        description="The posted speed. It sets the sight distances and where advance signs stand.",
    )
    grade: Percent = Field(
        0, ge=-40, le=40, description="Positive when traffic climbs toward the intersection."
    )
    lanes_in: Lanes | Annotated[Count, Field(le=MOST_LANES)] = Field(
        1, description="Each approach lane's movements from the driver's left, or a count."
    )
    lanes_out: Count = Field(1, le=MOST_LANES, description="Lanes leaving the intersection.")
    lane_width: Feet = Field(12, ge=6, le=30, description="The width of one lane.")
    median: Annotated[Feet, OrNone] = Field(0, ge=0, le=300, description="The median's width.")
    median_length: Feet | None = Field(
        None,
        gt=0,
        le=10_000,
        description="How far the median runs on each side of the crossing; all the way if left out.",
    )
    shoulder: Annotated[Feet, OrNone] = Field(
        0, ge=0, le=40, description="The shoulder's width, on each side."
    )
    sidewalk: Annotated[Feet, OrNone] = Field(
        0, ge=0, le=40, description="The sidewalk's width, on each side."
    )
    right_of_way: Annotated[Feet | None, OrNone] = Field(
        None, gt=0, le=1000, description="The right-of-way's whole width."
    )
    stop_line: Feet | None = Field(
        None, ge=0, le=2000, description="The station of the intersection stop line."
    )
    stop_line_bearing: Bearing | None = Field(None, description="The stop line's direction, if not square.")
    phase: Annotated[Phase | None, OrNone] = Field(
        None, description="The phase of the through and right movements."
    )
    left_turn: LeftTurn = Field(
        default_factory=LeftTurn.unfilled, description="How the left turn is signaled."
    )
    crosswalk: Crosswalk | Literal[False] | None = Field(None, description="The crosswalk across this leg.")
    pole: XY | None = Field(None, description="Where the signal pole that faces this approach stands.")
    stationing: Stationing | None = Field(None, description="The project's own stations along this leg.")
    profile: list[XY] | None = Field(None, description="[station, elevation] points along the centerline.")

    @property
    def lane_count(self) -> int:
        """How many lanes head toward the origin."""
        return self.lanes_in if isinstance(self.lanes_in, int) else len(self.lanes_in)
