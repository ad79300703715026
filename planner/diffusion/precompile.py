"""On a first run, a second process compiles the kernels that a report needs last.

Numba compiles one function at a time in a process, and shares the results through its cache on
disk. This file is also the program that is run. If that fails, the caller compiles them itself.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

import numpy as np

from planner.diffusion.forward import simulate
from planner.diffusion.path_collection import PathCollection
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import Stream
from planner.network.network import Network
from planner.objectives.kernel import on_compiling


@contextmanager
def precompiling(*, weighted: bool) -> Iterator[None]:
    """The process starts only if this one has to compile, and ends with the block."""

    @cache
    def start() -> None:
        with suppress(OSError):
            process = subprocess.Popen(
                [sys.executable or "", "-P", "-m", __name__, str(int(weighted))],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            )
            clean_up.enter_context(process)
            clean_up.callback(process.kill)

    with ExitStack() as clean_up, on_compiling(start):
        yield


def _run_kernels(*, weighted: bool) -> None:
    """On one tie, in arrays of the types that a stored network has."""
    network = Network(
        indptr=np.array([0, 0, 1]),
        sources=np.zeros(1, np.int32),
        weights=np.ones(1) if weighted else None,
        attention=np.ones(2),
        weights_are_chances=False,
    )
    diffusion = Diffusion(network=network, values=np.ones(2), threshold=False)
    PathCollection(diffusion, Stream.CHECK, np.ones(2, bool), np.ones(2), threads=1).grow(1)
    simulate(diffusion, np.zeros(1, np.int64), threads=1)


if __name__ == "__main__":
    _run_kernels(weighted=sys.argv[1] == "1")
