"""A caller's pandas, Polars or Arrow table as a Parquet file, which the usual readers take."""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from planner.core.errors import InputError
from planner.ingest.formats.numbers import with_plain_point


def is_table(given: object) -> bool:
    if isinstance(given, pl.DataFrame | pl.LazyFrame) or _is_pandas(given):
        return True
    # A single column streams itself too, but names no columns.
    return hasattr(given, "__arrow_c_stream__") and any(
        hasattr(given, name) for name in ("schema", "columns")
    )


def write_table(table: Any, path: Path) -> None:
    """The file's name is what messages call the table."""
    try:
        if _is_pandas(table):
            table = _of_pandas(table)
        frame = table.collect() if isinstance(table, pl.LazyFrame) else pl.DataFrame(table)
        if frame.is_empty():
            raise InputError(f"The table of {path.name} has no rows; check how it was made.")
        frame = frame.with_columns(map(_whole_if_exact, frame))
        frame.write_parquet(path, compression="uncompressed", statistics=False)
    except (pl.exceptions.PolarsError, UnicodeError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"The table of {path.name} can't be read ({cause}); give its columns distinct names, "
            "and only text, numbers and times."
        ) from error
    except OSError as error:
        raise InputError(
            f"Can't make a working copy of the table of {path.name}: {error}; free some space."
        ) from error


def _whole_if_exact(column: pl.Series) -> pl.Series:
    """One gap turns pandas' column of ids into floats, and the user 1 into 1.0."""
    if not column.dtype.is_float():
        return column
    known = column.fill_nan(None)
    is_whole = ((known == known.floor()) & (known.abs() < 2**53)).all()
    return known.cast(pl.Int64) if is_whole else column


def _is_pandas(given: object) -> bool:
    """Whoever has such a table has imported pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(given, pandas.DataFrame)


def _of_pandas(table: Any) -> pl.DataFrame:
    """Polars' own conversion needs PyArrow, and refuses a column of both text and numbers."""
    index = table.index
    # An index with no name may hold handles; if it holds numbers, it only counts the rows.
    names = ["index"] if index.names == [None] and index.inferred_type == "string" else index.names
    levels = [
        (name, index.get_level_values(level).to_series())
        for level, name in enumerate(names)
        if name is not None and name not in table.columns
    ]
    columns = [*levels, *table.items()]
    return pl.DataFrame([_of_column(cells).alias(str(name)) for name, cells in columns])


def _of_column(cells: Any) -> pl.Series:
    if cells.dtype.name == "category":
        cells = cells.astype(object)
    if cells.dtype.kind == "M":
        utc = sys.modules["pandas"].DatetimeIndex(cells)
        return pl.Series(np.array(utc.tz_convert(None) if utc.tz else utc, "datetime64[us]"))
    if cells.dtype.kind in "iuf":
        column = pl.Series(np.array(cells.fillna(0).to_numpy()))
    else:
        column = _as_text(cells.tolist())
    return column.scatter(np.flatnonzero(cells.isna().to_numpy()), None)


def _as_text(cells: list[object]) -> pl.Series:
    texts = pl.Series(list(map(str, cells)), dtype=pl.String)
    is_number = pl.Series([isinstance(cell, float | Decimal) for cell in cells], dtype=pl.Boolean)
    return with_plain_point(texts).str.strip_suffix(".0").zip_with(is_number, texts)
