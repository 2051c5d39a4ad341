"""The desktop's launcher. Those for Linux and macOS are run; that for Windows is only read."""

import ctypes
import json
import os
import re
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path
from types import SimpleNamespace

import pytest

from plansheet.cli import main, shortcut_command
from plansheet.cli.launchers import SYSTEMS
from plansheet.cli.running import sole_editor

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It runs Linux's launcher.")
ODD = 'José\'s "new" 100% $HOME `x` a\\b & %f; 道'


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PLANSHEET_CACHE", str(tmp_path / "cache"))
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(shortcut_command, "_trust", lambda launcher: None)
    return tmp_path


def exec_words(launcher):
    """The Exec line as the specification reads it: the value's escapes, then field codes, then quoting."""
    value = re.search(r"(?m)^Exec=(.*)", launcher.read_text(encoding="utf-8"))[1]
    value = re.sub(r"%(.)", lambda code: "%" * (code[1] == "%"), value.replace("\\\\", "\\"))
    return [re.sub(r"\\(.)", r"\1", word) for word in re.findall(r'"((?:\\.|[^"\\])*)"', value)]


def test_a_double_click_opens_the_editor_and_a_second_shows_the_same_one(home):
    assert main(["shortcut", str(home / ODD)]) == 0
    words = [*exec_words(home / "Desktop/Plansheet.desktop"), "--no-browser", "--port=0"]
    options = {"env": os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}, "text": True}
    with subprocess.Popen(words, stdout=subprocess.PIPE, **options) as first:
        try:
            address = first.stdout.readline().split()[-1]
            asked = urllib.request.Request(f"{address}api/start", b"{}", {"Content-Type": "application/json"})
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(asked) as answer:
                assert json.load(answer)["folder"] == str(home / ODD)
            second = subprocess.run(words, capture_output=True, timeout=60, **options)
            assert (second.returncode, second.stdout) == (0, f"The editor is already open at {address}\n")
        finally:
            first.kill()
    with sole_editor(home / ODD, 7) as port:  # even a killed editor lets go
        assert port == 7


def test_each_folder_has_its_own_editor_and_no_cache_is_needed(home, monkeypatch):
    with sole_editor(home, 8216), sole_editor(home / "other", 2) as other, sole_editor(home, 3) as again:
        assert (other, again) == (2, 8216)
    (home / "file").touch()
    monkeypatch.setenv("PLANSHEET_CACHE", str(home / "file/cache"))
    with sole_editor(home, 4) as port:
        assert port == 4


def test_the_window_waits_on_a_folder_that_has_gone(home, monkeypatch, capsys):
    asked = []
    monkeypatch.setattr("builtins.input", asked.append)
    with pytest.raises(SystemExit, match="2"):
        main(["serve", "--launched", "--port=0", str(home / "gone")])
    assert "no longer here" in capsys.readouterr().err
    assert asked == ["Press Enter to close this window."]


@pytest.mark.parametrize("python", ["my python", "a=b 5%"])
@pytest.mark.parametrize("system", ["linux", "darwin"])
def test_every_word_reaches_python_as_it_was(home, system, python):
    (home / python).write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
    launcher = home / SYSTEMS[system].file_name
    launcher.write_text(SYSTEMS[system].launcher([str(home / python), "-m", ODD]), encoding="utf-8")
    for file in (home / python, launcher):
        file.chmod(0o755)
    words = exec_words(launcher) if system == "linux" else [launcher]
    assert subprocess.check_output(words, text=True) == f"-m\n{ODD}\n"


def test_the_desktop_entry_is_valid(home):
    if not shutil.which("desktop-file-validate"):
        pytest.skip("desktop-file-utils is not installed.")
    main(["shortcut", str(home / ODD)])
    checked = ["desktop-file-validate", home / "Desktop/Plansheet.desktop"]
    assert subprocess.check_output(checked) == b""


def test_the_batch_file():
    text = SYSTEMS["win32"].launcher([r"C:\Users\José & Co\100%\python.exe", "-m", "D:\\"])
    lines = text.split("\r\n")
    assert lines.index("chcp 65001 >nul") < lines.index(r'"C:\Users\José & Co\100%%\python.exe" "-m" "D:\\"')
    assert lines[0] == "@echo off"
    assert "\n" not in "".join(lines)


def test_windows_is_asked_for_its_folders(home, monkeypatch):
    def known(owner, number, token, flags, path):
        path.value = str(home / "OneDrive - County" / {16: "Desktop", 5: "Documents"}[number])
        return 0

    windll = SimpleNamespace(shell32=SimpleNamespace(SHGetFolderPathW=known))
    monkeypatch.setattr(ctypes, "windll", windll, raising=False)
    monkeypatch.setattr(shortcut_command, "this_system", lambda: SYSTEMS["win32"])
    assert main(["shortcut"]) == 0
    projects = home / "OneDrive - County/Documents/Plansheet"
    assert projects.is_dir()
    assert f'"{projects}"\r\n'.encode() in (home / "OneDrive - County/Desktop/Plansheet.cmd").read_bytes()


@pytest.mark.parametrize(
    ("desktop", "place"),
    [("$HOME/Área de trabalho", "Área de trabalho"), ("$HOME/", ".local/share/applications")],
)
def test_the_desktop_is_where_user_dirs_says(home, desktop, place):
    (home / ".config").mkdir()
    lines = (
        f'# XDG_DESKTOP_DIR="/old"\nXDG_DESKTOP_DIR="{desktop}"\nXDG_DOCUMENTS_DIR="{home}/My \\$ files"\n'
    )
    (home / ".config/user-dirs.dirs").write_text(lines, encoding="utf-8")
    assert main(["shortcut"]) == 0
    launcher = home / place / "Plansheet.desktop"
    assert os.access(launcher, os.X_OK)
    assert exec_words(launcher)[0] == sys.executable
    assert exec_words(launcher)[-1] == str(home / "My $ files/Plansheet")
    assert (home / "My $ files/Plansheet").is_dir()


def test_only_its_own_launcher_is_replaced_unasked(home, capsys):
    launcher = home / "Desktop/Plansheet.desktop"
    launcher.parent.mkdir()
    launcher.write_text("mine")
    assert main(["shortcut"]) == 2
    assert "--force" in capsys.readouterr().err
    assert (launcher.read_text(), (home / "Documents").exists()) == ("mine", False)
    assert [main(["shortcut", "--force"]), main(["shortcut", str(home / "other")])] == [0, 0]
    assert exec_words(launcher)[-1] == str(home / "other")


@pytest.mark.parametrize(("name", "words"), [("site.yaml", "not a folder"), ("two\nlines", "cannot hold")])
def test_a_folder_that_will_not_do(home, capsys, name, words):
    (home / "site.yaml").touch()
    assert main(["shortcut", str(home / name)]) == 2
    assert words in capsys.readouterr().err
    assert not (home / "Desktop").exists()
