"""plansheet symbols"""

import argparse
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, default=Path("out"), metavar="DIR", help="default: out")


def run(arguments: argparse.Namespace) -> int:
    from plansheet.files import write_files
    from plansheet.output.dxf import to_dxf
    from plansheet.output.pdf import to_pdf
    from plansheet.sheets.catalogue import catalogue

    drawing = catalogue()
    files = {f"{drawing.name}.dxf": to_dxf(drawing), f"{drawing.name}.pdf": to_pdf(drawing)}
    write_files({arguments.output / name: data for name, data in files.items()})
    print(f"Wrote to {arguments.output}: {', '.join(files)}")
    return 0
