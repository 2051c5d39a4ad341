"""Long work, such as the search for options. It runs beside the editing, while the page asks after it."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from threading import Thread
from time import monotonic
from typing import Any

Work = Callable[[Callable[[float], None]], dict[str, Any]]  # it is given a function to tell its progress to
_ANSWER_WITHIN = 0.25  # seconds
_FORGOTTEN_AFTER = 20.0  # seconds in which nobody has asked, as when the page was closed


class _UnwantedError(Exception):
    pass


@dataclass
class _Job:
    result: Future[dict[str, Any]] = field(default_factory=Future)
    share: float = 0.0
    wanted_until: float = 0.0

    def run(self, work: Work) -> None:
        try:
            self.result.set_result(work(self._tell))
        except Exception as error:  # whoever asks is told of it
            self.result.set_exception(error)

    def _tell(self, share: float) -> None:
        if monotonic() > self.wanted_until:
            raise _UnwantedError
        self.share = share


class Background:
    """Its callers take turns."""

    def __init__(self) -> None:
        self._jobs: dict[Hashable, _Job] = {}

    def follow(self, name: Hashable, work: Work) -> dict[str, Any]:
        """Starts the work if it is not under way. Answers with its result, or else with its `progress`."""
        self._jobs = {name: job for name, job in self._jobs.items() if job.wanted_until > monotonic()}
        is_new = name not in self._jobs
        job = self._jobs.setdefault(name, _Job())
        job.wanted_until = monotonic() + _FORGOTTEN_AFTER
        if is_new:
            Thread(target=job.run, args=[work], daemon=True).start()
        if not wait([job.result], _ANSWER_WITHIN).done:
            return {"progress": job.share}
        return self._jobs.pop(name).result.result()

    def stop(self, name: Hashable) -> None:
        self._jobs.pop(name, _Job()).wanted_until = 0.0
