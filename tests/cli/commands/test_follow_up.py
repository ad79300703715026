"""A campaign after its plan: revisions, results, and what the next plan learns."""

import csv
import shutil
import sys
from pathlib import Path

import duckdb
import openpyxl
import pytest

from tests.cli.harness import (
    CUT,
    answer,
    cut_plan,
    files_here,
    hired,
    planner,
    process,
    succeed,
)
from tests.sweeps import sweep

SAMPLE = Path(__file__).parents[3] / "data/sample"
SHEET, CREATORS = "outreach.csv", "creators/creators.csv"
KINDS = {
    "sheet": ([CREATORS], 8000, "views"),
    "lists": ([CREATORS, "creators/followers.zip"], 8000, "views"),
    "posts": (["creators/posts.csv", "--costs", CREATORS], 8000, "views"),
    "log": (["--posts", "posts/comments.csv", "--costs", "posts/rates.csv"], 2000, "engagement"),
    "network": (["follows.csv", "--costs", "rates.csv"], 2000, "views"),
}


def rows(path=SHEET):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return {row["user"]: row for row in csv.DictReader(file)}


def edit(changes):
    """By user: the cells to write, or None to delete the row."""
    table = rows()
    for user, cells in changes.items():
        table[user] = cells and table.get(user, {"user": user}) | cells
    kept = list(filter(None, table.values()))
    with Path(SHEET).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list({name: 0 for row in kept for name in row}))
        writer.writeheader()
        writer.writerows(kept)


def revise(plan, *flags):
    return answer("revise", plan, SHEET, "--export", SHEET, "--no-report", *flags)


def stored():
    with duckdb.connect("data/planner.duckdb", read_only=True) as connection:
        tables = [name for (name,) in connection.execute("SHOW TABLES").fetchall()]
        return {t: connection.execute(f"FROM {t} ORDER BY ALL").fetchall() for t in tables}


def costs(plan):
    return {seed["user"]: seed["cost"] for seed in plan["seeds"]}


@pytest.fixture
def planned(ingested):
    plan = cut_plan("--budget", 131, "--export", SHEET)
    assert hired(plan) == {"ana", "cyd"}


@pytest.fixture
def viewed():
    """Every hire is worth their views; b is second best by a hair."""
    lines = ["a,9000,1000,100", "b,9000,995,100", "c,9000,500,100", "d,9000,400,100"]
    Path("sheet.csv").write_text("\n".join(["handle,followers,avg views,price", *lines]))
    succeed("ingest", "sheet.csv")
    assert hired(answer("plan", "--budget", 200, "--no-report", "--export", SHEET)) == {"a", "b"}


@pytest.mark.parametrize("kind", sweep(KINDS, quick=1))
def test_a_whole_campaign(kind, folder):
    files, budget, figure = KINDS[kind]
    shutil.copytree(SAMPLE, folder, dirs_exist_ok=True)
    succeed("ingest", *files)
    brief = ["--budget", budget, "--agency-fee", "10%", "--limit", "spend<=40% per creator"]
    first = answer("plan", *brief, "--no-report", "--export", SHEET)
    signed, declined, deleted, later, *_ = (u for u, r in rows().items() if "+" not in str(r))
    quote = costs(first)[signed] + 17
    edit(
        {
            signed: {"status": "Signed", "price": quote, "Contact": "=2+2"},
            declined: {"status": "DECLINED", "Contact": "by phone"},
            deleted: None,
        }
    )
    second = revise(1)
    assert (second["revises"], costs(second)[signed]) == (1, quote)
    assert set(second["dropped"]) == hired(first) - hired(second) >= {declined, deleted}
    assert set(second["added"]) == hired(second) - hired(first)

    edit({later: {"status": "declined"}})
    third = revise(2)
    assert hired(third).isdisjoint({declined, deleted, later})
    assert costs(third)[signed] == quote
    assert sum(costs(third).values()) * 1.1 == pytest.approx(third["spend"])
    assert third["spend"] <= budget
    assert max(costs(third).values()) * 1.1 <= 0.4 * budget
    sheet = rows()
    assert sheet.keys() == hired(third) | {declined, later}
    assert (sheet[signed]["status"], sheet[signed]["Contact"]) == ("Signed", "'=2+2")
    assert (sheet[declined]["status"], sheet[declined]["Contact"]) == ("DECLINED", "by phone")
    assert hired(answer("evaluate", "--seeds", SHEET, "--no-report")) == hired(third)

    buys = ["--seeds", SHEET, "--no-report"]
    before = answer("evaluate", *buys)
    actual = round(float(sheet[signed]["alone"]) / 2)
    edit({signed: {f"actual_{figure}": actual, "paid": 300}})
    found = answer("results", 3, SHEET)
    assert (found["actual"], found["paid"]) == (actual, 300)
    assert [each["user"] for each in found["hires"] if each["actual"] is not None] == [signed]
    assert "plotly" in Path(found["report"]).read_text(encoding="utf-8")

    if kind == "network":
        observed = answer("evaluate", signed, "--observed", actual, "--no-report")
        assert found["fitted_strength"] == observed["fitted_strength"] < 1
        return
    after = answer("evaluate", *buys)
    assert after["value"] < before["value"]
    assert after["evidence"] == before["evidence"]
    assert [s.get("posts") for s in after["seeds"] if s["user"] == signed] == [
        s.get("posts") for s in before["seeds"] if s["user"] == signed
    ]
    succeed("ingest", *files)
    following = answer("plan", *brief, "--no-report")
    assert any("results moved" in text and signed in text for text in following["warnings"])


