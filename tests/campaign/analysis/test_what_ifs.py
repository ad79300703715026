"""Each piece of advice against brute force, for every objective."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import permutations

import numpy as np
import pytest

from planner.campaign import replanning
from planner.core.options import Weights
from planner.core.record import PlanRecord
from tests.sheets import TinySheet, plan_on
from tests.tiny import Tiny, power_law, subsets

BUDGET = 12
NETWORK_MODELS = {
    "cascade": {"objective": "cascade"},
    "one step": {"objective": "cascade", "hops": 1},
    "threshold": {"objective": "threshold"},
    "revenue": {"objective": "revenue"},
}
RULES = [{}, {"max_seeds": 2}, {"value": 4.0}, {"value": 4.0, "profit": True}, {"include": 1}]
SAMPLED = ("cascade", "threshold")
CASES = [
    pytest.param(
        (kind, seed),
        marks=[pytest.mark.slow] if seed >= (1 if kind in SAMPLED else len(RULES)) else [],
    )
    for kind in [*NETWORK_MODELS, "followers", "reach", "engagement"]
    for seed in range(5 if kind in SAMPLED else 15)
]


@dataclass
class Truth:
    """A plan beside the true f. An element is (person, offer), and the offer may be None."""

    plan: PlanRecord
    prices: dict
    f: Callable
    f_apart_from: Callable  # f without some people's own worth
    required: frozenset = frozenset()

    def cost(self, bought):
        return sum(self.prices[element] for element in bought)

    def result(self, bought):
        return self.f(bought) - self.cost(bought) * self.plan.options.profit

    def bought(self, hires):
        return frozenset(
            (hire.user, name) for hire in hires for name in [o.name for o in hire.offers] or [None]
        )

    def best(self, budget, keep=frozenset(), without=None):
        required = keep | {element for element in self.required if element[0] != without}
        return max(
            (
                self.result(bought)
                for bought in subsets(e for e in self.prices if e[0] != without)
                if bought >= required
                and self.cost(bought) <= budget
                and len({person for person, _ in bought}) <= (self.plan.options.max_seeds or 99)
            ),
            default=-math.inf,
        )

    def best_at_price(self, seed, price):
        rise = float(price - seed.cost)
        best = self.best(BUDGET - rise, keep=self.bought([seed]))
        return best - rise * self.plan.options.profit

    def slack(self, share=0.02):
        """How far a figure may be off."""
        return share * self.plan.value if self.plan.sampling else 1e-7

    def fallbacks(self):
        seeds = {seed.user: seed for seed in self.plan.seeds}
        return [(seeds[each.user], each) for each in self.plan.insights.fallbacks]


def on_a_network(kind, seed, rules):
    model = NETWORK_MODELS[kind]
    tiny = Tiny.random(seed, users=8, ties=22 if kind == "revenue" else 10)
    required = ("u0",) * rules.pop("include", 0)
    plan = tiny.plan(budget=Decimal(BUDGET), insights=True, include=required, **model, **rules)

    def f_apart_from(people):
        values = {user: rules.get("value", 1) * (user not in people) for user in tiny.costs}
        f = tiny.objective(**model, values=values)
        return cache(lambda bought: f({person for person, _ in bought}))

    prices = {(user, None): cost for user, cost in tiny.costs.items()}
    return Truth(plan, prices, f_apart_from(()), f_apart_from, {(u, None) for u in required})


def on_a_sheet(kind, seed, rules, folder):
    sheet = TinySheet.random(seed)
    required = list(sheet.offers)[: rules.pop("include", 0)]
    include = tuple(":".join(offer) for offer in required)
    dataset = sheet.dataset(folder, engagement=kind == "engagement")
    rules["fit"] = ("UK share",)
    plan = plan_on(dataset, BUDGET, objective=kind, insights=True, include=include, **rules)

    def f_apart_from(people):
        f = sheet.following if kind == "followers" else sheet.reach
        return cache(lambda bought: rules.get("value", 1) * f(bought, uncounted=people))

    prices = {offer: price for offer, (price, _) in sheet.offers.items()}
    return Truth(plan, prices, f_apart_from(()), f_apart_from, set(required))


@pytest.fixture(scope="module", params=CASES, ids=lambda case: f"{case[0]}-{case[1]}")
def truth(request, tmp_path_factory):
    kind, seed = request.param
    rules = dict(RULES[seed % len(RULES)])
    if kind in NETWORK_MODELS:
        return on_a_network(kind, seed, rules)
    return on_a_sheet(kind, seed, rules, tmp_path_factory.mktemp("sheet"))


def test_paying_a_top_price_is_no_worse_than_a_refusal_and_paying_more_is(truth):
    for seed, fallback in truth.fallbacks():
        assert (fallback.top_price is None) == seed.included
        if seed.included:
            continue
        refusal, top = truth.best(BUDGET, without=seed.user), fallback.top_price
        assert top >= seed.cost
        assert truth.best_at_price(seed, top) >= refusal - min(
            truth.slack(), 0.02 * abs(refusal) + 1e-7
        )
        if truth.plan.options.profit or not truth.plan.in_money:
            assert truth.best_at_price(seed, top + 1) < refusal + truth.slack() - 2e-7
        else:
            assert top <= max(seed.cost, seed.alone + truth.slack())


def test_replacements_are_the_best_use_of_the_freed_money(truth):
    ours = truth.bought(truth.plan.seeds)
    for seed, fallback in truth.fallbacks():
        stayers = ours - truth.bought([seed])
        refilled = stayers | truth.bought(fallback.replacements)
        assert truth.cost(refilled) <= BUDGET
        near = {"abs": truth.slack()}
        best = truth.best(BUDGET, keep=stayers, without=seed.user)
        assert truth.result(refilled) == pytest.approx(best, **near)
        assert fallback.loss == pytest.approx(truth.result(ours) - best, **near)
        replanned = truth.best(BUDGET, without=seed.user)
        assert fallback.replanned_loss == pytest.approx(truth.result(ours) - replanned, **near)
        if not fallback.replacements:
            gains = {
                element: truth.result(stayers | {element}) - truth.result(stayers)
                for element in truth.prices
                if element[0] != seed.user
            }
            named = fallback.too_dear.cost if fallback.too_dear else math.inf
            assert all(truth.prices[e] >= named for e in gains if gains[e] > truth.slack())
            if fallback.too_dear:
                assert gains[min(truth.bought([fallback.too_dear]))] > -truth.slack()
                assert truth.cost(stayers) + named > BUDGET


def test_the_curve_is_the_optimum_at_each_budget(truth):
    for point in truth.plan.insights.budget_curve.points:
        result = truth.plan.options.result(point.value, point.spend)
        slack = 0.03 * point.value if truth.plan.sampling else 1e-7
        assert result == pytest.approx(truth.best(point.budget), abs=slack)
        assert point.spend <= point.budget


def test_no_cheaper_plan_does_as_well(truth):
    plan = truth.plan
    if not plan.options.profit and plan.spend:
        ours = truth.result(truth.bought(plan.seeds))
        assert truth.best(plan.spend - 1) < ours - 1e-7


def test_overlap_is_among_other_people(truth):
    landing = truth.plan.insights.landing
    hires = {seed.user: truth.bought([seed]) for seed in truth.plan.seeds}
    for (i, one), (j, other) in permutations(enumerate(landing.leaders), 2):
        g = truth.f_apart_from({one, other})
        shared = g(hires[one]) + g(hires[other]) - g(hires[one] | hires[other])
        repeated = landing.overlap[i][j] * truth.f(hires[one])
        assert repeated == pytest.approx(shared, abs=truth.slack())


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cascade", "one step", "threshold"])
@pytest.mark.parametrize("seed", range(4))
def test_single_campaigns_follow_the_true_distribution(kind, seed):
    tiny, rng = Tiny.random(seed, users=8, ties=10), random.Random(seed)
    values = {user: rng.choice([1, 2, 30]) for user in tiny.costs}
    plan = tiny.plan(budget=Decimal(BUDGET), values=values, insights=True, **NETWORK_MODELS[kind])
    hired = {seed.user for seed in plan.seeds}
    chances = tiny.outcomes(hired, values, **NETWORK_MODELS[kind])
    outcomes = np.array(plan.insights.risk.outcomes)
    assert set(outcomes) <= set(chances)
    for level in chances:
        below = sum(chance for outcome, chance in chances.items() if outcome <= level)
        assert np.mean(outcomes <= level) == pytest.approx(below, abs=0.06)


@pytest.mark.parametrize("random_seed", range(8))
def test_of_two_hires_level_within_the_noise_the_cheaper_is_taken(random_seed):
    ties = {(star, f"{star}{n}"): 0.5 for star in ("dear", "cheap") for n in range(3)}
    ties |= {("dear0", "x"): 0.5, ("cheap0", "y"): 0.5}
    costs = dict.fromkeys(sorted(set().union(*ties))) | {"dear": 100, "cheap": 60}
    plan = Tiny(costs, ties, Weights.PROBABILITY).plan(budget=Decimal(100), random_seed=random_seed)
    assert plan.sampling
    assert plan.spend == 60


def test_a_small_but_sure_gain_is_not_given_up_for_its_price():
    ties = {("star", f"fan{n}"): 1.0 for n in range(300)} | {("fan0", "x"): 1.0, ("b", "y"): 1.0}
    costs = dict.fromkeys(sorted(set().union(*ties))) | {"star": 60, "b": 40}
    plan = Tiny(costs, ties).plan(budget=Decimal(100))
    assert plan.sampling
    assert plan.spend == 100


@pytest.mark.slow
def test_a_very_long_plan_gets_nearly_the_same_advice_without_searching(monkeypatch):
    def advice():
        return town.plan(budget=Decimal(50_000), objective="revenue", insights=True)

    town = power_law(4000, 20_000)
    hasty = advice()
    assert len(hasty.seeds) >= replanning.VERY_LONG
    monkeypatch.setattr(replanning, "VERY_LONG", math.inf)
    hasty, full = hasty.insights, advice().insights
    for ours, theirs in zip(hasty.budget_curve.points, full.budget_curve.points, strict=True):
        assert ours.value == pytest.approx(theirs.value, rel=0.005)
    for ours, theirs in zip(hasty.fallbacks, full.fallbacks, strict=True):
        assert ours.top_price == pytest.approx(theirs.top_price, rel=Decimal("0.05"))
