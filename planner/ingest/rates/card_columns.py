"""Which of a rate card's columns hold the users, the prices, the names and the values."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.edges.tie_ends import known_ends, named_ends
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.header import lay_out, stands_out
from planner.ingest.tables.sheet import Kind, Names, Sheet, position_of
from planner.ingest.tables.table import Row, Table
from planner.ingest.values.amounts import read_amounts
from planner.ingest.values.currency import currency_in
from planner.ingest.values.ids import keys_of

_JUDGED_COLUMNS = 200
_CHANCE = 0.01
_NOT_MONEY = (
    rate_words.NOT_PRICE | vocab.ID | vocab.TIME | rate_words.VALUE | vocab.ROLES | rate_words.TAX
)
_PLAIN_PRICE = rate_words.PRICE | {"in", "the"}


@dataclass(frozen=True)
class KnownUsers:
    """The users that a table is matched against."""

    keys: pl.Series
    exact: bool

    def holds(self, keys: pl.Series) -> pl.Series:
        """Which of a few keys are among the network's many."""
        present = self.keys.filter(self.keys.is_in(keys.drop_nulls().implode()))
        return keys.is_in(present.implode()).fill_null(False)

    def count(self, texts: Sequence[str] | pl.Series) -> int:
        keys = keys_of(pl.Series(values=texts, dtype=pl.String), exact=self.exact)
        return int(self.holds(keys.unique()).sum())


def card_sheet(table: Table, network: KnownUsers, options: IngestOptions) -> Sheet:
    asked = [n for n in (options.user_column, options.cost_column) if n and not n.isdigit()]

    def is_header(names: Names) -> bool:
        if asked:
            return all(position_of(name, names) is not None for name in asked)
        users = {n for n, name in enumerate(names) if vocab.names_user(name)}
        prices = {n for n, name in enumerate(names) if rate_words.names_price(name)}
        return bool(users and prices - users)

    def may_be_header(first: Row, below: Sheet) -> bool:
        if first.cells in (("0", "1"), ("", "0"), ("", "0", "1")):  # pandas' names
            return not first.cells[0] or not network.count(["0"])
        if network.count(first.cells):
            return False
        has_price = read_amounts(pl.Series(first.cells)).cells["amount"].is_not_null().any()
        is_named = any(
            vocab.names_user(name) or rate_words.names_price(name) for name in first.cells
        )
        is_named = is_named or any(named_ends(first.cells))
        return not has_price and (is_named or stands_out(first, below))

    return lay_out(table, options.header, is_header, may_be_header)


def find_user_column(
    sheet: Sheet, rows: pl.DataFrame, network: KnownUsers, taken: int | None = None
) -> tuple[int, int]:
    """The column that names most users of the network, and how many it names."""
    columns = [n for n in range(min(sheet.width, _JUDGED_COLUMNS)) if str(n) in rows.columns]
    trust = {n: _trust(sheet, n) for n in columns if n != taken}
    if any(_is_handle(sheet.name(n)) for n in trust):
        trust = {n: share for n, share in trust.items() if share > _CHANCE}
    matched = {n: network.count(rows[str(n)].drop_nulls()) for n in trust}

    def merit(column: int) -> tuple[float, bool, float]:
        return matched[column] * trust[column], _is_handle(sheet.name(column)), trust[column]

    best = max(trust, key=merit, default=0)
    return best, matched.get(best, 0)


def _is_handle(name: str) -> bool:
    return vocab.names_user(name) and vocab.has(name, vocab.HANDLE)


def _trust(sheet: Sheet, column: int) -> float:
    """What a match counts for. Where ids are numbers, row numbers and prices match by chance."""
    name = sheet.name(column)
    if sheet.kind(column) != Kind.NUMBER or _is_handle(name):
        return 1
    if sheet.width > 2 and sheet.counts_rows(column):
        is_only_id = vocab.words(name) == ("id",) and not any(map(_is_handle, sheet.names))
        return 0.5 if is_only_id else _CHANCE / 2
    if sheet.names:
        return 0.5 if vocab.names_user(name) or (column == 0 and sheet.width == 2) else _CHANCE
    return 1 if column == 0 else _CHANCE


def find_cost_column(sheet: Sheet, rows: pl.DataFrame, user: int | None) -> tuple[int, list[str]]:
    """The one column of prices, and a warning if there are others that it was preferred to."""
    columns = [n for n in range(min(sheet.width, _JUDGED_COLUMNS)) if n != user]
    named = [n for n in columns if rate_words.names_price(sheet.name(n))]
    texts = {n: rows[str(n)].drop_nulls().head(1000) for n in columns if str(n) in rows.columns}
    amounts = {
        n: read_amounts(column).cells.drop_nulls("amount")
        for n, column in texts.items()
        if n in named or (not named and column.str.contains(r"\d").any())
    }
    priced = [n for n in named if n in amounts and amounts[n].height] or named
    if not priced:
        numeric = [
            n
            for n, cells in amounts.items()
            if 2 * cells.height >= len(texts[n])
            and not vocab.has(sheet.name(n), _NOT_MONEY)
            and not (sheet.counts_rows(n) and sheet.width > 2)
        ]
        priced = [
            n
            for n in numeric
            if currency_in(sheet.name(n)) or amounts[n]["currencies"].list.len().sum()
        ] or numeric
    file = sheet.table.file
    if not priced:
        swapped = " (it looks like an edge list)" if known_ends(sheet) else ""
        raise InputError(
            f"{file} has no column of prices{swapped}; add one headed price, or name one of "
            f"{sheet.labels()} with --cost-column."
        )
    plain = [n for n in priced if _is_plain_price(sheet.name(n))]
    if len(priced) > 1 and len(plain) != 1:
        raise InputError(
            f"{file} has several columns that could be the price ({sheet.labels(priced)}); "
            "name the one to use with --cost-column."
        )
    best = (plain or priced)[0]
    others = [n for n in priced if n != best]
    if not others and (named or not sheet.names or sheet.width <= 2):
        return best, []
    rivals = f", not from {sheet.labels(others)}" if others else ""
    return best, [
        f"{file}: prices were taken from column {sheet.label(best)!r}{rivals}; "
        "name another with --cost-column."
    ]


def find_named(sheet: Sheet, words: frozenset[str], beside: frozenset[str]) -> list[int]:
    """The columns whose name has one of `words`, and otherwise only words from `beside`."""
    return [
        column
        for column, name in enumerate(sheet.names)
        if vocab.has(name, words) and _without_currency(name) <= words | beside
    ]


def _is_plain_price(name: str) -> bool:
    return bool(name) and _without_currency(name) <= _PLAIN_PRICE


def _without_currency(name: str) -> set[str]:
    return {word for word in vocab.words(name) if not currency_in(word)}
