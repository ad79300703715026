import importlib.util
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal

import polars as pl
import pytest

from planner.campaign.planning import run_backtest
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.core.workers import Workers
from planner.report.cards.backtest import backtest_card, opening
from tests.logs import DAY, START, World, dataset_of, replayed, rows_of
from tests.sheets import plan_on
from tests.tiny import subsets

AUTHORS, POSTS = 8, 10
CUT = START + 47 * DAY  # the post at 0.6 of 80


def backtest(dataset, budget=120, split=None, **rules):
    options = PlanOptions(budget=Decimal(budget), objective="engagement", **rules)
    return run_backtest(dataset, options, Workers(1), split)


def hires(found):
    return [seed.user for seed in found.seeds]


@pytest.fixture
def world():
    return World.random(3, authors=AUTHORS, people=300)


def test_it_is_the_plan_on_the_earlier_rows_replayed_on_the_later_posts(tmp_path, world):
    rows, prices = world.log(POSTS), world.prices
    found = backtest(dataset_of(tmp_path, rows, prices))
    earlier, later = [row for row in rows if row[3] < CUT], [row for row in rows if row[3] >= CUT]
    made = plan_on(dataset_of(tmp_path, earlier, prices), 120, objective="engagement")
    assert (found.split.timestamp(), found.posts_before, found.posts_after) == (CUT, 47, 33)
    assert (hires(found), found.predicted) == (hires(made), pytest.approx(made.value))
    assert found.happened == pytest.approx(replayed(later, hires(found)))
    affordable = [picks for picks in subsets(prices) if sum(map(prices.get, picks)) <= 120]
    assert found.hindsight == pytest.approx(max(replayed(later, picks) for picks in affordable))

    picks, left = [], 120
    for user in sorted(prices, key=lambda user: -replayed(earlier, [user]) / prices[user]):
        if prices[user] <= left:
            picks.append(user)
            left -= prices[user]
    assert found.responses_per_cost == pytest.approx(replayed(later, picks))


@pytest.mark.parametrize("prices", ["all", "some", "none"])
def test_later_responses_change_neither_hires_nor_prices_nor_the_prediction(
    tmp_path, world, prices
):
    rows = world.log(POSTS)
    card = {"all": world.prices, "some": dict([*world.prices.items()][:3]), "none": None}[prices]
    crowd = [f"late{number}" for number in range(200)]
    changed = [row for row in rows if row[3] < CUT or not row[2]]
    changed += [
        (p, a, fan, CUT + 90 * DAY)
        for p, a, own, _ in rows
        if not own and a in ("a5", "a7")
        for fan in crowd
    ]
    first, second = (
        backtest(dataset_of(tmp_path, log, card), estimate_missing=prices == "some")
        for log in (rows, changed)
    )
    assert (first.seeds, first.predicted) == (second.seeds, second.predicted)
    assert first.seeds
    assert first.hindsight < second.hindsight / 2


def test_only_those_with_a_response_before_and_a_post_after_can_be_hired(tmp_path, world):
    crowd = [f"fan{number}" for number in range(200)]
    rows = world.log(POSTS)
    rows += [("gone", "retired", fan, START) for fan in crowd]
    rows += [("new", "newcomer", fan, CUT + DAY) for fan in crowd]
    dataset = dataset_of(tmp_path, rows, world.prices | {"retired": 1, "newcomer": 1})
    found = backtest(dataset, split=datetime.fromtimestamp(CUT, UTC), exclude=("newcomer",))
    assert found.creators == AUTHORS
    assert not {"retired", "newcomer"} & set(hires(found))
    with pytest.raises(InputError, match="'newcomer' is in --include"):
        backtest(dataset, include=("newcomer",))


def test_it_keeps_the_plan_s_rules(tmp_path, world):
    dataset = dataset_of(tmp_path, world.log(POSTS), world.prices)
    free = backtest(dataset)
    unwanted, wanted = hires(free)[0], min(set(world.prices) - set(hires(free)))
    ruled = backtest(dataset, include=(wanted,), exclude=(unwanted,), max_seeds=2)
    assert (wanted in hires(ruled), unwanted in hires(ruled), len(ruled.seeds)) == (True, False, 2)
    assert ruled.happened <= ruled.hindsight < free.hindsight
    valued = backtest(dataset, value=3)
    assert (valued.predicted, valued.happened) == pytest.approx(
        (3 * free.predicted, 3 * free.happened)
    )


