"""Poles, masts, signs and crosswalks that the model puts at a point."""

import math
import random

import pytest

from plansheet.analysis import analyze
from plansheet.errors import InputError
from plansheet.exporting import geojson
from plansheet.geometry.devices import place_devices
from plansheet.geometry.devices.signals import place_mast_arms
from plansheet.geometry.layout import lay_out
from plansheet.geometry.moving import movable, moved_to
from plansheet.model import loads
from plansheet.model.changing import changed
from plansheet.model.signs import catalogue
from plansheet.sheets.exhibit_a_notes import schedule
from plansheet.sheets.index import draw_sheet
from plansheet.sheets.signs import stacked
from tests.review.entered import PLAIN, analyzed, written
from tests.sites import THROUGH, model

# Northbound traffic keeps east, its curb is at x = 18, and the track lies along y = -140.
IN, OUT = "crossing.devices.south.in", "crossing.devices.south.out"
GRID = {"location": {"easting": 20_000, "northing": 50_000}}
QUAD = {"crossing.warning": "four-quadrant"}
SLIP = {"legs.south.lanes_in": ["L", "T", {"slip": {"radius": 50}}], "tracks.main.at": 300}
ELM = {"streets.elm": {"meets": "south", "at": 215, "bearing": 270}}
SITES = {
    "wide and skewed": QUAD
    | {"tracks.main.bearing": 65, "tracks.main.at": 190, "tracks.main.speed": 90}
    | {"legs.south.lanes_in": ["L", "T", "T", "TR"], "legs.south.lanes_out": 4, "legs.south.median": 12}
    | {"legs.south.sidewalk": 6, "crossing.pedestrian_gates": True, f"{IN}.pre_signal": True},
    "curved": {"legs.south.bearing": None, "legs.south.path": [[0, -100], [15, -250], [80, -600]]}
    | {"legs.south.sidewalk": 5, "legs.east.bearing": 60, "legs.west.bearing": 240, "tracks.main.at": 170},
    "slip lane and a second crossing": SLIP
    | {"legs.south.lanes_in": ["L", "T", {"slip": {"radius": 50, "control": "signal"}}]}
    | {"tracks.spur": {"crosses": "east", "at": 450, "bearing": 10, "speed": 10}}
    | {f"{IN}.queue_cutter": True},
    "through": THROUGH | QUAD,
}


def laid(site):
    site = lay_out(site)
    return site, place_devices(site, 75)


def places(site, devices):
    found = {each.key: each.at for each in movable(site, devices) if each.at}
    found |= {f"{each.place_key} tip": each.tip for each in devices if each.tip and each.place_key}
    return found | {f"{arm.key} tip": arm.tip for arm in place_mast_arms(site, devices).values()}


def moves(site, devices, key, at):
    return {".".join(map(str, path)): value for path, value in moved_to(site, devices, key, at).items()}


def differing(before, after):
    kept = (key for key in before.keys() & after.keys() if math.dist(before[key], after[key]) < 0.2)
    return (before.keys() | after.keys()) - set(kept)


@pytest.mark.parametrize("name", SITES)
def test_pinning_changes_nothing_and_moving_changes_one_thing(name, monkeypatch):
    site, devices = laid(model(SITES[name], PLAIN))
    before, things = places(site, devices), movable(site, devices)
    monkeypatch.setattr("plansheet.geometry.moving.movable", lambda *_: things)  # it is slow to list them
    aside = {each.place_key for each in devices if "one side" in each.remark}
    things_in_line = [each for each in things if each.at and each.key not in aside]
    pins = {k: v for each in things_in_line for k, v in moves(site, devices, each.key, each.at).items()}
    pinned, its_devices = laid(changed(site.model, pins))
    assert differing(before, places(pinned, its_devices)) == set()
    assert {each.place_key for each in its_devices if each.place_key and not each.pinned} <= aside

    # Straight back from the road, so that no station changes.
    for device in random.Random(name).sample([d for d in devices if d.place_key and not d.remark], 2):
        at = device.road.centerline.point(device.station, device.offset + math.copysign(1, device.offset))
        after = places(*laid(changed(site.model, moves(site, devices, device.place_key, at))))
        assert math.dist(after[device.place_key], at) < 0.1
        arms = {key for key in before if key.endswith(" tip") and key.startswith("crossing")}
        assert differing(before, after) - arms == {device.place_key}


