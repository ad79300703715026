"""The table of posts that an ingest stores, and what to say of how it fits the rest."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from planner.core.catalogue.posts import PostCatalogue, PostTable
from planner.core.errors import InputError
from planner.core.phrases import count, listing
from planner.core.source import Doubt
from planner.ingest.counts.post_table import appended, one_currency
from planner.ingest.posts.post_list import PostList
from planner.ingest.values.ids import keys_of
from planner.loading.card_warnings import named
from planner.loading.given import Given
from planner.loading.remarks import Remarks
from planner.store import Snapshot


def table_after(
    given: Given, stored: Snapshot, exact_ids: bool, remarks: Remarks, *, append: bool
) -> PostTable | None:
    """A table or a log replaces a stored one of either kind. Only its own kind is added to it."""
    old, new = (table and _keyed(table, exact_ids) for table in (stored.table, given.counts))
    source, is_log = stored.source, isinstance(given.ties, PostList)
    had_log, had = bool(source and source.posts), source and source.counts and source.counts.size
    if append and ((new and had_log) or (old and is_log)):
        raise InputError(
            f"{given.readings[-1].file} can't be added to the stored posts, since one has counts "
            "and the other responders; replace them by leaving out --append, or use another --db."
        )
    if old and new and append:
        whole = appended(old, new)
        known = old.rows.height + new.rows.height - whole.rows.height
        newer = f" {known:,} of them were here again, and count once, by their newer counts."
        remarks.notes.append(f"Added to the stored table, which had {had}.{newer * bool(known)}")
        return whole
    if old and (new or is_log):
        remarks.notes.append(f"Replaced the stored table, which had {had}.")
    elif source and new and had_log:
        remarks.notes.append(f"Replaced the stored log, which had {source.size}.")
    elif new and append:
        remarks.notes.append("There was no stored table of posts to add to, so this starts one.")
    if new or is_log or not old:
        return new
    if given.ties and not old.creators["key"].is_in(given.ties.users["key"].implode()).any():
        remarks.warn(
            "replaced-posts",
            f"The stored table of {had} has nobody from this network, so it was dropped.",
        )
        return None
    return old


def _keyed(table: PostTable, exact_ids: bool) -> PostTable:
    handles = table.rows["handle"].unique()
    key = pl.col("handle").replace_strict(handles, keys_of(handles, exact=exact_ids))
    return replace(table, rows=table.rows.with_columns(key=key))


def remark_on(catalogue: PostCatalogue, remarks: Remarks) -> None:
    """Say how the posts and the card fit together."""
    if card := catalogue.card:
        one_currency(catalogue.table.currency, card.reading.currency, card.reading.file)
        counted = catalogue.offers.filter(pl.any_horizontal(pl.col("^.*_posts$") > 0))
        if card.figures and (who := named(counted["handle"])):
            figures = listing(catalogue.summary.figures)
            remarks.notes.append(f"The {figures} of {who} come from posts, not from the sheet.")
    remarks.doubts.extend(_misfits(catalogue))


def _misfits(catalogue: PostCatalogue) -> Iterator[Doubt]:
    prices = catalogue.prices.join(catalogue.table.creators, "key", "semi", maintain_order="left")
    if catalogue.card and not catalogue.card.stated["key"].is_in(prices["key"].implode()).any():
        yield Doubt(
            "unmatched",
            f"No creator of the posts is in {catalogue.card.reading.file}; use the same handles in "
            "both, or for a new campaign name another --db.",
        )
    unlisted = prices.join(catalogue.stated, "key", "anti", maintain_order="left")
    if who := named(unlisted.filter(pl.col("cost").is_null())["handle"]):
        yield Doubt(
            "unpriced",
            f"There are posts but no price for {who}, who can't be hired; add their prices, or "
            "plan with --estimate-missing.",
        )
    if (left := catalogue.unassigned).height:
        kinds = left.select(pl.concat_str("platform", "format", separator=" ").str.strip_chars())
        names = listing([name or "not said" for name in kinds.to_series().unique().sort()], 4)
        yield Doubt(
            "unused-posts",
            f"{count(left.height, 'post')} ({names}) by {named(left['handle'])} count for nothing, "
            "since their creators have no price for such posts; add those prices to use them.",
        )
