"""Profit: f less a modular cost. It is still submodular, but can be negative."""

import numpy as np

from planner.core.arrays import Floats
from planner.solve.objective import ROUNDING, Selection


class NetSelection:
    """A selection whose value is f(S) less the sum of `charges` over S.

    A gain within rounding of its charge counts as 0, so that nobody is hired to break even.
    """

    def __init__(self, gross: Selection, charges: Floats) -> None:
        self._gross, self._charges = gross, charges
        self._charged = 0.0

    @property
    def value(self) -> float:
        return self._gross.value - self._charged

    @property
    def work(self) -> int:
        return self._gross.work

    def gain(self, user: int) -> float:
        charge = float(self._charges[user])
        gain = self._gross.gain(user) - charge
        return gain if abs(gain) > ROUNDING * charge else 0.0

    def add(self, user: int) -> None:
        self._gross.add(user)
        self._charged += float(self._charges[user])

    def remove(self, user: int) -> None:
        self._gross.remove(user)
        self._charged -= float(self._charges[user])

    def marginal_gains(self) -> Floats:
        gains = self._gross.marginal_gains() - self._charges
        return np.where(np.abs(gains) > ROUNDING * self._charges, gains, 0.0)
