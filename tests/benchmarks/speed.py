"""Time and memory, beside the peers and in one run. Prints the table of docs/benchmarks.md."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import duckdb
import igraph
import numpy as np
import polars as pl

import planner
from planner.store import Database
from tests.benchmarks import editor, peers
from tests.benchmarks.common import CATALOGUE, NETWORKS, referee, referee_ties, verdicts
from tests.objectives.forms import diffusion_of, sample_of
from tests.sheets import random_sheet

GIB = 2**30
MILD, STEEP = 0.5, 0.75  # degree exponents of 3 and 2.33
# A child inherits its parent's peak memory, so a small process in between does the measuring.
MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
code = subprocess.call(sys.argv[1:])
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(code)
"""


class Measured(NamedTuple):
    seconds: float
    gib: float
    printed: str

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.gib:.2f} GiB"


def command(folder, *arguments, repeats=1):
    """The run of `planner` with the median time."""
    runs = []
    for _ in range(repeats):
        call = [
            sys.executable,
            "-c",
            MEASURE,
            Path(sys.executable).with_name("planner"),
            *arguments,
        ]
        done = subprocess.run(call, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        printed, _, usage = done.stdout.rstrip().rpartition("\n")
        seconds, kib = map(float, usage.split())
        runs.append(Measured(seconds, kib * 1024 / GIB, printed))
    return sorted(runs)[repeats // 2]


def timed(work, repeats=3):
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - began)
    return median(seconds), result


def write_power_law(folder, ties, skew=MILD):
    """Ten rows a user. The k-th user is a source with chance ~ k^-skew, a target with ~ k^-0.5."""
    rng, users = np.random.default_rng(0), ties // 10
    ids = rng.permutation(users).astype(np.int32)
    with (folder / "edges.csv").open("wb") as file:
        for chunk in range(ties // 10**6):
            ends = ids[(users * rng.random((2, 10**6)) ** [[1 / (1 - skew)], [2]]).astype(np.int64)]
            pl.DataFrame({"source": ends[0], "target": ends[1]}).write_csv(
                file, include_header=not chunk
            )
    write_unit_costs(folder, ids)


def write_unit_costs(folder, users):
    pl.DataFrame({"user": users}).with_columns(cost=1).write_csv(folder / "costs.csv")


def power_law_ties(folder, users):
    edges = pl.read_csv(folder / "edges.csv").filter(pl.col("source") != pl.col("target"))
    source, target = edges.unique().sort("source", "target").to_numpy().T
    index = {str(user): user for user in range(users)}
    return referee.Ties(
        index, source, target, np.ones(len(source)), 1 / np.bincount(target)[target]
    )


def reach(ties, seeds, runs=2000):
    return referee.reach(ties, seeds, "cascade", runs)


def compare_reach(ours, theirs):
    """Whether ours is as high, within two standard errors of the difference."""
    text = f"reach {ours[0]:,.0f} against {theirs[0]:,.0f}"
    return text, ours[0] >= theirs[0] - 2 * np.hypot(ours[1], theirs[1])


def sampling_rate(name, folder, sets, subsim_runs):
    diffusion = diffusion_of(Database(folder / "data/planner.duckdb").load_dataset())
    seconds, _ = timed(lambda: sample_of(diffusion, sets, threads=None).objective.index)
    rate = sample_of(diffusion, sets, threads=None).size / seconds
    what = f"sampling and indexing, {name}"
    if not subsim_runs:
        print(f"{what}: {rate / 1e6:.2f}M sets a second", flush=True)
        return
    theirs = median(run.sets_per_second for run in subsim_runs)
    measured = f"{rate / 1e6:.2f}M sets/s against {theirs / 1e6:.3f}M: {rate / theirs:.1f}x"
    verdicts.note(f"{what}: 3x SUBSIM", measured, rate >= 3 * theirs)


def real_network(name, folder, subsim):
    entry, ties = CATALOGUE[name], referee_ties(name)
    imm = peers.imm(ties)
    graph = igraph.Graph(len(ties.index), zip(ties.source, ties.target, strict=True), directed=True)
    costs = [1] * graph.vcount()
    planner.plan(graph, costs, peers.SEEDS)
    seconds, made = timed(lambda: planner.plan(graph, costs, peers.SEEDS), repeats=5)
    ours = reach(ties, [int(seed.user) for seed in made.seeds])
    text, matches = compare_reach(ours, reach(ties, imm.seeds))
    measured = f"{seconds:.2f} s against {imm.seconds:.1f} s: {imm.seconds / seconds:.0f}x; {text}"
    verdicts.note(
        f"warm library call, {name}: 50x IMM", measured, matches and imm.seconds >= 50 * seconds
    )
    if name == "facebook":
        return

    write_unit_costs(folder, list(ties.index))
    edges = NETWORKS / entry["edges"]
    command(folder, "ingest", edges, "--direction", entry["direction"], "--costs", "costs.csv")
    whole = command(folder, "plan", "--budget", str(peers.SEEDS), repeats=3)
    measured = f"{whole}: {imm.seconds / whole.seconds:.0f}x"
    verdicts.note(
        f"whole `planner plan`, {name}: 10x IMM", measured, imm.seconds >= 10 * whole.seconds
    )
    sampling_rate(name, folder, 1_000_000, subsim and peers.subsim(subsim, ties, folder))
    command(folder, "ingest", "--costs", NETWORKS / entry["costs"])
    priced = command(folder, "plan", "--budget", "5000", repeats=3)
    verdicts.note(
        f"`plan --budget 5000`, {name}: seconds, 1 GiB",
        priced,
        priced.seconds < 60 and priced.gib < 1,
    )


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


def against_subsim(folder, subsim, skew):
    name = f"10M ties, skew {skew}"
    write_power_law(folder, 10**7, skew)
    command(folder, "ingest", "edges.csv", "--costs", "costs.csv")
    ties = power_law_ties(folder, 10**6)
    runs = subsim and peers.subsim(subsim, ties, folder)
    sampling_rate(name, folder, 200_000, runs)
    if runs:
        bare = command(
            folder, "plan", "--budget", str(peers.SEEDS), "--json", "--no-report", repeats=3
        )
        ours = reach(ties, [int(seed["user"]) for seed in json.loads(bare.printed)["seeds"]], 200)
        theirs = [reach(ties, run.seeds, 200) for run in runs]
        text, matches = compare_reach(ours, tuple(map(mean, zip(*theirs, strict=True))))
        seconds = median(run.seconds for run in runs)
        measured = f"{bare} against {seconds:.2f} s; {text}"
        verdicts.note(
            f"`plan --no-report`, {name}: as fast as SUBSIM",
            measured,
            matches and bare.seconds <= seconds,
        )


def ingest_speed(folder):
    write_power_law(folder, 10**7)

    def load():
        (folder / "plain.duckdb").unlink(missing_ok=True)
        with duckdb.connect(folder / "plain.duckdb") as database:
            database.execute("CREATE TABLE ties AS FROM read_csv(?)", [str(folder / "edges.csv")])

    plain, _ = timed(load)
    ours = sorted(
        command(folder, "ingest", "edges.csv", "--db", f"{run}.duckdb") for run in range(3)
    )[1]
    measured = f"{ours} against {plain:.2f} s: {ours.seconds / plain:.1f}x"
    verdicts.note("ingest of 10M rows: 3x DuckDB's load", measured, ours.seconds <= 3 * plain)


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


def write_log(folder, responses):
    """100 responses a post, 50 posts an author and 10 responses a person, skewed as ties are."""
    rng, posts = np.random.default_rng(0), responses // 100
    authors, times = rng.integers(0, posts // 50, posts), rng.integers(1.6e9, 1.7e9, posts)
    with (folder / "log.csv").open("wb") as file:
        for chunk in range(responses // 10**6):
            post, responder = (rng.random((2, 10**6)) ** 2 * [[posts], [10 * posts]]).astype(int)
            rows = {"post": post, "author": authors[post], "responder": responder}
            rows["time"] = times[post] + rng.integers(0, 86_400, 10**6)
            pl.DataFrame(rows).write_csv(file, include_header=not chunk)
    write_unit_costs(folder, np.unique(authors))


def large_log(folder):
    edges = ingest_and_plan(folder, 10**7)
    (folder / "data/planner.duckdb").unlink()
    write_log(folder, 10**7)
    ingest = command(folder, "ingest", "--posts", "log.csv", "--costs", "costs.csv", repeats=3)
    made = command(folder, "plan", "--budget", str(peers.SEEDS), repeats=3)
    ratio = (ingest.seconds + made.seconds) / sum(run.seconds for run in edges)
    verdicts.note(
        "10M responses, with the report and its back-test: 2x as many ties, 3 GiB",
        f"ingest {ingest}, plan {made}; ties: ingest {edges[0]}, plan {edges[1]}: {ratio:.1f}x",
        ratio <= 2 and max(ingest.gib, made.gib) <= 3,
    )


def start_up(folder):
    print(f"planner --help: {command(folder, '--help', repeats=5)}")
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "kernels")
    print(f"planner demo, compiling: {command(folder, 'demo')}")
    print(f"planner demo, compiled: {command(folder, 'demo', repeats=3)}", flush=True)
    del os.environ["NUMBA_CACHE_DIR"]


def main():
    parts = {
        "start-up": start_up,
        **{
            name: lambda folder, name=name: real_network(name, folder, arguments.subsim)
            for name in ("facebook", "epinions", "slashdot")
        },
        "sheet": large_sheet,
        "lists": capped_lists,
        "posts": large_log,
        "editor": editor.measure,
        "ingest": ingest_speed,
        "scaling": scaling,
        "mild": lambda folder: against_subsim(folder, arguments.subsim, MILD),
        "steep": lambda folder: against_subsim(folder, arguments.subsim, STEEP),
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
