"""The sample of RR sets that a plan is chosen and bounded on."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from planner.campaign.instance import Instance
from planner.campaign.models.model import Estimate
from planner.campaign.models.sample_size import FIRST_SETS, PILOT_HITS, SampleSizePolicy, growth
from planner.core.arrays import Flags
from planner.core.progress import Progress
from planner.core.workers import Workers
from planner.diffusion.executor import Executor
from planner.diffusion.path_collection import PathCollection
from planner.diffusion.process import Diffusion
from planner.diffusion.randomness import Stream
from planner.diffusion.root_collection import RootCollection
from planner.diffusion.rr_collection import RRCollection
from planner.solve.refine import Effort, restarted_greedy

EFFORT = Effort(steps=5_000_000, tolerance=0.003, patience=6)  # the rest is noise
# The sample may triple twice. The bound's 5% risk of being wrong is shared out.
RISKS = (0.04, 0.007, 0.003)
CHOOSING = SampleSizePolicy(least=15_000, most=70_000, cheap_visits=20e6)
# With few hits for each seed, the search picks users for their luck in the sample.
CHOOSING_PER_SEED = SampleSizePolicy(least=150, most=400, cheap_visits=CHOOSING.cheap_visits)
QUICK = SampleSizePolicy(least=4_000, most=math.inf, cheap_visits=4e6)
QUICK_PER_SEED = QUICK._replace(least=CHOOSING_PER_SEED.least)
# A plan that reaches a handful of people is not worth many times an ordinary plan's wait.
LEAST_VISIT_CAP, VISIT_CAP_PER_TIE = 100e6, 50
WIDEST = Decimal("2.5")  # the report weighs plans for up to this many times the budget
CHEAPEST = 200  # are kept whatever they cost, so that the report can say who is next
# In seeking a target, a sample of more visits than this is put off until the pilot is in doubt.
SLOW = 25e6
NEAR = Decimal("1.3")  # one that reached its cap then serves the budgets within this factor
PROBE_SETS, PILOT_VISITS = 8 * FIRST_SETS, 10e6


class ChoosingSamples:
    def __init__(self, diffusion: Diffusion, executor: Executor, workers: Workers) -> None:
        self._diffusion, self._executor, self._workers = diffusion, executor, workers
        self._largest: tuple[Decimal, Estimate] | None = None  # with the budget it was drawn for

    def estimates(self, instance: Instance, budget: Decimal, *, quick: bool) -> Iterator[Estimate]:
        """Sizes come from a pilot and not from the samples themselves, which would bias them."""
        if drawn := self._drawn_near(budget):
            yield drawn
            return
        diffusion, progress = self._diffusion, self._workers.progress
        keep = _within_reach(instance, budget)
        pilot = self._from_roots(Stream.PILOT, keep)
        pilot.grow(FIRST_SETS, progress, "Sizing the sample")
        contenders = instance.problem(pilot.objective, budget).contenders
        worthless = not pilot.size or not instance.figures[contenders].any()
        size, hits = (0, 0) if worthless else _size(pilot, instance, budget, progress, quick)
        wasteful = not worthless and CHOOSING.is_wasteful(pilot, hits, diffusion.network)
        if worthless or (wasteful and diffusion.walk.is_dead_end(contenders)):
            yield Estimate(pilot.objective, EFFORT, pilot.size)  # every plan is worth exactly 0
            return

        is_slow = bool(instance.options.target and wasteful and not quick)
        if is_slow := is_slow and size * pilot.visits > SLOW * pilot.size:
            yield _estimate(pilot, RISKS[0])._replace(is_rough=True)
            if drawn := self._drawn_near(budget):  # for another budget, meanwhile
                yield drawn
                return
        if wasteful and (probe := self._cheaper_along_paths(pilot, keep)):
            size, _ = _size(probe, instance, budget, progress, quick)
            sample, is_slow = self._along_paths(Stream.CHOICE, keep), False
        else:
            keep = _within_reach(instance, NEAR * budget) if is_slow else keep
            sample = self._from_roots(Stream.CHOICE, keep)

        sample.visit_cap = max(LEAST_VISIT_CAP, VISIT_CAP_PER_TIE * len(diffusion.network.sources))
        for attempt, risk in enumerate(RISKS):
            sample.grow(size * 3**attempt, progress, "Sampling how word spreads")
            estimate = _estimate(sample, risk)
            if is_slow and sample.capped and not attempt:
                self._largest = budget, estimate
            yield estimate
            if sample.capped:
                return

    def _drawn_near(self, budget: Decimal) -> Estimate | None:
        is_near = self._largest and budget / NEAR <= self._largest[0] <= budget * NEAR
        return self._largest[1] if self._largest and is_near else None

    def _cheaper_along_paths(self, rival: RRCollection, keep: Flags) -> RRCollection | None:
        """A plan's variance is at most its value times the largest weight, so that decides."""
        if not self._diffusion.walk.totals[keep].any():
            return None
        probe = self._along_paths(Stream.PILOT, keep)
        probe.visit_cap = PILOT_VISITS
        probe.grow(PROBE_SETS)
        ours, theirs = (sample.visits * sample.max_row_weight for sample in (probe, rival))
        return probe if ours < theirs else None

    def _from_roots(self, stream: Stream, keep: Flags) -> RRCollection:
        return RootCollection(self._diffusion, stream, keep, self._executor)

    def _along_paths(self, stream: Stream, keep: Flags) -> RRCollection:
        rates = keep.astype(np.float64)
        return PathCollection(self._diffusion, stream, keep, rates, self._workers.thread_count)


