"""Which way an edge list runs: by the option, by what the file says, and by its degrees."""

import numpy as np
import polars as pl

from planner.core.options import Direction
from planner.ingest.edges.tie_ends import Ends
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet

_DISTINCT_UP_TO = 1_000_000  # rows; past that, repeats no longer sway the comparison
_LEAST_CROWD = 4
_LOPSIDED = 2.5
_LOPSIDED_WITH_SECOND_SIGN = 1.4


def mutual_column(sheet: Sheet) -> tuple[int, list[str]] | None:
    """The column that marks rows as running both ways, like Gephi's Type, and those marks."""
    for column, name in enumerate(sheet.names[:200]):
        texts = {text.lower() for text in sheet.values(column)}
        if vocab.words(name) == ("directed",) and texts <= vocab.YES | vocab.NO:
            return column, sorted(vocab.NO)
        if vocab.is_only(name, vocab.UNDIRECTED) and texts <= vocab.YES | vocab.NO:
            return column, sorted(vocab.YES)
        is_type = vocab.has(name, frozenset({"type", "typ", "direction"}))
        if is_type and texts & (vocab.UNDIRECTED | vocab.DIRECTED):
            return column, sorted(vocab.UNDIRECTED)
    return None


def settle(
    sheet: Sheet, ends: Ends, all_mutual: bool, asked: Direction | None
) -> tuple[Direction, list[str]]:
    told = Direction.MUTUAL if all_mutual or sheet.table.undirected else ends.direction
    if asked in (None, told, Direction.MUTUAL) or told is None:
        return asked or told or Direction.INFLUENCES, []
    assert asked is not None
    return asked, [
        f"{sheet.table.file} was read with --direction {asked}, though the file itself says "
        f"{told}; leave the option out to follow the file."
    ]


def reversal_warning(
    file: str, ties: pl.DataFrame, handles: pl.Series, direction: Direction
) -> str | None:
    """In real networks a few users have huge audiences, while nobody follows a huge number."""
    pairs = ties.select("source", "target")
    if pairs.height <= _DISTINCT_UP_TO:
        pairs = pairs.unique()
    audience, attention = (_degrees(column, len(handles)) for column in pairs)
    if attention.max() < max(_LEAST_CROWD, audience.max()):
        return None
    # It is a second sign that more users are followed than follow anyone.
    has_second_sign = np.count_nonzero(audience) > np.count_nonzero(attention)
    bar = _LOPSIDED_WITH_SECOND_SIGN if has_second_sign else _LOPSIDED
    if attention @ (attention - 1) <= bar * (audience @ (audience - 1)):
        return None
    other = Direction.INFLUENCES if direction == Direction.FOLLOWS else Direction.FOLLOWS
    busiest = min(handles.gather(np.flatnonzero(attention == attention.max())))
    return (
        f"{file} may be reversed: as read, {busiest} sees the posts of {attention.max():,.0f} "
        f"users, while the biggest audience is {audience.max():,.0f}. If those are {busiest}'s "
        f"followers, ingest it again with --direction {other}."
    )


def _degrees(users: pl.Series, count: int) -> np.typing.NDArray[np.float64]:
    return np.bincount(users.to_numpy(), minlength=count).astype(np.float64)
