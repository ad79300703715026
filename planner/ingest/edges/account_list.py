"""One account's list: where its header ends, and which column names the users on it."""

import re
from dataclasses import dataclass, field, replace

import polars as pl

from planner.core.options import IngestOptions
from planner.ingest.kinds.columns import Columns, filled, holds_posts, holds_sentences
from planner.ingest.kinds.responses import find_responses
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.header import lay_out, stands_out
from planner.ingest.tables.relations import FOLLOWERS, FOLLOWING, relation_in
from planner.ingest.tables.roles import Field, Party, names_roles, role_of
from planner.ingest.tables.sheet import Kind, Sheet
from planner.ingest.tables.table import Row, Table, cell

_HANDLE = re.compile(r"@?[\w.-]*[^\W\d][\w.@-]*|https?://\S+|b'[\w.]+'")
_JUDGED_COLUMNS = 60
_SITES = {"instagram", "twitter", "tiktok", "youtube", "insta"}  # on many lists, as accounts


@dataclass(frozen=True)
class Members:
    sheet: Sheet
    column: int
    cells: dict[int, pl.Expr] = field(default_factory=dict)  # to stand in for the column
    warnings: list[str] = field(default_factory=list)

    @property
    def is_sure(self) -> bool:
        """Whether it is a list of users by its own evidence, whoever's it may be."""
        texts = self.sheet.values(self.column)
        is_named = role_of(self.sheet.name(self.column)) is not None
        handles = sum(bool(_HANDLE.fullmatch(each)) for t in texts for each in t.split(","))
        is_distinct = len(set(texts)) >= 0.9 * len(texts)
        return is_named or (not self.cells and is_distinct) or handles > 0.8 * len(texts)

    @property
    def may_be_card(self) -> bool:
        """Whether numbers beside the users could be their prices."""
        sheet = self.sheet
        others = [n for n in range(min(sheet.width, _JUDGED_COLUMNS)) if n != self.column]
        others = [n for n in others if not vocab.names_user(sheet.name(n))]
        return any(sheet.kind(n) == Kind.NUMBER for n in others)


def find_members(table: Table, options: IngestOptions) -> Members | None:
    sheet, cells = _sheet(table, options), {}
    if not sheet.rows:
        return None
    is_one_line = not sheet.names and len(sheet.rows) == 1 and sheet.width > 2
    is_marked = all(re.match(r"@|\d+[.):]$", row.cells[0]) for row in sheet.rows)
    is_spaced = table.separator == " " and not sheet.names and not is_marked
    if wanted := options.target_column or options.source_column:
        flag = "--target-column" if options.target_column else "--source-column"
        return Members(sheet, sheet.find(flag, wanted))
    if is_spaced or is_one_line:  # a line is one name, or the one line is all of them
        mark = " " if is_spaced else ","
        joined = pl.concat_str(map(cell, range(sheet.width)), separator=mark, ignore_nulls=True)
        lines = [Row(row.line, (mark.join(row.cells),)) for row in sheet.rows]
        column, cells = 0, {0: joined}
        sheet = replace(sheet, rows=lines, table=replace(table, separator=None))
    elif (found := _users_column(sheet)) is None:
        return None
    else:
        column = found
    if holds_sentences(sheet, column) or holds_posts(sheet, column):
        return None
    names = [text for text in sheet.values(column) if " " in text and not is_one_line]
    if not sheet.names and not cells and sheet.width > 1:
        return _without_header(sheet, column, names)
    if sheet.names or not 0 < len(names) < 0.9 * len(sheet.rows):
        return Members(sheet, column, cells)
    warning = (
        f"{table.file} has lines like {names[0][:40]!r} among its handles, and each was read as a "
        "user; keep only a handle on each line."
    )
    return Members(sheet, column, cells, [warning])


def _without_header(sheet: Sheet, column: int, spaced: list[str]) -> Members | None:
    if 2 * len(spaced) > len(sheet.rows):  # "Total comments,500"
        return None
    doubt = (
        f"{sheet.table.file} has no header, and column {column + 1} was taken for its users; if "
        "they are in another, name that with --target-column."
    )
    has_texts = any(holds_sentences(sheet, n) for n in range(min(sheet.width, _JUDGED_COLUMNS)))
    is_plain = column == 0 and _are_handles(sheet, column)
    return Members(sheet, column, warnings=[doubt] * (has_texts and not is_plain))


def _sheet(table: Table, options: IngestOptions) -> Sheet:
    is_narrow = 2 * sum(len(row.cells) == 1 for row in table.head) > len(table.head)
    first, *rest = table.head
    if table.names is None and options.header is not False and not first.cells[0]:  # over an index
        return Sheet(table, first.cells, rest)
    if table.names is not None or not (is_narrow or table.separator == " "):
        return lay_out(table, options.header, names_roles, _may_be_header)
    above: list[Row] = []
    if rest[1:] and " " in " ".join(first.cells) and _is_heading(" ".join(rest[0].cells)):
        above, first, rest = [first], rest[0], rest[1:]  # a title
    heading = " ".join(first.cells)
    is_heading = _is_heading(heading) and heading not in _SITES
    if options.header or (options.header is None and is_heading):
        is_one_name = table.separator == " " and role_of(heading)
        return Sheet(table, (heading,) if is_one_name or is_narrow else first.cells, rest, above)
    return Sheet(table, (), table.head)


def _is_heading(text: str) -> bool:
    is_worded = " " in text or text.isalpha() or text.endswith(":")
    return bool(role_of(text) or vocab.names_user(text) or (relation_in(text) and is_worded))


def _may_be_header(first: Row, below: Sheet) -> bool:
    return any(map(_is_heading, first.cells)) or stands_out(first, below)


def _users_column(sheet: Sheet) -> int | None:
    """By its role; or else the first that holds handles, or ids."""
    columns = Columns(sheet)
    found = find_responses(columns, mentions=False)
    named = [found.responder] if found and filled(sheet, found.responder) else []
    if named and (columns.roles[named[0]].field < Field.NAME or _are_handles(sheet, named[0])):
        return named[0]
    if columns.find(Field.TEXT, *Party) is not None:  # the other columns describe a post
        return next(iter(named), None)
    distinct = [
        column
        for column in range(min(sheet.width, _JUDGED_COLUMNS))
        if 2 * len(set(filled(sheet, column))) > len(sheet.rows) or sheet.width == 1
        if not holds_posts(sheet, column)
    ]
    handles = [n for n in distinct if _are_handles(sheet, n)]
    ids = [n for n in distinct if not sheet.names or vocab.names_user(sheet.name(n))]
    ids = [n for n in ids if sheet.kind(n) != Kind.DATE and not sheet.counts_rows(n)]
    return next(iter(handles + named + ids), 0 if sheet.width == 1 else None)


def _are_handles(sheet: Sheet, column: int) -> bool:
    texts = [text for text in filled(sheet, column) if text.lower() not in vocab.FLAGS]
    return sum(bool(_HANDLE.fullmatch(text)) for text in texts) >= 0.9 * len(texts) > 0


def followed_rows(sheet: Sheet) -> pl.Expr | None:
    """Where a column marks each row as "follower" or "following", the rows of the second sort."""
    for column in range(min(sheet.width, _JUDGED_COLUMNS)):
        texts = set(sheet.values(column))
        if texts and all(t.isalpha() and relation_in(t) in (FOLLOWERS, FOLLOWING) for t in texts):
            return cell(column).str.contains("(?i)following|followee|follows")
    return None
