"""The objective behind a plan, exact or sampled, and how large its samples must be."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from planner.arrays import Ints
from planner.campaign.market import Market, Users
from planner.campaign.scores import Measurement, Scores, everyone_in
from planner.objectives.pool import Pool
from planner.objectives.revenue import revenue
from planner.objectives.rows import Rows
from planner.objectives.sample import Sample, Stream
from planner.objectives.spread import Spread
from planner.options import ObjectiveName
from planner.progress import Progress
from planner.solve.refine import restarted_greedy

MARGIN = 0.01  # the interval aimed for
# The choosing sample may triple twice. The bound's 5% risk of being wrong is shared out.
RISKS = (0.04, 0.007, 0.003)
FIRST_WALKS = 512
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

    def __init__(self, market: Market) -> None:
        self._rows = revenue(market.network, market.values, market.options.exponent)

    def attempts(self, budget: Decimal) -> Iterator[Evidence]:
        yield Evidence(self._rows)

    def measure(self, users: Users, others: Sequence[Users]) -> Measurement:
        scores = Scores(self._rows, everyone_in([users, *others]))
        return Measurement(users=users, rows=self._rows, scores=scores, interval=None)

    def scores(self, like: Measurement, sets: Sequence[Users]) -> Scores:
        return Scores(self._rows, everyone_in([like.users, *sets]))


class Sampled:
    """Cascade and threshold: choose on one sample, and take every figure from another."""

    def __init__(self, market: Market, pool: Pool, progress: Progress) -> None:
        self._market, self._pool, self._progress = market, pool, progress
        options = market.options
        self.spread = Spread(
            network=market.network,
            values=market.values,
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
        """The sample's size depends on `users` alone, so one set always gets the same value."""
        everyone, hired = everyone_in([users, *others]), np.array(users, np.int64)
        sample = self._check_sample(self.spread, everyone)

        def grow(walks: float) -> Measurement:
            sample.grow(walks, self._progress, "Checking on a fresh sample")
            return Measurement(
                users=users,
                rows=sample.rows,
                scores=Scores(sample.rows, everyone),
                interval=sample.interval(hired),
                walks=sample.walks,
                visits=sample.visits,
            )

        measured = grow(FIRST_WALKS)
        if sample.capped or not self._market.audiences[hired].any():
            return measured if sample.capped else replace(measured, interval=(0.0, 0.0))
        while (
            hits := measured.scores(users) / sample.top_stake
        ) < PILOT_HITS and not sample.capped:
            measured = grow(sample.walks * _growth(hits, PILOT_HITS))
        measured = grow(CHECKING.walks(sample, hits))
        while measured.margin > MARGIN and not sample.capped:
            measured = grow(sample.walks * 1.05 * (measured.margin / MARGIN) ** 2)
        return measured

    def scores(self, like: Measurement, sets: Sequence[Users], strength: float = 1) -> Scores:
        """Score other sets beside the measured one, or with word spreading less well.

        Where walks are dear only the first of them are taken again, and the scores are scaled so
        that the measured set keeps its value.
        """
        spread = self.spread
        if strength != 1:
            spread = replace(spread, strength=spread.strength * strength)
        everyone = everyone_in([like.users, *sets])
        sample = self._check_sample(spread, everyone)
        share = max(CHECKING.cheap_visits / max(like.visits, 1), 0.25)
        sample.grow(like.walks * min(share, 1), self._progress, "Trying other plans")
        scores = Scores(sample.rows, everyone)
        if strength == 1 and share < 1 and (value := scores(like.users)):
            stakes = sample.rows.stakes * (like.scores(like.users) / value)
            return Scores(replace(sample.rows, stakes=stakes), everyone)
        return scores

    def _check_sample(self, spread: Spread, users: Ints) -> Sample:
        keep = np.zeros(spread.network.size, bool)
        keep[users] = True
        return Sample(spread, Stream.CHECK, keep, self._pool)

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


def _growth(hits: float, wanted: float) -> float:
    return float(np.clip(1.3 * wanted / max(hits, 1), 2, 16))


Model = Exact | Sampled