def test_a_revision_that_changes_nothing_keeps_the_plan(planned):
    again = revise(1)
    assert (hired(again), again["added"], again["dropped"]) == ({"ana", "cyd"}, [], [])


def test_a_revision_says_who_is_out_and_why(planned):
    edit({"ana": {"status": "declined"}})
    said = succeed("revise", 1, SHEET).out
    assert "1 hire is out and 2 in" in said
    assert "spends $15 less" in said
    assert "declined" in Path("reports/plan-2.html").read_text(encoding="utf-8")


def test_a_new_quote_is_stored_and_the_report_s_commands_can_replay_it(planned):
    edit({"cyd": {"price": "$1,000"}})
    assert "cyd" in revise(1)["dropped"]
    assert answer("evaluate", "cyd", *CUT, "--no-report")["spend"] == 1000
    [quotes] = Path("reports").glob("quotes-*.csv")
    succeed("ingest", "edges.csv", "--costs", "rates.csv", "--db", "other")
    succeed("ingest", "--costs", quotes, "--append", "--db", "other")
    assert answer("evaluate", "cyd", *CUT, "--no-report", "--db", "other")["spend"] == 1000


def test_an_added_row_is_hired_and_the_plan_s_exclusions_hold(ingested):
    cut_plan("--budget", 131, "--exclude", "cyd", "--export", SHEET)
    edit({"ben": {"status": ""}})
    assert hired(revise(1)) == {"ben", "dee"}


def test_a_new_budget_holds_in_later_revisions(planned):
    assert hired(revise(1, "--budget", 200)) == {"ana", "ben", "cyd"}
    assert revise(2)["budget"] == 200


def test_a_signed_hire_may_still_decline(planned):
    edit({"ana": {"status": "signed"}})
    revise(1)
    edit({"ana": {"status": "declined"}})
    assert "ana" not in hired(revise(2))


@pytest.mark.parametrize(("views", "kept"), [(1010, "b"), (1030, "e")])
def test_a_hire_is_not_swapped_for_under_one_percent(viewed, views, kept):
    Path("more.csv").write_text(f"handle,followers,avg views,price\ne,9000,{views},100\n")
    succeed("ingest", "more.csv", "--append")
    assert hired(revise(1)) == {"a", kept}


def test_several_offers_are_quoted_in_offer_prices():
    Path("sheet.csv").write_text(
        "handle,deliverable,followers,avg views,price\na,reel,9000,900,90\na,story,9000,300,25\n"
    )
    succeed("ingest", "sheet.csv")
    succeed("plan", "--budget", 200, "--no-report", "--export", SHEET)
    old = rows()["a"]
    edit({"a": {"price": 130}})
    assert "offer_prices" in planner("revise", 1, SHEET).refusal(1)
    edit({"a": old | {"offer_prices": old["offer_prices"].replace("25", "40")}})
    assert revise(1)["spend"] == 130
    assert answer("evaluate", "a:story", "--no-report")["spend"] == 40
    said = succeed("revise", 2, SHEET, "--budget", 100, "--no-report").out
    assert "Nobody is in or out" in said
    assert "was reel + story" in said


