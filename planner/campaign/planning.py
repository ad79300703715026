"""The one planning path, from a dataset and options to a finished plan."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

from planner.campaign.analysis.background import Background
from planner.campaign.analysis.backtest import DEFAULT_SPLIT, backtest, check_posts
from planner.campaign.analysis.notices import broken_rules
from planner.campaign.analysis.write_up import WriteUp, start_early
from planner.campaign.calibration import fitted_strength
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model, modelled
from planner.campaign.search import PendingSearch, Search, search
from planner.campaign.target import least_budget
from planner.core import money
from planner.core.dataset import Dataset
from planner.core.errors import InputError, OptionError
from planner.core.options import PlanOptions
from planner.core.record import Backtest, PlanRecord
from planner.core.workers import Workers
from planner.diffusion.precompile import precompiling


@dataclass(frozen=True)
class OpenPlan:
    """A plan without insights, and the search that they can be worked out from later."""

    record: PlanRecord
    instance: Instance
    found: Search

    def with_insights(self, workers: Workers) -> PlanRecord:
        with at_work(self.instance, workers) as (model, background):
            return WriteUp(self.instance, model, self.found, background).with_insights(self.record)


@contextmanager
def at_work(instance: Instance, workers: Workers) -> Iterator[tuple[Model, Background]]:
    """The instance's model, and the spare cores, whose jobs may use it."""
    background = Background(workers)
    ahead: AbstractContextManager[None] = nullcontext()
    if workers.spare_threads and "strength" in instance.options.spec.flags:
        ahead = precompiling(weighted="weight" in instance.dataset.ties.columns)
    with ahead, modelled(instance, background.workers) as model, background:
        yield model, background


def make_plan(
    dataset: Dataset,
    options: PlanOptions,
    workers: Workers,
    *,
    insights: bool,
    gives_strength: bool = False,
) -> PlanRecord:
    """The best plan for the options' budget, or the cheapest that meets their target."""
    instance = Instance(dataset, options)
    with at_work(instance, workers) as (model, background):
        if insights:
            start_early(instance, options.budget, background, cautious=not gives_strength)
        found = best_search(instance, model, workers)
        return WriteUp(instance, model, found, background).plan(
            insights=insights, gives_strength=gives_strength
        )


def open_plan(dataset: Dataset, options: PlanOptions, workers: Workers) -> OpenPlan:
    """As `make_plan`, for a caller who may or may not ask for the report."""
    instance = Instance(dataset, options)
    with at_work(instance, workers) as (model, background):
        found = best_search(instance, model, workers)
        record = WriteUp(instance, model, found, background).plan(insights=False)
    return OpenPlan(record, instance, found)


def best_search(instance: Instance, model: Model, workers: Workers) -> Search:
    options = instance.options
    if options.budget is not None:
        return search(instance, model, money.exact(options.budget), workers.progress)
    if options.target is None:
        raise OptionError("Give --budget to plan for an amount, or --target for a result.")
    return least_budget(
        instance, options.target, partial(PendingSearch, instance, model, progress=workers.progress)
    )


def evaluate(
    dataset: Dataset,
    users: Sequence[str],
    options: PlanOptions,
    workers: Workers,
    *,
    insights: bool,
    gives_strength: bool = False,
) -> PlanRecord:
    """Score someone's own list, beside our plan for the same money."""
    if not users:
        raise InputError("The list to evaluate is empty; name some users, or give --seeds FILE.")
    instance = Instance(dataset, options)
    own = instance.ground.find(users, "the list")
    instance.check_list(own)
    if options.observed is not None:
        strength = fitted_strength(dataset, users, options, workers)
        instance = Instance(dataset, replace(options, strength=strength))
    spend, options = instance.prices.total(own), instance.options
    outcomes = instance.rules.outcomes(own, spend)
    if is_impossible := not instance.can_keep_rules(spend):
        instance = Instance(dataset, replace(options, limit=()))
    with at_work(instance, workers) as (model, background):
        if insights:
            start_early(instance, spend, background, cautious=not gives_strength)
        found = search(instance, model, spend, workers.progress, own)
        write_up = WriteUp(instance, model, found, background)
        plan = write_up.plan(insights=insights, gives_strength=gives_strength)
        plan = replace(plan, second_opinion=write_up.second_opinion())
    broken = broken_rules(outcomes, dataset.source.currency, are_impossible=is_impossible)
    return replace(
        plan,
        options=options,
        rules=outcomes,
        ignores_limits=is_impossible,
        notices=(*broken, *plan.notices),
    )


def run_backtest(
    dataset: Dataset, options: PlanOptions, workers: Workers, split: float | datetime | None
) -> Backtest:
    """The back-test alone, with the warnings that its plan would have had."""
    assert options.budget is not None
    check_posts(dataset)
    instance = Instance(dataset, options)
    found = backtest(instance, money.exact(options.budget), workers, split or DEFAULT_SPLIT)
    warnings = [notice.text for notice in instance.evidence.data_warnings()]
    if any(seed.estimated for seed in found.seeds):
        warnings.append("Some or all prices are estimates; no later post had a part in them.")
    return replace(found, warnings=(*warnings, *found.warnings))
