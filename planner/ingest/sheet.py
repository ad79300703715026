"""Where a table's rows begin and what its columns are called, judged from its first rows."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from planner.errors import InputError
from planner.ingest import vocabulary as vocab
from planner.ingest.table import Row, Table, make_row

_TITLE_ROWS = 30
_JUDGED_CELLS = 200

Names = Sequence[str]


class Kind(Enum):
    BLANK = auto()
    DATE = auto()
    NUMBER = auto()
    ADDRESS = auto()
    TEXT = auto()


_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_SHAPES = {
    Kind.BLANK: "",
    Kind.DATE: rf"(\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d{{4}}|\d\d)|\d{{4}}-w?\d\d"
    rf"|\d\d?[ -]{_MONTH}[ -]\d+|(\w{{3}} )?{_MONTH} \d\d?,?|\d\d?:\d\d(:\d\d)?)([ t][\d:].*)?",
    Kind.NUMBER: r"[-+]?[$€£¥₹]? ?[\d.,'\s]*\d(e[-+]?\d+)? ?[$€£¥₹%k]?",
    Kind.ADDRESS: r"(https?://|www\.|\S*@)\S+",
}
_STAMP = re.compile(
    r"([3-9]\d{8}|[12]\d{9})(\d{3}){0,3}(\.\d+)?"  # since 1970, in seconds to nanoseconds
    r"|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{4}|\d{6})?|1\.\d+[eE]\+?(0?9|12)"
)
_YEAR = re.compile(r"(19[5-9]|20[0-4])\d(\.0)?")


def kind_of(text: str) -> Kind:
    shapes = _SHAPES.items()
    return next((k for k, shape in shapes if re.fullmatch(shape, text[:200], re.I)), Kind.TEXT)


@dataclass(frozen=True)
class Sheet:
    """A table with its titles and header set apart."""

    table: Table
    names: tuple[str, ...]  # empty without a header
    rows: Sequence[Row]  # the first rows of data
    above: Sequence[Row] = ()  # titles

    @cached_property
    def width(self) -> int:
        return len(self.names) or max((len(row.cells) for row in self.rows), default=0)

    @property
    def start(self) -> int:
        return self.rows[0].line

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def label(self, column: int) -> str:
        """What a message calls the column, which is also what an option may."""
        return self.name(column)[:60] or str(column + 1)

    def labels(self, columns: Sequence[int] | None = None) -> str:
        listed = range(self.width) if columns is None else columns
        return ", ".join(map(self.label, listed[:12])) + (", ..." if len(listed) > 12 else "")

    def values(self, column: int) -> list[str]:
        return [text for row in self.rows if (text := row.cell(column))]

    def kind(self, column: int) -> Kind:
        texts = [t for t in self.values(column)[:_JUDGED_CELLS] if t.lower() not in vocab.MISSING]
        kinds = Counter(map(kind_of, texts))
        return max(kinds, key=kinds.__getitem__, default=Kind.TEXT if texts else Kind.BLANK)

    def holds_times(self, column: int) -> bool:
        """Whether the column is all timestamps, or all years."""
        texts = self.values(column)
        return any(all(map(shape.fullmatch, texts)) for shape in (_STAMP, _YEAR))

    def counts_rows(self, column: int) -> bool:
        """Whether the column goes 0, 1, 2 or 1, 2, 3."""
        texts = [row.cell(column) for row in self.rows]
        return any(texts == [str(n + first) for n in range(len(texts))] for first in (0, 1))

    def find(self, option: str, wanted: str) -> int:
        """The column that an option names, by its heading or by its place from 1."""
        column = position_of(wanted, self.names)
        if column is None and re.fullmatch("[0-9]{1,5}", wanted) and 0 < int(wanted) <= self.width:
            column = int(wanted) - 1
        if column is None:
            raise InputError(
                f"{self.table.file} has no column {wanted!r}; give {option} one of {self.labels()}."
            )
        return column

    def describe(self, columns: Sequence[int]) -> str:
        header = "" if self.names else "no header; "
        start = f"; data from {self.table.unit} {self.start}" if self.above else ""
        return f"{self.table.form}; {header}columns {self.labels(columns)}{start}"


def position_of(wanted: str, names: Names) -> int | None:
    for fold in (str.strip, str.lower, vocab.words):
        folded = [fold(name) for name in names]
        if fold(wanted) and fold(wanted) in folded:
            return folded.index(fold(wanted))
    return None


def lay_out(
    table: Table,
    header: bool | None,
    is_header: Callable[[Names], bool],
    may_be_header: Callable[[Row, Sheet], bool],
) -> Sheet:
    """Find the header.

    `is_header` knows one by its words alone, wherever it stands. Failing that, `may_be_header`
    judges the first row under the titles against the rows below it.
    """
    head = table.head
    if table.names is not None:
        return Sheet(table, table.names, head)
    if header is not False:
        for place, row in enumerate(head[:_TITLE_ROWS]):
            if is_header(row.cells) and not _holds_data(head[:place], head[place + 1 :]):
                return _headed(table, row.cells, head[place + 1 :], head[:place])
        for line, comment in reversed(table.comments.items()):
            place = sum(row.line < line for row in head)
            below = Sheet(table, (), head[place:], head[:place])
            for names in filter(is_header, _splittings(comment, table.separator)):
                is_above = place < _TITLE_ROWS and not _holds_data(below.above, below.rows)
                if len(names) == below.width and is_above:
                    return replace(below, names=names)
    place = _count_titles(head)
    above, first, rest = head[:place], head[place], head[place + 1 :]
    others = Sheet(table, (), [row for row in rest if row.cells != first.cells])
    if header or (header is None and others.rows and may_be_header(first, others)):
        return _headed(table, first.cells, rest, above)
    return Sheet(table, (), head[place:], above)


def _splittings(comment: str, separator: str | None) -> list[tuple[str, ...]]:
    """The names in a header that reads as a comment: "#,Creator,Fee", "# from to"."""
    cells = make_row(0, [text.strip('"') for text in comment.split(separator)]).cells
    return [tuple(re.split(r"\s*[,;\t]\s*|\s+", comment.lstrip("#%/ \t"))), cells]


def stands_out(first: Row, below: Sheet) -> bool:
    """Whether a row is unlike the rows below it, as a header is: words above numbers."""
    if any(kind_of(text) not in (Kind.TEXT, Kind.BLANK) for text in first.cells):
        return False
    return any(
        below.kind(column) in (Kind.NUMBER, Kind.DATE, Kind.ADDRESS)
        and not any(kind_of(other) == Kind.TEXT for other in below.values(column)[:3])
        for column, text in enumerate(first.cells[:_JUDGED_CELLS])
        if text.lower() not in vocab.MISSING
    )


def recurs(row: Row, rows: Sequence[Row]) -> bool:
    """Whether either of a row's first two cells is also among those of other rows."""
    others = {
        text.lower() for other in rows if other.cells != row.cells for text in other.cells[:2]
    }
    return any(text.lower() in others for text in row.cells[:2] if text)


