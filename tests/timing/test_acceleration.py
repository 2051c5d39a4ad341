import csv
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plansheet.timing import txdot, wutc
from plansheet.timing.formula import OutOfRange

VEHICLES = ["P", "P-LEFT", "SU", "S-BUS 40", "WB-50", "WB-67"]
quick = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def time(vehicle, distance, grade=0):
    return wutc.fill({"23": distance}, vehicle=vehicle, grade=grade)["24"]


def equation_1(a, b, c, d, distance):
    return math.exp(a - b * math.sqrt(c + 2 / b * math.log(d / distance)))


def test_the_published_readings():
    assert (time("WB-50", 80), time("WB-50", 80, 4), time("WB-50", 55)) == (12.2, 15.9, 10.0)
    sheet = txdot.fill({"2": 17, "6": 4}, vehicle="WB-50")
    assert [sheet[n] for n in ("36", "37", "38", "39")] == [80, 12.2, 1.30, 15.9]


def test_every_cell_of_table_2():
    with (Path(__file__).parent / "wutc-table-2.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 16
    for row in rows:
        distance = float(row.pop("distance"))
        for column, factor in row.items():
            vehicle, grade = column.rsplit(" ", 1)
            sheet = txdot.fill({"36": distance, "6": float(grade)}, vehicle=vehicle)
            assert sheet["38"] == float(factor), (distance, column)


@pytest.mark.parametrize(
    ("vehicle", "times"),
    [
        ("P", {0: 2.6}),
        ("P-LEFT", {0: 2.7}),
        ("SU", {0: 3.8, 2: 3.8, 4: 4.0, 6: 4.3, 8: 4.6}),
        ("S-BUS 40", {0: 5.5, 1: 5.5, 2: 5.5, 4: 6.1, 6: 6.6, 8: 7.0}),
        ("WB-50", {0: 10.0, 2: 11.0, 3: 11.9, 4: 12.8, 6: 14.4, 8: 15.8}),
    ],
)
def test_table_4(vehicle, times):
    assert {grade: wutc.fill({}, vehicle=vehicle, grade=grade)["54"] for grade in times} == times


def test_a_vehicle_that_table_4_lacks_takes_the_curve():
    assert wutc.fill({}, vehicle="WB-67", grade=4)["54"] == time("WB-50", 75, 4) == 15.4  # 11.8 x 1.30


@pytest.mark.parametrize(
    ("vehicle", "grade", "parameters"),
    [
        ("P", 0, (7.75, 3.252, 5.679, 2.153)),
        ("P-LEFT", 0, (10.29, 5.832, 3.114, 5.090)),
        ("SU", 2, (8.16, 3.624, 5.070, 2.018)),
        ("SU", 4, (10.39, 4.865, 4.560, 1.739)),
        ("SU", 6, (9.52, 4.542, 4.393, 1.700)),
        ("SU", 8, (9.38, 4.597, 4.165, 1.668)),
        ("S-BUS 40", 1, (10.02, 4.108, 5.95, 0.885)),
        ("S-BUS 40", 2, (11.51, 5.254, 4.801, 1.300)),
        ("S-BUS 40", 4, (10.79, 5.042, 4.577, 1.266)),
        ("S-BUS 40", 6, (10.61, 5.101, 4.329, 1.253)),
        ("S-BUS 40", 8, (11.84, 6.198, 3.652, 1.554)),
        ("WB-50", 0, (17.75, 7.984, 4.940, 0.481)),
        ("WB-50", 2, (10.26, 4.026, 6.500, 0.249)),
        ("WB-50", 4, (9.39, 3.635, 6.670, 0.193)),
        ("WB-50", 6, (9.38, 3.732, 6.310, 0.188)),
        ("WB-67", 8, (10.31, 4.515, 5.219, 0.265)),
    ],
)
def test_beyond_400_ft_follows_table_3(vehicle, grade, parameters):
    assert 0 <= time(vehicle, 700, grade) - 1.018 * equation_1(*parameters, 700) < 0.1


def test_beyond_400_ft_times_are_interpolated_and_not_parameters():
    between = (equation_1(10.26, 4.026, 6.5, 0.249, 600) + equation_1(9.39, 3.635, 6.67, 0.193, 600)) / 2
    assert 0 <= time("WB-50", 600, 3) - 1.018 * between < 0.1


def test_a_downgrade_counts_as_level():
    assert time("WB-50", 80, -12) == 12.2


@pytest.mark.parametrize("vehicle", VEHICLES)
def test_no_step_down_at_400_ft_or_at_table_4(vehicle):
    listed = wutc.fill({}, vehicle=vehicle.replace("67", "50"))["20"]
    for grade in (0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8):
        times = [time(vehicle, distance, grade) for distance in (399.9, 400, 400.01, 402)]
        assert times == sorted(times)
        lengths = (listed - 0.5, listed - 0.01, listed, listed + 0.01)
        times = [wutc.fill({"20": length}, vehicle=vehicle, grade=grade)["54"] for length in lengths]
        assert times == sorted(times)


def rising(low, high):
    value = st.integers(low * 10, high * 10).map(lambda tenths: tenths / 10)
    return st.one_of(value.map(lambda one: [one, one]), st.lists(value, min_size=2, max_size=2).map(sorted))


@quick
@given(st.sampled_from(VEHICLES), rising(0, 3000), rising(10, 450), rising(15, 120), rising(-2, 8))
def test_more_distance_length_or_grade_never_gives_less_time(vehicle, csd, mtcd, length, grade):
    less, more = (
        (
            wutc.fill({"18": csd[n], "19": mtcd[n], "20": length[n]}, vehicle=vehicle, grade=grade[n]),
            txdot.fill({"1": csd[n], "2": mtcd[n], "9": length[n], "6": grade[n]}, vehicle=vehicle),
        )
        for n in (0, 1)
    )
    assert all(less[0][line] <= more[0][line] for line in ("24", "25", "49", "50", "54"))
    assert all(less[1][line] <= more[1][line] for line in ("39", "40", "63", "64"))


@pytest.mark.parametrize("vehicle", VEHICLES)
def test_a_12_percent_grade_is_refused_by_name(vehicle):
    with pytest.raises(OutOfRange, match="12%") as on_txdot:
        txdot.fill({"6": 12}, vehicle=vehicle)
    with pytest.raises(OutOfRange, match="12%") as on_wutc:
        wutc.fill({"24": 20}, vehicle=vehicle, grade=12)
    assert (on_txdot.value.line, on_wutc.value.line) == ("6", "grade")


def test_observed_times_stand_on_a_12_percent_grade():
    sheet = txdot.fill({"1": 60, "2": 32, "6": 12, "39": 30, "63": 40})
    assert (sheet["40"], sheet["64"], sheet.values["38"]) == (37, 47, None)
    assert wutc.fill({"18": 75, "19": 25, "24": 30, "49": 40, "54": 20}, grade=12)["25"] == 37


def test_a_distance_beyond_equation_1_is_refused():
    with pytest.raises(OutOfRange, match="Equation 1"):
        wutc.fill({"18": 60_000, "19": 25}, vehicle="SU")
