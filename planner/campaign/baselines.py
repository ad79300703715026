"""The usual picks: walk down a ranking, taking whoever still fits."""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.solve.objective import Objective
from planner.solve.problem import Problem, densities
from planner.solve.queue import Queue


class UsualPicks(NamedTuple):
    biggest_audience: tuple[int, ...]
    audience_per_cost: tuple[int, ...]


def usual_picks(problem: Problem[Objective], audiences: Ints) -> UsualPicks:
    sizes = audiences[problem.candidates].astype(np.float64)
    per_cost = densities(sizes, problem.costs[problem.candidates])
    return UsualPicks(_walk_down(problem, sizes), _walk_down(problem, per_cost))


def _walk_down(problem: Problem[Objective], scores: Floats) -> tuple[int, ...]:
    ranking = Queue(problem.candidates, -scores, problem.costs)
    taken: list[int] = []
    money = problem.budget
    while len(taken) != problem.seats and (top := ranking.pop(money)):
        taken.append(top[1])
        money -= int(problem.costs[top[1]])
    return tuple(taken)
