"""Title blocks: built in, the agency's own in YAML, or the agency's own in DXF."""

from plansheet.drawing.items import POINTS_PER_INCH
from plansheet.settings import NamedFile, Settings
from plansheet.sheets.title_block.template import TitleBlock, built_in
from plansheet.vectors import Point

_LEAST_WIDTH = 50.0  # points
_LARGEST = (0.93, 0.45)  # shares of the paper's width and height, for a block that is not a whole border


def title_block(office: Settings, paper: Point) -> TitleBlock:
    source = office.title_block
    if isinstance(source, str):
        return built_in(source)
    block = _read(source, office, paper)
    width, height = block.size
    if not block.area and not (
        _LEAST_WIDTH <= width <= _LARGEST[0] * paper[0] and height <= _LARGEST[1] * paper[1]
    ):
        size = f"{width / POINTS_PER_INCH:.3g} by {height / POINTS_PER_INCH:.3g} inches"
        raise source.refusal(
            f"The title block comes to {size}, which does not suit {office.paper} paper.",
            "Draw it at its size on paper. A strip down the side needs the whole border around it.",
        )
    return block


def _read(source: NamedFile, office: Settings, paper: Point) -> TitleBlock:
    ending = source.path.suffix.lower()
    if ending in (".yaml", ".yml"):
        from plansheet.sheets.title_block.from_yaml import read_yaml

        return read_yaml(source)
    if ending == ".dxf":
        from plansheet.sheets.title_block.from_dxf import read_dxf

        return read_dxf(source, office, paper)
    raise source.refusal(
        f"{source.path.name} is neither a YAML nor a DXF file.", "Save the title block from CAD as DXF."
    )
