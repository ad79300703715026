"""One edge file -> its rows, with ids as codes, before anything is known of who is who."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.phrases import listing
from planner.core.source import EDGE_LIST
from planner.ingest.edges.direction import mutual_column
from planner.ingest.edges.tie_ends import Ends
from planner.ingest.edges.tie_table import RESPONSES, TieTable
from planner.ingest.edges.user_columns import user_columns
from planner.ingest.edges.weights import WeightColumn, find_weights
from planner.ingest.kinds.columns import Columns
from planner.ingest.tables.sheet import Kind, Sheet
from planner.ingest.tables.table import LINE, cell
from planner.ingest.values.spellings import Spellings


@dataclass(frozen=True)
class EdgeFile:
    """rows: LINE; first and second (codes); where they apply, weight, mutual and overlong."""

    ties: TieTable
    weights: WeightColumn
    rows: pl.DataFrame
    nodes: pl.Series  # codes
    layout: str
    warnings: list[str]

    @property
    def sheet(self) -> Sheet:
        return self.ties.sheet

    @property
    def ends(self) -> Ends:
        return self.ties.ends


def read_edge_file(ties: TieTable, options: IngestOptions, spellings: Spellings) -> EdgeFile:
    sheet, table, names = ties.sheet, ties.sheet.table, ties.nodes
    columns = Columns(sheet)
    is_of_posts = columns.are_tweets if ties.kind == EDGE_LIST else columns.describe_posts
    of_ties = not (ties.is_list or is_of_posts)
    weights, doubts = find_weights(sheet, ties.ends, options, of_ties=of_ties)
    listed = names.handles if names else table.nodes
    nodes = spellings.encode(pl.Series(dtype=pl.String) if listed is None else listed)
    used = [
        ties.ends.first,
        ties.ends.second,
        *(each.author for each in ties.references),
        weights.column,
    ]
    read = [n for n in dict.fromkeys(used) if n is not None and n < sheet.width]
    rows = _read_rows(ties, read, weights, spellings)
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
    layout = sheet.describe(read) + (f"; users named by {names.file}" if names else "")
    warnings = [*table.warnings, *ties.warnings, *(names.warnings if names else ()), *doubts]
    unused = [n for n in range(min(sheet.width, 200)) if n not in read and sheet.values(n)]
    if mutual := mutual_column(sheet):
        unused = [n for n in unused if n != mutual[0]]
    if ties.ends.is_presumed:
        layout += "; the first user answers or follows the second"
    elif unused:
        layout += f"; not used: {listing([sheet.label(n) for n in unused])}"
    if ties.kind == RESPONSES or any(each.post is not None for each in ties.references):
        layout += "; to learn from each post, give it with --posts"
    if ties.kind == EDGE_LIST and options.source_column is None:
        warnings += _warnings_of_more_users(sheet, ties.ends, unused)
    return EdgeFile(ties, weights, rows, nodes, layout, warnings)


def _warnings_of_more_users(sheet: Sheet, ends: Ends, unused: list[int]) -> list[str]:
    def is_more(column: int) -> bool:
        rows = [row for row in sheet.rows if row.cell(column) in users]
        others = [row for row in rows if row.cell(column) not in map(row.cell, pair)]
        return sheet.kind(column) != Kind.NUMBER and 2 * len(others) > len(sheet.values(column))

    pair = ends.first, ends.second
    users = {text for column in pair for text in sheet.values(column)}
    return [
        f"{sheet.table.file} names users in column {sheet.label(column)} too, which was not read; "
        "to add its ties, ingest the file again with --append, --source-column and --target-column."
        for column in list(filter(is_more, unused))[:1]
    ]


def _read_rows(
    ties: TieTable, read: list[int], weights: WeightColumn, spellings: Spellings
) -> pl.DataFrame:
    sheet, ends, users = ties.sheet, (ties.ends.first, ties.ends.second), user_columns(ties)
    whole = [n for n in ends if all(text.isdigit() for text in sheet.values(n))]
    whole = [] if ties.cells or ties.references else whole
    marks = overlong(sheet, read) if not ties.cells else []
    if not ties.is_list and (mutual := mutual_column(sheet)):
        mark = cell(mutual[0]).str.strip_chars().str.to_lowercase().is_in(mutual[1])
        marks.append(mark.fill_null(False).alias("mutual"))
    frames = []
    for batch in map(users.pairs, sheet.table.padded(sheet.start, sheet.width + 1, whole)):
        ids = [batch[str(column)] for column in ends]
        first, second = map(spellings.encode, map(ties.nodes.named, ids) if ties.nodes else ids)
        rows = batch.select(LINE, *marks, first=first, second=second)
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
