"""Lazy greedy by density (CELF): keep adding the user with the most marginal gain for its cost.

Leskovec, Krause, Guestrin, Faloutsos, VanBriesen and Glance, KDD 2007.
"""

from collections.abc import Container, Iterator

import numpy as np

from planner.solve.knapsack import densities, density
from planner.solve.objective import ROUNDING, Objective
from planner.solve.problem import Problem, SeedSet
from planner.solve.queue import LazyQueue

REQUEUE_STEPS = 10  # for each user


def greedy_steps(
    seed_set: SeedSet, multiplier: float = 0.0, barred: Container[int] = ()
) -> Iterator[float]:
    """Add users one by one, yielding the density gain / (cost + penalty) of each.

    A user who takes a place under the cardinality limit pays its Lagrange `multiplier` as the
    penalty. Gains only fall, so only the head of the queue is evaluated again. Once that has taken
    as much work as evaluating everyone did, everyone is evaluated afresh.
    """
    problem, selection = seed_set.problem, seed_set.selection
    while seed_set.max_cost >= 0:
        began = selection.work
        gains, users = selection.marginal_gains(), seed_set.fitting()
        users = users[gains[users] > _negligible(seed_set)]
        keys = -densities(
            gains[users], problem.costs[users] + multiplier * seed_set.take_place(users)
        )
        waiting = LazyQueue(users, keys, problem.costs)
        patience = selection.work - began + REQUEUE_STEPS * (len(gains) + 2000)
        while patience > 0:
            if not (visit := waiting.pop(seed_set.max_cost)):
                return
            key, user = visit
            if user in barred or user in seed_set.users or not seed_set.fits(user):
                continue
            began, gain = selection.work, selection.gain(user)
            penalty = multiplier if multiplier and seed_set.take_place(user) else 0.0
            present = density(gain, int(problem.costs[user]) + penalty)
            if gain > _negligible(seed_set) and present >= -key * (1 - ROUNDING):
                seed_set.add(user)
                yield present
                if penalty and problem.groups is not None:
                    break  # the rest of its group have become denser
                continue
            patience -= selection.work - began
            if gain > _negligible(seed_set):
                waiting.push(-present, user)


def lazy_greedy(seed_set: SeedSet, multiplier: float = 0.0, barred: Container[int] = ()) -> None:
    """Add users until nobody who fits has a positive marginal gain."""
    for _ in greedy_steps(seed_set, multiplier, barred):
        pass


def drop_idle(seed_set: SeedSet) -> None:
    """Remove the members whom later ones have made needless, dearest first."""
    losses = seed_set.selection.marginal_gains()
    idle = [user for user in seed_set.users if losses[user] <= _negligible(seed_set)]
    for user in sorted(idle, key=lambda user: -seed_set.users[user]):
        seed_set.remove(user)
        if seed_set.selection.gain(user) > _negligible(seed_set):  # it stood in for one just gone
            seed_set.add(user)


def cardinality_multipliers(problem: Problem[Objective]) -> list[float]:
    """The multipliers to try: from 0, which ranks by density, to one that ranks by gain alone."""
    if not problem.max_size or problem.max_size >= len(problem.candidates):
        return [0.0]
    mean_cost = max(problem.budget, 1) / problem.max_size
    return [0.0, *(mean_cost * np.array([0.1, 0.5, 2, 1000])).tolist()]


def _negligible(seed_set: SeedSet) -> float:
    return ROUNDING * abs(seed_set.selection.value)
