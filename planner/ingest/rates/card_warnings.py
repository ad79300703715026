"""What to say of a card once it is read: who has no price, no ties, or an estimated figure."""

import polars as pl

from planner.core.dataset import RateCard
from planner.core.phrases import listing
from planner.core.source import FIGURES
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import LINE, SHOWN
from planner.ingest.values.ids import nearest_handles


def unpriced_warnings(sheet: Sheet, users: pl.DataFrame, *, is_priced: bool) -> list[str]:
    """Unless the card `is_priced`, a user lacks a price for want of figures to estimate it."""
    unpriced = users.filter(pl.col("cost").is_null())
    file, unread = sheet.table.file, unpriced.drop_nulls("quote")
    warnings = []
    if unread.height:
        shown = [
            f"{handle} ({quote[:40]!r}, {sheet.table.unit} {line})"
            for handle, quote, line in unread.head(SHOWN)["handle", "quote", LINE].iter_rows()
        ]
        warnings.append(
            f"{file} gives no single price for {listing(shown, SHOWN, total=unread.height)}, "
            "so they can be reached but not hired; fill in the price, or plan with "
            "--estimate-missing."
        )
    # A few blanks may be slips. Many are meant: the card lists the audience for its other columns.
    blank = unpriced.filter(pl.col("quote").is_null())["handle"].unique(maintain_order=True)
    if len(blank):
        who = ", ".join(blank) if len(blank) <= SHOWN else f"{len(blank):,} users"
        lack = "a blank price" if is_priced else "no figures"
        warnings.append(f"{file} has {lack} for {who}, who can be reached but not hired.")
    return warnings


def stranger_warnings(
    sheet: Sheet, users: pl.DataFrame, keys: pl.Series, *, has_figures: bool
) -> list[str]:
    strangers = users.filter(~pl.col("is_known"))["handle"]
    if strangers.is_empty():
        return []
    unquoted = keys.filter(~keys.is_in(users["key"].implode()))
    shown = []
    for handle in strangers.head(SHOWN):
        near = [] if handle.isdigit() else nearest_handles(handle, unquoted, most=1)
        shown.append(handle[:60] + "".join(f" (did you mean {key}?)" for key in near))
    fate = "hired only by the sheet's figures" if has_figures else "left out"
    return [
        f"{users.height - len(strangers):,} of the {users.height:,} users in {sheet.table.file} "
        f"match the network. Not in it, and so {fate}: "
        f"{listing(shown, SHOWN, total=len(strangers))}."
    ]


def blank_figure_warnings(file: str, stated: pl.DataFrame, filled: pl.DataFrame) -> list[str]:
    """`stated` and `filled` are the same offers, before and after their blanks were estimated."""
    warnings = []
    for figure in FIGURES:
        flag = f"{figure}_estimated"
        if who := _named(filled.filter(filled[flag] & ~stated[flag])["handle"]):
            warnings.append(
                f"{file} gives no {figure} for {who}, so that is estimated from the other "
                "creators' median rate; fill it in if you can."
            )
    return warnings


def unpricing_warning(stored: RateCard, new: RateCard) -> str | None:
    """Who loses a quoted price when `new` replaces `stored` and doesn't list them."""
    lost = stored.prices.drop_nulls("cost").join(new.prices, "key", "anti", maintain_order="left")
    if lost.is_empty() or stored.reading.prices_estimated:
        return None
    first, *added = (each.file for each in (*stored.reading.earlier, stored.reading, new.reading))
    return (
        f"{new.reading.file} replaces {first} and leaves out {_named(lost['handle'])}, who can no "
        f"longer be hired; to keep their prices, ingest {first} again, then "
        f"{', then '.join(added)} with --append."
    )


def _named(handles: pl.Series) -> str:
    handles = handles.unique(maintain_order=True)
    return listing(handles.head(SHOWN).to_list(), SHOWN, total=len(handles))
