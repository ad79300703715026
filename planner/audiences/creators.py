"""Who could be hired for their audience, and what each has on offer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from planner.core.arrays import Floats, Ints
from planner.core.dataset import Dataset
from planner.core.source import FIGURES


@dataclass(frozen=True)
class Creators:
    """The sheet's creators, and every other user with a quote, an audience or a post.

    offers: `RateCard.offers`, with a row for each such user that the sheet lacks, and these
    columns:
            creator (Int32, rising), user (its number in the network, or null) and listed (its ties
            out). A creator's offers come together, the one with the largest figure first.
    """

    offers: pl.DataFrame

    @classmethod
    def of(cls, dataset: Dataset, sheet: pl.DataFrame | None, figure: str) -> "Creators":
        users = dataset.users.with_row_index("user").rename({"audience": "listed"})
        others = _hireable_in(dataset, users).select(
            "key",
            "handle",
            "name",
            "cost",
            *(pl.lit(None, pl.Float64).alias(name) for name in FIGURES),
            *(pl.lit(False).alias(f"{name}_estimated") for name in FIGURES),
            offer=pl.lit(None, pl.String),
        )
        if sheet is not None:
            others = pl.concat([sheet, others.join(sheet, on="key", how="anti")], how="diagonal")
        spelled = users.select("key", "user", "listed", spelling="handle")
        offers = others.join(spelled, on="key", how="left").with_columns(
            pl.col("listed").fill_null(0), handle=pl.coalesce("spelling", "handle")
        )
        if not dataset.log and dataset.source.ties:  # a list without a count is whole
            listed = pl.when(pl.col("listed") > 0).then("listed")
            offers = offers.with_columns(pl.col("followers").fill_null(listed))
        largest = [-pl.col(name) for name in (figure, "views", "engagement")]
        order = [-pl.col("followers").max().over("key"), "key", *largest, "cost", "offer"]
        offers = offers.drop("spelling").sort(order, nulls_last=True)
        return cls(offers.with_columns(creator=pl.col("key").rle_id().cast(pl.Int32)))

    def among(self, users: pl.DataFrame) -> "Creators":
        """The same creators and offers, with `user` as their numbers in another network."""
        numbers = users.select("key").with_row_index("user")
        return Creators(
            self.offers.drop("user").join(numbers, "key", "left", maintain_order="left")
        )

    @cached_property
    def each(self) -> pl.DataFrame:
        """By creator: its first offer's row, with each figure's largest and its offer count."""
        return self.offers.with_columns(
            pl.col(FIGURES).max().over("creator"), offers=pl.len().over("creator")
        ).filter(pl.col("creator").is_first_distinct())

    @cached_property
    def owners(self) -> Ints:
        return self.offers["creator"].to_numpy(writable=True)

    def column(self, name: str) -> Floats:
        """A number for each creator, 0 where it is unknown."""
        return self.each[name].fill_null(0).to_numpy().astype(np.float64)

    def numbers_in(self, users: int) -> Ints:
        """By creator: its number in a network of so many users, or past them if it is not in it."""
        beyond = users + pl.col("user").is_null().cum_sum().cast(pl.Int64) - 1
        return (
            self.each.select(pl.col("user").cast(pl.Int64).fill_null(beyond)).to_series().to_numpy()
        )


def _hireable_in(dataset: Dataset, users: pl.DataFrame) -> pl.DataFrame:
    """Beside a log, those who have a quote but no part in it are kept, so as to be warned of."""
    wanted = pl.col("listed") > 0
    if dataset.log:
        wanted |= pl.col("user").is_in(
            dataset.log.posts["author"].unique().cast(pl.UInt32).implode()
        )
    if not dataset.card:
        return users.filter(wanted)
    found = users.filter(wanted | pl.col("cost").is_not_null())
    if dataset.log:
        absent = dataset.card.prices.drop_nulls("cost").join(found, on="key", how="anti")
        return pl.concat([found, absent], how="diagonal")
    return found