def test_a_mast_gives_the_gate_its_station_and_arm():
    site, devices = laid(model({f"{IN}.mast": [26, -171]}, PLAIN))
    approach, gate = site.approaches[0], next(each for each in devices if each.kind == "gate")
    assert (approach.gate.station, approach.stop_line.station) == pytest.approx((171, 179))
    assert approach.mtcd.length == pytest.approx(171 - 140 + 2.354 + 6)
    assert (gate.at, gate.tip) == ((26, -171), pytest.approx((-6, -171)))
    assert f"{IN}.gate" not in [each.key for each in site.assumptions]


def test_a_parallel_arm_meets_the_centerline_at_another_station():
    site = lay_out(model({"tracks.main.bearing": 60, IN: {"mast": [26, -150], "arm": "parallel"}}, PLAIN))
    assert site.approaches[0].gate.station == pytest.approx(150 + 26 * math.tan(math.radians(30)))


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({IN: {"mast": [24, -160], "gate": 161.1}}, f"{IN}.gate", "which is 160.0"),
        ({f"{IN}.mast": [-24, -160]}, f"{IN}.mast", "on the left"),
        ({f"{IN}.mast": [119, -160]}, f"{IN}.mast", "101 ft from the curb"),
        ({f"{IN}.mast": [24, -120]}, f"{IN}.mast", "beyond its track"),
        (QUAD | {f"{IN}.exit_mast": [24, -150]}, f"{IN}.exit_mast", "not past the tracks"),
        ({f"{IN}.advance_sign": [24, -110]}, f"{IN}.advance_sign", "past the tracks"),
        ({f"{IN}.pre_signal": {"pole": [24, -120], "heads": "before"}}, f"{IN}.pre_signal.heads", "past"),
        ({"legs.south.arm_tip": [0, 60]}, "legs.south.arm_tip", "no pole"),
        ({"legs.south.pole": [24, 60], "legs.south.arm_tip": [24, 90]}, "legs.south.arm_tip", "cannot hold"),
        ({"legs.south.crosswalk": {"station": 29}}, "legs.south.crosswalk.station", "inside"),
        ({"signs": [{"code": "W10-2", "at": [24, -300]}]}, "signs.0.code", "`W10-2R` or `W10-2L`"),
        ({"signs": [{"code": "R15-2P", "at": [24, -300]}]}, "signs.0.text", "shows a figure"),
        ({"signs": [{"code": "R8-8", "at": [24, -300], "text": 2}]}, "signs.0.text", "no place"),
    ],
)
def test_a_place_that_cannot_be_meant_is_refused(changes, key, words):
    with pytest.raises(InputError) as caught:
        places(*laid(model(changes, PLAIN)))
    assert caught.value.problems[0].key == key
    assert words in str(caught.value)


def test_a_station_within_a_foot_of_the_masts_gives_way_to_it():
    site = lay_out(model({IN: {"mast": [24, -160], "gate": 161}}, PLAIN))
    assert site.approaches[0].gate.station == 160


def test_the_review_judges_each_place_as_it_is_entered():
    entered = {
        f"{IN}.mast": ([12, -160], "in-road"),
        f"{IN}.do_not_stop_sign": ([24, -146], "fouls-track"),
        f"{IN}.advance_sign": ([80, -400], "implausible"),
        f"{IN}.foundations.median_gat": ([0, -160], "unused-setting"),
        f"{OUT}.exit_mast": ([-24, -160], "unused-setting"),
        "legs.north.near_side_pole": ([-10, 70], "in-road"),
        "legs.east.pedestrian_poles.in": ([45, 20], "in-road"),
        "streets.elm.posts.south-in": ([-40, -215], "in-road"),
    }
    analysis = analyzed(ELM | {key: at for key, (at, _) in entered.items()})
    found = {f.key: f.rule for f in analysis.findings if f.level != "info" and f.key in entered}
    assert found == {key: rule for key, (_, rule) in entered.items()}
    assert {tuple(entered[d.place_key][0]) == d.at for d in analysis.devices if d.pinned} == {True}


