"""Recover what a sheet stated from the estimates that formats 1 and 2 stored among it."""

from contextlib import suppress

import polars as pl

from planner.core.catalogue import CELLS, STATED, RateCard, framed
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.source import FIGURES, RateCardReading
from planner.ingest.rates.offers import identified
from planner.ingest.rates.rate_card import read_rate_card
from planner.ingest.recognise.heading import SEEN, heading, is_offer_word, offer_words
from planner.ingest.recognise.vocabulary import Term as T
from planner.ingest.table import table_of
from planner.ingest.values.counts import read_counts

_ROUNDING = 1e-9


def as_stated(
    prices: pl.DataFrame, cells: pl.DataFrame, offers: pl.DataFrame | None, reading: RateCardReading
) -> RateCard:
    """From the tables rate_card, rate_card_cells and rate_card_offers."""
    cells = pl.concat([pl.DataFrame(schema={"offer": pl.String}), cells], how="diagonal")
    if offers is None:
        rows = prices.join(
            _figures_in(cells, prices, reading), "key", "left", maintain_order="left"
        )
        rows = rows.with_columns(offer=pl.lit(None, pl.String))
    else:
        rows = offers.join(prices["key", "value"], "key", maintain_order="left")
        rows = _without_estimates(rows, cells)
    cost = pl.when(not reading.prices_estimated).then("cost")
    # An unpriced offer beside priced ones was for sale, or it would not have been stored.
    unread = pl.when(cost.count().over("key") > 0).then(pl.lit("unknown"))
    rows = rows.with_columns(
        cost,
        quote=pl.coalesce(cost.cast(pl.String), unread),
        is_named=pl.col("offer").is_not_null(),
    )
    first = (*reading.earlier, reading)[0]
    # The layout ends with the headings that were read, and so tells what a lone price was for.
    headings = map(heading, first.layout.partition("; columns ")[2].split(", "))
    sold = first.options.deliverable or next((h.offer for h in headings if h.names_price), "")
    sold = sold * any(map(is_offer_word, offer_words(sold))) * (not rows["offer"].count())
    stated = framed(_identified(rows, sold), STATED)
    return RateCard(stated, framed(_identified(cells, ""), CELLS), reading)


def _identified(rows: pl.DataFrame, sold: str) -> pl.DataFrame:
    labels = rows.with_columns(deliverable="offer", platform_label=pl.lit(None, pl.String))
    return identified(labels, sold)


def _figures_in(
    cells: pl.DataFrame, prices: pl.DataFrame, reading: RateCardReading
) -> pl.DataFrame:
    """Version 1 knew no creator sheets, and kept their figures as text."""
    names = [name for name in cells["column"].unique() if heading(name).measure]
    if names and not reading.figures_sought:
        wide = cells.filter(pl.col("column").is_in(names))
        wide = wide.pivot("column", index="key", values="text", aggregate_function="first")
        rows = prices.select("key", price=pl.col("cost").cast(pl.String)).join(wide, "key", "left")
        table = table_of(rows, file=reading.file, form="", unit="row", named=True)
        options = IngestOptions(user_column="key", cost_column="price", exact_ids=True)
        with suppress(InputError):
            found = read_rate_card([table], rows["key"], options).offers
            return found.select("key", *list(STATED)[list(STATED).index("followers") :])
    return prices.select("key")


def _without_estimates(offers: pl.DataFrame, cells: pl.DataFrame) -> pl.DataFrame:
    """A figure that was shared out becomes whole again, and one made from a rate becomes that."""
    stated = dict[str, pl.Expr]()
    for figure, other in zip(FIGURES, (None, "engagement", "views"), strict=True):
        stated[figure] = own = pl.when(~pl.col(f"{figure}_estimated")).then(figure)
        if other:
            ratio = pl.col(figure) / pl.col(other)
            whole_ratio = (own / pl.col(other)).max().over("key")
            is_part = (ratio / whole_ratio - 1).abs() < _ROUNDING
            is_part &= (pl.col(figure) < own.max().over("key")) & _is_stated_once(cells, figure)
            stated[figure] = pl.coalesce(own, pl.when(is_part).then(own.max().over("key")))
    before = pl.col(FIGURES).name.suffix("_before")
    offers = offers.with_columns(before, **stated)
    names = [name for name in cells["column"].unique() if heading(name).measure == T.ENGAGEMENT]
    texts = cells.filter(pl.col("column").is_in(names))
    counts = texts.select("key", engagement=read_counts(texts["text"]).round(2))
    counted = offers.select("key", pl.col("engagement").round(2)).join(counts, counts.columns)
    is_rated = pl.col("key").is_in(texts["key"].implode()) & ~pl.col("key").is_in(
        counted["key"].implode()
    )
    rate, base = (
        ("view_rate", "views")
        if any(heading(n).has(*SEEN) for n in names)
        else ("rate", "followers")
    )
    of_estimate = (pl.col("engagement_before") / pl.col(f"{base}_before")).max().over("key")
    share = (
        pl.when(f"{base}_estimated")
        .then(of_estimate)
        .otherwise(pl.col("engagement") / pl.col(base))
    )
    share = pl.when(is_rated, share <= 1).then(share)
    return offers.with_columns(share.alias(rate), pl.when(share.is_null()).then("engagement"))


def _is_stated_once(cells: pl.DataFrame, figure: str) -> pl.Expr:
    """Whether the creator has a cell of that figure for all offers alike."""
    measures = SEEN if figure == "views" else (T.ENGAGEMENT, T.LIKES)
    headings = map(heading, cells["column"].unique())
    names = [each.text for each in headings if each.measure in measures and not each.scope]
    keys = cells.filter(pl.col("offer").is_null(), pl.col("column").is_in(names))["key"]
    return pl.col("key").is_in(keys.implode())
