"""Keep a caller's settings from a call, and the call from changing them."""

import decimal
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def default_arithmetic() -> Iterator[None]:
    """Decimals and NumPy behave as in a fresh process, until the block ends."""
    import numpy as np

    context = decimal.Context(
        prec=28,
        rounding=decimal.ROUND_HALF_EVEN,
        Emin=-999_999,
        Emax=999_999,
        capitals=1,
        clamp=0,
        traps=[decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow],
    )
    with decimal.localcontext(context), np.errstate(all="warn", under="ignore"):
        yield
