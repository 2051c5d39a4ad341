import io
import subprocess

import openpyxl
import pytest

from plansheet.analysis import analyze
from plansheet.reports.links import links
from plansheet.reports.timing_xlsx import timing_xlsx
from tests import tools
from tests.sites import AWKWARD, TWO_LEGS, model

SITE = {"project.state": "TX", "crossing.warning": "four-quadrant"}
SHEETS = {"txdot": "TxDOT northbound", "wutc": "WUTC northbound", "fdot": "FDOT northbound"}
# Between them these take every branch: each curve, both sides of 400 ft, of Table 4 and of each choice.
CHANGES = [
    {"txdot": {}, "wutc": {}, "fdot": {}},
    {
        "txdot": {"1": 140.5, "2": 47.3, "6": 4.7, "8": "S-BUS 40", "18": 3.25, "50": "high", "9a": 3},
        "wutc": {"18": 77, "7": 5.42, "grade": 0.5, "vehicle": "S-BUS 40", "33": 9},
        "fdot": {"1": 14, "11": 79, "12": 11, "grade": 2, "acceleration": 1.6, "max_speed": 15},
    },
    {
        "txdot": {"1": 700, "6": 8, "28": False, "8": "WB-50"},
        "wutc": {"18": 310, "19": 350, "grade": 5, "vehicle": "WB-50", "20": 52},
        "fdot": {"length": 40, "3": 20, "13": 8, "start_speed": 0},
    },
    {
        "txdot": {"1": 200, "6": -3, "8": "P", "clear": "vehicle"},
        "wutc": {"18": 3000, "grade": 3, "vehicle": "SU", "20": 31},
        "fdot": {"grade": 3.7},
    },
]


@pytest.fixture(scope="module")
def analysis():
    return analyze(model(SITE))


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def cell_of(book, line, form):
    """Found as a reader would: by the line's number, or its words where it has none."""
    column, wanted = (0, line.number) if line.rule.on_form else (1, line.label)
    return next(row[2] for row in book[SHEETS[form]].iter_rows() if str(row[column].value) == wanted)


def summary_of(book):
    return {row[0]: row[1] for row in book["Summary"].iter_rows(values_only=True)}


def times_of(book):
    rows = [row for row in book["Summary"].iter_rows(values_only=True) if str(row[0]).endswith("(s)")]
    return {(row[0], n): cell for row in rows for n, cell in enumerate(row) if isinstance(cell, int | float)}


def assert_agrees(book, form, worksheet, typed=()):
    for line in (line for line in worksheet.all_lines if line.number not in typed):
        close = 0.0005 if line.unit == "rad" else 1e-9
        assert cell_of(book, line, form).value == pytest.approx(line.value, abs=close), (form, line.number)


def test_stored_values_are_the_programs(analysis):
    book = opened(timing_xlsx(analysis), data_only=True)
    for form, worksheet in analysis.studies[0].worksheets.items():
        assert_agrees(book, form, worksheet)
    assert summary_of(book)["Advance preemption time required (s)"] == analysis.studies[0].timing.required_apt
    assert {"Mill Street Signal", "Findings", "Assumptions"} < summary_of(book).keys()


def test_computed_lines_are_formulas_and_inputs_are_marked(analysis):
    book = opened(timing_xlsx(analysis))
    for form, worksheet in analysis.studies[0].worksheets.items():
        for line in worksheet.all_lines:
            cell = cell_of(book, line, form)
            linked = "'!" in str(cell.value)
            assert (cell.fill.fill_type == "solid") == (line.rule.is_input and not linked)
            assert line.rule.is_input or cell.data_type == "f"


def recalculated(folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        tools.program("soffice"),
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "out",
    ]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=180)
    return [openpyxl.load_workbook(path, data_only=True) for path in sorted((folder / "out").iterdir())]


