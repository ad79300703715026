"""A table of text, which every format becomes before anyone asks what its columns mean."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from planner.core.errors import InputError
from planner.ingest.io import limits

LINE = "line"
HEAD_ROWS = 1_000
SHOWN = 5  # lines or users that a message names
_BATCH_ROWS = 1_000_000

# Gives the rows from a line on, in batches. The columns are LINE and "0", "1" and so on. Those
# named in the second argument may come as Int64 where that spells each cell exactly.
Batches = Callable[[int, Collection[int]], Iterator[pl.DataFrame]]


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]  # trimmed, and without the blank ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


@dataclass(frozen=True, kw_only=True)
class Table:
    file: str
    form: str  # for people: "comma-separated text"
    head: Sequence[Row]  # the first rows that aren't blank
    batches: Batches
    part: str = ""  # which of the file's tables: a sheet's name
    subject: str | None = None  # the account that the file says it is about
    unit: str = "line"  # what LINE counts
    separator: str | None = None
    names: tuple[str, ...] | None = None  # where the format itself names the columns
    comments: dict[int, str] = field(default_factory=dict)  # the first few, by line
    undirected: bool = False
    nodes: pl.Series | None = None  # users that the file lists, with or without ties
    declared_rows: int | None = None
    currencies: pl.DataFrame | None = None  # LINE, column, currency: what cells are formatted in
    warnings: list[str] = field(default_factory=list)

    def where(self, lines: Sequence[int] | pl.Series) -> str:
        """Point at the first few of some rows: "edges.csv, lines 3, 9"."""
        plural = "s" if len(lines) > 1 else ""
        return f"{self.file}, {self.unit}{plural} {', '.join(map(str, lines[:SHOWN]))}"

    def padded(self, start: int, width: int, whole: Collection[int] = ()) -> Iterator[pl.DataFrame]:
        """Batches that have the first `width` columns, though no row of theirs does."""
        for batch in self.batches(start, whole):
            absent = {str(n) for n in range(width)}.difference(batch.columns)
            yield batch.with_columns(pl.lit(None, pl.String).alias(name) for name in absent)

    def rows_from(self, line: int) -> pl.DataFrame:
        """All the text at once, trimmed and with null for blank."""
        frames, cells = [], 0
        for batch in self.batches(line, ()):
            cells += batch.height * (batch.width - 1)
            check_size(self.file, 0, cells)
            text = pl.exclude(LINE).str.strip_chars().replace("", None)
            frames.append(batch.with_columns(text))
        return pl.concat(frames)


def cell(column: int) -> pl.Expr:
    return pl.col(str(column))


def make_row(line: int, cells: Sequence[object]) -> Row:
    texts = ["" if text is None else str(text).strip() for text in cells]
    while texts and not texts[-1]:
        texts.pop()
    return Row(line, tuple(texts))


def table_of(
    cells: pl.DataFrame, *, file: str, form: str, unit: str, named: bool = False, part: str = ""
) -> Table:
    """The table of a frame of text or whole numbers. Its rows count from 1."""
    names = tuple(cells.columns)
    check_size(file, cells.width, 0)
    numbered = cells.rename({name: str(n) for n, name in enumerate(names)})
    numbered = without_blank_rows(numbered.with_row_index(LINE, offset=1))

    def batches(start: int, whole: Collection[int]) -> Iterator[pl.DataFrame]:
        rows = numbered.filter(pl.col(LINE) >= start)
        as_text = [cell(n).cast(pl.String) for n in range(len(names)) if n not in whole]
        for offset in range(0, max(1, rows.height), _BATCH_ROWS):
            yield rows.slice(offset, _BATCH_ROWS).with_columns(as_text)

    head = [make_row(line, texts) for line, *texts in numbered.head(HEAD_ROWS).iter_rows()]
    return Table(
        file=file,
        form=form,
        head=[row for row in head if row.cells],
        batches=batches,
        part=part,
        unit=unit,
        names=names if named else None,
    )


def without_blank_rows(rows: pl.DataFrame) -> pl.DataFrame:
    texts = [column for column in rows if column.name != LINE]
    if not texts:
        return rows.clear()
    if any(column.dtype != pl.String and not column.has_nulls() for column in texts):
        return rows
    # Only a row whose first cell is blank can be blank, and few are.
    suspects = rows.with_row_index("row").filter(_is_blank(texts[0].name))
    blank = suspects.filter(_is_blank(column.name) for column in texts)["row"]
    return rows.filter(~pl.int_range(pl.len()).is_in(blank.implode())) if len(blank) else rows


def check_size(file: str, columns: int, cells: int) -> None:
    if columns > limits.COLUMNS:
        raise InputError(
            f"{file} has more than {limits.COLUMNS:,} columns, which is the limit; "
            "save just the columns that are needed."
        )
    if cells > limits.CELLS:
        raise InputError(
            f"{file} spans more than {limits.CELLS:,} cells, which is the limit; "
            "delete the rows and columns that aren't needed."
        )


def _is_blank(column: str) -> pl.Expr:
    return pl.col(column).cast(pl.String).str.strip_chars().fill_null("") == ""
