"""The kinds of value that a model holds, and the ways in which people type them."""

from typing import Annotated

from pydantic import Field

Text = str
Feet = Annotated[float, Field(allow_inf_nan=False)]
Mph = Annotated[float, Field(allow_inf_nan=False)]
Seconds = Annotated[float, Field(allow_inf_nan=False, ge=0, le=600)]
Degrees = Annotated[float, Field(allow_inf_nan=False)]
Bearing = Annotated[float, Field(allow_inf_nan=False)]
Percent = Annotated[float, Field(allow_inf_nan=False)]
Count = Annotated[int, Field(ge=0)]
Phase = Annotated[int, Field(ge=1, le=16)]
Flag = bool
XY = tuple[Feet, Feet]