@pytest.mark.parametrize(
    ("command", "changes", "words"),
    [
        ("revise", {"ana": {"status": "signed", "price": 140}}, "raise it with --budget"),
        ("revise", {"ana": {"status": "sigend", "price": 90}}, "'sigend' is unknown"),
        ("revise", {"anna": {"status": "signed"}}, "anna"),
        ("revise", {"anna": {"status": "declined"}}, "anna"),
        ("revise", {"ana": {"plan": 7}}, "from plan 7"),
        ("revise", {"ana": {"price": "ask me"}}, "ask me"),
        ("revise", {"ana": {"price": "€90"}}, "convert"),
        ("results", {"ana": {"actual_views": -5}}, "-5"),
        ("results", {"ana": {"actual_views": 5, "plan": 7}}, "from plan 7"),
        ("results", {"ben": {"actual_views": 5}}, "not in plan 1"),
        ("results", {"anna": {"actual_views": 5}}, "anna"),
        ("results", {"ana": {"status": "signed"}}, "no results"),
    ],
)
def test_a_sheet_that_cannot_be_taken_changes_nothing(planned, command, changes, words):
    edit(changes)
    before = stored(), files_here().keys()
    assert words in planner(command, 1, SHEET).refusal(1)
    assert (stored(), files_here().keys()) == before


@pytest.mark.parametrize("rule", [("--max-seeds", 1), ("--limit", "hires<=1")])
def test_signed_hires_that_break_a_rule_are_refused(ingested, rule):
    cut_plan("--budget", 500, *rule, "--export", SHEET)
    edit({"ana": {"status": "signed", "price": 99}, "ben": {"status": "signed"}})
    before = stored()
    assert "signed" in planner("revise", 1, SHEET).refusal(1)
    assert stored() == before


def test_evaluate_says_that_it_ignores_an_edited_price(planned):
    def warnings():
        return " ".join(answer("evaluate", "--seeds", SHEET, *CUT, "--no-report")["warnings"])

    assert "revise" not in warnings()
    edit({"ana": {"price": 120}})
    assert "planner revise 1" in warnings()


def test_only_revise_may_write_over_the_sheet_that_it_reads(planned):
    assert planner("evaluate", "--seeds", SHEET, "--export", SHEET).code
    assert planner("revise", 1, SHEET, "--report", SHEET).code
    assert planner("results", 1, SHEET, "--report", SHEET).code
    assert rows().keys() == {"ana", "cyd"}


def test_a_workbook_keeps_its_edits_and_its_list_of_statuses(planned):
    succeed("report", 1, "--no-report", "--export", "o.xlsx")
    book = openpyxl.load_workbook("o.xlsx")
    names = [cell.value for cell in book["Hires"][1]]
    book["Hires"].cell(1, len(names) + 1, "Phone")
    for row in book["Hires"].iter_rows(min_row=2):
        row[names.index("status")].value = "declined" if row[1].value == "ana" else "signed"
        row[-1].value = "0044 20"
    book.save("o.xlsx")
    succeed("revise", 1, "o.xlsx", "--export", "o.xlsx", "--no-report")
    sheet = (book := openpyxl.load_workbook("o.xlsx"))["Hires"]
    cells = {row[1]: (row[names.index("status")], row[-1]) for row in sheet.values}
    assert (cells["ana"], cells["cyd"]) == (("declined", "0044 20"), ("signed", "0044 20"))
    assert "signed,declined" in sheet.data_validations.dataValidation[0].formula1

    book.create_sheet("Notes")["A1"] = "call on Monday"
    book.save("o.xlsx")
    assert "Notes" in planner("revise", 2, "o.xlsx", "--export", "o.xlsx").refusal(1)


def test_results_compare_like_with_like(viewed):
    edit({"a": {"actual_views": "1,500", "actual_engagement": 60, "paid": 120}})
    found = answer("results", 1, SHEET, "--no-report")
    assert [found[key] for key in ("planned", "actual", "paid")] == [1000, 1500, 120]
    assert (found["cpm"], found["cost_per_engagement"], found["in_range"]) == (80, 2, True)
    assert found["hires"][1] == {"user": "b", "planned": 995, "actual": None}
    edit({"a": {"actual_views": 3}})
    assert answer("results", 1, SHEET, "--no-report")["in_range"] is False


