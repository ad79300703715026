"""The cautious plan, on a network whose values are known at every strength."""

import html
import shlex
import zipfile
from pathlib import Path

import polars as pl
import pytest

import planner
from planner.report.command import commands
from planner.store import Database
from tests.cli.harness import answer, hired, succeed

# Everyone heeds one account, so each tie's chance is the strength. At 1 and at 0.25:
#   deep reaches 201 and 12.75, through hub;   wide 120 and 30;   <b>small</b> 20 and 5.
SMALL = "<b>small</b>"
FANS = {"hub": 200, "wide": 120, SMALL: 20}
TIES = ["deep,hub", *(f"{user},{len(user)}fan{n}" for user in FANS for n in range(FANS[user]))]
RECOMMENDED = "We recommend the cautious plan."


def ingest(deep=10):
    Path("ties.csv").write_text("\n".join(["source,target", *TIES]))
    Path("rates.csv").write_text(f"user,cost\ndeep,${deep}\nwide,$10\n{SMALL},$1\n")
    succeed("ingest", "ties.csv", "--costs", "rates.csv", "--direction", "influences")


@pytest.fixture(autouse=True)
def network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ingest()


def suggested(text):
    [line] = [line for line in text.splitlines() if line.startswith("Next, make the cautious")]
    return shlex.split(line.partition(": planner ")[2])


@pytest.mark.parametrize("objective", ["cascade", "threshold"])
def test_its_figures_are_true_and_are_those_of_evaluate(objective):
    model = "--objective", objective
    plan = answer("plan", "--budget", 11, *model)
    cautious = plan.pop("cautious")
    assert (hired(plan), plan["value"]) == ({"deep", SMALL}, pytest.approx(221))
    assert cautious == {
        "strength": 0.25,
        "value": pytest.approx(17.75, rel=0.02),
        "best": pytest.approx(35, rel=0.02),
        "seeds": [SMALL, "wide"],
    }
    for users, key in ((hired(plan), "value"), (cautious["seeds"], "best")):
        scored = answer("evaluate", *users, "--strength", 0.25, *model, "--no-report")
        assert scored["value"] == pytest.approx(cautious[key], rel=1e-9)

    bare = answer("plan", "--budget", 11, *model, "--no-report")
    assert bare.pop("cautious") is None
    for key in bare.keys() - {"plan_id", "report", "seconds"}:
        assert bare[key] == plan[key]


def test_a_better_one_is_shown_and_recommended_with_its_command():
    out = succeed("plan", "--budget", 11).out
    headline = (
        "Hire these 2 people for $11 to reach about 18 others at the weak spread seen in real "
        "networks, or about 221 in the textbook model."
    )
    advice = (
        "It has 2 hires for $11. At weak spread it reaches about 35 people, where this plan "
        "reaches about 18 people. In the textbook model the cautious plan reaches about 140 people."
    )
    page = Path("reports/plan-1.html").read_text()
    for text in (out, html.unescape(page)):
        assert headline in text
        assert RECOMMENDED in text
        assert advice in text
    assert f"{SMALL} +" in out
    assert "deep +" not in out
    assert page.count("in the cautious plan too</span>") == 1
    assert 'id="cautious"' in page
    assert "for each one reached; at weak spread it costs $0.61" in page
    assert SMALL not in page
    assert suggested(out) == ["plan", "--budget", "11", "--strength", "0.25"]
    assert hired(answer(*suggested(out), "--no-report")) == {"wide", SMALL}

    stored = Database(Path("data/planner.duckdb")).load_plan(1)
    assert stored.insights.risk.weaker[-1].plan == stored.cautious.value
    succeed("report", 1, "--client")
    client = Path("reports/plan-1-client.html").read_text()
    assert headline in client
    assert "cautious plan" not in client


def test_one_that_is_no_better_is_not_recommended():
    ingest(deep=50)
    out = succeed("plan", "--budget", 11).out
    assert "about 35 others at the weak spread seen in real networks, or about 140" in out
    assert "made for weak spread, does no better there" in out
    assert RECOMMENDED not in out + Path("reports/plan-1.html").read_text()


@pytest.mark.parametrize(
    "line",
    [
        "plan --budget 11 --strength 1",
        "plan --budget 11 --strength 0.5",
        "plan --budget 11 --objective revenue",
        "evaluate deep --observed 50",
    ],
)
def test_there_is_none_where_the_strength_is_given_or_plays_no_part(line):
    assert answer(*line.split())["cautious"] is None


