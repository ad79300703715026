"""The time and peak memory of a command or a call."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

GIB = 2**30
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


def command(folder, *arguments, repeats=1, **variables):
    """The run of `planner` with the median time. `variables` go into its environment."""
    runs = []
    for _ in range(repeats):
        call = [
            sys.executable,
            "-c",
            MEASURE,
            Path(sys.executable).with_name("planner"),
            *arguments,
        ]
        done = subprocess.run(
            call, cwd=folder, env=os.environ | variables, capture_output=True, text=True
        )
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
