import numpy as np
import pytest

from planner.network.network import Network
from planner.objectives.revenue import revenue
from planner.solve import refine as refinement
from planner.solve.problem import Problem, SeedSet
from planner.solve.refine import Effort, refine
from planner.solve.shortlist import shortlist
from tests.tiny import Tiny, power_law

EFFORT = Effort(steps=20_000_000, tolerance=0.001, patience=10)


def revenue_problem(tiny, budget, **rules):
    dataset = tiny.dataset()
    rows = revenue(Network.of(dataset), np.ones(len(tiny.costs)), 0.5)
    costs = np.array([tiny.costs[user] for user in dataset.users["handle"]])
    return Problem(
        objective=rows, costs=costs, eligible=np.arange(len(costs)), budget=budget, **rules
    )


@pytest.mark.parametrize("max_size", [None, 5])
def test_the_shortlist_loses_almost_nothing_against_searching_everyone(monkeypatch, max_size):
    problem = revenue_problem(power_law(2000, 10_000), 2000, max_size=max_size)
    assert len(shortlist(problem)) < len(problem.candidates) / 2
    short = refine(problem, [], EFFORT)
    monkeypatch.setattr(refinement, "shortlist", lambda problem: problem.candidates)
    full = refine(problem, [], EFFORT)
    assert short.choice.value == pytest.approx(full.choice.value, rel=0.003)
    assert full.choice.value <= short.upper_bound <= 1.005 * full.upper_bound


def test_the_bound_holds_however_poor_the_shortlist(monkeypatch):
    monkeypatch.setattr(refinement, "shortlist", lambda problem: problem.candidates[::3])
    for seed in range(30):
        tiny = Tiny.random(seed, users=9, ties=25)
        optimum = tiny.optimum(tiny.objective("revenue"), 10)
        assert refine(revenue_problem(tiny, 10), [], EFFORT).upper_bound >= optimum - 1e-9


def test_the_result_is_never_worse_than_a_start():
    problem = revenue_problem(power_law(500, 3000), 3000)
    good = refine(problem, [], Effort(200_000_000, 0.0, 10)).choice
    hasty = refine(problem, [good.users], Effort(0, 1.0, 1)).choice
    assert SeedSet(problem, hasty.users).value >= good.value - 1e-9