def test_a_strength_of_1_that_was_given_holds_in_the_report_s_command_and_in_revisions():
    succeed("plan", "--budget", 11, "--strength", 1, "--export", "sheet.csv")
    assert commands(Database(Path("data/planner.duckdb")).load_plan())[-1].endswith("--strength 1")
    for plan in (1, 2):
        assert answer("revise", plan, "sheet.csv", "--export", "sheet.csv")["cautious"] is None


def test_the_recommended_plan_is_compared_with_the_first_at_weak_spread():
    out = succeed(*suggested(succeed("plan", "--budget", 11).out)).out
    assert "about 35 others, at the weak spread seen in real networks." in out
    said = succeed("compare", 1, 2, "--client")
    page = Path("reports/options.html").read_text()
    for text in (said.out, page):
        assert "reaches about 17 more people" in text
        assert "Results are compared at the weak spread" in text
    assert "models differ" not in said.err
    assert said.out.count("(textbook)") == said.out.count("201 (textbook)") == 1
    stated = answer("compare", 1, 2)
    assert stated["value_change"] == pytest.approx(35 - 221, rel=0.01)
    assert "models differ" in stated["warnings"][0]

    succeed("plan", "--budget", 11, "--strength", 0.5, "--no-report")
    said = succeed("compare", 1, 2, 3)
    assert "models differ" in said.err
    assert "Results are compared" not in said.out


def test_textbook_options_show_their_results_at_weak_spread_too():
    for budget in (1, 11):
        succeed("plan", "--budget", budget)
    assert "compared in the textbook model" in succeed("compare", 1, 2, "--client").out
    page = Path("reports/options.html").read_text()
    assert "compared in the textbook model" in page
    assert 'data-label="At weak spread">18 people<' in page


def test_advice_to_spend_less_says_that_it_goes_by_the_textbook():
    warnings = answer("plan", "--budget", 21, "--value", 0.06)["warnings"]
    assert any("would earn more. In the textbook model, this plan" in text for text in warnings)


def test_there_is_none_for_measured_chances():
    Path("ties.csv").write_text(
        "\n".join(["source,target,probability", *(f"{t},0.5" for t in TIES)])
    )
    succeed("ingest", "ties.csv", "--direction", "influences")
    assert answer("plan", "--budget", 11)["cautious"] is None


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("plan --target 200", {"wide"}),
        ("evaluate deep", {"wide"}),
        ("plan --budget 11 --max-seeds 1", {"wide"}),
        ("plan --budget 13 --agency-fee 25%", {"wide"}),
        ("plan --budget 11 --limit hires=1", {"wide"}),
        ("plan --budget 21 --value 0.5 --profit", {"wide", SMALL}),
    ],
)
def test_it_keeps_the_rules_and_its_command_makes_it(line, expected):
    out = succeed(*line.split()).out
    cautious = Database(Path("data/planner.duckdb")).load_plan().cautious
    assert {seed.user for seed in cautious.seeds} == expected
    again = answer(*suggested(out), "--no-report")
    assert (hired(again), again["value"]) == (expected, pytest.approx(cautious.best))


def test_a_profit_that_only_the_textbook_gives_is_advised_against():
    out = succeed("plan", "--budget", 21, "--value", 0.1, "--profit").out
    assert "a loss of about $" in out.splitlines()[0]
    assert "At weak spread we found no hires within this budget who pay for themselves" in out
    assert "To make it" not in out + Path("reports/plan-1.html").read_text()


def test_a_target_that_only_the_textbook_meets_is_called_so():
    out = succeed("plan", "--target", 200).out
    assert "this meets the target of 200 in the textbook model" in out
    assert "Neither plan meets your target at weak spread" in out


def test_the_workbook_and_a_second_report_carry_the_advice():
    succeed("plan", "--budget", 11)
    assert RECOMMENDED in succeed("report", 1, "--export", "sheet.xlsx").out
    with zipfile.ZipFile("sheet.xlsx") as book:
        assert any(b"Choose it, unless" in book.read(name) for name in book.namelist())


def test_a_report_from_python_names_the_keyword():
    ties = pl.DataFrame([tie.split(",") for tie in TIES], ["source", "target"], orient="row")
    planner.plan(ties, {"deep": 10, "wide": 10}, 10).write_report("own.html")
    assert "To make it, plan again with strength=0.25." in Path("own.html").read_text()


def test_a_revision_s_keeps_those_who_have_signed():
    succeed("plan", "--budget", 11, "--export", "sheet.csv", "--no-report")
    Path("sheet.csv").write_text(f"user,status\ndeep,signed\n{SMALL},\n")
    assert set(answer("revise", 1, "sheet.csv")["cautious"]["seeds"]) == {"deep", SMALL}
