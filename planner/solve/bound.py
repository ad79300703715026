"""An upper bound on every plan: relax f to a linear function, and pack a fractional knapsack.

Every relaxation gives a valid bound, so stopping early costs only tightness.
"""

from typing import NamedTuple

import numpy as np

from planner.arrays import Floats
from planner.solve.knapsack import pack
from planner.solve.objective import Boundable
from planner.solve.problem import Choice, Problem

STEPS = 150
CLOSE_ENOUGH = 0.002
PATIENCE = 20  # steps within which the gap must shrink by a tenth


class Certificate(NamedTuple):
    """f(required + S) <= constant + the sum of `worths` over S, for every S."""

    constant: float
    worths: Floats
    leaning: Floats  # how much of each user the latest fractional plans took


def certify(problem: Problem[Boundable], plan: Choice) -> Certificate:
    users, required = problem.candidates, list(problem.required)
    achieved = problem.start().value + plan.value
    relaxation = problem.objective.relax(np.array([*required, *plan.users], np.int64))
    hired = np.zeros(len(problem.costs))
    hired[required] = 1
    leaning = np.zeros(len(hired))
    gaps = [np.inf]
    for _ in range(STEPS):
        constant = relaxation.constant + float(relaxation.worths[required].sum())
        packing = pack(
            relaxation.worths[users], problem.costs[users], problem.budget, problem.seats
        )
        gap = constant + packing.bound - achieved
        if gap < gaps[-1]:
            tightest = constant, relaxation.worths.copy()
        gaps.append(min(gap, gaps[-1]))
        hired[users] = packing.shares
        leaning += 0.1 * (hired - leaning)
        stalled = len(gaps) > 2 * PATIENCE and gaps[-1] > 0.9 * gaps[-PATIENCE]
        if stalled or gaps[-1] <= CLOSE_ENOUGH * achieved:
            break
        relaxation.tighten(hired, gap)
    return Certificate(*tightest, leaning)
