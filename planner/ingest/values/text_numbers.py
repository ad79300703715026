"""Number distinct texts as they stream past, in memory that grows only with the distinct ones.

This is a hash table with linear probing, worked a batch at a time so that the waits on memory
overlap. It is several times quicker than a cast to Categorical. Texts are never compared. Each is
known by 95 bits from two differently seeded hashes: among a hundred million texts, the chance that
any two share them is below one in 10**12. The hashes are not stored, so Polars may change them.
"""

import numpy as np
import polars as pl
from numpy.typing import NDArray

_STEP = 2**16  # texts at a time, so that the working arrays stay in the cache
_NUMBER_BITS = np.uint64(2**32 - 1)

Entries = NDArray[np.uint64]  # a row each: a hash, then half a hash above the text's number


class TextNumbers:
    def __init__(self) -> None:
        self._table: Entries = np.zeros((4 * _STEP, 2), np.uint64)
        self._texts = [pl.Series(dtype=pl.String)]
        self._count = 0

    def texts(self) -> pl.Series:
        """Those seen so far. The first has the number 1."""
        return pl.concat(self._texts, rechunk=True)

    def number(self, texts: pl.Series) -> NDArray[np.int32]:
        entries = np.empty((len(texts), 2), np.uint64)
        np.bitwise_or(texts.hash(1).to_numpy(), 1, out=entries[:, 0])  # 0 marks a free slot
        np.bitwise_and(texts.hash(2).to_numpy(), ~_NUMBER_BITS, out=entries[:, 1])
        numbers = np.empty(len(texts), np.int32)
        firsts = [np.empty(0, np.intp)]
        for start in range(0, len(texts), _STEP):
            part = slice(start, start + _STEP)
            numbers[part], new = self._number_step(entries[part])
            firsts.append(start + new)
        # Adding nothing makes a copy, which lets go of the block that the texts point into.
        self._texts.append(texts.gather(np.concatenate(firsts)) + "")
        return numbers

    def _number_step(self, entries: Entries) -> tuple[Entries, NDArray[np.intp]]:
        """Each entry's number, and the rows that brought a new text."""
        if 2 * (self._count + len(entries)) > len(self._table):
            self._grow()
        slots = self._place(entries)
        numbers = self._table.take(slots, axis=0)[:, 1] & _NUMBER_BITS
        unnumbered = np.flatnonzero(numbers == 0)
        new_slots, first, same = np.unique(slots[unnumbered], True, True)
        fresh = np.arange(1, len(new_slots) + 1, dtype=np.uint64) + np.uint64(self._count)
        self._table[new_slots, 1] |= fresh
        self._count += len(fresh)
        numbers[unnumbered] = fresh[same]
        return numbers, unnumbered[first]

    def _place(self, entries: Entries) -> NDArray[np.intp]:
        """Each entry's slot, which it takes if it has none yet."""
        last = len(self._table) - 1
        slots = (entries[:, 0] >> np.uint64(64 - last.bit_length())).astype(np.intp)
        waiting, tried = np.arange(len(entries)), slots
        while len(waiting):
            found = self._table.take(tried, axis=0)
            free = np.flatnonzero(found[:, 0] == 0)
            self._table[tried[free]] = entries[free]  # of several that want a slot, one gets it
            found[free] = self._table.take(tried[free], axis=0)
            found ^= entries
            missed = np.flatnonzero(found[:, 0] | (found[:, 1] & ~_NUMBER_BITS))
            waiting, entries = waiting[missed], entries.take(missed, axis=0)
            tried = slots[waiting] = (tried[missed] + 1) & last
        return slots

    def _grow(self) -> None:
        old, self._table = self._table, np.zeros((4 * len(self._table), 2), np.uint64)
        for start in range(0, len(old), _STEP):
            part = old[start : start + _STEP]
            self._place(part[part[:, 0] != 0])
