"""The tables that hold the rate card, and a creator sheet's offers."""

import duckdb
import polars as pl

from planner.core.dataset import NO_CELLS, RateCard
from planner.core.source import Source
from planner.store import schema
from planner.store.frames import fetch, insert


def load(connection: duckdb.DuckDBPyConnection, source: Source) -> RateCard | None:
    if not (reading := source.rate_card):
        return None
    cells = fetch(connection, "FROM rate_card_cells").rename({"heading": "column"})
    return RateCard(
        prices=fetch(connection, "FROM rate_card"),
        traits=pl.concat([NO_CELLS, cells], how="diagonal"),  # version 1 has no `offer`
        reading=reading,
        offers=fetch(connection, "FROM rate_card_offers") if reading.figures else None,
    )


def keys(connection: duckdb.DuckDBPyConnection) -> pl.Series:
    return fetch(connection, "SELECT key FROM rate_card").to_series()


def replace(connection: duckdb.DuckDBPyConnection, card: RateCard | None) -> None:
    schema.renew(connection, "rate_card", "rate_card_cells", "rate_card_offers")
    if card:
        insert(connection, "rate_card", card.prices)
        insert(connection, "rate_card_cells", card.traits.rename({"column": "heading"}))
        if card.offers is not None:
            insert(connection, "rate_card_offers", card.offers)