def _estimate(sample: RRCollection, risk: float) -> Estimate:
    confidence = partial(sample.upper_confidence_bound, risk=risk)
    tangents = sample.confidence_tangents(risk)
    return Estimate(
        sample.objective, EFFORT, sample.size, confidence, tangents, sample.margin_between
    )


def _within_reach(instance: Instance, budget: Decimal) -> Flags:
    """Those who could be in the plan, or in any that the report compares it with."""
    units = instance.prices.units
    cheapest = np.sort(units[instance.hireable & (instance.figures > 0)])[:CHEAPEST]
    widest = instance.prices.in_units(WIDEST * max(budget, instance.least_budget))
    return instance.hireable & (units <= int(cheapest.max(initial=widest)))


def _size(
    pilot: RRCollection, instance: Instance, budget: Decimal, progress: Progress, quick: bool
) -> tuple[float, float]:
    """Grow the pilot until a rough plan has enough hits to extrapolate from. Returns those too."""
    pilot.visit_cap = PILOT_VISITS
    while True:
        problem = instance.problem(pilot.objective, budget)
        if caps := problem.constraints:  # a rough plan need not meet the floors
            problem = replace(problem, constraints=replace(caps, lows=0 * caps.lows))
        rough = restarted_greedy(problem, [()], strong_starts=1).choice
        value = problem.start().value + rough.value
        if problem.charge:  # a plan of few or none must still be told from the strongest hire
            value += float(problem.charges[[*problem.required, *rough.users]].sum())
            alone = problem.singleton_values + problem.charges
            value = max(value, float(alone[problem.candidates].max(initial=0)))
        hits = value / pilot.max_row_weight
        enough = max(PILOT_HITS, 8 * len(rough.users))
        if hits >= enough or pilot.capped:
            hits_each = hits / max(len(rough.users), 1)
            size = max(CHOOSING.size(pilot, hits), CHOOSING_PER_SEED.size(pilot, hits_each))
            if quick:
                size = min(
                    size, max(QUICK.size(pilot, hits), QUICK_PER_SEED.size(pilot, hits_each))
                )
            return size, hits
        pilot.grow(pilot.size * growth(hits, enough), progress, "Sizing the sample")
