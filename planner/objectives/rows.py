"""The one form that every objective takes:

    f(S) = sum over rows j of  stake_j * [root_j not in S] * phi(sum over u in S of w_uj)

A hired user is paid, not won, so its own rows stop counting. That makes f non-monotone.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.objectives.concave import ConcaveSelection, phi
from planner.objectives.coverage import CoverageSelection
from planner.objectives.csr import Table, starts_of
from planner.objectives.kernel import kernel
from planner.objectives.relaxations import CoverageRelaxation, TangentRelaxation

COVERAGE = 0.0  # in place of an exponent: phi(x) = min(x, 1), and members have no weights


@dataclass(frozen=True)
class Rows:
    size: int  # users; a root numbered `size` is someone who is never hired
    members: Table  # by row; never the row's own root
    roots: Ints
    stakes: Floats
    exponent: float = COVERAGE

    @property
    def is_coverage(self) -> bool:
        return self.exponent == COVERAGE

    @cached_property
    def of_user(self) -> Table:
        return self.members.transposed(self.size)

    @cached_property
    def of_root(self) -> Table:
        return Table(np.arange(len(self.roots) + 1), self.roots).transposed(self.size + 1)

    @cached_property
    def alone(self) -> Floats:
        alone = np.zeros(self.size + 1)
        _sum_alone(*self.members, self.stakes, self.exponent, alone)
        return alone

    def start(self) -> CoverageSelection | ConcaveSelection:
        return CoverageSelection(self) if self.is_coverage else ConcaveSelection(self)

    def exposure_to(self, users: Ints) -> Floats:
        hired, exposure = np.zeros(self.size, bool), np.zeros(len(self.roots))
        hired[users] = True
        _sum_exposure(*self.members, hired, exposure)
        return exposure

    def value_by_root(self, users: Ints) -> Floats:
        """Each user's part of f at this set."""
        exposure = self.exposure_to(users)
        values = self.stakes * (exposure > 0 if self.is_coverage else exposure**self.exponent)
        by_root = np.bincount(self.roots, values, self.size + 1)[:-1].astype(np.float64)
        by_root[users] = 0
        return by_root

    def restrict(self, users: Ints) -> "Rows":
        size = len(users)
        numbers = np.full(self.size + 1, size, np.int32)
        numbers[users] = np.arange(size)
        # Room for every entry, and for one merged row a user. Untouched pages cost nothing.
        most_rows, most_entries = len(self.roots) + size, len(self.members.items) + size + 1
        starts, members = np.zeros(most_rows + 1, np.int64), np.empty(most_entries, np.int32)
        weights = None if self.is_coverage else np.empty(most_entries)
        roots, stakes = np.empty(most_rows, np.int32), np.empty(most_rows)
        old = (*self.members, self.roots, self.stakes, self.exponent)
        rows = _restrict(*old, numbers, size, starts, members, weights, roots, stakes)
        entries = starts[rows]
        table = Table(
            starts[: rows + 1], members[:entries], None if weights is None else weights[:entries]
        )
        return Rows(size, table, roots[:rows], stakes[:rows], self.exponent)

    def relax(self, near: Ints) -> CoverageRelaxation | TangentRelaxation:
        if self.is_coverage:
            return CoverageRelaxation(self, near)
        if self.exponent < 1:
            return TangentRelaxation(self, near)
        # A cut is coverage with one row for each tie.
        sizes = np.diff(self.members.starts)
        ties = Table(starts_of(np.ones_like(self.members.items)), self.members.items)
        stakes = np.repeat(self.stakes, sizes) * np.asarray(self.members.weights)
        return Rows(self.size, ties, np.repeat(self.roots, sizes), stakes).relax(near)


@kernel
def _sum_alone(
    starts: Ints,
    members: Ints,
    weights: Floats | None,
    stakes: Floats,
    exponent: float,
    alone: Floats,
) -> None:
    for row in range(len(stakes)):
        for entry in range(starts[row], starts[row + 1]):
            part = 1.0 if weights is None else phi(weights[entry], exponent)
            alone[members[entry]] += stakes[row] * part


@kernel
def _sum_exposure(
    starts: Ints, members: Ints, weights: Floats | None, hired: Flags, exposure: Floats
) -> None:
    for row in range(len(exposure)):
        for entry in range(starts[row], starts[row + 1]):
            exposure[row] += hired[members[entry]] * (1.0 if weights is None else weights[entry])


@kernel
def _restrict(
    starts: Ints,
    members: Ints,
    weights: Floats | None,
    roots: Ints,
    stakes: Floats,
    exponent: float,
    numbers: Ints,
    size: int,
    new_starts: Ints,
    new_members: Ints,
    new_weights: Floats | None,
    new_roots: Ints,
    new_stakes: Floats,
) -> int:
    """Rows left with one member and a root that can't be hired are linear, so they merge."""
    merged = np.zeros(size)
    rows = end = 0
    for row in range(len(roots)):
        for entry in range(starts[row], starts[row + 1]):
            new_members[end] = numbers[members[entry]]
            if weights is not None and new_weights is not None:
                new_weights[end] = weights[entry]
            end += new_members[end] < size
        kept, root = end - new_starts[rows], numbers[roots[row]]
        if kept == 1 and root == size:
            end -= 1
            part = 1.0 if new_weights is None else phi(new_weights[end], exponent)
            merged[new_members[end]] += stakes[row] * part
        elif kept:
            new_roots[rows], new_stakes[rows], new_starts[rows + 1] = root, stakes[row], end
            rows += 1
    for user in range(size):
        new_members[end] = user
        if new_weights is not None:
            new_weights[end] = 1.0
        end += 1
        new_roots[rows], new_stakes[rows], new_starts[rows + 1] = size, merged[user], end
        rows += 1
    return rows
