"""Made-up crossings, worked by hand from the forms' instructions."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plansheet.timing import txdot, wutc
from plansheet.timing.formula import OutOfRange
from plansheet.timing.worksheet import Entry


def numbered(text):
    return {line: float(value) for line, value in (pair.split("=") for pair in text.split())}


def test_every_txdot_line():
    inputs = numbered("1=60 2=17 4=24 5=30 6=4 13=1 14=0.5 17=2 18=4 19=1.5 21=1 22=12 23=3.5 24=1 49=10")
    defaults = numbered("3=8 7=90 9=55 9a=0 11=41 12=19 16=5 30=10 43=4 45=20 46=0 54=15 59=60 69=0 80=0")
    worked = numbered(
        """10=55 15=1.5 20=12.5 25=17.5 26=17.5 27=19 29=64.41 31=151.41 32=4.9 33=4.9 34=85 35=6.3 36=80
        37=12.2 38=1.3 39=15.9 40=27.1 41=19 42=27.1 44=50.1 47=20 48=31 51=31 52=1.6 53=49.6 55=64.6
        56=4.9 57=6.3 58=80 60=140 61=16.3 62=1.33 63=21.7 64=32.9 65=65 66=84 67=45.1 68=38.9
        70=1 71=5 72=1 73=12 74=4 75=1.5 76=65 77=27.1 78=4 79=1.5 81=4 82=1.5"""
    )
    words = {"8": "WB-50", "28": True, "50": "high"}
    sheet = txdot.fill(inputs | words)
    assert sheet.values == inputs | words | defaults | worked
    assert list(sheet.values) == [*map(str, range(1, 10)), "9a", *map(str, range(10, 83))]


def test_every_wutc_line():
    inputs = numbered("1=1 2=0.5 4=2 5=5 6=1 7=4 8=1 10=6 11=0 12=9 13=3.5 14=1 18=60 19=25 31=2 33=5 42=1")
    defaults = numbered("20=55 28=4 30=20 36=20 37=1.25 39=15 47=60 56=3 57=10 58=0.344")
    worked = numbered(
        """3=1.5 9=11 15=13.5 16=13.5 17=15 21=85 22=6.3 23=80 24=15.9 25=22.2 26=15 27=22.2 29=41.2 32=22
        34=27 35=15 38=25 40=40 41=1.5 43=2.5 44=37.5 45=6.3 46=80 48=140 49=21.7 50=28 51=38
        52=15 53=6.3 54=12.8 55=34.1 59=3.4 60=6.4 61=28"""
    )
    sheet = wutc.fill(inputs, vehicle="WB-50", grade=4)
    assert sheet.values == inputs | defaults | worked
    assert list(sheet.values) == list(map(str, range(1, 62)))


def test_times_that_cannot_be_negative_stop_at_zero():
    sheet = txdot.fill({"2": 17, "16": 0, "18": 6, "19": 6, "28": True, "45": 60, "43": 20}, vehicle="P")
    assert (sheet["32"], sheet["48"], sheet["68"]) == (0, 0, 0)
    sheet = wutc.fill({"19": 25, "33": 30, "56": 20}, vehicle="P")
    assert (sheet["35"], sheet["61"]) == (0, 0)


def test_no_left_turn_costs_no_time():
    sheet = txdot.fill({"4": 24, "5": 30, "28": False})
    assert [sheet[line] for line in ("29", "31", "32", "33")] == [0, 0, 0, 0]


@pytest.mark.parametrize(("mtcd", "seconds"), [(20, 0), (35, 0), (35.01, 1), (45, 1), (45.5, 2), (105, 7)])
def test_clearance_time(mtcd, seconds):
    assert txdot.fill({"2": mtcd})["46"] == wutc.fill({"19": mtcd})["31"] == seconds


@pytest.mark.parametrize(("csd", "cleared"), [(200, 75), (50, 50)])
def test_clearing_one_vehicle_length_never_exceeds_the_storage(csd, cleared):
    assert txdot.fill({"1": csd}, clear="vehicle")["59"] == cleared


def test_dust_does_not_round_up():
    assert 1.1 + 2.2 > 3.3
    assert txdot.fill({"13": 1.1, "14": 2.2})["15"] == 3.3


def test_wutc_records_entered_times_to_the_next_tenth():
    sheet = wutc.fill({"7": 5.42, "8": 1.01})
    assert (sheet["7"], sheet["9"]) == (5.5, 6.6)


def test_a_line_tells_where_it_came_from():
    sheet = txdot.fill({"1": Entry(60, "south leg", "measured"), "2": 32, "35": Entry(9, "stopwatch")})
    origins = {line: sheet.line(line).origin for line in ("1", "2", "3", "18", "34", "35")}
    assert list(origins.values()) == ["measured", "entered", "default", "assumed", "computed", "override"]
    assert [(line.number, line.note, line.formula) for line in sheet.overrides] == [("35", "stopwatch", "")]
    assert sheet["57"] == 9
    start = sheet.again({"35": None, "1": 65}).line("35")
    assert (start.formula, start.inputs, start.source) == ("2 + [34] / 20", {"34": 105}, "TxDOT line 35")
    assert start.numbers == "2 + 105 / 20 = 7.25, rounded up"


@pytest.mark.parametrize("entries", [{"18": -1}, {"1": math.nan}, {"30": 0}, {"8": "WB-99"}, {"83": 1}])
def test_impossible_entries_are_refused(entries):
    with pytest.raises(OutOfRange) as caught:
        txdot.fill(entries)
    assert [caught.value.line] == list(entries)


def test_the_printed_numbers_give_the_printed_value():
    """A reviewer with a calculator gets each line from what is printed."""
    names = {"sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "arctan": math.atan, "π": math.pi}
    sheets = [
        txdot.fill({"1": 380, "2": 41.3, "4": 24, "6": 3.3, "18": 4.3, "28": True}),
        wutc.fill({"18": 380, "19": 41.3, "7": 4.3}, grade=5.1),
    ]
    worked = [line for sheet in sheets for line in sheet.lines if line.numbers]
    worked += [step for line in worked for step in line.steps]
    assert len(worked) > 100
    for each in worked:
        text, _, rounding = each.numbers.partition(", rounded")
        arithmetic, _, exact = text.partition(" = ")
        result = eval(arithmetic.translate(str.maketrans({"×": "*", "−": "-", "√": "sqrt"})), dict(names))
        assert result == pytest.approx(float(exact or (arithmetic if rounding else each.value)), abs=2e-3)


def tenths(high):
    return st.integers(0, high * 10).map(lambda count: count / 10)


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(
    st.sampled_from(["P", "SU", "S-BUS 40", "WB-50", "WB-67"]),
    tenths(8),
    st.tuples(tenths(900), tenths(450), tenths(10), tenths(6), tenths(3), tenths(30)),
)
def test_the_two_forms_agree_where_their_methods_do(vehicle, grade, values):
    texas = dict(zip(["1", "2", "16", "18", "19", "22"], values, strict=True))
    washington = dict(zip(["18", "19", "5", "7", "8", "12"], values, strict=True))
    one = txdot.fill({**texas, "3": 0, "6": grade}, vehicle=vehicle)
    other = wutc.fill(washington, vehicle=vehicle, grade=grade)
    pairs = {27: 17, 35: 22, 39: 24, 40: 25, 44: 29, 47: 32, 48: 35, 55: 44, 63: 49, 64: 50, 65: 51}
    assert [one[str(line)] for line in pairs] == [other[str(line)] for line in pairs.values()]
