"""Small cases whose right advice is known by direct calculation, from the files to the cards."""

from decimal import Decimal

import pytest

from planner.campaign.planning import make_plan
from planner.core.options import IngestOptions, PlanOptions
from planner.core.workers import Workers
from planner.loading.intake import ingest_files
from planner.report.cards.budget import budget_card
from planner.report.cards.fallbacks import fallbacks_card
from planner.report.cards.reach.overlap import overlap_card
from planner.report.cards.risk.luck import risk_card
from planner.store import Database

# Each case's edge list and rate card, with a space for each line break.
CASES = {
    "curve-flat": (
        "source,target,probability u0,u6,0.8 u1,u2,0.8 u1,u5,0.5 u1,u7,0.5 u2,u1,0.2 u2,u7,0.8 "
        "u2,u8,0.5 u3,u9,0.2 u4,u9,0.5 u4,u10,0.05 u5,u0,0.2 u5,u10,1 u8,u0,1 u9,u2,0.2",
        "user,price,region u0,0,n u1,,s u2,150,n u3,20,n u4,,s u5,200,n u6,30,s u7,10,n u8,50,n "
        "u9,20,s u10,,s",
    ),
    "curve-high": (
        "source,target,probability u0,u4,0.5 u0,u5,0.8 u0,u7,0.2 u1,u3,0.05 u1,u6,0.05 u2,u4,0.2 "
        "u2,u5,0.2 u3,u1,0.8 u3,u4,0.2 u3,u5,0.5 u4,u0,0.5 u4,u1,0.05 u4,u2,0.2 u4,u3,0.8 u5,u1,1"
        " u5,u2,0.8",
        "user,price,region u0,150,s u1,10,n u2,100,n u3,80,n u4,,n u5,100,n u6,0,s u7,30,s",
    ),
    "curve-low": (
        "source,target,weight u0,u4,6 u0,u6,5 u0,u9,6 u1,u3,8 u1,u4,6 u1,u6,6 u1,u11,3 u2,u7,9 "
        "u3,u5,3 u4,u5,7 u4,u9,4 u7,u2,1 u8,u1,4 u8,u11,3 u9,u7,4 u10,u9,5",
        "user,price,region u0,150,n u1,20,s u2,80,n u3,,s u4,,s u5,30,n u6,0,s u7,,s u8,10,n "
        "u9,200,s u10,50,n u11,150,s",
    ),
    "luck": (
        "source,target,probability a,big,0.05 a,f1,1 a,f2,1",
        "user,price,value a,$100, big,,10000 f1,,10 f2,,10",
    ),
    "overlap": (
        "source,target ana,ben ana,a0 ana,a1 ana,a2 ana,a3 ana,a4 ben,b1 ben,b2",
        "user,price ana,100 ben,10",
    ),
    "top-price": (
        "source,target a,a0 a,a1 a,a2 a,a3 a,a4 a,a5 a,a6 a,a7 a,a8 a,a9 b,b0 b,b1 b,b2 b,b3 b,b4"
        " b,b5 b,b6 b,b7 b,b8 c,c0 c,c1 c,c2 c,c3 c,c4",
        "user,price a,$100 b,$100 c,$100",
    ),
}


@pytest.fixture
def plan(tmp_path):
    def make(case, budget=None, **options):
        edges, costs = tmp_path / "edges.csv", tmp_path / "costs.csv"
        for path, text in zip((edges, costs), CASES[case], strict=True):
            path.write_text("\n".join(text.split()))
        database = Database(tmp_path / "planner.duckdb")
        ingest_files(database, [edges], costs, IngestOptions())
        options = PlanOptions(budget=budget and Decimal(budget), **options)
        return make_plan(database.load_dataset(), options, Workers(1), insights=True)

    return make


def test_a_rise_cannot_be_paid_by_dropping_part_of_a_hire(plan):
    made = plan("top-price", 200)
    rows = fallbacks_card(made, made.insights.fallbacks).table.rows
    assert rows == [("a ($100)", "c ($100)", "5", "$100"), ("b ($100)", "c ($100)", "4", "$100")]


def test_a_lottery_is_called_one(plan):
    made = plan("luck", 100)
    assert made.value == pytest.approx(520)
    assert made.insights.risk.outcomes.count(20) == pytest.approx(950, abs=20)
    finding = risk_card(made, made.insights.risk).finding
    assert finding.startswith("This is a lottery")
    assert "brings in $20." in finding and "end at $10,020." in finding


def test_reaching_another_hire_is_no_overlap(plan):
    made = plan("overlap", 110, hops=1)
    landing = made.insights.landing
    assert (landing.overlap[0][1], landing.overlap[1][0]) == pytest.approx((0, 0))
    assert "next to none" in overlap_card(made, landing).finding


def test_another_tenth_that_buys_a_different_plan_is_seen(plan):
    made = plan("curve-flat", 250, objective="threshold", strength=0.5)
    curve = made.insights.budget_curve
    values = {point.budget: point.value for point in curve.points}
    assert (values[250], values[275]) == pytest.approx((1.37, 1.49), rel=0.02)
    assert "would add about 0.1" in budget_card(made, curve).finding


def test_the_curve_finds_what_greedy_misses(plan):
    made = plan("curve-low", target=382.507, exclude=("u11",), strength=2, hops=2, value=40)
    values = {point.budget: point.value for point in made.insights.budget_curve.points}
    assert values[255] == pytest.approx(316, rel=0.02)


def test_the_curve_is_sampled_enough_where_the_plan_reaches_nobody(plan):
    rules = {"include": ("u7", "u6"), "exclude": ("u3",), "max_seeds": 3}
    made = plan("curve-high", 30, hops=2, audience=("region=n",), **rules)
    assert made.insights.budget_curve.points[-1].value == pytest.approx(0.085, rel=0.03)


def test_someone_who_would_help_but_costs_more_is_named(plan):
    made = plan("overlap", 10, hops=1)
    (row,) = fallbacks_card(made, made.insights.fallbacks).table.rows
    assert row[1] == "Nobody for the 10 left; the cheapest who would help is ana (100)"
