"""A network and its prices, as they pass between the store and planning."""

from dataclasses import dataclass

import polars as pl

from planner.core import money
from planner.core.source import RateCardReading, Source

PRICE = pl.Decimal(38, money.PLACES)
NO_CELLS = pl.DataFrame(schema=dict.fromkeys(["key", "column", "text"], pl.String))


@dataclass(frozen=True, kw_only=True)
class RateCard:
    """A whole rate card. Users outside the network are here too, since a later one may have them.

    prices: key, handle, cost (PRICE), name and value (Float64); the last three may be null.
    traits: key, column, text: every cell besides the user and the price that isn't blank.
    """

    prices: pl.DataFrame
    traits: pl.DataFrame
    reading: RateCardReading


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """A user's number is its row in `users`.

    users:  handle (as first spelled), key (as matched), audience (Int32: ties out),
            attention (Float64: total weight of the ties in), cost (PRICE; null if unpriced),
            name (may be null), value (Float64; may be null). Sorted by falling audience, then
            key, so that hubs sit together in memory and the order of a file's rows is immaterial.
    ties:   source, target (Int32) and, unless unweighted, weight (Float64). The source's posts
            reach the target. Distinct, and sorted by target, then source.
    traits: user (Int32), column, text: the rate card's other cells, which audiences select on.
    """

    users: pl.DataFrame
    ties: pl.DataFrame
    traits: pl.DataFrame
    source: Source
