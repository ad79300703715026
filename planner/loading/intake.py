"""The whole of `planner ingest`: read the files, build on what is stored, and store the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from planner.core.errors import InputError, OptionError
from planner.core.options import IngestOptions, Weights
from planner.core.progress import Progress, silent
from planner.core.source import EdgeReading, Source
from planner.ingest import EdgeList, read_edges, read_rate_card
from planner.loading import carry_over
from planner.network import pricing
from planner.network.build import build_network
from planner.network.fingerprint import fingerprint
from planner.store import Card, Database, Snapshot

_EDGE_OPTIONS = ("direction", "weights", "source_column", "target_column", "weight_column")


@dataclass(frozen=True, kw_only=True)
class Intake:
    source: Source
    readings: tuple[EdgeReading, ...]  # of this call's files
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class _Unpriced:
    users: pl.DataFrame  # unpriced
    ties: pl.DataFrame
    readings: tuple[EdgeReading, ...]  # of every file that it came from
    weights: Weights
    exact_ids: bool
    invented: bool


def ingest_files(
    database: Database,
    edges: Sequence[Path],
    costs: Path | None,
    options: IngestOptions,
    *,
    append: bool = False,
    invented: bool = False,
    progress: Progress = silent,
) -> Intake:
    """Store a network, a rate card or both, in one transaction."""
    _check_call(edges, costs, options, append)
    database.check_writable()
    edge_list = read_edges(edges, options, progress) if edges else None
    readings = edge_list.readings if edge_list else ()
    # The database is held only to read and to write. Should another ingest get in between,
    # this one starts again from what that one stored.
    while True:
        stored = database.snapshot(with_network=append or not edges)
        remarks = carry_over.Remarks(
            warnings=[text for each in readings for text in each.all_warnings]
        )
        if edge_list:
            progress("Merging ties")
            network = _built(edge_list, stored, options, append, remarks)
        else:
            network = _stored(stored, options, database.path)
        card: Card | None
        if costs:
            progress("Reading the rate card")
            card = _read_card(costs, network, options, stored, remarks)
        else:
            card = carry_over.kept_card(stored, network.users["key"], network.exact_ids, remarks)
        progress("Storing the network")
        users, source = _priced(network, card, invented)
        if database.save_network(stored, source, users, network.ties if edges else None, card):
            return Intake(
                source=source,
                readings=readings,
                notes=tuple(remarks.notes),
                warnings=tuple(dict.fromkeys(remarks.warnings)),
            )


def _check_call(
    edges: Sequence[Path], costs: Path | None, options: IngestOptions, append: bool
) -> None:
    """Refuse an option that would have no effect, since its user would think that it had."""
    if not edges and not costs:
        raise OptionError("Name an edge list, or a rate card with --costs, or both.")
    if append and not edges:
        raise OptionError(
            "--append adds ties, and no edge list is named. A rate card is always replaced "
            "whole, so give --costs the complete card, without --append."
        )
    idle = (() if edges else _EDGE_OPTIONS) + (() if costs else ("user_column", "cost_column"))
    for name in idle:
        if getattr(options, name) is not None:
            missing = "a rate card with --costs" if edges else "the edge list"
            raise OptionError(
                f"--{name.replace('_', '-')} has no file to apply to; name {missing}, or drop it."
            )


def _built(
    edge_list: EdgeList,
    stored: Snapshot,
    options: IngestOptions,
    append: bool,
    remarks: carry_over.Remarks,
) -> _Unpriced:
    users, rows, readings, invented = edge_list.users, edge_list.ties, edge_list.readings, False
    if stored.source and stored.network:
        carry_over.check_appendable(stored.source, edge_list, options, remarks)
        users, rows = carry_over.appended(*stored.network, edge_list)
        readings, invented = stored.source.edges + readings, stored.source.invented
        remarks.notes.append(f"Added to the stored network, which had {_size(stored.source)}.")
    elif stored.source:
        remarks.notes.append(f"Replaced the stored network, which had {_size(stored.source)}.")
    elif append:
        remarks.notes.append("There was no stored network to add to, so this starts one.")
    users, ties = build_network(users, rows, edge_list.weights)
    return _Unpriced(
        users=users,
        ties=ties,
        readings=readings,
        weights=edge_list.weights,
        exact_ids=options.exact_ids,
        invented=invented,
    )


def _stored(stored: Snapshot, options: IngestOptions, path: Path) -> _Unpriced:
    if not (stored.source and stored.network):
        raise InputError(
            f"There is no network in {path} for these prices; name the edge list too, as in "
            "`planner ingest edges.csv --costs costs.csv`."
        )
    if options.exact_ids and not stored.source.exact_ids:
        raise InputError(
            "The stored network was read without --exact-ids; drop the option, or name the "
            "edge list too, to read it again."
        )
    users, ties = stored.network
    return _Unpriced(
        users=users.drop("cost", "name", "value"),
        ties=ties,
        readings=stored.source.edges,
        weights=stored.source.weights,
        exact_ids=stored.source.exact_ids,
        invented=stored.source.invented,
    )


def _read_card(
    path: Path,
    network: _Unpriced,
    options: IngestOptions,
    stored: Snapshot,
    remarks: carry_over.Remarks,
) -> Card:
    card = read_rate_card(path, network.users["key"], replace(options, exact_ids=network.exact_ids))
    remarks.warnings.extend(card.reading.warnings)
    if stored.card:
        remarks.notes.append(f"Replaced the stored rate card, {stored.card.reading.file}.")
    return Card(card.prices, card.traits, card.reading)


def _priced(network: _Unpriced, card: Card | None, invented: bool) -> tuple[pl.DataFrame, Source]:
    if card:
        users = pricing.with_prices(network.users, card.prices)
        traits = pricing.numbered_traits(users, card.traits)
    else:
        users, traits = pricing.with_estimates(network.users), pricing.NO_TRAITS
    ties = network.ties.drop("mirrored", strict=False)
    return users, Source(
        edges=network.readings,
        rate_card=card.reading if card else None,
        weights=network.weights,
        exact_ids=network.exact_ids,
        users=users.height,
        ties=ties.height,
        hireable=users["cost"].count(),
        fingerprint=fingerprint(users, ties, traits, network.weights),
        invented=invented or network.invented,
    )


def _size(source: Source) -> str:
    return f"{source.users:,} users and {source.ties:,} {'tie' if source.ties == 1 else 'ties'}"
