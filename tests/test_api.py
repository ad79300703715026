import doctest
import math
import pickle
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import igraph
import numpy as np
import pytest

import planner
from planner import api
from tests.solve.instances import BUDGET, optimum, random_instance
from tests.tiny import power_law


def test_the_public_interface_is_two_functions():
    assert planner.__all__ == ["edl", "plan"]


def test_the_docstring_examples_run():
    outcome = doctest.testmod(api)
    assert outcome.attempted
    assert not outcome.failed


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


def test_plan_writes_its_report_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    town = power_law(300, 1500)
    plan = planner.plan(town.graph(), town.costs, budget=np.float64(500), include="u3", value=2)
    assert plan.value == town.plan(budget=Decimal(500), include=("u3",), value=2).value
    plan.write_report("plan.html")
    assert [path.name for path in tmp_path.iterdir()] == ["plan.html"]
    assert all(seed.user in (tmp_path / "plan.html").read_text() for seed in plan.seeds)


def test_plan_takes_any_kind_of_number_and_its_result_pickles():
    club = igraph.Graph.Famous("Zachary")
    plain = planner.plan(club, club.degree(), 20.5, value=2.5, max_seeds=2, include=["5"])
    kinds = {"value": Decimal("2.5"), "max_seeds": np.uint8(2), "include": 5}
    plan = planner.plan(club, club.degree(), Fraction(41, 2), **kinds)
    assert pickle.loads(pickle.dumps(plan)) == plain


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "budget"),
        ({"budget": 5, "objective": "fame"}, "cascade"),
        ({"budget": 5, "strength": None}, "give a number"),
        ({"budget": 5, "random_seed": None}, "whole number"),
    ],
)
def test_plan_refuses_a_wrong_call(options, message):
    with pytest.raises(ValueError, match=message):
        planner.plan(igraph.Graph.Star(4), [1] * 4, **options)


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    page = (Path(__file__).parents[1] / "docs/python.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", page, re.S)
    monkeypatch.chdir(tmp_path)
    for example in examples:
        exec(example, {})
    assert len(examples) == 2


def test_a_plan_for_profit_leaves_out_whoever_does_not_pay():
    graph = igraph.Graph.Formula("ana -> x, ana -> y, ben -> z")
    plan = planner.plan(graph, {"ana": 5, "ben": 5}, budget=10, value=4, profit=True)
    assert ([seed.user for seed in plan.seeds], plan.profit_bound) == (["ana"], pytest.approx(3))
