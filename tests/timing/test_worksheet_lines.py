"""How a filled form shows each line, its working, and why one is blank."""

import pytest

from plansheet.timing import fdot, txdot, wutc
from plansheet.timing.formula import OutOfRange, line
from plansheet.timing.worksheet import Entry, Step, Worksheet

STEEP = {"grade": 12, "18": 75, "19": 25, "24": 30}
TOO_STEEP = "A grade of 12% is steeper than the 8% at which the acceleration tables end."


def test_each_value_is_shown_as_the_form_writes_it():
    sheet = txdot.fill({"1": 60, "2": 17, "6": 4, "18": 4, "19": 1.25}, vehicle="WB-50")
    shown = {"1": "60", "8": "WB-50", "18": "4.0", "19": "1.25", "28": "no", "38": "1.30"}
    assert {number: sheet.line(number).shown for number in shown} == shown
    assert [wutc.fill(entries).line("4").shown for entries in ({}, {"4": 2})] == ["", "2"]


def test_an_angle_is_shown_to_three_places_and_carried_whole():
    """arctan 0.6 = 0.54042, and 1000 × 2 × 0.54042 / π = 344.04, where 0.540 would give 343.77."""
    sheet = fdot.fill({"1": 8, "11": 68, "3": 1000})
    assert (sheet.line("4").shown, sheet["4"], sheet["5"]) == ("0.540", 0.54, 344.04)


def test_a_line_cites_its_place_on_the_form_and_what_else_it_rests_on():
    sheet = wutc.fill({})
    assert [sheet.line(n).source for n in ("30", "31", "vehicle")] == [
        "WUTC line 30",
        "WUTC line 31; AREMA",
        "",
    ]
    assert (sheet.line("30").unit, sheet.line("30").label) == ("s", "Required minimum time, MT")


def test_the_working_behind_a_time_on_a_grade():
    """The guide's example: 80 ft takes 12.2 s on the level, and 1.30 times that at 4%."""
    worked = wutc.fill({"23": 80}, vehicle="WB-50", grade=4).line("24")
    assert (worked.formula, worked.numbers) == ("T0 × F", "12.2 × 1.3 = 15.86, rounded up")
    assert worked.inputs == {"23": 80, "vehicle": "WB-50", "grade": 4}
    steps = {step.symbol: step for step in worked.steps}
    assert list(steps) == ["T0", "F1", "F2", "p", "F"]
    assert steps["F2"] == Step(
        "F2",
        "Table 2 at this distance, for the grade above",
        "f1 + (f2 − f1) × q",
        "1.3 + (1.31 − 1.3) × 0.2",
        "1.302",
    )


def test_a_passage_time_is_printed_as_the_equation_that_it_solves():
    """12 mph is 17.6 ft/s, and 1.2 / 17.6 = 0.0682."""
    worked = fdot.fill({"1": 8, "11": 68}).line("6")
    assert worked.formula == "t at which V × t − (V − start_speed) × (1 − exp(−k × t)) / k = [1] + length"
    assert worked.numbers.startswith(
        "17.6 × t − (17.6 − 0.95) × (1 − exp(−0.0682 × t)) / 0.0682 = 8 + 70, so t"
    )
    assert [(step.symbol, step.value) for step in worked.steps] == [("V", "17.6"), ("k", "0.0682")]


def test_an_entered_line_has_no_working():
    entered = txdot.fill({"35": 9}).line("35")
    assert (entered.formula, entered.numbers, entered.inputs, entered.steps) == ("", "", {}, [])


def test_only_an_entry_on_a_computed_line_is_an_override():
    entries = {"1": 60, "34": Entry(90, origin="measured"), "35": 9, "36": Entry(80, origin="assumed")}
    sheet = txdot.fill(entries)
    assert [sheet.line(number).origin for number in entries] == ["entered", "measured", "override", "assumed"]
    assert [each.number for each in sheet.overrides] == ["35"]


def test_guesses_are_listed_and_the_forms_own_defaults_are_not():
    sheet = fdot.fill({"1": 8, "11": 68, "3": 12})
    assert [each.number for each in sheet.assumed] == ["2", "8", "12", "13"]
    assert [sheet[number] for number in ("2", "8", "12", "13")] == [6, 3, 6, 10]
    assert "length" in {each.number for each in sheet.all_lines} - {each.number for each in sheet.lines}


def test_a_complete_form_needs_its_further_results_too():
    with pytest.raises(OutOfRange, match="12%"):
        Worksheet(wutc.FORM, STEEP)
    sheet = Worksheet(wutc.FORM, STEEP, complete=False).again({"18": 95})
    assert (sheet["25"], sheet.values["51"]) == (38, None)
    assert (
        sheet.line("51").note
        == f"{TOO_STEEP} Check the grade, or enter observed times on lines 24, 49 and 54."
    )
    with pytest.raises(OutOfRange, match="12%"):
        sheet["51"]


def test_a_blank_line_says_why_unless_it_was_only_left_out():
    unused = txdot.fill({"6": 12, "39": 30, "63": 40}).line("38")
    assert (unused.origin, unused.note) == ("blank", TOO_STEEP)
    sheet = fdot.fill({"6": 12, "16": 15})
    assert sheet.line("1").note == ""
    assert sheet.line("rest6").note == "Step 1 (Entrance gate position, P) has no default."
    assert (sheet.exact(line(1) + 1), sheet.exact(line(6) / 8)) == (None, 1.5)


@pytest.mark.parametrize(("queue", "needed"), [(30.1, 15), (10, 0)])
def test_the_advance_time_that_a_queue_needs_ignores_what_is_provided(queue, needed):
    """The queue and 4 s of separation, less 20 s of warning."""
    assert wutc.fill({"25": queue, "33": 10})["apt"] == needed
