"""Title blocks: built in, the agency's own in YAML, or the agency's own in DXF."""

from plansheet.settings import Settings
from plansheet.sheets.title_block.template import TitleBlock, built_in


def title_block(office: Settings, paper: tuple[float, float]) -> TitleBlock:
    source = office.title_block
    if isinstance(source, str):
        return built_in(source)
    if source.path.suffix.lower() in (".yaml", ".yml"):
        from plansheet.sheets.title_block.from_yaml import read_yaml

        return read_yaml(source)
    if source.path.suffix.lower() == ".dxf":
        from plansheet.sheets.title_block.from_dxf import read_dxf

        return read_dxf(source, office, paper)
    raise source.refusal(
        f"{source.path.name} is neither a YAML nor a DXF file.", "Save the title block from CAD as DXF."
    )
