"""Counts of people, and rates, as people type them: 45K, 120.000, ~1.2M; 3.4%, 0,034."""

import polars as pl

from planner.ingest.values.amounts import read_amounts
from planner.ingest.values.numbers import decimal_marks, tidy

_ROUGHLY = r"^(?:[~≈]|approx\.?|about|ca\.?) ?|\+$"
_PEOPLE = (
    r" ?(?:followers?|subscribers?|subs|fans|views|likes|comments|(?:de )?seguidores"
    r"|(?:d')?abonnés|abonnenten|pengikut)$"
)
_PERCENT = r"^% ?| ?(?:%|percent)$"


def read_counts(texts: pl.Series, *, power: int = 0, whole: bool = False) -> pl.Series:
    """As Float64, with null for what is no count.

    Both 120.000 and 120,000 are thousands, unless the heading's `power` of ten scales them, or
    they are averages (not `whole`) in a column that uses that mark for decimals elsewhere.
    """
    bare = pl.select(
        tidy(pl.lit(texts)).str.replace(_PEOPLE, "").str.replace_all(_ROUGHLY, "")
    ).to_series()
    bare = bare.str.replace(r"(\d ?)b$", "${1}bn")  # in a price, it could be baht
    if not power:
        decimal = set() if whole else decimal_marks(bare.filter(bare.str.contains(r"^\d+[.,]\d+$")))
        for mark in {".", ","} - decimal:
            bare = bare.str.replace(rf"^([1-9]\d{{0,2}})[{mark}](\d{{3}})$", "${1}${2}")
    cells = read_amounts(bare, power=power).cells
    size = pl.when("too_large").then(float("inf")).otherwise(pl.col("amount").cast(pl.Float64))
    signed = pl.when("negative").then(-size).otherwise(size)
    return cells.select(pl.when(pl.col("currencies").list.len() == 0).then(signed)).to_series()


def read_rates(texts: pl.Series, *, in_percent: bool = False) -> tuple[pl.Series, bool]:
    """As fractions, with null for what is no number; and whether the column is in percent.

    It is if its heading says so (`in_percent`), a cell has a %, or any number is above 1.
    """
    cells = pl.select(tidy(pl.lit(texts)).str.replace_all(_ROUGHLY, "")).to_series()
    digits = cells.str.replace(_PERCENT, "").str.replace(",", ".", literal=True)
    numbers = digits.cast(pl.Float64, strict=False).fill_nan(None)
    is_marked = cells.filter(numbers.is_not_null()).str.contains(_PERCENT).any()
    in_percent = in_percent or is_marked or (numbers > 1).any()
    return (numbers / 100 if in_percent else numbers), in_percent
