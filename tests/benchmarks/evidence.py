"""Plans from lists, past posts and bare graphs, scored on what was kept from the planner."""

import contextlib
import statistics
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from tests import logs, sheets
from tests.benchmarks.common import (
    SHARED,
    check_counts,
    check_graphs,
    check_lists,
    check_posts,
    referee_ties,
    row,
    start_table,
    verdicts,
)
from tests.cli import harness

GRAPH_TARGETS = {1: 0.55, 0.25: 0.57}  # by strength: the least mean share of hindsight
TUNED_ON = ("slashdot", "epinions", "github")  # the fit's constants were chosen on these
LIST_TARGETS = {"whole": (0.995, 0.001), "three_tenths": (0.975, 0.07), "tenth": (0.96, 0.25)}


def from_lists():
    def plans(lists, sizes, costs, budgets, objective):
        sheet = "".join(f"c{u},{size},{costs[u]:.0f}\n" for u, size in enumerate(sizes))
        fans = {f"c{u}": listed.tolist() for u, listed in enumerate(lists)}
        with tempfile.TemporaryDirectory() as folder:
            dataset = sheets.dataset_of(Path(folder), "handle,followers,price\n" + sheet, fans)
        for budget in budgets:
            made = sheets.plan_on(dataset, budget, objective=objective)
            yield [int(seed.user[1:]) for seed in made.seeds], made.value

    columns = ["plan", "said / true", "followers for the price", "its said / true"]
    start_table("Follower lists", "network", "lists", *columns)
    for name in (*TUNED_ON, "facebook", "wiki-vote", "congress", "higgs"):
        for cap, found in check_lists.check(
            check_lists.audiences(referee_ties(name)), plans
        ).items():
            said = ("{:.2f} to {:.2f}".format(*found[key]) for key in ("said", "ranking_said"))
            row(
                name,
                cap.replace("_", " "),
                found["planner"],
                next(said),
                found["ranking"],
                next(said),
            )
            if name not in TUNED_ON:
                continue
            share, error = LIST_TARGETS[cap]
            worst = max(abs(ratio - 1) for ratio in found["said"])
            verdicts.note(
                f"{name}, {cap}: {share} of the best, within {error:.1%}",
                f"{found['planner']}, {worst:.1%}",
                found["planner"] >= share and worst <= error,
            )


class LogPlanner:
    """What check_posts.py drives. It also notes how often each range held the later posts."""

    def __init__(self, log, past, coverages):
        self._rows, self._coverages = past.rows(), coverages
        later = log.join(past, on="post", how="anti").group_by(
            "author", "post", maintain_order=True
        )
        self._later = {}
        for author, _, responders in later.agg(pl.col("responder").drop_nulls()).iter_rows():
            self._later.setdefault(author, []).append(responders)

    def price(self, creators, costs):
        with tempfile.TemporaryDirectory() as folder:
            prices = dict(zip(creators, costs.astype(int), strict=True))
            self._dataset = logs.dataset_of(Path(folder), self._rows, prices)

    def plan(self, budget):
        made = sheets.plan_on(self._dataset, budget, objective="engagement")
        low, high = made.forecast.low, made.forecast.high
        hires, rng = [int(seed.user) for seed in made.seeds], np.random.default_rng(0)
        campaigns = np.array([self._campaign(hires, rng) for _ in range(100)])
        self._coverages.append([np.mean(campaigns < low), np.mean(campaigns > high)])
        return hires, made.value

    def _campaign(self, hires, rng):
        posts = (own[rng.integers(len(own))] for own in map(self._later.get, hires))
        return len(set().union(*posts) - set(hires))


def from_posts():
    columns = ["plan", "responses for the price", "audience for the price", "biggest audience"]
    start_table("Past posts", "log", *columns, "said / happened", "below, in and above the range")
    shares = []
    for path in sorted(SHARED.glob("posts/*.csv.gz")):
        name, coverages = path.name.removesuffix(".csv.gz"), []
        log = pl.read_csv(path).select("post", "author", "responder", "time")
        found = check_posts.replay(log, lambda past, log=log, c=coverages: LogPlanner(log, past, c))
        below, above = np.mean(coverages, axis=0)
        row(name, *found.values(), f"{below:.0%}, {1 - below - above:.0%}, {above:.0%}")
        shares.append(found["planner"])
        gap, said = found["planner"] - found["responses_per_cost"], found["said_over_happened"]
        verdicts.at_least(f"{name}: plan less responses for the price", gap, -0.02)
        verdicts.note(f"{name}: said / happened from 0.5 to 2", said, 0.5 <= said <= 2)
        verdicts.at_least(f"{name}: campaigns in the range", 1 - below - above, 0.65)
        verdicts.note(f"{name}: at most 15% below it", f"{below:.0%}", below <= 0.15)
    verdicts.at_least("mean share of the best plan in hindsight", statistics.mean(shares), 0.69)


COUNT_TARGETS = {  # the least mean share, and each table's limits
    "posts": (0.735, {"said": (0.7, 1.3), "held": (0.7, 0.92), "below": (0, 0.15)}),
    "a sheet": (0.7, {"said": (0, 1.7), "held": (0.65, 1)}),
}


def from_counts():
    columns = ["plan", "plain averages", "in the range", "below it", "said / happened", "width"]
    start_table("Tables of posts", "from", "table", *columns)
    for given, (least, limits) in COUNT_TARGETS.items():
        shares = []
        for path in sorted(SHARED.glob("counts/*.csv.gz")):
            name, table = path.name.split(".")[0], pl.read_csv(path, infer_schema_length=None)
            found = check_counts.replay(table, as_sheet=given != "posts")
            row(given, name, *found.values())
            shares.append(found["planner"])
            for key, (low, high) in limits.items():
                target = f"{name}, from {given}: {key} from {low} to {high}"
                verdicts.note(target, found[key], low <= found[key] <= high)
        verdicts.at_least(f"mean share from {given}", statistics.mean(shares), least)


def from_graphs():
    """check_graphs.py drives the command, here within this process."""

    def run(folder, *words):
        with contextlib.chdir(folder):
            return harness.answer(*words)

    check_graphs.run = run
    columns = ["plan", "followers for the price", "biggest audiences", "said / happened"]
    start_table("Follower graphs alone", "strength", "graph", *columns)
    for strength, least in GRAPH_TARGETS.items():
        shares = []
        for name in check_graphs.SETS:
            printed = check_graphs.replay(name, 6, None, ["--strength", str(strength)])
            figures = [part.split(" ", 1)[1] for part in printed.split("  ")]
            row(strength, name, *figures)
            shares.append([float(figure.split()[0]) for figure in figures[:2]])
        ours, usual = np.mean(shares, axis=0)
        verdicts.at_least(f"mean share at strength {strength}", ours, least)
        verdicts.at_least(f"less followers for the price, at {strength}", ours - usual, 0.05)
