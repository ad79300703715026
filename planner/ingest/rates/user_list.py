"""A file of users, for --seeds, --include and --exclude: a bare list, or any table of them."""

from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.ingest.formats.detect import read_tables
from planner.ingest.rates.columns.card_columns import KnownUsers, find_user_column
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Kind, Sheet, kind_of
from planner.ingest.tables.table import LINE, Table


def read_user_list(path: Path, keys: pl.Series, *, exact: bool) -> list[str]:
    """The users as the file spells them, those that the network lacks too."""
    network = KnownUsers(keys, exact)
    lists = [users for table in read_tables(path, None) for users in _lists_in(table, network)]
    users = max(lists, key=network.count)
    if not users:
        raise InputError(f"{path.name} names no users; list one on each line.")
    return list(dict.fromkeys(users))


def _lists_in(table: Table, network: KnownUsers) -> list[list[str]]:
    """The ways to read the table as a list, the likeliest first."""
    sheet = _sheet(table, network)
    if not sheet.rows:
        return [[]]
    rows = table.rows_from(sheet.start).drop(LINE)
    column, _ = find_user_column(sheet, rows, network)
    lists = [rows[:, min(column, rows.width - 1)].drop_nulls().to_list()]
    if not sheet.names and table.separator == " ":  # each line may be one name, like Ana Lee
        whole = pl.concat_str(pl.all(), separator=" ", ignore_nulls=True)
        lists.insert(0, rows.select(whole).to_series().to_list())
    if not sheet.names:  # every cell may be a user: ana, ben, cy
        cells = [text for row in rows.iter_rows() for text in row if text]
        is_wordy = not any(kind_of(text) == Kind.NUMBER for text in cells[:200])
        if rows.height == 1 or (is_wordy and network.count(cells) == len(set(cells))):
            lists.insert(-1, cells)
    return [[_unguarded(t, network) for t in users if _is_user(t, network)] for users in lists]


def _sheet(table: Table, network: KnownUsers) -> Sheet:
    if table.names is not None:
        return Sheet(table, table.names, table.head)
    for place, row in enumerate(table.head[:30]):
        is_named = any(map(vocab.names_user, row.cells))
        matched = network.count(row.cells)
        if is_named and matched < min(2, row.filled):
            return Sheet(table, row.cells, table.head[place + 1 :])
        if matched:
            break
    return Sheet(table, (), table.head)


def _is_user(text: str, network: KnownUsers) -> bool:
    return text.lower() not in vocab.TOTALS or network.count([text]) > 0


def _unguarded(text: str, network: KnownUsers) -> str:
    """Our CSV exports put an apostrophe before what a spreadsheet would take for a formula."""
    is_guarded = text.startswith(("'=", "'+", "'-", "'@"))
    return text[1:] if is_guarded and (not network.exact or not network.count([text])) else text
