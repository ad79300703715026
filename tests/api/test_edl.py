import math
from fractions import Fraction

import numpy as np
import pytest

import planner
from tests.solve.instances import BUDGET, optimum, random_instance


def test_edl_counts_every_call_and_gives_the_value_of_its_set():
    f, costs = random_instance(4)
    calls = []
    result = planner.edl(lambda s: calls.append(s) or f(s) + 7, np.array(costs), BUDGET)
    assert result.queries == len(calls)
    assert all(type(s) is frozenset and all(type(u) is int for u in s) for s in calls)
    assert result.value == f(result.selected) + 7 >= (optimum(f, costs) + 7) / 5.1


def test_edl_sums_money_exactly():
    assert planner.edl(len, [0.1, 0.2], 0.3).selected == {0, 1}
    assert planner.edl(len, [], 1).selected == frozenset()
    assert planner.edl(len, [Fraction(1, 3)] * 3, 1).value == 3


@pytest.mark.parametrize(("budget", "fitting"), [(2e-12, 2), (0, 0)])
def test_edl_takes_no_tiny_cost_for_free(budget, fitting):
    assert planner.edl(len, [1e-12] * 5 + [1e14], budget).value == fitting


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("worth", "cost"), [(1e307, 1), (1e-320, 1e14)])
def test_edl_takes_values_of_any_size(worth, cost):
    assert planner.edl(lambda s: worth * len(s), [cost, cost], 3 * cost).selected == {0, 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((len, [1, -1], 1), r"costs\[1\] is -1"),
        ((len, [math.nan], 1), r"costs\[0\]"),
        ((len, {0: 5}, 1), "mapping"),
        ((len, {1, 2}, 1), "sequence"),
        ((None, [1], 1), "function"),
        ((lambda s: None, [1], 1), "finite"),
        ((len, [1], math.inf), "budget"),
        ((len, [1], "lots"), "budget"),
        ((len, [1], 1, 1.0), "epsilon"),
        ((lambda s: math.nan, [1], 1), "finite"),
    ],
)
def test_edl_refuses_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        planner.edl(*arguments)
