"""What both benchmarks need: the public networks, the referee and Markdown tables."""

import importlib.util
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
_spec = importlib.util.spec_from_file_location("referee", SHARED / "referee.py")
referee = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(referee)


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

    def print(self):
        start_table("Targets", "target", "measured", "verdict")
        for result in self.results:
            row(*result)
        return all(result[2] == "met" for result in self.results)
