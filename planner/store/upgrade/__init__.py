"""All that older formats need. They are read as they are, and migrated by the first write."""

from pathlib import Path

import duckdb
import polars as pl

from planner.core.catalogue import RateCard
from planner.core.errors import InputError
from planner.core.source import Source
from planner.store import catalogue, records, schema
from planner.store.frames import fetch, insert
from planner.store.upgrade.commands import with_commands

__all__ = ["check_upgradable", "migrate", "old_catalogue", "with_commands", "with_current_keys"]

_NEW_IN = {
    2: ("rate_card_offers", "log_posts", "log_responses", "plan_offers", "plan_shortlists"),
    3: ("catalogue_offers", "catalogue_cells", "post_counts", "plan_results"),
}


def check_upgradable(connection: duckdb.DuckDBPyConnection, path: Path) -> list[str]:
    """The tables that migration would add. An analyst's own may have one of their names."""
    version = schema.version_of(connection, path)
    new = [table for since, tables in _NEW_IN.items() if version < since for table in tables]
    for (table,) in connection.execute("SHOW TABLES").fetchall() if new else ():
        if table.lower() in new:
            raise InputError(
                f"{path} has a table of your own called {table}, a name that the planner now "
                "needs, so nothing was stored; rename that table."
            )
    return new


def migrate(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    """Within the caller's transaction."""
    if not (new := check_upgradable(connection, path)):
        return
    rows = connection.execute("SELECT record FROM source").fetchall()
    source = with_commands(records.decode(rows[0][0], Source)) if rows else None
    stated = old_catalogue(connection, source) if source else None
    # Some databases of version 2 were made before it had shortlists.
    lacks_shortlists = not schema.has_table(connection, "plan_shortlists")
    schema.renew(connection, *new, *["plan_shortlists"] * lacks_shortlists)
    catalogue.replace(connection, stated)
    if source:
        users = with_current_keys(fetch(connection, "FROM users"), source)
        schema.renew(connection, "users")
        insert(connection, "users", users)
        connection.execute("UPDATE source SET record = ?", [records.encode(source)])
    connection.execute("UPDATE planner_format SET version = ?", [schema.VERSION])


def old_catalogue(connection: duckdb.DuckDBPyConnection, source: Source) -> RateCard | None:
    if not (reading := source.rate_card):
        return None
    from planner.store.upgrade.offers import as_stated  # it loads much of ingest

    prices, cells = fetch(connection, "FROM rate_card"), fetch(connection, "FROM rate_card_cells")
    offers = fetch(connection, "FROM rate_card_offers") if reading.figures else None
    found = as_stated(prices, cells.rename({"heading": "column"}), offers, reading)
    return found.with_keys(prices["key"], with_current_keys(prices, source)["key"])


def with_current_keys(rows: pl.DataFrame, source: Source) -> pl.DataFrame:
    """Version 1 left a percent-encoded handle as it was, so that new files wouldn't match it.

    Distinct keys stay distinct, so one whose decoded form is taken is left as it is.
    """
    from planner.ingest.values.ids import ESCAPES, user_key

    old = pl.col("key")
    is_stale = old.str.contains(rf"{ESCAPES.pattern}|^b'|/_u/")
    if source.exact_ids or not rows.select(is_stale.any()).item():
        return rows
    new = pl.when(is_stale).then(user_key(old, exact=False))
    is_free = new.is_first_distinct() & ~new.is_in(old.implode()) & (new != "")
    return rows.with_columns(key=pl.when(is_free).then(new).otherwise(old))
