"""Reading a typed form, and how closely someone else's answers must agree with it."""

import pytest

from plansheet.errors import InputError
from plansheet.timing.typed import read_worksheet

# The guide's example: lines 34 to 39 are 85 ft, 6.3 s, 80 ft, 12.2 s, 1.30 and 15.9 s.
TXDOT = "txdot", "vehicle: WB-50\nlines: {1: 60, 2: 17, 6: 4}"
# Step 4 is arctan 0.6 = 0.540, and step 5 is 10 × 2 × 0.5404 / π = 3.44 s.
FDOT = "fdot", "lines: {1: 8, 11: 68}"
WUTC = "wutc", "lines: {18: 60, 19: 25, 4: 2}"


@pytest.fixture
def read(tmp_path):
    def read(form, text):
        path = tmp_path / "form.yaml"
        path.write_text(text, encoding="utf-8")
        return read_worksheet(form, path)

    return read


@pytest.mark.parametrize(
    ("typed", "number", "agreeing", "differing"),
    [
        (TXDOT, "35", (6.3, 6.21), (6.2, 6.31)),
        (("txdot", "lines: {18: 4.25}"), "18", (4.25,), (4.24, 4.3, 5.25)),
        (TXDOT, "34", (84.95, 85.05), (84.94, 85.06, 85.0501, -85)),
        (TXDOT, "38", (1.295, 1.3, 1.305), (1.294, 1.306)),
        (TXDOT, "6", (3.99, 4.01), (3.98, 4.02)),
        (TXDOT, "8", ("wb50",), ("WB-67",)),
        (TXDOT, "28", ("no",), ("yes",)),
        (TXDOT, "50", ("Low",), ("high", "consistent")),
        (FDOT, "5", (3.43, 3.45), (3.42, 3.46)),
        (FDOT, "4", (0.539, "0.541 rad"), (0.538, 0.542)),
        (WUTC, "4", (2,), (1, 3)),
        (WUTC, "10", (), (0, 2)),
    ],
)
def test_both_sides_of_each_tolerance(read, typed, number, agreeing, differing):
    form, text = typed
    for answer in (*agreeing, *differing):
        audit = read(form, f"{text}\nexpect: {{{number}: {answer}}}")
        assert audit.checked == 1
        assert [each.line.number for each in audit.differences] == [number] * (answer in differing), answer


def test_a_difference_in_words(read):
    audit = read("wutc", "lines: {18: 60, 19: 25}\nexpect: {10: 2, 21: 80, 37: 1.6, 30: 20}")
    assert audit.checked == 4
    assert list(map(str, audit.differences)) == [
        "expected 2, but the line is blank",
        "expected 80 ft, but the form gives 85 ft",
        "expected 1.6, but the form gives 1.25",
    ]


@pytest.mark.parametrize(
    ("text", "number", "value"),
    [
        ("lines: {1: 10 m}", "1", 32.8084),
        ("lines: {1: 0.00123}", "1", 0.0012),
        ("lines: {1: 0.00002}", "1", 0.00002),
        ("lines: {Line 9A.: 5}", "9a", 5),
        ("lines: {7: 75°}", "7", 75),
        ("lines: {3: —}", "3", 8),
        ("grade: 4\nlines: {6: 4%}", "6", 4),
    ],
)
def test_a_typed_value(read, text, number, value):
    assert read("txdot", text).worksheet[number] == value


@pytest.mark.parametrize(
    ("form", "text", "message", "remedy"),
    [
        ("txdot", "lines: {83: 1}", "The TxDOT form has no line `83`.", "own numbers, 1 to 82."),
        ("txdot", "lines: {100: 1}", "no line `100`", "own numbers, 1 to 82."),
        ("fdot", "lines: {19: 1}", "The FDOT form has no step `19`.", "own numbers, 1 to 18b."),
        ("fdot", "lines: {18: 1}", "no step `18`", "Use `18a` or `18b`."),
        ("wutc", "lines: {grade: 4}", "no line `grade`", "Put `grade` beside `lines`"),
        ("wutc", "lines: {7: long}", "Line 7 (Yellow change time) cannot be `long`.", "a time in seconds"),
        ("wutc", "lines: {18: 1+400}", "like a metric station", "Add `m` after it"),
        ("txdot", "lines: {50: some}", "cannot be `some`", "`consistent`, `low` or `high`"),
        ("txdot", "grade: 4\nlines: {6: 3}", "is given twice", "Keep one of them."),
        ("txdot", "grade: 4\nlines: {6: 5}", "is given twice", "Keep one of them."),
    ],
)
def test_a_mistake_and_its_remedy(read, form, text, message, remedy):
    with pytest.raises(InputError) as caught:
        read(form, text)
    (problem,) = caught.value.problems
    assert message in problem.message
    assert remedy in problem.remedy


def test_a_refusal_points_at_the_entry_and_not_at_the_expected_answer(read):
    with pytest.raises(InputError) as caught:
        read("txdot", "lines: {1: 60}\ngrade: 12\nexpect: {6: 12}")
    assert [problem.line for problem in caught.value.problems] == [2]


def test_a_line_of_the_form_cannot_be_typed_beside_lines(read):
    with pytest.raises(InputError) as caught:
        read("fdot", "lines: {1: 8, 11: 68}\n3: 12\nrest6: 14")
    assert [problem.line for problem in caught.value.problems] == [2, 3]
