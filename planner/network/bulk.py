"""Merge and sort ties as plain arrays, for networks too large to pass through igraph."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from planner.core.options import Weights
from planner.network.repeats import Floats, combined_chance, hazard

# Two user numbers in one integer, which sorts several times faster than two columns.
Pairs = NDArray[np.int64]


def audiences(rows: pl.DataFrame, users: int) -> pl.Series:
    """How many distinct users each user's rows reach."""
    pairs = _packed(rows["source"], rows["target"])
    pairs.sort()
    sources = pairs[_is_first(pairs)]
    sources >>= 32
    return pl.Series(np.bincount(sources, minlength=users), dtype=pl.Int32)


def merge_rows(rows: pl.DataFrame, weights: Weights) -> pl.DataFrame:
    """Distinct ties in order, from rows that hold no self-ties."""
    pairs, others = _sorted(rows)
    is_first = _is_first(pairs)
    ties = _unpacked(pairs[is_first])
    if weights == Weights.NONE:
        return ties
    weight = _combined(others["weight"].to_numpy(), is_first, weights)
    return ties.hstack(others.filter(pl.Series(is_first))).with_columns(weight=weight)


def count_rows(rows: pl.DataFrame) -> pl.DataFrame:
    """Distinct ties in order, each weighing its number of rows."""
    pairs, _ = _sorted(rows)
    firsts = np.flatnonzero(_is_first(pairs))
    counts = np.diff(firsts, append=len(pairs)).astype(np.float64)
    return _unpacked(pairs[firsts]).with_columns(weight=counts)


def attentions(ties: pl.DataFrame, users: int) -> pl.Series:
    weight = ties["weight"].to_numpy() if "weight" in ties.columns else None
    return pl.Series(np.bincount(ties["target"].to_numpy(), weight, users), dtype=pl.Float64)


def sort_ties(ties: pl.DataFrame) -> pl.DataFrame:
    """Sort by target, then source."""
    pairs, others = _sorted(ties)
    return _unpacked(pairs).hstack(others.get_columns())


def sort_by_pair(rows: pl.DataFrame, major: str, minor: str) -> pl.DataFrame:
    """Sort by two columns of numbers."""
    as_ties = sort_ties(rows.rename({major: "target", minor: "source"}))
    return as_ties.rename({"target": major, "source": minor}).select(rows.columns)


def _sorted(rows: pl.DataFrame) -> tuple[Pairs, pl.DataFrame]:
    """The rows' pairs in order, and their other columns in the same order."""
    pairs, others = _packed(rows["target"], rows["source"]), rows.drop("source", "target")
    if others.width:
        others = others[pl.Series(pairs).arg_sort()]
    pairs.sort()
    return pairs, others


def _packed(major: pl.Series, minor: pl.Series) -> Pairs:
    pairs = major.to_numpy().astype(np.int64)
    pairs <<= 32
    pairs |= minor.to_numpy()
    return pairs


def _unpacked(pairs: Pairs) -> pl.DataFrame:
    source = pairs.astype(np.int32)  # keeps the lower half
    return pl.DataFrame({"source": source, "target": (pairs >> 32).astype(np.int32)})


def _is_first(pairs: Pairs) -> NDArray[np.bool_]:
    is_first = np.ones(len(pairs), np.bool_)
    is_first[1:] = pairs[1:] != pairs[:-1]
    return is_first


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
