"""The whole of `planner ingest`: read the files, build on what is stored, and store the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from planner.core.dataset import RateCard
from planner.core.errors import InputError, OptionError
from planner.core.options import IngestOptions
from planner.core.phrases import count
from planner.core.progress import Progress, silent
from planner.core.source import EdgeReading, Source
from planner.ingest import EdgeList, read_edges, read_rate_card
from planner.loading import carry_over
from planner.network.assembly import UnpricedNetwork, assemble
from planner.network.build import build_network
from planner.store import Database, Snapshot

_EDGE_OPTIONS = ("direction", "weights", "source_column", "target_column", "weight_column")


@dataclass(frozen=True, kw_only=True)
class Intake:
    source: Source
    readings: tuple[EdgeReading, ...]  # of this call's files
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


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
        card: RateCard | None
        if costs:
            progress("Reading the rate card")
            card = _read_card(costs, network, options, stored, remarks)
        else:
            card = carry_over.kept_card(stored, network.users["key"], network.exact_ids, remarks)
        progress("Storing the network")
        dataset = assemble(replace(network, invented=invented or network.invented), card)
        ties = network.ties if edges else None
        if database.save_network(stored, dataset, ties):
            return Intake(
                source=dataset.source,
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
) -> UnpricedNetwork:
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
    return UnpricedNetwork(
        users=users,
        ties=ties,
        readings=readings,
        weights=edge_list.weights,
        exact_ids=options.exact_ids,
        invented=invented,
    )


def _stored(stored: Snapshot, options: IngestOptions, path: Path) -> UnpricedNetwork:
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
    return UnpricedNetwork(
        users=users.drop("cost", "name", "value"),
        ties=ties,
        readings=stored.source.edges,
        weights=stored.source.weights,
        exact_ids=stored.source.exact_ids,
        invented=stored.source.invented,
        log=stored.log,
    )


def _read_card(
    path: Path,
    network: UnpricedNetwork,
    options: IngestOptions,
    stored: Snapshot,
    remarks: carry_over.Remarks,
) -> RateCard:
    card = read_rate_card(path, network.users["key"], replace(options, exact_ids=network.exact_ids))
    remarks.warnings.extend(card.reading.warnings)
    if stored.card:
        remarks.notes.append(f"Replaced the stored rate card, {stored.card.reading.file}.")
    return card


def _size(source: Source) -> str:
    return f"{source.users:,} users and {count(source.ties, 'tie')}"
