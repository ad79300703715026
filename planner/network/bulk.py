"""Merge and sort ties as plain arrays, for networks too large to pass through igraph."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from planner.network.repeats import Floats, combined_chance, hazard
from planner.options import Weights

# A pair's two numbers side by side. Read as one integer, it sorts by target, then source.
_PAIR = np.dtype([("source", "<i4"), ("target", "<i4")])


def merge_rows(rows: pl.DataFrame, weights: Weights) -> pl.DataFrame:
    """Distinct ties, from rows that hold no self-ties."""
    rows = sort_ties(rows)
    source, target = rows["source"].to_numpy(), rows["target"].to_numpy()
    is_first = np.ones(rows.height, np.bool_)
    is_first[1:] = (source[1:] != source[:-1]) | (target[1:] != target[:-1])
    ties = rows.filter(pl.Series(is_first))
    if weights == Weights.NONE:
        return ties
    return ties.with_columns(weight=_combined(rows["weight"].to_numpy(), is_first, weights))


def audiences(ties: pl.DataFrame, users: int) -> pl.Series:
    return pl.Series(np.bincount(ties["source"].to_numpy(), minlength=users), dtype=pl.Int32)


def attentions(ties: pl.DataFrame, users: int) -> pl.Series:
    weight = ties["weight"].to_numpy() if "weight" in ties.columns else None
    return pl.Series(np.bincount(ties["target"].to_numpy(), weight, users), dtype=pl.Float64)


def sort_ties(ties: pl.DataFrame) -> pl.DataFrame:
    """Sort by target, then source: several times faster than a sort on two columns."""
    pairs = np.empty(ties.height, _PAIR)
    pairs["source"], pairs["target"] = ties["source"].to_numpy(), ties["target"].to_numpy()
    packed = pairs.view("<i8")
    if ties.width > 2:
        return ties[pl.Series(packed).arg_sort()]
    packed.sort()
    return pl.DataFrame({"source": pairs["source"], "target": pairs["target"]})


def _combined(weight: Floats, is_first: NDArray[np.bool_], weights: Weights) -> Floats:
    """One weight for each run of rows that share a pair."""
    combined = weight[is_first]
    in_long_run = ~is_first
    in_long_run[:-1] |= ~is_first[1:]
    starts = np.flatnonzero(is_first[in_long_run])
    repeated = weight[in_long_run]
    # Rounding depends on the order of a sum, and the order of a file's rows must not matter.
    repeated = repeated[np.lexsort((repeated, np.cumsum(is_first[in_long_run])))]
    if weights == Weights.PROBABILITY:
        totals = combined_chance(
            np.maximum.reduceat(repeated, starts), np.add.reduceat(hazard(repeated), starts)
        )
    else:
        with np.errstate(over="ignore"):
            totals = np.add.reduceat(repeated, starts)
    combined[in_long_run[is_first]] = totals
    return combined
