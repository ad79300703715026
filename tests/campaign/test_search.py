"""Whole plans against brute force."""

import itertools
import random
from dataclasses import replace
from decimal import Decimal

import igraph
import numpy as np
import pytest

import planner
from planner.campaign.instance import Instance
from planner.campaign.models import choosing
from planner.campaign.models.model import modelled
from planner.campaign.planning import make_plan
from planner.campaign.scores import AIMED_MARGIN
from planner.campaign.search import PendingSearch
from planner.core.options import PlanOptions
from planner.core.progress import silent
from planner.core.workers import Workers
from planner.diffusion import rr_collection as sample
from tests.sweeps import sweep
from tests.tiny import Tiny, hired_by, power_law, proved_bound

BUDGET = Decimal(10)
RULES = ["include", "exclude", "max_seeds", "audience", "values"]
MODELS = [
    {"objective": "cascade"},
    {"objective": "threshold"},
    {"objective": "revenue", "exponent": 0.5},
    {"objective": "revenue", "exponent": 1},
]


@pytest.mark.parametrize(
    "model", [*(pytest.param(m, marks=pytest.mark.slow) for m in MODELS[:2]), *MODELS[2:]], ids=str
)
def test_the_plan_is_nearly_always_the_optimum_and_the_bound_is_above_it(model):
    optimal = []
    for seed in range(40):
        tiny = Tiny.random(seed, users=8, ties=22 if model["objective"] == "revenue" else 9)
        f = tiny.objective(**model)
        plan, optimum = tiny.plan(budget=BUDGET, **model), tiny.optimum(f, BUDGET)
        assert plan.spend == sum(tiny.costs[user] for user in hired_by(plan)) <= BUDGET
        bound = tiny.bound(budget=BUDGET, **model)
        assert optimum - 1e-9 <= bound <= plan.upper_bound <= 5.1 * plan.edl.value + 1e-9, seed
        assert plan.value == pytest.approx(f(hired_by(plan)), rel=0.02 if plan.sampling else 1e-9)
        optimal.append(f(hired_by(plan)) >= optimum - 1e-9)
    assert np.mean(optimal) >= 0.95


@pytest.mark.parametrize(
    "rules",
    sweep([*itertools.combinations(RULES, 1), *itertools.combinations(RULES, 2)], quick=len(RULES)),
    ids=str,
)
def test_rules_are_obeyed_and_the_bound_respects_them(rules):
    for seed, model in enumerate(MODELS + 4 * MODELS[2:]):
        rng = random.Random(seed)
        tiny = Tiny.random(seed, users=7, ties=18 if model["objective"] == "revenue" else 9)
        one, other = rng.sample(list(tiny.costs), 2)
        regions = {user: "north" if i % 3 else "south" for i, user in enumerate(tiny.costs)}
        given = {
            "include": (one,),
            "exclude": (other,),
            "max_seeds": rng.randint(1, 2),
            "audience": ("region=North",),
            "values": {user: rng.choice([1, 2, 30]) for user in tiny.costs},
        }
        given = {rule: given[rule] for rule in rules}
        plan = tiny.plan(budget=BUDGET, regions=regions, **model, **given)
        bound = tiny.bound(budget=BUDGET, regions=regions, **model, **given)

        values = given.pop("values", dict.fromkeys(tiny.costs, 1))
        if given.pop("audience", None):
            values = {user: value for user, value in values.items() if regions[user] == "north"}
        f, hired = tiny.objective(**model, values=values), hired_by(plan)
        optimum = tiny.optimum(f, BUDGET, **given)
        assert hired >= set(given.get("include", ()))
        assert hired.isdisjoint(given.get("exclude", ()))
        assert len(hired) <= given.get("max_seeds", 7)
        assert plan.spend <= BUDGET
        assert plan.value == pytest.approx(f(hired), rel=0.02, abs=1e-9)
        assert 0.95 * optimum <= f(hired) + 1e-9
        assert optimum <= bound + 1e-9
        for rival in vars(plan.baselines).values():
            assert rival.spend <= BUDGET
            assert rival.seeds <= given.get("max_seeds", 7)
            assert rival.value <= 1.02 * optimum + 1e-9


