"""The one planning path, from a dataset and options to a finished plan."""

import pkgutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from planner.campaign.analysis.write_up import WriteUp
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.search import search
from planner.campaign.target import least_budget
from planner.core import money
from planner.core.dataset import Dataset
from planner.core.errors import InputError, OptionError
from planner.core.options import PlanOptions
from planner.core.record import PlanRecord
from planner.core.workers import Workers
from planner.diffusion.pool import open_pool
from planner.objectives.kernel import explaining_compilation


def make_plan(
    dataset: Dataset, options: PlanOptions, workers: Workers, *, insights: bool
) -> PlanRecord:
    """The best plan for the options' budget, or the cheapest that meets their target."""
    instance = Instance(dataset, options)
    with modelled(instance, workers) as model:
        if options.budget is not None:
            found = search(instance, model, money.exact(options.budget), workers.progress)
        elif options.target is not None:
            found = least_budget(
                instance,
                options.target,
                lambda budget: search(instance, model, budget, workers.progress),
            )
        else:
            raise OptionError("Give --budget to plan for an amount, or --target for a result.")
        return WriteUp(instance, model, found, workers).plan(insights=insights)


def evaluate(
    dataset: Dataset,
    users: Sequence[str],
    options: PlanOptions,
    workers: Workers,
    *,
    insights: bool,
) -> PlanRecord:
    """Score someone's own list, beside our plan for the same money."""
    if not users:
        raise InputError("The list to evaluate is empty; name some users, or give --seeds FILE.")
    instance = Instance(dataset, options)
    own = instance.ground.find(users, "the list")
    instance.check_list(own)
    with modelled(instance, workers) as model:
        found = search(instance, model, instance.prices.total(own), workers.progress, own)
        write_up = WriteUp(instance, model, found, workers)
        return replace(write_up.plan(insights=insights), second_opinion=write_up.second_opinion())


@contextmanager
def modelled(instance: Instance, workers: Workers) -> Iterator[Model]:
    with explaining_compilation(workers.progress), open_pool(workers) as pool:
        build = pkgutil.resolve_name(instance.options.spec.model)
        yield build(instance, workers, pool)