def test_a_masts_offset_is_held_against_the_mutcd():
    masts = {f"{IN}.mast": [19.9, -160], f"{OUT}.mast": [-20, -120], f"{IN}.exit_mast": [22.3, -120]}
    findings = analyze(model(QUAD | masts, PLAIN)).findings
    near = {f.key: (f.level, f.measured) for f in findings if f.rule == "mast-near-road"}
    assert near == {f"{IN}.mast": ("violation", 1.9), f"{OUT}.mast": ("info", 2)}


def test_a_crosswalk_takes_the_stop_line_and_the_storage_along():
    site = lay_out(model({"legs.south.crosswalk": {"station": 70, "width": 12}}, PLAIN))
    assert site.crosswalks["south"].area.bounds == pytest.approx((-18, -76, 18, -64))
    assert site.crosswalks["south"].length == pytest.approx(36)  # past the curb returns
    assert site.stop_lines["south"].station == pytest.approx(70 + 6 + 7)
    assert site.approaches[0].csd.length == pytest.approx(140 - 8.354 - 83)


@pytest.mark.parametrize(("stop_line", "told"), [(74, True), (75, False)])
def test_a_stop_line_on_an_entered_crosswalk_is_reported(stop_line, told):
    findings = analyzed({"legs.south.crosswalk": {"station": 70}, "legs.south.stop_line": stop_line}).findings
    assert any(f.key == "legs.south.crosswalk.station" for f in findings) == told


def test_the_railroads_cabinet_does_not_draw_the_signals_along():
    before, after = (places(*laid(model(each, PLAIN))) for each in ({}, {"crossing.cabinet": [-400, -180]}))
    assert differing(before, after) == {"crossing.cabinet"}


REMOVED = {IN: {"advance_sign": False, "do_not_stop_sign": False, "emergency_sign": False}}


@pytest.mark.parametrize(
    ("direction", "missing"), [("in", {"emergency_sign"}), ("out", set(REMOVED[IN]))], ids=["in", "out"]
)
def test_an_added_sign_counts_only_for_the_traffic_that_it_faces(direction, missing):
    posts = {"W10-1": -400, "r8-8": -200, "I13-1": -214}  # the stop line is at 163
    signs = [{"code": code, "at": [24, y], "direction": direction} for code, y in posts.items()]
    findings = analyze(model(REMOVED | {"signs": signs}, PLAIN)).findings
    assert {f.key.rpartition(".")[2] for f in findings if f.rule.endswith("sign-missing")} == missing


def test_every_face_of_the_catalogue_can_be_added():
    signs = [
        {"code": code, "at": [24, -200 - 10 * n], **({"text": 2} if face.has_figure else {})}
        for n, (code, face) in enumerate(catalogue().items())
    ]
    added = [each for each in laid(model({"signs": signs}, PLAIN))[1] if each.kind == "added_sign"]
    assert len(schedule(added)) == len(signs) > 20
    assert {each.facing for each in added} == {added[0].facing}
    assert added[0].facing == pytest.approx((0, -1))


def test_the_sheets_and_the_export_show_what_is_surveyed():
    signs = [
        {"code": "W10-11", "at": [-24, -80], "existing": True},
        {"code": "W10-11a", "at": [-24, -80.2], "text": 68},
    ]
    changes = GRID | {f"{IN}.mast": {"northing": 49_838.7, "easting": 20_023.4}, "signs": signs}
    analysis = analyze(model(changes, PLAIN))

    def words(sheet):
        pages = draw_sheet(sheet, analysis).pages
        return repr([(page.plan, page.paper) for page in pages])

    clearances = words("clearances")
    assert all(each in clearances for each in ("23.4'", "21.3'", "surveyed", "22'±", "15'±"))
    assert all(each in clearances for each in ("49838.70", "20023.40"))
    assert "22.3'" not in clearances
    assert all(each in words("preemption-plan") for each in ("EXISTING W10-11", "68 FEET"))
    features = geojson(analysis)["features"]
    (arm,) = (f["geometry"]["coordinates"] for f in features if f["properties"].get("surveyed"))
    assert arm[0] == (23.4, -161.3)
    posts = [f["geometry"]["coordinates"] for f in features if "existing" in f["properties"]]
    assert posts == [(-24, -80)] * 2


