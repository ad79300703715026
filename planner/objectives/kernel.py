"""Compiling hot loops, and the random numbers that they draw."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from planner.progress import Progress

Function = TypeVar("Function", bound=Callable[..., Any])

STRIDE = np.uint64(0x9E3779B97F4A7C15)


def kernel(function: Function) -> Function:
    """Compile on first use and keep the result on disk. Kernels run without the GIL."""
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # Numba found no folder that it may write to
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    return cast(Function, compiled)


@kernel
def scramble(state: np.uint64) -> np.uint64:
    """SplitMix64 (Steele, Lea and Flood 2014): states a STRIDE apart give independent bits."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@kernel
def two_uniforms(state: np.uint64) -> tuple[float, float]:
    """Two independent numbers strictly between 0 and 1."""
    bits = scramble(state)
    high, low = np.int64(bits >> np.uint64(32)), np.int64(bits & np.uint64(0xFFFFFFFF))
    return (float(high) + 0.5) / 2**32, (float(low) + 0.5) / 2**32


@contextmanager
def explaining_compilation(progress: Progress) -> Iterator[None]:
    """Tell the user why the first run is slow."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            progress("Compiling for this computer (first run only)")

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
