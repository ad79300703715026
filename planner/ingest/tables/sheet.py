"""A table with its header known, and what its columns hold, judged from its first rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from planner.core.errors import InputError
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.table import Row, Table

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
_SHAPE = re.compile("|".join(f"(?P<{k.name}>{shape})" for k, shape in _SHAPES.items()), re.I)
_STAMP = re.compile(
    r"([3-9]\d{8}|[12]\d{9})(\d{3}){0,3}(\.\d+)?"  # since 1970, in seconds to nanoseconds
    r"|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{4}|\d{6})?|1\.\d+[eE]\+?(0?9|12)"
)
_COUNT = re.compile(
    r"[~<>]?\d[\d.,'\s]{0,13}(?:e\+0\d)?([kmb]|mn| [^\W\d]{1,7}\.?)?\+?( [a-z]{4,}s)?", re.I
)
_YEAR = re.compile(r"(19[5-9]|20[0-4])\d(\.0)?")
_EXCEL_DAY = re.compile(r"4\d{4}(\.\d+)?")  # 2009 to 2036


def kind_of(text: str) -> Kind:
    match = _SHAPE.fullmatch(text[:200])
    return Kind[match.lastgroup] if match and match.lastgroup else Kind.TEXT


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
        if column not in self._values:
            self._values[column] = [text for row in self.rows if (text := row.cell(column))]
        return self._values[column]

    @cached_property
    def _values(self) -> dict[int, list[str]]:
        return {}

    def kind(self, column: int) -> Kind:
        texts = [t for t in self.values(column)[:_JUDGED_CELLS] if t.lower() not in vocab.MISSING]
        kinds = Counter(map(kind_of, texts))
        return max(kinds, key=kinds.__getitem__, default=Kind.TEXT if texts else Kind.BLANK)

    def holds_times(self, column: int) -> bool:
        """Whether the column is all timestamps, all years, or all days as Excel counts them."""
        texts = self.values(column)
        return any(all(map(shape.fullmatch, texts)) for shape in (_STAMP, _YEAR, _EXCEL_DAY))

    def holds_counts(self, column: int, *, scaled: bool = False) -> bool:
        """Whether most cells are like 1200 or 48.5M. With `scaled`, many must be like the last."""
        found = [_COUNT.fullmatch(t) for t in self.values(column) if t.lower() not in vocab.MISSING]
        counts = [match for match in found if match]
        if scaled and 3 * sum(bool(match[1]) for match in counts) <= len(counts):
            return False
        return 2 * len(counts) > len(found)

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
        used = "columns" if len(columns) > 1 else "column"
        return f"{self.table.form}; {header}{used} {self.labels(columns)}{start}"


def position_of(wanted: str, names: Names) -> int | None:
    for fold in (str.strip, str.lower, vocab.words):
        folded = [fold(name) for name in names]
        if fold(wanted) and fold(wanted) in folded:
            return folded.index(fold(wanted))
    return None
