"""The fastest peer, on the problem that it solves: 50 seeds, weighted cascade."""

import subprocess
import time
from pathlib import Path
from typing import NamedTuple

import polars as pl

SEEDS = 50


class Run(NamedTuple):
    seconds: float
    seeds: list


def subsim(binary, ties, folder):
    """Make its own binary graph, which is not timed. Returns the function from ε to three runs."""
    folder = Path(folder)
    with (folder / "graph").open("w") as file:
        print(len(ties.index), len(ties.source), file=file, flush=True)
        pl.DataFrame([ties.source, ties.target]).write_csv(
            file, separator=" ", include_header=False
        )

    def call(*arguments):
        command = [binary, "-dir=.", "-gname=graph", *arguments]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    def run(epsilon):
        began = time.perf_counter()
        call("-func=im", f"-seedsize={SEEDS}", f"-eps={epsilon}")
        seconds = time.perf_counter() - began
        (seed_file,) = folder.glob("result/seed/*")
        seeds = list(map(int, seed_file.read_text().split()))
        seed_file.unlink()
        return Run(seconds, seeds)

    call("-func=format", "-pdist=wc")
    return lambda epsilon: [run(epsilon) for _ in range(3)]
