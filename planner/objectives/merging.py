"""One row for all the people who have the same pattern."""

import numpy as np

from planner.core.arrays import Ints
from planner.objectives.csr import CSR, indptr_of
from planner.objectives.rows import Rows

_MIX = np.uint64(0xBF58476D1CE4E5B9)
_Hashes = np.typing.NDArray[np.uint64]


def merged(rows: Rows) -> Rows:
    """Join the rows that have the same entries and root, and drop those worth nothing.

    Rows are compared by a 64-bit hash: among 10 million, a false match has a chance of 3 in a
    million, and would misplace one person.
    """
    _, firsts, patterns = np.unique(_hashes(rows), return_index=True, return_inverse=True)
    weights = np.zeros(len(rows.roots))
    weights[firsts] = np.bincount(patterns, rows.weights, len(firsts))
    kept = np.flatnonzero((weights > 0) & (np.diff(rows.members.indptr) > 0))
    return _taken(rows._replace(weights=weights), kept)


def canonical(rows: Rows) -> Rows:
    """Merged, and with rows and entries in an order that depends on nothing but their content."""
    rows = merged(rows)
    members = rows.members.transposed(rows.size).transposed(len(rows.roots))
    firsts, lengths = members.indices[members.indptr[:-1]], np.diff(members.indptr)
    order = np.lexsort((_hashes(rows), firsts, lengths, rows.roots))
    return _taken(rows._replace(members=members), order)


def _taken(rows: Rows, numbers: Ints) -> Rows:
    indptr, indices, data = rows.members
    lengths = np.diff(indptr)[numbers]
    starts = indptr_of(lengths)
    entries = np.arange(starts[-1]) + np.repeat(indptr[numbers] - starts[:-1], lengths)
    members = CSR(starts, indices[entries], data[entries] if len(data) else data)
    return Rows(rows.size, members, rows.roots[numbers], rows.weights[numbers])


def _hashes(rows: Rows) -> _Hashes:
    """By row, whatever the order of its entries."""
    indptr, indices, data = rows.members
    sums = np.zeros(len(indices) + 1, np.uint64)
    entries = _mixed(indices)
    np.cumsum(_mixed(entries + data.view(np.uint64)) if len(data) else entries, out=sums[1:])
    return _mixed(np.diff(sums[indptr]) + _mixed(~rows.roots.astype(np.int64)))


def _mixed(numbers: Ints | _Hashes) -> _Hashes:
    bits = numbers.astype(np.uint64) + _MIX
    for shift in (30, 27, 31):
        bits *= _MIX
        bits ^= bits >> np.uint64(shift)
    return bits
