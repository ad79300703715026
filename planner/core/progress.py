"""How long steps tell whoever is waiting, without knowing about terminals."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

logger = logging.getLogger(__name__)


class Progress(Protocol):
    def __call__(self, step: str, fraction: float | None = None) -> None:
        """Name the step under way and, if known, how much of it is done."""


def silent(step: str, fraction: float | None = None) -> None:
    """Tell nobody."""


@contextmanager
def timed_steps(progress: Progress = silent) -> Iterator[Progress]:
    """Pass each step on, and log how long it took once the next begins."""
    current, since = "", time.perf_counter()
    lock = threading.Lock()  # kernels compile in worker threads

    def begin(step: str) -> None:
        nonlocal current, since
        with lock:
            if step != current:
                now = time.perf_counter()
                if current:
                    logger.info("%s: %.2f s", current, now - since)
                current, since = step, now

    def tell(step: str, fraction: float | None = None) -> None:
        begin(step)
        progress(step, fraction)

    yield tell
    begin("")
