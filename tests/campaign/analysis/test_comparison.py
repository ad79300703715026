from dataclasses import replace
from decimal import Decimal

import igraph
import pytest

from planner.campaign.analysis.comparison import compare_plans
from planner.campaign.planning import make_plan
from planner.core.options import ObjectiveName, PlanOptions
from planner.core.source import RateCardReading
from planner.core.workers import Workers
from planner.network.build import dataset_from_graph


@pytest.fixture(scope="module")
def plan():
    graph = igraph.Graph.TupleList([("ana", "x"), ("ana", "y"), ("ben", "z")], directed=True)
    options = PlanOptions(budget=Decimal(3), objective=ObjectiveName.REVENUE)
    dataset = dataset_from_graph(graph, {"ana": 1, "ben": 2})
    made = make_plan(dataset, options, Workers(threads=1), insights=False)
    return with_source(made, exact_ids=False)


def with_options(plan, **changes):
    return replace(plan, options=replace(plan.options, **changes))


def with_source(plan, **changes):
    return replace(plan, source=replace(plan.source, **changes))


def priced_in(plan, currency):
    card = RateCardReading(file="rates.csv", layout="", rows=2, matched=2, currency=currency)
    return with_source(plan, rate_card=card)


def test_a_plan_does_not_differ_from_itself(plan):
    same = compare_plans(plan, plan)
    assert (same.added, same.dropped, same.kept) == ((), (), plan.seeds)
    assert (same.spend_change, same.value_change, same.clear, same.warnings) == (0, 0, False, ())


def test_a_user_spelled_anew_is_the_same_user_unless_ids_are_exact(plan):
    respelled = replace(plan, seeds=(replace(plan.seeds[0], user="@Ana"),))
    changes = compare_plans(plan, respelled)
    assert [seed.user for seed in changes.kept] == ["@Ana"]
    assert [seed.user for seed in changes.dropped] == ["ben"]
    exact = compare_plans(*(with_source(each, exact_ids=True) for each in (plan, respelled)))
    assert [seed.user for seed in exact.added] == ["@Ana"]


def test_an_empty_plan_can_be_compared(plan):
    assert compare_plans(replace(plan, seeds=()), plan).added == plan.seeds


def test_results_in_different_units_are_not_subtracted(plan):
    changes = compare_plans(plan, with_options(plan, objective=ObjectiveName.CASCADE, hops=2))
    assert changes.value_change is None
    assert "--objective revenue, then cascade; --hops not set, then 2" in changes.warnings[0]
    assert compare_plans(plan, replace(plan, in_money=True)).value_change is None


def test_rules_and_the_order_of_audiences_are_no_difference_of_model(plan):
    one = with_options(plan, audience=("a=1", "b=2"))
    other = with_options(plan, audience=("b=2", "a=1"), max_seeds=2, random_seed=1)
    assert compare_plans(one, other).warnings == ()


def test_spends_in_different_currencies_are_not_subtracted(plan):
    assert compare_plans(priced_in(plan, "$"), priced_in(plan, "USD")).spend_change == 0
    changes = compare_plans(priced_in(plan, "$"), priced_in(plan, "€"))
    assert (changes.spend_change, changes.value_change) == (None, 0)
    assert "$ and €" in changes.warnings[0]


def test_different_data_is_named(plan):
    [warning] = compare_plans(plan, with_source(plan, fingerprint="new", ties=9)).warnings
    assert "5 users and 3 ties, then 5 users and 9 ties" in warning


@pytest.mark.parametrize(("value", "clear"), [(104, False), (106, True), (94, True)])
def test_a_change_is_clear_only_beyond_sampling_error(plan, value, clear):
    before = replace(plan, value=100, value_interval=(97, 103))
    after = replace(plan, value=value, value_interval=(value - 4, value + 4))
    assert compare_plans(before, after).clear == clear
