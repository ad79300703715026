"""Real networks, and plans judged by a referee that shares no code with the planner."""

import json
import subprocess
import sys

import pytest

from tests.cli.harness import answer, succeed

NETWORKS = [
    "facebook",
    "wiki-vote",
    "congress",
    "github",
    "epinions",
    "higgs",
    "slashdot",
    "ijcai23",
]


def ingest(shared, name):
    folder = shared / "networks"
    entry = json.loads((folder / "networks.json").read_text())[name]
    reading = ["--direction", entry["direction"], "--weights", entry["weights"]]
    costs = ["--costs", folder / entry["costs"]]
    return entry, answer("ingest", folder / entry["edges"], *costs, *reading)


@pytest.mark.parametrize("name", NETWORKS)
def test_each_network_has_its_known_size(shared, name):
    entry, summary = ingest(shared, name)
    assert (summary["users"], summary["ties"]) == (entry["users"], entry["ties"])
    assert summary["rows"] == summary["rows_used"] + sum(summary["skipped"].values())


@pytest.mark.parametrize(
    ("name", "objective"),
    [("congress", "cascade"), ("wiki-vote", "revenue")],
)
def test_the_referee_accepts_the_plan(shared, name, objective):
    ingest(shared, name)
    plan = succeed("plan", "--budget", 5000, "--objective", objective, "--no-report", "--json")
    referee = [sys.executable, shared / "referee.py", name]
    verdict = subprocess.run(referee, input=plan.out, capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stdout + verdict.stderr
    assert json.loads(verdict.stdout)["value"] > 0
