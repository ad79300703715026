"""Format version 1. Users' databases depend on every name here; docs/database.md describes them."""

from pathlib import Path

import duckdb

from planner.core.errors import InputError
from planner.store.faults import not_ours

VERSION = 1

TABLES = {
    "planner_format": "version INTEGER NOT NULL",
    "source": "revision BIGINT NOT NULL, record VARCHAR NOT NULL",
    "users": """
        id INTEGER, handle VARCHAR, key VARCHAR, audience INTEGER, attention DOUBLE,
        cost DECIMAL(38, 9), name VARCHAR, value DOUBLE""",
    "ties": "source INTEGER, target INTEGER, weight DOUBLE, mirrored BOOLEAN",
    "rate_card": "key VARCHAR, handle VARCHAR, cost DECIMAL(38, 9), name VARCHAR, value DOUBLE",
    "rate_card_cells": "key VARCHAR, heading VARCHAR, text VARCHAR",
    "plans": """
        id INTEGER, created TIMESTAMP, objective VARCHAR, budget DECIMAL(38, 9),
        spend DECIMAL(38, 9), currency VARCHAR, value DOUBLE, upper_bound DOUBLE,
        fingerprint VARCHAR, record VARCHAR""",
    "plan_seeds": """
        plan_id INTEGER, rank INTEGER, handle VARCHAR, name VARCHAR, cost DECIMAL(38, 9),
        estimated BOOLEAN, marginal DOUBLE, if_dropped DOUBLE, alone DOUBLE""",
}


def create(connection: duckdb.DuckDBPyConnection) -> None:
    for table in TABLES:
        renew(connection, table)
    connection.execute("INSERT INTO planner_format VALUES (?)", [VERSION])


def renew(connection: duckdb.DuckDBPyConnection, table: str) -> None:
    """Start a table afresh, which unlike DELETE takes no time and frees its space."""
    connection.execute(f"CREATE OR REPLACE TABLE {table} ({TABLES[table]})")


def check(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    """Refuse a DuckDB file that isn't in a format that we know."""
    try:
        [(version,)] = connection.execute("SELECT version FROM planner_format").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        version = None
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"{path} is in format version {version}, from a newer planner, and this one reads "
            f"version {VERSION}; upgrade the planner, or name another database with --db."
        )
    if version != VERSION:
        raise not_ours(path)
