from decimal import Decimal

import pytest

from planner.campaign.instance import Instance
from planner.core.options import PlanOptions
from planner.objectives.revenue import revenue
from planner.solve import branch_and_bound as module
from planner.solve.branch_and_bound import branch_and_bound
from planner.solve.problem import Choice
from tests.tiny import Tiny

NOBODY = Choice((), 0.0)


def problem_of(tiny, max_seeds=None):
    instance = Instance(tiny.dataset(), PlanOptions(max_seeds=max_seeds))
    objective = revenue(instance.evidence.network, instance.evidence.values, 0.5)
    return instance.problem(objective, Decimal(15))


@pytest.mark.parametrize("max_seeds", [None, 2])
@pytest.mark.parametrize("seed", range(10))
def test_it_finds_the_optimum_from_nothing(seed, max_seeds):
    tiny = Tiny.random(seed, users=9, ties=25)
    choice, proved = branch_and_bound(problem_of(tiny, max_seeds), NOBODY)
    assert proved
    assert choice.value == pytest.approx(
        tiny.optimum(tiny.objective("revenue"), 15, max_seeds=max_seeds)
    )


def test_a_search_cut_short_claims_no_proof(monkeypatch):
    monkeypatch.setattr(module, "MOST_NODES", 2)
    choice, proved = branch_and_bound(problem_of(Tiny.random(0, users=9, ties=25)), NOBODY)
    assert choice.value > 0 and not proved
