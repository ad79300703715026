import os
from pathlib import Path

import pytest

from planner.core.errors import InputError
from planner.store import Database
from tests.store.samples import a_plan, ring, start, store, stored_ring


@pytest.mark.parametrize(
    "name",
    [
        'my "data"/it\'s; [a]* {b} é.duckdb',
        "what?mode=ro",
        "why?/and?/planner.duckdb",
        "back\\slash/caf\udce9/planner.duckdb",
        ":memory:",
        "md:planner",
        "sqlite:planner.csv",
        "~/planner.duckdb",
    ],
    ids=ascii,
)
def test_any_name_is_a_plain_local_path(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    path = Path(name)
    store(Database(path), ring(3))
    assert Database(path).save_plan(a_plan()).id == 1
    assert stored_ring(Database(path)) == 3
    assert set(Path().rglob("*")) == {path, *path.parents[:-1]}


@pytest.mark.parametrize("name", ["back\\slash.duckdb", "caf\udce9.duckdb"], ids=ascii)
def test_a_file_name_that_duckdb_cannot_take_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="UTF-8 without a backslash"):
        store(Database(tmp_path / name), ring(3))
    assert not list(tmp_path.iterdir())


def test_a_link_leads_to_the_file_even_before_it_exists(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "data" / "planner.duckdb")
    store(Database(tmp_path / "link"), ring(3))
    assert stored_ring(Database(tmp_path / "data" / "planner.duckdb")) == 3


def test_accents_work_in_an_ascii_locale(tmp_path):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    job = start("round_trip", tmp_path / "café", env=os.environ | ascii_only)
    assert job.communicate()[0] == "3\n"
    assert (tmp_path / "café" / "planner.duckdb").is_file()
