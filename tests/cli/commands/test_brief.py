"""Conditions, limits, fees, currencies and --brief, as they are typed and shown."""

import contextlib
import csv
import html
import re
import shlex
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import planner as library
from tests.cli.harness import CUT, answer, exact_answer, files_here, hired, planner, succeed
from tests.sheets import random_sheet

SHEET = """handle,followers,views,ER,price,Category,score,age<25,cost per post
ana,1.2M,9000,1%,500,"Beauty, Fashion",90,yes,5
ben,250K,7000,2.5%,300,Food and drink,74.5,no,6
cy,40K,5000,3%,200,beauty,75,no,7
dee,12K,3000,6%,100,Travel; Food and drink,,yes,8
eli,900,1000,8%,50,,-3,no,9
"""
EVERYONE = ("plan", "--budget", 5000, "--no-report")
FEES = ("--agency-fee", "15%", "--extra-cost", 60)


@pytest.fixture(scope="module")
def sheet_once(tmp_path_factory):
    with contextlib.chdir(home := tmp_path_factory.mktemp("sheet")):
        Path("sheet.csv").write_text(SHEET)
        succeed("ingest", "sheet.csv", "--db", "data/planner.duckdb")
    return home


@pytest.fixture
def sheet(folder, sheet_once):
    shutil.copytree(sheet_once, folder, dirs_exist_ok=True)


def limits(*rules):
    return [word for rule in rules for word in ("--limit", rule)]


@pytest.mark.usefixtures("sheet")
@pytest.mark.parametrize(
    ("conditions", "who"),
    [
        (["score>=75"], "ana cy"),
        (["score < 75"], "ben eli"),
        (["score>-3", "score<=75"], "ben cy"),
        (["followers<100K"], "cy dee eli"),
        (["views>5,000"], "ana ben"),
        (["price<=$200"], "cy dee eli"),
        *(
            ([f"{c}>={rate}"], "cy dee eli")
            for c in ("ER", "engagement_rate")
            for rate in ("3%", 3, 0.03)
        ),
        (["category=BEAUTY"], "cy"),
        (["category~beauty"], "ana cy"),
        (["category~beauty", "category=food and drink"], "ana ben cy"),
        (["category!=beauty"], "ana ben dee eli"),
        (["tier=micro", "tier=mega"], "ana cy dee"),
        (["creator!=@Ana", "tier!=nano"], "ben cy dee"),
        (["age<25=yes"], "ana dee"),
    ],
)
def test_conditions(conditions, who):
    flags = [word for condition in conditions for word in ("--only", condition)]
    assert hired(answer(*EVERYONE, *flags)) == set(who.split())


@pytest.mark.usefixtures("sheet")
@pytest.mark.parametrize(
    ("rule", "who", "actual", "entry"),
    [
        ("hires<=1 where tier=micro", "ana ben cy eli", 1, None),
        (" Hires = 2 ", "ana ben", 2, None),
        ("hires<=0 where category~food and drink and cost per post>6", "ana ben cy eli", 0, None),
        ("hires<=1 per category", "ana ben eli", 1, "Beauty"),
        ("spend<=5% per creator", "cy dee eli", 200, "cy"),
        ("spend <= 0.3k where category~beauty", "ben cy dee eli", 200, None),
    ],
)
def test_limits(rule, who, actual, entry):
    plan = answer(*EVERYONE, *limits(rule))
    assert hired(plan) == set(who.split())
    assert plan["limits"] == [{"rule": rule, "actual": actual, "entry": entry, "kept": True}]


