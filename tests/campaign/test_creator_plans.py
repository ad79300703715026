"""Plans from creator sheets, against enumeration and an exact knapsack."""

import random

import pytest

from planner.campaign.evidence import default_objective
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from tests.sheets import TinySheet, bought_by, dataset_of, knapsack, plan_on, random_sheet
from tests.sweeps import sweep

FIT = ("UK share",)
SHEET = """handle,deliverable,price,followers,views,likes,niche
ana,reel,100,1000,800,50,food
ana,story,20,1000,200,10,food
ben,reel,60,4000,400,80,travel
"""


@pytest.mark.parametrize("seed", sweep(range(24), quick=6))
def test_against_enumeration(tmp_path, seed):
    rng = random.Random(seed)
    tiny, budget = TinySheet.random(seed, lists=seed % 3 > 0), rng.randint(8, 16)
    rules = {"max_seeds": rng.choice([None, None, 2]), "market_size": None if seed % 3 else 30}
    made = plan_on(tiny.dataset(tmp_path), budget, fit=FIT, **rules)
    bought, best = bought_by(made), tiny.optimum(budget, **rules)
    assert made.spend == sum(tiny.offers[offer][0] for offer in bought) <= budget
    assert len(made.seeds) <= (rules["max_seeds"] or 4)
    assert made.value == pytest.approx(tiny.reach(bought, rules["market_size"]))
    assert 0.97 * best <= made.value <= best + 1e-6
    assert tiny.bound(tmp_path, budget, fit=FIT, **rules) >= best - 1e-6
    for hire in made.seeds:
        own = {offer for offer in bought if offer[0] == hire.user}
        rest = tiny.reach(bought - own, rules["market_size"])
        assert hire.alone == pytest.approx(tiny.reach(own, rules["market_size"]))
        assert hire.if_dropped == pytest.approx(made.value - rest, abs=1e-6)


@pytest.mark.parametrize("budget", [700, 20_000, 150_000])
def test_a_large_sheet_without_overlap_is_planned_as_an_exact_knapsack(tmp_path, budget):
    text, prices, views = random_sheet(1300)
    made = plan_on(dataset_of(tmp_path, text), budget, face_value=True)
    best = knapsack(prices, views, budget)
    assert 0.999 * best <= made.value <= best * (1 + 1e-9) <= made.upper_bound * (1 + 2e-9)


def test_the_marketer_s_measures(tmp_path):
    made = plan_on(dataset_of(tmp_path, SHEET), picks=["ana:Reels", "ana:story", "ben"])
    reach, engaged = 1000 * (1 - 0.2 * 0.8) + 400, 1000 * (1 - 0.95 * 0.99) + 80
    assert vars(made.metrics) == pytest.approx(
        {
            "followers": 5000,
            "reach": reach,
            "engagement": engaged,
            "impressions": 1400,
            "frequency": 1400 / reach,
            "cpm": 180 / 1.4,
            "cost_per_engagement": 180 / engaged,
        }
    )
    assert any("of views, not of people" in notice.text for notice in made.notices)


@pytest.mark.parametrize(
    ("rules", "bought"),
    [
        ({"only": ("deliverable=story",)}, {("ana", "story")}),
        ({"only": ("niche=travel",)}, {("ben", "reel")}),
        ({"exclude": ("ana",)}, {("ben", "reel")}),
        ({"exclude": ("ana:reel",)}, {("ana", "story"), ("ben", "reel")}),
        ({"include": ("ben",), "max_seeds": 1}, {("ben", "reel")}),
        ({"max_seeds": 1}, {("ana", "story"), ("ana", "reel")}),
    ],
)
def test_rules_on_offers(tmp_path, rules, bought):
    assert bought_by(plan_on(dataset_of(tmp_path, SHEET), 500, **rules)) == bought


@pytest.mark.parametrize(
    ("rules", "remedy"),
    [
        ({"include": ("ben:story",)}, "ben has 'reel'"),
        ({"market_size": 2000}, "smaller than the audience of 'ben'"),
        ({"audience": ("niche=food",)}, "--fit"),
        ({"objective": "cascade"}, "--objective reach"),
    ],
)
def test_what_a_sheet_cannot_answer_is_refused(tmp_path, rules, remedy):
    with pytest.raises(InputError, match=remedy):
        plan_on(dataset_of(tmp_path, SHEET), 500, **rules)


def test_the_default_objective_suits_the_data(tmp_path):
    def default(sheet, lists=None, **given):
        return default_objective(dataset_of(tmp_path, sheet, lists), PlanOptions(**given))

    counts = "handle,price,followers\nana,5,{0}\nben,5,{0}\n"
    lists = {"ana": ["f1", "f2", "f3"], "ben": ["f3", "f4", "f5"]}
    assert default(SHEET) == "reach"
    assert default("handle,price,followers,engagement rate\nana,5,900,4%\n") == "engagement"
    assert default(counts.format(900), lists) == "followers"
    assert default(counts.format(900), lists, hops=1) == "cascade"
    assert default(counts.format(3), lists) == "cascade"


def test_each_offer_has_its_own_fit(tmp_path):
    sheet = "handle,deliverable,followers,views,price,uk\n"
    sheet += "ann,post,10000,5000,100,90%\nann,reel,10000,6000,100,10%\n"
    dataset = dataset_of(tmp_path, sheet)
    made, reel = (
        plan_on(dataset, 100, fit=("uk",)),
        plan_on(dataset, picks=["ann:reel"], fit=("uk",)),
    )
    assert bought_by(made) == {("ann", "post")}
    assert (made.value, reel.value) == pytest.approx((4500, 600))


def test_a_network_objective_says_that_it_cannot_hire_a_creator_without_ties(tmp_path):
    dataset = dataset_of(tmp_path, "handle,followers,price\nana,2,5\ndan,900,5\n", {"ana": "xy"})
    made = plan_on(dataset, 10, objective="cascade", exclude=("dan",))
    assert any("can't hire dan" in notice.text for notice in made.notices)
    with pytest.raises(InputError, match="on the sheet but has no ties"):
        plan_on(dataset, picks=["dan"], objective="cascade")
