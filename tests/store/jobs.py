"""What the other processes do in the tests of safety. Each reports on standard output."""

import itertools
import os
import resource
import sys
from pathlib import Path

from planner.core.errors import InputError
from planner.store import Database
from tests.store.samples import a_plan, ring, store, stored_ring

SIZES = (1_000, 130_000)  # DuckDB logs a small table, but writes a large one straight to the file


def say(*words):
    print(*words, flush=True)


def outcome(action, *arguments):
    try:
        action(*arguments)
    except InputError as error:
        return str(error)
    return "done"


def write_until_stopped(folder):
    """Make databases one after another: a first ingest, a plan, then a second ingest."""
    small, large = map(ring, SIZES)
    steps = [
        lambda database: store(database, small),
        lambda database: database.save_plan(a_plan()),
        lambda database: store(database, large),
    ]
    try:
        for number in itertools.count():
            for done, step in enumerate(steps):
                say(number, done)
                step(Database(Path(folder, f"{number}.duckdb")))
    except KeyboardInterrupt:
        sys.exit(130)


def write_on_a_full_disk(what, folder):
    """Write to each database in the folder, with as many bytes of room as its name says."""
    large, plan = ring(SIZES[1]), a_plan("x" * 1_000_000)
    for place in Path(folder).iterdir():
        database = Database(place / "planner.duckdb")
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(place.name), resource.RLIM_INFINITY))
        said = (
            outcome(database.save_plan, plan) if what == "plan" else outcome(store, database, large)
        )
        say(place.name, said)


def save_plans(path, user):
    say("ready")
    input()
    for _ in range(2):
        stored_ring(Database(Path(path)))
        say(Database(Path(path)).save_plan(a_plan(user)).id)


def ingest_once(path, size):
    dataset = ring(int(size))
    say("ready")
    input()
    while not store(Database(Path(path)), dataset):
        pass


def read_and_write_as_nobody(path):
    database, plan = Database(Path(path)), a_plan()
    stored_ring(database)  # imports all that is needed while it can still be read
    if os.getuid() == 0:
        os.setuid(65534)
    say(outcome(stored_ring, database))
    say(outcome(database.save_plan, plan))


def round_trip(folder):
    database = Database(Path(folder, "planner.duckdb"))
    store(database, ring(3))
    say(stored_ring(database))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
