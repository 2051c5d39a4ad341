"""Reading pictures and their georeferencing. GDAL writes the TIFFs that Pillow cannot."""

import random
import struct
import subprocess
import zlib
from contextlib import suppress

import numpy as np
import pytest
from PIL import Image, ImageOps

from plansheet.drawing import photos
from plansheet.drawing.photos import decoding, open_photo, tiff
from plansheet.drawing.photos.georeference import georeference
from plansheet.drawing.photos.world_file import read_world_file
from plansheet.errors import InputError
from tests.photos import marked, marks_in, world_file
from tests.tools import program

MARKS = [(20, 30), (128, 64), (150, 90)]
PICTURE = marked((171, 107), MARKS)


@pytest.fixture(autouse=True)
def small_blocks(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANSHEET_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(photos, "_BLOCK", 64)


def assert_shows(path, expected, within=4):
    shown = np.asarray(open_photo(path).reduced(), int)
    assert shown.shape == (expected.height, expected.width, 3)
    assert np.abs(shown - np.asarray(expected.convert("RGB"))).mean() < within
    if expected.mode == "RGB":
        assert np.allclose(marks_in(open_photo(path).reduced()), marks_in(expected), atol=0.3)


def translated(folder, options, picture=PICTURE):
    picture.save(folder / "in.png")
    words = [program("gdal_translate"), "-q", *options.split(), folder / "in.png", folder / "photo.tif"]
    subprocess.run(words, check=True)
    return folder / "photo.tif"


def place(path):
    return georeference(open_photo(path), path.with_name)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        *((f"a.{kind}", mode, {}) for kind in ("jpg", "tif") for mode in ("RGB", "L", "CMYK")),
        *((f"a.{kind}", mode, {}) for kind in ("png", "tif") for mode in ("P", "1", "LA", "RGBA")),
        ("a.jpg", "RGB", {"progressive": True}),
        *(
            ("a.tif", "RGB", {"compression": each})
            for each in ("tiff_lzw", "tiff_adobe_deflate", "jpeg", "packbits")
        ),
    ],
)
def test_kinds_of_picture(tmp_path, name, mode, options):
    picture = PICTURE.quantize() if mode == "P" else PICTURE.convert(mode, dither=Image.Dither.NONE)
    picture.save(tmp_path / name, **options)
    assert_shows(tmp_path / name, PICTURE if mode in ("P", "CMYK", "RGBA") else picture)


TILES = "-co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=32"
TWELVE_BITS = "-ot UInt16 -scale 0 255 0 4080"
NAIP = "-b 1 -b 2 -b 3 -b 1 -scale_4 0 255 40 200"


@pytest.mark.parametrize(
    "options",
    [
        f"{TILES} -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR",
        f"{TILES} -co COMPRESS=JPEG {NAIP}",
        f"{TILES} -co COMPRESS=LZW -co PREDICTOR=2 -co INTERLEAVE=BAND {NAIP} -co ALPHA=YES",
        "-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co BLOCKYSIZE=16",
        f"{TWELVE_BITS} -co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2",
        "-ot UInt16 -scale 0 255 0 65280 -co PHOTOMETRIC=MINISBLACK",
    ],
)
def test_kinds_of_geotiff(tmp_path, options):
    picture = PICTURE.copy()
    picture.paste((200, 200, 200), (0, 100, 171, 107))  # any photo has something bright
    assert_shows(translated(tmp_path, options, picture), picture)


