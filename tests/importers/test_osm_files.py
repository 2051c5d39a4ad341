"""Reading the formats, choosing a crossing, and the command."""

import bz2
import gzip

import osmium
import pytest

from benchmarks.clips import turned
from plansheet.cli import main
from plansheet.errors import InputError
from plansheet.importers.osm import reading, xml_source
from plansheet.importers.osm.importing import import_osm, list_crossings
from plansheet.model import load, loads
from tests.importers.osm_maps import CROSSING, crossroads

NODE = 5  # the crossing of `crossroads`


@pytest.fixture
def site():
    site = crossroads()
    assert site.node((0, -140), **{"ref:fra_crossing": "852 429 T"}) == NODE
    # Woods whose far side lies beyond the first pass's reach.
    edges = [site.way((100, -9000), (100, -300), (400, -300)), site.way((400, -300), (9000, -9000))]
    edges.append(site.way((9000, -9000), (100, -9000)))
    site.relations.append((edges, {"type": "multipolygon", "landuse": "forest"}))
    return site


def as_pbf(path):
    pbf = path.with_name("map.osm.pbf")
    with osmium.SimpleWriter(str(pbf)) as writer:
        for element in osmium.FileProcessor(str(path)):
            writer.add(element)
    return pbf


def ways_first(text):
    head, root, *body, end = text.splitlines()
    return "\n".join([head, root, *body[::-1], end]).encode()


@pytest.mark.parametrize("resave", [
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: text.encode("cp1252"),
    lambda text: text.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    lambda text: ("\r\n" + text.replace("\n", "\r\n")).encode(),
    lambda text: gzip.compress(text.encode()),
    lambda text: bz2.compress(text.encode()),
    lambda text: text.replace("</osm>", '<way id="99" action="delete"><nd ref="2"/><nd ref="8"/>'
                              '<tag k="highway" v="primary"/></way></osm>').encode(),
    ways_first,
])  # fmt: skip
def test_a_file_saved_another_way_gives_the_same_model(tmp_path, site, resave):
    other = tmp_path / "other.osm"
    other.write_bytes(resave(site.xml()))
    assert import_osm(other, node=NODE) == import_osm(site.save(tmp_path), node=NODE)


def test_pbf_gives_the_same_model_and_list(tmp_path, site):
    path = site.save(tmp_path)
    pbf = as_pbf(path)
    imported = import_osm(pbf, node=NODE)
    assert imported == import_osm(path, node=NODE) and "kind: trees" in imported.text
    assert list_crossings(pbf) == list_crossings(path)
    pbf.write_bytes(pbf.read_bytes()[:-40])
    with pytest.raises(InputError, match="cut short"):
        import_osm(pbf, node=NODE)


ENTITY = '<!DOCTYPE osm [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><osm version="0.6">&b;</osm>'


