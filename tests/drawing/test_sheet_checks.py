import pytest

from plansheet.drawing.items import Drawing, Fill, Insert, Layer, Page, Path, Text
from plansheet.drawing.symbols import box_ring
from tests.output.samples import SIGN
from tests.sheet_checks import faults

BLACK, GRAY, LIGHT, WHITE = (Layer("L", 0.13, gray) for gray in (0, 0.5, 0.75, 1))
WORD = Text(BLACK, (100, 100), "WORD")
THROUGH = ((90, 102), (150, 102))
PATCH = (box_ring((90, 90, 150, 115)),)


def found(*items):
    return faults(Drawing("test", "Test", [Page((400, 400), list(items))]))


@pytest.mark.parametrize(
    ("items", "fault"),
    [
        ([WORD, Text(BLACK, (120, 103), "MORE")], "overlaps"),
        ([Path(BLACK, THROUGH), WORD], "struck"),
        ([Path(GRAY, THROUGH), WORD], "struck"),
        ([Fill(WHITE, PATCH), Path(BLACK, THROUGH), WORD], "struck"),
        ([WORD, Fill(WHITE, PATCH)], "struck"),
        ([Fill(BLACK, PATCH), WORD], "struck"),
        ([Text(WHITE, (100, 100), "WORD")], "white paper"),
        ([Text(BLACK, (100, 100), "WORD", 6.9)], "under 7 pt"),
        ([Insert(BLACK, SIGN, (100, 100), scale=0.9, values={"CODE": "R8"})], "under 7 pt"),
        ([Insert(BLACK, SIGN, (100, 100), 180, values={"CODE": "R8"})], "upside down"),
        ([Text(BLACK, (370, 100), "WORD")], "off the printable"),
        ([Path(BLACK, ((5, 100), (50, 100)))], "off the printable"),
    ],
)
def test_each_fault_is_found(items, fault):
    [only] = found(*items)
    assert fault in only


@pytest.mark.parametrize(
    "items",
    [
        [Path(LIGHT, THROUGH), WORD],
        [Path(Layer("L", plots=False), THROUGH), WORD],
        [Path(BLACK, THROUGH), Fill(WHITE, PATCH), WORD],
        [Fill(BLACK, PATCH), Text(WHITE, (100, 100), "WORD")],
        [WORD, Text(BLACK, (100, 91), "BELOW"), Text(BLACK, (200, 100), "UP", angle=90)],
    ],
)
def test_sound_drafting_passes(items):
    assert found(*items) == []
