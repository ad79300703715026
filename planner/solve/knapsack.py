"""The fractional knapsack polytope: 0 <= x <= 1, costs . x <= budget and sum(x) <= max_size."""

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.solve.problem import densities


def knapsack_bound(values: Floats, costs: Ints, budget: int, max_size: int | None) -> float:
    """The most that values . x reaches on the polytope.

    The cardinality limit k is relaxed with a Lagrange multiplier m >= 0. Every m gives the bound
    L(m) = m k + max (values - m) . x under the budget alone. L is convex and piecewise linear, so
    its least value is found by intersecting a falling piece with a rising one until they meet it.
    """
    too_many = _fractional_knapsack(values, costs, budget)
    bound = float(values @ too_many)
    if max_size is None or too_many.sum() <= max_size:
        return bound

    few_enough: Floats = np.zeros(len(values))
    for _ in range(50):
        crossing = values @ (too_many - few_enough) / (too_many.sum() - few_enough.sum())
        multiplier = max(float(crossing), 0.0)
        x = _fractional_knapsack(values - multiplier, costs, budget)
        bound = min(bound, multiplier * max_size + float((values - multiplier) @ x))
        if bound <= (multiplier * max_size + (values - multiplier) @ too_many) * (1 + 1e-6):
            break
        if x.sum() > max_size:
            too_many = x
        else:
            few_enough = x
    return bound


def project(
    point: Floats, step_sizes: Floats, costs: Ints, budget: int, max_size: int | None
) -> Floats:
    """The x on the polytope with the least sum of (x - point)^2 / step_sizes.

    It is clip(point - step_sizes (l costs + m), 0, 1), for the Lagrange multipliers l of the budget
    and m of the cardinality limit. m is found by bisection.
    """
    x = _project_on_budget(point, step_sizes, costs, budget)
    if max_size is None or x.sum() <= max_size:
        return x
    low, high = 0.0, float(np.max(point / step_sizes))
    for _ in range(20):
        multiplier = (low + high) / 2
        x = _project_on_budget(point - multiplier * step_sizes, step_sizes, costs, budget)
        low, high = (multiplier, high) if x.sum() > max_size else (low, multiplier)
    return x


def _fractional_knapsack(values: Floats, costs: Ints, budget: int) -> Floats:
    """Dantzig's solution: whole items by falling density, then a fraction of the next."""
    useful = np.flatnonzero(values > 0)
    order = useful[np.argsort(-densities(values[useful], costs[useful]))]
    spent = np.cumsum(costs[order], dtype=np.float64)
    whole = int(np.searchsorted(spent, float(budget), side="right"))
    x = np.zeros(len(values))
    x[order[:whole]] = 1
    if whole < len(order):
        x[order[whole]] = (budget - (spent[whole - 1] if whole else 0)) / costs[order[whole]]
    return x


def _project_on_budget(point: Floats, step_sizes: Floats, costs: Ints, budget: int) -> Floats:
    """clip(point - l step_sizes costs, 0, 1), with the least l >= 0 that fits the budget."""
    if np.clip(point, 0, 1) @ costs <= budget:
        return np.clip(point, 0, 1)
    paying = (point > 0) & (costs > 0)
    rates = step_sizes[paying] * costs[paying]
    # Spending is piecewise linear in l, with a breakpoint where an x leaves 0 or reaches 1.
    breaks = np.concatenate([point[paying] / rates, (point[paying] - 1) / rates])
    order = np.argsort(-breaks)
    slopes = np.cumsum(np.concatenate([rates, -rates])[order] * np.tile(costs[paying], 2)[order])
    spending = np.cumsum(np.append(0, np.maximum(slopes[:-1], 0) * -np.diff(breaks[order])))
    multiplier = np.interp(float(budget), spending, breaks[order])
    x: Floats = np.clip(point - multiplier * step_sizes * costs, 0, 1)
    return x
