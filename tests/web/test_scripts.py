"""The page's scripts, as files."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

import plansheet.web

STATIC = Path(plansheet.web.__file__).with_name("static")


def test_no_script_imports_itself_by_way_of_others():
    imports = {
        path.name: re.findall(r'from "\./([\w-]+\.js)"', path.read_text(encoding="utf-8"))
        for path in STATIC.glob("*.js")
    }
    assert set(TopologicalSorter(imports).static_order()) == set(imports)
