"""The objective behind a plan, exact or sampled, and how large its samples must be."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from planner.campaign.instance import Instance, Users
from planner.campaign.scores import Measurement, Scores, everyone_in, margin_of
from planner.core.arrays import Ints
from planner.core.options import ObjectiveName
from planner.core.progress import Progress
from planner.diffusion.pool import Pool
from planner.diffusion.process import Spread
from planner.diffusion.rr_collection import Sample, Stream
from planner.objectives.revenue import revenue
from planner.objectives.rows import Rows
from planner.solve.refine import restarted_greedy

MARGIN = 0.01  # the interval aimed for
# The choosing sample may triple twice. The bound's 5% risk of being wrong is shared out.
RISKS = (0.04, 0.007, 0.003)
FIRST_WALKS = 512
CHECKING_STEP = "Checking on a fresh sample"
PILOT_HITS = 500


class Appetite(NamedTuple):
    """How many walks should meet the plan ("hits"): `least`, and up to `most` while it is cheap."""

    least: float
    most: float
    cheap_visits: float

    def walks(self, sample: Sample, hits: float) -> float:
        cheap = self.cheap_visits * sample.walks / sample.visits
        return float(np.clip(cheap, *(np.array(self[:2]) * sample.walks / max(hits, 1))))


CHOOSING = Appetite(least=15_000, most=70_000, cheap_visits=20e6)
CHECKING = Appetite(least=10_000, most=45_000, cheap_visits=10e6)
# With few hits for each seed, the search picks users for their luck in the sample.
CHOOSING_PER_SEED = Appetite(least=150, most=400, cheap_visits=CHOOSING.cheap_visits)


class Evidence(NamedTuple):
    """Rows to choose on."""

    rows: Rows
    sample: Sample | None = None  # None where the rows are exact
    risk: float = 0.0

    def true_bound(self, bound_on_rows: float) -> float:
        return self.sample.lifted(bound_on_rows, self.risk) if self.sample else bound_on_rows


class Exact:
    """Revenue: one set of rows serves for choosing and for every figure."""

    def __init__(self, instance: Instance) -> None:
        self._rows = revenue(instance.network, instance.values, instance.options.exponent)

    def attempts(self, budget: Decimal) -> Iterator[Evidence]:
        yield Evidence(self._rows)

    def measure(self, users: Users, others: Sequence[Users]) -> Measurement:
        scores = Scores(self._rows, everyone_in([users, *others]))
        return Measurement(users=users, rows=self._rows, scores=scores, interval=None)

    def scores(self, like: Measurement, sets: Sequence[Users]) -> Scores:
        return Scores(self._rows, everyone_in([like.users, *sets]))


class Sampled:
    """Cascade and threshold: choose on one sample, and take every figure from another."""

    def __init__(self, instance: Instance, pool: Pool, progress: Progress) -> None:
        self._market, self._pool, self._progress = instance, pool, progress
        options = instance.options
        self.spread = Spread(
            network=instance.network,
            values=instance.values,
            threshold=options.objective == ObjectiveName.THRESHOLD,
            strength=options.strength,
            hops=options.hops,
            random_seed=options.random_seed,
        )

    def attempts(self, budget: Decimal) -> Iterator[Evidence]:
        """Ever larger samples to choose on. Their sizes come from a pilot, not from themselves."""
        walks = self._walks_for_choosing(budget)
        sample = Sample(self.spread, Stream.CHOICE, self._market.hireable, self._pool)
        for attempt, risk in enumerate(RISKS):
            sample.grow(walks * 3**attempt, self._progress, "Sampling how word spreads")
            yield Evidence(sample.rows, sample, risk)
            if sample.capped:
                return

    def measure(self, users: Users, others: Sequence[Users]) -> Measurement:
        """Sample sizes depend on `users` alone, so one set always gets the same value."""
        everyone, hired = everyone_in([users, *others]), np.array(users, np.int64)
        sample = self._check_sample(self.spread, everyone)
        sample.grow(FIRST_WALKS)
        interval = 0.0, 0.0
        if sample.walks and self._market.audiences[hired].any():
            while (hits := _hits(sample, hired)) < PILOT_HITS and not sample.capped:
                sample.grow(sample.walks * _growth(hits, PILOT_HITS), self._progress, CHECKING_STEP)
            sample.grow(CHECKING.walks(sample, hits), self._progress, CHECKING_STEP)
            interval = self._tight_interval(sample, hired)
        low, high = interval
        rows = _scaled(sample.rows, hired, (low + high) / 2) if low else sample.rows
        return Measurement(
            users=users,
            rows=rows,
            scores=Scores(rows, everyone),
            interval=interval,
            walks=sample.walks,
        )

    def scores(self, like: Measurement, sets: Sequence[Users], strength: float = 1) -> Scores:
        """Score other sets on the walks that `like` took, or with word spreading less well."""
        spread = self.spread
        if strength != 1:
            spread = replace(spread, strength=spread.strength * strength)
        everyone = everyone_in([like.users, *sets])
        sample = self._check_sample(spread, everyone)
        sample.grow(like.walks, self._progress, "Trying other plans")
        if strength != 1:
            return Scores(sample.rows, everyone)
        hired = np.array(like.users, np.int64)
        return Scores(_scaled(sample.rows, hired, like.scores(like.users)), everyone)

    def _tight_interval(self, sample: Sample, hired: Ints) -> tuple[float, float]:
        """If whole walks left the interval too wide, narrow it with cheaper ones."""
        low, high = sample.interval(hired)
        if low == 0 or margin_of(low, high) <= MARGIN:
            return low, high
        walks: float = sample.walks
        total = self._check_sample(self.spread, hired, first_meeting=True)
        while margin_of(low, high) > MARGIN and not total.capped:
            walks *= 1.05 * (margin_of(low, high) / MARGIN) ** 2
            total.grow(walks, self._progress, CHECKING_STEP)
            walks, (low, high) = total.walks, total.interval(hired)
        return low, high

    def _check_sample(self, spread: Spread, users: Ints, *, first_meeting: bool = False) -> Sample:
        keep = np.zeros(spread.network.size, bool)
        keep[users] = True
        return Sample(spread, Stream.CHECK, keep, self._pool, first_meeting=first_meeting)

    def _walks_for_choosing(self, budget: Decimal) -> float:
        pilot = Sample(self.spread, Stream.PILOT, self._market.hireable, self._pool)
        walks = float(FIRST_WALKS)
        while True:
            pilot.grow(walks, self._progress, "Sizing the sample")
            problem = self._market.problem(pilot.rows, budget)
            if not pilot.walks or not self._market.audiences[problem.contenders].any():
                return FIRST_WALKS
            rough = restarted_greedy(problem, [()], strong_starts=1).choice
            hits = (problem.start().value + rough.value) / pilot.top_stake
            enough = max(PILOT_HITS, 8 * len(rough.users))
            if hits >= enough or pilot.capped or pilot.visits > CHOOSING.cheap_visits:
                hits_each = hits / max(len(rough.users), 1)
                return max(CHOOSING.walks(pilot, hits), CHOOSING_PER_SEED.walks(pilot, hits_each))
            walks = pilot.walks * _growth(hits, enough)


def _hits(sample: Sample, hired: Ints) -> float:
    return float(sample.rows.value_by_root(hired).sum()) / sample.top_stake


def _scaled(rows: Rows, hired: Ints, value: float) -> Rows:
    """Keep what the rows say of shares and rivals, but give these hires a better-known value."""
    present = float(rows.value_by_root(hired).sum())
    return replace(rows, stakes=rows.stakes * (value / present)) if present else rows


def _growth(hits: float, wanted: float) -> float:
    return float(np.clip(1.3 * wanted / max(hits, 1), 2, 16))


Model = Exact | Sampled