def test_any_table_of_results_will_do(viewed):
    Path("got.csv").write_text("Creator,Views,Likes,Comments\n@A,700,30,5\n@a,100,4,1\nb,0,0,0\n")
    found = answer("results", 1, "got.csv", "--no-report")
    assert [each["actual"] for each in found["hires"]] == [800, 0]
    assert found["cost_per_engagement"] == 200 / 40


def test_a_result_moves_an_average_a_quarter_of_the_way_and_only_once(viewed):
    edit({"a": {"actual_views": 16_000}})
    first = answer("results", 1, SHEET, "--no-report"), stored()
    assert (answer("results", 1, SHEET, "--no-report"), stored()) == first
    assert answer("evaluate", "a", "--no-report")["value"] == pytest.approx(2000, rel=1e-3)

    plan = revise(1)["plan_id"]  # the sheet keeps its results, and is still the same campaign
    succeed("results", plan, SHEET, "--no-report")
    assert answer("evaluate", "a", "--no-report")["value"] == pytest.approx(2000, rel=1e-3)


def test_many_results_measure_the_paid_factor_and_it_is_not_counted_twice():
    lines = (f"c{n},9000,1000,100" for n in range(60))
    Path("sheet.csv").write_text("\n".join(["handle,followers,avg views,price", *lines]))
    succeed("ingest", "sheet.csv")
    succeed("plan", "--budget", 5000, "--no-report", "--export", SHEET)
    edit({user: {"actual_views": 500} for user in rows()})
    succeed("results", 1, SHEET, "--no-report")
    everyone = answer("plan", "--budget", 6000, "--no-report")
    assert everyone["value"] == pytest.approx(60 * 500, rel=0.01)


# Dies with the transaction open, once its last table has been written.
KILLED = """
import os
from planner.cli import main
from planner.store import plans, results
def dying(step):
    return lambda *arguments: (step(*arguments), os._exit(9))
plans.add, results.replace = dying(plans.add), dying(results.replace)
main()
"""


@pytest.mark.slow
@pytest.mark.parametrize("command", ["revise", "results"])
def test_a_kill_leaves_the_old_state(viewed, command):
    edit({"a": {"actual_views": 10}})
    succeed("results", 1, SHEET, "--no-report")
    edit({"a": {"price": 90, "actual_views": 20}})
    before = stored()
    killed = process(command, "1", SHEET, "--no-report", command=(sys.executable, "-c", KILLED))
    assert (killed.code, stored()) == (9, before)
    succeed(command, 1, SHEET, "--no-report")
    assert stored() != before


def test_a_signed_price_outlives_a_new_rate_card(viewed):
    edit({"a": {"status": "signed", "price": 80}})
    revise(1)
    succeed("ingest", "sheet.csv")
    assert costs(revise(2))["a"] == 80


def test_a_first_quote_moves_no_signed_estimate():
    succeed("ingest", "edges.csv")
    first = cut_plan("--budget", 1000, "--export", SHEET)
    edit({"ana": {"status": "signed", "price": 300}, "ben": {"status": "signed"}})
    assert costs(revise(1))["ben"] == costs(first)["ben"]


def test_whoever_has_posted_is_kept_and_so_is_the_sheet_as_it_was(viewed):
    edit({"b": {"actual_views": 1}})
    succeed("results", 1, SHEET, "--no-report")
    typed = Path(SHEET).read_bytes()
    assert "b" in hired(revise(1))
    assert Path("reports", f"before-2-{SHEET}").read_bytes() == typed


def test_a_point_parts_thousands_in_a_sheet_with_semicolons(viewed):
    Path("de.csv").write_text("user;price;status\na;1.250;signed\nb;99,5;signed\n")
    told = answer("revise", 1, "de.csv", "--budget", 1350, "--no-report")
    assert costs(told) == {"a": 1250, "b": 99.5}
    edit({"a": {"price": "1.250"}})
    assert "two ways" in planner("revise", 1, SHEET).refusal(1)


def test_results_that_are_lost_or_unlikely_get_a_warning(viewed):
    for user, views, doubts in (("a", 900, 0), ("b", 900_000, 2)):
        Path("got.csv").write_text(f"user,views\n{user},{views}\n")
        assert len(answer("results", 1, "got.csv", "--no-report")["warnings"]) == doubts
