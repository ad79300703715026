"""Which of a rate card's columns hold the users, the prices, the names and the values."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from planner.errors import InputError
from planner.ingest import vocabulary as vocab
from planner.ingest.amounts import read_amounts
from planner.ingest.currency import currency_in
from planner.ingest.ids import keys_of
from planner.ingest.sheet import Kind, Names, Sheet, lay_out, position_of, stands_out
from planner.ingest.table import Row, Table
from planner.ingest.tie_ends import known_ends
from planner.options import IngestOptions

_JUDGED_COLUMNS = 200
_NOT_MONEY = vocab.NOT_PRICE | vocab.ID | vocab.TIME | vocab.VALUE | vocab.ROLES | vocab.TALLY
_PLAIN_PRICE = vocab.PRICE | {"in", "the"}


@dataclass(frozen=True)
class Network:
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


def card_sheet(table: Table, network: Network, options: IngestOptions) -> Sheet:
    asked = [n for n in (options.user_column, options.cost_column) if n and not n.isdigit()]

    def is_header(names: Names) -> bool:
        if asked:
            return all(position_of(name, names) is not None for name in asked)
        users = {n for n, name in enumerate(names) if vocab.names_user(name)}
        prices = {n for n, name in enumerate(names) if vocab.names_price(name)}
        return bool(users and prices - users)

    def may_be_header(first: Row, below: Sheet) -> bool:
        if first.cells in (("0", "1"), ("", "0"), ("", "0", "1")):  # pandas' names
            return not first.cells[0] or not network.count(["0"])
        if network.count(first.cells):
            return False
        has_price = read_amounts(pl.Series(first.cells)).cells["amount"].is_not_null().any()
        is_named = any(vocab.names_user(name) or vocab.names_price(name) for name in first.cells)
        return not has_price and (is_named or stands_out(first, below))

    return lay_out(table, options.header, is_header, may_be_header)


def find_user_column(
    sheet: Sheet, rows: pl.DataFrame, network: Network, taken: int | None = None
) -> tuple[int, int]:
    """The column that names most users of the network, and how many it names.

    Where ids are small numbers, row numbers, prices and follower counts match by chance, so a
    column that is named as something else is the last resort.
    """
    scores = {}
    for column in range(min(sheet.width, _JUDGED_COLUMNS)):
        if column == taken or str(column) not in rows.columns:
            continue
        name, matched = sheet.name(column), network.count(rows[str(column)].drop_nulls())
        is_named = vocab.names_user(name) and not vocab.is_only(name, vocab.ID - {"id"})
        is_handle = is_named and vocab.has(name, vocab.HANDLE)
        if sheet.kind(column) != Kind.NUMBER:
            trust = 1.0
        elif not sheet.names:
            trust = 1.0 if column == 0 else 0.1
        else:
            trust = 1.0 if is_handle else 0.5 if is_named else 0.01
        is_index = sheet.counts_rows(column) and not is_handle and sheet.width > 2
        trust *= 0.09 if is_index else 1
        scores[column] = (matched * trust, is_handle, is_named, trust, -column, matched)
    best = max(scores, key=scores.__getitem__, default=0)
    if best in scores and scores[best][3] < 0.5:  # it matches only by chance if another is named
        named = [column for column, score in scores.items() if score[1] or not sheet.names]
        is_count = vocab.has(sheet.name(best), _NOT_MONEY - vocab.ID)
        if named and (is_count or sheet.counts_rows(best) or not sheet.names):
            best = max(named, key=lambda column: (scores[column][3], scores[column]))
    return best, scores[best][-1] if scores else 0


def find_cost_column(sheet: Sheet, rows: pl.DataFrame, user: int | None) -> tuple[int, list[str]]:
    """The one column of prices, and a warning if there are others that it was preferred to."""
    columns = [n for n in range(min(sheet.width, _JUDGED_COLUMNS)) if n != user]
    named = [n for n in columns if vocab.names_price(sheet.name(n))]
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
