"""Who samples the RR sets: this machine's threads, or a Dask cluster."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Protocol

from planner.core.arrays import Flags, Ints
from planner.core.errors import InputError
from planner.core.workers import Workers
from planner.diffusion.live_edges import LiveEdgeSampler
from planner.diffusion.rr_sets import RRSets, sample_rr_sets

Block = tuple[int, Ints]  # the number of the first set, and the roots


class Executor(Protocol):
    @property
    def width(self) -> int:
        """How many blocks can be under way at once."""

    def sample_rr_sets(
        self, sampler: LiveEdgeSampler, keep: Flags, key: int, blocks: Sequence[Block]
    ) -> list[RRSets]: ...


class ThreadExecutor:
    def __init__(self, threads: ThreadPoolExecutor, width: int) -> None:
        self._threads, self.width = threads, width

    def sample_rr_sets(
        self, sampler: LiveEdgeSampler, keep: Flags, key: int, blocks: Sequence[Block]
    ) -> list[RRSets]:
        return list(
            self._threads.map(lambda block: sample_rr_sets(sampler, keep, key, *block), blocks)
        )


@contextmanager
def open_executor(workers: Workers) -> Iterator[Executor]:
    if workers.cluster is None:
        with ThreadPoolExecutor(workers.thread_count) as threads:
            yield ThreadExecutor(threads, workers.thread_count)
        return
    try:
        from planner.diffusion.cluster import connect
    except ModuleNotFoundError as error:
        raise InputError(
            "--cluster needs Dask, which is not installed; "
            "run pip install '.[cluster]' in the planner's source folder."
        ) from error
    with connect(workers.cluster) as executor:
        yield executor