@pytest.mark.slow
def test_the_interval_and_the_bound_are_right_as_often_as_they_claim():
    tiny = Tiny.random(11, users=7, ties=11)
    f, dataset = tiny.objective(), tiny.dataset()
    optimum = tiny.optimum(f, BUDGET)
    options = [PlanOptions(budget=BUDGET, random_seed=seed) for seed in range(200)]
    plans = [make_plan(dataset, each, Workers(1), insights=False) for each in options]
    covered = [
        plan.value_interval[0] <= f(hired_by(plan)) <= plan.value_interval[1] for plan in plans
    ]
    assert 0.91 <= np.mean(covered) <= 0.99
    assert np.mean([proved_bound(dataset, each) >= optimum for each in options[:60]]) >= 0.95


def test_the_counterexample_gives_150():
    ties = {(cheap, fan): 1.0 for cheap in "ab" for fan in "xy"}
    ties |= {("star", f"fan{i}"): 1.0 for i in range(150)}
    costs = dict.fromkeys(sorted(set().union(*ties)), 101) | {"a": 1, "b": 1, "star": 100}
    plan = Tiny(costs, ties).plan(budget=Decimal(100), objective="revenue", refine=False)
    assert plan.value == plan.edl.value == 150


def test_the_same_inputs_give_the_same_plan_on_one_and_two_threads():
    dataset, options = power_law(2000, 10_000).dataset(), PlanOptions(budget=Decimal(1500))
    one, two = (make_plan(dataset, options, Workers(threads), insights=True) for threads in (1, 2))
    assert replace(one, created=two.created) == two
    assert one.value_interval[1] <= one.value * (1 + AIMED_MARGIN)


def test_without_refinement_the_plan_is_edls_set():
    tiny = power_law(1000, 5000)
    plain, refined = (
        tiny.plan(budget=Decimal(2000), objective="revenue", refine=refine)
        for refine in (False, True)
    )
    assert plain.value == pytest.approx(refined.edl.value)
    assert refined.value > max(plain.value, *(r.value for r in vars(refined.baselines).values()))


def test_a_capped_sample_widens_the_interval_and_says_so(monkeypatch):
    monkeypatch.setattr(sample, "VISIT_CAP", 20_000)
    plan = power_law(1000, 5000).plan(budget=Decimal(500))
    assert plan.value_interval[1] > plan.value * (1 + AIMED_MARGIN)
    assert "stopped at its cap" in plan.notices[0].text


def test_nobody_is_paid_whom_the_plan_can_do_without():
    ties = {("cheap", "x"): 1.0} | {("star", fan): 1.0 for fan in ("cheap", "y", "z")}
    tiny = Tiny({"cheap": 1, "star": 6} | dict.fromkeys("xyz"), ties)
    plan = tiny.plan(budget=BUDGET, objective="revenue")
    assert (hired_by(plan), plan.value) == ({"star"}, 3)


def test_the_bound_is_the_value_where_the_rules_leave_no_choice():
    tiny = Tiny({"a": 1, "b": 1, "x": None}, {("a", "b"): 1.0, ("a", "x"): 1.0})
    plan = tiny.plan(budget=BUDGET, objective="revenue", exponent=0.99, include=("a", "b"))
    assert plan.upper_bound == plan.value == 1


def test_money_is_exact():
    tiny = Tiny({"a": 0.1, "b": 0.2, "x": None, "y": None}, {("a", "x"): 1.0, ("b", "y"): 1.0})
    assert tiny.plan(budget=Decimal("0.30")).spend == Decimal("0.3")
    assert tiny.plan(budget=Decimal("0.299999999")).spend < Decimal("0.3")


def test_a_search_misled_by_a_small_sample_gives_way_to_the_better_baseline(monkeypatch):
    monkeypatch.setattr(choosing, "_size", lambda *_: (10, 1000))
    town = power_law(1000, 5000)
    plan = Tiny(dict.fromkeys(town.costs, 1), town.ties).plan(budget=Decimal(20))
    assert plan.value == plan.baselines.biggest_audience.value > plan.edl.value


def test_the_bound_outlasts_the_swings_of_its_first_steps(shared):
    """With estimated prices a dense network once gave up at 23% above the plan."""
    graph = igraph.Graph(np.loadtxt(shared / "networks/facebook_combined.txt.gz", int).tolist())
    made = planner.plan(graph, None, 5000)
    assert made.upper_bound < 1.04 * made.value


def test_a_quick_search_on_a_smaller_sample_comes_near_the_usual_one():
    instance = Instance(power_law(3000, 12_000).dataset(), PlanOptions(strength=0.25))
    with modelled(instance, Workers(1)) as model:
        quick, usual = (
            PendingSearch(instance, model, Decimal(1000), silent, quick=quick).finish()
            for quick in (True, False)
        )
    assert quick.choice_samples < usual.choice_samples
    assert quick.value > 0.97 * usual.value
