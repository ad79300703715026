"""Where the work runs. Nothing here changes a result."""

import os
from dataclasses import dataclass

from planner.core.options import check_count
from planner.core.progress import Progress, silent


@dataclass(frozen=True)
class Workers:
    threads: int | None = None  # None uses every core
    cluster: str | None = None  # the address of a Dask scheduler
    progress: Progress = silent

    def __post_init__(self) -> None:
        check_count("--threads", self.threads, least=1, most=1024)

    @property
    def thread_count(self) -> int:
        return self.threads or _cores()

    @property
    def spare_threads(self) -> int:
        """For work beside the main task. None under a limit, which their own threads would pass."""
        return 0 if self.cluster or self.thread_count < _cores() else self.thread_count - 1


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
