"""Influence spread, estimated from RR sets: choose on one sample, take figures from another."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import numpy as np

from planner.campaign.baselines import Rankings
from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.models.model import Estimate, Model
from planner.campaign.models.spread_risk import diffusion_of, spread_risk
from planner.campaign.scores import MARGIN, Measurement, Scores, everyone_in, margin_of
from planner.core.arrays import Ints
from planner.core.record import Risk
from planner.core.workers import Workers
from planner.diffusion.pool import Pool
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import Stream
from planner.diffusion.rr_collection import RRCollection
from planner.objectives.coverage import Coverage
from planner.solve.refine import Effort, restarted_greedy

EFFORT = Effort(steps=5_000_000, tolerance=0.003, patience=6)  # the rest is noise
# The choosing sample may triple twice. The bound's 5% risk of being wrong is shared out.
RISKS = (0.04, 0.007, 0.003)
FIRST_SETS = 512
PILOT_HITS = 500
CHECKING_STEP = "Checking on a fresh sample"


class SampleSizePolicy(NamedTuple):
    """How many RR sets should meet the plan (hits): `least`, and up to `most` while it is cheap.

    An estimate's relative error goes as 1 / sqrt(hits), whatever the size of the network.
    """

    least: float
    most: float
    cheap_visits: float

    def size(self, sample: RRCollection, hits: float) -> float:
        """The number of sets to draw, going by a sample that had this many hits."""
        cheap = self.cheap_visits * sample.size / sample.visits
        return float(np.clip(cheap, *(np.array(self[:2]) * sample.size / max(hits, 1))))


CHOOSING = SampleSizePolicy(least=15_000, most=70_000, cheap_visits=20e6)
CHECKING = SampleSizePolicy(least=10_000, most=45_000, cheap_visits=10e6)
WEAKEST = CHECKING._replace(least=0, most=CHECKING.least)  # of several plans scored together
# With few hits for each seed, the search picks users for their luck in the sample.
CHOOSING_PER_SEED = SampleSizePolicy(least=150, most=400, cheap_visits=CHOOSING.cheap_visits)
# The reader may untick all but a few.
EDITING_PER_SEED = SampleSizePolicy(least=0, most=10_000, cheap_visits=20e6)


class SampledModel(Model):
    def __init__(self, instance: Instance, workers: Workers, pool: Pool, threshold: bool) -> None:
        self._instance, self._workers, self._pool = instance, workers, pool
        self._progress = workers.progress
        self._diffusion = diffusion_of(instance, threshold=threshold)

    def estimates(self, instance: Instance, budget: Decimal) -> Iterator[Estimate]:
        """Sizes come from a pilot and not from the samples themselves, which would bias them."""
        size = self._size_for_choosing(instance, budget)
        sample = RRCollection(self._diffusion, Stream.CHOICE, self._instance.hireable, self._pool)
        for attempt, risk in enumerate(RISKS):
            sample.grow(size * 3**attempt, self._progress, "Sampling how word spreads")
            confidence = partial(sample.upper_confidence_bound, risk=risk)
            tangents = sample.confidence_tangents(risk)
            yield Estimate(
                sample.objective, EFFORT, sample.size, confidence, tangents, sample.margin_between
            )
            if sample.capped:
                return

    def measure(self, users: Users, others: Sequence[Users]) -> Measurement:
        """Sample sizes depend on `users` alone, so one set always gets the same value."""
        everyone, hired = everyone_in([users, *others]), np.array(users, np.int64)
        sample = self._check_sample(self._diffusion, everyone)
        sample.grow(FIRST_SETS)
        interval = 0.0, 0.0
        if sample.size and self._instance.figures[hired].any():
            while (hits := _hits(sample, hired)) < PILOT_HITS and not sample.capped:
                sample.grow(sample.size * _growth(hits, PILOT_HITS), self._progress, CHECKING_STEP)
            sample.grow(CHECKING.size(sample, hits), self._progress, CHECKING_STEP)
            interval = self._tight_interval(sample, hired)
        low, high = interval
        objective = (
            _rescaled(sample.objective, hired, (low + high) / 2) if low else sample.objective
        )
        return Measurement(
            users=users,
            objective=objective,
            scores=Scores(objective, everyone),
            interval=interval,
            samples=sample.size,
        )

    def scores(
        self, like: Measurement, sets: Sequence[Users], sized_for: Sequence[Users] = ()
    ) -> Scores:
        everyone, hired = everyone_in([like.users, *sets]), np.array(like.users, np.int64)
        sample = self._resampled(self._diffusion, like, everyone)
        while sized_for and not sample.capped:
            hits = [
                _hits(sample, np.array(users, np.int64)) for users in (sized_for[0], sized_for[-1])
            ]
            size = max(WEAKEST.size(sample, min(hits)), CHECKING.size(sample, max(hits)))
            if size < 1.5 * sample.size:
                break
            sample.grow(min(size, 16 * sample.size), self._progress, "Trying other plans")
        return Scores(_rescaled(sample.objective, hired, like.scores(like.users)), everyone)

    def restricted(self, like: Measurement, users: Ints, most_entries: int) -> Coverage:
        hired, step = np.array(like.users, np.int64), "Sampling for the report's editor"
        sample = self._check_sample(self._diffusion, users)
        sample.grow(max(like.samples // 8, FIRST_SETS), self._progress, step)
        if entries := len(sample.objective.rows.members.indices):
            hits = max(_hits(sample, hired), _hits(sample, users) / 8)  # the plan may be empty
            size = EDITING_PER_SEED.size(sample, hits / max(len(hired), 5))
            size = min(size, sample.size * most_entries / entries)
            sample.grow(max(size, like.samples), self._progress, step)
        value = like.scores(like.users)
        objective = _rescaled(sample.objective, hired, value) if value else sample.objective
        return objective.restrict(users)

    def risk(self, measured: Measurement, baselines: Rankings) -> Risk:
        return spread_risk(
            self._diffusion,
            measured,
            baselines,
            lambda weaker, users: self._resampled(weaker, measured, users).objective,
            self._workers,
        )

    def _resampled(self, diffusion: Diffusion, like: Measurement, users: Ints) -> RRCollection:
        """The sample for these users from the same random numbers that `like` used."""
        sample = self._check_sample(diffusion, users)
        sample.grow(like.samples, self._progress, "Trying other plans")
        return sample

    def _tight_interval(self, sample: RRCollection, hired: Ints) -> tuple[float, float]:
        """If whole RR sets left the interval too wide, narrow it with ones that stop at a hire."""
        low, high = sample.interval(hired)
        if low == 0 or margin_of(low, high) <= MARGIN:
            return low, high
        size: float = sample.size
        total = self._check_sample(self._diffusion, hired, first_meeting=True)
        while margin_of(low, high) > MARGIN and not total.capped:
            size *= 1.05 * (margin_of(low, high) / MARGIN) ** 2
            total.grow(size, self._progress, CHECKING_STEP)
            size, (low, high) = total.size, total.interval(hired)
        return low, high

    def _check_sample(
        self, diffusion: Diffusion, users: Ints, *, first_meeting: bool = False
    ) -> RRCollection:
        keep = np.zeros(diffusion.network.size, bool)
        keep[users] = True
        return RRCollection(diffusion, Stream.CHECK, keep, self._pool, first_meeting=first_meeting)

    def _size_for_choosing(self, instance: Instance, budget: Decimal) -> float:
        """Grow a pilot until a rough plan on it has enough hits to extrapolate from."""
        pilot = RRCollection(self._diffusion, Stream.PILOT, self._instance.hireable, self._pool)
        size = float(FIRST_SETS)
        while True:
            pilot.grow(size, self._progress, "Sizing the sample")
            problem = instance.problem(pilot.objective, budget)
            if not pilot.size or not self._instance.figures[problem.contenders].any():
                return FIRST_SETS
            rough = restarted_greedy(problem, [()], strong_starts=1).choice
            value = problem.start().value + rough.value
            if problem.charge:  # a plan of few or none must still be told from the strongest hire
                value += float(problem.charges[[*problem.required, *rough.users]].sum())
                alone = problem.singleton_values + problem.charges
                value = max(value, float(alone[problem.candidates].max(initial=0)))
            hits = value / pilot.max_row_weight
            enough = max(PILOT_HITS, 8 * len(rough.users))
            if hits >= enough or pilot.capped or pilot.visits > CHOOSING.cheap_visits:
                hits_each = hits / max(len(rough.users), 1)
                return max(CHOOSING.size(pilot, hits), CHOOSING_PER_SEED.size(pilot, hits_each))
            size = pilot.size * _growth(hits, enough)


linear_threshold = partial(SampledModel, threshold=True)


def _hits(sample: RRCollection, hired: Ints) -> float:
    return float(sample.objective.value_by_root(hired).sum()) / sample.max_row_weight


def _rescaled(estimate: Coverage, hired: Ints, value: float) -> Coverage:
    """The estimate times value / estimate(hired), where `value` is a more precise f(hired).

    This is a ratio estimator: the hires' parts and other sets' values keep their proportions.
    """
    rows, present = estimate.rows, float(estimate.value_by_root(hired).sum())
    return (
        Coverage(rows._replace(weights=rows.weights * (value / present)))
        if present and value
        else estimate
    )


def _growth(hits: float, wanted: float) -> float:
    return float(np.clip(1.3 * wanted / max(hits, 1), 2, 16))
