"""Numbers as people write them: 1,200.50, 1.200,50, 1 200, 1'200, 1,20,000, 1.2E+03.

Nearly every number shows by itself which mark is its decimal one. Those like 1,200 and 1.200
don't, and follow the rest of their column.
"""

import polars as pl

NUMBER = r"(?:\d(?:[\d.,' ]*\d)?|[.,]\d+)(?:e[-+]?\d{1,3})?"
AMBIGUOUS = r"^[1-9]\d{0,2}[.,]\d{3}$"


def _spelling(point: str, group: str) -> str:
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:{g}\d{{2,3}})*{g}\d{{3}}" for g in (group, " ", "'"))
    return rf"^(?:{grouped}|\d*)(?:{point}\d+)?(?:e[-+]?\d+)?$"


_SPELLINGS = {".": _spelling(r"\.", ","), ",": _spelling(",", r"\.")}


def tidy(text: pl.Expr) -> pl.Expr:
    """Lower case, with plain digits, spaces, dashes and apostrophes."""
    plain = {"\u2019": "'", "\u02bc": "'", "\u2212": "-", "\u2013": "-", "—": "-", "\0": ""}
    return (
        text.str.normalize("NFKC")
        .str.to_lowercase()
        .str.replace_many(plain)
        .str.replace_all("[\u200b\u200e\u200f\ufeff]", "")
        .str.replace_all(r"\s+", " ")
        .str.strip_chars()
    )


def decimal_marks(numbers: pl.Series) -> set[str]:
    """The decimal marks that some number in the column can only be read with."""
    dot, comma = (numbers.str.contains(_SPELLINGS[mark]) for mark in ".,")
    return {mark for mark, only in ((".", dot & ~comma), (",", comma & ~dot)) if only.any()}


def plain_digits(number: pl.Expr, mark: str) -> pl.Expr:
    """As a program writes it, or null if it is no number. `mark` settles the ambiguous ones."""

    def read_with(point: str) -> pl.Expr:
        digits = number.str.replace_all(rf"[^\de+\-{point}]", "").str.replace(",", ".")
        return pl.when(number.str.contains(_SPELLINGS[point])).then(digits)

    return pl.coalesce(read_with(mark), read_with("," if mark == "." else "."))
