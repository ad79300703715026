"""Tables that could pass for an edge list and aren't one: matrices, adjacency lists, rate cards."""

import re
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from planner.core.errors import InputError
from planner.ingest.edges.tie_ends import NAME_THE_ENDS, Ends, named_ends
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import names_roles
from planner.ingest.tables.sheet import Kind, Sheet, kind_of
from planner.ingest.tables.table import LINE, Row, Table, table_of

_CODE = r"""[(\[{]['"\d][^)\]}]*$|"\w+":|<[\w?/]\S*( \w+=|>.|$)"""
_NO_TIE = r"^(0+([.,]0*)?|-|(?i:false|na|nan))$"
_ODD_ROWS = 0.02  # so many rows with a word too many are skipped, with a warning


class LookalikeError(InputError):
    """The table is known for something that is neither ties nor a list of users."""


def matrix_as_ties(table: Table) -> Table | None:
    """The ties of an adjacency matrix, if the table is one. Each runs from row to column."""
    head = [Row(0, table.names), *table.head] if table.names else table.head
    for place, row in enumerate(head[:5]):
        body = head[place + 1 :]
        if not 1 < len(body) <= len(row.cells) or not _is_filled_with_numbers(body):
            continue
        if shape := _labels(row, body):
            return _melted(table, *shape, start=body[0].line)
    return None


def _is_filled_with_numbers(body: Sequence[Row]) -> bool:
    texts = {text for row in body[:20] for text in row.cells[1:200]}
    return all(
        kind_of(text) in (Kind.NUMBER, Kind.BLANK) or re.match(rf"{_NO_TIE}|(?i:x|true)$", text)
        for text in texts
    )


def _labels(header: Row, body: Sequence[Row]) -> tuple[tuple[str, ...], bool] | None:
    """The columns' users, and whether the first column has the rows' users."""
    firsts = [_plain(row.cells[0]) for row in body]
    seen = sum(len(text) + 1 for row in body for text in row.cells)
    is_whole = len(body) < 500 and seen < 50_000  # a large one goes on past the head
    for labels in (header.cells[1:], header.cells):  # with and without a corner
        plain = [_plain(label) for label in labels]
        if len(labels) < 2 or len(set(plain)) < len(plain) or len(set(firsts)) < len(firsts):
            continue
        if len(body) > len(labels) or (is_whole and len(body) < len(labels)):
            continue
        fits = set(firsts) <= set(plain) and max(len(row.cells) for row in body) <= len(labels) + 1
        is_hollow = all(re.match(f"{_NO_TIE}|$", row.cell(n + 1)) for n, row in enumerate(body))
        if fits and (is_hollow or len(labels) > 3 or not "".join(labels).isdigit()):
            spelled = {_plain(row.cells[0]): row.cells[0] for row in body}
            return tuple(map(spelled.get, plain, labels)), True
    is_square = len(body) == len(header.cells) > 2 and header.filled == len(body)
    is_bare = is_square and all(re.match(_NO_TIE, row.cell(n)) for n, row in enumerate(body))
    return (header.cells, False) if is_bare and not any(named_ends(header.cells)) else None


def _plain(label: str) -> str:
    """R writes the column for "Ana B" as Ana.B, and that for 7 as X7 or V7."""
    return re.sub(r"^[xv](?=[\d.])|\W", "", label.lower())


def _melted(table: Table, labels: tuple[str, ...], has_row_names: bool, start: int) -> Table:
    rows = table.rows_from(start)
    users = rows["0"] if has_row_names else pl.Series(labels)
    if rows.height != len(labels):
        raise InputError(
            f"{table.file} is an adjacency matrix with {rows.height:,} rows and {len(labels):,} "
            "columns; give it a row and a column for each user."
        )
    by_plain = {_plain(user): user for user in users.drop_nulls()}
    columns = {
        str(n + has_row_names): by_plain.get(_plain(label), label) for n, label in enumerate(labels)
    }
    present = [name for name in columns if name in rows.columns]
    ties = (
        rows.select(LINE, *present, source=users)
        .unpivot(present, index=[LINE, "source"], variable_name="target", value_name="weight")
        .filter(~pl.col("weight").str.contains(_NO_TIE))
        .sort(LINE, maintain_order=True)
        .select(
            "source",
            pl.col("target").replace(columns),
            pl.col("weight").str.replace(r"^(?i:x|true|1[.,]0+)$", "1"),
        )
    )
    if (ties["weight"] == "1").all():
        ties = ties.drop("weight")
    melted = table_of(ties, file=table.file, form="adjacency matrix", unit="tie", named=True)
    return replace(melted, nodes=users, separator=table.separator, warnings=table.warnings)


