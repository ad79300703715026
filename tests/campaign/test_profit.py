"""Plans for profit, their bound and the warning that names them, against brute force."""

import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from planner.campaign.planning import evaluate
from planner.campaign.search import LONG_PLAN
from planner.core import money
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.core.workers import Workers
from tests.sheets import TinySheet, bought_by, dataset_of, knapsack, plan_on, random_sheet
from tests.sweeps import sweep
from tests.tiny import Tiny, hired_by, power_law, searched, subsets

MODELS = [
    {"objective": "cascade"},
    {"objective": "cascade", "hops": 1},
    {"objective": "threshold"},
    {"objective": "revenue", "exponent": 0.5},
    {"objective": "revenue", "exponent": 1},
]
# The star brings 12 for 10, and the bargain 4 for 1.
STAR_AND_BARGAIN = Tiny(
    {"star": 10, "bargain": 1} | {f"fan{i}": None for i in range(16)},
    {("star" if i < 12 else "bargain", f"fan{i}"): 1.0 for i in range(16)},
)


def case(seed, model):
    """A network, options that may hold rules, and the true value and profit of each set."""
    rng = random.Random(seed)
    tiny = Tiny.random(seed, users=8, ties=22 if model["objective"] == "revenue" else 9)
    one, other = rng.sample(list(tiny.costs), 2)
    rules = {"include": (one,), "exclude": (other,), "max_seeds": rng.randint(1, 2)}
    rules = {name: rule for name, rule in rules.items() if rng.random() < 0.3}
    rules["budget"], value = Decimal(rng.choice([10, 20, 1000])), rng.choice([1.5, 4, 12])
    f = tiny.objective(**model, values=dict.fromkeys(tiny.costs, value))

    def profit(hired):
        return f(hired) - sum(tiny.costs[user] for user in hired)

    return tiny, rules, model | rules | {"value": value}, f, profit


def warning_of(plan):
    return next((notice.text for notice in plan.notices if notice.kind == "profit"), None)


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS, ids=str)
def test_the_plan_is_nearly_always_the_most_profitable_and_both_bounds_hold(model):
    optimal, slack = [], []
    for seed in range(30):
        tiny, rules, options, f, profit = case(seed, model)
        plan = tiny.plan(profit=True, **options)
        proved = searched(tiny.dataset(), PlanOptions(profit=True, **options))
        hired, optimum = hired_by(plan), tiny.optimum(profit, **rules)
        assert hired >= set(rules.get("include", ()))
        assert hired.isdisjoint(rules.get("exclude", ()))
        assert len(hired) <= rules.get("max_seeds", 8)
        assert plan.spend <= rules["budget"]
        assert plan.value == pytest.approx(f(hired), rel=0.02 if plan.sampling else 1e-9)
        assert optimum - 1e-9 <= proved.profit_bound <= plan.profit_bound, seed
        assert tiny.optimum(f, **rules) - 1e-9 <= proved.upper_bound, seed
        assert plan.edl.factor is None
        assert all(plan.profit >= usual.profit - 1e-9 for usual in vars(plan.baselines).values())
        optimal.append(profit(hired) >= optimum - 1e-9)
        slack.append((proved.profit_bound - optimum) / max(plan.value, 1))
    assert np.mean(optimal) >= 0.9
    assert np.median(slack) <= 0.05


@pytest.mark.parametrize("market_size", sweep([None, 40], quick=1))
def test_offers_are_bought_for_profit(tmp_path, market_size):
    optimal = []
    for seed in range(15):
        sheet = TinySheet.random(seed, lists=not market_size)
        dataset, most, value = sheet.dataset(tmp_path), [None, 2][seed % 2], [0.7, 1.5, 3][seed % 3]
        only = ("deliverable=post", "deliverable=reel") if seed % 5 == 0 else ()
        profits = {
            bought: value * sheet.reach(bought, market_size) - cost
            for bought in subsets(b for b in sheet.offers if not (only and b[1] == "story"))
            if (cost := sum(sheet.offers[b][0] for b in bought)) <= 12
            and len({creator for creator, _ in bought}) <= (most or 4)
        }
        options = {"value": value, "max_seeds": most, "market_size": market_size, "only": only}
        plan = plan_on(dataset, 12, profit=True, fit=("UK share",), **options)
        assert plan.profit == pytest.approx(profits[bought_by(plan)])
        assert searched(dataset, plan.options).profit_bound >= max(profits.values()) - 1e-9
        optimal.append(plan.profit >= max(profits.values()) - 1e-9)
    assert np.mean(optimal) >= 0.9


@pytest.mark.parametrize("budget", [3000, 20_000])
def test_a_long_sheet_comes_near_dynamic_programming(tmp_path, budget):
    text, prices, views = random_sheet(300)
    plan = plan_on(dataset_of(tmp_path, text), budget, value=0.01, profit=True, face_value=True)
    optimum = knapsack(prices, 0.01 * views - prices, budget)
    assert 0.995 * optimum <= plan.profit <= optimum + 1e-6 <= plan.profit_bound + 2e-6
    assert plan.profit_bound <= 1.02 * optimum


