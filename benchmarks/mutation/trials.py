"""What happens inside a forked process: the survey of the unmutated tests, or the trial of one mutant."""

import functools
import importlib
import os
import resource
import signal
import sys
import time
import warnings
from dataclasses import dataclass, field
from importlib.machinery import SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path

import pytest

from benchmarks.mutation.mutants import HOMES
from benchmarks.mutation.probes import Probes

MEMORY = 4 << 30  # bytes; `**` in place of `*` can ask for any amount
IMPORT_SECONDS = 30
FIRST_TESTS = 5
_OPTIONS = ("-q", "--assert=plain", "--tb=short", "-p", "no:cacheprovider", "-p", "no:faulthandler")


def time_limit(seconds):
    """Processor time for a test that takes this long unmutated. A busy machine cannot use it up."""
    return 5 + 5 * seconds


class _Substitute:
    """An import hook that gives some files other code, and their modules some more names."""

    def __init__(self, code, names):
        self._code, self._names = code, names

    def find_spec(self, name, path=None, target=None):
        stem = name.replace(".", "/")
        file = next((each for each in (f"{stem}.py", f"{stem}/__init__.py") if each in self._code), None)
        if file is None:
            return None
        location, code, names = str(Path(file).resolve()), self._code[file], self._names

        class Loader(SourceFileLoader):
            def exec_module(self, module):
                vars(module).update(names)
                with warnings.catch_warnings(action="ignore"):
                    compiled = compile(code, location, "exec")
                exec(compiled, vars(module))

        return spec_from_file_location(name, location, loader=Loader(name, location))


@dataclass
class Survey:
    """A pytest plugin that notes how long each test takes, and which mutants it meets."""

    seconds: dict = field(default_factory=dict)
    reached: dict = field(default_factory=dict)  # by test; or by file, or "", for what several tests share
    failures: list = field(default_factory=list)
    modules: list = field(default_factory=list)
    hits: set = field(default_factory=set)

    def pytest_collectreport(self, report):
        if report.failed:
            self.failures.append(f"{report.nodeid}\n{report.longreprtext}")

    pytest_runtest_logreport = pytest_collectreport

    def pytest_collection_finish(self):
        self._credit("")

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef, request):
        try:
            return (yield)
        finally:
            if fixturedef.scope != "function":
                self._credit("" if fixturedef.scope == "session" else request.node.nodeid.split("::")[0])

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item):
        # A test that is handed a cached analysis would seem to reach nothing.
        for name, module in list(sys.modules.items()):
            if name.startswith("tests."):
                for each in vars(module).values():
                    if isinstance(each, _CACHE):
                        each.cache_clear()
        start = time.process_time()
        result = yield
        self.seconds[item.nodeid] = time.process_time() - start
        self._credit(item.nodeid)
        return result

    def _credit(self, name):
        self.reached.setdefault(name, set()).update(self.hits)
        self.hits.clear()


_CACHE = type(functools.cache(len))


def survey(pipe, files, mutants):
    """Runs these test files on code that is unmutated, but for the mutants' probes."""
    probes = Probes(mutants)
    found = Survey(hits=probes.hits)
    sys.meta_path.insert(0, _Substitute(probes.trees, probes.names))
    status = _pytest(files, found)
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED) and not found.failures:
        found.failures.append(f"pytest ended with {status!r} on {' '.join(files)}")
    found.modules = list(sys.modules)
    pipe.send(found)


class _Trial:
    """A pytest plugin that runs the given tests in their order, and ends the process at the first failure."""

    def __init__(self, pipe, tests):
        self._pipe, self._tests = pipe, tests

    def pytest_collectreport(self, report):
        if report.failed:
            self.end("import", report.nodeid)

    def pytest_collection_modifyitems(self, items):
        named = {item.nodeid: item for item in items}
        items[:] = [named[test] for test in self._tests if test in named]

    def pytest_runtest_setup(self, item):
        signal.setitimer(signal.ITIMER_PROF, time_limit(self._tests[item.nodeid]))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        excused = (pytest.skip.Exception, pytest.xfail.Exception)
        if call.excinfo and not call.excinfo.errisinstance(excused) and not item.get_closest_marker("xfail"):
            self.end("test", item.nodeid)

    def end(self, outcome, test=""):
        self._pipe.send((outcome, test))
        os._exit(0)


def trial(pipe, tests, mutant):
    """Sends how the mutant ended: at "import", in a "test", or "survived". `tests` gives each one's seconds.

    A time-out sends nothing: the system ends the process with SIGPROF, even inside one endless operation.
    """
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    signal.setitimer(signal.ITIMER_PROF, IMPORT_SECONDS)
    plugin = _Trial(pipe, tests)
    if mutant:
        opposites = {name: functools.partial(_call, name) for name in HOMES}
        sys.meta_path.insert(0, _Substitute({mutant.path: mutant.source}, opposites))
        try:
            importlib.import_module(
                mutant.path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            )
        except Exception:
            plugin.end("import")
    status, names = 0, list(tests)
    # Most mutants fail one of the first tests, and collecting every file takes longer than running those.
    for batch in filter(None, (names[:FIRST_TESTS], names[FIRST_TESTS:])):
        plugin = _Trial(pipe, {test: tests[test] for test in batch})
        if status := _pytest(dict.fromkeys(test.split("::")[0] for test in batch), plugin):
            break
    if status == pytest.ExitCode.USAGE_ERROR:  # a conftest.py could not be imported
        plugin.end("import")
    plugin.end("survived" if status in (0, pytest.ExitCode.NO_TESTS_COLLECTED) else f"pytest status {status}")


def _call(name, *arguments, **keywords):
    return getattr(importlib.import_module(HOMES[name]), name)(*arguments, **keywords)


def _pytest(files, plugin):
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
    return pytest.main([*_OPTIONS, f"--basetemp={Path.cwd().parent / str(os.getpid())}", *files], [plugin])
