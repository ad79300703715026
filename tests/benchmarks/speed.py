"""Time and memory, all in one run. Prints the table of docs/benchmarks.md."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from tests.benchmarks import against_release, briefs, editor, peers, slow_corners
from tests.benchmarks.against_peers import library_call
from tests.benchmarks.common import verdicts
from tests.benchmarks.generated import (
    write_log,
    write_posts,
    write_power_law,
)
from tests.benchmarks.timing import GIB, command
from tests.sheets import random_sheet


def ingest_and_plan(folder, ties, *flags, repeats=3):
    write_power_law(folder, ties)
    ingest = command(folder, "ingest", "edges.csv", "--costs", "costs.csv", repeats=repeats)
    return ingest, command(
        folder, "plan", "--budget", str(peers.SEEDS), "--json", *flags, repeats=repeats
    )


def scaling(folder):
    small = ingest_and_plan(folder, 10**6)
    (folder / "data/planner.duckdb").unlink()
    large = ingest_and_plan(folder, 10**7)
    growth = sum(run.seconds for run in large) / sum(run.seconds for run in small)
    measured = f"{growth:.1f}x; 1M: ingest {small[0]}, plan {small[1]}; "
    measured += f"10M: ingest {large[0]}, plan {large[1]}"
    verdicts.note(
        "from 1M to 10M ties: 12x, 3 GiB",
        measured,
        growth <= 12 and max(run.gib for run in large) <= 3,
    )


def hundred_million(folder):
    ingest, made = ingest_and_plan(folder, 10**8, repeats=1)
    printed = json.loads(made.printed)
    margin = printed["value_interval"][1] / printed["value"] - 1
    stored = (folder / "data/planner.duckdb").stat().st_size / GIB
    measured = (
        f"ingest {ingest}; plan and report {made}, to ±{margin:.1%}; database {stored:.2f} GiB"
    )
    verdicts.note("100M ties: 16 GiB", measured, max(ingest.gib, made.gib) <= 16)


def large_sheet(folder):
    (folder / "sheet.csv").write_text(random_sheet(1300)[0])
    command(folder, "ingest", "sheet.csv")
    ours = command(folder, "plan", "--budget", "20000", repeats=5)
    demo = command(folder, "demo", repeats=5)
    measured = f"{ours} against {demo}"
    verdicts.note(
        "1,300 creators, with the report: the demo's time", measured, ours.seconds <= demo.seconds
    )


def capped_lists(folder):
    """500 lists of 10,000. The k-th of 20 million people is on one with chance ~ k^-0.5."""
    rng, creators, listed = np.random.default_rng(0), 500, 10_000
    with (folder / "lists.csv").open("wb") as file:
        for creator in range(creators):
            drawn = (2e7 * rng.random(2 * listed) ** 2).astype(np.int64)
            fans = pl.DataFrame({"follower": drawn}).unique(maintain_order=True).head(listed)
            fans.with_columns(followee=pl.lit(f"c{creator}")).write_csv(
                file, include_header=not creator
            )
    followers = (rng.lognormal(11, 1, creators) + 2 * listed).astype(int)
    prices = (20 + 0.08 * followers**0.75 * rng.lognormal(0, 0.4, creators)).astype(int)
    handles = [f"c{creator}" for creator in range(creators)]
    pl.DataFrame({"handle": handles, "followers": followers, "price": prices}).write_csv(
        folder / "sheet.csv"
    )
    ingest = command(folder, "ingest", "lists.csv", "--costs", "sheet.csv", repeats=3)
    made = command(folder, "plan", "--budget", "20000", repeats=3)
    verdicts.note(
        "500 lists of 10,000, with the report: 3x the ingest, 2 GiB",
        f"plan {made}; ingest {ingest}: {made.seconds / ingest.seconds:.1f}x",
        made.seconds <= 3 * ingest.seconds and max(made.gib, ingest.gib) <= 2,
    )


def many_lists(folder):
    rng = np.random.default_rng(0)
    (folder / "lists").mkdir()
    for creator in range(2000):
        fans = "".join(f"fan{n}\n" for n in set(rng.integers(0, 50_000, 100)))
        (folder / f"lists/c{creator}x_followers.csv").write_text("username\n" + fans)
    sheet = "".join(f"c{creator}x,{rng.integers(1000, 90_000)},50\n" for creator in range(2000))
    (folder / "sheet.csv").write_text("handle,followers,price\n" + sheet)
    ingest = command(folder, "ingest", "lists", "--costs", "sheet.csv", repeats=3)
    verdicts.note("2,000 lists of 100: 21 s", str(ingest), ingest.seconds <= 21)


def large_log(folder):
    write_log(folder, 10**7)
    ingest = command(folder, "ingest", "--posts", "log.csv", "--costs", "costs.csv", repeats=3)
    made = command(folder, "plan", "--budget", str(peers.SEEDS), repeats=3)
    verdicts.note(
        "10M responses, with the report and its back-test: 60 s, 4 GiB",
        f"ingest {ingest}, plan {made}",
        ingest.seconds + made.seconds <= 60 and max(ingest.gib, made.gib) <= 4,
    )


def large_table(folder):
    edges = ingest_and_plan(folder, 10**6)
    (folder / "data/planner.duckdb").unlink()
    write_posts(folder, 10**6)
    lines = ("ingest posts.csv --costs rates.csv", "backtest --budget 5000", "plan --budget 5000")
    runs = [command(folder, *line.split(), repeats=3) for line in lines]
    ratio = sum(run.seconds for run in runs) / sum(run.seconds for run in edges)
    verdicts.note(
        "1M posts, ingested, back-tested and planned: 3x as many ties, 1.5 GiB",
        "ingest {}, backtest {}, plan {}; ties: ingest {}, plan {}".format(*runs, *edges)
        + f": {ratio:.1f}x",
        ratio <= 3 and max(run.gib for run in runs) <= 1.5,
    )


def start_up(folder):
    run = command(folder, "--help", repeats=5)
    verdicts.note("`planner --help`: 1 s", run, run.seconds <= 1)


def main():
    parts = {
        "start-up": start_up,
        "release": against_release.measure,
        **{
            name: lambda folder, name=name: library_call(name, folder, arguments.subsim)
            for name in ("facebook", "epinions", "slashdot")
        },
        "small-plans": slow_corners.small_plans,
        "long-plan": slow_corners.long_plan,
        "sheet": large_sheet,
        "brief": briefs.speed,
        "lists": capped_lists,
        "many-lists": many_lists,
        "posts": large_log,
        "counts": large_table,
        "editor": editor.measure,
        "scaling": scaling,
        "100M": hundred_million,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subsim", type=lambda path: Path(path).resolve(), help="a SUBSIM binary")
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    arguments = parser.parse_args()
    for part in arguments.only:
        with tempfile.TemporaryDirectory() as folder:
            parts[part](Path(folder))
    sys.exit(not verdicts.print())


if __name__ == "__main__":
    main()
