"""The rate card that an ingest stores: a new one, the stored one, or one laid over the other."""

from dataclasses import replace

import polars as pl

from planner.core.catalogue import RateCard
from planner.core.catalogue.posts import PostTable
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.phrases import listing
from planner.core.source import Doubt
from planner.ingest.rates.rate_card import CardSource
from planner.ingest.values.ids import user_key
from planner.loading.card_warnings import named, unpricing_warning
from planner.loading.catalogues import read_catalogue, users_of
from planner.loading.remarks import Remarks
from planner.store import Snapshot


def new_card(
    source: CardSource,
    keys: pl.Series | None,
    posts: PostTable | None,
    options: IngestOptions,
    stored: RateCard | None,
    remarks: Remarks,
    *,
    append: bool,
) -> RateCard:
    """`keys` are the network's; with none, the card's own creators are the users."""
    card = read_catalogue(source, keys, options, onto=stored if append else None, posts=posts)
    remarks.doubts.extend(card.reading.doubts)
    if stored and append:
        remarks.notes.append(f"Added to the stored rate card, {name_of(stored)}.")
    elif stored:
        remarks.notes.append(f"Replaced the stored rate card, {name_of(stored)}.")
        remarks.warn("replaced-card", unpricing_warning(_still_hireable(stored, keys), card))
        if stored.figures and not card.figures and _shares_users(stored, keys):
            remarks.warn(
                "replaced-card",
                f"{card.reading.file} has no {listing(stored.figures, word='or')}, which "
                f"{name_of(stored)} had; to keep them, ingest that again, then "
                f"{card.reading.file} with --append.",
            )
    elif append:
        remarks.notes.append("There was no stored rate card to add to, so this starts one.")
    return card


def name_of(card: RateCard) -> str:
    """Its file, and those that were added to it."""
    first, *added = (each.file for each in (*card.reading.earlier, card.reading))
    return f"{first} (with {listing(added)})" if added else first


def _still_hireable(stored: RateCard, keys: pl.Series | None) -> RateCard:
    """Nobody loses by a new card who is outside the network, unless a sheet had their figures."""
    if keys is None or (stored.figures and _shares_users(stored, keys)):
        return stored
    return replace(stored, stated=stored.stated.filter(pl.col("key").is_in(keys.implode())))


def _shares_users(card: RateCard, keys: pl.Series | None) -> bool:
    """If not, the card was another campaign's, and nothing of it is missed."""
    return keys is None or card.prices["key"].is_in(keys.implode()).any()


def kept_card(
    stored: Snapshot,
    network: pl.Series | None,
    posts: PostTable | None,
    exact_ids: bool,
    remarks: Remarks,
) -> RateCard | None:
    """The stored rate card, matched against new users; None if it prices none of them."""
    if not (stored.card and stored.source):
        return None
    card = stored.card if stored.source.exact_ids == exact_ids else _rekeyed(stored.card, exact_ids)
    file, keys = name_of(card), users_of(network, posts)
    assert keys is not None
    if network is None and card.figures:  # its creators are users in their own right
        remarks.notes.append(f"Kept the stored creator sheet, {file}.")
        return card
    if (
        not (card.figures or (posts and posts.has_formats))
        and card.offers["key"].is_duplicated().any()
    ):
        remarks.warn(
            "replaced-card",
            f"The stored rate card, {file}, has offers that only the earlier posts could tell "
            "apart, so it was dropped; give it again with --costs and --deliverable.",
        )
        return None
    inside = card.prices["key"].is_in(keys.implode())
    if card.prices["cost"].filter(inside).is_null().all():
        remarks.warn(
            "replaced-card",
            f"The stored rate card, {file}, prices nobody in this network, so it was dropped and "
            "prices are estimates; give this network's card with --costs.",
        )
        return None
    matched = int(inside.sum())
    remarks.notes.append(
        f"Kept the stored rate card, {file}, which matches {matched:,} of {len(keys):,} users."
    )
    doubts = []
    if len(outside := card.prices.filter(~inside & pl.col("cost").is_not_null())["handle"]):
        fate = "can be hired only by its figures" if card.figures else "can't be hired"
        text = f"{file} prices users who are not in the network, and so {fate}: {named(outside)}."
        doubts.append(Doubt("unmatched", text))
    remarks.doubts.extend(doubts)
    return replace(card, reading=replace(card.reading, matched=matched).with_doubts(doubts))


def _rekeyed(card: RateCard, exact_ids: bool) -> RateCard:
    prices = card.prices.with_columns(key=user_key(pl.col("handle"), exact=exact_ids))
    if len(
        clashing := prices.filter(pl.col("key").is_duplicated()).sort("key", "handle")["handle"]
    ):
        raise InputError(
            f"Without --exact-ids, {clashing[0]!r} and {clashing[1]!r} of the stored rate card are "
            "one user; add --exact-ids, or give a card with one row a user with --costs."
        )
    return card.with_keys(card.prices["key"], prices["key"])
