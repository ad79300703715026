"""The one planning path, from a dataset and options to a finished plan."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from planner import money
from planner.campaign.lookup import find_users
from planner.campaign.market import Market
from planner.campaign.models import Exact, Model, Sampled
from planner.campaign.search import search
from planner.campaign.target import least_budget
from planner.campaign.write_up import WriteUp
from planner.dataset import Dataset
from planner.errors import InputError, OptionError
from planner.objectives.kernel import explaining_compilation
from planner.objectives.pool import open_pool
from planner.options import PlanOptions
from planner.record import Plan
from planner.workers import Workers


def make_plan(dataset: Dataset, options: PlanOptions, workers: Workers, *, insights: bool) -> Plan:
    """The best plan for the options' budget, or the cheapest that meets their target."""
    market = Market(dataset, options)
    with _modelled(market, workers) as model:
        if options.budget is not None:
            found = search(market, model, money.exact(options.budget), workers.progress)
        elif options.target is not None:
            found = least_budget(
                market,
                options.target,
                lambda budget: search(market, model, budget, workers.progress),
            )
        else:
            raise OptionError("Give --budget to plan for an amount, or --target for a result.")
        return WriteUp(market, model, found, workers).plan(insights=insights)


def evaluate(
    dataset: Dataset,
    users: Sequence[str],
    options: PlanOptions,
    workers: Workers,
    *,
    insights: bool,
) -> Plan:
    """Score someone's own list, beside our plan for the same money."""
    if not users:
        raise InputError("The list to evaluate is empty; name some users, or give --seeds FILE.")
    market = Market(dataset, options)
    own = find_users(dataset, users, "the list")
    market.check_list(own)
    with _modelled(market, workers) as model:
        found = search(market, model, market.prices.total(own), workers.progress, own)
        write_up = WriteUp(market, model, found, workers)
        return replace(write_up.plan(insights=insights), second_opinion=write_up.second_opinion())


@contextmanager
def _modelled(market: Market, workers: Workers) -> Iterator[Model]:
    with explaining_compilation(workers.progress), open_pool(workers) as pool:
        yield Sampled(market, pool, workers.progress) if market.options.sampled else Exact(market)