def refuse_lookalikes(sheet: Sheet, ends: Ends | None) -> None:
    """`ends` are those that the header names."""
    file = sheet.table.file
    if _is_adjacency_list(sheet, ends):
        raise LookalikeError(
            f"{file} looks like an adjacency list, with many users to a row, which planner does "
            f"not read; export a row for each tie, or {NAME_THE_ENDS}."
        )
    if sum(bool(re.match(_CODE, row.cells[0])) for row in sheet.rows) > len(sheet.rows) / 2:
        raise LookalikeError(
            f"{file} looks like a program's printout, with brackets around its rows; "
            "save it as CSV, JSON or JSON Lines."
        )
    if not sheet.names and len(sheet.rows) == 1 and sheet.rows[0].filled > 5:
        raise InputError(f"{file} has all its cells in one row; export a row for each tie.")
    if _has_split_names(sheet) and 2 * sum(row.filled > 6 for row in sheet.rows) > len(sheet.rows):
        raise InputError(f"{file} holds sentences, not users; export it with who wrote each one.")
    if _has_split_names(sheet):
        raise InputError(
            f"{file} has spaces between its cells and, it seems, inside them, so it is not clear "
            "which words are one user; save it with commas or tabs between the columns."
        )
    if ends and not _prices_each_user(sheet, ends):
        return
    if _is_bare_matrix(sheet):
        raise LookalikeError(
            f"{file} looks like a matrix that doesn't name the same users in its first row and "
            f"its first column; add their names, or {NAME_THE_ENDS}."
        )
    if _is_list_of_users(sheet):
        raise InputError(
            f"{file} looks like a rate card or a list of users, not an edge list; give a rate "
            f"card with --costs, or {NAME_THE_ENDS}."
        )


def _has_split_names(sheet: Sheet) -> bool:
    """Whether rows like `Ana Lee Ben Roe` have more words than two users and a label."""
    if sheet.table.separator != " ":
        return False
    words = [
        [
            text
            for text in row.cells
            if kind_of(text) in (Kind.TEXT, Kind.ADDRESS) and re.match(r"[\w@]", text)
        ]
        for row in sheet.rows
    ]
    if sheet.names:
        return (
            any(len(row.cells) > sheet.width for row in sheet.rows)
            and sheet.width == 2
            and max(map(len, words)) > 2
        )
    long = [row for row in words if len(row) > 2]
    firsts, seconds = ({row.cell(n) for row in sheet.rows} for n in (0, 1))
    is_labelled = len({len(row) for row in words}) == 1 and (
        firsts & seconds or (len(words[0]) == 3 and not words[0][2].istitle())
    )
    return len(long) > _ODD_ROWS * len(words) and not is_labelled


def _prices_each_user(sheet: Sheet, ends: Ends) -> bool:
    """Whether columns like Creator, Handle and Fee are one user's, and not a tie's."""
    if not ends.direction or not any(map(rate_words.names_price, sheet.names)):
        return False
    columns = sheet.values(ends.first), sheet.values(ends.second)
    return all(len(set(ids)) == len(ids) for ids in columns)


def _is_adjacency_list(sheet: Sheet, ends: Ends | None) -> bool:
    rows = sheet.rows
    users = {row.cells[0].lower() for row in rows}
    if all(re.match(r"\S+:( |$)", row.cells[0]) for row in rows):
        return True
    if ends or names_roles(sheet.names) or len(users) < len(rows) or len(rows) < 3:
        return False
    others = [text.lower() for row in rows for text in row.cells[2:]]
    known = users | {row.cell(1).lower() for row in rows}
    widths = {len(row.cells) for row in rows}
    if not others or any(re.search(r"\d[.,]\d", text) for text in others):
        return False
    are_known = sum(text in known for text in others) > len(others) / 3
    if sheet.kind(0) == Kind.NUMBER:
        return all(map(str.isdigit, others)) and (len(widths) > 2 or (1 in widths and are_known))
    are_names = not any(kind_of(text) in (Kind.NUMBER, Kind.DATE) for text in others[:50])
    return are_names and (are_known or (len(widths) > 2 and not sheet.names))


def _is_bare_matrix(sheet: Sheet) -> bool:
    rows = sheet.rows[:20]
    texts = [text for row in rows for text in row.cells[1:200]]
    zeros = sum(bool(re.match(r"0+([.,]0*)?(e\+0+)?$", text)) for text in texts)
    if sheet.width < 3 or names_roles(sheet.names) or not _is_filled_with_numbers(rows[1:]):
        return False
    if len(sheet.rows) == sheet.width and not sheet.names:
        diagonal = {row.cell(n).strip("0.,e+") for n, row in enumerate(rows)}
        if diagonal == {""} or (set(texts) <= {"0", "1"} and zeros):
            return True
    has_row_names = bool(sheet.names) and not sheet.names[0] and sheet.kind(0) != Kind.NUMBER
    return has_row_names or (sheet.width > 4 and zeros > len(texts) / 3)


def _is_list_of_users(sheet: Sheet) -> bool:
    names = [name for name in sheet.names if name]
    if any(map(rate_words.names_price, names)):
        return True
    firsts, seconds = sheet.values(0), sheet.values(1)
    if len(set(firsts)) < len(firsts) or not seconds:
        return False
    if [vocab.words(name) for name in names[:2]] in ([("id",), ("label",)], [("id",), ("name",)]):
        return True
    if sheet.kind(1) != Kind.NUMBER or set(firsts) & set(seconds):
        return False
    is_money = any(re.search(r"[$€£¥₹]|\d[.,]\d*[1-9]", text) for text in seconds)
    return sheet.width == 2 and (is_money or sheet.kind(0) != Kind.NUMBER)
