import shutil
from pathlib import Path

import pytest

from tests.cli.harness import EDGES, RATES, succeed


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working directory with an edge list and a rate card, and nothing ingested."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PLANNER_DB", raising=False)
    Path("edges.csv").write_text(EDGES)
    Path("rates.csv").write_text(RATES)
    return tmp_path


@pytest.fixture(scope="session")
def ingested_once(tmp_path_factory):
    home = tmp_path_factory.mktemp("ingested")
    (home / "edges.csv").write_text(EDGES)
    (home / "rates.csv").write_text(RATES)
    database = home / "planner.duckdb"
    succeed("ingest", home / "edges.csv", "--costs", home / "rates.csv", "--db", database)
    return database


@pytest.fixture
def ingested(folder, ingested_once):
    Path("data").mkdir()
    return Path(shutil.copy(ingested_once, "data"))
