"""Work in other processes."""

import importlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Any

# Starts a job, and gives the function that waits for its result.
Delegate = Callable[[Callable[[], Any]], Callable[[], Any]]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def workers(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, initializer=_end_with_parent)


@contextmanager
def second_process(module: str) -> Iterator[Delegate]:
    """It starts by loading a module. Where it cannot start, or dies, this process does its jobs."""
    pool = None

    def delegate(job: Callable[[], Any]) -> Callable[[], Any]:
        try:
            future = pool and pool.submit(job)
        except BrokenProcessPool:
            future = None
        return lambda: future.result() if future and not future.exception() else job()

    with suppress(OSError, NotImplementedError):
        starting = workers(1)
        starting.submit(_load, module)
        pool = starting
    try:
        yield delegate
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _load(module: str) -> None:
    importlib.import_module(module)


def _end_with_parent() -> None:
    """Else a worker answers Ctrl-C by taking the next job, and outlives a parent that is killed."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            signal.raise_signal(signal.SIGTERM)

    threading.Thread(target=watch, daemon=True).start()
