"""An upper bound on every plan: relax f to a linear function, and pack a fractional knapsack.

Every relaxation gives a valid bound, so stopping early costs only tightness. To find a low one, a
fractional plan and the relaxation take turns to step against each other (the primal-dual method of
Chambolle and Pock, 2011), starting from the plan in hand.
"""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.solve.knapsack import nearest_packing, pack
from planner.solve.objective import Boundable
from planner.solve.problem import Choice, Problem

MOST_STEPS = 150
FIRST_STRIDE = 2.0


class Certificate(NamedTuple):
    """f(required + S) <= constant + the sum of `worths` over S, for every S."""

    constant: float
    worths: Floats
    shares: Floats  # the fractional plan: how much of each user it takes


def certify(
    problem: Problem[Boundable], plan: Choice, tolerance: float, patience: int
) -> Certificate:
    """Stop once `patience` steps have lowered the bound by less than `tolerance` of the plan."""
    users, required = problem.candidates, list(problem.required)
    limits = problem.costs[users], problem.budget, problem.seats
    achieved = problem.start().value + plan.value
    hired = np.array([*required, *plan.users], np.int64)
    relaxation = problem.objective.relax(hired)
    shares = np.zeros(len(problem.costs))
    shares[hired] = 1
    # A user's step is measured against its own size, so that small and large ones move alike.
    sizes = np.maximum(problem.objective.start().worths()[users], 1e-9 * achieved + 1e-100)

    stride, bounds = FIRST_STRIDE, [np.inf]
    for _ in range(MOST_STEPS):
        constant = relaxation.constant + float(relaxation.worths[required].sum())
        bound = constant + pack(relaxation.worths[users], *limits)
        if bound < min(bounds):
            tightest = constant, relaxation.worths.copy()
        elif bound > bounds[-1]:
            stride = max(0.7 * stride, 0.1)
        bounds.append(bound)
        earlier = min(bounds[:-patience], default=np.inf)
        if min(earlier - min(bounds), min(bounds) - achieved) <= tolerance * achieved:
            break

        before, paces = shares.copy(), stride / sizes
        wish = shares[users] + paces * relaxation.worths[users]
        shares[users] = nearest_packing(wish, paces, *limits)
        relaxation.tighten(2 * shares - before)
    return Certificate(*tightest, shares)
