"""The manual's examples run, its links lead somewhere, and its pictures are the current output."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageFilter

from plansheet import analyze
from plansheet.cli import main
from tests import sites
from tests.review.entered import sketched
from tests.sheet_checks import faults
from tools.pictures import picture, street_examples, street_figure

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/**/*.md"))]


def blocks(page, kind=r"\w+"):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```({kind})\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def test_the_tutorial_word_for_word(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for kind, text in blocks("tutorial.md"):
        if kind == "yaml":
            with Path("mill.yaml").open("a", encoding="utf-8") as model:
                model.write(text)
        else:
            command, shown = text.split("\n", 1)
            main(shlex.split(command)[2:])
            printed = capsys.readouterr().out
            assert doctest.OutputChecker().check_output(f"{shown.strip()}...", printed, doctest.ELLIPSIS), (
                printed
            )
    assert Path("mill/packet.pdf").exists()


def test_the_library_example(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples" / "dysart-grand", tmp_path / "examples" / "dysart-grand")
    monkeypatch.chdir(tmp_path)
    exec(blocks("commands.md", "python")[0][1], {})
    assert "preemption-plan.pdf" in capsys.readouterr().out


def test_the_example_of_a_new_sheet():
    names = {}
    exec(blocks("architecture.md", "python")[0][1], names)
    drawing = names["site_map"](analyze(sites.model()))
    assert drawing.pages[0].plan
    assert faults(drawing) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []


@pytest.mark.parametrize(
    "model", sorted(ROOT.glob("examples/*/site.yaml")), ids=lambda model: model.parent.name
)
def test_each_picture_is_current(model):
    assert_current(model.with_name("preemption-plan.png"), picture(model))


def test_the_street_examples_are_sound_and_their_pictures_current():
    for model, path in street_examples():
        assert [each.message for each in sketched(model).findings if each.level != "info"] == []
        if path:
            assert_current(path, street_figure(model))


def assert_current(path, drawn):
    with Image.open(path) as saved:
        # Blurred, so that only a change of content counts, and not one of the renderer's version.
        pair = [each.convert("L").filter(ImageFilter.BoxBlur(3)) for each in (saved, drawn)]
    assert ImageChops.difference(*pair).getextrema()[1] < 70, "Run: python -m tools.pictures"
