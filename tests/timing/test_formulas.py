"""One formula gives a number, two printed lines and a spreadsheet's formula."""

import copy
import math

import pytest

from plansheet.timing.formula import OutOfRange, figure, formula, line, walk
from plansheet.timing.functions import (
    PI,
    Limited,
    Rounded,
    Working,
    case,
    greatest,
    least,
    sqrt,
    when,
    whole_part,
)
from plansheet.timing.passage import passage_time
from plansheet.timing.tables import Table, tables_in

LINES = {"1": 12, "2": 3, "3": 2, "9a": -1.5, "kind": "bus"}
A, B, C, DOWN, KIND = map(line, LINES)
TABLE = Table(
    "Times",
    "Made-up times",
    "",
    ("Kind", "Grade", "Time"),
    (("car", 0, 2.5), ("bus", 0, 5.5), ("bus", 3, 6.0), ("bus", 8, 7.5)),
)


class Sheet:
    """LINES, each in the cell of column B that has its number."""

    def line_value(self, number):
        return LINES[number]

    def value(self, part):
        return part.evaluate(self)

    def of_line(self, number):
        return f"B{number}"

    def of_working(self, working):
        return f"W_{working.symbol}"

    def of_table(self, table):
        return table.name


SHEET = Sheet()
# Each is the formula, its value, its print with line numbers and with numbers, and the spreadsheet's.
CASES = [
    (A - B - C, 7, "[1] − [2] − [3]", "12 − 3 − 2", "B1-B2-B3"),
    (A - (B - C), 11, "[1] − ([2] − [3])", "12 − (3 − 2)", "B1-(B2-B3)"),
    (A - B * C, 6, "[1] − [2] × [3]", "12 − 3 × 2", "B1-B2*B3"),
    (A / (B * C), 2, "[1] / ([2] × [3])", "12 / (3 × 2)", "B1/(B2*B3)"),
    ((A + B) / C, 7.5, "([1] + [2]) / [3]", "(12 + 3) / 2", "(B1+B2)/B3"),
    (20 - 6 / B, 18, "20 − 6 / [2]", "20 − 6 / 3", "20-6/B2"),
    (1 + 0.5 * B, 2.5, "1 + 0.5 × [2]", "1 + 0.5 × 3", "1+0.5*B2"),
    (-(A + B), -15, "−([1] + [2])", "−(12 + 3)", "-(B1+B2)"),
    (-A * B, -36, "−[1] × [2]", "−12 × 3", "-B1*B2"),
    (A - DOWN, 13.5, "[1] − [9a]", "12 − (-1.5)", "B1-B9a"),
    (A + 0, 12, "[1] + 0", "12 + 0", "B1+0"),
    (A * -0.5, -6, "[1] × (-0.5)", "12 × (-0.5)", "B1*-0.5"),
    (B > 3, False, "[2] > 3", "3 > 3", "B2>3"),
    (B <= 3, True, "[2] ≤ 3", "3 ≤ 3", "B2<=3"),
    (KIND.equals("bus"), True, "kind is bus", "bus is bus", 'Bkind="bus"'),
    (greatest(0, A - B), 9, "max(0, [1] − [2])", "max(0, 12 − 3)", "MAX(0,B1-B2)"),
    (least(A, B), 3, "min([1], [2])", "min(12, 3)", "MIN(B1,B2)"),
    (whole_part(A / 2.5), 4, "int([1] / 2.5)", "int(12 / 2.5)", "INT(B1/2.5)"),
    (sqrt(A * B) * PI, 6 * math.pi, "√([1] × [2]) × π", "√(12 × 3) × π", "SQRT(B1*B2)*PI()"),
    (when(A > B, C, 0), 2, "[3] if [1] > [2], else 0", "2", "IF(B1>B2,B3,0)"),
    (1 + when(B > A, C, 0), 1, "1 + ([3] if [2] > [1], else 0)", "1 + 0", "1+IF(B2>B1,B3,0)"),
    (case(B > A, C, A + B), 15, "[1] + [2]", "12 + 3", "IF(B2>B1,B3,B1+B2)"),
    (Limited(A + B, A <= 12, "1", "", ""), 15, "[1] + [2]", "12 + 3", "IF(B1<=12,B1+B2,NA())"),
    (2 * Working("S", "Sum", A + B), 30, "2 × S", "2 × 15", "2*W_S"),
    (Rounded(A / 9, "up", 1), 1.4, "[1] / 9", "12 / 9 = 1.3333, rounded up", "ROUNDUP(ROUND(B1/9,7),1)"),
    (Rounded(A / B, "up", 1), 4, "[1] / [2]", "12 / 3", "ROUNDUP(ROUND(B1/B2,7),1)"),
    (Rounded(B / 8, "off", 2), 0.38, "[2] / 8", "3 / 8 = 0.375, rounded off", "ROUND(ROUND(B2/8,8),2)"),
    (Rounded(B / 7, "off", 3), 0.429, "[2] / 7", "3 / 7 = 0.42857, rounded off", "ROUND(ROUND(B2/7,9),3)"),
    (Rounded(formula(1.29), "down", 1), 1.2, "1.29", "1.29, rounded down", "ROUNDDOWN(ROUND(1.29,7),1)"),
    (Rounded(formula(1.21), "up", 1), 1.3, "1.21", "1.21, rounded up", "ROUNDUP(ROUND(1.21,7),1)"),
    (
        Rounded(A / 9, "up", 0),
        2,
        "[1] / 9, rounded up to a whole number",
        "12 / 9 = 1.3333, rounded up",
        "ROUNDUP(ROUND(B1/9,6),0)",
    ),
    (TABLE.row(KIND), 2, "row of kind", "row of bus", "MATCH(Bkind,INDEX(Times,0,1),0)"),
    (TABLE.cell(B, "Time", "t"), 6, "t", "6", "INDEX(Times,B2,3)"),
    (TABLE.cell(B + 1, C, "g"), 8, "g", "8", "INDEX(Times,B2+1,B3)"),
    (
        TABLE.row_below(KIND, A),
        4,
        "row of kind",
        "row of bus",
        "(MATCH(Bkind,INDEX(Times,0,1),0)+MAX(0,SUMPRODUCT((INDEX(Times,0,1)=Bkind)*(INDEX(Times,0,2)<B1))-1))",
    ),
]


