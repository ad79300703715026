"""Put a price on each user of a network: from a rate card, or else by the size of its audience."""

import polars as pl

from planner.core.dataset import PRICE

BASE_FEE = 20  # without a rate card, a user costs this plus 1 for each member of its audience

NO_TRAITS = pl.DataFrame(schema={"user": pl.Int32, "column": pl.String, "text": pl.String})


def with_estimates(users: pl.DataFrame) -> pl.DataFrame:
    return users.with_columns(
        cost=(BASE_FEE + pl.col("audience")).cast(PRICE),
        name=pl.lit(None, pl.String),
        value=pl.lit(None, pl.Float64),
    )


def with_prices(users: pl.DataFrame, prices: pl.DataFrame) -> pl.DataFrame:
    """Users whom the rate card doesn't name stay unpriced."""
    quoted = prices.select("key", "cost", "name", "value")
    return users.join(quoted, on="key", how="left", maintain_order="left")


def numbered_traits(users: pl.DataFrame, cells: pl.DataFrame) -> pl.DataFrame:
    """The rate card's other cells, for the users of the network, by user number."""
    numbers = users.select("key", user=pl.int_range(pl.len(), dtype=pl.Int32))
    return cells.join(numbers, on="key").select(NO_TRAITS.columns).sort(NO_TRAITS.columns)
