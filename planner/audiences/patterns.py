"""From ties to rows over creators, with one row for all the people who have the same pattern."""

import numpy as np

from planner.audiences.creators import Creators
from planner.core.arrays import Flags, Floats, Ints
from planner.network.network import Network
from planner.objectives.csr import CSR, indptr_of
from planner.objectives.merging import merged
from planner.objectives.revenue import rows_of_ties
from planner.objectives.rows import Rows


def pattern_rows(
    network: Network, creators: Creators, kept: Flags, chances: Floats, values: Floats
) -> Rows:
    """Everyone with a tie from a kept creator, worth their value. `chances` go by tie.

    A creator with several offers is left out as someone to reach, since f would not be submodular
    if any of its offers took it out of the count.
    """
    numbers = creators.numbers_in(network.size)
    counts = np.ones(network.size + len(numbers), bool)
    counts[numbers[creators.column("offers") > 1]] = False
    ties = rows_of_ties(network, values * counts[: network.size], chances)
    creator_of = np.full(len(counts), len(numbers), np.int32)  # every source of a tie is one
    creator_of[numbers] = np.arange(len(numbers))
    members = ties.members._replace(indices=creator_of[ties.members.indices])
    rows = Rows(len(numbers), members, creator_of[ties.roots], ties.weights)
    return merged(_only(rows, kept))


def stacked(first: Rows, second: Rows) -> Rows:
    indptr = np.append(first.members.indptr, second.members.indptr[1:] + first.members.indptr[-1])
    indices = np.append(first.members.indices, second.members.indices)
    data = np.append(first.members.data, second.members.data)
    roots, weights = np.append(first.roots, second.roots), np.append(first.weights, second.weights)
    return Rows(first.size, CSR(indptr, indices, data), roots, weights)


def segment_rows(sizes: Floats, chances: Floats) -> Rows:
    """Segments of unnamed people. chances[c, u] is t for segment c and creator u."""
    segments, creators = np.nonzero(chances)
    indptr = indptr_of(np.bincount(segments, minlength=len(sizes)))
    members = CSR(indptr, creators.astype(np.int32), chances[segments, creators])
    return Rows(chances.shape[1], members, np.full(len(sizes), chances.shape[1], np.int32), sizes)


def private_rows(sizes: Floats) -> Rows:
    """For each creator, a segment that is in its pool and in no other."""
    count = len(sizes)
    members = CSR(np.arange(count + 1), np.arange(count, dtype=np.int32), np.ones(count))
    return Rows(count, members, np.full(count, count, np.int32), sizes)


def by_offer(rows: Rows, owners: Ints, chances: Floats) -> Rows:
    """The rows over offers that act independently, each with its creator's t times its own q."""
    indptr, creators, data = rows.members
    firsts = np.searchsorted(owners, np.arange(rows.size + 1)).astype(np.int32)
    counts = np.diff(firsts)[creators]
    starts = indptr_of(counts)
    offers = np.repeat(firsts[creators] - starts[:-1], counts) + np.arange(starts[-1])
    members = CSR(
        starts[indptr], offers.astype(np.int32), np.repeat(data, counts) * chances[offers]
    )
    return Rows(len(owners), members, firsts[rows.roots], rows.weights)


def _only(rows: Rows, kept: Flags) -> Rows:
    """Without the other creators' entries."""
    indptr, indices, data = rows.members
    if (wanted := kept[indices]).all():
        return rows
    return rows._replace(members=CSR(indptr_of(wanted)[indptr], indices[wanted], data[wanted]))
