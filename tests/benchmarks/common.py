"""What both benchmarks need: the public data, its independent checks and Markdown tables."""

import importlib
import json
import os
import sys
from pathlib import Path

SHARED = Path(os.environ.get("PLANNER_SHARED", "../shared")).resolve()
NETWORKS = SHARED / "networks"
if not NETWORKS.is_dir():
    sys.exit("Set PLANNER_SHARED to the folder that holds networks/ and referee.py.")
CATALOGUE = json.loads((NETWORKS / "networks.json").read_text())

sys.dont_write_bytecode = True
sys.path.append(str(SHARED))
referee, check_counts, check_graphs, check_lists, check_posts = map(
    importlib.import_module,
    ("referee", "check_counts", "check_graphs", "check_lists", "check_posts"),
)


def ingest_words(name):
    entry = CATALOGUE[name]
    files = NETWORKS / entry["edges"], "--costs", NETWORKS / entry["costs"]
    return "ingest", *files, "--direction", entry["direction"]


def referee_ties(name):
    entry = CATALOGUE[name]
    return referee.read_ties(NETWORKS / entry["edges"], entry["direction"], entry["weights"])


def start_table(title, *columns):
    print(f"\n{title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


class Verdicts:
    def __init__(self):
        self.results = []

    def note(self, target, measured, met):
        self.results.append((target, measured, "met" if met else "**missed**"))
        print(*self.results[-1], sep=": ", file=sys.stderr, flush=True)  # a run is long

    def at_least(self, what, measured, target):
        self.note(f"{what}: {target}", f"{measured:.3f}", measured >= target)

    def print(self):
        start_table("Targets", "target", "measured", "verdict")
        for result in self.results:
            row(*result)
        return all(result[2] == "met" for result in self.results)


verdicts = Verdicts()
