"""The traffic signal's rings, timing and cabinets."""

from typing import Literal

from pydantic import Field

from plansheet.model.section import Section
from plansheet.model.units import XY, Flag, Phase, Seconds, Text


class PhaseTiming(Section):
    yellow: Seconds | None = Field(None, gt=0, description="The yellow change interval.")
    red: Seconds | None = Field(None, description="The red clearance interval.")
    walk: Seconds | None = Field(None, description="The WALK interval.")
    ped_clearance: Seconds | None = Field(None, description="The flashing DON'T WALK interval.")
    min_green: Seconds | None = Field(None, description="The minimum green in normal operation.")


class Signal(Section):
    rings: list[Text] | None = Field(
        None, min_length=1, max_length=4, description='Each ring in order, with | at a barrier: "1 2 | 3 4".'
    )
    phases: dict[Phase | Literal["default"], PhaseTiming] = Field(
        {}, description="Timing, by phase or default."
    )
    cabinet: XY | None = Field(None, description="Where the signal cabinet stands.")
    service_cabinet: XY | None = Field(None, description="Where the service cabinet stands.")
    backup_power: Flag | None = Field(None, description="Whether the signal has standby power.")
    interconnect: Literal["wires", "cable"] = Field(
        "wires", description="Eight No. 12 wires, or one 10-conductor cable, to the railroad cabinet."
    )
    interconnect_circuit: Literal["supervised", "double-break", "single-break"] | None = Field(
        None, description="How the interconnect guards against a fault in its wires."
    )
    near_side_faces: Flag = Field(
        False, description="Whether an approach with its faces over 180 ft away has a near-side face too."
    )
