import hashlib
import os

import pytest

from plansheet import cache


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANSHEET_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.mark.parametrize("spoil", [lambda data: data[:-1], lambda data: b"", lambda data: data[:-1] + b"?"])
def test_a_damaged_entry_is_a_missing_one(folder, spoil):
    assert cache.keep("key", b"value")
    assert (cache.recall("key"), cache.recall("other")) == (b"value", None)
    (entry,) = folder.iterdir()
    entry.write_bytes(spoil(entry.read_bytes()))
    assert cache.recall("key") is None


def test_a_folder_that_cannot_be_made_keeps_nothing(folder):
    folder.touch()
    assert (cache.keep("key", b"value"), cache.recall("key")) == (False, None)


def test_what_is_longest_unused_goes_first_and_other_files_stay(folder, monkeypatch):
    monkeypatch.setattr(cache, "LIMIT_BYTES", 4000)
    folder.mkdir()
    (folder / "thesis.entry").write_bytes(bytes(9000))
    for name in "abcd":
        cache.keep(name, bytes(1000))
        for entry in folder.iterdir():  # time passes
            os.utime(entry, (0, entry.stat().st_mtime - 10))
        cache.recall("a")
    assert [name for name in "abcd" if cache.recall(name)] == ["a", "c", "d"]
    assert (folder / "thesis.entry").exists()


@pytest.mark.parametrize("age", [0, 1000])
def test_a_file_is_known_by_its_content_even_if_it_keeps_its_size_and_time(tmp_path, age):
    file = tmp_path / "photo"
    file.touch()
    when = file.stat().st_mtime - age
    for content in (b"first", b"first", b"other"):
        file.write_bytes(content)
        os.utime(file, (when, when))
        assert [cache.file_digest(file) for _ in range(2)] == [hashlib.sha256(content).hexdigest()] * 2
