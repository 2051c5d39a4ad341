"""The page on the sources names only files and tests that exist."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "sources.md").read_text(encoding="utf-8")
ROWS = [
    line.strip("|").split("|")
    for line in PAGE.split("\n## ")[1].splitlines()
    if line.startswith("|") and "`" in line
]


def names(cell):
    return re.findall(r"`([^`]+)`", cell)


def test_each_requirement_names_code_that_exists():
    assert len(ROWS) > 40
    for *_, code, _ in ROWS:
        assert names(code), code
        assert [name for name in names(code) if not (ROOT / "plansheet" / name).is_file()] == []


def test_each_requirement_names_tests_that_exist():
    for *_, tests in ROWS:
        file, *held_by = names(tests)
        assert held_by, tests
        for name in (file, *held_by):
            if name.endswith(".py"):
                code = (ROOT / "tests" / name).read_text(encoding="utf-8")
            else:
                test, _, case = name.rstrip("]").partition("[")
                assert f"def {test}(" in code, name
                assert not case or f'"{case}",' in code, name


def test_every_rule_of_an_agency_is_traced():
    mutcd = [file.stem for file in (ROOT / "plansheet/review/rules").glob("mutcd_*.py")]
    for source in ("fdot", "odot", "track_clearance", "txdot", "warning_time", "wutc", *mutcd):
        assert f"`review/rules/{source}.py`" in PAGE


def test_no_page_marks_a_section_of_the_mutcd_as_unread():
    for page in (ROOT / "docs").glob("*.md"):
        assert not re.findall(r"\d[A-Z]\.\d\d(?: ¶\d+)?†", page.read_text(encoding="utf-8")), page.name
