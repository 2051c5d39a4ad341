import codecs

from plansheet.model import loads
from tests import sites
from tests.importers import osm_maps
from tests.importers.test_landxml import XML
from tests.importers.test_utdf import UTDF


def test_saving_never_replaces_a_file_that_was_not_opened_or_has_changed(served):
    path = served.root / "site.yaml"
    path.write_bytes(b"# first\n")
    assert served.ask("save", file="site.yaml", text="# mine\n")[0] == 409
    stamp = served.ask("open", file="site.yaml")[1]["stamp"]
    path.write_bytes(b"# theirs\n")
    status, answer = served.ask("save", file="site.yaml", text="# mine\n", stamp=stamp)
    assert (status, path.read_bytes()) == (409, b"# theirs\n")
    assert (
        served.ask("save", file="site.yaml", text="# mine\n", stamp=answer["stamp"], keep_backup=True)[0]
        == 200
    )
    assert path.read_bytes() == b"# mine\n"
    assert (served.root / "site.yaml.bak").read_bytes() == b"# theirs\n"


def test_a_notepad_file_keeps_its_mark_and_line_ends(served):
    typed = codecs.BOM_UTF8 + "# Café\r\nformat: 1\r\n".encode()
    (served.root / "site.yaml").write_bytes(typed)
    opened = served.ask("open", file="site.yaml")[1]
    assert opened["text"] == "# Café\nformat: 1\n"
    served.ask("save", file="site.yaml", **opened)
    assert (served.root / "site.yaml").read_bytes() == typed


def test_a_model_from_elsewhere_reads_the_same_in_any_encoding(served):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
        assert served.ask("import", "# Café\r\n".encode(encoding), name="Site.YAML")[1]["text"] == "# Café\n"


def test_an_attached_file_replaces_no_other(served):
    names = [
        served.ask("attach", data, file="site.yaml", name="logo.png")[1]["name"]
        for data in (b"a", b"b", b"a")
    ]
    assert names == ["logo.png", "logo-2.png", "logo.png"]
    assert (served.root / "logo.png").read_bytes() == b"a"


def test_a_bad_import_names_the_users_file_and_leaves_nothing(served):
    for name in ("map.osm", "roads.xml", "synchro.csv", "photo.jpg"):
        status, answer = served.ask("import", b"<osm><node", name=name)
        assert (status, answer["problems"][0]["file"]) == (422, name)
    assert not list(served.root.iterdir())


def test_a_map_lists_its_crossings_and_gives_the_chosen_one(served):
    data = osm_maps.crossroads().xml().encode()
    held = served.ask("import", data, name="map.osm")[1]
    answer = served.ask("import", data, name="map.osm", choice={"node": held["choices"][0]["id"]})[1]
    assert len(loads(answer["text"]).legs) == 4
    assert not list(served.root.iterdir())


def test_a_crossing_of_two_tracks_is_listed_once(served):
    site = osm_maps.crossroads(track=False)
    site.road("Far Road", (500, -100), (500, -140), (500, -155), (500, -800))
    for north in (-140, -155):
        site.track((-900, north), (0, north), (500, north), (900, north))
    rows = served.ask("import", site.xml().encode(), name="map.osm")[1]["choices"]
    assert [row["title"] for row in rows] == ["Far Road", "Mill Street"]


def test_a_sheet_that_does_not_apply_says_why(served):
    text = sites.text(sites.MID_BLOCK)
    answer = served.ask("preview", file="site.yaml", text=text, sheet="preemption-plan")[1]
    assert answer["sheet"] == "exhibit-a"
    status, refusal = served.ask("download", file="site.yaml", text=text, name="preemption-plan.pdf")
    assert (status, refusal["problems"][0]["remedy"]) == (422, answer["sheets"]["preemption-plan"])


def test_landxml_and_utdf_list_what_they_hold_and_merge_into_the_open_model(served):
    for name, data, held, choice in (
        ("site.xml", XML, ["Mill", "Main", "Rail"], {"roads": ["Mill", "Main"], "tracks": ["Rail"]}),
        ("net.csv", UTDF, ["1"], {"node": "1"}),
    ):
        assert [row["id"] for row in served.ask("import", data.encode(), name=name)[1]["choices"]] == held
        answer = served.ask(
            "import", data.encode(), name=name, choice=choice, into="# mine\n" + sites.text()
        )[1]
        assert answer["changes"] and answer["text"].startswith("# mine\n")


def test_the_sheets_call_an_imported_track_made_up_until_its_place_is_entered(served):
    text = served.ask("import", UTDF.encode(), name="net.csv", choice={"node": 1})[1]["text"]
    track = loads(text).tracks["placeholder"]
    for key, value in (("crosses", track.crosses), ("at", 150), ("bearing", track.bearing + 5)):
        assert "PLACEHOLDER" in loads(text).project.notes[0]
        change = {"do": "set", "values": [[["tracks", "placeholder", key], value]]}
        text = served.ask("edit", file="site.yaml", text=text, change=change)[1]["text"]
    assert "PLACEHOLDER" not in text
