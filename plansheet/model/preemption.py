"""How the signal is preempted, and the choices that the timing forms leave to the designer."""

from typing import Literal

from pydantic import Field

from plansheet.model.section import Section
from plansheet.model.units import Feet, Flag, Phase, Seconds

OperationKind = Literal["odot", "odot-advanced", "advance", "simultaneous", "none"]
Method = Literal["txdot", "wutc"]
VehicleName = Literal["P", "SU", "S-BUS 40", "WB-50", "WB-67"]
Variability = Literal["consistent", "low", "high"]


class LimitedService(Section):
    vehicle: list[Phase] | None = Field(None, description="Vehicle phases served while a train passes.")
    pedestrian: list[Phase] | None = Field(None, description="Pedestrian phases served while a train passes.")


class Preemption(Section):
    operation: OperationKind | None = Field(None, description="odot in Oregon, else advance, if left out.")
    method: Method | None = Field(None, description="Whose form governs: wutc in Washington, else txdot.")
    design_vehicle: VehicleName = Field("WB-67", description="The longest vehicle allowed on the road.")
    pcoi: Literal["auto", False] | Seconds = Field("auto", description="Pedestrian clear-out interval.")
    vcoi: Literal["auto", False] | Seconds = Field("auto", description="Vehicle clear-out interval.")
    delay: Seconds = Field(0, description="How long the controller waits to verify a preempt call.")
    controller_response: Seconds = Field(0, description="How long the controller takes to register the call.")
    min_green: Seconds = Field(5, description="The least green that a phase keeps on entry to preemption.")
    separation: Seconds = Field(4, description="The buffer between the design vehicle and the train.")
    apt_provided: Seconds = Field(0, description="Advance preemption time that the railroad now gives.")
    ped_clearance: Seconds | None = Field(
        None, description="Flashing DON'T WALK kept on entry; all if left out."
    )
    clearance_time: Seconds | None = Field(None, description="The railroad's CT; from MTCD if left out.")
    variability: Variability = Field(
        "low", description="How much the warning time varies from train to train."
    )
    gate_down_circuit: Flag = Field(False, description="Whether the signal is told when the gates are down.")
    limited_service: LimitedService = Field(
        default_factory=LimitedService,
        description="The diagnostic team's phases, in place of the derived ones.",
    )
    turning_radius: Feet | None = Field(
        None, gt=0, le=200, description="The design vehicle's turning radius."
    )
    existing_pcoi: Seconds | None = Field(None, description="The PCOI in the current Rail Crossing Order.")
