"""Foundations and field measurements together with the forms, the review and the commands."""

import csv
import math

import pytest
from PIL import Image

from plansheet.building import Build
from plansheet.cli import main
from plansheet.corridor import build_corridor
from plansheet.errors import InputError
from plansheet.geometry.layout import lay_out
from plansheet.model import load, loads
from plansheet.review.rules import entries, measured, mutcd_markings, mutcd_offsets
from tests.review.entered import PLAIN, analyzed, sketched, written
from tests.sites import model

# Northbound traffic keeps east, the curbs are at x = ±18, and the track lies along y = -140.
IN, OUT = "crossing.devices.south.in", "crossing.devices.south.out"
QUAD = {"crossing.warning": "four-quadrant"}
OFFSET = "preemption.gate_timing.offset"
HERE = {"location": {"lat": 32.75, "lon": -97.33}}


def reviewed(changes, rules):
    return sketched(model(changes, PLAIN), rules.RULES)


def forms(analysis):
    return analysis.studies[0].worksheets


def test_a_foundation_gives_its_own_gates_offset():
    analysis = analyzed(QUAD | {f"{IN}.mast": [26, -160]})
    fdot = forms(analysis)["fdot"]
    assert (fdot["2"], fdot["12"]) == (26 - 18 + 2, 6)
    assert fdot["5"] == pytest.approx(10 * 2 * math.atan(1) / math.pi)
    assert forms(analysis)["wutc"]["58"] == 0.5
    assert OFFSET in {each.key for each in analysis.assumptions}

    masts = {f"{IN}.mast": [22, -160], f"{IN}.exit_mast": [23, -120]}
    analysis = analyzed(QUAD | masts | {f"{OUT}.mast": [-24, -120], f"{OUT}.exit_mast": [-25, -160]})
    assert [(s.worksheets["fdot"]["2"], s.worksheets["fdot"]["12"]) for s in analysis.studies] == [
        (6, 7),
        (8, 9),
    ]
    assert OFFSET not in {each.key for each in analysis.assumptions}


@pytest.mark.parametrize(("second", "offset"), [({}, 6), ({f"{IN}.foundations.median_gate": [-3, -160]}, 5)])
def test_a_median_gate_may_be_the_nearer(second, offset):
    # The lanes and a 12 ft median are 48 ft wide, so northbound's lanes lie from x = 0 to 24.
    site = QUAD | {"legs.south.median": 12, f"{IN}.mast": [34, -160]}
    assert forms(analyzed(site | second))["fdot"]["2"] == offset


@pytest.mark.parametrize(("typed", "told"), [(9, []), (8.9, [(10, 8.9)])])
def test_a_typed_offset_that_a_foundation_overrules_is_told(typed, told):
    findings = reviewed({f"{IN}.mast": [26, -160], OFFSET: typed}, mutcd_offsets).findings
    assert [(f.measured, f.limit) for f in findings if f.rule == "entries-disagree"] == told


@pytest.mark.parametrize(
    ("cantilever", "line", "gaps"), [(165, 168, []), (166.1, 168, [1.9]), (165, 164.5, [-0.5])]
)
def test_a_cantilever_beside_its_gate_need_only_be_past_the_stop_line(cantilever, line, gaps):
    findings = reviewed(
        {IN: {"gate": 160, "cantilever": cantilever, "stop_line": line}}, mutcd_markings
    ).findings
    assert [f.measured for f in findings if f.rule == "stop-line-from-device"] == gaps


@pytest.mark.parametrize(("street_at", "doubted"), [(170, False), (300, True)])
def test_a_gate_beyond_a_side_street_is_plausible(street_at, doubted):
    street = {"streets.elm": {"meets": "south", "at": street_at, "bearing": 90}}
    findings = analyzed(street | {f"{IN}.mast": [26, -205]}).findings
    assert any(f.rule == "implausible" and f.key == f"{IN}.mast" for f in findings) == doubted


def test_no_cure_moves_an_entered_foundation():
    (found,) = reviewed({f"{IN}.mast": [26, -165], f"{IN}.measured.mtcd": 26}, measured).findings
    assert not found.changes
    assert f"its foundation is entered at {IN}.mast" in found.message


def test_a_crosswalk_that_moves_up_earns_no_storage():
    usual, moved = (lay_out(model(c, PLAIN)) for c in ({}, {"legs.south.crosswalk": {"station": 36}}))
    assert moved.crosswalks["south"].area.centroid.y > usual.crosswalks["south"].area.centroid.y + 1
    assert moved.approaches[0].csd.length == pytest.approx(usual.approaches[0].csd.length)


def test_a_foundation_does_not_take_the_track_out_of_the_intersection():
    site = QUAD | {"tracks.main.at": 42}
    assert lay_out(model(site, PLAIN)).layout == "through"
    assert (
        lay_out(model(site | {"crossing.devices.north.out.exit_mast": [26, 70]}, PLAIN)).layout == "through"
    )


def test_a_pasted_latitude_and_longitude_is_not_taken_for_feet_in_silence():
    pasted, remedy = "32.74951, -97.32987", r"\{lat: 32.74951, lon: -97.32987\}"
    with pytest.raises(InputError, match=remedy):
        lay_out(loads(written(HERE | {f"{IN}.mast": pasted})))
    cabinets = {"signal.cabinet": pasted, "crossing.cabinet": [32.8, -97.3]}
    findings = sketched(loads(written(HERE | cabinets)), [entries.misread]).findings
    assert [f.key for f in findings] == ["signal.cabinet"]


@pytest.mark.parametrize(
    ("changes", "remedy"),
    [
        ({f"{IN}.gate": {"leg": "south", "station": 160, "offset": 26}}, "Give a point as `mast`"),
        ({f"{IN}.exit_mast": 120}, "Give a station as `exit_gate`"),
        ({"project.revisions": [{"description": "Moved the line", "and gate": None}]}, "value in quotes"),
    ],
)
def test_a_slip_is_told_with_its_own_remedy(changes, remedy):
    with pytest.raises(InputError, match=remedy):
        loads(written(changes))


def test_a_sheets_note_that_a_comma_splits_is_told():
    text = written({"sheets.notes": {"exhibit-a": "NOTE"}}).replace(
        '"NOTE"', "[Protect the pipe, and the fence.]"
    )
    assert [each.key for each in loads(text).misreadings] == ["sheets.notes.exhibit-a"]


def test_check_opens_the_photo(tmp_path, capsys):
    fit = [{"pixel": [0, 0], "at": [5000, 0]}, {"pixel": [0, 40], "at": [5000, -40]}]
    (site := tmp_path / "site.yaml").write_text(written({"location.aerial": {"file": "a.png", "fit": fit}}))
    (tmp_path / "a.png").write_text("<html>")
    assert main(["check", str(site)]) == 2
    assert "is damaged" in capsys.readouterr().err
    Image.new("RGB", (50, 50)).save(tmp_path / "a.png")
    assert main(["check", str(site)]) == 2
    assert "5,000 ft from the origin" in capsys.readouterr().err


def test_the_index_names_what_is_field_measured(tmp_path):
    (site := tmp_path / "a.yaml").write_text(written({f"{IN}.measured.mtcd": 30}))
    build_corridor([site], tmp_path, lambda path, _: Build(sketched(load(path), ()), (), {}, ()), jobs=1)
    (row,) = csv.DictReader((tmp_path / "index.csv").read_text("utf-8-sig").splitlines())
    assert (row["mtcd"], row["field_measured"]) == ("30.0", "mtcd; dvcd")
