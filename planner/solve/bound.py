"""The Lagrangian upper bound on every plan: relax f to a linear function, and maximise that.

The objective offers a family of linear functions c + g . x, each above f at every 0/1 point, so

    optimum <= min over the family of  max over the knapsack polytope of  c + g . x.

Every member gives a valid bound, so stopping early costs only tightness. The saddle point is sought
by the primal-dual method of Chambolle and Pock (2011): a projected gradient step up in x, then a
step down in the family's parameters at the extrapolated point 2 x_new - x_old.
Under constraints the polytope is theirs too, and the step up is Frank and Wolfe's: towards the
solution of the linear program that gave the bound.
Profit is bounded in the same way, with each user's charge taken off its coefficient.
"""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats
from planner.solve.objective import Boundable, Objective
from planner.solve.problem import Choice, Problem

MOST_STEPS = 150
FIRST_STEP_SIZE = 2.0
# Where the first steps are too long, the bound swings until they have shrunk, and only then falls.
SWING, PATIENCE_IN_SWINGS = 0.03, 4


class Majorant(NamedTuple):
    """f(required + S) <= constant + the sum of `coefficients` over S, for every S."""

    constant: float
    coefficients: Floats

    def maximum(self, problem: Problem[Objective], scale: float = 1.0) -> float:
        """A bound on scale * f less the problem's charges, over the sets within its limits."""
        constant, coefficients = self.net(problem, scale)
        knapsack = problem.knapsack
        most = min(knapsack.bound(coefficients), knapsack.integer_bound(coefficients))
        relaxed = problem.program.relaxed(coefficients) if problem.constraints else None
        return constant + min(most, relaxed.value if relaxed else np.inf)

    def net(self, problem: Problem[Objective], scale: float = 1.0) -> tuple[float, Floats]:
        """The constant and the candidates' coefficients, scaled and less the charges."""
        users, required = problem.candidates, list(problem.required)
        constant, coefficients = scale * self.constant, scale * self.coefficients[users]
        if problem.charge:
            constant -= float(problem.charges[required].sum())
            coefficients -= problem.charges[users]
        return constant, coefficients


class Certificate(NamedTuple):
    majorant: Majorant
    fractions: Floats  # the last iterate x: how much of each user it takes


def certify(
    problem: Problem[Boundable], plan: Choice, tolerance: float, patience: int
) -> Certificate:
    """The tightest linear function found, starting from `plan`.

    Stops once `patience` steps have lowered the bound by less than `tolerance` of the plan's value.
    """
    users, required = problem.candidates, list(problem.required)
    achieved = problem.start().value + plan.value
    size = abs(achieved)
    hired = np.array([*required, *plan.users], np.int64)
    relaxation = problem.objective.relax(hired)
    iterate = np.zeros(len(problem.costs))
    iterate[hired] = 1
    # Diagonal preconditioning by singleton values, so that small and large users move alike.
    scales = np.maximum(problem.objective.start().marginal_gains()[users], 1e-9 * size + 1e-100)

    step_size, bounds = FIRST_STEP_SIZE, [np.inf]
    for step in range(MOST_STEPS):
        constant = relaxation.constant + float(relaxation.coefficients[required].sum())
        bound, gradient = Majorant(constant, relaxation.coefficients).net(problem)
        vertex = problem.program.relaxed(gradient) if problem.constraints else None
        bound += vertex.value if vertex else problem.knapsack.bound(gradient)
        if bound < min(bounds):
            tightest = Majorant(constant, relaxation.coefficients.copy())
        elif bound > bounds[-1]:
            step_size = max(0.7 * step_size, 0.1)
        bounds.append(bound)
        swings = not vertex and max(bounds[-patience:]) - min(bounds) > SWING * abs(min(bounds))
        earlier = min(bounds[: -patience * (PATIENCE_IN_SWINGS if swings else 1)], default=np.inf)
        if min(earlier - min(bounds), min(bounds) - achieved) <= tolerance * size:
            break

        previous, step_sizes = iterate.copy(), step_size / scales
        if vertex:
            iterate[users] += (vertex.fractions - iterate[users]) * 2 / (step + 8)
        else:
            ascended = iterate[users] + step_sizes * gradient
            iterate[users] = problem.knapsack.project(ascended, step_sizes)
        relaxation.tighten(2 * iterate - previous)
    return Certificate(tightest, iterate)
