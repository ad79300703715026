"""Probabilistic coverage: hires reach people directly, each with a chance, so f is exact.

    f(S) = sum over rows j of  a_j * [root_j not hired] * (1 - product over u of (1 - t_uj * Q_u))

Row j is a_j people, each in creator u's pool with chance t_uj. The elements of S are offers: offer
o reaches each person in its creator's pool with chance q_o, so Q_u = 1 - product of (1 - q_o) over
u's offers in S. With one offer a creator, this is the row form with w = -log(1 - t q) and phi(x) =
1 - exp(-x). It is submodular provided that only creators with one offer are roots.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.record import Phi
from planner.objectives.csr import CSR
from planner.objectives.kernel import CALL_STEPS, inlined, kernel, unnamed
from planner.objectives.one_step_relaxation import LEAST_MISS, OneStepRelaxation
from planner.objectives.rows import Description, RowIndex, Rows

GRID = 2.0**40  # w is rounded to multiples of 1 / GRID, so that adding and removing never drift


class _Form(NamedTuple):
    rows: Rows  # over creators, with t as the data
    by_creator: RowIndex
    offers: CSR  # by creator: its offers, with q as the data
    owners: Ints  # by offer: its creator


@dataclass(frozen=True)
class OneStep:
    rows: Rows  # over creators, with t as the data
    owners: Ints  # by offer: its creator (int32)
    chances: Floats  # by offer: q

    @classmethod
    def of_users(cls, rows: Rows) -> "OneStep":
        """Each user is one offer, and the data are the chances themselves."""
        return cls(rows, np.arange(rows.size, dtype=np.int32), np.ones(rows.size))

    @cached_property
    def form(self) -> _Form:
        by_offer = CSR(np.arange(len(self.owners) + 1), self.owners, self.chances)
        offers = by_offer.transposed(self.rows.size)
        return _Form(self.rows, self.rows.inverted(), offers, self.owners)

    @cached_property
    def singleton_values(self) -> Floats:
        return self.rows.singleton_values()[self.owners] * self.chances

    def start(self) -> "OneStepSelection":
        return OneStepSelection(self)

    def restrict(self, users: Ints) -> "OneStep":
        creators, owners = np.unique(self.owners[users], return_inverse=True)
        return OneStep(self.rows.restricted(creators), owners.astype(np.int32), self.chances[users])

    def relax(self, near: Ints) -> OneStepRelaxation:
        return OneStepRelaxation(self.rows, self.form.offers, near)

    def value_by_root(self, users: Ints) -> Floats:
        """By creator, which is by user for an objective `of_users`."""
        selection = self.start()
        for offer in users.tolist():
            selection.add(offer)
        return self.rows.sum_by_root(-np.expm1(-selection.state.exposure), self.owners[users])

    def description(self) -> Description:
        return Description(self.rows, Phi.ONE_STEP, self.owners, self.chances)


class _Reached(NamedTuple):
    bought: Flags  # by offer
    hired: Flags  # by creator, with a last place for the unhireable root
    exposure: Floats  # by row: the sum of w, or minus the log of the chance of being missed
    unreached: Floats  # by row: a * exp(-exposure), or 0 while its root is hired


class OneStepSelection:
    def __init__(self, objective: OneStep) -> None:
        rows, self._objective = objective.rows, objective
        self.state = _Reached(
            bought=np.zeros(len(objective.owners), bool),
            hired=np.zeros(rows.size + 1, bool),
            exposure=np.zeros(len(rows.roots)),
            unreached=rows.weights.copy(),
        )
        self._arrays = unnamed((objective.form, self.state))
        self.value = 0.0
        self.work = 0

    def gain(self, user: int) -> float:
        gain, steps = _gain(*self._arrays, user)
        self.work += CALL_STEPS + 2 * steps
        return gain

    def add(self, user: int) -> None:
        self.value += self.gain(user)
        self.work += 8 * _change(*self._arrays, user, True)

    def remove(self, user: int) -> None:
        self.work += 8 * _change(*self._arrays, user, False)
        self.value -= self.gain(user)

    def marginal_gains(self) -> Floats:
        if not self.state.bought.any():
            return self._objective.singleton_values.copy()
        gains = np.empty(len(self.state.bought))
        _all_gains(*self._arrays, gains)
        self.work += 2 * len(self._objective.rows.members.indices) + 20 * len(gains)
        return gains


@inlined
def _pool_share(offers: CSR, bought: Flags, creator: int, toggled: int) -> float:
    """The creator's Q, with the offer `toggled` (or none, if -1) on the other side of the set."""
    indptr, numbers, chances = offers
    share = 0.0
    for entry in range(indptr[creator], indptr[creator + 1]):
        if bought[numbers[entry]] != (numbers[entry] == toggled):
            share += (1 - share) * chances[entry]
    return share


