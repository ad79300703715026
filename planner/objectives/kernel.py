"""Compiling hot loops with Numba."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, event
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])
Group = TypeVar("Group", bound=tuple[Any, ...])

CALL_STEPS = 2000  # what a call from Python costs, in steps of a kernel's inner loop
# Kernels own no memory: their callers allocate it. Without counted references, and without the
# wrappers that nothing calls, they compile in half the time.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}

# For an index in an inner loop: Numba tests a signed one for being negative at every use.
unsigned = cast(Callable[[Any], Any], np.uint64)
signed = cast(Callable[[Any], int], np.int64)  # unlike `int`, it needs no compiling


class _KernelCache(FunctionCache):  # type: ignore[misc]
    """Numba sets its whole compiler up before it loads a function, which kernels don't need."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh = lambda: None  # under Numba's lock, so that nothing else sees it
        try:
            return super().load_overload(signature, context)
        finally:
            del context.refresh


def kernel(function: Function) -> Function:
    """Compile on first use and keep the result on disk. Kernels run without the GIL."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(OSError, RuntimeError):  # with no source, or no folder that Numba may write to
        # Numba names its files by this, and fails on those that name a class that is now gone.
        function.__qualname__ += f"_{zlib.crc32(Path(function.__code__.co_filename).read_bytes())}"
        compiled._cache = _KernelCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A part of a kernel, which Python can't call."""
    part = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return cast(Function, part)


def unnamed(arrays: Group) -> Group:
    """Named tuples as plain ones, for a kernel that is called often and only unpacks them.

    Numba takes three times as long to dispatch on the named kind.
    """
    return cast(Group, tuple(unnamed(each) if isinstance(each, tuple) else each for each in arrays))


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """In a kernel: start fetching the item at this flat index of a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        items = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(items, [arguments[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(3), word(1)])  # read, keep near, data

    return numba.void(array, numba.int64), generate


@contextmanager
def on_compiling(action: Callable[[], None]) -> Iterator[None]:
    """Call it whenever a kernel is not in the cache. Numba's lock keeps the calls apart."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            action()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
