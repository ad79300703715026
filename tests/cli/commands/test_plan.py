from decimal import Decimal
from pathlib import Path

import pytest

from planner.core.options import ObjectiveName, PlanOptions
from planner.store import Database
from tests.cli.harness import (
    CUT,
    answer,
    cut_plan,
    exact_answer,
    files_here,
    hired,
    planner,
    succeed,
    table_row,
)

pytestmark = pytest.mark.usefixtures("ingested")


def test_a_plan_as_json():
    plan = answer("plan", "--budget", 95, *CUT)
    assert plan.pop("seconds") >= 0
    assert 6 <= plan.pop("upper_bound") < 7
    assert plan.pop("edl")["queries"] > 0
    del plan["warnings"]
    assert set(plan.pop("metrics").values()) == {None}
    assert sorted(plan.pop("seeds"), key=lambda seed: seed["user"]) == [
        {"user": user, "name": name, "cost": cost, "estimated": False}
        | {"offers": [{"name": None, "cost": cost}]}
        | dict.fromkeys(["followers", "engagement_rate", "posts", "stated"])
        | dict.fromkeys(["marginal", "if_dropped", "alone"], worth)
        for user, name, cost, worth in [("ben", "Ben B", 60, 4), ("cyd", "Cyd C", 30.5, 2)]
    ]
    assert plan == {
        "plan_id": 1,
        "objective": "revenue",
        "exponent": 1,
        "cautious": None,
        "profit": None,
        "profit_bound": None,
        "budget": 95,
        "spend": 90.5,
        "currency": "$",
        "prices_estimated": False,
        "value": 6,
        "value_interval": [6, 6],
        "evidence": "assumed",
        "overlap": None,
        "costs": {"creators": 90.5, "extras": 0, "agency": 0},
        "exchange": [],
        "limits": [],
        **dict.fromkeys(["forecast", "forecast_basis", "paid_factor", "paid_factor_basis"]),
        "baselines": {"biggest_audience": 6, "audience_per_cost": 6, "figure_per_cost": 6},
        "report": "reports/plan-1.html",
    }
    assert "Ben B" in Path(plan["report"]).read_text(encoding="utf-8")


def test_the_summary_sets_the_plan_beside_its_rivals():
    text = succeed("plan", "--budget", 116, *CUT, "--no-report").out
    assert text.startswith("Hire these 3 people for $115.50")
    assert "No plan within this budget" in text
    assert table_row(text, "cyd") == ["Cyd", "C", "2", "$30.50", "2"]
    assert table_row(text, "This plan") == ["7", "$115.50", "3"]
    assert table_row(text, "Biggest audiences") == ["6", "$100", "1"]
    assert table_row(text, "Most audience for the money") == ["7", "$115.50", "3"]
    assert float(table_row(text, "Where the search began (EDL)")[0]) <= 7
    assert "~" not in text
    assert not Path("reports").exists()


def test_a_long_list_is_cut_short_and_still_adds_up():
    Path("many.csv").write_text("source,target\n" + "".join(f"u{n},f{n}\n" for n in range(25)))
    succeed("ingest", "many.csv", "--db", "many")
    text = succeed("plan", "--budget", 21 * 25, *CUT, "--no-report", "--db", "many").out
    assert table_row(text, "and 15 more") == ["~315", "15"]


def test_every_output_says_when_prices_are_estimates():
    succeed("ingest", "edges.csv", "--db", "bare")
    plan = cut_plan("--budget", 26, "--db", "bare")
    assert (plan["prices_estimated"], plan["currency"]) == (True, None)
    assert [(s["user"], s["cost"], s["estimated"]) for s in plan["seeds"]] == [("ana", 26, True)]
    for line in (["plan", "--budget", 26, *CUT, "--no-report"], ["plans"], ["compare", 1, 1]):
        assert "estimate" in succeed(*line, "--db", "bare").out


def test_money_is_exact_in_json():
    big = "123456789.123456789"
    Path("rates.csv").write_text(f"user,cost\nana,0.10\nben,0.20\ncyd,{big}\ndee,0.000000001\n")
    succeed("ingest", "--costs", "rates.csv")
    plan = exact_answer("plan", "--budget", "0.30", *CUT, "--no-report")
    assert (hired(plan), plan["spend"]) == ({"ana", "ben"}, Decimal("0.3"))
    picks = exact_answer("evaluate", "cyd", "dee", *CUT, "--no-report")
    assert picks["spend"] == Decimal("123456789.12345679")


def test_every_flag_is_stored_with_the_plan(ingested):
    flags = """--budget 200 --objective threshold --strength 0.5 --hops 2 --value 3 --epsilon 0.2
        --no-refine --random-seed 4 --threads 1 --include cyd --exclude ana --max-seeds 2
        --audience region=north --estimate-missing --no-report"""
    succeed("plan", *flags.split())
    assert Database(ingested).load_plan().options == PlanOptions(
        budget=Decimal(200),
        objective=ObjectiveName.THRESHOLD,
        strength=0.5,
        hops=2,
        value=3,
        epsilon=0.2,
        refine=False,
        random_seed=4,
        include=("cyd",),
        exclude=("ana",),
        max_seeds=2,
        audience=("region=north",),
        estimate_missing=True,
    )


