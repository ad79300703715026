"""Open the database file briefly, and leave it whole whatever happens."""

import os
import random
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from planner.errors import InputError
from planner.store import schema

_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "temp_directory": "",
}


@contextmanager
def reading(path: Path, patience: float) -> Iterator[duckdb.DuckDBPyConnection]:
    with _attached(path, "READ_ONLY", patience) as connection:
        schema.check(connection, path)
        yield connection


@contextmanager
def writing(path: Path, patience: float) -> Iterator[duckdb.DuckDBPyConnection]:
    new = not path.exists()
    path.parent.mkdir(parents=True, exist_ok=True)
    with _attached(path, "READ_WRITE", patience) as connection:
        connection.begin()
        if new:
            schema.create(connection)
        schema.check(connection, path)
        yield connection
        connection.commit()


@contextmanager
def _attached(path: Path, mode: str, patience: float) -> Iterator[duckdb.DuckDBPyConnection]:
    literal = str(path.resolve()).replace("'", "''")
    with duckdb.connect(config=_SETTINGS) as connection:
        connection.execute(f"ATTACH '{literal}' AS planner (TYPE duckdb, {mode}); USE planner")
        yield connection
