"""Cells that hold several users, or a program's word for none."""

import polars as pl

_NOBODY = ["", " ", "-", "NA", "N/A", "NaN", "nan", "None", "NULL", "null", "\\N", "[deleted]"]
_MARKS = [",", ";", "|", "[", "{", "\n"]
# In a record as Python, R or JSON prints it: {'screen_name': 'ana', 'name': 'Ana Lee'}.
_HANDLE_FIELD = r"""(?i)(?:screen_?name|username|handle|acct)['"]?\s*[:=]\s*u?['"][^'"]*"""
_RECORD = r"""\{\s*u?['"]\w+['"]\s*:|^list\("""
_BRACKETS = r"^\s*(?:c\(|[\[{(])|[\]})]\s*$"
_QUOTES = r"""^u?['"]|['"]$"""


def blank_if_nobody(cells: pl.Series) -> pl.Series:
    """For columns that are often blank, where R and pandas write a word instead."""
    if cells.dtype != pl.String:
        return cells
    is_nobody = cells.is_in(_NOBODY)
    return cells.set(is_nobody.fill_null(False), None) if is_nobody.any() else cells


def may_hold_several(cells: pl.Series, *, at_spaces: bool) -> bool:
    marks = [*_MARKS, " " if at_spaces else " @"]
    return cells.dtype == pl.String and bool(cells.str.contains_any(marks).any())


def users_in(text: pl.Expr, *, at_spaces: bool) -> pl.Expr:
    """The list of users in `ana,ben`, `['ana', 'ben']`, `c("ana", "ben")` or `@ana @ben`."""
    part = pl.element()
    fields = text.str.extract_all(_HANDLE_FIELD).list.eval(part.str.extract(r"""([^'"]*)$"""))
    parts = (
        text.str.replace_all(_BRACKETS, "")
        .str.replace_all(r"(\s+)" if at_spaces else r"\s+(@)", "," if at_spaces else ",${1}")
        .str.extract_all(r"[^,;|\n]+")
        .list.eval(part.str.strip_chars().str.replace_all(_QUOTES, ""))
    )
    listed = pl.when(text.str.contains(_RECORD)).then(fields).otherwise(parts)
    return listed.list.eval(part.filter(part != ""))
