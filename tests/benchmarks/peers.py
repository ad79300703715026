"""The fastest peers, on the problem that they solve: 50 seeds, weighted cascade."""

import re
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

import polars as pl
import pynetim

SEEDS = 50


class Run(NamedTuple):
    seconds: float
    seeds: list
    sets_per_second: float = 0.0


def imm(ties):
    """Only the algorithm is timed, not building its graph."""
    edges = list(zip(ties.source.tolist(), ties.target.tolist(), strict=True))
    graph = pynetim.IMGraph(edges, ties.chance.tolist(), directed=True, renumber=False)
    began = time.perf_counter()
    seeds = pynetim.IMMAlgorithm(graph, "IC", epsilon=0.1, random_seed=0).run(SEEDS)
    return Run(time.perf_counter() - began, list(seeds))


def subsim(binary, ties, folder):
    """Three whole runs on its own binary graph format, which is made first and not timed."""
    folder = Path(folder)
    with (folder / "graph").open("w") as file:
        print(len(ties.index), len(ties.source), file=file, flush=True)
        pl.DataFrame([ties.source, ties.target]).write_csv(
            file, separator=" ", include_header=False
        )

    def call(*arguments):
        command = [binary, "-dir=.", "-gname=graph", *arguments]
        return subprocess.run(
            command, cwd=folder, check=True, capture_output=True, text=True
        ).stdout

    call("-func=format", "-pdist=wc")
    runs = []
    for _ in range(3):
        began = time.perf_counter()
        printed = call("-func=im", f"-seedsize={SEEDS}", "-eps=0.01")
        seconds = time.perf_counter() - began
        sets = int(re.search(r"\|#RR sets: (\d+)", printed)[1])
        sampling = float(re.search(r"RR sets and greedy: ([\d.e-]+)", printed)[1])
        (seed_file,) = folder.glob("result/seed/*")
        runs.append(Run(seconds, list(map(int, seed_file.read_text().split())), sets / sampling))
    return runs
