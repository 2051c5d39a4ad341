"""The requests of the first release's page get the answers that they got."""

import io
import zipfile

import pytest
import yaml
from PIL import Image

from tests import sites

IN = "crossing.devices.south.in"
TEXT = sites.text(
    {
        "tracks.main.bearing": 90,
        "legs.south.stop_line": 50,
        IN: {"gate": 160, "stop_line": 170, "advance_sign": 400},
        "signal.cabinet": [60, -60],
        "unconfirmed": ["legs.north.speed", "legs.east.speed"],
    }
)
MODEL = {"file": "site.yaml", "text": TEXT}


def asked(served, action, upload=None, **request):
    status, answer = served.ask(action, upload, **request)
    assert status == 200, answer
    return answer


def drag(key, by, at=(0, 0)):
    return {"do": "drag", "key": key, "at": at, "by": by}


def test_each_change_makes_what_it_made(served):
    for change, key, value in (
        ({"do": "set", "values": [[["legs", "north", "speed"], "45"]]}, "legs.north.speed", 45),
        ({"do": "set", "values": [[["legs", "north", "lanes_in"], ["LTR"]]]}, "legs.north.lanes_in", ["LTR"]),
        (drag("legs.south.stop_line", (3, -4)), "legs.south.stop_line", 54),
        (drag(f"{IN}.gate", (3, -4)), f"{IN}.gate", 164),
        (drag(f"{IN}.stop_line", (0, -5)), f"{IN}.stop_line", 175),
        (drag(f"{IN}.advance_sign", (0, -20)), f"{IN}.advance_sign", 420),
        (drag("tracks.main", (7, 6), (0, -140)), "tracks.main.at", 134),
        (drag("signal.cabinet", (5, -2), (60, -60)), "signal.cabinet", [65, -62]),
        (drag("label:exhibit-a/crossing", (5, 5), (40, -90)), "sheets.labels.exhibit-a/crossing", [45, -85]),
        ({"do": "confirm", "key": "legs.north.speed"}, "unconfirmed", ["legs.east.speed"]),
        ({"do": "confirm", "key": "crossing.gate_delay"}, "crossing.gate_delay", 3),
        ({"do": "add", "group": "tracks"}, "tracks.track-2", {"parallel_to": "main", "offset": 15}),
        ({"do": "add", "group": "legs"}, "legs.northeast.bearing", 45),
        ({"do": "rename", "group": "legs", "name": "south", "to": "depot"}, "tracks.main.crosses", "depot"),
        ({"do": "remove", "group": "legs", "name": "north"}, "legs.north", None),
        (
            {"do": "place", "group": "tracks", "name": "main", "way": "through"},
            "tracks.main.through",
            [0, -140],
        ),
    ):
        found = yaml.safe_load(asked(served, "edit", **MODEL, change=change)["text"])
        for part in key.split("."):
            found = found.get(part)
        assert found == value, change


def test_each_answer_has_the_fields_that_it_had(served):
    start = asked(served, "start")
    assert set(start) >= {"folder", "file", "models", "templates", "examples", "schema", "upload_limit"}
    stamp = asked(served, "save", **MODEL, stamp="", keep_backup=False)["stamp"]
    assert asked(served, "open", file="site.yaml") == {"text": TEXT, "stamp": stamp}
    assert asked(served, "edit", **MODEL)["data"]["legs"]["north"]["lanes_in"] == ["L", "TR"]
    brought = asked(served, "import", TEXT.encode(), name="other.yaml", choice=None, into=None)
    assert brought == {"text": TEXT, "notes": [], "changes": []}

    shown = asked(served, "preview", file="site.yaml", text=TEXT + "sheets: {up: 90}\n", sheet="")
    assert set(shown) >= {"sheets", "no_report", "pages", "warnings", "findings", "assumptions", "derived"}
    assert (shown["sheet"], shown["up"], shown["turns"]) == ("preemption-plan", 90, False)
    assert (shown["lanes"]["north"], shown["phases"]["3"]) == (["L", "TR"], "NB left")
    figures = shown["approaches"][0]
    assert set(figures) >= {"label", "leg", "direction", "dvcd", "required_apt", "besides", "shortfall"}
    # The clearance lines lie 8.354 ft either side of the track, at station 140.
    assert (figures["csd"], figures["mtcd"]) == pytest.approx((81.65, 28.35))
    assert set(shown["findings"][0]) >= {"rule", "level", "source", "message", "key", "measured", "limit"}
    assert set(shown["assumptions"][0]) >= {"key", "value", "why", "listed"}

    working = asked(served, "working", **MODEL)["approaches"][0]
    assert all(set(working[name]) >= {"rule", "rows", "source"} for name in ("csd", "mtcd", "dvcd"))
    assert set(working["required_apt"]) >= {"rule", "notes", "tops", "lines"}


def test_a_dxf_comes_by_itself_unless_its_pictures_are_asked_for(served):
    logo = io.BytesIO()
    Image.new("RGB", (40, 20)).save(logo, "PNG")
    assert asked(served, "attach", logo.getvalue(), file="site.yaml", name="logo.png") == {"name": "logo.png"}
    text = sites.text(sites.MID_BLOCK | {"project.logo": "logo.png"})
    request = {"file": "site.yaml", "text": text, "name": "exhibit-b.dxf"}
    dxf = asked(served, "download", **request)
    assert dxf.split()[:2] == [b"0", b"SECTION"]
    with zipfile.ZipFile(io.BytesIO(asked(served, "download", **request, with_pictures=True))) as archive:
        [picture] = set(archive.namelist()) - {"exhibit-b.dxf"}
        assert archive.read("exhibit-b.dxf") == dxf and picture.encode() in dxf
