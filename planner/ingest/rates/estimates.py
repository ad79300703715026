"""Fill in what a creator sheet leaves out: blank figures, each offer's share, and prices."""

from collections.abc import Collection, Sequence

import polars as pl

from planner.core.dataset import PRICE
from planner.core.source import BASE_FEE, FEE_EXPONENT, FEE_FACTOR, FIGURES
from planner.ingest.rates.figure_values import RATE


def with_blanks_filled(offers: pl.DataFrame) -> pl.DataFrame:
    """Estimate each blank as another figure times the sheet's median rate of the one to the other.

    The other is the first that the row has of followers, views, engagement and price. The median
    is over the rows that state both, for the same deliverable where there are any.
    """
    followers = pl.col("followers")
    offers = offers.with_columns(followers.fill_null(followers.max().over("key")))
    offers = _filled(offers, "followers").with_columns(
        pl.when("followers_estimated")
        .then(followers.max().over("key"))
        .otherwise(followers)
        .round()
        .alias("followers")
    )
    is_derived = pl.col("engagement").is_null() & pl.col(RATE).is_not_null()
    offers = offers.with_columns(
        pl.col("engagement").fill_null(pl.col(RATE) * followers),
        engagement_estimated=pl.col("engagement_estimated")
        | (is_derived & pl.col("followers_estimated")),
    )
    return _filled(_filled(offers, "views"), "engagement")


def _filled(offers: pl.DataFrame, figure: str) -> pl.DataFrame:
    if not offers[figure].has_nulls():
        return offers
    bases = [*(_stated(other) for other in FIGURES if other != figure), pl.col("cost").cast(float)]
    guesses = []
    for base in bases:
        rate = pl.when(base > 0).then(_stated(figure) / base)
        guesses.append(base * pl.coalesce(rate.median().over("offer"), rate.median()))
    # A row that nothing else can size is taken for a typical one, if it is for sale or has a rate.
    is_wanted = pl.any_horizontal(pl.col("cost", RATE, *FIGURES).is_not_null())
    guess = pl.coalesce(*guesses, pl.when(is_wanted).then(_stated(figure).median()))
    flag = f"{figure}_estimated"
    return offers.with_columns(
        pl.col(figure).fill_null(guess),
        pl.col(flag) | (pl.col(figure).is_null() & guess.is_not_null()),
    )


def _stated(figure: str) -> pl.Expr:
    return pl.when(~pl.col(f"{figure}_estimated")).then(figure)


def shared_out(
    offers: pl.DataFrame, figures: Sequence[str], shared: Collection[str]
) -> pl.DataFrame:
    """Scale a figure that several offers share by each one's own figure over their largest."""
    own = [f for f in ("views", "engagement", "followers") if f in figures and f not in shared]
    for figure in {"views", "engagement"} & set(shared) if own else ():
        peers, flag = ("key", figure), f"{figure}_estimated"
        share = (pl.col(own[0]) / pl.col(own[0]).max().over(peers)).fill_nan(1).fill_null(1)
        is_scaled = (share < 1) & pl.col(figure).is_not_null()
        offers = offers.with_columns(pl.col(figure) * share, pl.col(flag) | is_scaled)
    return offers


def estimated_price(figure: str) -> pl.Expr:
    """The power law that `Source.price_rule` states, in whole units."""
    return (BASE_FEE + FEE_FACTOR * pl.col(figure) ** FEE_EXPONENT).round().cast(PRICE)
