"""The project: title block, place on the earth, and how the sheets are set out."""

from typing import Annotated, Literal

from pydantic import Field

from plansheet.model.section import Section
from plansheet.model.units import SCALE, XY, Bearing, Degrees, Epsg, Text

Surveyed = Annotated[float, Field(ge=-1e8, le=1e8)]
GroundUnit = Literal["ft", "us-ft", "m"]


class Project(Section):
    name: Text = Field("", description="The project's name, as on its title sheet.")
    highway: Text = Field("", description="The highway's name or number.")
    city: Text = Field("", description="The nearest city.")
    county: Text = Field("", description="The county.")
    state: Text = Field("", description="Two letters. It chooses the default operation and timing method.")
    agency: Text = Field("", description="The road authority.")
    designed_by: Text = Field("", description="The designer, for the title block.")
    reviewed_by: Text = Field("", description="The reviewer, for the title block.")
    drawn_by: Text = Field("", description="The drafter, for the title block.")
    date: Text = Field("", description="The date shown on the sheets, as typed.")
    status: Text = Field("PRELIMINARY", description="The stamp above the title block.")
    drawing_number: Text = Field("", description="The T.R.S. drawing number, or the agency's own.")
    tssu_number: Text = Field("", description="The Traffic Signal Standards Unit's number.")
    milepoint: Text = Field("", description="The highway milepoint.")
    fc: Text = Field("", description="The FC entry of ODOT's title block.")
    logo: Text = Field("", description="A PNG or JPEG file for the title block.")
    notes: list[Text] = Field([], description="Notes printed on every sheet.")
    credit: Text = Field("", description="Whose data the sheets are drawn from, printed on each.")
    title_block: Text = Field("odot", description="A built-in one (odot or local-agency), or your own file.")
    settings: Text = Field("", description="The path of the office's settings file.")


class Location(Section):
    lat: Annotated[Degrees, Field(ge=-90, le=90)] | None = Field(None, description="Latitude of the origin.")
    lon: Annotated[Degrees, Field(ge=-180, le=180)] | None = Field(
        None, description="Longitude of the origin; negative in the United States."
    )
    easting: Surveyed | None = Field(
        None, description="Surveyed easting of the origin, in the system's units."
    )
    northing: Surveyed | None = Field(
        None, description="Surveyed northing of the origin, in the system's units."
    )
    crs: Epsg | None = Field(None, description="The coordinate system's EPSG code.")
    units: GroundUnit | None = Field(
        None, description="The units of easting and northing where there is no crs."
    )
    base_map: Text = Field("", description="A survey DXF to draw under the plan.")
    base_map_units: Literal[GroundUnit, "in", "mm", "cm"] | None = Field(
        None, description="The base map's units, if not those of the location."
    )
    base_map_layers: list[Text] = Field(
        [], description="The base map's layers to draw; * matches any text. All visible layers if empty."
    )


class Sheets(Section):
    paper: Literal["11x17", "22x34"] = Field("11x17", description="The paper size, in inches.")
    scale: Annotated[float, SCALE] | None = Field(
        None, ge=1, le=1000, description="Feet to the inch on the preemption plan."
    )
    up: Bearing | None = Field(None, description="The bearing that points up the page.")
    labels: dict[Text, XY] = Field({}, description="Labels pinned by name to a point of the plan.")
