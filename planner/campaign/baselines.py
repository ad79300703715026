"""The baselines, or "usual picks": walk down a ranking, taking whoever still fits."""

from typing import NamedTuple

import numpy as np

from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.core.arrays import Floats, Ints
from planner.core.source import FIGURES
from planner.solve.knapsack import densities
from planner.solve.objective import Objective
from planner.solve.problem import Limits, Problem
from planner.solve.queue import LazyQueue


class Rankings(NamedTuple):
    biggest_audience: Users
    audience_per_cost: Users
    figure_per_cost: Users


def ranking_baselines(instance: Instance, problem: Problem[Objective]) -> Rankings:
    """The first two buy each person's largest offer; the last ranks every offer by its own figure.

    An audience is the followers where those are known. With --audience or values on a network, it
    is the ties to people who count.
    """
    audiences, figures, evidence = instance.audiences, instance.figures, instance.evidence
    if not instance.options.spec.figure and not evidence.counted.all():
        audiences = figures = evidence.network.audiences(evidence.counted).astype(np.float64)
    largest = offers = problem.candidates
    if problem.groups is not None:
        others = offers[~np.isin(problem.groups[offers], problem.groups[list(problem.required)])]
        largest = others[np.unique(problem.groups[others], return_index=True)[1]]
        if instance.options.spec.figure == FIGURES[0]:  # a second offer brings no new followers
            cheapest = others[np.argsort(problem.costs[others], kind="stable")]
            offers = cheapest[np.unique(problem.groups[cheapest], return_index=True)[1]]
    return Rankings(
        _walk_down(problem, largest, audiences[largest]),
        _walk_down(problem, largest, densities(audiences[largest], problem.costs[largest])),
        _walk_down(problem, offers, densities(figures[offers], problem.costs[offers])),
    )


def _walk_down(problem: Problem[Objective], users: Ints, scores: Floats) -> Users:
    ranking, limits = LazyQueue(users, -scores, problem.costs), Limits(problem)
    while top := ranking.pop(limits.max_cost):
        if limits.fits(top[1]):
            limits.add(top[1])
    return tuple(limits.users)
