"""What goes to the state with the sheets."""

from pydantic import Field

from plansheet.model.section import Section
from plansheet.model.units import Text


class Application(Section):
    attachments: list[Text] = Field([], description="Your own PDF files, appended to the packet.")