@pytest.mark.usefixtures("sheet")
@pytest.mark.parametrize(
    ("flags", "code", "named"),
    [
        (("--only", "scor>=75"), 1, "did you mean 'score'"),
        (("--only", "category=Fashion"), 1, "category~Fashion"),
        (("--only", "category~beuty"), 1, "did you mean 'beauty'"),
        (("--only", "category>3"), 1, "compares numbers"),
        (("--only", "score>high"), 2, "score>=75"),
        (("--only", "score"), 2, "in quotes"),
        (limits("hires<=2 where tier=mikro"), 1, "did you mean 'micro'"),
        (limits("hires>=1 per categry"), 1, "did you mean 'Category'"),
        (limits("hires<=2 where score>3 per categry"), 1, "did you mean 'Category'"),
        *((limits(rule), 2, "hires<=2 where") for rule in ("hires<2", "hires<=20%", "at most 2")),
        *(
            (limits(rule), 2, "hires<=2 where")
            for rule in ("hires<=2 where", "hires<=2 where food")
        ),
        *(
            (limits(r), 2, "spend>=30%")
            for r in ("spend<=120%", "spend<=0.2", "spend<=50 for each", "spend<=5 each")
        ),
        ((*limits("hires<=2"), "--no-refine"), 2, "--no-refine"),
        (("--agency-fee", "15"), 2, "15%"),
    ],
)
def test_what_can_t_be_read_is_refused_with_a_remedy(flags, code, named):
    before = files_here()
    assert named.lower() in planner(*EVERYONE, *flags).refusal(code).lower()
    assert files_here() == before


@pytest.mark.usefixtures("sheet")
def test_a_clash_names_only_the_rules_in_it():
    before, rules = (
        files_here(),
        ("hires>=1", "hires>=2 where tier=micro", "spend>=500 where tier=mega"),
    )
    said = planner(*EVERYONE, *limits(*rules), "--max-seeds", 2).refusal(1)
    assert [rule for rule in rules if repr(rule) in said] == list(rules[1:])
    assert "--max-seeds 2" in said
    assert files_here() == before


@pytest.mark.usefixtures("sheet")
def test_fees_come_out_of_the_budget_and_stand_apart_everywhere():
    plan = exact_answer("plan", "--budget", "$1,000", *FEES, "--export", "x.csv")
    assert {seed["user"]: seed["cost"] for seed in plan["seeds"]} == {
        "ben": 300,
        "cy": 200,
        "dee": 100,
    }
    assert plan["costs"] == {"creators": 600, "extras": 180, "agency": 117}
    assert (plan["spend"], plan["currency"]) == (897, None)
    rows = list(csv.DictReader(Path("x.csv").read_text("utf-8-sig").splitlines()))
    assert [sum(Decimal(row[c]) for row in rows) for c in ("price", "all_in")] == [600, 897]
    for text in (
        succeed("plan", "--budget", "$1,000", *FEES).out,
        Path(plan["report"]).read_text("utf-8"),
    ):
        assert re.search(r"Agency fee, 15%\D+\$117", text)
    assert answer("evaluate", "--seeds", "x.csv", *FEES, "--no-report")["spend"] == 897
    assert library.plan_creators("sheet.csv", 1000, agency_fee=0.15, extra_cost=60).spend == 897


@pytest.mark.usefixtures("sheet")
def test_the_report_says_what_a_rule_costs_and_its_command_gives_the_plan():
    rules = limits("hires<=1 where category~beauty", "hires>=1")
    plan = answer("plan", "--budget", 5000, *rules, *FEES)
    page = html.unescape(Path(plan["report"]).read_text(encoding="utf-8"))
    assert (
        "Dropping the dearest, “hires<=1 where category~beauty”, would add about 5,000 views"
        in page
    )
    [line] = re.findall(r"<pre>planner (plan .*)</pre>", re.sub("</?code>", "", page))
    assert answer(*shlex.split(line))["seeds"] == plan["seeds"]


@pytest.mark.usefixtures("sheet")
@pytest.mark.parametrize(("rule", "warnings"), [("hires<=1", 1), ("hires>=5", 2)])
def test_a_list_that_breaks_a_limit_is_scored_with_a_warning(rule, warnings):
    found = answer("evaluate", "ben", "dee", *limits(rule))
    assert (found["value"], found["limits"][0]["kept"]) == (pytest.approx(10_000), False)
    assert sum("rule" in each for each in found["warnings"]) == warnings


def test_the_usual_picks_use_the_budget_when_places_are_few():
    Path("long.csv").write_text(random_sheet(1300)[0])
    succeed("ingest", "long.csv")
    plan = answer("plan", "--budget", 30_000, "--max-seeds", 20, "--no-report")
    assert 0.75 * plan["value"] < plan["baselines"]["figure_per_cost"] <= plan["value"]


