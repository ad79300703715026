import numpy as np
import pytest

from planner.solve.knapsack import nearest_packing, pack


def instances():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        yield rng.normal(3, 4, 8), rng.integers(0, 9, 8), int(rng.integers(0, 25)), rng


def least_dual(worths, costs, budget, seats):
    """The linear programme's value: its dual, at every corner."""
    lines = [*zip(costs, np.ones(len(costs)), worths, strict=True), (1, 0, 0), (0, 1, 0)]
    corners = [
        ((w * b2 - w2 * b) / (a * b2 - a2 * b), (a * w2 - a2 * w) / (a * b2 - a2 * b))
        for a, b, w in lines
        for a2, b2, w2 in lines
        if a * b2 != a2 * b
    ]
    return min(
        price * budget + toll * seats + np.maximum(worths - price * costs - toll, 0).sum()
        for price, toll in corners
        if price >= 0 and toll >= 0
    )


@pytest.mark.parametrize("seats", [None, 0, 1, 3])
def test_pack_gives_the_value_of_the_linear_programme(seats):
    for worths, costs, budget, _ in instances():
        expected = least_dual(worths, costs, budget, len(costs) if seats is None else seats)
        assert pack(worths, costs, budget, seats) == pytest.approx(expected, rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("seats", [None, 2])
def test_the_nearest_packing_keeps_the_limits_and_no_other_is_nearer(seats):
    for wish, costs, budget, rng in instances():
        wish, paces = wish / 5, rng.uniform(0.1, 2, len(wish))
        shares = nearest_packing(wish, paces, costs, budget, seats)
        assert shares @ costs <= budget + 1e-6
        assert shares.sum() <= (seats or len(wish)) + 1e-3
        pull = (wish - shares) / paces
        assert pack(pull, costs, budget, seats) <= pull @ shares + 1e-3
