"""The streets that are not legs: side streets, driveways, ramps, and those that only pass by."""

from typing import Annotated, Literal

from pydantic import Field

from plansheet.model.lanes import BySide, LaneList, Margin, Median, Width
from plansheet.model.section import Section
from plansheet.model.units import XY, Bearing, Feet, Flag, Mph, OrNone, Text

StreetControl = Literal["stop", "yield", "signal", "free"]


class Street(Section):
    """Its stations rise from where it meets a leg, or from the start of its path. `in` is toward there."""

    street: Text = Field("", description="The name shown on the sheets.")
    route: Text = Field("", description="The route number shown after that name, such as US 60.")
    meets: Text | None = Field(None, description="The leg from which it starts.")
    at: Feet | None = Field(None, gt=0, le=5000, description="The station on that leg's centerline.")
    bearing: Bearing | None = Field(None, description="Its direction, away from that leg.")
    path: list[XY] | None = Field(
        None, description="The centerline from end to end, in place of meets, at and bearing."
    )
    ends: Feet | None = Field(None, ge=20, le=6000, description="The station at which it ends.")
    control: StreetControl = Field(
        "stop", description="What its traffic obeys on entering a leg, or a street listed before it."
    )
    opening: Flag = Field(False, description="Whether the leg's raised median is open for it.")
    driveway: Flag = Field(False, description="Whether it is a private driveway.")
    speed: Mph = Field(25, ge=1, le=90, description="The posted speed.")
    lanes_in: LaneList = Field(
        1, description="The lanes toward its start, from the driver's left, or a count."
    )
    lanes_out: LaneList = Field(1, description="The lanes away from its start, or a count.")
    lane_width: Feet = Field(12, ge=6, le=30, description="The width of a motor lane that gives none.")
    median: Annotated[Width | Median, OrNone] = Field(
        0, description="The median's width, or its width and where it starts and ends."
    )
    shoulder: Annotated[Margin | BySide, OrNone] = Field(
        0, description="The shoulder's width: on each side, or by side."
    )
    sidewalk: Annotated[Margin | BySide, OrNone] = Field(
        0, description="The sidewalk's width: on each side, or by side."
    )
    posts: dict[Text, XY] = Field(
        {}, max_length=24, description="Its STOP or YIELD signs, by the road entered and direction: south-in."
    )
