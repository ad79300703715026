"""Questions about a card that need no network: whether it is a creator sheet, and whom it lists."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from planner.core.dataset import RateCard
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.formats.detect import read_tables, split_one_column
from planner.ingest.rates.columns.card_columns import card_sheet, likeliest_user_column, tie_columns
from planner.ingest.rates.columns.card_file import choose_table
from planner.ingest.rates.columns.figure_columns import FigureFinder
from planner.ingest.rates.rate_card import read_rate_card
from planner.ingest.tables import rate_words
from planner.ingest.tables.sheet import Kind
from planner.ingest.tables.table import Table, table_of
from planner.ingest.values.ids import keys_of


def is_creator_sheet(table: Table, options: IngestOptions) -> bool:
    """Whether the first rows show users, each with followers, views or engagement."""
    if options.followers_column or options.views_column or options.engagement_column:
        return True
    sheet = card_sheet(split_one_column(table), None, options)
    if not (sheet.rows and any(map(rate_words.names_figure, sheet.names))):
        return False
    user = likeliest_user_column(sheet)
    if user is None:
        return False
    cells = {str(n): [row.cell(n) or None for row in sheet.rows] for n in range(sheet.width)}
    finder = FigureFinder(
        sheet, pl.DataFrame(cells, dict.fromkeys(cells, pl.String)), user, None, {}
    )
    if any(map(rate_words.names_price, sheet.names)):
        return finder.has_any or bool(finder.unreadable)
    if not finder.has_any:
        return False
    # Without prices, users that recur or that stand beside other users are ties or posts.
    handles = sheet.values(user)
    is_pair_of_numbers = sheet.width == 2 and sheet.kind(user) == Kind.NUMBER
    return not (tie_columns(sheet) or is_pair_of_numbers) and 2 * len(set(handles)) > len(handles)


def card_keys(source: Path | Sequence[Table], options: IngestOptions) -> pl.Series:
    """The keys of a card's users; none if it can't be read, which `read_rate_card` will explain."""
    try:
        tables = read_tables(source, options.encoding) if isinstance(source, Path) else source
        card = choose_table(tables, None, options)
    except InputError:
        return pl.Series("key", dtype=pl.String)
    keys = keys_of(card.rows[str(card.user)], exact=options.exact_ids)
    return keys.drop_nulls().unique(maintain_order=True).alias("key")


def offers_in_cells(card: RateCard) -> pl.DataFrame | None:
    """`RateCard.offers` for a card stored as prices and text; None if that has no figures."""
    cells = card.traits.filter(
        pl.col("column").is_in(
            [name for name in card.traits["column"].unique() if rate_words.figure_in(name)]
        )
    )
    if cells.is_empty():
        return None
    wide = cells.pivot("column", index="key", values="text", aggregate_function="first")
    rows = card.prices.select("key", price=pl.col("cost").cast(pl.String)).join(wide, "key", "left")
    table = table_of(rows, file=card.reading.file, form="", unit="row", named=True)
    options = IngestOptions(user_column="key", cost_column="price", exact_ids=True)
    try:
        offers = read_rate_card([table], rows["key"], options).offers
    except InputError:
        return None
    return None if offers is None else offers.update(card.prices["key", "handle", "name"], "key")
