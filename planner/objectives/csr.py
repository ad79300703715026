"""Ragged lists of numbers, packed end to end."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.objectives.kernel import kernel, prefetch

AHEAD = 16  # entries whose places are being fetched


class Table(NamedTuple):
    """List i is items[starts[i]:starts[i + 1]], with a weight for each item or for none."""

    starts: Ints
    items: Ints
    weights: Floats | None = None

    def transposed(self, size: int) -> "Table":
        """For each item below `size`, the lists that hold it, in rising order."""
        starts, lists = np.zeros(size + 2, np.int64), np.empty(len(self.items), np.int32)
        weights = None if self.weights is None else np.empty(len(self.items))
        _transpose(*self, starts, lists, weights)
        return Table(starts[:-1], lists, weights)


def starts_of(sizes: Ints) -> Ints:
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


@kernel
def _transpose(
    starts: Ints,
    items: Ints,
    weights: Floats | None,
    new_starts: Ints,
    new_items: Ints,
    new_weights: Floats | None,
) -> None:
    # Counts sit two places late, so that using them as cursors leaves the starts behind.
    for item in items:
        new_starts[item + 2] += 1
    for item in range(2, len(new_starts)):
        new_starts[item] += new_starts[item - 1]
    for row in range(len(starts) - 1):
        for entry in range(starts[row], starts[row + 1]):
            prefetch(new_starts, items[min(entry + 2 * AHEAD, len(items) - 1)] + 1)
            prefetch(new_items, new_starts[items[min(entry + AHEAD, len(items) - 1)] + 1])
            place = new_starts[items[entry] + 1]
            new_starts[items[entry] + 1] = place + 1
            new_items[place] = row
            if weights is not None and new_weights is not None:
                new_weights[place] = weights[entry]
