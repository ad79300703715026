"""Open the database file briefly, and leave it whole whatever happens."""

import os
import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from planner.core.files import drafted
from planner.core.progress import Progress, silent
from planner.store import faults, schema, upgrade
from planner.store.paths import check_name, log_of, name_for_duckdb, room_for_log

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "temp_directory": "",
    # Compressing would take longer than all the rest of an ingest.
    "force_compression": "uncompressed",
    # Fold the log into the file only when we say. A commit that fails has then stored nothing.
    "checkpoint_threshold": "1TB",
}
# DuckDB would otherwise write its newest storage format, which analysts' tools may not read.
_NEW_FILE = "STORAGE_VERSION 'v1.0.0'"
_idle_engines: list[duckdb.DuckDBPyConnection] = []  # with no file attached


@contextmanager
def reading(path: Path, patience: float, progress: Progress) -> Iterator[duckdb.DuckDBPyConnection]:
    with faults.explained(path, "read"), _attached(path, "READ_ONLY", patience, progress) as opened:
        schema.version_of(opened, path)
        yield opened


@contextmanager
def writing(path: Path, patience: float, progress: Progress) -> Iterator[duckdb.DuckDBPyConnection]:
    """One transaction, on a database that is made if there is none, and migrated if it is old."""
    with faults.explained(path, "write"):
        if not path.exists():
            _create(path.resolve())
        # Merely opening a file for writing can change it, so first see that it is ours.
        with reading(path, patience, progress):
            faults.check_writable(path)
        with _attached(path, "READ_WRITE", patience, progress) as opened, room_for_log(path):
            opened.begin()
            upgrade.migrate(opened, path)
            yield opened
            opened.commit()
            with suppress(duckdb.Error):  # the change is safe in the log until there is room
                opened.execute("CHECKPOINT")


def _create(path: Path) -> None:
    """Make an empty database under another name, so that `path` is never a part of one."""
    check_name(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    faults.check_writable(path)
    with drafted(path, _empty_database()) as draft:
        if log_of(path).exists() and not path.exists():
            log_of(path).unlink(missing_ok=True)  # of a deleted database; DuckDB would replay it
        try:
            os.link(draft, path)  # unlike a rename, never replaces one made in the meantime
        except OSError:
            if not path.exists():  # this file system has no links
                draft.rename(path)


def _empty_database() -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "empty.duckdb")
        with _attached(path, _NEW_FILE, 0, silent) as opened:
            opened.begin()
            schema.create(opened)
            opened.commit()
            opened.execute("CHECKPOINT")
        return path.read_bytes()


@contextmanager
def _attached(
    path: Path, option: str, patience: float, progress: Progress
) -> Iterator[duckdb.DuckDBPyConnection]:
    """Wait for the file's lock, which many readers may share, or one writer may hold."""
    if path.exists() and not path.is_file():
        raise faults.not_ours(path)
    deadline = time.monotonic() + patience
    with name_for_duckdb(path) as name, _engine() as connection:
        literal = name.replace("'", "''")  # ATTACH takes no parameters
        while True:
            try:
                # Without a TYPE, DuckDB would open a CSV or SQLite file as a database.
                with faults.decoding_errors():
                    connection.execute(f"ATTACH '{literal}' AS planner (TYPE duckdb, {option})")
                break
            except duckdb.Error as error:
                if not faults.is_held(error) or time.monotonic() >= deadline:
                    raise
                progress("Waiting for another program to finish with the database")
                time.sleep(random.SystemRandom().uniform(0.01, 0.1))
        connection.execute("USE planner; SET enable_progress_bar = false")
        yield connection


@contextmanager
def _engine() -> Iterator[duckdb.DuckDBPyConnection]:
    """Starting DuckDB takes longer than most reads, so one that has had no fault is kept."""
    try:
        connection = _idle_engines.pop()
    except IndexError:
        connection = duckdb.connect(config=_SETTINGS)
    with ExitStack() as closing:
        closing.callback(connection.close)
        closing.callback(connection.interrupt)  # after Ctrl-C, closing would wait for its threads
        yield connection
        with suppress(duckdb.Error):  # closing lets go of the file too
            connection.execute("USE memory; DETACH planner")
            closing.pop_all()
            _idle_engines.append(connection)