@pytest.mark.parametrize("kind", ["png", "tif"])
def test_what_is_clear_is_white_and_twelve_bits_are_stretched(tmp_path, kind):
    Image.new("RGBA", (20, 20), (0, 0, 0, 0)).save(tmp_path / f"clear.{kind}")
    assert_shows(tmp_path / f"clear.{kind}", Image.new("L", (20, 20), 255), 1)
    Image.fromarray(np.full((20, 20), 3200, np.uint16)).save(tmp_path / f"deep.{kind}")
    assert_shows(tmp_path / f"deep.{kind}", Image.new("L", (20, 20), 200), 1)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_it_is_turned_as_exif_says_but_its_world_file_is_not(tmp_path, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    PICTURE.save(path := tmp_path / "a.jpg", exif=exif, quality=95)
    with Image.open(path) as opened:
        shown = ImageOps.exif_transpose(opened)
    assert_shows(path, shown)
    world_file(tmp_path / "a.jgw", 2, 0, 0, -2, (1000, 5000))
    found = [place(path).point(pixel) for pixel in marks_in(shown)]
    assert np.allclose(found, [(1000 + 2 * x, 5000 - 2 * y) for x, y in MARKS], atol=0.3)


def test_a_window_at_any_size_keeps_its_place(tmp_path):
    marked((700, 500), [(320, 256)], 24).save(tmp_path / "a.png")
    chance = random.Random(1)
    for longest in (60, 100, 200, 900):
        left, top = chance.uniform(-80, 200), chance.uniform(-80, 200)
        part = open_photo(tmp_path / "a.png").reduced((left, top, left + 600, top + 480), longest)
        scale = min(1, longest / 600)
        assert part.size == (600 * scale, 480 * scale)
        assert np.allclose(marks_in(part, 1), [((320 - left) * scale, (256 - top) * scale)], atol=0.6)


def test_a_tiff_is_decoded_only_where_it_is_seen(tmp_path):
    PICTURE.save(path := tmp_path / "a.tif", compression="tiff_adobe_deflate", strip_size=171 * 3 * 8)
    with Image.open(path) as opened:
        last = opened.tag_v2[273][-1]
    data = path.read_bytes()
    path.write_bytes(data[:last] + bytes(8) + data[last + 8 :])
    assert np.allclose(marks_in(open_photo(path).reduced((0, 0, 50, 50)), 1), MARKS[:1], atol=0.3)
    with pytest.raises(InputError, match="is damaged"):
        open_photo(path).reduced()


@pytest.mark.parametrize("name", ["a.jpg", "a.png", "a.tif"])
def test_a_picture_cut_short_is_refused_and_no_damage_gives_a_traceback(tmp_path, name):
    PICTURE.save(path := tmp_path / name)
    data, chance = path.read_bytes(), random.Random(name)
    for length in (0, 10, 150, len(data) // 2, len(data) - 30):
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match=f"{name} is damaged"):
            open_photo(path).reduced()
    for _ in range(25):
        spoiled = bytearray(data)
        spoiled[chance.randrange(4, 170)] = chance.randrange(256)
        path.write_bytes(spoiled)
        with suppress(InputError):
            open_photo(path).reduced((0, 0, 20, 20))


def test_the_limits_are_met_before_any_decoding(tmp_path, monkeypatch):
    PICTURE.save(tmp_path / "a.png")
    data = (tmp_path / "a.png").read_bytes()

    def claiming(height):
        header = b"IHDR" + struct.pack(">II", 15_000, height) + data[24:29]
        (tmp_path / "a.png").write_bytes(
            data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]
        )
        return tmp_path / "a.png"

    assert open_photo(claiming(10_000)).size == (15_000, 10_000)
    with pytest.raises(InputError, match="15,000 by 10,001 is over the limit of 150 million"):
        open_photo(claiming(10_001))
    monkeypatch.setattr(tiff, "MOST_MEMORY", 100_000)
    PICTURE.save(tmp_path / "strips.tif", compression="tiff_lzw", strip_size=20_000)
    PICTURE.save(tmp_path / "whole.tif", compression="tiff_lzw")
    assert open_photo(tmp_path / "strips.tif").size == PICTURE.size
    with pytest.raises(InputError, match="limit of 1 GB"):
        open_photo(tmp_path / "whole.tif")


def test_a_large_progressive_jpeg_is_read_at_less_detail(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "MOST_MEMORY", 171 * 107 * 8)
    PICTURE.save(tmp_path / "a.jpg", progressive=True, subsampling=0)
    assert_shows(tmp_path / "a.jpg", PICTURE)
    PICTURE.convert("CMYK").save(tmp_path / "b.jpg", progressive=True, subsampling=0)
    with pytest.raises(InputError, match="too large for a progressive JPEG"):
        open_photo(tmp_path / "b.jpg")


def test_a_file_that_is_no_photo_is_named(tmp_path):
    Image.new("F", (9, 9)).save(tmp_path / "heights.tif")
    (tmp_path / "tile.sid").write_bytes(b"msid" + bytes(20))
    (tmp_path / "map.dxf").write_text("0\nSECTION\n")
    for name, words in {
        "heights.tif": "heights, and not",
        "tile.sid": "MrSID",
        "map.dxf": "base_map",
    }.items():
        with pytest.raises(InputError, match=words):
            open_photo(tmp_path / name)


