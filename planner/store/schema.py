"""Format version 2. Users' databases depend on every name here; docs/database.md describes them."""

from pathlib import Path

import duckdb

from planner.core.errors import InputError
from planner.store.faults import not_ours

VERSION = 2

TABLES = {
    "planner_format": "version INTEGER NOT NULL",
    "source": "revision BIGINT NOT NULL, record VARCHAR NOT NULL",
    "users": """
        id INTEGER, handle VARCHAR, key VARCHAR, audience INTEGER, attention DOUBLE,
        cost DECIMAL(38, 9), name VARCHAR, value DOUBLE""",
    "ties": "source INTEGER, target INTEGER, weight DOUBLE, mirrored BOOLEAN",
    "rate_card": "key VARCHAR, handle VARCHAR, cost DECIMAL(38, 9), name VARCHAR, value DOUBLE",
    "rate_card_cells": "key VARCHAR, heading VARCHAR, text VARCHAR, offer VARCHAR",
    "rate_card_offers": """
        key VARCHAR, handle VARCHAR, name VARCHAR, offer VARCHAR, cost DECIMAL(38, 9),
        followers DOUBLE, followers_estimated BOOLEAN, views DOUBLE, views_estimated BOOLEAN,
        engagement DOUBLE, engagement_estimated BOOLEAN""",
    "log_posts": "id INTEGER, author INTEGER, time TIMESTAMP, label VARCHAR",
    "log_responses": "post INTEGER, responder INTEGER, time TIMESTAMP",
    "plans": """
        id INTEGER, created TIMESTAMP, objective VARCHAR, budget DECIMAL(38, 9),
        spend DECIMAL(38, 9), currency VARCHAR, value DOUBLE, upper_bound DOUBLE,
        fingerprint VARCHAR, record VARCHAR""",
    "plan_seeds": """
        plan_id INTEGER, rank INTEGER, handle VARCHAR, name VARCHAR, cost DECIMAL(38, 9),
        estimated BOOLEAN, marginal DOUBLE, if_dropped DOUBLE, alone DOUBLE""",
    "plan_offers": "plan_id INTEGER, rank INTEGER, offer VARCHAR, cost DECIMAL(38, 9)",
    "plan_shortlists": "plan_id INTEGER, record VARCHAR",
}
_NEW_IN_2 = ("rate_card_offers", "log_posts", "log_responses", "plan_offers", "plan_shortlists")


def create(connection: duckdb.DuckDBPyConnection) -> None:
    renew(connection, *TABLES)
    connection.execute("INSERT INTO planner_format VALUES (?)", [VERSION])


def renew(connection: duckdb.DuckDBPyConnection, *tables: str) -> None:
    """Start tables afresh, which unlike DELETE takes no time and frees their space."""
    for table in tables:
        connection.execute(f"CREATE OR REPLACE TABLE {table} ({TABLES[table]})")


def has_table(connection: duckdb.DuckDBPyConnection, table: str) -> bool:
    return (table,) in connection.execute("SHOW TABLES").fetchall()


def version_of(connection: duckdb.DuckDBPyConnection, path: Path) -> int:
    """Refuses a DuckDB file that isn't in a format that we know."""
    try:
        [(version,)] = connection.execute("SELECT version FROM planner_format").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException, ValueError):
        version = None
    if not isinstance(version, int) or version < 1:
        raise not_ours(path)
    if version > VERSION:
        raise InputError(
            f"{path} is in format version {version}, from a newer planner, and this one reads "
            f"up to version {VERSION}; upgrade the planner, or name another database with --db."
        )
    return version


def check_upgradable(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    """An analyst's own table may have a name that version 2 needs."""
    if version_of(connection, path) == VERSION:
        return
    for (table,) in connection.execute("SHOW TABLES").fetchall():
        if table.lower() in _NEW_IN_2:
            raise InputError(
                f"{path} has a table of your own called {table}, a name that the planner now "
                "needs, so nothing was stored; rename that table."
            )


def upgrade(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    """Migrate version 1, within the caller's transaction. It can be read without."""
    if version_of(connection, path) == VERSION:
        return
    check_upgradable(connection, path)
    connection.execute("ALTER TABLE rate_card_cells ADD COLUMN offer VARCHAR")
    renew(connection, *_NEW_IN_2)
    connection.execute("UPDATE planner_format SET version = ?", [VERSION])