@pytest.mark.parametrize(("target", "met", "value"), [(4, True, 4), (1000, False, 13)])
def test_a_target_is_met_or_not(target, met, value):
    plan = cut_plan("--target", target)
    assert (plan["target"], plan["target_met"], plan["value"]) == (target, met, value)
    text = succeed("plan", "--target", target, *CUT, "--no-report").out
    assert f"{'meets' if met else 'falls short of'} the target of {target:,}" in text


def test_evaluate_sets_our_plan_beside_the_picks():
    picks = answer("evaluate", "@ANA", "dee", *CUT, "--no-report")
    assert (hired(picks), picks["value"]) == ({"ana", "dee"}, 7)
    assert picks["budget"] == picks["spend"] == 125
    assert picks["our_plan"]["value"] == 7


def test_evaluate_names_the_swaps():
    Path("rates.csv").write_text("user,cost\nana,10\ndee,10\n")
    succeed("ingest", "--costs", "rates.csv")
    picks = answer("evaluate", "dee", *CUT, "--no-report")
    assert picks["our_plan"] == {"value": 6, "spend": 10}
    assert picks["swaps"] == [{"drop": "dee", "add": ["ana"], "gain": 5}]
    text = succeed("evaluate", "dee", *CUT, "--no-report").out
    assert table_row(text, "Our plan") == ["6", "10", "1"]
    assert "Drop dee and hire ana" in text


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("plan --budget 1", "$25"),
        ("plan --budget 50 --include ana", "$100"),
        ("plan --budget 500 --include anna", "ana"),
        ("plan --budget 500 --audience region=west", "west"),
        ("plan --budget 500 --exclude nobody.csv", "nobody.csv"),
        ("evaluate --seeds nobody.csv", "nobody.csv"),
        ("evaluate fan1", "fan1"),
    ],
)
def test_a_refused_plan_changes_nothing(line, named):
    before = files_here()
    assert named in planner(*line.split(), *CUT).refusal(1)
    assert files_here() == before


@pytest.mark.parametrize("fans", [3, 5, 7])
def test_a_target_that_is_hit_exactly_counts_as_met(fans):
    Path("star.csv").write_text("source,target\n" + "".join(f"star,fan{n}\n" for n in range(fans)))
    succeed("ingest", "star.csv", "--db", "star.duckdb")
    call = ("plan", "--target", fans, "--no-report", "--db", "star.duckdb")
    assert answer(*call)["target_met"]
    assert f"meets the target of {fans}" in succeed(*call).out


@pytest.mark.parametrize("flags", [(), ("--objective", "threshold"), ("--value", 7)])
def test_an_observed_result_gives_the_strength_that_explains_it(flags):
    """ana's followers heed her with chances of 1, 1, 1, 1/2, 1/2 and 1/2."""
    fitted = answer("evaluate", "ana", "--observed", 1.8, *flags)
    assert fitted["fitted_strength"] == pytest.approx(1.8 / 4.5, rel=0.02)
    again = answer(
        "evaluate", "ana", "--strength", fitted["fitted_strength"], *flags, "--no-report"
    )
    assert again["value"] == fitted["value"]
    assert "fitted_strength" not in again
    replay = Path(fitted["report"]).read_text(encoding="utf-8").split("planner evaluate")[1]
    assert "--observed" in replay[:200]
    assert "--strength" not in replay[:200]


def test_an_observed_result_that_nothing_explains():
    assert "about 6." in planner("evaluate", "ana", "--observed", 9).refusal(1)
    assert "only one" in planner("evaluate", "ana", "--observed", 2, "--strength", 2).refusal(2)
    assert "does not apply" in planner("evaluate", "ana", "--observed", 2, *CUT).refusal(2)


def test_assumed_chances_are_called_so_and_measured_ones_are_not():
    assumed = succeed("plan", "--budget", 100)
    [first] = [line for line in assumed.out.splitlines() if "Hire th" in line]
    assert first.endswith("in the textbook model.")
    bare = succeed("plan", "--budget", 100, "--no-report").out
    assert bare.splitlines()[0].endswith("if word spreads as we assume.")
    assert "Not a forecast" in Path("reports/plan-1.html").read_text().split('id="hires"')[0]
    assert "100% of the result is people who are assumed" in assumed.err
    assert "comes directly" in assumed.out
    assert "at half the spread" in assumed.out
    assert "are assumed" not in succeed("plan", "--budget", 100, "--strength", 0.3).err

    Path("chances.csv").write_text("source,target,probability\nana,fan1,0.9\nben,fan2,0.8\n")
    succeed("ingest", "chances.csv")
    measured = succeed("plan", "--budget", 100)
    assert "assume" not in measured.out + measured.err


def test_prices_with_no_rate_card_are_called_estimates():
    succeed("ingest", "edges.csv", "--db", "bare")
    text = succeed("plan", "--budget", 26, *CUT, "--db", "bare", "--no-report").out
    assert text.startswith("Hire this one person for an estimated total of 26 to")
