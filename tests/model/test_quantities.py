import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plansheet.model import quantities as q

READINGS = {
    q.feet: {
        "140": 140, "140 ft": 140, "140FT.": 140, "140'": 140, "140’": 140, "140 feet": 140, "0140": 140,
        "12'-6\"": 12.5, "12' 6\"": 12.5, "12’-6”": 12.5, "12′6″": 12.5, "12'-6''": 12.5, "12 ft 6 in": 12.5,
        "-12'-6\"": -12.5, "4'-8 1/2\"": 4 + 8.5 / 12, "4'-8½\"": 4 + 8.5 / 12, "12 1/2": 12.5, '18"': 1.5,
        "42.7 m": 42.7 / 0.3048, "42,7m": 42.7 / 0.3048, "1+40": 140, "Sta. 12+05.25": 1205.25, "-0+50": -50,
        "1+040 m": 1040 / 0.3048, "1,200": 1200, "1,200.5 ft": 1200.5, "0,125": 0.125, "−15": -15, "+15": 15,
        "1e3": 1000, "1e+03": 1000, ".5": 0.5, "140.": 140, "140'±": 140, "140 +/-": 140, "140 LF": 140,
    },
    q.scale: {"30": 30, "1\" = 30'": 30, "1”=40’": 40, "1 in = 50 ft": 50},
    q.bearing: {
        "090": 90, "90°": 90, "90 deg": 90, "360": 0, "-10": 350, "80.5": 80.5, "80,5": 80.5, "80°30'": 80.5,
        "N 80°30' E": 80.5, "n80º30’e": 80.5, "S 80°30' E": 99.5, "S 10 W": 190, "N 10 W": 350, "N 0 W": 0,
        "N 80 30 E": 80.5, "N80-30-36E": 80.51, "N 80°30'36\" E": 80.51, "N80d30'E": 80.5, "80:30": 80.5,
        "North 45 East": 45, "NE": 45, "ssw": 202.5, "North-West": 315, "south": 180, "E": 90, "N": 0,
    },
    q.degrees: {
        "45.5 N": 45.5, "122°30' W": -122.5, "W 122.5": -122.5, "-122°30'": -122.5, "45d30m36s": 45.51,
    },
    q.mph: {"35 MPH": 35, "56 km/h": 56 / 1.609344, "56kph": 56 / 1.609344, "44 ft/s": 30},
    q.seconds: {"4.5 s": 4.5, "4,5": 4.5, "4 sec.": 4, "500 ms": 0.5},
    q.percent: {"2%": 2, "-1.5 %": -1.5, "+2%": 2},
    q.phase: {"Ø2": 2, "02": 2, "Phase 12": 12, "2.0": 2},
    q.epsg: {"EPSG:2913": 2913, "epsg 2913": 2913},
}  # fmt: skip
REFUSED = {
    q.feet: ["", "nan", "inf", "1e999", "1_0", "35 mph",
             "1+4", "1+040", "12'-13\"", "1.200,5", "12-6", "1/0", "1 2"],
    q.bearing: ["400", "N 100 E", "80°75'", "NS", "E 10 N", "80.5°30'", "80 ft", "80 E"],
    q.mph: ["35 ft", "35-45"],
    q.seconds: ["1:30", "4 ft"],
    q.whole: ["1.5", "two"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("read", "text", "value"), [(read, *pair) for read, pairs in READINGS.items() for pair in pairs.items()]
)
def test_spellings(read, text, value):
    assert read(text) == pytest.approx(value, abs=1e-9)


@pytest.mark.parametrize(
    ("read", "text"), [(read, text) for read, texts in REFUSED.items() for text in texts]
)
def test_what_is_unclear_is_refused(read, text):
    with pytest.raises(ValueError):
        read(text)


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(st.text("0123456789 .,+-/:'\"°½²٣eNSEWmftd%", max_size=10))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    for read in READINGS:
        try:
            value = read(text)
        except ValueError:
            continue
        assert math.isfinite(value)
        assert read is not q.bearing or 0 <= value < 360


def test_a_converted_length_is_exact():
    assert q.feet("42.672 m") == q.feet("0+042.672 m") == q.feet("1680 in") == 140
