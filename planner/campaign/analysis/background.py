"""Parts of a report that are worked out on spare cores, while the caller gets on with others."""

import contextvars
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any, Self, TypeVar, TypeVarTuple

from planner.core.workers import Workers

Result = TypeVar("Result")
Arguments = TypeVarTuple("Arguments")

MOST_THREADS = 2  # each job holds samples of its own, and runs some Python under the GIL


class Background:
    """A job is a function and its hashable arguments. Starting it again joins the first.

    It must change nothing that another reads, so that no result depends on where or when it runs.
    On the way out, a job stops at its next report of progress through `workers`.
    """

    def __init__(self, workers: Workers) -> None:
        spare = min(workers.spare_threads, MOST_THREADS)
        self._local, self._closed = threading.local(), False
        self._threads = ThreadPoolExecutor(spare, initializer=self._mark) if spare else None
        self._jobs: dict[Hashable, Future[Any]] = {}
        self._shown, self.workers = workers.progress, replace(workers, progress=self._progress)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for future in self._jobs.values():
            future.cancel()
        self._closed = True
        if self._threads:
            self._threads.shutdown()
        self._jobs.clear()

    def start(
        self, job: Callable[[*Arguments], Result], *arguments: *Arguments
    ) -> Callable[[], Result]:
        """Returns what waits for the result, or runs the job if it has not yet begun."""
        context = contextvars.copy_context()  # the caller's settings for Decimal and NumPy

        def run() -> Result:
            return job(*arguments)

        if not self._threads:
            return run
        if (job, arguments) not in self._jobs:
            self._jobs[job, arguments] = self._threads.submit(context.run, run)
        future: Future[Result] = self._jobs[job, arguments]
        return lambda: run() if future.cancel() else future.result()

    def _mark(self) -> None:
        self._local.is_spare = True

    def _progress(self, step: str, fraction: float | None = None) -> None:
        if not hasattr(self._local, "is_spare"):
            self._shown(step, fraction)
        elif self._closed:
            raise CancelledError
