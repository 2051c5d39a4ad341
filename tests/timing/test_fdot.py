"""fdot-gate-timing.csv holds Figure 12 and Tables 2a to 2e of the FDOT report, by step number."""

import csv
import math
import random
from pathlib import Path

import pytest

from plansheet.timing import fdot
from plansheet.timing.formula import OutOfRange

with (Path(__file__).parent / "fdot-gate-timing.csv").open(encoding="utf-8") as file:
    PUBLISHED = {f"{row['site']} {row['direction']}": row for row in csv.DictReader(file)}
INPUTS = ("1", "2", "3", "8", "11", "12", "13")
VEHICLE = ("length", "acceleration", "max_speed", "grade")


def unrounded(sheet, step):
    return sheet.exact(sheet.line(step).worked_from.exact)


def test_all_twelve_columns_are_here():
    assert len(PUBLISHED) == 12


@pytest.mark.parametrize("column", PUBLISHED)
def test_each_step_from_the_published_passage_times(column):
    steps = {step: float(value) for step, value in PUBLISHED[column].items() if step[0].isdigit()}
    assert fdot.fill({step: steps[step] for step in (*INPUTS, "6", "16")}).values == steps


# The report's northbound sample does not follow its own text, and gives no vehicle.
@pytest.mark.parametrize("column", [name for name, row in PUBLISHED.items() if row["length"]])
def test_computed_passage_times(column):
    row = PUBLISHED[column]
    sheet = fdot.fill(
        {step: float(row[step]) for step in INPUTS}, **{key: float(row[key]) for key in VEHICLE}
    )
    for step in ("6", "16"):
        assert unrounded(sheet, step) == pytest.approx(float(row[step]), abs=0.1)
        assert 0 <= sheet[step] - unrounded(sheet, step) < 0.1
        assert 0.6 < sheet[f"rest{step}"] - sheet[step] < 1.1


def test_the_passage_time_solves_the_equation_at_extreme_inputs():
    chance = random.Random(1)
    for _ in range(200):
        position, length = chance.choice([0, 8, 900]), chance.choice([1, 70, 400])
        start, top = chance.choice([0.11, 1.2, 20]), chance.choice([1, 12, 100])
        grade = chance.choice([-30, 0, (start - 0.002) / 0.322 if start < 9 else 30])
        sheet = fdot.fill(
            {"1": position, "11": 999}, length=length, acceleration=start, max_speed=top, grade=grade
        )
        speed = top * 22 / 15
        k = (start - 0.322 * grade) / speed
        for step, initial in (("6", 0.95), ("rest6", 0)):
            time = unrounded(sheet, step)
            covered = speed * time + (speed - initial) * math.expm1(-k * time) / k
            assert covered == pytest.approx(position + length, abs=1e-4)


def test_step_17_takes_the_largest_of_all_three():
    sheet = fdot.fill({"1": 8, "11": 68, "2": 4, "12": 4, "3": 20, "13": 8, "6": 10, "16": 14})
    assert (sheet["17a"], sheet["17b"], sheet["17c"], sheet["17"]) == (12.06, 9.9, 19, 19)


@pytest.mark.parametrize("grade", [3.8, 12])
def test_a_truck_that_cannot_climb_is_refused(grade):
    with pytest.raises(OutOfRange, match="cannot climb") as caught:
        fdot.fill({"1": 8, "11": 68}, grade=grade)
    assert caught.value.line == "grade"


def test_a_gate_position_has_no_default():
    with pytest.raises(OutOfRange, match="Step 11"):
        fdot.fill({"1": 8})


def test_an_exit_gate_before_the_entrance_gate_is_refused():
    with pytest.raises(OutOfRange, match="before it passes the entrance gate"):
        fdot.fill({"1": 68, "11": 8})
