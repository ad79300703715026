"""The cascade and threshold objectives: word spreading by chance along a network's ties."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.diffusion.live_edges import Board, lay_out
from planner.network.network import Network


@dataclass(frozen=True, kw_only=True)
class Spread:
    network: Network
    values: Floats  # by user: what reaching it is worth
    threshold: bool  # the linear threshold model, in which a user heeds one source at most
    strength: float = 1.0
    hops: int | None = None
    random_seed: int = 0

    @property
    def hop_limit(self) -> int:
        return self.hops or self.network.size

    @cached_property
    def slots(self) -> Ints:
        """How often each user is a root in one round of walks: more often if it is worth more."""
        counting = (self.values > 0) & (self.network.in_degrees > 0)
        if not counting.any():
            return np.zeros(self.network.size, np.int64)
        in_means = np.ceil(self.values / self.values[counting].mean() * (1 - 1e-9))
        return np.where(counting, in_means, 0).astype(np.int64)

    @cached_property
    def slot_values(self) -> Floats:
        return np.where(self.slots > 0, self.values / np.maximum(self.slots, 1), 0.0)

    @cached_property
    def board(self) -> Board:
        return lay_out(self.network, self.strength, threshold=self.threshold, hops=self.hop_limit)

    def random_key(self, stream: int) -> int:
        return int(np.random.SeedSequence([stream, self.random_seed]).generate_state(1, "u8")[0])