def test_a_log_that_allows_none_says_why_and_still_gets_its_plan(tmp_path):
    rows = rows_of({"ana": [["f1"], ["f2"]], "ben": [["f3"], ["f1", "f2"]]})
    for log, reason in [
        ([(*row[:3], None) for row in rows], "--time-column"),
        ([(*row[:3], START) for row in rows], "No post comes before"),
        (rows_of({"ana": [["f1"]], "ben": [["f2"]]}), "Nobody who can be hired"),
    ]:
        dataset = dataset_of(tmp_path, log, {"ana": 5, "ben": 5})
        with pytest.raises(InputError, match=reason):
            backtest(dataset)
        made = plan_on(dataset, 10, objective="engagement", insights=True)
        assert (len(made.seeds), made.insights.backtest) == (2, None)
        assert reason in made.insights.no_backtest


@pytest.mark.parametrize(
    ("usual", "ending"),
    [
        (3900, "4,410 responded, against 3,900 for the best of the usual picks."),
        (4411, "4,410 responded, level with the best of the usual picks."),
        (4800, "4,410 responded, but a spreadsheet's usual pick did better, with 4,800."),
    ],
)
def test_the_opening_says_plainly_who_won(tmp_path, world, usual, ending):
    found = backtest(dataset_of(tmp_path, world.log(POSTS), world.prices))
    sentence = opening(replace(found, predicted=5120, happened=4410.5, biggest_audience=usual))
    assert sentence == (
        f"Planned on posts before 31 December 2023, this method expected 5,120 people; {ending}"
    )


@pytest.mark.parametrize("name", ["conference", "twitter-news", "youtube"])
def test_what_happened_is_the_independent_replay_on_real_logs(tmp_path, shared, name):
    spec = importlib.util.spec_from_file_location("check_posts", shared / "check_posts.py")
    spec.loader.exec_module(check := importlib.util.module_from_spec(spec))
    log = pl.read_csv(shared / f"posts/{name}.csv.gz").select("post", "author", "responder", "time")
    cut = log.group_by("post").agg(pl.col("time").min())["time"].quantile(0.6)
    later = log.filter(pl.col("time").min().over("post") >= cut)
    answered = log.filter(pl.col("time") < cut).drop_nulls("responder")
    creators = sorted(set(answered["author"]) & set(later["author"]))
    prices = {author: 20 + author % 50 for author in log["author"].unique()}
    found = backtest(dataset_of(tmp_path, log.rows(), prices), 500)
    after = check.Responses(later, creators, max(log["author"].max(), log["responder"].max()) + 1)
    assert (found.split.timestamp(), found.creators) == (cut, len(creators))
    picks = [creators.index(int(user)) for user in hires(found)]
    assert found.happened == pytest.approx(after.value(picks), rel=1e-9)


def test_later_posts_that_nobody_answered_give_nothing(tmp_path):
    rows = rows_of({"ana": [["f1"], []], "ben": [["f2"], []]})
    made = plan_on(
        dataset_of(tmp_path, rows, {"ana": 5, "ben": 5}), 10, objective="engagement", insights=True
    )
    found = made.insights.backtest
    assert (found.predicted, found.happened, found.hindsight) == (pytest.approx(2), 0, 0)
    assert "0 responded" in backtest_card(made.insights).finding


def test_responses_that_bear_only_their_post_s_time_are_warned_of(tmp_path, world):
    rows = world.log(POSTS)
    by_post = [(*row[:3], row[3] - 60 * bool(row[2])) for row in rows]
    timed, untimed = (backtest(dataset_of(tmp_path, log, world.prices)) for log in (rows, by_post))
    assert not timed.warnings
    assert "counts as early" in untimed.warnings[0]
