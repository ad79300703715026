"""A card's tables -> the one that prices the network, and what that table's columns hold."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.formats.detect import split_one_column
from planner.ingest.rates.columns.card_columns import (
    KnownUsers,
    card_sheet,
    find_user_column,
    likeliest_user_column,
    tie_columns,
)
from planner.ingest.rates.columns.figure_columns import FigureColumn, FigureFinder, named_figures
from planner.ingest.rates.columns.price_columns import choose_prices, find_prices, headed_as
from planner.ingest.tables import rate_words
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, Table, cell


@dataclass(frozen=True, kw_only=True)
class CardFile:
    """`prices` and `figures` go by the deliverable that a price's heading names, or else by ""."""

    sheet: Sheet
    rows: pl.DataFrame
    user: int
    prices: dict[str, int]  # empty if the sheet has none
    figures: dict[str, dict[str, FigureColumn]]
    matched: int
    warnings: list[str]

    @property
    def figure_columns(self) -> list[int]:
        chosen = [each for columns in self.figures.values() for each in columns.values()]
        return sorted({n for each in chosen for n in (each.column, each.comments) if n is not None})


def choose_table(
    tables: Sequence[Table], network: KnownUsers | None, options: IngestOptions
) -> CardFile:
    """Of a workbook's sheets or an archive's files, the one with prices for most users."""
    cards, refusals = [], []
    for table in map(split_one_column, tables):
        sheet = card_sheet(table, network, options)
        try:
            cards.append(find_columns(sheet, network, options))
        except InputError as refusal:
            refusals.append((_names_price(sheet), len(sheet.rows), refusal))
    named = [card for card in cards if _names_price(card.sheet)]
    if not cards or (not named and any(refusal[0] for refusal in refusals)):
        raise max(refusals, key=lambda refusal: refusal[:2])[2]
    priced = [card for card in cards if card.prices]
    likely = [card for card in named if card.prices] or named or priced or cards
    best, *rivals = sorted(likely, key=lambda card: -card.matched)
    if best.prices and named:
        rivals += [c for c in cards if c.figure_columns and not c.prices]
    for rival in rivals[:3]:
        used, unused = (card.sheet.table.part or card.sheet.table.file for card in (best, rival))
        what = "prices" if rival.prices else "figures"
        best.warnings.append(
            f"{best.sheet.table.file.rpartition(' in ')[2]} has {what} in {unused!r} too, but only "
            f"{used!r} was read; put the {what} to use in one table."
        )
    return best


def _names_price(sheet: Sheet) -> bool:
    return any(map(rate_words.names_price, sheet.names))


def find_columns(sheet: Sheet, network: KnownUsers | None, options: IngestOptions) -> CardFile:
    """With no `network`, the sheet's own creators are the users."""
    file = sheet.table.file
    if not sheet.rows:
        raise InputError(f"{file} has a header but no rows of prices; export it again.")
    rows = sheet.table.rows_from(sheet.start)
    absent = [str(n) for n in range(sheet.width + 2) if str(n) not in rows.columns]
    rows = rows.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    cost = sheet.find("--cost-column", options.cost_column) if options.cost_column else None
    user, matched = _users(sheet, rows, network, cost, options)
    if user == cost:
        raise InputError(f"{file} needs a column of users and another of prices; name two.")
    named = named_figures(sheet, options)
    finder = FigureFinder(sheet, rows, user, cost, named)
    ends = tie_columns(sheet)
    has_figures = bool(named or (user not in ends and finder.has_any))
    if not (network or has_figures) and finder.unreadable:
        raise InputError(finder.unreadable)
    warnings: list[str] = []
    if cost is not None:
        prices = {rate_words.offer_in(sheet.name(cost)): cost}
    else:
        taken = {user, *named.values()}
        found = find_prices(sheet, rows, taken, guess=False)
        if not found:
            found = find_prices(sheet, rows, taken, guess=True)
            if has_figures and (not network or len(found) > 1):  # a sheet has many other numbers
                found = headed_as(sheet, found, options.deliverable)
        if has_figures and not any(rows[str(n)].count() for n in found):
            found = []  # a column that is yet to be filled in
        if not found and not has_figures:
            swapped = " (it looks like an edge list)" if ends else ""
            raise InputError(
                f"{file} has no column of prices{swapped}; add one headed price, or name one of "
                f"{sheet.labels()} with --cost-column, or with --followers-column to have prices "
                "estimated."
            )
        prices, warnings = choose_prices(sheet, found, options.deliverable) if found else ({}, [])
    if network and not (matched or (network.is_open and has_figures)):
        raise InputError(
            f"No user in {file} matches the network: it has ids like "
            f"{_listed(sheet.values(user)[:3])}, and the network has "
            f"{_listed(network.keys.head(3).to_list())}; use the same ids in both, or choose "
            "columns with --user-column, --source-column and --target-column."
        )
    offers = list(prices) or [options.deliverable or ""]
    figures = {offer: finder.for_offer(offer, offers) for offer in offers}
    if has_figures:
        finder.warn_of_unused({figure for each in figures.values() for figure in each})
    return CardFile(
        sheet=sheet,
        rows=_with_percent_signs(rows, sheet.table) if any(figures.values()) else rows,
        user=user,
        prices=prices,
        figures=figures,
        matched=matched,
        warnings=warnings + finder.warnings,
    )


def _users(
    sheet: Sheet,
    rows: pl.DataFrame,
    network: KnownUsers | None,
    cost: int | None,
    options: IngestOptions,
) -> tuple[int, int]:
    """The column of users, and how many of them count."""
    if options.user_column:
        user = sheet.find("--user-column", options.user_column)
    elif network and (
        (found := find_user_column(sheet, rows, network, cost))[1] or not network.is_open
    ):
        return found
    elif (likeliest := likeliest_user_column(sheet)) is not None:
        user = likeliest
    else:
        raise InputError(
            f"{sheet.table.file} has no column of handles; add one, or name one of "
            f"{sheet.labels()} with --user-column."
        )
    handles = rows[str(user)].drop_nulls()
    return user, network.count(handles) if network else handles.n_unique()


def _with_percent_signs(rows: pl.DataFrame, table: Table) -> pl.DataFrame:
    """A workbook holds 0.034 where it shows 3.4%."""
    if table.currencies is None:
        return rows
    for (column,), cells in table.currencies.filter(currency="%").group_by("column"):
        if str(column) in rows.columns:
            percent = (100 * cell(column).cast(pl.Float64, strict=False)).round_sig_figs(12)
            is_shown = pl.col(LINE).is_in(cells[LINE].implode())
            shown = pl.when(is_shown).then(pl.format("{}%", percent))
            rows = rows.with_columns(pl.coalesce(shown, cell(column)).alias(str(column)))
    return rows


def _listed(ids: list[str]) -> str:
    return ", ".join(repr(text[:40]) for text in ids) or "none"
