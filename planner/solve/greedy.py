"""Lazy density greedy: keep hiring whoever adds the most for the money."""

from collections.abc import Iterator

import numpy as np

from planner.arrays import Floats
from planner.solve.objective import Objective
from planner.solve.problem import Problem, Team, densities, density
from planner.solve.queue import Queue

# Sums of many floats are this uncertain, so a smaller relative change is no change.
ROUNDING = 1e-11


def hires(
    team: Team, ceilings: Floats, seat_price: float = 0.0, barred: int | None = None
) -> Iterator[tuple[int, float]]:
    """Add users to the team one by one, yielding each with its density.

    `ceilings` are at least the users' present gains. Where seats are scarce, `seat_price` is
    added to every cost.
    """
    problem = team.problem
    users = problem.candidates
    users = users[(problem.costs[users] <= team.room) & (ceilings[users] > 0)]
    keys = -densities(ceilings[users], problem.costs[users] + seat_price)
    waiting = Queue(users, keys, problem.costs)
    while visit := waiting.pop(team.room):
        key, user = visit
        if user == barred or user in team.users:
            continue
        gain = team.selection.gain(user)
        if gain <= ROUNDING * team.selection.value:
            continue
        present = density(gain, problem.costs[user] + seat_price)
        if present >= -key * (1 - ROUNDING):
            team.add(user)
            yield user, present
        else:
            waiting.push(-present, user)


def fill(team: Team, ceilings: Floats, seat_price: float = 0.0, barred: int | None = None) -> None:
    """Hire until nobody who fits adds anything."""
    for _ in hires(team, ceilings, seat_price, barred):
        pass


def seat_prices(problem: Problem[Objective]) -> list[float]:
    """Prices for a seat that are worth trying: from money alone counting to seats alone."""
    if not problem.seats or problem.seats >= len(problem.candidates):
        return [0.0]
    per_seat = max(problem.budget, 1) / problem.seats
    return [0.0, *(per_seat * np.array([0.1, 0.5, 2, 1000])).tolist()]
