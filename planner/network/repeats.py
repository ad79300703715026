"""What repeated rows for one pair of users come to."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def hazard(chance: Floats) -> Floats:
    """Put chances on the scale where independent ones add."""
    with np.errstate(divide="ignore"):
        return -np.log1p(-chance)


def combined_chance(largest: Floats, total_hazard: Floats) -> Floats:
    """The chance that any of a pair's rows succeeds. A lone row keeps its exact figure."""
    return np.where(total_hazard == hazard(largest), largest, -np.expm1(-total_hazard))


def with_mirrors(rows: pl.DataFrame) -> pl.DataFrame:
    """Add the other direction of each mutual row, unless some row states that direction.

    Weighted rows gain a `mirrored` column. It is stored, so that a direction stated in an
    appended file replaces its mirror just as it would in one long file.
    """
    if "mutual" in rows.columns:
        mirrors = rows.filter("mutual").with_columns(source="target", target="source")
        if "weight" in rows.columns:
            mirrors = mirrors.with_columns(mirrored=True)
        rows = pl.concat([rows, mirrors], how="diagonal").drop("mutual")
    if "mirrored" not in rows.columns:
        return rows
    rows = rows.with_columns(pl.col("mirrored").fill_null(False))
    stated = rows.filter(~pl.col("mirrored"))
    lacking = rows.filter("mirrored").join(stated, on=["source", "target"], how="anti")
    return pl.concat([stated, lacking])