@pytest.mark.slow
def test_the_sampled_bound_holds_as_often_as_it_claims():
    tiny = Tiny.random(11, users=7, ties=11)
    f, dataset = tiny.objective(values=dict.fromkeys(tiny.costs, 6)), tiny.dataset()
    optimum = tiny.optimum(lambda hired: f(hired) - sum(map(tiny.costs.get, hired)), 20)
    options = PlanOptions(budget=Decimal(20), value=6, profit=True)
    runs = [searched(dataset, replace(options, random_seed=seed)) for seed in range(40)]
    assert all(run.choice_samples for run in runs)
    assert np.mean([run.profit_bound >= optimum for run in runs]) >= 0.95


@pytest.mark.slow
@pytest.mark.parametrize("model", [MODELS[0], MODELS[3]], ids=str)
def test_the_warning_comes_when_spending_less_earns_more_and_quotes_the_real_plan(model):
    warned = 0
    for seed in range(30):
        tiny, rules, options, _, profit = case(seed, model)
        plan = tiny.plan(**options)
        gain = tiny.optimum(profit, **rules) - profit(hired_by(plan))
        if not (warning := warning_of(plan)):
            assert gain <= (0.02 * plan.value if plan.sampling else 1e-9), seed
            continue
        warned += 1
        other = tiny.plan(profit=True, **options)
        assert other.spend < plan.spend
        assert profit(hired_by(other)) > profit(hired_by(plan))
        assert warning_of(other) is None
        earned = money.show(money.rough(abs(other.profit), other.value), None)
        assert warning.endswith(f" about {earned}." if other.profit else ("nobody.", "no profit."))
        assert not other.seeds or f" for {other.spend} and " in warning
    assert warned >= 8


def test_the_warning_comes_even_where_every_hire_pays():
    plan = STAR_AND_BARGAIN.plan(budget=Decimal(10), value=1)
    assert (hired_by(plan), plan.profit, plan.profit_bound) == ({"star"}, 2, None)
    assert warning_of(plan) == (
        "Spending less would earn more. In the textbook model, "
        "this plan makes a profit of about 2; "
        "with --profit, it hires 1 person for 1 and makes a profit of about 3."
    )
    assert warning_of(STAR_AND_BARGAIN.plan(budget=Decimal(11), value=1)) is None
    assert warning_of(STAR_AND_BARGAIN.plan(budget=Decimal(10))) is None
    assert "--budget 10 --profit" in warning_of(STAR_AND_BARGAIN.plan(target=12, value=1))


def test_a_target_is_a_profit():
    for target, hired in [(3, {"bargain"}), (4, {"bargain", "star"}), (6, {"bargain", "star"})]:
        plan = STAR_AND_BARGAIN.plan(target=target, value=1, profit=True)
        assert (hired_by(plan), plan.budget) == (hired, plan.spend)
        assert any("No budget meets" in notice.text for notice in plan.notices) == (target > 5)


def test_a_list_stands_beside_the_most_profitable_plan_for_its_spend():
    options = PlanOptions(value=1, profit=True)
    plan = evaluate(STAR_AND_BARGAIN.dataset(), ["star"], options, Workers(1), insights=False)
    assert (plan.profit, plan.second_opinion.ours.profit) == (2, 3)
    assert plan.profit_bound >= 3


@pytest.mark.parametrize("refine", [True, False])
def test_nobody_is_hired_to_break_even(tmp_path, refine):
    assert 0.07 * 100 > 7
    dataset = dataset_of(tmp_path, "handle,views,price\nana,100,7\n")
    assert not plan_on(dataset, 10, value=0.07, profit=True, refine=refine).seeds


def test_where_nobody_pays_the_usual_picks_are_still_measured_well():
    town, options = power_law(1000, 5000), {"budget": Decimal(500), "value": 0.01}
    plan, plain = town.plan(profit=True, **options), town.plan(**options)
    assert (plan.seeds, plan.value, plan.profit) == ((), 0, 0)
    assert plan.profit_bound < 0.01
    for usual, same in zip(*(vars(p.baselines).values() for p in (plan, plain)), strict=True):
        assert usual.value == pytest.approx(same.value, rel=0.04)


def test_profit_needs_money_from_a_flag_or_the_rate_card():
    with pytest.raises(InputError, match=r"--profit needs results in money.* --value"):
        STAR_AND_BARGAIN.plan(budget=Decimal(10), profit=True)
    values = {f"fan{i}": 1 for i in range(16)}
    assert STAR_AND_BARGAIN.plan(budget=Decimal(10), profit=True, values=values).profit == 3


@pytest.mark.parametrize(("value", "warns"), [(3, True), (100, False)])
def test_a_long_sampled_plan_is_warned_as_the_full_search_would_have_it(value, warns):
    town, options = power_law(3000, 9000), {"budget": Decimal(6000), "value": value}
    plan, other = town.plan(**options), town.plan(profit=True, **options)
    assert len(plan.seeds) >= LONG_PLAN
    assert bool(warning_of(plan)) == (other.profit > plan.profit + 0.02 * plan.value) == warns
