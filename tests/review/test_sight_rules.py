import pytest

from plansheet.analysis import analyze
from tests import sites


def findings(changes):
    return [each for each in analyze(sites.model(changes)).findings if each.rule.startswith("sight-")]


def test_an_open_square_crossing_has_no_finding():
    assert findings({"tracks.main.bearing": 75}) == []


def test_a_skew_is_noted_once_for_its_leg():
    (finding,) = findings({"tracks.main.bearing": 74})
    assert (finding.rule, finding.level, finding.measured, finding.limit) == ("sight-skew", "info", 74, 75)


def test_a_blocked_triangle_gives_the_view_the_need_and_a_cure():
    # The eye is at (6, -140 - 2.354 - 219.64), and the shed's corner is halfway from it to the track.
    shed = {"name": "Shed", "outline": [[106, -250.997], [126, -250.997], [126, -270], [106, -270]]}
    (finding,) = findings({"tracks.main.bearing": 90, "obstructions": [shed]})
    assert (finding.rule, finding.level, finding.key) == ("sight-blocked", "warning", "obstructions.0")
    assert finding.measured == pytest.approx(200, abs=0.011)
    assert finding.limit == pytest.approx(40 / 30 * (196.634 + 30 + 75 + 5), abs=0.011)
    for words in ("Mill St northbound", "moving sight triangle to the right", "Shed", "409 ft", "19 mph"):
        assert words in finding.message


def test_a_long_list_of_obstructions_is_counted():
    trees = [{"name": f"Oak {n}", "center": [60 + 5 * n, -220], "radius": 2} for n in range(10)]
    (finding,) = findings({"tracks.main.bearing": 90, "obstructions": trees})
    assert "Oak 0, Oak 1, Oak 2 and 7 others" in finding.message


def test_a_field_reading_is_named_as_the_evidence():
    reading = {"leg": "south", "side": "left", "distance": 200, "visible": 90}
    (finding,) = findings({"sight_readings": [reading]})
    assert (finding.key, finding.measured) == ("sight_readings.0", 90)
    assert "field reading from 200 ft" in finding.message
