"""An agency's brief: its plans against an integer program, and its time against a plain plan."""

import importlib
import os
import sys
from pathlib import Path

import numpy as np
import polars as pl

from tests.benchmarks.common import CATALOGUE, NETWORKS, referee_ties, row, start_table, verdicts
from tests.benchmarks.timing import command
from tests.sheets import random_sheet

NICHES = ["food", "travel", "style", "sport", "home"]


def quality():
    check = importlib.import_module("check_brief")
    os.environ["PATH"] += os.pathsep + str(Path(sys.executable).parent)
    start_table("Briefs", "creators", "plan", "plan / bound", "filling greedily", "which broke")
    rng = np.random.default_rng(0)
    sheet = check.check(check.invented_sheet(rng), rng, [4_000, 10_000, 30_000, 60_000])
    market = check.lists_of(referee_ties("wiki-vote"), rng)
    lists = check.check(market, rng, check.budgets_for(market))
    for name, found, least, proved in (
        ("sheet", sheet, 0.999, 0.995),
        ("lists", lists, 0.97, 0.93),
    ):
        row(name, *found.values())
        verdicts.at_least(f"briefs on {name}: share of the best", found["planner"], least)
        verdicts.at_least(f"briefs on {name}: plan / bound", found["proved"], proved)


def _flags():
    rules = ["hires<=2 where tier=macro", "hires>=10 where tier=micro"]
    rules += ["spend<=20% per creator", "hires>=1 per niche"]
    limits = [word for rule in rules for word in ("--limit", rule)]
    return [*limits, "--only", "score>=60", "--agency-fee", "15%", "--extra-cost", "60"]


def _with_traits(card):
    rng = np.random.default_rng(0)
    niches, scores = rng.choice(NICHES, card.height), rng.integers(40, 100, card.height)
    return card.with_columns(niche=niches, score=scores)


def _times(folder, budget):
    flags = ("plan", "--budget", budget)
    return command(folder, *flags, repeats=3), command(folder, *flags, *_flags(), repeats=3)


def speed(folder):
    found = {}
    for creators in (1300, 13_000):
        _with_traits(pl.read_csv(random_sheet(creators)[0].encode())).write_csv(
            folder / "sheet.csv"
        )
        command(folder, "ingest", "sheet.csv")
        found[f"{creators:,} creators"] = _times(folder, "30000")

    entry = CATALOGUE["epinions"]
    edges = [NETWORKS / entry["edges"], "--direction", entry["direction"]]
    card = pl.read_csv(NETWORKS / entry["costs"], infer_schema=False)
    price = pl.nth(1).cast(pl.Float64)  # nobody there has 10,000 followers, so prices give tiers
    tiers = pl.when(price >= 1000).then(pl.lit("macro")).when(price >= 100).then(pl.lit("micro"))
    _with_traits(card.with_columns(tier=tiers.otherwise(pl.lit("nano")))).write_csv(
        folder / "c.csv"
    )
    command(folder, "ingest", *edges, "--costs", "c.csv")
    found["epinions"] = _times(folder, "30000")

    for name, (plain, ruled) in found.items():
        most = 30 if name == "epinions" else 10
        verdicts.note(
            f"a brief on {name}: {most} s", f"{ruled}; plain: {plain}", ruled.seconds <= most
        )
