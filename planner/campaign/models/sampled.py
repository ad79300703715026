"""Influence spread, estimated from RR sets: choose on one sample, take figures from another."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from planner.campaign.baselines import Rankings
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.models.choosing import ChoosingSamples
from planner.campaign.models.model import Estimate, Model
from planner.campaign.models.sample_size import FIRST_SETS, PILOT_HITS, SampleSizePolicy, growth
from planner.campaign.models.spread_risk import diffusion_of, spread_risk
from planner.campaign.scores import AIMED_MARGIN, Measurement, Scores, everyone_in, margin_of
from planner.core.arrays import Flags, Ints
from planner.core.record import Risk
from planner.core.workers import Workers
from planner.diffusion.executor import Executor
from planner.diffusion.path_collection import PathCollection
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import Stream
from planner.diffusion.root_collection import RootCollection
from planner.diffusion.rr_collection import RRCollection
from planner.objectives.coverage import Coverage

CHECKING_STEP, TRYING_STEP = "Checking on a fresh sample", "Trying other plans"
CHECKING = SampleSizePolicy(least=10_000, most=45_000, cheap_visits=10e6)
WEAKEST = CHECKING._replace(least=0, most=CHECKING.least)  # of several plans scored together
# The reader may untick all but a few.
EDITING_PER_SEED = SampleSizePolicy(least=0, most=10_000, cheap_visits=20e6)
MOST_FOR_OTHERS = 3  # paths from the users of other sets, for each path from a hire
BY_PATHS = CHECKING._replace(cheap_visits=CHECKING.cheap_visits / (1 + MOST_FOR_OTHERS))


class SampledModel(Model):
    def __init__(
        self, instance: Instance, workers: Workers, executor: Executor, threshold: bool
    ) -> None:
        self._instance, self._workers, self._executor = instance, workers, executor
        self._progress = workers.progress
        self._diffusion = diffusion_of(instance, threshold=threshold)
        self._choosing = ChoosingSamples(self._diffusion, executor, workers)

    def estimates(
        self, instance: Instance, budget: Decimal, *, quick: bool = False
    ) -> Iterator[Estimate]:
        return self._choosing.estimates(instance, budget, quick=quick)

    def measure(self, users: Elements, others: Sequence[Elements]) -> Measurement:
        """How sets are drawn, and how many, depends on `users` alone: they always get one value.

        If they reach nobody, the sample is drawn for the first of the others that does.
        """
        sets = [*dict.fromkeys([users, *others])]
        for sized_by in sets:
            if self._instance.figures[list(sized_by)].any() and (
                found := self._measure(sized_by, sets)
            ):
                return (
                    found if sized_by == users else replace(found, users=users, interval=(0.0, 0.0))
                )
        sample = self._from_roots(self._diffusion, everyone := everyone_in(sets))
        sample.grow(FIRST_SETS)
        return Measurement(
            users=users,
            objective=sample.objective,
            scores=Scores(sample.objective, everyone),
            interval=(0.0, 0.0),
            samples=sample.size,
        )

    def scores(
        self, like: Measurement, sets: Sequence[Elements], sized_for: Sequence[Elements] = ()
    ) -> Scores:
        sets = [like.users, *sets]
        if sized_for and not like.sized_by:
            like = self.measure(sized_for[-1], [])
        sample = self._resampled(self._diffusion, like, sets, TRYING_STEP)
        while sized_for and not sample.capped:
            hits = [
                sample.hits(np.array(users, np.int64)) for users in (sized_for[0], sized_for[-1])
            ]
            size = max(WEAKEST.size(sample, min(hits)), CHECKING.size(sample, max(hits)))
            if size < 1.5 * sample.size:
                break
            sample.grow(min(size, 16 * sample.size), self._progress, TRYING_STEP)
        return Scores(_agreeing(sample.objective, like), everyone_in(sets))

    def restricted(self, like: Measurement, users: Ints, most_entries: int) -> Coverage:
        hired, step = np.array(like.users, np.int64), "Preparing the report's editor"
        first = replace(like, samples=max(like.samples // 8, FIRST_SETS))
        sample = self._resampled(self._diffusion, first, [(user,) for user in users.tolist()], step)
        if entries := len(sample.objective.rows.members.indices):
            hits = max(sample.hits(hired), sample.hits(users) / 8)  # the plan may be empty
            size = EDITING_PER_SEED.size(sample, hits / max(len(hired), 5))
            size = min(size, sample.size * most_entries / entries)
            sample.grow(max(size, sample.size * like.samples / first.samples), self._progress, step)
        return _agreeing(sample.objective, like).restrict(users)

    def risk(self, measured: Measurement, baselines: Rankings) -> Risk:
        return spread_risk(
            self._diffusion,
            measured,
            baselines,
            lambda weaker: self._resampled(weaker, measured, baselines, TRYING_STEP).objective,
            self._workers,
        )

    def _measure(self, users: Elements, sets: Sequence[Elements]) -> Measurement | None:
        """None if the users are sure to reach nobody."""
        everyone, hired = everyone_in(sets), np.array(users, np.int64)
        sample: RRCollection = self._from_roots(self._diffusion, everyone)
        sample.grow(FIRST_SETS)
        if not sample.size or not (pilot := self._pilot(sample, users)):
            return None
        policy = BY_PATHS if (by_paths := pilot is not sample) else CHECKING
        pilot.grow(policy.size(pilot, pilot.hits(hired)), self._progress, CHECKING_STEP)
        size = pilot.size
        if by_paths:
            interval = self._tight_interval(pilot, hired, lambda: pilot)
            sample, share = self._along_paths(self._diffusion, users, sets)
            sample.grow(size / share, self._progress, CHECKING_STEP)
        else:
            totals = partial(self._from_roots, self._diffusion, hired, first_meeting=True)
            interval = self._tight_interval(pilot, hired, totals)
        objective = _rescaled(sample.objective, hired, sum(interval) / 2 if interval[0] else 0)
        return Measurement(
            users=users,
            objective=objective,
            scores=Scores(objective, everyone),
            interval=interval,
            samples=size,
            sized_by=users,
            by_paths=by_paths,
        )

    def _pilot(self, sample: RRCollection, users: Elements) -> RRCollection | None:
        """This sample grown to enough hits, or one along paths if a hit costs less that way.

        None if the users are sure to reach nobody.
        """
        diffusion, hired, tried = self._diffusion, np.array(users, np.int64), False
        while (hits := sample.hits(hired)) < PILOT_HITS and not sample.capped:
            if not tried and CHECKING.is_wasteful(sample, hits, diffusion.network):
                if diffusion.walk.is_dead_end(hired):
                    return None
                if own := self._cheaper_along_paths(sample, users):
                    return own
                tried = True
            sample.grow(sample.size * growth(hits, PILOT_HITS), self._progress, CHECKING_STEP)
        return sample

    def _cheaper_along_paths(self, rival: RRCollection, users: Elements) -> RRCollection | None:
        hired = np.array(users, np.int64)
        if not self._diffusion.walk.totals[hired].any():
            return None
        own, _ = self._along_paths(self._diffusion, users, [])
        own.grow(FIRST_SETS)
        while (hits := own.hits(hired)) < 4 * PILOT_HITS and own.visits < CHECKING.cheap_visits:
            own.grow(own.size * growth(hits, 4 * PILOT_HITS), self._progress, CHECKING_STEP)
        rival_hits = max(sum(own.interval(hired)) / 2 / rival.max_row_weight, rival.hits(hired))
        return own if hits / own.visits > rival_hits / rival.visits else None

    def _tight_interval(
        self, sample: RRCollection, hired: Ints, totals: Callable[[], RRCollection]
    ) -> tuple[float, float]:
        """If the sample's interval is too wide, narrow it with one that tells only the total."""
        low, high = sample.interval(hired)
        if low == 0 or margin_of(low, high) <= AIMED_MARGIN:
            return low, high
        size: float = sample.size
        total = totals()
        while margin_of(low, high) > AIMED_MARGIN and not total.capped:
            size *= 1.05 * (margin_of(low, high) / AIMED_MARGIN) ** 2
            total.grow(size, self._progress, CHECKING_STEP)
            size, (low, high) = total.size, total.interval(hired)
        return low, high

    def _resampled(
        self, diffusion: Diffusion, like: Measurement, sets: Sequence[Elements], step: str
    ) -> RRCollection:
        """A sample for these sets too, drawn as that of `like` was and as precise."""
        sample: RRCollection
        sets = [like.users, like.sized_by, *sets]
        if like.by_paths:
            sample, share = self._along_paths(diffusion, like.sized_by, sets)
        else:
            sample, share = self._from_roots(diffusion, everyone_in(sets)), 1
        sample.grow(like.samples / share, self._progress, step)
        return sample

    def _from_roots(
        self, diffusion: Diffusion, users: Ints, *, first_meeting: bool = False
    ) -> RootCollection:
        keep = _flags(users, diffusion)
        return RootCollection(
            diffusion, Stream.CHECK, keep, self._executor, first_meeting=first_meeting
        )

    def _along_paths(
        self, diffusion: Diffusion, hires: Elements, others: Sequence[Elements]
    ) -> tuple[PathCollection, float]:
        """A sample, and the share of its paths that start from the hires.

        Another set gets the hires' rate of paths, or their number of paths if that is less.
        """
        totals, rates = diffusion.walk.totals, np.zeros(diffusion.network.size)
        own = float(totals[list(hires)].sum())
        for users in map(list, others):
            rates[users] = np.maximum(rates[users], 1 / max(totals[users].sum(), own))
        rates[list(hires)] = 0
        rates /= max(float(rates @ totals) / MOST_FOR_OTHERS, 1)
        rates[list(hires)] = 1 / own
        keep, threads = _flags(everyone_in([hires, *others]), diffusion), self._workers.thread_count
        return PathCollection(diffusion, Stream.CHECK, keep, rates, threads), 1 / float(
            rates @ totals
        )


linear_threshold = partial(SampledModel, threshold=True)


def _flags(users: Ints, diffusion: Diffusion) -> Flags:
    flags = np.zeros(diffusion.network.size, bool)
    flags[users] = True
    return flags


def _agreeing(estimate: Coverage, like: Measurement) -> Coverage:
    return _rescaled(estimate, np.array(like.sized_by, np.int64), like.scores(like.sized_by))


def _rescaled(estimate: Coverage, hired: Ints, value: float) -> Coverage:
    """The estimate times value / estimate(hired), where `value` is a more precise f(hired).

    This is a ratio estimator: the hires' parts and other sets' values keep their proportions.
    """
    rows, present = estimate.rows, float(estimate.rows.weights @ estimate.counts_in(hired))
    return (
        Coverage(rows._replace(weights=rows.weights * (value / present)))
        if present and value
        else estimate
    )
