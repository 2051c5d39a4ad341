import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from plansheet.cli import main
from tests.preemption.designs import SQUARE
from tests.sites import AWKWARD, MILL_STREET, text


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, changes=None, *flags, base=SQUARE):
        path = tmp_path / "site.yaml"
        path.write_text(text(changes, base), encoding="utf-8")
        return (main([command, str(path), *flags]), *capsys.readouterr())

    return run


def test_calc_prints_the_figures_and_succeeds_despite_a_violation(run):
    status, out, _ = run("calc")
    assert status == 0
    for words in (
        "Mill St northbound",
        "81.65 ft",
        "19.6 s",
        "Ø3, Ø8",
        "crossing.gate_delay: 3",
        "VIOLATION",
    ):
        assert words in out


@pytest.mark.parametrize("name", AWKWARD)
def test_results_have_the_promised_fields(run, name):
    status, out, _ = run("calc", AWKWARD[name], "--json", base=MILL_STREET)
    results = json.loads(out)
    assert (status, results["format"]) == (0, 1)
    assert all(isinstance(line, str) for line in results["sequence"])
    for approach in results["approaches"]:
        assert set(approach) >= {
            "leg",
            "direction",
            "skew",
            "gate",
            "stop_line",
            "csd",
            "mtcd",
            "sbd",
            "dvcd",
        }
        assert set(approach) >= {"mtcd_from_stop_line", "ssd", "timing", "worksheets", "sight"}
        assert approach["dvcd"] == pytest.approx(approach["mtcd"] + approach["sbd"] + 75)
    assert all(set(finding) >= {"rule", "level", "source", "message"} for finding in results["findings"])
    assert all(set(assumption) == {"key", "value", "why"} for assumption in results["assumptions"])
    assert (results["operation"] is None) == (name == "mid-block")


def test_check_fails_only_on_a_violation(run):
    status, out, _ = run("check", None, "--json")
    assert (status, json.loads(out)["findings"][0]["rule"]) == (1, "warning-time-short")
    status, out, _ = run("check", {"preemption.apt_provided": 30})
    assert (status, "0 violations" in out, "WARNING" in out) == (0, True, True)


def test_bad_input_goes_to_standard_error(run):
    status, out, err = run("calc", {"legs.south.grade": 12}, "--json")
    assert (status, out) == (2, "")
    assert "site.yaml:" in err and "legs.south.grade" in err


def test_calc_loads_no_drawing_library(tmp_path):
    path = tmp_path / "site.yaml"
    path.write_text(text(), encoding="utf-8")
    script = (
        "import sys; from plansheet.cli import main; main(['calc', sys.argv[1]]);"
        "sys.exit(sorted({'ezdxf', 'reportlab', 'matplotlib', 'pyproj'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script, str(path)], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_signs_that_a_console_lacks_are_spelled_out(tmp_path, monkeypatch):
    path = tmp_path / "site.yaml"
    path.write_text(text({"legs.south.street": "Dvořák’s Rd"}), encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console := io.BytesIO(), "cp437"))
    assert main(["calc", str(path)]) == 0
    shown = console.getvalue().decode("cp437")
    assert "Dvorák's Rd" in shown
    assert "Ph3, Ph8" in shown


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device stands for a full disk")
def test_results_sent_to_a_full_disk():
    with Path("/dev/full").open("wb") as full:
        command = [sys.executable, "-m", "plansheet", "schema"]
        ran = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ran.returncode, ran.stderr) == (2, "Stopped: No space left on device.\n")
