import re
import subprocess
import sys
from functools import cache

import pypdfium2
import pytest
from shapely import STRtree, box, polygons

from plansheet.analysis import analyze
from plansheet.drawing.items import Text
from plansheet.drawing.shapes import text_corners
from plansheet.drawing.text import missing
from plansheet.reports.content import why_no_report
from plansheet.reports.timing_pdf import timing_pdf, timing_report
from plansheet.version import __version__
from tests.sites import AWKWARD, MID_BLOCK, model

FULL = {
    "project.state": "WA",
    "crossing.warning": "four-quadrant",
    "crossing.trains_per_day": 12,
    "legs.south.grade": 3,
    "tracks.main.at": 380,
    "preemption.pedestrian_activity": "light",
}
SITES = {
    "full": FULL,
    "mid-block-exit-gates": {**MID_BLOCK, "crossing.warning": "four-quadrant"},
    "not-preempted": {"preemption.operation": "none"},
    **{name: AWKWARD[name] for name in ("long-names", "through", "mid-block")},
}


def pages_of(pdf):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(pdf)]


@cache
def full_report():
    analysis = analyze(model(FULL))
    pdf = timing_pdf(analysis)
    return analysis, pdf, pages_of(pdf)


def test_the_first_page_has_the_answers():
    analysis, _, pages = full_report()
    timing = analysis.studies[0].timing
    for words in (
        "Mill Street Signal",
        "Mill St at Main St",
        "What the railroad must provide",
        f"Advance preemption time required (s) {timing.required_apt:.1f}",
        "Controller settings",
        f"Track clearance green, VCOI (s) {analysis.operation.vcoi:.1f}",
        "Assumptions",
        *(finding.rule for finding in analysis.findings),
    ):
        assert words in pages[0]
    assert analysis.findings


def test_no_finding_or_assumption_is_left_out():
    analysis, _, pages = full_report()
    text = "".join(pages[:3]).replace(" ", "")
    for told in (*(each.message for each in analysis.findings), *(each.why for each in analysis.assumptions)):
        assert told.replace(" ", "").replace("-", "") in re.sub("[-\x02\ufffe]", "", text)


def test_each_page_is_stamped():
    analysis, _, pages = full_report()
    for number, page in enumerate(pages, 1):
        assert f"Plansheet {__version__}, model {analysis.model.fingerprint}" in page
        assert f"Page {number} of {len(pages)}" in page


def test_every_line_is_printed_in_order_with_its_working():
    analysis, _, pages = full_report()
    text = " ".join(pages)
    for agency, count in (("WUTC line", 61), ("TxDOT line", 82)):
        printed = re.findall(rf"{agency} (\d+)\b", text[text.index(f"{agency.split()[0]} form: Mill St") :])
        assert list(dict.fromkeys(printed)) == [str(number) for number in range(1, count + 1)]
    queue = analysis.studies[0].worksheets["txdot"]["34"]
    assert f"2 + [34] / 20 = 2 + {queue:g} / 20" in text
    assert "FDOT step 18b" in text


def test_the_charts_are_searchable_vectors():
    analysis, pdf, pages = full_report()
    text, sheet = " ".join(pages), analysis.studies[0].worksheets["fdot"]
    for words in ("Worst case", "Best case", "Flashers", "Train at", "Feet from the stop line"):
        assert words in text
    assert f"from rest: passes at {sheet['rest6']:.1f} and {sheet['rest16']:.1f} s" in text
    assert "intermediate truncation (TxDOT Table 4)" in text
    assert b"/Subtype /Image" not in pdf


def test_the_same_model_gives_the_same_bytes_whatever_matplotlib_is_set_to():
    import matplotlib

    with matplotlib.rc_context({"xtick.major.size": 9, "axes.edgecolor": "red"}):
        assert timing_pdf(analyze(model(FULL))) == full_report()[1]


@pytest.mark.parametrize("name", SITES)
def test_text_is_legible_and_clear_of_other_text(name):
    for drawing in timing_report(analyze(model(SITES[name]))):
        for page in drawing.pages:
            texts = [item for item in page.paper if isinstance(item, Text)]
            assert min(text.size for text in texts) >= 7
            assert not missing("".join(text.text for text in texts))
            boxes = polygons([text_corners(text) for text in texts])
            assert box(18, 18, 594, 774).contains(boxes).all()
            pairs = STRtree(boxes).query(boxes, predicate="intersects").T
            assert [(texts[one].text, texts[other].text) for one, other in pairs if one < other] == []


def test_it_says_why_it_does_not_apply():
    assert "no timing form applies" in why_no_report(analyze(model(MID_BLOCK)))
    assert why_no_report(analyze(model(SITES["mid-block-exit-gates"]))) == ""


def test_matplotlib_waits_until_a_chart_is_drawn():
    code = "import sys, plansheet.reports.timing_pdf; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
