"""Every crossing of a site in the results, on the command line and in the reports."""

import io
import zipfile

import pytest

from plansheet.analysis import analyze
from plansheet.cli.summary import approach_lines
from plansheet.reports.content import site_facts, why_no_report
from plansheet.reports.crossings import crossings_part
from plansheet.reports.summary import railroad_part
from plansheet.reports.timing_pdf import timing_report
from plansheet.reports.timing_xlsx import timing_xlsx
from tests.review.streets import model_with, spur

NUMBERED = {"crossing.usdot": "123456D", "crossing.railroad": "BNSF"}
SPUR = {"crossings.spur": {"usdot": "654321N", "railroad": "Port Line", "warning": "four-quadrant"}}


@pytest.fixture(scope="module")
def two():
    observed = {"preemption.observed.south.wutc": {"57": 14}}
    return analyze(model_with(NUMBERED, spur(470), SPUR, observed))


def test_the_results_list_the_other_approaches_after_the_timed_ones(two):
    first, second, *others = two.results()["approaches"]
    assert [each["preempts"] for each in (first, second, *others)] == [True, True, False, False]
    assert first["crossing"] == {
        "key": "crossing",
        "usdot": "123456D",
        "railroad": "BNSF",
        "milepost": "",
        "warning": "gates",
        "tracks": ["main"],
    }
    for other in others:
        assert other.keys() == first.keys()
        assert (other["crossing"]["key"], other["crossing"]["usdot"]) == ("crossings.spur", "654321N")
        assert (other["timing"], list(other["worksheets"])) == (None, ["fdot"])
        assert other["mtcd"] == 30  # from a gate 15 ft before the centerline to one 15 ft past it
        assert other["exit_gate_timing"]["delay"] > 0
        assert len(other["sight"]["triangles"]) == 4


def test_another_crossings_gates_do_not_enter_the_timing(two):
    assert two.studies[0].gates_down == 3 + 14
    assert two.others[0].gates_down > 3 + 14


def test_calc_and_the_report_name_each_crossing(two):
    told = " ".join(" ".join(approach_lines(two)).split())
    assert "track main on Mill St: BNSF, USDOT 123456D, gates. It preempts the signal." in told
    assert "Port Line, USDOT 654321N, four-quadrant. It does not preempt the signal." in told
    assert dict(site_facts(two))["Other crossings"] == "USDOT 654321N"
    main, _, other, _ = crossings_part(two).rows
    assert ("123456D" in main[1], "654321N" in other[1], str(other[4])) == (True, True, "30.00")


def test_another_crossings_exit_gates_have_their_forms(two):
    assert "FDOT form: Mill St northbound at track spur" in [each.title for each in timing_report(two)]
    book = zipfile.ZipFile(io.BytesIO(timing_xlsx(two))).read("xl/workbook.xml").decode()
    assert "FDOT northbound" in book


def test_exit_gates_elsewhere_are_reason_for_a_report():
    plain = {
        f"legs.{leg}.{key}": None
        for leg in ("north", "east", "south", "west")
        for key in ("phase", "left_turn")
    }
    analysis = analyze(model_with(plain, spur(470), SPUR))
    assert not why_no_report(analysis)
    assert timing_report(analysis)


def test_two_timed_legs_each_have_their_own_warning():
    north = {"crossings.spur": {"crosses": "north", "warning": "flashers"}, "crossing.gate_descent": 14}
    analysis = analyze(model_with(spur(200, "north"), north))
    assert {s.approach.leg: s.gates_down for s in analysis.studies} == {"south": 3 + 14, "north": None}
    (down,) = (row for row in railroad_part(analysis).rows if row[0].startswith("Last gate down"))
    assert list(map(str, down[1:5])) == ["17.0", "17.0", "–", "–"]
    assert "There are no gates at the crossing on Mill St 148 ft north of the signal." in [
        i.text for i in analysis.sequence
    ]
    flashers = next(entry for entry in analysis.simulation.entries if entry.leg == "north")
    assert "Gates" not in flashers.worst.rows
    assert analysis.results()["approaches"][2]["crossing"]["key"] == "crossings.spur"