@pytest.mark.parametrize(
    "data",
    [
        b"0.5\n0.1\n0.2\n-0.5\n1000.35\n1999.8\n",
        b"\xef\xbb\xbf  0,5\r\n0,1\r\n\r\n0,2\r\n-,5\r\n1000,35\r\n1999,8\x1a",
        "5E-1 1.0D-01 +.2\t−0.5 1.00035e3 1999.8\nExported 2024".encode("utf-16"),
    ],
)
def test_a_world_file_gives_the_middle_of_the_first_pixel(tmp_path, data):
    (tmp_path / "a.jgw").write_bytes(data)
    matrix = read_world_file(tmp_path / "a.jgw")
    assert np.allclose([matrix.point((0, 0)), matrix.point((10, 100))], [(1000, 2000), (1025, 1951)])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 0 0 -1 5", "5 numbers"),
        ("1 0 0 -1 7 659 951 675 040", "9 numbers"),
        ("1\n0\n0\n-1\n7,659,951\n5", "line 5"),
        ("0.5 0 0 -0.5 659,951 675,040", "both commas and points"),
        ("1 0 0 -1 nan 5", "not a number"),
        ("0 0 0 0 5 5", "no size"),
        ("1e999 0 0 -1 5 5", "no size"),
    ],
)
def test_a_world_file_that_will_not_do(tmp_path, text, words):
    (tmp_path / "a.jgw").write_text(text)
    with pytest.raises(InputError, match=words):
        read_world_file(tmp_path / "a.jgw")


@pytest.mark.parametrize(
    "names",
    ["a.jpg a.JGW", "A.JPEG a.jpgw", "a.b.jpg a.b.jpw", "a.png a.pngw", "a.png a.png.wld", "a.tiff a.tfw"],
)
def test_names_of_world_files(tmp_path, names):
    picture, world = (tmp_path / name for name in names.split())
    PICTURE.save(picture)
    world_file(tmp_path / "b.wld", 1, 0, 0, -1, (0, 0))
    assert place(picture) is None
    world_file(world, 1, 0, 0, -1, (700, 900))
    assert place(picture).point((0, 0)) == (700, 900)


OREGON = (
    "+proj=lcc +lat_0=43.6 +lon_0=-120.5 +lat_1=46 +lat_2=44.3 +x_0=2500000 +y_0=1000 +datum=NAD83 +units=ft"
)


@pytest.mark.parametrize(
    ("system", "corner", "options", "expected"),
    [
        # Each corner is its projection's own origin.
        ("EPSG:26910", (500_000, 0), "-mo AREA_OR_POINT=Point", (-123, 0)),
        ("EPSG:26910", (500_000, 0), "-co PROFILE=BASELINE", (-123, 0)),
        (OREGON, (2_500_000 / 0.3048, 1000 / 0.3048), "", (-120.5, 43.6)),
        ("+proj=utm +zone=11 +datum=NAD83 +units=us-ft", (500_000 * 3937 / 1200, 0), "", (-117, 0)),
        ("EPSG:4269", (-122, 45), "", (-122, 45)),
    ],
)
def test_a_geotiff_gives_its_place_and_system(tmp_path, system, corner, options, expected):
    (x, y), definition = corner, tmp_path / "system.txt"
    definition.write_text(system)
    named = system if system.startswith("EPSG") else definition
    found = place(translated(tmp_path, f"-a_srs {named} -a_ullr {x} {y} {x + 1.71} {y - 1.07} {options}"))
    assert found.point((100, 50)) == pytest.approx((x + 1, y - 0.5), abs=1e-6)
    assert found.lon_lat((0, 0)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("text", ["Oregon", "PROJCS[cut", "+proj=utm +zone=10 +nadgrids=grid.gsb"])
def test_a_system_is_neither_guessed_nor_read_from_another_file(tmp_path, text):
    PICTURE.save(tmp_path / "a.jpg")
    world_file(tmp_path / "a.jgw", 1, 0, 0, -1, (700, 900))
    (tmp_path / "a.prj").write_text(text)
    with pytest.raises(InputError, match=r"system in a\.prj cannot be read"):
        place(tmp_path / "a.jpg")
