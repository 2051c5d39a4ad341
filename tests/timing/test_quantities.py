"""What a line of a form can hold, and what is said of a value that it cannot."""

import pytest

from plansheet.timing import fdot, txdot, wutc
from plansheet.timing.formula import OutOfRange


@pytest.mark.parametrize(
    ("form", "number", "low", "high", "remedy"),
    [
        (txdot, "18", 0, 3600, "0 to 3600 s"),
        (txdot, "1", 0, 100_000, "0 to 100000 ft"),
        (txdot, "36", 1, 100_000, "1 to 100000 ft"),
        (txdot, "9", 1, 400, "1 to 400 ft"),
        (txdot, "9a", 0, 400, "0 to 400 ft"),
        (txdot, "6", -30, 30, "-30 to 30%"),
        (txdot, "7", 0, 180, "0 to 180°"),
        (txdot, "30", 1, 100, "1 to 100 mph"),
        (txdot, "38", 1, 10, "1 to 10"),
        (wutc, "58", 0, 1, "0 to 1"),
        (fdot, "2", 0, 100, "0 to 100 ft"),
        (fdot, "4", 0, 1.571, "0 to 1.571 rad"),
        (fdot, "7", -3600, 3600, "-3600 to 3600 s"),
        (fdot, "start_speed", 0, 1.4, "0 to 1.4 ft/s"),
        (fdot, "acceleration", 0.1, 20, "0.1 to 20 ft/s²"),
    ],
)
def test_both_ends_of_each_range(form, number, low, high, remedy):
    check = form.FORM.rules[number].quantity.check
    for inside, outside in ((low, low - 0.001), (high, high + 0.001)):
        check(number, "It", inside)
        with pytest.raises(OutOfRange) as caught:
            check(number, "It", outside)
        assert (caught.value.line, caught.value.remedy) == (number, f"Enter a value from {remedy}.")


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ({"18": -0.00001}, "Line 18 (Yellow change time) cannot be -1e-05."),
        ({"18": "long"}, "Line 18 (Yellow change time) cannot be long."),
        ({"18": True}, "Line 18 (Yellow change time) cannot be yes."),
        ({"28": "maybe"}, "cannot be maybe. Enter one of: yes, no."),
        ({"clear": "half"}, "one vehicle length (vehicle) cannot be half. Enter one of: csd, vehicle."),
        ({"83": 1}, "The TxDOT form has no line 83."),
    ],
)
def test_a_refusal_names_the_line_and_the_value(entries, said):
    with pytest.raises(OutOfRange) as caught:
        txdot.fill(entries)
    assert said in str(caught.value)


def test_a_value_that_has_no_line_is_named_by_its_label_alone():
    assert fdot.FORM.title_of("length") == "Vehicle length"
    assert fdot.FORM.title_of("3") == "Step 3 (Descent interval, Id)"


def test_phases_run_to_16():
    assert [wutc.fill({"4": phase})["4"] for phase in (0, 16)] == [0, 16]
    with pytest.raises(OutOfRange, match="cannot be 17"):
        wutc.fill({"4": 17})


def test_only_wutc_records_in_tenths_and_only_its_entered_times():
    sheet = wutc.fill({"7": 4.01, "18": 60.01, "22": 6.01, "37": 1.21})
    assert [sheet[number] for number in ("7", "18", "22", "37")] == [4.1, 60.01, 6.01, 1.21]
    assert txdot.fill({"18": 4.01})["18"] == 4.01


def test_a_worked_distance_rounds_up_to_a_hundredth_and_a_time_to_a_tenth():
    sheet = txdot.fill({"1": 60.001, "2": 12})
    assert (sheet["34"], sheet["35"]) == (80.01, 6.1)
