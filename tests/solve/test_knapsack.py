import numpy as np
import pytest

from planner.solve.knapsack import knapsack_bound, project


def instances():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        yield rng.normal(3, 4, 8), rng.integers(0, 9, 8), int(rng.integers(0, 25)), rng


def least_dual(marginal_gains, costs, budget, max_size):
    """The linear programme's value: its dual, at every corner."""
    lines = [*zip(costs, np.ones(len(costs)), marginal_gains, strict=True), (1, 0, 0), (0, 1, 0)]
    corners = [
        ((w * b2 - w2 * b) / (a * b2 - a2 * b), (a * w2 - a2 * w) / (a * b2 - a2 * b))
        for a, b, w in lines
        for a2, b2, w2 in lines
        if a * b2 != a2 * b
    ]
    return min(
        price * budget
        + multiplier * max_size
        + np.maximum(marginal_gains - price * costs - multiplier, 0).sum()
        for price, multiplier in corners
        if price >= 0 and multiplier >= 0
    )


@pytest.mark.parametrize("max_size", [None, 0, 1, 3])
def test_the_bound_is_the_value_of_the_linear_programme(max_size):
    for marginal_gains, costs, budget, _ in instances():
        expected = least_dual(
            marginal_gains, costs, budget, len(costs) if max_size is None else max_size
        )
        assert knapsack_bound(marginal_gains, costs, budget, max_size) == pytest.approx(
            expected, rel=1e-5, abs=1e-9
        )


@pytest.mark.parametrize("max_size", [None, 2])
def test_the_projection_keeps_the_limits_and_no_other_is_nearer(max_size):
    for point, costs, budget, rng in instances():
        point, step_sizes = point / 5, rng.uniform(0.1, 2, len(point))
        shares = project(point, step_sizes, costs, budget, max_size)
        assert shares @ costs <= budget + 1e-6
        assert shares.sum() <= (max_size or len(point)) + 1e-3
        pull = (point - shares) / step_sizes
        assert knapsack_bound(pull, costs, budget, max_size) <= pull @ shares + 1e-3
