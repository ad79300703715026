import pytest

from planner.core.options import IngestOptions
from planner.core.progress import silent
from planner.loading.intake import ingest_files
from planner.store import Database


@pytest.fixture
def database(tmp_path):
    return Database(tmp_path / "data" / "planner.duckdb")


@pytest.fixture
def ingest(tmp_path, database):
    def written(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    def ingest(edges=None, card=None, *, log=None, into=database, progress=silent, **options):
        flags = {flag: options.pop(flag, False) for flag in ("append", "invented")}
        return ingest_files(
            into,
            [written("edges.csv", edges)] if edges else [],
            written("costs.csv", card) if card else None,
            IngestOptions(**options),
            posts=[written("log.csv", log)] if log else [],
            progress=progress,
            **flags,
        )

    return ingest
