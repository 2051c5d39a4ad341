"""A job gives the same result in a second process, and still gets done without one."""

import os
from functools import partial

import pytest

from plansheet import cores
from plansheet.cli import main
from tests import sites


def dies_unless(pid):
    if os.getpid() != pid:
        os._exit(1)
    return "done here"


def test_a_job_runs_in_the_other_process():
    with cores.second_process("json") as delegate:
        assert delegate(os.getpid)() != os.getpid()


def test_the_jobs_of_a_process_that_dies_are_done_here():
    with cores.second_process("json") as delegate:
        assert delegate(partial(dies_unless, os.getpid()))() == "done here"
        assert delegate(os.getpid)() == os.getpid()


def test_a_system_that_gives_no_process_costs_only_time(monkeypatch):
    def refused(count):
        raise OSError("no semaphores")

    monkeypatch.setattr(cores, "workers", refused)
    with cores.second_process("json") as delegate:
        assert delegate(os.getpid)() == os.getpid()


def test_a_job_that_fails_raises_its_own_error():
    with cores.second_process("json") as delegate, pytest.raises(ZeroDivisionError):
        delegate(partial(divmod, 1, 0))()


def test_one_core_and_two_write_the_same_bytes(tmp_path):
    (model := tmp_path / "site.yaml").write_text(sites.text(), encoding="utf-8")
    written = []
    for jobs in "12":
        assert (
            main(["build", str(model), "-o", str(tmp_path / jobs), "--sheet=exhibit-a", "--jobs", jobs]) == 0
        )
        written.append({file.name: file.read_bytes() for file in (tmp_path / jobs).iterdir()})
    assert written[0] == written[1]
    assert written[0]["exhibit-a.dxf"].endswith(b"EOF\n")
