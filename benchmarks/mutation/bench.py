"""Runs mutants quickly: a warm process forks for each, and runs the tests that reach it, likeliest first."""

import compileall
import contextlib
import gc
import importlib
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import warnings
from collections import Counter, defaultdict
from multiprocessing.connection import wait
from pathlib import Path

from benchmarks.mutation import trials

# These come before the mutated packages in the order of stages, so they can be imported once for all mutants.
UPSTREAM = ("plansheet.model", "plansheet.settings", "plansheet.geometry")
_SILENT_ENDS = {signal.SIGPROF: "time-out", signal.SIGSEGV: "crash", signal.SIGABRT: "crash"}


@contextlib.contextmanager
def scratch_copy(root):
    """Works in a copy of the project, so that an edit made meanwhile changes nothing."""
    with tempfile.TemporaryDirectory(prefix="plansheet-mutation-") as folder:
        copy = Path(folder).resolve() / "project"
        shutil.copytree(root, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "out", "dist", "venv"))
        sys.path[:] = [str(copy), *(each for each in sys.path if Path(each).resolve() != root)]
        sys.dont_write_bytecode = False
        os.environ |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "OPENBLAS_NUM_THREADS": "1"}
        with contextlib.chdir(copy):
            compileall.compile_dir("plansheet", quiet=2)
            compileall.compile_dir("tests", quiet=2)
            yield copy


def _forked(jobs, tasks):
    """Runs each (key, function, arguments) in a process of its own. Yields its key, answer and exit code."""
    context, running, tasks = multiprocessing.get_context("fork"), {}, iter(tasks)
    try:
        while True:
            while len(running) < jobs and (task := next(tasks, None)):
                key, function, arguments = task
                ours, theirs = context.Pipe(duplex=False)
                process = context.Process(target=function, args=(theirs, *arguments))
                process.start()
                theirs.close()
                running[ours] = key, process
            if not running:
                return
            for pipe in wait(list(running)):
                key, process = running.pop(pipe)
                answer = None
                with pipe, contextlib.suppress(EOFError):
                    answer = pipe.recv()
                process.join()
                yield key, answer, process.exitcode
    finally:
        for _, process in running.values():
            process.kill()


class Bench:
    """Making one runs the unmutated tests, and exits if any fails."""

    def __init__(self, mutants, files, jobs):
        self._mutants, self._jobs = mutants, jobs
        self.seconds, self._reached = {}, defaultdict(set)
        self._kills = defaultdict(Counter)  # by mutated file, then by test
        _spare_shrinking()
        shares = [files[first::jobs] for first in range(min(jobs, len(files)))]
        modules = []
        for _, found, code in _forked(jobs, ((None, trials.survey, (share, mutants)) for share in shares)):
            if found is None or found.failures:
                why = "\n\n".join(found.failures) if found else f"Their process ended with code {code}."
                raise SystemExit(f"{why}\n\nThe tests must pass unmutated first.")
            self.seconds |= found.seconds
            modules += found.modules
            for name, numbers in found.reached.items():
                self._reached[name] |= numbers
        self._warm(modules)

    def outcomes(self, patience):
        """Each mutant as it ends, with how: "import", "test", "crash", "time-out" or "survived".

        One that outlasts `patience` seconds of tests has survived.
        """
        tasks = (
            (mutant, trials.trial, (self._tests_for(number, patience), mutant))
            for number, mutant in enumerate(self._mutants)
        )
        for mutant, answer, code in _forked(self._jobs, tasks):
            outcome, test = answer or (_SILENT_ENDS.get(-code, f"exit code {code}"), "")
            if outcome not in ("import", "test", "crash", "time-out", "survived"):
                raise SystemExit(f"{mutant}\nThis mutant's run broke down with {outcome}.")
            if outcome == "test":
                self._kills[mutant.path][test] += 1
            yield mutant, outcome

    def check_killers(self):
        """A test that fails out of its usual order, with no mutant, has killed nothing."""
        killers = {test: self.seconds[test] for kills in self._kills.values() for test in sorted(kills)}
        for _, answer, code in _forked(1, [(None, trials.trial, (killers, None))]):
            if answer != ("survived", ""):
                raise SystemExit(f"No figure: the killing tests fail with no mutant too: {answer or code}.")

    def _tests_for(self, number, patience):
        mutant, reached = self._mutants[number], self._reached
        kills, stem = self._kills[mutant.path], Path(mutant.path).stem
        killing_files = {test.split("::")[0] for test in kills}
        spent, rank = Counter(), {}
        for test, seconds in self.seconds.items():
            file, function = test.split("::")[0], test.split("[")[0]
            if any(number in reached[name] for name in (test, file, "")):
                # Each test function gets an equal share of the time, so that a long table of cases delays
                # no other; and those near the mutant get a larger one.
                hinted = ~number in reached[test]
                spent[function, hinted] += seconds
                nearness = (f"/{mutant.package}/" in file) + (stem in function) + (file in killing_files)
                rank[test] = not hinted, spent[function, hinted] / 3**nearness / (1 + 20 * kills[test])
        tests = {}
        for test in sorted(rank, key=rank.get):
            if patience <= 0:
                break
            tests[test] = self.seconds[test]
            patience -= tests[test]
        return tests

    def _warm(self, modules):
        for name in dict.fromkeys(modules):
            if name.startswith(UPSTREAM) or not name.startswith(("plansheet", "tests", "__")):
                # Some entries of sys.modules are made by other modules, and cannot be imported by name.
                with contextlib.suppress(ImportError), warnings.catch_warnings(action="ignore"):
                    importlib.import_module(name)
        loaded = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
        if early := {mutant.path for mutant in self._mutants if str(Path(mutant.path).resolve()) in loaded}:
            raise SystemExit(f"{', '.join(sorted(early))} is imported before it can be mutated.")
        gc.collect()
        gc.freeze()


def _spare_shrinking():
    """Any failing example kills, so Hypothesis need not shrink it. A slow one must not kill."""
    from hypothesis import HealthCheck, Phase, settings

    settings.register_profile(
        "mutation",
        phases=(Phase.explicit, Phase.generate),
        database=None,
        deadline=None,
        derandomize=True,
        suppress_health_check=list(HealthCheck),
    )
    settings.load_profile("mutation")