@pytest.mark.usefixtures("ingested")
def test_limits_work_on_a_network_and_at_any_number_of_threads():
    flags = ("plan", "--budget", 150, *limits("hires>=2 where followers<5"), "--no-report")
    assert hired(answer(*flags, *CUT)) == {"ben", "cyd", "dee"}
    assert answer(*flags, "--threads", 1)["seeds"] == answer(*flags, "--threads", 3)["seeds"]


BRIEF = """budget = 1000  # all in
agency_fee = 0.15
extra-cost = "60"
limit = ["hires>=1 where tier=nano"]
only = "price<500"
export = "x.csv"
no-report = true
"""


@pytest.mark.usefixtures("sheet")
def test_a_brief_is_its_flags_and_a_typed_one_wins():
    Path("b.toml").write_text(BRIEF, encoding="utf-8-sig")
    rules = (*limits("hires>=1 where tier=nano"), "--only", "price<500")
    plan = answer("plan", "--brief", "b.toml")
    assert plan["seeds"] == answer("plan", "--budget", 1000, *FEES, *rules)["seeds"]
    assert plan["report"] is None
    exported = Path("x.csv").read_bytes()
    assert answer("evaluate", "eli", "--brief", "b.toml")["spend"] == 126.5
    assert Path("x.csv").read_bytes() == exported
    assert hired(answer("plan", *limits("hires<=1"), "--brief", "b.toml")) == {"ben"}
    assert hired(answer("plan", "--brief=b.toml", "--target", 500)) == {"eli"}
    for flags in (("--brief", "b.toml"), ("--budget", "1k")):
        twice, once = (answer("plan", *flags, "--budget", amount) for amount in (400, 1000))
        assert twice["budget"] == 400
        assert ["400 is used" in " ".join(p["warnings"]) for p in (twice, once)] == [True, False]
        assert not any("is used" in each for each in once["warnings"])


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("limits = []", "'limits', which is no flag of a plan; did you mean 'limit'"),
        ("[rules]\nbudget = 5", "'rules'"),
        ("max-seeds = 2.5", "max-seeds is 2.5; give it a whole number"),
        ('profit = "yes"', "profit is 'yes'; give it true or false"),
        ("budget = [5, 6]", "budget is [5, 6]; give it a number"),
        ("limit = [2]", "limit is [2]; give it text"),
        ("agency-fee = 15%", "not TOML"),
    ],
)
def test_a_fault_in_a_brief_is_named(line, named):
    Path("b.toml").write_text(line)
    result = planner("plan", "--brief", "b.toml")
    assert named in result.refusal(result.code or 2)


@pytest.mark.parametrize(
    "rates",
    [
        "handle,views,price\nana,90,£100\nben,80,$100\ncy,70,EUR 100\n",
        "handle,views,price,currency\nana,90,100,GBP\nben,80,100,$\ncy,70,100,eur\n",
        "handle,views,price ($)\nana,90,100 GBP\nben,80,100\ncy,70,100 €\n",
        "handle,post_id,views,price,currency\nana,p1,90,100,£\nben,p2,80,100,$\ncy,p3,70,100,€\n",
    ],
)
def test_other_currencies_are_converted_and_named(rates):
    Path("mixed.csv").write_text(rates, encoding="utf-8")
    assert "--exchange" in planner("ingest", "mixed.csv", "--exchange", "EUR=1.1").refusal(1)
    succeed("ingest", "mixed.csv", "--exchange", "gbp=1.27", "--exchange", "EUR=1.1")
    plan = answer(*EVERYONE)
    assert {seed["user"]: seed["cost"] for seed in plan["seeds"]} == {
        "ana": 127,
        "ben": 100,
        "cy": 110,
    }
    assert (plan["currency"], plan["exchange"]) == ("$", ["gbp=1.27", "EUR=1.1"])
    assert "EUR=1.1" in succeed(*EVERYONE).out