def _holds_data(above: Sequence[Row], below: Sequence[Row]) -> bool:
    """Whether the rows above a header are data, from a file that another was joined to."""
    return sum(row.filled > 1 and recurs(row, below) for row in above) > len(above) / 2


def _count_titles(head: Sequence[Row]) -> int:
    widths = Counter(len(row.cells) for row in head if row.filled > 1)
    usual = max(widths, key=lambda width: (widths[width], width), default=1)
    for place, row in enumerate(head[:-1][:_TITLE_ROWS]):
        if not _is_title(row, head[place + 1 :], usual):
            return place
    return 0 if len(head) > _TITLE_ROWS else len(head) - 1


def _is_title(row: Row, below: Sequence[Row], usual_width: int) -> bool:
    """A single cell, a line of counts, or words that are set apart or fit no column."""
    width = len(row.cells)
    if row.filled < min(2, usual_width):
        return True
    is_odd = width != usual_width and all(len(other.cells) != width for other in below[3:])
    if is_odd and width <= 3 and all(map(str.isdigit, row.cells)):
        return len(below) > 1
    if any(kind_of(text) == Kind.NUMBER for text in row.cells[:2]) or recurs(row, below):
        return False
    is_apart = len(below) > 1 and row.line + 1 < below[0].line == below[1].line - 1
    return is_apart or (is_odd and abs(width - usual_width) > 1)


def _headed(table: Table, names: Names, rows: Sequence[Row], above: Sequence[Row]) -> Sheet:
    if rows and table.separator and _has_row_names(names, rows, table.separator):
        names = ("", *names)
    return Sheet(table, tuple(names), rows, above)


def _has_row_names(names: Names, rows: Sequence[Row], separator: str) -> bool:
    """R's write.table starts each row with its name, and gives that column no heading."""
    firsts = [row.cells[0] for row in rows]
    if not names[0] or len(set(firsts)) < len(rows):
        return False
    if any(len(row.cells) > len(names) + 1 for row in rows):
        return False
    if 2 * sum(len(row.cells) == len(names) + 1 for row in rows) <= len(rows):
        return False
    if all(re.fullmatch("[0-9]{1,9}", text) for text in firsts):
        if vocab.role(names[-1]) in vocab.ROLES and re.fullmatch(
            r"\d+\.\d*[1-9]\d*", rows[0].cells[-1]
        ):
            return False  # it is the weights that have no heading
        if separator == ",":  # where 1,200 without quotes also makes one cell too many
            return firsts == [str(n) for n in range(1, len(rows) + 1)]
        return firsts == sorted(firsts, key=int)
    return not vocab.names_user(names[0]) and vocab.role(names[0]) not in vocab.ROLES
