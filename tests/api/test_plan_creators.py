from decimal import Decimal
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import planner
from tests.cli.harness import answer

SAMPLE = Path(__file__).parents[2] / "data/sample"
SHEET, LISTS = SAMPLE / "creators/creators.csv", SAMPLE / "creators/followers.zip"
RATES, POSTS = SAMPLE / "posts/rates.csv", SAMPLE / "posts/comments.csv"
TWO = {"handle": ["ana", "ben"], "followers": [1000, 2000], "price": [10, 20]}


def table_at(path):
    return pd.read_csv(path, skiprows=1)  # a line says that the sample is invented


def assert_as_the_command(plan, tmp_path, ingest, flags):
    answer("ingest", *ingest, "--db", tmp_path / "db")
    said = answer("plan", *flags.split(), "--no-report", "--db", tmp_path / "db")
    assert said["seeds"]
    assert [(s.user, s.cost, [offer.name for offer in s.offers]) for s in plan.seeds] == [
        (s["user"], s["cost"], [offer["name"] for offer in s["offers"]]) for s in said["seeds"]
    ]
    assert (plan.value, plan.upper_bound) == pytest.approx((said["value"], said["upper_bound"]))
    assert plan.profit_bound == pytest.approx(said.get("profit_bound"))


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"budget": 9000}, "--budget 9000"),
        ({"target": 2e5, "market_size": 5e6}, "--target 2e5 --market-size 5M"),
        (
            {"budget": 9000, "only": "deliverable=story", "max_seeds": 3, "objective": "followers"},
            "--budget 9000 --only deliverable=story --max-seeds 3 --objective followers",
        ),
        (
            {"budget": 9000, "value": 0.01, "profit": True, "include": ["uma_roams:story"]},
            "--budget 9000 --value 0.01 --profit --include uma_roams:story",
        ),
    ],
)
def test_a_sheet_gives_the_command_s_plan(keywords, flags, tmp_path):
    plan = planner.plan_creators(table_at(SHEET), **keywords)
    assert_as_the_command(plan, tmp_path, [SHEET], flags)


def test_paths_give_the_command_s_plan_and_store_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = planner.plan_creators(str(SHEET), 9000, LISTS, deliverable="reel")
    assert not list(tmp_path.iterdir())
    ingest = [LISTS, "--costs", SHEET, "--deliverable", "reel"]
    assert_as_the_command(plan, tmp_path, ingest, "--budget 9000")


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.from_pandas, pa.Table.from_pandas])
def test_tables_of_posts_give_the_command_s_plan(kind, tmp_path):
    log = table_at(POSTS)
    log["time"] = pd.to_datetime(log["time"]).dt.tz_convert("Asia/Tokyo")
    parts = [kind(log[:3000]), kind(log[3000:])]
    plan = planner.plan_creators(kind(table_at(RATES)), 2000, posts=parts)
    assert_as_the_command(plan, tmp_path, ["--posts", POSTS, "--costs", RATES], "--budget 2000")
    first = plan._made.instance.dataset.log.posts["time"].min()
    assert first == log["time"].min()


def test_a_table_of_lists_removes_the_overlap():
    sheet = pl.DataFrame(TWO | {"followers": [2, 2]})
    lists = pl.DataFrame({"creator": ["ana", "ana", "@Ben", "ben"], "follower": list("xyyz")})
    assert planner.plan_creators(sheet, 30).value == pytest.approx(4)
    assert planner.plan_creators(sheet, 30, lists, objective="followers").value == pytest.approx(3)


@pytest.mark.parametrize(
    "sheet",
    [
        pd.DataFrame(TWO | {"views": [123.456, 234.567], "price": [1.125, 100.375]}),
        pd.DataFrame(TWO | {"views": [123.456, 234.567], "price": [1.125, 100.375]}, dtype=object),
        pl.DataFrame(
            TWO | {"views": [123.456, 234.567], "price": [Decimal("1.125"), Decimal("100.375")]}
        ),
    ],
    ids=["floats", "objects", "decimals"],
)
def test_a_number_s_point_is_never_taken_for_a_mark_of_thousands(sheet):
    plan = planner.plan_creators(sheet, 1e6)
    assert (plan.value, plan.spend) == (pytest.approx(358.023), Decimal("101.5"))
    assert not any("was read as" in warning for warning in plan.warnings)


@pytest.mark.parametrize("name", ["handle", None])
def test_handles_may_be_in_the_index(name):
    sheet = pd.DataFrame(TWO).set_index("handle").rename_axis(name)
    assert [seed.user for seed in planner.plan_creators(sheet, 10).seeds] == ["ana"]


def test_the_reader_s_warnings_are_the_plan_s():
    plan = planner.plan_creators(pd.DataFrame(TWO | {"views": [100, None]}), 30)
    assert any(warning.startswith("creators gives no views for ben") for warning in plan.warnings)


@pytest.mark.parametrize(
    ("creators", "keywords", "message"),
    [
        (TWO, {}, "creators is a dict; give a pandas"),
        (None, {}, "nothing to read"),
        ("", {}, "creators is empty"),
        ("no-such-sheet.csv", {}, "no-such-sheet.csv"),
        (pl.DataFrame(TWO).drop("followers"), {}, "no followers, views or engagement"),
        (pl.DataFrame(TWO), {"lists": [("ana", "x")]}, "lists 1 is a tuple"),
        (pl.DataFrame(TWO), {"post_column": "id"}, "no file to apply to"),
        (pl.DataFrame(TWO), {"direction": "up"}, "influences, follows, mutual"),
        (pl.DataFrame(TWO), {"market_size": "lots"}, "give a number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_call_is_refused(creators, keywords, message):
    with pytest.raises(planner.InputError, match=message):
        planner.plan_creators(creators, 30, **keywords)
