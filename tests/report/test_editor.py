"""The editor in Chromium, held to what the commands say of the same lists."""

import csv
import random
import shlex
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from planner.cli.commands.demo import sample_folder
from planner.ingest.values.amounts import parse_amount
from planner.report import editor as card, page as pages
from planner.report.page.scripts import bundle
from planner.store import Database
from tests.cli.harness import CUT, EDGES, RATES, answer, hired, succeed
from tests.report import plans
from tests.report.editing import BOXES, Editing

SAMPLE = sample_folder()
NETWORK = (SAMPLE / "follows.csv", "--costs", SAMPLE / "rates.csv")
CREATORS = (SAMPLE / "creators/followers.zip", "--costs", SAMPLE / "creators/creators.csv")
POSTS = ("--posts", SAMPLE / "posts/comments.csv", "--costs", SAMPLE / "posts/rates.csv")
SHEET = """handle,followers,reel price,reel views,story price,story views
ana,9000,$90.50,4000,$20,1500
ben,4000,$50,1000,$10,600
cy,1200,$30,200,$25,30
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PLANNER_DB", raising=False)


@pytest.fixture
def edit(visit):
    """Plan, and open the editor. The plan's JSON is its `plan`."""

    def opened(*flags, command="plan", width=1280):
        plan = answer(command, *flags)
        editor = Editing(visit(Path(plan["report"]).resolve(), width=width))
        editor.plan = plan
        return editor

    return opened


@pytest.fixture
def small():
    """Under CUT: ana 6 for $100, ben 4 for $60, cyd 2 for $30.50 and dee 1 for $25."""
    Path("edges.csv").write_text(EDGES)
    Path("rates.csv").write_text(RATES)
    succeed("ingest", "edges.csv", "--costs", "rates.csv")


@pytest.fixture
def sheet():
    Path("sheet.csv").write_text(SHEET)
    succeed("ingest", "sheet.csv")


def evaluated(editor, *flags):
    return answer("evaluate", *editor.users, *flags, "--no-report")


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def run_command(editor):
    """Download the list, and run what the card says."""
    editor.download("#editor-sheet", Path.cwd())
    return answer(*shlex.split(editor.page.text_content("#editor-command"))[1:], "--no-report")


