"""The whole of `planner ingest`: read the files, build on what is stored, and store the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from planner.core.dataset import RateCard
from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.progress import Progress, silent
from planner.core.source import EdgeReading, IngestCall, Source
from planner.ingest.values.ids import current_keys
from planner.loading import cards
from planner.loading.capped_lists import cap_warning
from planner.loading.given import Given, check_call, read_given, typed_paths
from planner.loading.networks import new_network, stored_network
from planner.loading.remarks import Remarks
from planner.network.assembly import UnpricedNetwork, assemble, network_of_sheet
from planner.store import Database, Snapshot


@dataclass(frozen=True, kw_only=True)
class Intake:
    source: Source
    readings: tuple[EdgeReading, ...]  # of this call's files
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def ingest_files(
    database: Database,
    files: Sequence[Path],
    costs: Path | None,
    options: IngestOptions,
    *,
    posts: Sequence[Path] = (),
    append: bool = False,
    invented: bool = False,
    progress: Progress = silent,
) -> Intake:
    """Store ties or a log of posts, a rate card, or both, in one transaction.

    `files` are edge lists, lists of followers or a creator sheet. `append` adds to the stored ties
    or log; if none are given, it adds to the stored rate card.
    """
    check_call(files, costs, posts, options)
    database.check_writable()
    stored_keys = pl.Series("key", dtype=pl.String) if costs else database.card_keys()
    stored_keys = current_keys(stored_keys, exact=options.exact_ids)
    given = read_given(files, costs, posts, options, stored_keys, progress)
    # The database is held only to read and to write. Should another ingest get in between,
    # this one starts again from what that one stored.
    while True:
        stored = _with_current_keys(database.snapshot(with_network=append or not given.ties))
        remarks = Remarks(warnings=[text for each in given.readings for text in each.all_warnings])
        network, card = network_and_card(given, stored, options, append, remarks, progress)
        if not network:
            raise _nothing_to_price(stored, database.path)
        progress("Storing the network")
        dataset = assemble(replace(network, invented=invented or network.invented), card)
        if warning := cap_warning(dataset):
            remarks.warnings.append(warning)
        keeps_ties = not given.ties and dataset.source.ties
        if database.save_network(stored, dataset, None if keeps_ties else network.ties):
            return Intake(
                source=dataset.source,
                readings=given.readings,
                notes=tuple(remarks.notes),
                warnings=tuple(dict.fromkeys(remarks.warnings)),
            )


def _with_current_keys(stored: Snapshot) -> Snapshot:
    """The first release left a percent-encoded handle as it was, so new files wouldn't match it."""
    card, network = stored.card, stored.network
    exact = bool(stored.source and stored.source.exact_ids)
    if card and not (keys := current_keys(card.prices["key"], exact=exact)).equals(
        card.prices["key"]
    ):
        card = card.with_keys(keys)
    if network:
        users, ties = network
        network = users.with_columns(current_keys(users["key"], exact=exact)), ties
    return replace(stored, card=card, network=network)


def network_and_card(
    given: Given,
    stored: Snapshot,
    options: IngestOptions,
    append: bool,
    remarks: Remarks,
    progress: Progress,
) -> tuple[UnpricedNetwork | None, RateCard | None]:
    """There is no network if there are neither ties nor a creator sheet."""
    network: UnpricedNetwork | None
    if given.ties:
        progress("Merging ties")
        network = new_network(
            given.ties, _call(given, stored), stored, options, remarks, append=append
        )
        if not given.card:
            return network, cards.kept_card(
                stored, network.users["key"], network.exact_ids, remarks
            )
    else:
        network = stored_network(stored)
        if stored.source and (network or append):
            options = _matching_ids_as(stored.source, options)
    assert given.card
    progress("Reading the rate card")
    keys, merges = network.users["key"] if network else None, append and not given.ties
    card = cards.new_card(given.card, keys, options, stored.card, remarks, append=merges)
    if not network and card.offers is not None:
        is_invented = bool(merges and stored.source and stored.source.invented)
        network = replace(network_of_sheet(card, options.exact_ids), invented=is_invented)
    return network, card


def _call(given: Given, stored: Snapshot) -> IngestCall:
    kept = stored.card.reading.first.path if stored.card else None
    card = typed_paths([given.card])[0] if given.card else kept
    return IngestCall(paths=given.paths, readings=len(given.readings), card=card)


def _matching_ids_as(source: Source, options: IngestOptions) -> IngestOptions:
    if options.exact_ids and not source.exact_ids:
        remedy = "name its files too, to read it again" if source.ties else "leave out --append"
        raise InputError(
            f"The stored network was read without --exact-ids; drop the option, or {remedy}."
        )
    return replace(options, exact_ids=source.exact_ids)


def _nothing_to_price(stored: Snapshot, path: Path) -> InputError:
    if stored.card:
        return InputError(
            "This rate card has no followers, views or engagement, so it can't replace the stored "
            f"creator sheet, {cards.name_of(stored.card)}; add --append to update its prices."
        )
    return InputError(
        f"There is no network in {path} for these prices; name the edge list too, as in "
        "`planner ingest edges.csv --costs costs.csv`, or give the card a column of followers."
    )
