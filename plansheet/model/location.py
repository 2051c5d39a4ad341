"""The site's place on the earth, and what is drawn under its plan."""

from typing import Literal

from pydantic import Field

from plansheet.model.aerial import Aerial
from plansheet.model.section import Section
from plansheet.model.units import Epsg, Latitude, Longitude, Surveyed, Text

GroundUnit = Literal["ft", "us-ft", "m"]


class Location(Section):
    lat: Latitude | None = Field(None, description="Latitude of the origin.")
    lon: Longitude | None = Field(None, description="Longitude of the origin; negative in the United States.")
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
    points: Text = Field("", description="A surveyor's point file: PNEZD, as text or CSV.")
    base_map: Text = Field("", description="A survey DXF to draw under the plan.")
    base_map_units: Literal[GroundUnit, "in", "mm", "cm"] | None = Field(
        None, description="The base map's units, if not those of the location."
    )
    base_map_layers: list[Text] = Field(
        [], description="The base map's layers to draw; * matches any text. All visible layers if empty."
    )
    aerial: Aerial | Text = Field(
        "", description="An aerial photo: a GeoTIFF, or a JPEG or PNG with its world file or with a fit."
    )