@pytest.mark.parametrize(
    ("feet", "tracks", "told"), [(84, 1, set()), (85, 2, {"signs.0.text", "signs.1.text"})]
)
def test_an_added_signs_figure_is_held_against_the_crossing(feet, tracks, told):
    signs = [
        {"code": "W10-11a", "at": [24, -300], "text": feet},
        {"code": "R15-2P", "at": [24, -190], "text": tracks},
    ]
    findings = analyzed({"signs": signs, "legs.south.stop_line": 47}).findings  # CSD is 84.65 ft
    assert {each.key for each in findings if each.key.startswith("signs")} == told


def test_an_offices_own_face_is_drawn_and_its_faults_are_told(tmp_path):
    face = 'title: "R8-9: Out of service, 24 in"\nshapes:'
    face += "\n- {box: [-20, -20, 20, 20]}\n- {text: SHUT, at: [0, 0]}"
    (tmp_path / "own.yaml").write_text(face)
    site = loads(written({"signs": [{"code": "own.yaml", "at": [24, -90]}]}), tmp_path / "site.yaml")
    devices = [each for each in laid(site)[1] if each.kind == "added_sign"]
    assert schedule(devices) == [["Out of service", "R8-9", "24 in", "-", "1", "1"]]
    assert "SHUT" in repr(stacked(devices).items)
    for old, new, words in (
        ("R8-9: ", "", "own.yaml:1"),
        ("-20, -20", "-71, -20", "91 by 40"),
        (", at: [0, 0]", "", ":4"),
    ):
        (tmp_path / "own.yaml").write_text(face.replace(old, new))
        with pytest.raises(InputError, match=words):
            schedule(devices)


def test_a_crosswalk_moves_no_pole_at_another_corner():
    before, after = (
        places(*laid(model(each, PLAIN))) for each in ({}, {"legs.north.crosswalk": {"station": 43.3}})
    )
    assert {key for key in differing(before, after) if key.endswith("pole")} == {"legs.south.pole"}


@pytest.mark.parametrize("station", [61.3, 74.9])
def test_the_farthest_stop_line_moves_no_pole_at_another_corner(station):
    before, after = (places(*laid(model(each, PLAIN))) for each in ({}, {"legs.north.stop_line": station}))
    assert not set(differing(before, after)) & {"legs.east.pole", "legs.west.pole"}


def test_what_only_a_sheet_places_stands_at_its_point():
    slip = {"radius": 50, "sign": [75, -45], "crosswalk": [38, -50]}
    points = {"legs.north.pedestrian_poles.in": [-33, 44], "streets.elm.posts.south-in": [-44, -233]}
    changes = SLIP | ELM | points | {"legs.south.lanes_in": ["L", "T", {"slip": slip}]}
    analysis = analyze(model(changes, PLAIN))
    (page,) = draw_sheet("preemption-plan", analysis).pages[:1]
    for key, at in (points | {"legs.south.lanes_in.2.slip.sign": slip["sign"]}).items():
        corners = next(each for each in page.handles if each.key == key).points[:-1]
        middle = tuple(sum(axis) / len(axis) for axis in zip(*corners, strict=True))
        assert page.view.to_plan(middle) == pytest.approx(at)
    lane, walk = analysis.site.slips["south"].road.centerline, analysis.site.slip_crosswalks["south"]
    assert lane.station(walk.area.centroid.coords[0]) == pytest.approx(lane.station((38, -50)), abs=0.3)
