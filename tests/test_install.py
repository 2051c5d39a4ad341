"""The wheel holds all that a build needs."""

import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel_draws_a_sheet_away_from_the_checkout(tmp_path):
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
        shipped = set(wheel.namelist())
    sources = [file for file in (ROOT / "plansheet").rglob("*.*") if "__pycache__" not in file.parts]
    assert {file.relative_to(ROOT).as_posix() for file in sources} <= shipped

    script = (
        "import plansheet; print(plansheet.__file__);"
        "model = plansheet.load('plansheet/examples/dysart-grand/site.yaml');"
        "plansheet.build(model, 'out', sheets=['preemption-plan'])"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "installed", check=True, capture_output=True, text=True
    )
    assert Path(ran.stdout.strip()).parts[-3] == "installed"
    assert (tmp_path / "installed" / "out" / "preemption-plan.pdf").read_bytes().startswith(b"%PDF")
