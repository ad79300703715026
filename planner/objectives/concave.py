"""Rows that count for more, ever more slowly, as members are hired: phi(x) = x ** exponent."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.record import Phi
from planner.objectives.csr import CSR
from planner.objectives.kernel import CALL_STEPS, inlined, kernel, unnamed
from planner.objectives.relaxations import CoverageRelaxation, TangentRelaxation
from planner.objectives.rows import Description, RowIndex, Rows, power


@dataclass(frozen=True)
class Concave:
    rows: Rows
    exponent: float  # above 0 and at most 1

    @cached_property
    def index(self) -> RowIndex:
        return self.rows.inverted()

    @cached_property
    def singleton_values(self) -> Floats:
        return self.rows.singleton_values(self.exponent)

    def start(self) -> "ConcaveSelection":
        return ConcaveSelection(self)

    def restrict(self, users: Ints) -> "Concave":
        return Concave(self.rows.restricted(users, self.exponent), self.exponent)

    def relax(self, near: Ints) -> CoverageRelaxation | TangentRelaxation:
        if self.exponent < 1:
            return TangentRelaxation(self.rows, self.exponent, near)
        # A directed cut is coverage with one row for each tie.
        size, (indptr, members, w), roots, weights = self.rows
        ties, lengths = CSR(np.arange(len(members) + 1), members), np.diff(indptr)
        cut = Rows(size, ties, np.repeat(roots, lengths), np.repeat(weights, lengths) * w)
        return CoverageRelaxation(cut, near)

    def value_by_root(self, users: Ints) -> Floats:
        return self.rows.sum_by_root(self.rows.exposure_to(users) ** self.exponent, users)

    def description(self) -> Description:
        return Description.of_users(self.rows, Phi.POWER, self.exponent)


class _Exposed(NamedTuple):
    hired: Flags  # by user
    exposure: Floats  # by row: the sum of w over its hired members


class ConcaveSelection:
    """Every hire changes the gain of all who share a row with it, so gains are found on demand."""

    def __init__(self, objective: Concave) -> None:
        rows = objective.rows
        self._objective = objective
        self._now, self._then = (
            _Exposed(np.zeros(rows.size + 1, bool), np.zeros(len(rows.roots))) for _ in range(2)
        )
        self._arrays = unnamed((rows, objective.index, self._now))
        self._gains = objective.singleton_values.copy()  # right for the set `_then`
        self.value = 0.0
        self.work = 0

    def gain(self, user: int) -> float:
        gain, steps = _gain(*self._arrays, self._objective.exponent, user)
        self.work += CALL_STEPS + 2 * steps
        return gain

    def add(self, user: int) -> None:
        self.value += self.gain(user)
        _expose(*self._arrays, user, True)

    def remove(self, user: int) -> None:
        _expose(*self._arrays, user, False)
        self.value -= self.gain(user)

    def marginal_gains(self) -> Floats:
        rows, index, exponent = (
            self._objective.rows,
            self._objective.index,
            self._objective.exponent,
        )
        changed = np.flatnonzero(self._now.hired != self._then.hired)
        touched = index.rows_of(changed)
        self.work += _update_gains(rows, exponent, self._now, self._then, touched, self._gains)
        self._then.hired[changed] = self._now.hired[changed]
        return self._gains[:-1].copy()


@kernel
def _gain(
    rows: Rows, index: RowIndex, state: _Exposed, exponent: float, user: int
) -> tuple[float, int]:
    """f(S + user) - f(S), and the number of rows that the user is in."""
    _, _, roots, weights = rows
    (user_indptr, user_rows, w), (root_indptr, root_rows, _) = index
    hired, exposure = state
    gain = 0.0
    for entry in range(user_indptr[user], user_indptr[user + 1]):
        row = user_rows[entry]
        if not hired[roots[row]]:
            before = power(exposure[row], exponent)
            gain += weights[row] * (power(exposure[row] + w[entry], exponent) - before)
    for row in root_rows[root_indptr[user] : root_indptr[user + 1]]:
        gain -= weights[row] * power(exposure[row], exponent)
    return gain, user_indptr[user + 1] - user_indptr[user]


@kernel
def _expose(rows: Rows, index: RowIndex, state: _Exposed, user: int, joining: bool) -> None:
    """Add the user to the set, or remove it."""
    _, (indptr, members, row_w), _, _ = rows
    (user_indptr, user_rows, w), _ = index
    hired, exposure = state
    hired[user] = joining
    for entry in range(user_indptr[user], user_indptr[user + 1]):
        row = user_rows[entry]
        if joining:
            exposure[row] += w[entry]
        elif exposure[row] > 2.5 * w[entry]:
            exposure[row] -= w[entry]
        else:
            # Subtracting would leave a rounding error, and phi is steepest near zero. Sum afresh.
            exposure[row] = 0
            for other in range(indptr[row], indptr[row + 1]):
                exposure[row] += row_w[other] * hired[members[other]]


@kernel
def _update_gains(
    rows: Rows, exponent: float, now: _Exposed, then: _Exposed, touched: Ints, gains: Floats
) -> int:
    """In each touched row, replace its part of the gains at `then` by that at `now`.

    Brings then.exposure up to date, and returns the steps taken.
    """
    _, (indptr, members, w), roots, weights = rows
    (hired, exposure), (was_hired, was_exposure) = now, then
    steps = 0
    for row in touched:
        root, old, new = roots[row], was_exposure[row], exposure[row]
        gains[root] -= weights[row] * (power(new, exponent) - power(old, exponent))
        weight, old_weight = weights[row] * (not hired[root]), weights[row] * (not was_hired[root])
        for entry in range(indptr[row], indptr[row + 1]):
            member = members[entry]
            gains[member] += weight * _difference(new, w[entry], hired[member], exponent)
            gains[member] -= old_weight * _difference(old, w[entry], was_hired[member], exponent)
        was_exposure[row] = new
        steps += 8 * (indptr[row + 1] - indptr[row])
    return steps


@inlined
def _difference(exposure: float, w: float, hired: bool, exponent: float) -> float:
    """phi of a row with one member, less phi without it."""
    others = exposure - w * hired
    if others < 1e-12 * exposure:  # a rounding error
        others = 0.0
    return power(others + w, exponent) - power(others, exponent)
