"""A table of nodes beside an edge list, as Gephi exports the two: the names behind the ids."""

from dataclasses import dataclass

import polars as pl

from planner.ingest.edges.tie_ends import Ends
from planner.ingest.kinds.columns import Columns
from planner.ingest.kinds.owners import Owners
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import Field, Party
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import cell
from planner.ingest.values.ids import keys_of

_ID_WORDS = vocab.word_set("id key node nodeid vertex user")
_COUNTED = r"^[nv]?\d+$"


@dataclass(frozen=True)
class NodeTable:
    file: str
    ids: pl.Series  # as keys
    handles: pl.Series
    warnings: list[str]

    def named(self, ids: pl.Series) -> pl.Series:
        texts = ids.cast(pl.String)
        found = keys_of(texts.fill_null(""), exact=False).replace_strict(
            self.ids, self.handles, default=None
        )
        return found.fill_null(texts).alias(ids.name)


def node_table(
    sheet: Sheet, ties: Sheet, ends: Ends, owners: Owners, *, is_named: bool
) -> NodeTable | None:
    """The sheet as the nodes of `ties`, if it has an id and a label and they are its ids.

    Users go by the labels if those match the rate card better than the ids do. They also do if the
    ids only count, and `is_named`: the table was not merely found in the edges' own archive.
    """
    columns = Columns(sheet)
    names = enumerate(sheet.names)
    key = next((n for n, name in names if vocab.is_only(name, _ID_WORDS)), None)
    labels = [
        n for n in columns.users(Party.ROW) if n != key and columns.roles[n].field != Field.USER_ID
    ]
    if key is None or not sheet.rows or not (labels or vocab.has(sheet.table.file, vocab.NODES)):
        return None
    rows = sheet.table.rows_from(sheet.start).drop_nulls(str(key))
    rows = rows.with_columns(key=keys_of(rows[str(key)], exact=False)).drop_nulls("key")
    rows = rows.unique("key", keep="first", maintain_order=True)
    ids, tied = rows[str(key)], ties.values(ends.first) + ties.values(ends.second)
    used = keys_of(pl.Series(tied, dtype=pl.String), exact=False).unique()
    if 2 * used.is_in(rows["key"].implode()).sum() <= len(used):
        return None
    choices = [
        rows.select(cell(n).fill_null(cell(key))).to_series()
        for n in labels
        if str(n) in rows.columns
    ]
    best = max(choices, key=owners.on_card, default=ids)
    gain = owners.on_card(best) - owners.on_card(ids)
    file, kept = sheet.table.file, ids
    if gain > 0 or (gain == 0 and is_named and ids.str.contains(_COUNTED).all()):
        # Two nodes with one label would become one user.
        is_shared = keys_of(best, exact=False).is_duplicated()
        kept = ids.zip_with(is_shared, best)
        warnings = [
            f"{file} gives {is_shared.sum():,} nodes a label that another has, such as {label!r}, "
            "so they go by their ids; make the labels distinct to use them."
            for label in best.filter(is_shared).head(1)
        ]
        return NodeTable(file, rows["key"], kept, warnings)
    return NodeTable(file, rows["key"], ids, []) if is_named else None
