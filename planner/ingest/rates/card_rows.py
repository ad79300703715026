"""Which of a card's rows are about a user, and the cells that are kept as text."""

import polars as pl

from planner.core.dataset import NO_CELLS
from planner.core.errors import InputError
from planner.ingest.rates.columns.card_columns import KnownUsers
from planner.ingest.rates.columns.card_file import CardFile
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.table import LINE, cell
from planner.ingest.values.ids import keys_of


def rows_of_users(
    card: CardFile, network: KnownUsers | None, exact_ids: bool
) -> tuple[pl.DataFrame, list[str]]:
    """Drop totals, headings and notes, and give the other rows their key."""
    keys = keys_of(card.rows[str(card.user)], exact=exact_ids)
    rows = card.rows.with_columns(key=keys, is_known=network.holds(keys) if network else False)
    numbers = list(card.prices.values()) or card.figure_columns
    words = pl.col(sorted({"0", "1", "2", str(card.user)}))  # where a row's label may stand
    label = words.str.to_lowercase().str.replace(r"\s*(:|\(.*\)|budget|cost|spend)$", "")
    is_total = pl.any_horizontal(label.is_in(vocab.TOTALS)).fill_null(False)
    if not network:  # with no ties to vouch for a creator, only a row's first word can be its label
        is_total = pl.coalesce(label).is_in(vocab.TOTALS) | (is_total & pl.col("key").is_null())
        is_total = (is_total | pl.col("key").is_in(vocab.TOTALS)).fill_null(False)
    is_heading = cell(numbers[0]).eq_missing(card.sheet.name(numbers[0]))
    is_note = pl.sum_horizontal(pl.col(r"^\d+$").is_not_null()) == 1
    is_note &= cell(numbers[0]).is_null() & cell(card.user).str.contains(" ").fill_null(True)
    rows = rows.filter(pl.col("is_known") | ~(is_total | is_heading | is_note))
    has_number = pl.any_horizontal(cell(n).str.contains(r"\d") for n in numbers)
    nameless = rows.filter(pl.col("key").is_null(), has_number)[LINE]
    what = "a price" if card.prices else "a row"
    warning = (
        f"{card.sheet.table.where(nameless)}: {what} without a user was skipped; add the handle "
        "to use it."
    )
    rows = rows.filter(pl.col("key").is_not_null())
    for column in {*numbers, *(() if network else card.figure_columns)}:
        _check_split_numbers(card, rows, column)
    if card.figure_columns:  # a creator without ties is shown by this, so not by a whole address
        is_address = cell(card.user).str.contains("/", literal=True)
        handle = pl.when(is_address).then("key").otherwise(cell(card.user))
        rows = rows.with_columns(handle.alias(str(card.user)))
    return rows, [warning] if len(nameless) else []


def _check_split_numbers(card: CardFile, rows: pl.DataFrame, column: int) -> None:
    """Without quotes, ana,$1,200 is three cells and would cost 1."""
    sheet = card.sheet
    if sheet.table.separator not in (",", " "):
        return
    is_price = column in card.prices.values()
    width = sheet.width if sheet.names else column + 1
    is_long = cell(width).is_not_null()
    rest = r"^\d" if is_price else r"^\d{3}$"
    is_split = cell(column).str.contains(r"\d$") & cell(column + 1).str.contains(rest)
    is_shifted = pl.lit(column == width - 1 and bool(sheet.names)) & ~pl.col("is_known")
    if is_price and vocab.has(sheet.name(column + 1), rate_words.NOTES):
        is_long |= cell(column + 1).str.contains(r"^\d{3}(\.\d+)?$") & (
            column + 1 not in card.figure_columns
        )
    if not sheet.names and all(len(row.cells) > width for row in sheet.rows):
        return
    if (found := rows.filter(is_long & (is_split | is_shifted))).height:
        raise InputError(
            f"{sheet.table.where(found[LINE])}: there are more cells than columns, so a "
            f"{'price' if is_price else 'number'} may be split in two; put quotes around cells "
            'like "1,200".'
        )


def traits_of(card: CardFile, rows: pl.DataFrame, *, partial: bool) -> pl.DataFrame:
    """A cell is its offer's where the creator's rows differ in it, or only some rows are here."""
    taken = {card.user, *card.prices.values()}
    columns = {str(n): name for n, name in enumerate(card.sheet.names) if name and n not in taken}
    if not columns:
        return NO_CELLS
    cells = rows.unpivot(
        list(columns), index=["key", "offer"], variable_name="column", value_name="text"
    ).drop_nulls("text")
    if len(card.prices) > 1:  # the offers are in columns, so a row holds for them all
        cells = cells.with_columns(offer=pl.lit(None, pl.String))
    elif cells["offer"].count() and not partial:
        differs = pl.col("text").n_unique().over("key", "column") > 1
        cells = cells.with_columns(offer=pl.when(differs).then("offer"))
    named = cells.with_columns(pl.col("column").replace(columns)).select(NO_CELLS.columns)
    return named.unique(maintain_order=True)
