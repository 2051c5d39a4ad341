"""A number is the same in the results, the sequence text, the sheets, the report and the workbook."""

import io
import re

import openpyxl
import pypdfium2
import pytest

from plansheet.analysis import analyze
from plansheet.output.pdf import to_pdf
from plansheet.reports.timing_pdf import timing_pdf
from plansheet.reports.timing_xlsx import timing_xlsx
from plansheet.sheets.index import draw_sheet
from tests import sites
from tests.preemption.designs import FOUR_QUADRANT, ODOT, square

# The square site's transfer is 11 s, or 26 s with pedestrians. With 19.6 s to clear and 4 s to spare,
# it needs 34.6 or 49.6 s, of which the flashers give 20.
CASES = {
    "odot": (
        ODOT | {"preemption.pcoi": 23, "preemption.min_green": 5},
        {
            "Maximum preemption time that the signal needs (s)": 34.6,
            "More time that vehicles need: required APT (s)": 15,
            "Warning time needed in all, flashers to train (s)": 35,
            "Pedestrian clear-out interval, PCOI (s)": 23,
            "Track clearance green, VCOI (s)": 34,  # 15 × 1.25 + 15
        },
        "(PCOI): 23 seconds",
    ),
    "wutc": (
        {"project.state": "WA", "preemption.apt_provided": 12},
        {
            "Maximum preemption time that the signal needs (s)": 49.6,
            "Advance preemption time required (s)": 30,
            "More time to ask for (s)": 18,
            "Track clearance green, VCOI (s)": 53,  # 30 × 1.25 + 15
        },
        "30 seconds (12 now provided)",
    ),
    "four-quadrant": (
        FOUR_QUADRANT | {"crossing.exit_gate_delay": 9.5, "preemption.vcoi": 67},
        {
            "Exit gate delay in this design (s)": 9.5,
            "Last gate down, after the first flash (s)": 22.5,
            "Track clearance green, VCOI (s)": 67,
        },
        "start down 9.5 seconds after",
    ),
}


def pages_of(pdf):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(pdf)]


def test_the_clearances_sheet_and_the_report_give_the_results():
    analysis = analyze(sites.model({"project.state": "TX", "tracks.main.bearing": 63}))
    approach = analysis.results()["approaches"][0]
    sheet = " ".join(pages_of(to_pdf(draw_sheet("clearances", analysis))))
    report = " ".join(pages_of(timing_pdf(analysis)))
    for name in ("csd", "mtcd", "sbd", "dvcd"):
        for text in (sheet, report):
            assert (
                float(re.search(rf"distance, {name.upper()}(?: \(ft\))? ([\d.]+)", text)[1]) == approach[name]
            )
    for name, words in (("max_preemption", "Maximum preemption"), ("min_warning", "Minimum warning")):
        for text in (sheet, report):
            assert float(re.search(rf"{words}\D+([\d.]+)", text)[1]) == approach["timing"][name]


@pytest.mark.parametrize("name", CASES)
def test_every_output_gives_the_same_number(name):
    changes, figures, said = CASES[name]
    analysis = square(changes)
    results = analysis.results()
    pages = pages_of(timing_pdf(analysis))
    book = openpyxl.load_workbook(io.BytesIO(timing_xlsx(analysis)), data_only=True)
    summary = {row[0]: row[1] for row in book["Summary"].iter_rows(values_only=True)}
    for label, value in figures.items():
        assert summary[label] == value
        assert float(re.search(rf"{re.escape(label)} ([\d.]+)", pages[0])[1]) == value

    sequence, vcoi = " ".join(results["sequence"]), results["operation"]["vcoi"]
    assert vcoi == figures["Track clearance green, VCOI (s)"]
    assert said in sequence
    assert f"{vcoi:g}" not in sequence

    for form, agency in (("txdot", "TxDOT"), ("wutc", "WUTC")):
        stored = {str(row[0]): row[2] for row in book[f"{agency} northbound"].iter_rows(values_only=True)}
        lines = results["approaches"][0]["worksheets"][form]
        assert {number: stored[number] for number in lines} == pytest.approx(lines)


def test_every_sheet_gives_one_crossing_angle():
    analysis = analyze(sites.model({"tracks.main.bearing": 71.7}))
    for name in ("exhibit-a", "exhibit-b", "clearances"):
        said = repr([(page.plan, page.paper) for page in draw_sheet(name, analysis).pages])
        assert ("71°" in said, "72°" in said) == (True, False)
