"""The tables that hold the network and its rate card."""

import duckdb
import polars as pl

from planner.core.dataset import Dataset, RateCard
from planner.core.options import Weights
from planner.core.source import RateCardReading, Source
from planner.store import records, schema
from planner.store.faults import DamageError
from planner.store.frames import fetch, insert


def revision(connection: duckdb.DuckDBPyConnection) -> int:
    """How many ingests the database has taken."""
    [(count,)] = connection.execute("SELECT coalesce(max(revision), 0) FROM source").fetchall()
    return int(count)


def load_source(connection: duckdb.DuckDBPyConnection) -> Source | None:
    rows = connection.execute("SELECT record FROM source").fetchall()
    return records.decode(rows[0][0], Source) if rows else None


def load_dataset(connection: duckdb.DuckDBPyConnection, source: Source) -> Dataset:
    users, ties = load_network(connection, source)
    traits = """SELECT id AS "user", heading AS "column", text
        FROM rate_card_cells JOIN users USING (key) ORDER BY ALL"""
    card = load_card(connection, source.rate_card) if source.rate_card else None
    return Dataset(
        users=users, ties=ties, traits=fetch(connection, traits), source=source, card=card
    )


def load_network(
    connection: duckdb.DuckDBPyConnection, source: Source, *, mark_mirrors: bool = False
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Users and ties. DuckDB gives a table's rows back in the order that they went in."""
    columns = "source, target"
    if source.weights != Weights.NONE:
        columns += ", weight, mirrored" if mark_mirrors else ", weight"
    users = fetch(connection, "SELECT * EXCLUDE (id) FROM users")
    ties = fetch(connection, f"SELECT {columns} FROM ties")
    # Compiled code trusts these numbers, and an analyst may have edited the tables.
    ends = pl.col("source", "target")
    numbered = (ends.min() >= 0) & (ends.max() < source.users) & (ends.count() == source.ties)
    intact = users.height == source.users and all(ties.select(numbered).row(0))
    if not (intact and ties["target"].is_sorted()):
        raise DamageError("its users or ties were edited")
    return users, ties


def load_card(connection: duckdb.DuckDBPyConnection, reading: RateCardReading) -> RateCard:
    return RateCard(
        prices=fetch(connection, "FROM rate_card"),
        traits=fetch(
            connection, 'SELECT key, heading AS "column", text FROM rate_card_cells'
        ).with_columns(offer=pl.lit(None, pl.String)),
        reading=reading,
    )


def replace(
    connection: duckdb.DuckDBPyConnection,
    source: Source,
    users: pl.DataFrame,
    ties: pl.DataFrame | None,
    card: RateCard | None,
) -> None:
    row = {"revision": revision(connection) + 1, "record": records.encode(source)}
    for table in ("source", "users", "rate_card", "rate_card_cells"):
        schema.renew(connection, table)
    insert(connection, "source", pl.DataFrame([row]))
    insert(connection, "users", users.with_row_index("id"))
    if ties is not None:
        schema.renew(connection, "ties")
        insert(connection, "ties", ties)
    if card:
        insert(connection, "rate_card", card.prices)
        insert(
            connection, "rate_card_cells", card.traits.drop("offer").rename({"column": "heading"})
        )
