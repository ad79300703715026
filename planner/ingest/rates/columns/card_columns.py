"""Which of a rate card's columns hold the users, the prices, the names and the values."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import polars as pl

from planner.core.options import IngestOptions
from planner.core.source import FIGURES
from planner.ingest.edges.tie_ends import named_ends, sure_ends
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.header import lay_out, stands_out
from planner.ingest.tables.sheet import Kind, Names, Sheet, position_of
from planner.ingest.tables.table import Row, Table
from planner.ingest.values.amounts import read_amounts
from planner.ingest.values.currency import currency_in
from planner.ingest.values.ids import keys_of

JUDGED_COLUMNS = 200

_CHANCE = 0.01
_NOT_HANDLE = vocab.word_set("pic picture photo image avatar email mail bio type category external")
# How much like a handle a cell is, by the first shape that it has.
_SPELLINGS = (
    (r"^@\S+$", 1.5),
    (r"^[^/\s]+@\S+$", 0.2),  # an email address
    (r"^\S*/\S*$", 0.7),
    (r"^[\d.,]+\w?$", 0.1),
    (r"^\S+$", 1),
    (r"^.{0,40}$", 0.5),
    (r"", 0.05),
)


@dataclass(frozen=True)
class KnownUsers:
    """The users that a table is matched against."""

    keys: pl.Series
    exact: bool
    is_open: bool = False  # a table of new creators may be added, though it matches nobody

    def holds(self, keys: pl.Series) -> pl.Series:
        """Which of a few keys are among the network's many."""
        present = self.keys.filter(self.keys.is_in(keys.drop_nulls().implode()))
        return keys.is_in(present.implode()).fill_null(False)

    def count(self, texts: Sequence[str] | pl.Series) -> int:
        keys = keys_of(pl.Series(values=texts, dtype=pl.String), exact=self.exact)
        return int(self.holds(keys.unique()).sum())


def card_sheet(table: Table, network: KnownUsers | None, options: IngestOptions) -> Sheet:
    network = network or KnownUsers(pl.Series(dtype=pl.String), options.exact_ids)
    figures = [getattr(options, f"{figure}_column") for figure in FIGURES]
    asked = [
        n for n in (options.user_column, options.cost_column, *figures) if n and not n.isdigit()
    ]

    def has_asked(names: Names) -> bool:
        return all(position_of(name, names) is not None for name in asked)

    def is_header(names: Names) -> bool:
        users = {n for n, name in enumerate(names) if vocab.names_user(name)}
        numbers = {n for n, name in enumerate(names) if _names_number(name)}
        measures = {rate_words.figure_in(name) for name in names if rate_words.names_figure(name)}
        return bool(users and numbers - users) or len(measures) > 1

    def may_be_header(first: Row, below: Sheet) -> bool:
        if first.cells in (("0", "1"), ("", "0"), ("", "0", "1")):  # pandas' names
            return not first.cells[0] or not network.count(["0"])
        if network.count(first.cells):
            return False
        has_price = read_amounts(pl.Series(first.cells)).cells["amount"].is_not_null().any()
        is_named = any(vocab.names_user(name) or _names_number(name) for name in first.cells)
        is_named = is_named or any(named_ends(first.cells))
        return not has_price and (is_named or stands_out(first, below))

    sheet = _with_group_headings(lay_out(table, options.header, is_header, may_be_header))
    return (
        sheet
        if has_asked(sheet.names)
        else lay_out(table, options.header, has_asked, may_be_header)
    )


def _with_group_headings(sheet: Sheet) -> Sheet:
    """Under "Reel" and "Story", two columns headed "Price" are "Reel Price" and "Story Price"."""
    repeated = {name for name, n in Counter(sheet.names).items() if n > 1 and _names_number(name)}
    if not (repeated and sheet.above):
        return sheet
    # A merged cell has its text in its first column only.
    above = [sheet.above[-1].cell(n) for n in range(sheet.width)]
    groups: Iterable[str] = accumulate(above, lambda left, own: own or left)
    names = tuple(
        f"{group} {name}".strip() if name in repeated else name
        for group, name in zip(groups, sheet.names, strict=True)
    )
    return replace(sheet, names=names) if len(set(names)) > len(set(sheet.names)) else sheet


def _names_number(name: str) -> bool:
    return rate_words.names_price(name) or rate_words.names_figure(name)


def find_user_column(
    sheet: Sheet, rows: pl.DataFrame, network: KnownUsers, taken: int | None = None
) -> tuple[int, int]:
    """The column that names most users of the network, and how many it names."""
    columns = [n for n in range(min(sheet.width, JUDGED_COLUMNS)) if str(n) in rows.columns]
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


def tie_columns(sheet: Sheet) -> set[int]:
    """The two columns that are plainly headed as the ends of ties, if there are such."""
    ends = sure_ends(sheet)
    return {ends.first, ends.second} if ends else set()


def likeliest_user_column(sheet: Sheet) -> int | None:
    """With no network to match: the column that is headed and spelled most like handles."""

    def merit(column: int) -> float:
        name, texts = sheet.name(column), sheet.values(column)
        is_named = vocab.names_user(name)
        if sheet.kind(column) not in (Kind.TEXT, Kind.ADDRESS):
            return len(set(texts)) / 100 if is_named and sheet.kind(column) == Kind.NUMBER else 0
        if rate_words.names_price(name) or rate_words.names_figure(name):
            return 0
        spelling = {
            text: next(w for shape, w in _SPELLINGS if re.search(shape, text)) for text in texts
        }
        is_wordy = vocab.has(name, vocab.HANDLE | vocab.NAME) and not vocab.has(name, _NOT_HANDLE)
        unnamed = 0.25 * len(spelling) / max(1, len(texts))  # what recurs may be a niche
        heading = 1 if _is_handle(name) else 0.6 if is_named else 0.4 if is_wordy else unnamed
        return heading * sum(spelling.values())

    merits = {column: merit(column) for column in range(min(sheet.width, JUDGED_COLUMNS))}
    return max(
        (column for column in merits if merits[column]), key=merits.__getitem__, default=None
    )


def find_named(sheet: Sheet, words: frozenset[str], beside: frozenset[str]) -> list[int]:
    """The columns whose name has one of `words`, and otherwise only words from `beside`."""
    return [
        column
        for column, name in enumerate(sheet.names)
        if vocab.has(name, words) and _without_currency(name) <= words | beside
    ]


def _without_currency(name: str) -> set[str]:
    return {word for word in vocab.words(name) if not currency_in(word)}
