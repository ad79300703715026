"""Lay a few new quotes or figures over the stored card."""

import polars as pl

from planner.core.dataset import PRICE, RateCard
from planner.core.errors import InputError
from planner.core.source import FIGURES
from planner.ingest.rates.figure_values import RATE
from planner.ingest.values.currency import same_currency


def laid_over(stored: RateCard, new: pl.DataFrame, file: str) -> pl.DataFrame:
    """The stored offers and the new ones. What a new row states wins, and its blanks do not."""
    old = stored.prices.with_columns(offer=pl.lit(None, pl.String))
    if stored.offers is not None:
        old = stored.offers.join(stored.prices["key", "value"], "key", maintain_order="left")
    if stored.reading.prices_estimated:
        old = old.with_columns(cost=pl.lit(None, PRICE))
    old = pl.concat([new.clear(), old], how="diagonal").drop("quote")
    both = old.join(
        _named_as_stored(new, old, file).select(
            "key", "offer", pl.exclude("key", "offer").name.suffix("_new")
        ),
        ["key", "offer"],
        "full",
        nulls_equal=True,
        coalesce=True,
        maintain_order="left_right",
    )
    is_new = {name: pl.col(f"{name}_new").is_not_null() for name in old.columns}
    is_new["handle"] = pl.col("handle").is_null()
    is_new["cost"] = pl.col("quote_new").is_not_null()
    is_new["engagement"] |= is_new[RATE]
    is_new |= {f"{figure}_estimated": is_new[figure] for figure in FIGURES}
    merged = both.select(
        "key",
        "offer",
        pl.col("quote_new").alias("quote"),
        *(
            pl.when(is_new[name]).then(f"{name}_new").otherwise(name).alias(name)
            for name in old.drop("key", "offer").columns
        ),
    )
    return merged.with_columns(pl.col("^.*_estimated$").fill_null(False))


def _named_as_stored(new: pl.DataFrame, old: pl.DataFrame, file: str) -> pl.DataFrame:
    """A row that names no deliverable is for its creator's only one."""
    if old["offer"].is_null().all():
        if new["key"].is_duplicated().any():
            raise InputError(
                f"{file} has several offers for one creator, but the stored rate card names none; "
                "keep one with --deliverable, or give the whole card without --append."
            )
        return new.with_columns(offer=pl.lit(None, pl.String))
    only = old.filter(pl.col("key").is_unique()).select("key", only="offer")
    new = new.join(only, "key", "left", maintain_order="left")
    new = new.with_columns(pl.col("offer").fill_null(pl.col("only"))).drop("only")
    if (unnamed := new.filter(pl.col("offer").is_null())).height:
        raise InputError(
            f"{file} doesn't say which offer of {unnamed['handle'][0]} it is for; add a column "
            f"headed deliverable, or say it like --deliverable {old['offer'].drop_nulls()[0]!r}."
        )
    return new


def traits_over(stored: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
    """A new cell replaces the stored ones under its heading, for its offer or its whole creator."""
    place = ("key", pl.col("column").str.to_lowercase())
    kept = stored.join(new.filter(pl.col("offer").is_null()), on=place, how="anti")
    return pl.concat([kept.join(new, on=(*place, "offer"), how="anti"), new])


def common_currency(stored: RateCard, currency: str | None, file: str) -> str | None:
    old = stored.reading.currency
    if old and currency and not same_currency(old, currency):
        raise InputError(
            f"{file} has prices in {currency}, but the stored rate card's are in {old}; convert "
            "them, or give the whole card without --append."
        )
    return old or currency
