"""A sparse matrix in compressed sparse row (CSR) form, which a kernel takes as one argument."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.objectives.kernel import inlined, kernel, prefetch, unsigned

AHEAD = 16  # entries whose places are being fetched


class CSR(NamedTuple):
    """Row i has the columns indices[indptr[i]:indptr[i + 1]], with `data` in the same places."""

    indptr: Ints  # int64
    indices: Ints  # int32
    data: Floats = np.empty(0)  # empty where every entry is 1

    def transposed(self, columns: int) -> "CSR":
        """The transpose, with each of its rows in rising order."""
        indptr, indices = np.zeros(columns + 2, np.int64), np.empty(len(self.indices), np.int32)
        out = CSR(indptr, indices, np.empty(len(self.data)))
        _transpose(self, out)
        return out._replace(indptr=indptr[:-1])

    def columns_of(self, rows: Ints, columns: int) -> Flags:
        """By column: whether any of these rows has it."""
        marks = np.zeros(columns, bool)
        for row in rows.tolist():
            marks[self.indices[self.indptr[row] : self.indptr[row + 1]]] = True
        return marks


def indptr_of(row_lengths: Ints | Flags) -> Ints:
    indptr = np.zeros(len(row_lengths) + 1, np.int64)
    np.cumsum(row_lengths, out=indptr[1:])
    return indptr


@inlined
def entries_of(indptr: Ints, row: int) -> range:
    """In a kernel: the places of one row's entries."""
    return range(unsigned(indptr[row]), unsigned(indptr[row + 1]))


@kernel
def _transpose(matrix: CSR, out: CSR) -> None:
    """Counting sort by column. out.indptr has one spare place, and starts as zeros."""
    indptr, indices, data = matrix
    cursors, out_indices, out_data = out
    # Counts sit two places late, so that using them as cursors leaves the row starts behind.
    for column in indices:
        cursors[unsigned(column + 2)] += 1
    for column in range(2, len(cursors)):
        cursors[column] += cursors[column - 1]
    last, starts = len(indices) - 1, cursors[1:]
    for row in range(len(indptr) - 1):
        for entry in range(indptr[row], indptr[row + 1]):
            prefetch(starts, indices[unsigned(min(entry + 2 * AHEAD, last))])
            prefetch(out_indices, starts[unsigned(indices[unsigned(min(entry + AHEAD, last))])])
            column = unsigned(indices[unsigned(entry)])
            place = unsigned(starts[column])
            starts[column] += 1
            out_indices[place] = row
            if len(data):
                out_data[place] = data[entry]
