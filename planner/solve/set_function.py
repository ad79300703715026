"""Any Python function of a set, as an objective."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.core.errors import InputError


class SetFunction:
    def __init__(self, f: Callable[[frozenset[int]], float], size: int, asked_about: Ints) -> None:
        """`marginal_gains` leaves out the elements not in `asked_about`, to spare queries."""
        self._f = f
        self.size = size
        self.asked_about: list[int] = asked_about.tolist()
        self.queries = 0
        self.empty_value = self(frozenset())

    def __call__(self, members: frozenset[int]) -> float:
        self.queries += 1
        value = self._f(members)
        with suppress(TypeError, OverflowError):
            if math.isfinite(value):
                return float(value)
        raise InputError(
            f"f returned {value!r} for {set(members)}; it must return a finite number."
        )

    def start(self) -> "_Selection":
        return _Selection(self)


class _Selection:
    def __init__(self, f: SetFunction) -> None:
        self._f = f
        self._members: frozenset[int] = frozenset()
        self._value: float | None = f.empty_value
        self._tried: dict[int, float] = {}  # the last query, which `add` usually repeats

    @property
    def value(self) -> float:
        if self._value is None:
            self._value = self._f(self._members)
        return self._value

    @property
    def work(self) -> int:
        return self._f.queries

    def gain(self, user: int) -> float:
        self._tried = {user: self._f(self._members | {user})}
        return self._tried[user] - self.value

    def add(self, user: int) -> None:
        self._members |= {user}
        self._value, self._tried = self._tried.get(user), {}

    def remove(self, user: int) -> None:
        self._members -= {user}
        self._value, self._tried = None, {}

    def marginal_gains(self) -> Floats:
        marginal_gains = np.zeros(self._f.size)
        for user in self._f.asked_about:
            change = self._f(self._members ^ {user}) - self.value
            marginal_gains[user] = -change if user in self._members else change
        return marginal_gains
