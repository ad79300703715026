"""One edge file -> its rows, with ids as codes, before anything is known of who is who."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.progress import Progress
from planner.ingest.edges.direction import mutual_column
from planner.ingest.edges.lookalikes import matrix_as_ties, refuse_lookalikes
from planner.ingest.edges.tie_ends import Ends, edge_sheet, find_ends, known_ends
from planner.ingest.edges.weights import WeightColumn, find_weights
from planner.ingest.formats.detect import read_tables, split_one_column
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, Table, cell
from planner.ingest.values.spellings import Spellings

_ROWS_OF_NOTES = 5


@dataclass(frozen=True)
class EdgeFile:
    """rows: LINE; first and second (codes); where they apply, weight, mutual and overlong."""

    sheet: Sheet
    ends: Ends
    weights: WeightColumn
    rows: pl.DataFrame
    nodes: pl.Series  # codes
    warnings: list[str]

    @property
    def layout(self) -> str:
        used = (self.ends.first, self.ends.second, self.weights.column)
        return self.sheet.describe([column for column in used if column is not None])


def read_edge_file(
    path: Path, options: IngestOptions, spellings: Spellings, progress: Progress
) -> EdgeFile:
    progress(f"Reading {path.name}")
    sheet, warnings = _choose_sheet(read_tables(path, options.encoding, progress), options)
    table = sheet.table
    if not sheet.rows:
        raise InputError(f"{table.file} has a header but no rows of ties; export it again.")
    if options.source_column is None and options.target_column is None:
        refuse_lookalikes(sheet, known_ends(sheet))
    ends = find_ends(sheet, options)
    weights, doubts = find_weights(sheet, ends, options)
    nodes = spellings.encode(pl.Series(dtype=pl.String) if table.nodes is None else table.nodes)
    rows = _read_rows(sheet, ends, weights, spellings)
    if table.declared_rows not in (None, rows.height):
        raise InputError(
            f"{table.file} declares {table.declared_rows:,} entries but has {rows.height:,}, so it "
            "is cut off or damaged; download or export it again."
        )
    if weights.doubt:
        meaning = "a decimal mark" if weights.usual_mark in weights.doubt else "grouping thousands"
        doubts.append(
            f"{table.file} has weights like {weights.doubt}, where the mark was read as {meaning}; "
            "if that is wrong, save the weights as plain numbers, like 1200 or 1.2."
        )
    return EdgeFile(sheet, ends, weights, rows, nodes, [*table.warnings, *warnings, *doubts])


def _choose_sheet(tables: list[Table], options: IngestOptions) -> tuple[Sheet, list[str]]:
    """Of a workbook's sheets or an archive's files, the one that is most like an edge list."""
    may_be_matrix = options.header is not False and options.source_column is None
    sheets = []
    for table in map(split_one_column, tables):
        matrix = matrix_as_ties(table) if may_be_matrix and table.nodes is None else None
        sheets.append(edge_sheet(matrix or table, options))
    likeness = [_likeness(sheet) for sheet in sheets]
    best, *rivals = (s for s, score in zip(sheets, likeness, strict=True) if score == max(likeness))
    if rivals and rivals[0].table.file != best.table.file:
        raise InputError(
            f"Both {best.table.file} and {rivals[0].table.file} could be the edge list; "
            "unpack the archive and name the files to read."
        )
    return best, [
        f"{best.table.file} may have ties in {rival.table.part!r} too, but only "
        f"{best.table.part!r} was read; save the other as a file of its own to add it."
        for rival in rivals[:3]
    ]


def _likeness(sheet: Sheet) -> tuple[bool, ...]:
    name = sheet.table.part or sheet.table.file.partition(" in ")[0]
    is_named = bool(known_ends(sheet))
    return (
        bool(sheet.rows) and sheet.width > 1,
        is_named,
        not any(map(rate_words.names_price, sheet.names)) or is_named,
        vocab.has(name, vocab.TIES) or is_named,
        len(sheet.rows) > _ROWS_OF_NOTES or is_named,
    )


def _read_rows(
    sheet: Sheet, ends: Ends, weights: WeightColumn, spellings: Spellings
) -> pl.DataFrame:
    used = [ends.first, ends.second]
    whole = [n for n in used if all(text.isdigit() for text in sheet.values(n))]
    marks = []
    if mutual := mutual_column(sheet):
        mark = cell(mutual[0]).str.strip_chars().str.to_lowercase().is_in(mutual[1])
        marks.append(mark.fill_null(False).alias("mutual"))
    read = [column for column in (*used, weights.column) if column is not None]
    marks += overlong(sheet, read)
    frames = []
    for batch in sheet.table.padded(sheet.start, max(sheet.width, *read) + 2, whole):
        rows = batch.select(
            LINE,
            *marks,
            first=spellings.encode(batch[str(ends.first)]),
            second=spellings.encode(batch[str(ends.second)]),
        )
        if weights.column is not None:
            rows = rows.with_columns(weights.read(batch[str(weights.column)]))
        frames.append(rows)
    return pl.concat(frames)


def overlong(sheet: Sheet, used: Sequence[int]) -> list[pl.Expr]:
    """Marks the rows with a cell too many, unless that is in a last column of notes."""
    usual = sorted(len(row.cells) for row in sheet.rows)[len(sheet.rows) // 2]
    width = sheet.width if sheet.names else max(*used, usual - 1) + 1
    is_delimited = sheet.table.separator and sheet.table.names is None
    if not is_delimited or width - 1 not in used or usual > width:
        return []
    is_surplus = cell(width).cast(pl.String).str.strip_chars().str.contains(r"^[^#%\x1a]")
    return [is_surplus.fill_null(False).alias("overlong")]
