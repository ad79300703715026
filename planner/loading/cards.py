"""The rate card that an ingest stores: a new one, the stored one, or one laid over the other."""

from dataclasses import replace
from pathlib import Path

import polars as pl

from planner.core.dataset import RateCard
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.phrases import listing
from planner.ingest import offers_in_cells, read_rate_card, unpricing_warning, user_key
from planner.loading.given import typed_paths
from planner.loading.remarks import Remarks
from planner.store import Snapshot

_MOST_NAMED = 5


def new_card(
    path: Path,
    keys: pl.Series | None,
    options: IngestOptions,
    stored: RateCard | None,
    remarks: Remarks,
    *,
    append: bool,
) -> RateCard:
    """`keys` are the network's; with none, the card's own creators are the users."""
    onto = stored if append else None
    is_sought = not onto or onto.reading.figures_sought
    if onto and not is_sought:
        onto = replace(onto, offers=offers_in_cells(onto))
    card = read_rate_card(path, keys, options, onto=onto)
    reading = replace(card.reading, path=typed_paths([path])[0], figures_sought=is_sought)
    card = replace(card, reading=reading)
    remarks.warnings.extend(card.reading.warnings)
    if stored and append:
        remarks.notes.append(f"Added to the stored rate card, {name_of(stored)}.")
    elif stored:
        remarks.notes.append(f"Replaced the stored rate card, {name_of(stored)}.")
        if warning := unpricing_warning(_still_hireable(stored, keys), card):
            remarks.warnings.append(warning)
        if stored.offers is not None and card.offers is None and _shares_users(stored, keys):
            remarks.warnings.append(
                f"{card.reading.file} has no {listing(stored.reading.figures, word='or')}, which "
                f"{name_of(stored)} had; to keep them, ingest that again, then "
                f"{card.reading.file} with --append."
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
    if keys is None or (stored.offers is not None and _shares_users(stored, keys)):
        return stored
    return replace(stored, prices=stored.prices.filter(pl.col("key").is_in(keys.implode())))


def _shares_users(card: RateCard, keys: pl.Series | None) -> bool:
    """If not, the card was another campaign's, and nothing of it is missed."""
    return keys is None or card.prices["key"].is_in(keys.implode()).any()


def kept_card(
    stored: Snapshot, keys: pl.Series, exact_ids: bool, remarks: Remarks
) -> RateCard | None:
    """The stored rate card, matched against a new network; None if it prices none of its users."""
    if not (stored.card and stored.source):
        return None
    card = stored.card if stored.source.exact_ids == exact_ids else _rekeyed(stored.card, exact_ids)
    file = name_of(card)
    inside = card.prices["key"].is_in(keys.implode())
    if card.prices["cost"].filter(inside).is_null().all():
        remarks.warnings.append(
            f"The stored rate card, {file}, prices nobody in this network, so it was dropped and "
            "prices are estimates; give this network's card with --costs."
        )
        return None
    matched = int(inside.sum())
    remarks.notes.append(
        f"Kept the stored rate card, {file}, which matches {matched:,} of {len(keys):,} users."
    )
    warnings: tuple[str, ...] = ()
    if len(outside := card.prices.filter(~inside & pl.col("cost").is_not_null())["handle"]):
        named = listing(outside.head(_MOST_NAMED).to_list(), _MOST_NAMED, total=len(outside))
        fate = "can be hired only by its figures" if card.reading.figures else "can't be hired"
        warnings = (f"{file} prices users who are not in the network, and so {fate}: {named}.",)
    remarks.warnings.extend(warnings)
    return replace(card, reading=replace(card.reading, matched=matched, warnings=warnings))


def _rekeyed(card: RateCard, exact_ids: bool) -> RateCard:
    prices = card.prices.with_columns(key=user_key(pl.col("handle"), exact=exact_ids))
    if len(
        clashing := prices.filter(pl.col("key").is_duplicated()).sort("key", "handle")["handle"]
    ):
        raise InputError(
            f"Without --exact-ids, {clashing[0]!r} and {clashing[1]!r} of the stored rate card are "
            "one user; add --exact-ids, or give a card with one row a user with --costs."
        )
    return card.with_keys(prices["key"])
