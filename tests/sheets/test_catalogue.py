import ezdxf
import pytest

from plansheet.cli import main
from plansheet.data import data_folder
from plansheet.drawing.items import Insert
from plansheet.drawing.shapes import bounds
from plansheet.drawing.symbols import symbol
from plansheet.sheets.catalogue import catalogue
from plansheet.sheets.signs import sign_title
from tests.sheet_checks import faults

NAMES = sorted(file.stem for file in data_folder("symbols").iterdir())


def test_the_catalogue_shows_every_symbol_once_and_cleanly():
    drawing = catalogue()
    shown = [item.symbol.name for page in drawing.pages for item in page.paper if isinstance(item, Insert)]
    assert sorted(shown) == NAMES
    assert faults(drawing) == []


def test_the_command_writes_both_formats(tmp_path):
    assert main(["symbols", "-o", str(tmp_path / "new")]) == 0
    assert (tmp_path / "new" / "symbols.pdf").read_bytes().startswith(b"%PDF")
    assert len(ezdxf.readfile(tmp_path / "new" / "symbols.dxf").modelspace().query("INSERT")) == len(NAMES)


@pytest.mark.parametrize("name", [name for name in NAMES if name.startswith("sign-")])
def test_a_sign_is_centered_and_its_title_gives_its_code_and_size(name):
    left, bottom, right, top = bounds(symbol(name).items)
    assert (left + right, bottom + top) == pytest.approx((0, 0), abs=0.1)
    code, words, size = sign_title(name)
    assert code.lower().startswith(name.removeprefix("sign-").removesuffix("-left"))
    assert words
    assert size


@pytest.mark.parametrize(
    ("name", "wide", "high"),
    [("r15-2p", 27, 18), ("r8-8", 24, 30), ("r10-6", 24, 36), ("w10-1", 36, 36), ("r10-32p", 9, 12)],
)
def test_a_face_is_in_true_proportion(name, wide, high):
    left, bottom, right, top = bounds(symbol(f"sign-{name}").items)
    assert (right - left) / (top - bottom) == pytest.approx(wide / high, rel=0.01)