def test_a_quote_in_another_currency_can_be_appended():
    Path("usd.csv").write_text("handle,views,price\nana,90,$100\nben,80,$100\n")
    Path("cad.csv").write_text("handle,price,currency\nana,$200,CAD\nben,$50,\n")
    assert "exchange" in answer("ingest", "usd.csv", "--exchange", "CAD=0.7")["warning_codes"]
    succeed("ingest", "--costs", "cad.csv", "--append", "--exchange", "CAD=0.7")
    plan = answer(*EVERYONE)
    assert (plan["spend"], plan["currency"]) == (190, "$")


@pytest.mark.parametrize(
    ("cells", "condition", "who", "warning"),
    [
        ("fake: 0.2% 0.7% 35%", "fake<0.5", "a", None),
        ("churn %: 0.2 0.7 0.9", "churn %<0.5%", "a", None),
        ("growth: \N{MINUS SIGN}3% +2% 5%", "growth>0", "b c", None),
        ("score: 9/10 9 7", "score>=8", "b", "'9/10'"),
        ("tags: beauty beauty;food food", "tags=beauty", "a", "misses 1"),
    ],
)
def test_odd_cells_are_read_rightly_or_named(cells, condition, who, warning):
    heading, texts = cells.split(": ")
    rows = "".join(f"{u},9000,10,{text}\n" for u, text in zip("abc", texts.split(), strict=True))
    Path("odd.csv").write_text(f"handle,views,price,{heading}\n{rows}", encoding="utf-8")
    succeed("ingest", "odd.csv")
    plan = answer(*EVERYONE, "--only", condition)
    assert hired(plan) == set(who.split())
    assert [warning in each for each in plan["warnings"] if "--only" in each] == [True] * bool(
        warning
    )


@pytest.mark.usefixtures("sheet")
def test_a_figure_that_came_under_another_heading_counts():
    Path("more.csv").write_text("handle,subscribers\neli,500000\n")
    succeed("ingest", "--costs", "more.csv", "--append")
    assert hired(answer(*EVERYONE, "--only", "followers>=100K")) == {"ana", "ben", "eli"}


def test_a_creator_s_rate_holds_for_each_offer():
    Path("wide.csv").write_text(
        "handle,followers,ER,reel price,reel views,story price,story views\n"
        "ana,9000,2%,90,4000,20,1500\nben,4000,5%,50,1000,10,600\n"
    )
    succeed("ingest", "wide.csv")
    assert answer(*EVERYONE, "--only", "engagement_rate>3%")["spend"] == 60
    assert answer(*EVERYONE, *limits("hires=0 where engagement_rate<3%"))["spend"] == 60


@pytest.mark.usefixtures("sheet")
def test_a_plan_s_own_sheet_keeps_its_shares_when_it_is_scored():
    Path("b.toml").write_text('budget = "5k"\nlimit = "spend<=10% per creator"\nexport = "x.csv"')
    advice = succeed("plan", "--brief", "b.toml").out.split("planner ")[-1]
    [found] = answer(*shlex.split(advice))["limits"]
    assert (found["rule"], found["kept"]) == ("spend<=10% per creator", True)
    [found] = answer("evaluate", "--seeds", "x.csv", "--brief", "b.toml")["limits"]
    assert (found["rule"], found["kept"]) == ("spend<=500 per creator", True)


def test_a_spend_that_is_pinned_exactly_is_met_or_refused_plainly():
    Path("long.csv").write_text(random_sheet(200)[0])
    succeed("ingest", "long.csv")
    flags = ("plan", "--budget", 10_000, *limits("spend=50% where tier=micro"), "--no-report")
    assert answer(*flags)["limits"][0]["actual"] == 5000
    assert "to the cent" in planner(*flags, "--agency-fee", "11%").refusal(1)


@pytest.mark.parametrize(
    ("rate", "named"), [("USD=16.000", "16000"), ("GBP=0", "GBP=1.27"), ("CAD=0.7", "mixes")]
)
def test_a_doubtful_rate_or_currency_is_refused(rate, named):
    Path("mixed.csv").write_text("handle,views,price\nana,9,$100\nben,8,C$300\ncy,7,A$700\n")
    result = planner("ingest", "mixed.csv", "--exchange", rate)
    assert named in result.refusal(result.code or 1)
