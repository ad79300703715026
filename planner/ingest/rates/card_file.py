"""A rate card's file -> the table in it that prices the network, and that table's columns."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.formats.detect import read_tables, split_one_column
from planner.ingest.rates.card_columns import (
    KnownUsers,
    card_sheet,
    find_cost_column,
    find_user_column,
)
from planner.ingest.tables import rate_words
from planner.ingest.tables.sheet import Sheet


@dataclass(frozen=True)
class CardFile:
    sheet: Sheet
    rows: pl.DataFrame
    user: int
    cost: int
    matched: int
    warnings: list[str]


def read_card_file(path: Path, network: KnownUsers, options: IngestOptions) -> CardFile:
    """Of a workbook's sheets or an archive's files, the one with prices for most users."""
    cards, refusals = [], []
    for table in map(split_one_column, read_tables(path, options.encoding)):
        sheet = card_sheet(table, network, options)
        try:
            cards.append(_find_columns(sheet, network, options))
        except InputError as refusal:
            refusals.append(
                (any(map(rate_words.names_price, sheet.names)), len(sheet.rows), refusal)
            )
    is_named = [any(map(rate_words.names_price, card.sheet.names)) for card in cards]
    if not cards or (not any(is_named) and any(refusal[0] for refusal in refusals)):
        raise max(refusals, key=lambda refusal: refusal[:2])[2]
    likely = [card for card, named in zip(cards, is_named, strict=True) if named] or cards
    best, *rivals = sorted(likely, key=lambda card: -card.matched)
    for rival in rivals[:3]:
        used, unused = (card.sheet.table.part or card.sheet.table.file for card in (best, rival))
        best.warnings.append(
            f"{path.name} has prices in {unused!r} too, but only {used!r} was read; "
            "put the prices to use in one table."
        )
    return best


def _find_columns(sheet: Sheet, network: KnownUsers, options: IngestOptions) -> CardFile:
    file = sheet.table.file
    if not sheet.rows:
        raise InputError(f"{file} has a header but no rows of prices; export it again.")
    rows = sheet.table.rows_from(sheet.start)
    absent = [str(n) for n in range(sheet.width + 2) if str(n) not in rows.columns]
    rows = rows.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    cost = sheet.find("--cost-column", options.cost_column) if options.cost_column else None
    if options.user_column:
        user = sheet.find("--user-column", options.user_column)
        matched = network.count(rows[str(user)].drop_nulls())
    else:
        user, matched = find_user_column(sheet, rows, network, cost)
    if user == cost:
        raise InputError(f"{file} needs a column of users and another of prices; name two.")
    cost, warnings = find_cost_column(sheet, rows, user) if cost is None else (cost, [])
    if not matched:
        raise InputError(
            f"No user in {file} matches the network: it has ids like "
            f"{_listed(sheet.values(user)[:3])}, and the network has "
            f"{_listed(network.keys.head(3).to_list())}; use the same ids in both, or choose "
            "columns with --user-column, --source-column and --target-column."
        )
    return CardFile(sheet, rows, user, cost, matched, warnings)


def _listed(ids: list[str]) -> str:
    return ", ".join(repr(text[:40]) for text in ids) or "none"