@pytest.mark.parametrize(
    ("written", "value", "symbols", "numbers", "excel"), CASES, ids=[c[4] for c in CASES]
)
def test_value_print_and_spreadsheet(written, value, symbols, numbers, excel):
    assert SHEET.value(written) == value
    assert (written.text(SHEET, False)[0], written.text(SHEET, True)[0]) == (symbols, numbers)
    assert written.excel(SHEET)[0] == excel


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((True,), "yes"),
        ((False,), "no"),
        ((100.0,), "100"),
        ((2 / 3,), "0.6667"),
        ((2 / 3, 2), "0.67"),
        ((-0.00001,), "0"),
        ((119.6, 0), "120"),
    ],
)
def test_a_figure_as_a_person_writes_it(arguments, text):
    assert figure(*arguments) == text


@pytest.mark.parametrize(("grade", "row"), [(0, 2), (2.9, 2), (3, 2), (3.1, 3), (8, 3)])
def test_a_listed_grade_is_read_from_the_row_below_so_that_there_is_always_a_row_above(grade, row):
    assert SHEET.value(TABLE.row_below(KIND, formula(grade))) == row


def test_a_limit_names_the_line_and_its_value():
    with pytest.raises(OutOfRange) as caught:
        SHEET.value(Limited(B, A <= 11.9, "1", "{} is too much.", "Lower it."))
    assert (caught.value.line, str(caught.value)) == ("1", "12 is too much. Lower it.")


def test_a_walk_meets_each_part_once_and_innermost_first():
    total, minus = A + B, -C
    product = total * total
    condition = A > B
    choice = when(condition, product, minus)
    assert list(walk(choice)) == [A, B, condition, total, product, C, minus, choice]
    assert list(walk(choice, SHEET)) == [A, B, condition, total, product, choice]


def test_a_formula_tells_which_tables_and_lines_it_reads():
    row = TABLE.row_below(KIND, A)
    parts = list(walk(TABLE.cell(row, "Time", "t") + TABLE.cell(row, "Grade", "g")))
    assert tables_in(parts) == [TABLE]
    assert parts[:2] == [KIND, A]


def test_a_spreadsheet_takes_the_passage_time_from_its_last_step():
    assert passage_time("1", 0).excel(SHEET)[0] == "W_t"


def test_parts_written_alike_stay_apart():
    """Values are remembered by part. Comparing them by content would walk a whole formula each time."""
    for part in (TABLE, *(part for written, *_ in CASES for part in walk(written))):
        assert len({part, copy.copy(part)}) == 2