@pytest.mark.parametrize(
    ("files", "budget", "flags", "tolerance"),
    [
        (NETWORK, 5000, "", 0.03),
        (NETWORK, 5000, "--objective threshold --hops 2", 0.03),
        (NETWORK, 5000, "--hops 1 --value 3", 1e-9),
        (NETWORK, 5000, "--objective revenue", 1e-9),
        (NETWORK, 2000, "--objective revenue --exponent 0.3", 1e-9),
        (CREATORS, 20000, "", 1e-9),
        (CREATORS, 20000, "--objective followers", 1e-9),
        (CREATORS[1:], 20000, "--objective engagement --market-size 20M", 1e-9),
        (POSTS, 2000, "", 1e-9),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_it_values_and_plans_as_the_commands_do(edit, files, budget, flags, tolerance):
    succeed("ingest", *files)
    flags, dice = flags.split(), random.Random(0)
    editor = edit("--budget", budget, *flags)
    assert (editor.value, editor.spend) == (editor.plan["value"], editor.plan["spend"])
    assert editor.totals[2] in editor.page.text_content(".summary")
    for _ in range(2):
        editor.toggle_at_random(dice, 3)
        told = evaluated(editor, *flags)
        assert editor.value == pytest.approx(told["value"], rel=tolerance)
        assert editor.spend == told["spend"]
    for other in (budget // 2, 2 * budget):
        editor.page.click("#editor-reset")
        editor.replan(other)
        best = answer("plan", "--budget", other, *flags, "--no-report")
        assert editor.spend <= other
        assert evaluated(editor, *flags)["value"] >= 0.97 * best["value"]


def test_it_plans_around_locks_refusals_and_quotes_and_resets(small, edit):
    editor = edit("--budget", 160, *CUT)
    notes = editor.page.locator(".original:visible")
    assert (set(editor.users), notes.count()) == ({"ana", "ben"}, 0)
    editor.tick("ben", False)
    assert editor.totals == ["1", "$100", "6", "$16.70"]
    assert editor.status == "$60 is left from the budget of $160."
    assert notes.count() == editor.page.locator(".card:not(#method), header").count()
    editor.replan()
    assert set(editor.users) == {"ana", "cyd", "dee"}
    editor.tick("ben")
    assert editor.status == "The list is $55.50 over the budget of $160."
    editor.lock("dee")
    editor.replan()
    assert set(editor.users) == {"ana", "cyd", "dee"}
    editor.quote("ben", "35")
    editor.replan()
    assert (set(editor.users), editor.value, editor.spend) == ({"ana", "ben", "dee"}, 11, 160)
    editor.page.click("#editor-reset")
    assert (set(editor.users), editor.spend, notes.count()) == ({"ana", "ben"}, 160, 0)
    editor.replan()
    assert editor.status == "No better list was found. The list spends all of the budget of $160."


def test_it_keeps_the_plans_rules(small, edit):
    editor = edit("--budget", 100, *CUT, "--include", "dee", "--exclude", "ben", "--max-seeds", 2)
    assert editor.row("ben").count() == 0
    editor.replan(1000)
    assert set(editor.users) == hired(run_command(editor)) == {"ana", "dee"}
    editor.lock("ana")
    editor.lock("cyd")
    editor.replan()
    assert "Nothing was planned. 3 hires are locked, and your rules allow 2" in editor.status
    assert editor.value == 9
    editor.tick("dee", False)
    assert editor.status == "Your rules required dee."
    assert hired(run_command(editor)) == {"ana", "cyd"}


def test_it_shows_each_limit_and_plans_again_within_them(small, edit):
    rules = ("--limit", "hires>=2", "--limit", "spend<=50% per creator")
    editor = edit("--budget", 130, *CUT, *rules)
    lines = editor.page.locator("#editor-rules li")
    assert lines.all_text_contents() == [
        "Kept: hires>=2 (3 hires)",
        "Kept: spend<=50% per creator ($60 for ben)",
    ]
    editor.quote("ben", "70")
    assert lines.last.text_content() == "Broken: spend<=50% per creator ($70 for ben)"
    assert editor.status == "The list breaks 1 of your rules."
    editor.replan()
    assert set(editor.users) == {"cyd", "dee"}
    editor.replan(60)
    assert editor.status.startswith("No list was found on the shortlist that keeps your rules")
    assert set(editor.users) == {"cyd", "dee"}


def test_planning_again_comes_near_the_command_under_a_whole_brief(edit):
    succeed("ingest", *CREATORS)
    brief = ("--brief", SAMPLE / "creators/brief.toml")
    editor = edit(*brief)
    for budget in (15_000, 40_000):
        editor.replan(budget)
        assert editor.page.locator("#editor-rules [data-kept=false]").count() == 0
        assert editor.spend <= budget
        assert (
            editor.value
            >= 0.93 * answer("plan", *brief, "--budget", budget, "--no-report")["value"]
        )


def test_under_profit_it_hires_only_those_who_pay(small, edit):
    editor = edit("--budget", 500, *CUT, "--value", 16, "--profit")
    editor.replan(1000)
    assert set(editor.users) == {"ben", "cyd"}
    editor.quote("ana", "90")
    editor.quote("ben", "65")
    editor.replan()
    assert (set(editor.users), editor.totals[3]) == ({"ana", "cyd"}, "$7.50")


def test_a_plan_of_nobody_and_a_list_of_ones_own_can_be_edited(small, edit):
    editor = edit("--budget", 500, "--value", 1, "--profit")
    editor.replan()
    assert editor.status.startswith("Nobody on the shortlist is worth hiring")
    editor.tick("ana")
    assert editor.value == pytest.approx(evaluated(editor, "--value", 1)["value"])
    editor = edit("cyd", "dee", *CUT, command="evaluate")
    editor.replan(60)
    assert editor.users == ["ben"]


def test_a_creator_who_is_unticked_is_not_hired_for_another_offer(sheet, edit):
    editor = edit("--budget", 25, "--max-seeds", 1)
    assert editor.users == ["ana:story"]
    editor.replan(500)
    assert set(editor.users) == {"ana:story", "ana:reel"}
    editor.tick("ana", False, "reel")
    editor.replan(50)
    assert editor.users == ["ana:story"]
    editor.page.click("#editor-reset")
    editor.tick("ana", False, "story")
    editor.replan(500)
    assert set(editor.users) == {"ben:story", "ben:reel"}


@pytest.mark.parametrize(
    ("fees", "spend"), [((), "1232.625"), (("--agency-fee", "10%", "--extra-cost", 2), "1364.6875")]
)
def test_its_sheet_and_commands_give_what_the_planner_would(sheet, edit, tmp_path, fees, spend):
    flags = ("--market-size", "20k", *fees)
    editor = edit("--budget", 40, *flags)
    editor.tick("ana", offer="reel")
    editor.tick("cy", offer="reel")
    editor.quote("ana", "1.200,50", "reel")
    editor.quote("cy", "2,1250", "reel")
    ours = editor.download("#editor-sheet", tmp_path)
    editor.page.fill("#editor-budget", spend)
    told = run_command(editor)
    assert (told["value"], told["spend"]) == (pytest.approx(editor.value), float(spend))
    assert editor.spend == Decimal(spend)
    succeed("evaluate", "--seeds", ours, *flags, "--no-report", "--export", "x.csv")

    def comparable(row):
        bought = zip(
            *(row.pop(key).split(" + ") for key in ("offers", "offer_prices")), strict=True
        )
        forecast = (
            "plan",
            "plan_low",
            "plan_typical",
            "plan_high",
            "range_basis",
        )  # not the page's
        return [cell for cell in row.items() if cell[0] not in forecast], sorted(bought)

    assert list(map(comparable, rows_of(ours))) == list(map(comparable, rows_of("x.csv")))


def test_edits_outlive_a_reload_until_they_are_reset(small, edit):
    editor = edit("--budget", 160, *CUT)
    editor.tick("ana", False)
    editor.quote("ben", "55")
    editor.replan(100)
    edited = editor.users, editor.spend, editor.page.text_content("#editor-command")
    assert edited[:2] == (["ben", "cyd"], Decimal("85.5"))
    editor.page.reload()
    editor.page.wait_for_selector("html.ready")
    assert (editor.users, editor.spend, editor.page.text_content("#editor-command")) == edited
    assert set(edit("--budget", 160, *CUT).users) == {"ana", "ben"}  # another plan's page
    editor.page.click("#editor-reset")
    editor.page.reload()
    editor.page.wait_for_selector("html.ready")
    assert set(editor.users) == {"ana", "ben"}


def test_a_bad_budget_changes_nothing_and_says_why(small, edit):
    editor = edit("--budget", 160, *CUT)
    editor.lock("ana")
    for budget, reason in {
        "": "Nothing was planned. Budget: It is empty",
        "-5": "Nothing was planned. Budget: “-5” is negative",
        "lots": "is not an amount",
        "1.200": "can be read in two ways; write 1200 or 1.20",
        "€200": "is not in $",
        "99": "The locked hires cost $100, more than the budget of $99",
    }.items():
        editor.replan(budget)
        assert reason in editor.status
        assert (set(editor.users), editor.value) == ({"ana", "ben"}, 10)
    editor.replan("$100")
    assert editor.users == ["ana"]


def test_a_bad_price_is_not_used_and_no_budget_buys_nobody(small, edit):
    editor = edit("--budget", 160, *CUT)
    editor.row("ana").get_by_role("textbox").press_sequentially("x")
    editor.page.click("#editor-sheet")
    assert editor.status.startswith("Nothing was downloaded. Price of ana: ")
    assert editor.spend == 160
    editor.quote("ana", "1.200,50")
    assert editor.spend == Decimal("1260.50")
    editor.replan(0)
    assert (editor.users, editor.value) == ([], 0)
    assert editor.status.startswith("A budget of $0 buys nobody")


def test_amounts_are_read_as_the_command_reads_them_or_refused(browser):
    taken = (
        "5000|1,200|1.200,50|1,200.50|1 200,50|1'200.50|1,20,000|1.200.000|1,200,000|12,5|0.125|"
        ".5|5.|5k|1.2M|1,5k|$ 40|40$|40 usd|300.-|free|0|\uff15\uff10|1\u202f200"
    )
    refused = (
        "|-1|(5)|5-|$-5|1.200|1,250k|1e3|1,2,3|12 34|1.2.3|5 or 6|5%|5kg|£5|5 EUR|NaN|.|"
        "9999999999999999"
    )
    page = browser.new_page()
    page.add_script_tag(content=bundle("editor/money.js"))
    read = "text => (({ amount, fault }) => (fault ? null : plain(amount)))(readAmount(text, '$'))"
    for text in taken.split("|"):
        assert Decimal(page.evaluate(read, text) or "NaN") == parse_amount(text)[0], text
    for text in refused.split("|"):
        assert page.evaluate(read, text) is None, text
    for amount in ("1.234", "1200", "0.5", "999.999", "0.000000001"):
        assert page.evaluate(read, page.evaluate("a => typed(exact(a))", amount)) == amount
    page.close()


def test_handles_stay_text_in_the_page_the_sheet_and_the_shell(edit, tmp_path):
    users = [
        "</script><img src=x onerror=window.broken=1>",
        "=1+1",
        "-rf",
        'o\'neil $(x) "y"',
        "<!--",
    ]
    with Path("edges.csv").open("w", newline="") as edges, Path("rates.csv").open("w") as rates:
        ties = [(user, f"fan{n}-{k}") for n, user in enumerate(users) for k in range(n + 1)]
        csv.writer(edges).writerows([("source", "target"), *ties])
        csv.writer(rates).writerows([("user", "name", "cost"), *((u, "<b>", 10) for u in users)])
    succeed("ingest", "edges.csv", "--costs", "rates.csv")
    editor = edit("--budget", 20, *CUT, width=390)
    editor.replan(50)
    editor.quote("=1+1", "9")
    editor.page.fill("#editor-find", "")
    assert sorted(editor.page.locator("#editor .user").all_text_contents()) == sorted(users)
    assert editor.page.locator("img, #editor table b").count() == 0
    assert editor.page.evaluate("[window.broken, document.documentElement.scrollWidth]") == [
        None,
        390,
    ]
    path = editor.download("#editor-sheet", tmp_path)
    assert {"'=1+1", "'-rf"} < {row["user"] for row in rows_of(path)}
    told = run_command(editor)
    assert (hired(told), told["spend"]) == (set(users), 49)
    assert hired(answer("evaluate", "--seeds", path, *CUT, "--no-report")) == set(users)


def test_it_works_by_keyboard_and_is_left_out_of_print(small, edit):
    editor = edit("--budget", 160, *CUT, width=390)
    page, keys = editor.page, editor.page.keyboard
    page.focus(f'{BOXES}[data-user="ben"]')
    keys.press("Space")
    assert editor.users == ["ana"]
    for key in ("Tab", "5", "Tab", "Enter"):
        keys.press(key)
    assert editor.spend == 105
    page.focus("#editor-budget")
    for key in ("Control+a", "4", "0", "Enter"):
        keys.press(key)
    assert set(editor.users) == {"ben", "cyd"}
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert page.locator("#editor .user:visible").all_inner_texts() == ["ben", "ana"]
    assert page.locator(".hires td:nth-child(3)").all_inner_texts() == ["$60", "$100"]
    assert page.locator("#editor input:visible").count() == 0


def test_it_is_stored_with_the_plan_and_holds_no_follower(small):
    answer("plan", "--budget", 160, *CUT)
    database = Database(Path("data/planner.duckdb"))
    plan = database.load_plan()
    assert {each.user for each in plan.shortlist.candidates} == {"ana", "ben", "cyd", "dee"}
    assert plan.shortlist.row_count == 5  # ten fans: ana's, ben's and cyd's own, and two overlaps
    assert database.list_plans() == [replace(plan, shortlist=None)]
    succeed("report", "--report", "with.html")
    succeed("report", "--report", "without.html", "--no-editor")
    assert '"user":"dee"' in Path("with.html").read_text()
    assert '"user":"dee"' not in Path("without.html").read_text()
    assert 'id="editor"' not in Path("without.html").read_text()


def test_a_plan_too_large_to_edit_says_so_and_an_older_one_has_no_card(small, monkeypatch):
    excuse = b"too large to edit"
    assert b'id="editor"' not in pages.render(plans.plan())
    answer("plan", "--budget", 160, *CUT)
    stored = Database(Path("data/planner.duckdb")).load_plan()
    assert excuse not in pages.render(stored)
    full = replace(stored.shortlist, rows="A" * card.MOST_BYTES)
    assert excuse in pages.render(replace(stored, shortlist=full))
    monkeypatch.setattr("planner.campaign.analysis.editable.MOST_HIRES", 1)
    assert excuse in Path(answer("plan", "--budget", 160, *CUT)["report"]).read_bytes()


def test_the_largest_editor_and_the_largest_table_fit_in_8_mb(small):
    answer("plan", "--budget", 160, *CUT)
    shortlist = Database(Path("data/planner.duckdb")).load_plan().shortlist
    full = replace(shortlist, rows="A" * (card.MOST_BYTES - 5000))
    dice = random.Random(0)
    hires = [plans.seed(f"user_{n}", name=dice.randbytes(3_000).hex()) for n in range(900)]
    content = pages.render(plans.plan(hires, shortlist=full))
    assert b'id="editor-replan"' in content
    assert 7_000_000 < len(content) < 8_000_000
