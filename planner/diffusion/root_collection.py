"""RR sets drawn from their roots, which tells of every user at once."""

import math
from collections.abc import Sequence

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.progress import Progress, silent
from planner.diffusion.executor import Executor
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import Stream
from planner.diffusion.rr_collection import RRCollection, Span
from planner.diffusion.rr_sets import RRSets

ROUND_CAP = 100_000  # sets from each root: enough to see a ten-thousandth of a person


class RootCollection(RRCollection):
    """Roots are taken in turn from a shuffled cycle, which stratifies the sample.

    A set's weight is its root's value over the rounds drawn.
    """

    def __init__(
        self,
        diffusion: Diffusion,
        stream: Stream,
        keep: Flags,
        executor: Executor,
        *,
        first_meeting: bool = False,
    ) -> None:
        super().__init__(diffusion, stream, keep, executor.width)
        self._sampler, self._executor = (
            diffusion.sampler._replace(first_meeting=first_meeting),
            executor,
        )
        self._cycle = np.repeat(np.arange(len(keep), dtype=np.int32), diffusion.root_counts)
        np.random.default_rng(self._key).shuffle(self._cycle)
        self.capped = not len(self._cycle)

    def grow(self, size: float, progress: Progress = silent, step: str = "") -> None:
        if not self.capped and (rounds := size / len(self._cycle)) > 1.5:
            size = math.ceil(rounds) * len(self._cycle)
        super().grow(size, progress, step)

    @property
    def max_row_weight(self) -> float:
        return float(self._diffusion.root_values.max()) * self._scale

    def hits(self, users: Ints) -> float:
        return float(self.objective.rows.weights @ self._met_by(users)) / self.max_row_weight

    def _draw(self, spans: Sequence[Span]) -> list[RRSets]:
        blocks = [(first, self._roots(first, last - first)) for first, last in spans]
        return self._executor.sample_rr_sets(self._sampler, self._keep, self._key, blocks)

    def _roots(self, first: int, count: int) -> Ints:
        head = self._cycle[first % len(self._cycle) :][:count]
        rounds, rest = divmod(count - len(head), len(self._cycle))
        return np.concatenate([head, np.tile(self._cycle, rounds), self._cycle[:rest]])

    def _row_weights(self, roots: Ints) -> Floats:
        return self._diffusion.root_values[roots] * self._scale

    def _variance(self, signs: Floats) -> float:
        """After whole rounds it is that of a stratified sample.

        That is the sum over roots of a^2 n p (1 - p) n / (n - 1), for n sets of weight a of which
        a share p count.
        """
        rounds, partial = divmod(self.size, max(len(self._cycle), 1))
        if rounds <= 1 or partial:
            return super()._variance(signs)
        rows, nobody = self.objective.rows, np.zeros(0, np.int64)
        sums, sizes = (rows.sum_by_root(each, nobody) for each in (signs, abs(signs)))
        reached = np.flatnonzero(sizes)
        squares = self._row_weights(reached) * sizes[reached]
        draws = rounds * self._diffusion.root_counts[reached]
        return float((squares - sums[reached] ** 2 / draws) @ (draws / (draws - 1)))

    @property
    def _fullness(self) -> float:
        return max(super()._fullness, self.size / len(self._cycle) / ROUND_CAP)

    @property
    def _scale(self) -> float:
        return len(self._cycle) / max(self.size, 1)