@pytest.mark.parametrize(("spoil", "told"), [
    (lambda text: text[: len(text) // 2].encode(), "cut short"),
    (lambda text: text.removesuffix("</osm>\n").encode(), "cut short"),
    (lambda text: gzip.compress(text.encode())[:-30], "cut short"),
    (lambda text: text.replace("</osm>", "<remark>runtime error</remark></osm>").encode(), "cut short"),
    (lambda text: text.replace("Main Street", "A & B").encode(), r"map.osm:\d+: .*damaged"),
    (lambda text: text.replace('lat="45', 'lat="x').encode(), "unreadable"),
    (lambda text: text.replace('lat="45', 'lat="145').encode(), "no possible latitude"),
    (lambda _: b"", "empty"),
    (lambda _: b"<LandXML/>", "import landxml"),
    (lambda _: b"format: 1\n", "not an OpenStreetMap file"),
    (lambda _: bytes(range(256)), "not an OpenStreetMap file"),
    (lambda _: ENTITY.encode(), "entities"),
    (lambda _: ENTITY.encode("utf-16"), "entities"),
    (lambda _: b"<osm>" + b"<a>" * 50, "nested"),
])  # fmt: skip
def test_a_bad_file_is_named_with_its_fault(tmp_path, site, spoil, told):
    path = tmp_path / "map.osm"
    path.write_bytes(spoil(site.xml()))
    with pytest.raises(InputError, match=told) as error:
        import_osm(path, node=NODE)
    assert error.value.problems[0].file == str(path)


def test_the_size_limits(tmp_path, site, monkeypatch):
    path, packed = site.save(tmp_path), tmp_path / "map.osm.gz"
    packed.write_bytes(gzip.compress(path.read_bytes()))
    monkeypatch.setattr(xml_source, "MOST_BYTES", packed.stat().st_size + 1)
    monkeypatch.setattr(reading, "MOST_PBF_BYTES", 100)
    for file in (path, packed, as_pbf(path)):
        with pytest.raises(InputError, match="limit"):
            list_crossings(file)


@pytest.mark.parametrize(("choice", "told"), [
    ({"node": 999}, "no node 999"),
    ({"node": 2}, f"not tagged as a level crossing. The nearest level crossing is node {NODE}, 140 ft"),
    ({"at": (45.0, 120.5)}, "give -120.5"),
    ({"at": (45.1, -120.5)}, "6.9 miles"),
    ({"at": (-120.5, 45.0)}, "latitude first"),
    ({"usdot": "123456A"}, "No crossing"),
    ({"usdot": "12"}, "not a USDOT number"),
    ({"node": NODE, "state": "FL"}, "not in FL"),
    ({"node": NODE, "state": "ZZ"}, "not a state"),
    ({}, "Choose one"),
])  # fmt: skip
def test_a_bad_choice(tmp_path, site, choice, told):
    with pytest.raises(InputError, match=told):
        import_osm(site.save(tmp_path), **choice)


def test_a_tag_beside_the_track_counts_and_one_on_an_abandoned_line_does_not(tmp_path, site):
    beside = site.node((0, -155), **CROSSING)
    site.track((-50, 800), (0, 800), (50, 800), railway="abandoned")
    assert site.model(tmp_path, node=beside).tracks == site.model(tmp_path, node=NODE).tracks
    with pytest.raises(InputError, match="no track in use"):
        site.model(tmp_path, node=site.node((0, 800)))


@pytest.mark.parametrize("choice", [
    ["--node", str(NODE)],
    ["--node", f"node/{NODE}#map=19"],
    ["--at", "44.9996, -120.5001"],
    ["--at", "44.9996°N 120.5001°W"],
    ["--lat", "44.9996", "--lon", "-120.5001"],
    ["--usdot", "852-429-t"],
])  # fmt: skip
def test_the_command_writes_the_model(tmp_path, site, choice):
    path, output = site.save(tmp_path), tmp_path / "site.yaml"
    assert main(["import", "osm", str(path), *choice, "-o", str(output)]) == 0
    assert output.read_text(encoding="utf-8") == import_osm(path, node=NODE).text
    assert load(output).crossing.usdot == "852429T"


def test_the_command_lists_and_never_overwrites_unasked(tmp_path, site, capsys):
    path, output = site.save(tmp_path), tmp_path / "site.yaml"
    assert main(["import", "osm", str(path)]) == 0
    assert capsys.readouterr().out.splitlines()[1].split()[::2] == [str(NODE), "852429T", "Street", "Rail"]
    output.write_text("mine", encoding="utf-8")
    words = ["import", "osm", str(path), "-o", str(output), "--node"]
    assert main([*words, str(NODE)]) == main([*words, "999", "--force"]) == 2
    assert "--force" in capsys.readouterr().err and output.read_text(encoding="utf-8") == "mine"
    assert main([*words, str(NODE), "--force"]) == 0
    assert (tmp_path / "site.yaml.bak").read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize(
    "words",
    [
        ["--at", "44.9996,", "-120.5"],
        ["--at", "44.9996", "-120.5"],
        ["--at", "44°59'58.6\"N 120°30'00\"W"],
        ["--lat", "44 59 58.6 N", "--lon", "120 30 W", "--state", "Oregon"],
    ],
)
def test_a_position_as_it_is_pasted_from_a_map(site, tmp_path, capsys, words):
    assert main(["import", "osm", str(site.save(tmp_path)), *words]) == 0
    assert f"at level crossing node {NODE}." in capsys.readouterr().out


def test_the_benchmark_turns_a_clip_and_keeps_its_distances(site, tmp_path):
    clip = turned(site.save(tmp_path), str(NODE), 37, tmp_path / "turned.osm")
    track = loads(import_osm(clip, node=NODE).text).tracks["main"]
    assert (track.at, track.bearing) == pytest.approx((140, 80 + 37), abs=0.15)
