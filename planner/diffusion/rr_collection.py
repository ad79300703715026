"""A growing collection of RR sets, the estimate of f that it gives, and how far to trust that."""

import math
from collections.abc import Sequence

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.progress import Progress, silent
from planner.diffusion.pool import Pool
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import Stream
from planner.diffusion.rr_sets import RRSets
from planner.objectives.coverage import Coverage
from planner.objectives.csr import CSR, indptr_of
from planner.objectives.rows import Rows

MEMORY_CAP = 2 << 30
# For each member and each set, with the index and the copies that a search makes.
ENTRY_BYTES, ROW_BYTES = 20, 120
VISIT_CAP = 500_000_000  # where almost no set meets a hire, time runs out before memory
ROUND_CAP = 100_000  # sets from each root: enough to see a ten-thousandth of a person
WAVE_VISITS = 4_000_000  # for each worker
Z_95 = 1.959964


class RRCollection:
    """RR sets whose roots are taken in turn from a shuffled cycle, which stratifies the sample.

    Only the users in `keep` are recorded. `size` counts the sets drawn, with or without them.
    """

    def __init__(
        self,
        diffusion: Diffusion,
        stream: Stream,
        keep: Flags,
        pool: Pool,
        *,
        first_meeting: bool = False,
    ) -> None:
        self._sampler = diffusion.sampler._replace(first_meeting=first_meeting)
        self._diffusion, self._keep, self._pool = diffusion, keep, pool
        self._key = stream.key(diffusion.random_seed)
        self._cycle = np.repeat(np.arange(len(keep), dtype=np.int32), diffusion.root_counts)
        np.random.default_rng(self._key).shuffle(self._cycle)
        nobody = np.zeros(0, np.int32)
        self._parts = [RRSets(nobody, nobody, nobody, visits=0)]
        self._objective: Coverage | None = None
        self.size = self.visits = self.bytes = 0
        self.capped = not len(self._cycle)  # it will grow no more

    def grow(self, size: float, progress: Progress = silent, step: str = "") -> None:
        """Reach about this many sets, or a cap. How many workers help makes no difference."""
        if self.capped:
            return
        rounds = size / len(self._cycle)
        goal = math.ceil(rounds) * len(self._cycle) if rounds > 1.5 else math.ceil(size)
        while self.size < goal and not self.capped:
            # Each leap is sized on the sets before it, so that none overshoots a cap by much.
            within_caps = int(self.size / self._fullness) if self.size else goal
            leap_end = min(goal, 8 * self.size + 4, max(within_caps, self.size + 1))
            while self.size < leap_end:
                progress(step, self.size / min(goal, max(within_caps, leap_end)))
                self._take_wave(leap_end - self.size)
            self.capped = self._fullness > 0.97

    @property
    def objective(self) -> Coverage:
        """The unbiased estimate of f: a row for each set, of weight root's value / rounds drawn."""
        if self._objective is None:
            roots, sizes, members = (
                np.concatenate([part[field] for part in self._parts], dtype=np.int32)
                for field in range(3)
            )
            self._parts = [RRSets(roots, sizes, members, self.visits)]
            weights = _exactly_summable(self._diffusion.root_values[roots] * self._scale)
            sets = CSR(indptr_of(sizes), members)
            self._objective = Coverage(Rows(len(self._keep), sets, roots, weights))
        return self._objective

    @property
    def max_row_weight(self) -> float:
        """The most that one set adds to an estimate."""
        return float(self._diffusion.root_values.max()) * self._scale

    def interval(self, users: Ints) -> tuple[float, float]:
        """The 95% normal interval for f(users), if they were chosen without this collection.

        After whole rounds the variance is that of a stratified sample, the sum over roots of
        a^2 n p (1 - p) n / (n - 1), for n sets of weight a of which a share p meets the users.
        Otherwise it is that of a simple random sample. With no hit, the rule of three applies.
        """
        by_root = self.objective.value_by_root(users)
        value = float(by_root.sum())
        if not value:
            return 0.0, 3 * self.max_row_weight if len(users) else 0.0
        margin = self._margin(by_root, by_root)
        return max(value - margin, 0.0), value + margin

    def margin_between(self, one: Sequence[int], other: Sequence[int]) -> float:
        """The 95% margin of f(one) - f(other). Only sets that meet just one of them add to it."""
        rows = self.objective.rows
        met = [
            (rows.exposure_to(users) > 0) & ~np.isin(rows.roots, users)
            for users in (np.array(one, np.int64), np.array(other, np.int64))
        ]
        signs, nobody = met[0] * 1.0 - met[1], np.zeros(0, np.int64)
        return self._margin(rows.sum_by_root(signs, nobody), rows.sum_by_root(abs(signs), nobody))

    def _margin(self, sums: Floats, sizes: Floats) -> float:
        """Of a sum in which each set counts +a, -a or 0. By root: that sum, and the sum of |a|."""
        reached = np.flatnonzero(sizes)
        if not len(reached):
            return 0.0
        parts = sums[reached]
        squares = self._diffusion.root_values[reached] * self._scale * sizes[reached]
        rounds, partial = divmod(self.size, len(self._cycle))
        if rounds > 1 and not partial:
            draws = rounds * self._diffusion.root_counts[reached]
            variance = float((squares - parts**2 / draws) @ (draws / (draws - 1)))
        else:
            variance = float(squares.sum() - parts.sum() ** 2 / self.size)
        return Z_95 * math.sqrt(max(variance, 0))

    def upper_confidence_bound(self, bound: float, risk: float) -> float:
        """Turn a bound on this collection into one on the true optimum, wrong with chance `risk`.

        The estimate of the true optimum is unbiased, and a Chernoff bound limits how far short it
        can fall: optimum <= (sqrt(bound + s) + sqrt(s))^2, with s = max_row_weight log(1/risk) / 2
        (OPIM: Tang, Tang, Xiao and Yuan, SIGMOD 2018).
        """
        slack = self._slack(risk)
        everyone = float(self._diffusion.root_values @ self._diffusion.root_counts)
        return min((math.sqrt(bound + slack) + math.sqrt(slack)) ** 2, everyone)

    def confidence_tangents(self, risk: float) -> list[tuple[float, float]]:
        """Lines (intercept, slope) above that concave bound, which all hold whenever it does.

        The tangent of slope 1 + t has the intercept s (1 + t)^2 / t, which is least at t = 1.
        """
        return [(self._slack(risk) * (1 + t) ** 2 / t, 1 + t) for t in 0.5 ** np.arange(14, -1, -1)]

    def _slack(self, risk: float) -> float:
        return self.max_row_weight * math.log(1 / risk) / 2

    @property
    def _fullness(self) -> float:
        """The share used of whichever cap is nearest."""
        rounds = self.size / len(self._cycle)
        return max(self.bytes / MEMORY_CAP, self.visits / VISIT_CAP, rounds / ROUND_CAP)

    @property
    def _scale(self) -> float:
        return len(self._cycle) / max(self.size, 1)

    def _take_wave(self, most: int) -> None:
        """Give each worker one block of roots, and wait for them all."""
        visits_each = (self.visits + 1) / (self.size + 1)
        count = min(most, math.ceil(WAVE_VISITS / visits_each) * self._pool.width)
        shares = self._pool.width if count * visits_each > 20_000 else 1
        edges = np.linspace(self.size, self.size + count, min(shares, count) + 1).astype(int)
        blocks = [
            (first, self._cycle[np.arange(first, last) % len(self._cycle)])
            for first, last in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)
        ]
        for part in self._pool.sample_rr_sets(self._sampler, self._keep, self._key, blocks):
            self._parts.append(part)
            self.visits += part.visits
            self.bytes += ENTRY_BYTES * len(part.members) + ROW_BYTES * len(part.roots)
        self.size += count
        self._objective = None


def _exactly_summable(weights: Floats) -> Floats:
    """Round to a grid on which no sum or difference rounds, so that running totals never drift."""
    grid = np.spacing(4 * weights.sum())
    return np.asarray(np.round(weights / grid) * grid)
