"""Weighted coverage: a row counts in full once any member is hired, so phi(x) = min(x, 1)."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.record import Phi
from planner.objectives.csr import entries_of
from planner.objectives.kernel import CALL_STEPS, kernel, prefetch, signed, unnamed, unsigned
from planner.objectives.relaxations import CoverageRelaxation
from planner.objectives.rows import Description, RowIndex, Rows

AHEAD = 12  # rows being fetched


@dataclass(frozen=True)
class Coverage:
    rows: Rows  # whose members have no data

    @cached_property
    def index(self) -> RowIndex:
        return self.rows.inverted()

    @cached_property
    def singleton_values(self) -> Floats:
        return self.rows.singleton_values()

    def start(self) -> "CoverageSelection":
        return CoverageSelection(self)

    def restrict(self, users: Ints) -> "Coverage":
        return Coverage(self.rows.restricted(users))

    def relax(self, near: Ints) -> CoverageRelaxation:
        return CoverageRelaxation(self.rows, near)

    def counts_in(self, users: Ints) -> Flags:
        """By row: whether one of these users is a member, and none is the root."""
        if "index" not in vars(self):  # it is not worth making for this
            return (self.rows.exposure_to(users) > 0) & ~np.isin(
                self.rows.roots, users, kind="table"
            )
        met, own = (matrix.columns_of(users, len(self.rows.roots)) for matrix in self.index)
        return met & ~own

    def value_by_root(self, users: Ints) -> Floats:
        return self.rows.sum_by_root(np.sign(self.rows.exposure_to(users)), users)

    def description(self) -> Description:
        return Description.of_users(self.rows, Phi.COVERAGE)


class _Covered(NamedTuple):
    hired: Flags  # by user
    gains: Floats  # by user: f(S + u) - f(S - u)
    hires: (
        Ints  # (rows, 2): how many members are hired, and their numbers XORed (naming a sole one)
    )


class CoverageSelection:
    """Keeps every user's marginal gain up to date, so that a query is a look-up.

    A row's members are visited only when it gains its first hire or loses its last. A whole run of
    hiring therefore reads the rows once, however many queries are made on the way.
    """

    def __init__(self, objective: Coverage) -> None:
        rows = objective.rows
        self._state = _Covered(
            hired=np.zeros(rows.size + 1, bool),
            gains=objective.singleton_values.copy(),
            hires=np.zeros((len(rows.roots), 2), np.int32),
        )
        self._arrays = unnamed((rows, objective.index, self._state))
        self.value = 0.0
        self.work = 0

    def gain(self, user: int) -> float:
        self.work += CALL_STEPS
        return self._state.gains.item(user)

    def add(self, user: int) -> None:
        self._change(user, 1)

    def remove(self, user: int) -> None:
        self._change(user, -1)

    def marginal_gains(self) -> Floats:
        return self._state.gains[:-1].copy()

    def _change(self, user: int, sign: int) -> None:
        self.value += sign * self.gain(user)
        self.work += _change(*self._arrays, user, sign)


@kernel
def _change(rows: Rows, index: RowIndex, state: _Covered, user: int, sign: int) -> int:
    """Hire the user (sign 1) or drop it (-1); return the steps taken."""
    _, (indptr, members, _), roots, weights = rows
    (user_indptr, user_rows, _), (root_indptr, root_rows, _) = index
    hired, gains, hires = state
    own_gain, steps, last = gains[user], 0, user_indptr[user + 1]
    for entry in range(user_indptr[user], last):
        coming = user_rows[unsigned(min(entry + AHEAD, last - 1))]
        prefetch(hires, 2 * coming)
        prefetch(roots, coming)
        prefetch(weights, coming)
        prefetch(indptr, coming)
        coming = user_rows[unsigned(min(entry + AHEAD // 2, last - 1))]
        prefetch(members, indptr[unsigned(coming)])

        row = unsigned(user_rows[unsigned(entry)])
        root = unsigned(roots[row])
        others = hires[row, 0] - (sign < 0)
        sole_other = hires[row, 1] ^ (user if sign < 0 else 0)
        hires[row, 0] += sign
        hires[row, 1] ^= user
        weight = sign * weights[row]
        if others == 0:
            gains[root] -= weight
            if not hired[root]:
                steps += indptr[row + 1] - indptr[row]
                for place in entries_of(indptr, row):
                    gains[unsigned(members[place])] -= weight
        elif others == 1 and not hired[root]:
            gains[sole_other] -= weight

    # The user's own rows stop counting, or start again.
    for row in root_rows[root_indptr[user] : root_indptr[user + 1]]:
        if hires[row, 0] == 0:
            for place in entries_of(indptr, unsigned(row)):
                gains[members[place]] -= sign * weights[row]
        elif hires[row, 0] == 1:
            gains[hires[row, 1]] -= sign * weights[row]
    hired[user], gains[user] = sign > 0, own_gain
    return steps + 8 * signed(last - user_indptr[user] + root_indptr[user + 1] - root_indptr[user])
