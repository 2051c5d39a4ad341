"""Plant small faults in the timing, signal, preemption and review code, and count those that the tests catch.

Exits 1 if fewer than 90% are killed. Needs `pip install -e ".[mutation]"`, and a system that can fork.
"""

import argparse
import math
import os
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.mutation import mutants
from benchmarks.mutation.bench import Bench, scratch_copy

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("timing", "signal", "preemption", "review")
LEAST_PERCENT = 90


def parse_arguments():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutation", description=__doc__)
    add, paths = parser.add_argument, {"nargs": "+", "type": Path, "metavar": "PATH"}
    add("--seed", type=int, default=0)
    which = parser.add_mutually_exclusive_group().add_argument
    which("--count", type=int, default=300, help="how many mutants to draw (300)")
    which("--swaps", action="store_true", help="run every swap of max for min and the like, not a sample")
    which("--rerun", type=Path, metavar="FILE", help="run the survivors that an earlier run wrote")
    add("--only", **paths, help="mutate only these files or folders of the four packages")
    add("--tests", **paths, help="run these test files or folders, not the four packages' own")
    add("--survivors", type=Path, metavar="FILE", help="also write the survivors here")
    add(
        "--patience",
        type=float,
        default=math.inf,
        metavar="SECONDS",
        help="for a quick figure that errs low: a mutant that outlasts so many seconds of tests has survived",
    )
    add("--jobs", type=int, default=os.cpu_count(), help="how many processes (one for each core)")
    arguments = parser.parse_args()
    if min(arguments.count, arguments.jobs, arguments.patience) <= 0:
        parser.error("--count, --jobs and --patience must be more than 0")
    for path in filter(None, [*(arguments.only or ()), *(arguments.tests or ()), arguments.rerun]):
        if not path.exists():
            parser.error(f"{path} does not exist")
    return arguments


def files_under(top, chosen, pattern):
    """The project's files under `top` that are among the chosen paths, or else in the four packages."""
    chosen = [path.resolve() for path in chosen or (ROOT / top / name for name in PACKAGES)]
    files = (file for file in (ROOT / top).rglob(pattern) if any(map(file.is_relative_to, chosen)))
    return sorted(file.relative_to(ROOT).as_posix() for file in files)


def choose(found, arguments, earlier):
    if arguments.swaps:
        return mutants.swaps(found)
    if not arguments.rerun:
        return mutants.sample(found, arguments.count, arguments.seed)
    chosen, gone = mutants.listed(found, earlier)
    for entry in gone:
        print(f"Not run, since no such mutant is left: {entry}")
    return chosen


def print_table(outcomes):
    rows = {"package": defaultdict(Counter), "kind": defaultdict(Counter)}
    for mutant, outcome in outcomes.items():
        for by, tallies in rows.items():
            tallies[getattr(mutant, by)][outcome] += 1
    print(f"\n{'':12}{'Mutants':>8}{'Killed':>8}{'Share':>8}{'At import':>11}{'Timed out':>11}")
    for group in (*rows.values(), {"all": Counter(outcomes.values())}):
        for name, tally in sorted(group.items()):
            count, killed = tally.total(), tally.total() - tally["survived"]
            print(
                f"{name:12}{count:8}{killed:8}{killed / count:8.1%}{tally['import']:11}{tally['time-out']:11}"
            )
        print()


def main():
    arguments, start = parse_arguments(), time.monotonic()
    sources = files_under("plansheet", arguments.only, "*.py")
    tests = files_under("tests", arguments.tests, "test_*.py")
    earlier = arguments.rerun.read_text(encoding="utf-8").splitlines() if arguments.rerun else []
    if earlier:
        sources = [path for path in sources if any(entry.startswith(f"{path}:") for entry in earlier)]
    written = arguments.survivors and arguments.survivors.resolve()
    outcomes, survivors = {}, []
    with scratch_copy(ROOT) as copy:
        found = mutants.places(copy, sources)
        chosen = choose(found, arguments, earlier)
        if not chosen or not tests:
            raise SystemExit(f"There are no {'tests' if chosen else 'mutants'} to run.")
        print(f"{len(chosen)} of {sum(map(len, found))} mutants, at {len(found)} places.", flush=True)
        bench = Bench(chosen, tests, arguments.jobs)
        print(
            f"{len(bench.seconds)} tests pass unmutated, in {sum(bench.seconds.values()):.0f} s. Survivors:"
        )
        for mutant, outcome in bench.outcomes(arguments.patience):
            outcomes[mutant] = outcome
            if outcome == "survived":
                survivors.append(f"{mutant}\n")
                print(mutant, flush=True)
            if len(outcomes) % 25 == 0:
                print(f"({len(outcomes)} run, {time.monotonic() - start:.0f} s)", file=sys.stderr)
        if written:
            written.write_text("".join(survivors), encoding="utf-8")
        bench.check_killers()
    print_table(outcomes)
    spent = os.times()
    print(f"{time.monotonic() - start:.0f} s, with {sum(spent[:4]):.0f} s of processor time.")
    return 100 * (len(outcomes) - len(survivors)) < LEAST_PERCENT * len(outcomes)


if __name__ == "__main__":
    raise SystemExit(main())
