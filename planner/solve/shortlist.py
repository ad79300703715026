"""The users who could matter to a good plan, so that searches need not carry the rest."""

from dataclasses import replace

import numpy as np

from planner.core.arrays import Ints
from planner.solve.greedy import hires, seat_prices
from planner.solve.objective import Objective
from planner.solve.problem import Problem, SeedSet, densities

STRONGEST = 64
MARGIN = 0.85
PER_PRICE_BAND = 16


def shortlist(problem: Problem[Objective]) -> Ints:
    """Those whose density alone comes near the last that the money buys, and some for the gaps."""
    users = problem.candidates[problem.alone[problem.candidates] > 0]
    if len(users) <= STRONGEST:
        return users
    alone, costs = problem.alone[users], problem.costs[users]
    wanted = np.zeros(len(users), bool)
    wanted[np.argpartition(-alone, STRONGEST)[:STRONGEST]] = True
    for seat_price in seat_prices(problem):
        cutoff = MARGIN * _last_density(problem, seat_price)
        wanted |= densities(alone, costs + seat_price) >= cutoff

    # Leftover money is best spent on whoever adds most at about that price.
    bands = np.frexp(costs)[1]
    for band in np.flatnonzero(np.bincount(bands)):
        rest = np.flatnonzero((bands == band) & ~wanted)
        if len(rest) > PER_PRICE_BAND:
            rest = rest[np.argpartition(-alone[rest], PER_PRICE_BAND)[:PER_PRICE_BAND]]
        wanted[rest] = True
    return users[wanted]


def _last_density(problem: Problem[Objective], seat_price: float) -> float:
    """The density at which greedy, left to run on, would break a limit."""
    team = SeedSet(
        replace(problem, eligible=problem.candidates, budget=2 * problem.budget, seats=None)
    )
    for density in hires(team, seat_price):
        if team.money < problem.budget or len(team.users) > (problem.seats or np.inf):
            return density
    return 0.0
