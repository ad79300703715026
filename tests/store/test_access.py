"""Real processes are killed, run out of room, and race; the database stays whole."""

import os
import signal
import threading
import time

import pytest

from planner.core.errors import InputError
from planner.core.progress import silent
from planner.store import Database, access
from tests.store.jobs import SIZES
from tests.store.samples import a_plan, ring, sql, start, store, stored_ring

SMALL, LARGE = SIZES
# The ring's size and the number of plans, as `write_until_stopped` goes through its steps.
STATES = [None, (SMALL, 0), (SMALL, 1), (LARGE, 1)]


def state(database):
    try:
        return stored_ring(database), len(database.list_plans())
    except InputError as error:
        assert "Nothing is stored" in str(error)
        return None


def set_off_together(jobs):
    for job in jobs:
        assert job.stdout.readline() == "ready\n"
    for job in jobs:
        print(file=job.stdin, flush=True)
    said = [job.communicate()[0] for job in jobs]
    assert [job.returncode for job in jobs] == [0] * len(jobs)
    return said


@pytest.mark.parametrize(
    ("stop", "step", "delay"),
    [
        *[(signal.SIGKILL, 0, delay) for delay in (0.04, 0.08)],
        (signal.SIGKILL, 1, 0.04),
        *[(signal.SIGKILL, 2, delay) for delay in (0.08, 0.16)],
        (signal.SIGINT, 2, 0.1),
    ],
)
def test_a_stopped_writer_leaves_the_old_state_or_the_new(tmp_path, stop, step, delay):
    with start("write_until_stopped", tmp_path) as job:
        said = [job.stdout.readline() for _ in range(step + 1)]
        time.sleep(delay)
        job.send_signal(stop)
        number, done = map(int, [*said, *job.stdout][-1].split())
    assert job.returncode == (130 if stop == signal.SIGINT else -stop)
    database = Database(tmp_path / f"{number}.duckdb")
    assert state(database) in STATES[done : done + 2]
    assert store(database, ring(3))
    assert stored_ring(database) == 3


@pytest.mark.parametrize(
    ("what", "old", "new"),
    [("ingest", None, (LARGE, 0)), ("ingest", (3, 0), (LARGE, 0)), ("plan", (3, 0), (3, 1))],
)
def test_a_full_disk_leaves_the_state_that_the_outcome_says(tmp_path, small_file, what, old, new):
    for room in (0, 20_000, 1_500_000, 3_000_000, 50_000_000):
        (tmp_path / str(room)).mkdir()
        if old:
            (tmp_path / str(room) / "planner.duckdb").write_bytes(small_file)
    lines = start("write_on_a_full_disk", what, tmp_path).communicate()[0].splitlines()
    outcomes = dict(line.split(" ", 1) for line in lines)
    assert len(outcomes) == 5
    assert outcomes["0"] != "done" == outcomes["50000000"]
    for room, outcome in outcomes.items():
        database = Database(tmp_path / room / "planner.duckdb")
        assert outcome == "done" or "Nothing was changed; free some space" in outcome
        assert state(database) == (new if outcome == "done" else old)
        assert not list((tmp_path / room).glob("*.part"))
        assert store(database, ring(4))


def test_ctrl_c_in_the_middle_of_a_query_is_still_ctrl_c(database):
    ctrl_c = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    with pytest.raises(KeyboardInterrupt), access.writing(database.path, 0, silent) as connection:
        connection.execute("DELETE FROM users")
        ctrl_c.start()
        connection.execute("SELECT sum(hash(range)) FROM range(50_000_000)")
        ctrl_c.join()
    assert stored_ring(database) == 3


def test_plans_saved_at_once_all_get_their_own_id(database):
    users = ["ana", "ben", "cy"]
    said = set_off_together([start("save_plans", database.path, user) for user in users])
    told = {int(id): user for user, ids in zip(users, said, strict=True) for id in ids.split()}
    assert sorted(told) == list(range(1, 7))
    assert {plan.id: plan.seeds[0].user for plan in database.list_plans()} == told


def test_first_ingests_at_once_all_succeed(tmp_path):
    path = tmp_path / "data" / "planner.duckdb"
    set_off_together([start("ingest_once", path, size) for size in (3, 4, 5)])
    assert stored_ring(Database(path)) in (3, 4, 5)
    assert sql(path, "SELECT revision FROM source") == [(3,)]
    assert list(path.parent.iterdir()) == [path]


def test_the_log_of_a_deleted_database_is_not_replayed(database):
    database.save_plan(a_plan())
    sql(database.path, "PRAGMA disable_checkpoint_on_shutdown; DROP TABLE plans")
    database.path.unlink()
    assert database.path.with_suffix(".duckdb.wal").exists()
    store(database, ring(4))
    assert state(database) == (4, 0)


def test_a_file_system_without_links_will_do(tmp_path, monkeypatch):
    def no_links(*paths):
        raise PermissionError

    monkeypatch.setattr(os, "link", no_links)
    store(Database(tmp_path / "planner.duckdb"), ring(3))
    assert stored_ring(Database(tmp_path / "planner.duckdb")) == 3


def test_duckdb_can_neither_fetch_nor_load_an_extension_by_itself(database):
    query = """SELECT current_setting('autoinstall_known_extensions'),
        current_setting('autoload_known_extensions')"""
    with access.reading(database.path, 0, silent) as connection:
        assert connection.execute(query).fetchall() == [(False, False)]


def test_a_read_lets_go_of_the_file_and_remembers_nothing_of_it(database):
    assert stored_ring(database) == 3
    set_off_together([start("ingest_once", database.path, 5)])
    assert stored_ring(database) == 5
    database.path.unlink()
    set_off_together([start("ingest_once", database.path, 4)])
    assert stored_ring(database) == 4
