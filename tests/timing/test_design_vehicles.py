"""Each design vehicle's size, and its acceleration between and at the ends of the published tables."""

import math

import pytest

from plansheet.timing import fdot, txdot, wutc
from plansheet.timing.formula import OutOfRange
from plansheet.timing.passage import steepest_grade
from plansheet.timing.vehicles import turning_radius, vehicle_length

# WUTC Table 3, on the level.
LEVEL = {
    "P": (7.75, 3.252, 5.679, 2.153),
    "P-LEFT": (10.29, 5.832, 3.114, 5.090),
    "SU": (8.16, 3.624, 5.070, 2.018),
    "S-BUS 40": (10.02, 4.108, 5.95, 0.885),
    "WB-50": (17.75, 7.984, 4.940, 0.481),
}


def level_time(vehicle, distance):
    """Equation 1, scaled to the chart, up to a tenth."""
    a, b, c, d = LEVEL[vehicle]
    return math.ceil(10.18 * math.exp(a - b * math.sqrt(c + 2 / b * math.log(d / distance)))) / 10


# Lengths are from Table 1 of both guides; the radii are those that docs/sources.md gives.
@pytest.mark.parametrize(
    ("vehicle", "length", "radius"),
    [
        ("P", 19, 21),
        ("P-LEFT", 19, 21),
        ("SU", 30, 38),
        ("S-BUS 40", 40, 35.4),
        ("WB-50", 55, 41),
        ("WB-67", 75, 41),
    ],
)
def test_length_and_turning_radius(vehicle, length, radius):
    sheet = txdot.fill({}, vehicle=vehicle)
    assert (sheet["9"], sheet["11"]) == (vehicle_length(vehicle), turning_radius(vehicle)) == (length, radius)


@pytest.mark.parametrize("vehicle", LEVEL)
@pytest.mark.parametrize("distance", [10, 400, 401, 13_000])
def test_on_the_level_both_forms_follow_equation_1(vehicle, distance):
    texas, washington = txdot.fill({"36": distance}, vehicle=vehicle), {"23": distance}
    assert texas["38"] == 1
    assert texas["39"] == wutc.fill(washington, vehicle=vehicle)["24"] == level_time(vehicle, distance)


@pytest.mark.parametrize(
    ("vehicle", "grade"),
    [("P", 4), ("P", 8), ("P-LEFT", 4), ("P-LEFT", 8), ("SU", 1), ("SU", 2), ("S-BUS 40", 1)],
)
@pytest.mark.parametrize("distance", [100, 700])
def test_grades_that_the_tables_treat_as_level(vehicle, grade, distance):
    assert wutc.fill({"23": distance}, vehicle=vehicle, grade=grade)["24"] == level_time(vehicle, distance)


@pytest.mark.parametrize(("vehicle", "seconds"), [("P", 2.6), ("P-LEFT", 2.7)])
def test_a_car_takes_table_4s_time_on_any_grade(vehicle, seconds):
    assert wutc.fill({}, vehicle=vehicle, grade=8)["54"] == seconds


@pytest.mark.parametrize(
    ("vehicle", "distance", "grade", "factor"),
    [
        ("WB-50", 10, 8, 1.55),  # Table 2 starts at 25 ft
        ("WB-50", 85, 8, 1.62),  # 1.61 + 0.4 × 0.03
        ("WB-50", 165, 8, 1.69),  # 1.68 + 0.6 × 0.02
        ("WB-50", 355, 8, 1.82),  # 1.82 + 0.2 × 0.02; the next span, carried back, would give 1.832
        ("WB-50", 100, 5, 1.40),  # half way from 1.31 to 1.48
        ("WB-50", 200, 0.5, 1.03),  # a quarter of the way from 1 to 1.13
        ("S-BUS 40", 400, 1.5, 1.03),  # half way from 1 at 1% to 1.06
        ("SU", 400, 2.5, 1.04),  # a quarter of the way from 1 at 2% to 1.15
    ],
)
def test_table_2_is_interpolated(vehicle, distance, grade, factor):
    assert txdot.fill({"36": distance, "6": grade}, vehicle=vehicle)["38"] == factor


def test_table_4_is_interpolated_and_rounded_up():
    """From 10.0 s on the level to 11.0 s at 2%."""
    times = [wutc.fill({}, vehicle="WB-50", grade=grade)["54"] for grade in (0.02, 0.5, 1)]
    assert times == [10.1, 10.3, 10.5]


def test_a_longer_or_shorter_vehicle_than_table_4s_takes_the_curve():
    times = [wutc.fill({"20": length}, vehicle="WB-50")["54"] for length in (40, 70)]
    assert times == [level_time("WB-50", 40), level_time("WB-50", 70)]


@pytest.mark.parametrize("length", [54, 54.5, 55, 55.5, 56])
def test_the_two_semitrailers_differ_only_in_length(length):
    for grade in (0, 4, 8):
        short, long = (wutc.fill({"20": length}, vehicle=name, grade=grade) for name in ("WB-50", "WB-67"))
        assert short["54"] == long["54"]


@pytest.mark.parametrize(
    ("entries", "line", "said"),
    [({"6": 8.01}, "6", "8.01% is steeper than the 8%"), ({"36": 13_000.5}, "36", "beyond the 13,000 ft")],
)
def test_just_beyond_the_tables_is_refused(entries, line, said):
    with pytest.raises(OutOfRange, match=said) as caught:
        txdot.fill(entries)
    assert caught.value.line == line


def test_fdots_truck_climbs_up_to_the_grade_that_takes_all_its_acceleration():
    """1.2 ft/s² is all spent on 3.727%."""
    assert fdot.fill({"1": 8, "11": 68}, grade=3.72)["6"] > 60
    with pytest.raises(OutOfRange, match="cannot climb"):
        fdot.fill({"1": 8, "11": 68}, grade=3.73)
    assert steepest_grade(1.2) == 3.72


def test_additional_length_counts_wherever_the_vehicles_does():
    """A WB-50 and 10 ft. It turns through π × 41 / 2 = 64.41 ft."""
    sheet = txdot.fill({"1": 90, "2": 17, "4": 24, "9a": 10, "28": True}, vehicle="WB-50", clear="vehicle")
    assert [sheet[line] for line in ("10", "31", "36", "59")] == [65, 131.41, 90, 65]