@inlined
def _slope(form: _Form, state: _Reached, creator: int, share: float) -> tuple[float, float]:
    """The slope of f in one creator's Q, now `share`, and the value of the rows rooted at it."""
    (_, _, _, weights), ((indptr, rows, t), (root_indptr, root_rows, _)), _, _ = form
    _, _, exposure, unreached = state
    slope = own = 0.0
    if share:
        for entry in range(indptr[creator], indptr[creator + 1]):
            slope += unreached[rows[entry]] * t[entry] / max(1 - t[entry] * share, LEAST_MISS)
    else:
        for entry in range(indptr[creator], indptr[creator + 1]):
            slope += unreached[rows[entry]] * t[entry]
    for row in root_rows[root_indptr[creator] : root_indptr[creator + 1]]:
        own -= weights[row] * math.expm1(-exposure[row])
    return slope, own


@kernel
def _gain(form: _Form, state: _Reached, offer: int) -> tuple[float, int]:
    """f(S + offer) - f(S - offer), and the number of rows that its creator is in."""
    _, ((indptr, _, _), _), offers, owners = form
    bought, _, _, _ = state
    creator = owners[offer]
    share = _pool_share(offers, bought, creator, -1)
    slope, own = _slope(form, state, creator, share)
    change = abs(_pool_share(offers, bought, creator, offer) - share)
    return slope * change - own, indptr[creator + 1] - indptr[creator]


@kernel
def _all_gains(form: _Form, state: _Reached, gains: Floats) -> None:
    """`_gain` of every offer, reading each creator's rows once."""
    (size, _, _, _), _, offers, _ = form
    (indptr, numbers, _), (bought, _, _, _) = offers, state
    for creator in range(size):
        share = _pool_share(offers, bought, creator, -1)
        slope, own = _slope(form, state, creator, share)
        for offer in numbers[indptr[creator] : indptr[creator + 1]]:
            gains[offer] = slope * abs(_pool_share(offers, bought, creator, offer) - share) - own


@inlined
def _w(chance: float) -> float:
    return float(np.rint(-math.log(max(1 - chance, LEAST_MISS)) * GRID) / GRID)


@kernel
def _change(form: _Form, state: _Reached, offer: int, buying: bool) -> int:
    """Add the offer to the set, or remove it; return the number of rows that its creator is in."""
    (_, _, roots, weights), index, offers, owners = form
    (indptr, rows, t), (root_indptr, root_rows, _) = index
    bought, hired, exposure, unreached = state
    creator = owners[offer]
    before = _pool_share(offers, bought, creator, -1)
    bought[offer] = buying
    hired[creator] = buying  # read only of roots, which have no other offer
    after = _pool_share(offers, bought, creator, -1)
    last_t, step = -1.0, 0.0
    for entry in range(indptr[creator], indptr[creator + 1]):
        if t[entry] != last_t:  # a whole list has one t throughout
            last_t, step = t[entry], _w(t[entry] * after) - _w(t[entry] * before)
        row = rows[entry]
        exposure[row] += step
        unreached[row] = 0.0 if hired[roots[row]] else weights[row] * math.exp(-exposure[row])
    for row in root_rows[root_indptr[creator] : root_indptr[creator + 1]]:
        unreached[row] = 0.0 if buying else weights[row] * math.exp(-exposure[row])
    return int(indptr[creator + 1] - indptr[creator])
