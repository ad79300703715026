"""What a later ingest takes from an earlier one: the rate card and, with --append, the ties."""

from dataclasses import dataclass, field, replace

import polars as pl

from planner.core.dataset import RateCard
from planner.core.errors import InputError
from planner.core.options import IngestOptions, Weights
from planner.core.phrases import listing
from planner.core.source import Source
from planner.ingest import EdgeList, user_key
from planner.store import Snapshot

_WEIGHTS = {
    Weights.STRENGTH: "weighted by strength",
    Weights.PROBABILITY: "weighted by probability",
    Weights.COUNT: "weighted by their count of rows",
    Weights.NONE: "unweighted",
}
_MOST_NAMED = 5


@dataclass
class Remarks:
    """What to tell the user once the ingest is stored."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def check_appendable(
    source: Source, edge_list: EdgeList, options: IngestOptions, remarks: Remarks
) -> None:
    """Refuse ties that can't be mixed with the stored ones, and warn of likely slips."""
    if options.exact_ids != source.exact_ids:
        how, remedy = ("with", "add") if source.exact_ids else ("without", "drop")
        raise InputError(
            f"The stored network was read {how} --exact-ids, and appended ids must be matched "
            f"the same way; {remedy} that option, or replace the network by leaving out --append."
        )
    if edge_list.weights != source.weights:
        raise InputError(
            f"The stored ties are {_WEIGHTS[source.weights]}, but those of "
            f"{edge_list.readings[0].file} are {_WEIGHTS[edge_list.weights]}; read them alike with "
            f"--weights {source.weights}, or replace the network by leaving out --append."
        )
    latest = source.edges[-1].direction
    for reading in edge_list.readings:
        if options.direction is None and reading.direction != latest:
            remarks.warnings.append(
                f"{reading.file} was read as --direction {reading.direction}, but the file before "
                f"it as {latest}. If that is wrong, ingest all the files again with --direction."
            )
        if source.weights != Weights.NONE and reading in source.edges:
            remarks.warnings.append(
                f"{reading.file} seems to have been ingested before, so its weights now count "
                "again. If that is wrong, ingest all the files again without --append."
            )


def appended(
    users: pl.DataFrame, ties: pl.DataFrame, edge_list: EdgeList
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The stored network and an edge list, as one edge list's users and rows."""
    known = users.select("handle", "key")
    everyone = pl.concat([known, edge_list.users.join(known, on="key", how="anti")], how="diagonal")
    numbers = everyone.select("key", number=pl.int_range(pl.len(), dtype=pl.Int32))
    number = edge_list.users.join(numbers, on="key", maintain_order="left")["number"]
    rows = edge_list.ties.with_columns(
        source=number.gather(edge_list.ties["source"]),
        target=number.gather(edge_list.ties["target"]),
    )
    if "weight" in ties.columns and "weight" not in rows.columns:
        rows = rows.with_columns(weight=1.0)
    return everyone, pl.concat([ties, rows], how="diagonal")


def kept_card(
    stored: Snapshot, keys: pl.Series, exact_ids: bool, remarks: Remarks
) -> RateCard | None:
    """The stored rate card, matched against a new network; None if it prices none of its users."""
    if not (stored.card and stored.source):
        return None
    card = stored.card if stored.source.exact_ids == exact_ids else _rekeyed(stored.card, exact_ids)
    file = card.reading.file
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
        warnings = (
            f"{file} prices users who are not in the network, and so can't be hired: {named}.",
        )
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
    new_key = pl.col("key").replace_strict(card.prices["key"], prices["key"])
    return replace(card, prices=prices, traits=card.traits.with_columns(new_key))
