"""A network and its prices, as they pass between the store and planning."""

from dataclasses import dataclass, replace

import polars as pl

from planner.core import money
from planner.core.source import RateCardReading, Source

PRICE = pl.Decimal(38, money.PLACES)
NO_CELLS = pl.DataFrame(schema=dict.fromkeys(["key", "column", "text", "offer"], pl.String))
TIME = pl.Datetime("us", "UTC")


@dataclass(frozen=True, kw_only=True)
class RateCard:
    """A whole rate card. Users outside the network are here too, since a later one may have them.

    prices: key, handle, cost (PRICE), name and value (Float64); the last three may be null.
            A creator with several offers has the price of the one with the largest figure.
    traits: key, column, text, offer: every cell besides the user and the price that isn't blank.
            The offer is null where the cell holds for the whole creator.
    offers: only of a creator sheet; a row for each creator and offer, sorted by key, then offer.
            key, handle, name, offer (in lower case; null if the sheet names none), cost, and for
            each of FIGURES the people per piece (Float64) and FIGURE_estimated (Boolean).
            A figure is null where the sheet has no such column, or nothing to estimate it from.
    """

    prices: pl.DataFrame
    traits: pl.DataFrame
    reading: RateCardReading
    offers: pl.DataFrame | None = None

    def with_keys(self, keys: pl.Series) -> "RateCard":
        """The same card, with a new key for each row of `prices`."""
        key = pl.col("key").replace_strict(self.prices["key"], keys)
        offers = None if self.offers is None else self.offers.with_columns(key).sort("key", "offer")
        prices, traits = self.prices.with_columns(key), self.traits.with_columns(key)
        return replace(self, prices=prices, traits=traits, offers=offers)


@dataclass(frozen=True)
class PostLog:
    """Who responded to which post. A post's number is its row in `posts`.

    posts:     author (Int32), time (TIME: the earliest on any of the post's rows; may be null) and,
               if read from files, id (as they name it). Posts that nobody answered are here too.
    responses: post, responder (Int32), time (the earliest; may be null). Distinct by post and
               responder, who is never the author.
    """

    posts: pl.DataFrame
    responses: pl.DataFrame


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """A user's number is its row in `users`.

    users:  handle (as first spelled), key (as matched), audience (Int32: ties out),
            attention (Float64: total weight of the ties in), cost (PRICE; null if unpriced),
            name (may be null), value (Float64; may be null). Sorted by falling audience, then
            key, so that hubs sit together in memory and the order of a file's rows is immaterial.
    ties:   source, target (Int32) and, unless unweighted, weight (Float64). The source's posts
            reach the target. Distinct, and sorted by target, then source.
    """

    users: pl.DataFrame
    ties: pl.DataFrame
    source: Source
    card: RateCard | None = None
    log: PostLog | None = None
