import pytest

from planner.store import Database
from tests.store.samples import ring, store


@pytest.fixture(scope="session")
def small_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("small") / "planner.duckdb"
    store(Database(path), ring(3))
    return path.read_bytes()


@pytest.fixture
def database(tmp_path, small_file):
    """A database with a ring of three users and no plans."""
    path = tmp_path / "planner.duckdb"
    path.write_bytes(small_file)
    return Database(path)
