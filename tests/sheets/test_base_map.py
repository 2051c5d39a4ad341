import math

import ezdxf
import pytest

from plansheet.drawing.from_dxf import linework
from plansheet.drawing.items import View
from plansheet.errors import InputError
from plansheet.model import loads
from plansheet.sheets.base_map import base_map, base_map_warnings
from tests import sites

EAST, NORTH = 7_663_000, 675_000
VIEW = View((0, 0, 720, 720), (0, 0), 40, rotation=30)


@pytest.fixture
def survey():
    document = ezdxf.new("R2000", units=0)
    document.modelspace().add_line((EAST, NORTH), (EAST + 10, NORTH), dxfattribs={"layer": "Cañon"})
    return document


@pytest.fixture
def site(tmp_path):
    def site(document=None, fmt="asc", **location):
        if document:
            document.saveas(tmp_path / "map.dxf", fmt=fmt)
        location = {"easting": EAST, "northing": NORTH, "crs": 6559, "base_map": "map.dxf", **location}
        return loads(sites.text({"location": location}), tmp_path / "site.yaml")

    return site


def drawn(model):
    return [
        [tuple(round(v, 3) for v in VIEW.to_plan(p)) for p in item.points] for item in base_map(model, VIEW)
    ]


def test_it_is_placed_screened_and_cut_to_the_view(survey, site):
    survey.modelspace().add_line((EAST - 9000, NORTH), (EAST + 9000, NORTH))
    survey.modelspace().add_line((0, 0), (5, 5))
    survey.modelspace().add_text("LOT 4", dxfattribs={"insert": (EAST, NORTH)})
    model = site(survey)
    short, long = drawn(model)
    assert short == [(0, 0), (10, 0)]
    assert long[1] == pytest.approx((200 / math.cos(math.radians(30)), 0), abs=0.001)
    assert all(item.layer.gray >= 0.7 for item in base_map(model, VIEW))


def test_nested_scaled_and_mirrored_blocks(survey, site):
    survey.blocks.new("INNER", base_point=(1, 0)).add_line((1, 0), (2, 0))
    survey.blocks.new("OUTER").add_blockref("INNER", (5, 0), dxfattribs={"rotation": 90, "xscale": 3})
    mirrored = {"extrusion": (0, 0, -1), "xscale": 2, "yscale": 2}
    survey.modelspace().add_blockref("OUTER", (-EAST, NORTH), dxfattribs=mirrored)
    assert [(-10, 0), (-10, 6)] in drawn(site(survey))


def test_curves(survey, site):
    space = survey.modelspace()
    space.add_arc((-EAST, NORTH), 100, 0, 90, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_lwpolyline([(EAST - 100, NORTH, -1), (EAST + 100, NORTH, 0)], format="xyb")
    space.add_ellipse((EAST, NORTH), (100, 0), 1)
    space.add_spline([(EAST, NORTH), (EAST + 20, NORTH + 20), (EAST + 40, NORTH)])
    _, arc, bulge, ellipse, spline = drawn(site(survey))
    assert (arc[0], arc[-1], spline[-1]) == ((-100, 0), (0, 100), (40, 0))
    assert all(math.hypot(*point) == pytest.approx(100, abs=0.002) for point in arc + bulge + ellipse)
    assert max(y for _, y in bulge) == pytest.approx(100, abs=0.04)


def test_hidden_layers_are_drawn_only_when_named(survey, site):
    survey.layers.add("V-FENCE").freeze()
    survey.layers.add("V-POLE").off()
    survey.modelspace().add_line((EAST, NORTH), (EAST, NORTH + 5), dxfattribs={"layer": "V-FENCE"})
    survey.blocks.new("POLE").add_line((0, 0), (-7, 0))
    survey.modelspace().add_blockref("POLE", (EAST, NORTH), dxfattribs={"layer": "V-POLE"})
    assert len(drawn(site(survey))) == 1
    assert drawn(site(base_map_layers=["v-*"])) == [[(0, 0), (-7, 0)], [(0, 0), (0, 5)]]
    assert "named KERB" in base_map_warnings(site(base_map_layers=["v-*", "KERB"]))[0]
    with pytest.raises(InputError, match="Cañon, V-FENCE, V-POLE"):
        drawn(site(base_map_layers=["KERB"]))


def test_however_it_was_saved(survey, site, tmp_path):
    assert drawn(site(survey, "bin", base_map_layers=["cañon"])) == [[(0, 0), (10, 0)]]
    model = site(survey, base_map_layers=["cañon"])
    text = (tmp_path / "map.dxf").read_text(encoding="cp1252")
    for encoding, end in (("cp1252", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-8", "\r")):
        (tmp_path / "map.dxf").write_bytes(text.replace("\n", end).encode(encoding))
        assert drawn(model) == [[(0, 0), (10, 0)]]
    (tmp_path / "map.dxf").write_bytes(text.replace("ñ", "\\U+00F1").encode())
    assert drawn(model) == [[(0, 0), (10, 0)]]


def test_a_map_far_from_the_site_suggests_its_units(site):
    document = ezdxf.new(units=0)
    document.modelspace().add_line((EAST * 0.3048, NORTH * 0.3048), ((EAST + 10) * 0.3048, NORTH * 0.3048))
    with pytest.raises(InputError, match=r"nowhere near.*likely meters.*base_map_units: m"):
        drawn(site(document))
    assert drawn(site(base_map_units="m")) == [[(0, 0), (10, 0)]]
    with pytest.raises(InputError, match="another coordinate system"):
        drawn(site(easting=EAST + 90_000))


def test_an_unresolved_reference_is_reported(survey, site):
    survey.add_xref_def("topo.dwg", "TOPO")
    survey.modelspace().add_blockref("TOPO", (0, 0))
    assert "topo.dwg" in base_map_warnings(site(survey))[0]


def test_blocks_that_multiply_or_contain_themselves_are_refused(survey, site, monkeypatch):
    monkeypatch.setattr(linework, "MOST_POINTS", 1000)
    block = survey.blocks.new("LOOP")
    block.add_line((0, 0), (1, 1))
    survey.modelspace().add_blockref("LOOP", (0, 0)).grid((40, 40), (1, 1))
    with pytest.raises(InputError, match="limit"):
        drawn(site(survey))
    block.add_blockref("LOOP", (1, 1))
    with pytest.raises(InputError, match="contains itself"):
        drawn(site(survey))


def test_files_that_are_not_whole_dxf(survey, site, tmp_path):
    model, path = site(survey), tmp_path / "map.dxf"
    data = path.read_bytes()
    cases = {
        data[:-900]: "cut short",
        b"AC1027\0\0": "DWG",
        b"x,y\n": "not a DXF",
        data.replace(b"7663010", b"x"): "damaged",
    }
    for content, told in cases.items():
        path.write_bytes(content)
        with pytest.raises(InputError, match=told):
            drawn(model)


def test_the_file_is_read_once(survey, site, monkeypatch):
    model, reads, read = site(survey), [], linework.read_linework
    monkeypatch.setattr(linework, "read_linework", lambda *given: reads.append(given) or read(*given))
    assert drawn(model) == drawn(model)
    assert len(reads) == 1
