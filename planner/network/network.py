"""The ties into each user, as arrays, and the chance that each passes the word on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.dataset import Dataset
from planner.core.options import Weights


@dataclass(frozen=True)
class Network:
    """The ties in CSR form, by target.

    The users whose posts reach user v are sources[indptr[v]:indptr[v + 1]], biggest first.
    """

    indptr: Ints
    sources: Ints
    weights: Floats | None
    attention: Floats  # by user: the total weight of its ties in
    weights_are_chances: bool

    @classmethod
    def of(cls, dataset: Dataset) -> "Network":
        ties = dataset.ties
        users = np.arange(len(dataset.users) + 1, dtype=np.int32)
        return cls(
            indptr=np.searchsorted(ties["target"].to_numpy(), users),
            # NumPy's copies sit on huge pages, and spare Numba read-only versions of its kernels.
            sources=np.array(ties["source"].to_numpy()),
            weights=np.array(ties["weight"].to_numpy()) if "weight" in ties.columns else None,
            attention=dataset.users["attention"].to_numpy(),
            weights_are_chances=dataset.source.weights == Weights.PROBABILITY,
        )

    @property
    def size(self) -> int:
        return len(self.indptr) - 1

    @cached_property
    def in_degrees(self) -> Ints:
        return np.diff(self.indptr)

    def audiences(self, counted: Flags) -> Ints:
        """For each user, how many of these users its posts reach directly."""
        return np.bincount(self.sources[np.repeat(counted, self.in_degrees)], minlength=self.size)

    def even_chances(self, strength: float, *, exclusive: bool) -> Floats:
        """By user of an unweighted network: the chance of each of its ties in.

        Where a user heeds only one of its sources (`exclusive`), their chances sum to at most 1.
        """
        shared_out = min(strength, 1) if exclusive else strength
        return np.minimum(shared_out / np.maximum(self.in_degrees, 1), 1.0)

    def chances(self, strength: float, *, exclusive: bool) -> Floats:
        """By tie: min(strength * p, 1), where p is its probability if the weights are those.

        Otherwise p is its weight over the total weight into its target: the weighted cascade of
        Kempe, Kleinberg and Tardos (KDD 2003).
        """
        if self.weights is None:
            return np.repeat(self.even_chances(strength, exclusive=exclusive), self.in_degrees)
        if self.weights_are_chances:
            chances = self.weights * strength
        else:
            chances = self.weights / np.repeat(self.attention, self.in_degrees)
            chances *= strength
        np.minimum(chances, 1, out=chances)
        if exclusive:
            heeding = self.in_degrees > 0
            totals = np.add.reduceat(chances, self.indptr[:-1][heeding])
            chances /= np.repeat(np.maximum(totals, 1), self.in_degrees[heeding])
        return chances

    def highest_chances(self, strength: float) -> Floats:
        """By user: the highest chance among its ties in, or 0."""
        heeding = self.in_degrees > 0
        if self.weights is None:
            return self.even_chances(strength, exclusive=False) * heeding
        highest, chances = np.zeros(self.size), self.chances(strength, exclusive=False)
        highest[heeding] = np.maximum.reduceat(chances, self.indptr[:-1][heeding])
        return highest
