"""The row form, which every objective takes:

    f(S) = sum over rows j of  a_j * [root_j not in S] * phi(sum over u in S of w_uj)

a_j is the row's weight, and phi is concave and rising with phi(0) = 0. A hired user is paid, not
won, so the rows rooted at it stop counting. That makes f non-monotone; it is still submodular.
"""

from typing import NamedTuple, Protocol

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.record import Phi
from planner.objectives.csr import CSR, entries_of
from planner.objectives.kernel import inlined, kernel, unsigned
from planner.solve.objective import Boundable


class RowObjective(Boundable, Protocol):
    """What planning asks of an objective, beyond what the solvers do."""

    def restrict(self, users: Ints) -> "RowObjective": ...

    def value_by_root(self, users: Ints) -> Floats:
        """Each user's part of f at this set: the sum of the rows rooted at it."""

    def description(self) -> "Description": ...


class Description(NamedTuple):
    """An objective as data alone, from which a program in another language can compute it."""

    rows: "Rows"
    phi: Phi
    owners: Ints  # by element: its member of the rows
    chances: Floats  # by element: the share of that member's pool that it reaches
    exponent: float = 1.0

    @classmethod
    def of_users(cls, rows: "Rows", phi: Phi, exponent: float = 1.0) -> "Description":
        return cls(rows, phi, np.arange(rows.size), np.ones(rows.size), exponent)


class Rows(NamedTuple):
    """The form's data, without phi."""

    size: int  # users; a root numbered `size` is someone who is never hired
    members: CSR  # w, rows by users; a row never holds its own root
    roots: Ints
    weights: Floats  # a

    def exposure_to(self, users: Ints) -> Floats:
        """By row: the sum of w over these users."""
        hired = np.zeros(self.size, bool)
        hired[users] = True
        exposure = np.zeros(len(self.roots))
        _sum_exposure(self.members, hired, exposure)
        return exposure

    def sum_by_root(self, phis: Floats, users: Ints) -> Floats:
        """By user: the sum of a_j * phis_j over its rows, or 0 for one of `users`."""
        sums = np.bincount(self.roots, self.weights * phis, self.size + 1)[:-1].astype(np.float64)
        sums[users] = 0
        return sums

    def singleton_values(self, exponent: float = 1.0) -> Floats:
        """f({u}) for phi(w) = w ** exponent, with a spare last place for the unhireable root."""
        values = np.zeros(self.size + 1)
        _sum_singletons(self, exponent, values)
        return values

    def restricted(self, users: Ints, exponent: float = 1.0) -> "Rows":
        """The same f on these users alone, renumbered in the order given."""
        size = len(users)
        numbers = np.full(self.size + 1, size, np.int32)
        numbers[users] = np.arange(size)
        # Room for every entry, and for one merged row a user. Untouched pages cost nothing.
        rows, entries = len(self.roots) + size, len(self.members.indices) + size + 1
        indptr, indices = np.zeros(rows + 1, np.int64), np.empty(entries, np.int32)
        data = np.empty(entries if len(self.members.data) else 0)
        out = Rows(size, CSR(indptr, indices, data), np.empty(rows, np.int32), np.empty(rows))
        rows = _restrict(self, exponent, numbers, np.zeros(size), out)
        members = CSR(indptr[: rows + 1], indices[: indptr[rows]], data[: indptr[rows]])
        return Rows(size, members, out.roots[:rows], out.weights[:rows])

    def inverted(self) -> "RowIndex":
        one_root_each = CSR(np.arange(len(self.roots) + 1), self.roots)
        return RowIndex(self.members.transposed(self.size), one_root_each.transposed(self.size + 1))


class RowIndex(NamedTuple):
    """The inverted index: by user, the rows that it is in and the rows rooted at it."""

    of_member: CSR
    of_root: CSR

    def rows_of(self, users: Ints) -> Ints:
        """The rows that any of these users is a member or the root of, in rising order."""
        met, own = (matrix.columns_of(users, len(self.of_root.indices)) for matrix in self)
        return np.flatnonzero(met | own)


@inlined
def power(exposure: float, exponent: float) -> float:
    """exposure ** exponent, quickly for the usual exponents."""
    if exponent == 0.5:
        return float(np.sqrt(exposure))
    return float(exposure if exponent == 1 else exposure**exponent)


@kernel
def _sum_singletons(rows: Rows, exponent: float, values: Floats) -> None:
    _, (indptr, members, w), _, weights = rows
    for row in range(len(weights)):
        weight = weights[row]
        for entry in entries_of(indptr, row):
            phi = power(w[entry], exponent) if len(w) else 1.0
            values[unsigned(members[entry])] += weight * phi


@kernel
def _sum_exposure(matrix: CSR, hired: Flags, exposure: Floats) -> None:
    indptr, members, w = matrix
    for row in range(len(exposure)):
        total = 0.0
        for entry in entries_of(indptr, row):
            if hired[unsigned(members[entry])]:
                total += w[entry] if len(w) else 1.0
        exposure[row] = total


@kernel
def _restrict(rows: Rows, exponent: float, numbers: Ints, merged: Floats, out: Rows) -> int:
    """Fill `out`, and return its number of rows. numbers[u] is u's new number, or out.size.

    Rows left with one member and a root that can't be hired are linear in that member, so each
    member's are merged into one row with w = 1. Their weights are summed in `merged`.
    """
    _, (indptr, members, w), roots, weights = rows
    size, (new_indptr, new_members, new_w), new_roots, new_weights = out
    count = end = 0
    for row in range(len(roots)):
        for entry in entries_of(indptr, row):
            new_members[unsigned(end)] = number = numbers[unsigned(members[entry])]
            if len(w):
                new_w[end] = w[entry]
            end += number < size
        kept, root = end - new_indptr[count], numbers[roots[row]]
        if kept == 1 and root == size:
            end -= 1
            phi = power(new_w[end], exponent) if len(w) else 1.0
            merged[new_members[end]] += weights[row] * phi
        elif kept:
            new_roots[count], new_weights[count], new_indptr[count + 1] = root, weights[row], end
            count += 1
    for user in range(size):
        new_members[end] = user
        if len(w):
            new_w[end] = 1.0
        end += 1
        new_roots[count], new_weights[count], new_indptr[count + 1] = size, merged[user], end
        count += 1
    return count
