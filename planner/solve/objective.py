"""All that a solver may ask of the function f that it maximises."""

from typing import Protocol

import numpy as np

from planner.core.arrays import Floats, Ints

# Sums of many floats are this uncertain, so a smaller relative change is no change.
ROUNDING = 1e-11


class Selection(Protocol):
    """A set S of users, which starts empty."""

    @property
    def value(self) -> float:
        """f(S)."""

    def gain(self, user: int) -> float:
        """The marginal gain f(S + user) - f(S), for a user outside S."""

    def add(self, user: int) -> None: ...

    def remove(self, user: int) -> None: ...

    def marginal_gains(self) -> Floats:
        """f(S + u) - f(S - u) for every user u: an outsider's gain, or a member's loss."""

    @property
    def work(self) -> int:
        """Steps taken so far. Searches stop by this and not by the clock, so that they repeat."""


class Objective(Protocol):
    """Enough for LA, EDL, greedy and local search."""

    def start(self) -> Selection: ...


class Relaxation(Protocol):
    """A modular upper bound: f(S) <= constant + the sum of `coefficients` over S, for all S."""

    @property
    def constant(self) -> float: ...

    @property
    def coefficients(self) -> Floats: ...

    def tighten(self, fractions: Floats) -> None:
        """Take one dual step: lower the function at this fractional plan, keeping it above f."""


class Boundable(Objective, Protocol):
    """What refinement and the upper bound need besides."""

    def restrict(self, users: Ints) -> "Boundable":
        """The same function on these users alone, renumbered in the order given."""

    def relax(self, near: Ints) -> Relaxation:
        """A relaxation that starts out close to f at this set."""


class NetSelection:
    """A selection whose value is f(S) less the sum of `charges` over S: a profit.

    That is still submodular, but can be negative.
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