def test_libreoffice_agrees_after_inputs_are_changed(analysis, tmp_path):
    worksheets, data = analysis.studies[0].worksheets, timing_xlsx(analysis)
    cases = [*CHANGES, {"txdot": {"6": 12}, "wutc": {"grade": 12}, "fdot": {"grade": 12}}]
    for number, changes in enumerate(cases):
        book = opened(data)  # saving drops every stored value, so all must be worked out afresh
        for form, entries in changes.items():
            for line, value in entries.items():
                cell_of(book, worksheets[form].line(line), form).value = value
        book.save(tmp_path / f"{number}.xlsx")
    *books, too_steep = recalculated(tmp_path)
    for book, changes in zip(books, CHANGES, strict=True):
        for form, entries in changes.items():
            drawn = {
                number: cell_of(book, sheet.line(number), form).value
                for sheet, number in links(analysis)
                if sheet is worksheets[form]
            }
            assert_agrees(book, form, worksheets[form].again(drawn | entries), entries)
        required = worksheets["txdot"].again(changes["txdot"])["48"]
        assert summary_of(book)["Advance preemption time required (s)"] == required
    for form, answer in (("txdot", "48"), ("wutc", "35"), ("fdot", "18a")):
        assert cell_of(too_steep, worksheets[form].line(answer), form).value == "#N/A"


# A site, cells to change on it, and the same change to the model.
LINKED = [
    (
        SITE,
        {
            ("txdot", "16"): 2,
            ("txdot", "9a"): 10,
            ("txdot", "50"): "high",
            ("txdot", "6"): 3,
            ("fdot", "13"): 14,
        },
        {
            "preemption": {
                "min_green": 2,
                "extra_length": 10,
                "variability": "high",
                "gate_timing": {"length": 75, "grade": 0},
            },
            "legs.south.grade": 3,
            "preemption.observed.south.fdot_in": {13: 14},
        },
    ),
    (
        {"project.state": "WA"},
        {("wutc", "56"): 5, ("wutc", "57"): 14, ("wutc", "30"): 25, ("txdot", "45"): 25},
        {
            "crossing.gate_delay": 5,
            "crossing.gate_descent": 14,
            "preemption.observed.south": {"txdot": {45: 25}, "wutc": {30: 25}},
        },
    ),
    (
        {**TWO_LEGS, "project.state": "TX"},
        {("txdot", "43"): 9},
        {"preemption.observed.south": {"txdot": {43: 9}, "wutc": {28: 9}}},
    ),
]


def test_a_change_on_one_form_reaches_those_that_draw_on_it(tmp_path):
    for number, (site, cells, _) in enumerate(LINKED):
        before = analyze(model(site))
        book, south = (
            opened(timing_xlsx(before)),
            next(s for s in before.studies if s.approach.leg == "south"),
        )
        for (form, line), value in cells.items():
            cell_of(book, south.worksheets[form].line(line), form).value = value
        book.save(tmp_path / f"{number}.xlsx")
    for book, (site, _, changes) in zip(recalculated(tmp_path), LINKED, strict=True):
        after = analyze(model(site | changes))
        built = opened(timing_xlsx(after), data_only=True)
        assert times_of(book) == pytest.approx(times_of(built))
        answers = {"txdot": ("27", "44", "48", "54", "65"), "wutc": ("17", "29", "35", "39", "42", "51")}
        for study in (study for study in after.studies if study.timing):
            for form, numbers in answers.items():
                sheet = study.worksheets[form]
                rows = book[f"{sheet.form.agency} {study.approach.road.bound('in')}"].iter_rows(
                    values_only=True
                )
                shown = {str(row[0]): row[2] for row in rows}
                assert [shown[n] for n in numbers] == pytest.approx([sheet[n] for n in numbers])


def test_users_text_is_never_a_formula():
    typed = {"project.name": "=1+1", "legs.south.street": "{=SUM(1,1)}", "legs.north.street": "[a]/b?"}
    book = opened(timing_xlsx(analyze(model(typed))))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    holding = [cell for cell in cells if "1+1" in str(cell.value) or "SUM(1,1)" in str(cell.value)]
    assert len(holding) > 3
    assert {cell.data_type for cell in holding} == {"s"}


@pytest.mark.parametrize("name", ["two-legs", "through", "mid-block", "passive"])
def test_each_layout_has_a_sheet_for_each_form_and_no_error(name):
    analysis = analyze(model(AWKWARD[name]))
    book = opened(timing_xlsx(analysis), data_only=True)
    assert len({*book.sheetnames} - {"Summary", "Tables"}) == sum(len(s.worksheets) for s in analysis.studies)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "e"]


def test_the_same_model_gives_the_same_bytes(analysis):
    assert timing_xlsx(analysis) == timing_xlsx(analyze(model(SITE)))
