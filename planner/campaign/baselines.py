"""The baselines, or "usual picks": walk down a ranking, taking whoever still fits."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.solve.objective import Objective
from planner.solve.problem import Problem, densities
from planner.solve.queue import LazyQueue


class Rankings(NamedTuple):
    biggest_audience: tuple[int, ...]
    audience_per_cost: tuple[int, ...]


def ranking_baselines(problem: Problem[Objective], audiences: Ints) -> Rankings:
    sizes = audiences[problem.candidates].astype(np.float64)
    per_cost = densities(sizes, problem.costs[problem.candidates])
    return Rankings(_walk_down(problem, sizes), _walk_down(problem, per_cost))


def _walk_down(problem: Problem[Objective], scores: Floats) -> tuple[int, ...]:
    ranking = LazyQueue(problem.candidates, -scores, problem.costs)
    taken: list[int] = []
    budget_left = problem.budget
    while len(taken) != problem.max_size and (top := ranking.pop(budget_left)):
        taken.append(top[1])
        budget_left -= int(problem.costs[top[1]])
    return tuple(taken)
