"""A growing sample of reverse walks, and how far to trust what it says."""

import math
from enum import IntEnum

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.core.progress import Progress, silent
from planner.diffusion.pool import Pool
from planner.diffusion.process import Spread
from planner.diffusion.rr_sets import Walked
from planner.objectives.csr import Table, starts_of
from planner.objectives.rows import Rows

MEMORY_CAP = 2 << 30
# For each member and each walk, with the index and the copies that a search makes.
ENTRY_BYTES, ROW_BYTES = 20, 120
VISIT_CAP = 500_000_000  # where almost no walk meets a hire, time runs out before memory
ROUND_CAP = 100_000  # walks from each root: enough to see a ten-thousandth of a person
WAVE_VISITS = 4_000_000  # for each worker
Z_95 = 1.959964


class Stream(IntEnum):
    """Independent supplies of randomness."""

    PILOT = 0
    CHOICE = 1
    CHECK = 2
    FORWARD = 3


class Sample:
    """Walks from roots taken in turn from a shuffled cycle. Only users in `keep` are recorded."""

    def __init__(
        self,
        spread: Spread,
        stream: Stream,
        keep: Flags,
        pool: Pool,
        *,
        first_meeting: bool = False,
    ) -> None:
        self._board = spread.board._replace(first_meeting=first_meeting)
        self._spread, self._keep, self._pool = spread, keep, pool
        self._key = spread.random_key(stream)
        self._cycle = np.repeat(np.arange(len(keep), dtype=np.int32), spread.slots)
        np.random.default_rng(self._key).shuffle(self._cycle)
        nobody = np.zeros(0, np.int32)
        self._parts = [Walked(nobody, nobody, nobody, visits=0)]
        self._rows: Rows | None = None
        self.walks = self.visits = self.bytes = 0
        self.capped = not len(self._cycle)  # it will grow no more

    def grow(self, walks: float, progress: Progress = silent, step: str = "") -> None:
        """Reach about this many walks, or a cap. How many workers help makes no difference."""
        if self.capped:
            return
        rounds = walks / len(self._cycle)
        goal = math.ceil(rounds) * len(self._cycle) if rounds > 1.5 else math.ceil(walks)
        while self.walks < goal and not self.capped:
            # Each leap is sized on the walks before it, so that none overshoots a cap by much.
            within_caps = int(self.walks / self._fullness) if self.walks else goal
            leap_end = min(goal, 8 * self.walks + 4, max(within_caps, self.walks + 1))
            while self.walks < leap_end:
                progress(step, self.walks / min(goal, max(within_caps, leap_end)))
                self._take_wave(leap_end - self.walks)
            self.capped = self._fullness > 0.97

    @property
    def rows(self) -> Rows:
        if self._rows is None:
            roots, sizes, members = (
                np.concatenate([part[field] for part in self._parts], dtype=np.int32)
                for field in range(3)
            )
            self._parts = [Walked(roots, sizes, members, self.visits)]
            stakes = _exactly_summable(self._spread.slot_values[roots] * self._scale)
            self._rows = Rows(len(self._keep), Table(starts_of(sizes), members), roots, stakes)
        return self._rows

    @property
    def top_stake(self) -> float:
        """The most that one walk adds to an estimate."""
        return float(self._spread.slot_values.max()) * self._scale

    def interval(self, users: Ints) -> tuple[float, float]:
        """Where the true value of this set lies, at 95%, if it was chosen without this sample."""
        by_root = self.rows.value_by_root(users)
        value = float(by_root.sum())
        if not value:
            return 0.0, 3 * self.top_stake if len(users) else 0.0  # the rule of three
        reached = np.flatnonzero(by_root)
        parts, stakes = by_root[reached], self._spread.slot_values[reached] * self._scale
        rounds, partial = divmod(self.walks, len(self._cycle))
        if rounds > 1 and not partial:
            # Every root had its exact share of the walks, so only chance within a root is left.
            draws = rounds * self._spread.slots[reached]
            variance = float((stakes * parts - parts**2 / draws) @ (draws / (draws - 1)))
        else:
            variance = float(stakes @ parts) - value**2 / self.walks
        margin = Z_95 * math.sqrt(max(variance, 0))
        return max(value - margin, 0.0), value + margin

    def lifted(self, bound: float, risk: float) -> float:
        """Turn a bound on this sample into one on the true optimum, wrong with chance `risk`.

        The sample's value of the true optimum is unbiased, and a Chernoff bound limits how far
        short it can fall (Tang, Tang, Xiao and Yuan, SIGMOD 2018).
        """
        slack = self.top_stake * math.log(1 / risk) / 2
        lifted = (math.sqrt(bound + slack) + math.sqrt(slack)) ** 2
        return min(lifted, float(self._spread.slot_values @ self._spread.slots))

    @property
    def _fullness(self) -> float:
        rounds = self.walks / len(self._cycle)
        return max(self.bytes / MEMORY_CAP, self.visits / VISIT_CAP, rounds / ROUND_CAP)

    @property
    def _scale(self) -> float:
        return len(self._cycle) / max(self.walks, 1)

    def _take_wave(self, most: int) -> None:
        visits_each = (self.visits + 1) / (self.walks + 1)
        count = min(most, math.ceil(WAVE_VISITS / visits_each) * self._pool.width)
        shares = self._pool.width if count * visits_each > 20_000 else 1
        edges = np.linspace(self.walks, self.walks + count, min(shares, count) + 1).astype(int)
        blocks = [
            (first, self._cycle[np.arange(first, last) % len(self._cycle)])
            for first, last in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)
        ]
        for part in self._pool.walk(self._board, self._keep, self._key, blocks):
            self._parts.append(part)
            self.visits += part.visits
            self.bytes += ENTRY_BYTES * len(part.members) + ROW_BYTES * len(part.roots)
        self.walks += count
        self._rows = None


def _exactly_summable(stakes: Floats) -> Floats:
    """Round to a grid on which no sum or difference rounds, so that running totals never drift."""
    grid = np.spacing(4 * stakes.sum())
    return np.asarray(np.round(stakes / grid) * grid)
