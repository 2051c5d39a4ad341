import json

import pytest

from plansheet.cli import main

SAMPLE = """\
vehicle: WB-50
grade: 4
lines: {1: 0, 2: 0.5, 5: 5, 7: 4, 8: 1, 18: 60, 19: 25}
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(form, text, *options, encoding="utf-8"):
        path = tmp_path / "my fórm.yaml"
        path.write_bytes(text.encode(encoding))
        status = main(["worksheet", form, str(path), *options])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("form", "text", "count", "line", "value"),
    [
        ("wutc", SAMPLE, 61, "35", 17),
        ("txdot", "vehicle: WB-50\nlines: {1: 60, 2: 17}", 83, "39", 12.2),
        ("txdot", "grade: 4\nlines: {1: 60, 2: 17, 8: wb50, 28: no, 50: High}", 83, "39", 15.9),
        ("fdot", "lines: {1: 14, 11: 79}", 22, "6", 12.9),
        (
            "fdot",
            "acceleration: 1.6 ft/s²\nmax_speed: 15 mph\ngrade: 2%\nlines: {1: 8, 11: 68}",
            22,
            "16",
            18.4,
        ),
    ],
)
def test_json_gives_every_line(run, form, text, count, line, value):
    status, out, _ = run(form, text, "--json")
    lines = json.loads(out)["lines"]
    assert (status, len(lines), lines[line]) == (0, count, value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_people_type_it(run, encoding):
    typed = (
        "Vehicle: “wb 50”\r\nGRADE: 4%\r\nLines:\r\n\tLine 1: 0\r\n\t02: 0.5 s\r\n\t4: N/A\r\n\t5: 5 sec\r\n"
        "\t7: 4\r\n\t8: 1\r\n\t18: 18.288 m\r\n\t19: 25’\r\n"
    )
    assert run("wutc", typed, "--json", encoding=encoding) == run("wutc", SAMPLE, "--json")


def test_each_differing_answer_is_reported(run):
    status, out, _ = run("wutc", SAMPLE + "expect: {17: 10.5, 22: 6.25, 24: 15.8, 35: 14}")
    assert status == 1
    assert [line.split()[1] for line in out.splitlines() if "differs" in line] == ["24", "35"]
    assert "expected 14 s, but the form gives 17.0 s" in out
    assert run("wutc", SAMPLE + "expect: {35: 17}")[0] == 0


def test_a_failed_audit_keeps_standard_output_to_json(run):
    status, out, err = run("wutc", SAMPLE + "expect: {35: 14}", "--json")
    assert (status, json.loads(out)["differences"]) == (1, [{"line": "35", "expected": 14, "value": 17}])
    assert "Line 35" in err


def test_an_observation_stands_and_guesses_are_named(run):
    _, out, _ = run("wutc", "lines: {18: 60, 19: 25, 22: 9}")
    assert "9.0 s     entered, in place of the formula" in out
    assert "Line 7 (Yellow change time): 0.0 s" in out.partition("Assumed")[2]


def test_every_mistake_is_located_at_once(run):
    status, out, err = run(
        "txdot", "vehicel: P\nlines:\n  1: far\n  18: -3\n  83: 1\n  2: 5\n  02: 6\n  3.5: 1\n"
    )
    places = [problem.partition(".yaml:")[2].split(": ")[:2] for problem in err.splitlines()]
    assert (status, out) == (2, "")
    assert places == [
        ["1", "vehicel"],
        ["3", "lines.1"],
        ["4", "lines.18"],
        ["5", "lines.83"],
        ["7", "lines.02"],
        ["8", "lines.3.5"],
    ]


@pytest.mark.parametrize(
    ("form", "text", "place"),
    [
        ("wutc", "lines: {18: 60, 19: 25}\ngrade: 12", ":2: grade:"),
        ("txdot", "lines:\n  1: 60\n  6: 12", ":3: lines.6:"),
        ("fdot", "lines: {1: 8, 11: 68}\ngrade: 12", ":2: grade:"),
    ],
)
def test_out_of_range_names_the_input_and_gives_no_number(run, form, text, place):
    status, out, err = run(form, text, "--json")
    assert (status, out) == (2, "")
    assert place in err
    assert "12%" in err


def test_optional_sections_stay_blank_until_their_times_are_observed(run):
    status, out, err = run("wutc", "grade: 12\nlines: {18: 75, 19: 25, 24: 30}", "--json")
    lines = json.loads(out)["lines"]
    assert (status, lines["25"], lines["51"], lines["61"]) == (0, 37, None, None)
    assert "Left blank: 49, 50, 51, 54, 55, 61." in err
