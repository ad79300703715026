"""What a Python caller gives, as a dataset that is never stored, and the warnings of reading it."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import polars as pl

from planner.core.dataset import Dataset
from planner.core.errors import InputError, OptionError
from planner.core.options import IngestOptions
from planner.core.progress import Progress
from planner.core.source import FileAccount, IngestCommand
from planner.ingest.inputs import read_edges
from planner.loading.capped_lists import cap_warning
from planner.loading.commands import words_for
from planner.loading.frames import is_table, write_table
from planner.loading.given import check_call, read_given
from planner.loading.intake import network_and_catalogue
from planner.loading.remarks import Remarks
from planner.network import graph_input
from planner.network.assembly import UnpricedNetwork, assemble
from planner.network.build import build_network, dataset_from_graph
from planner.store import Snapshot

Account = TypeVar("Account", bound=FileAccount)


class Loaded(NamedTuple):
    dataset: Dataset
    warnings: tuple[str, ...]


def load_network(graph: Any, costs: graph_input.Costs | None, progress: Progress) -> Loaded:
    """A graph, or a table of ties. Users go by their exact names."""
    progress("Reading the network")
    if is_table(costs):
        raise InputError(
            "The costs are a table; give a dict by user, as dict(zip(users, prices)) makes, "
            "or give both tables to plan_creators."
        )
    dataset = _of_ties(graph, costs) if is_table(graph) else dataset_from_graph(graph, costs)
    return Loaded(dataset, tuple(doubt.text for doubt in dataset.source.doubts))


def load_creators(
    creators: object, lists: object, posts: object, options: IngestOptions, progress: Progress
) -> Loaded:
    """As `planner ingest LISTS --costs CREATORS --posts POSTS` into a new database."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        card = None if creators is None else _path(creators, folder / "creators")
        files, logs = _paths(lists, folder / "lists"), _paths(posts, folder / "posts")
        if not (card or files or logs):
            raise OptionError("There is nothing to read; give the creators as a table or a path.")
        check_call(files, card, logs, options)
        given = read_given(files, card, logs, options, pl.Series(dtype=pl.String), progress)
        remarks = Remarks(doubts=given.doubts)
        network, rates = network_and_catalogue(given, Snapshot(), False, remarks, progress)
    if not network:
        raise InputError(
            "The creators have no followers, views or engagement; add such a column or name it "
            "with followers_column, or give lists or posts."
        )
    command = IngestCommand(words=words_for(files, card, logs, options, append=False))
    dataset = assemble(network, rates, (command,))
    if tables := {path.name for path in (card, *files, *logs) if path and path.parent == folder}:
        dataset = _from_tables(dataset, tables)
    remarks.warn("capped-lists", cap_warning(dataset))
    return Loaded(dataset, tuple(doubt.text for doubt in remarks.doubts))


def _of_ties(table: object, costs: graph_input.Costs | None) -> Dataset:
    if costs is not None and not hasattr(costs, "keys"):
        raise InputError("A table's users have no numbers; give the costs as a dict by user.")
    with tempfile.TemporaryDirectory() as scratch:
        path = _path(table, Path(scratch, "ties"))
        try:
            edges = read_edges([path], IngestOptions(exact_ids=True))
        except InputError as error:
            raise InputError(
                f"{error} In place of flags, name the table's columns source (who reaches), "
                "target (who is reached) and, if there is one, weight or probability."
            ) from error
    users, ties = build_network(edges.users, edges.ties, edges.weights)
    network = UnpricedNetwork(
        users=users, ties=ties, weights=edges.weights, exact_ids=True, readings=edges.readings
    )
    card = None if costs is None else graph_input.given_prices(costs, users["key"])
    return _from_tables(assemble(network, card), {path.name})


def _paths(given: object, copy: Path) -> list[Path]:
    if not isinstance(given, list | tuple):
        return [] if given is None else [_path(given, copy)]
    return [_path(each, Path(f"{copy} {number}")) for number, each in enumerate(given, start=1)]


def _path(given: object, copy: Path) -> Path:
    """The caller's path, or `copy` once the caller's table is in it."""
    if isinstance(given, str | os.PathLike) and os.fspath(given):
        return Path(os.path.expanduser(given))  # noqa: PTH111 (Path's raises on ~$sheet.xlsx)
    if not is_table(given):
        what = "empty" if isinstance(given, str) else f"a {type(given).__name__}"
        raise OptionError(
            f"{copy.name} is {what}; give a pandas, Polars or Arrow table, or a path."
        )
    write_table(given, copy)
    return copy


def _from_tables(dataset: Dataset, tables: set[str]) -> Dataset:
    """Its account names no working copy, since no command could read that again."""

    def reworded(reading: Account) -> Account:
        if reading.file not in tables:
            return reading
        return replace(reading, layout=reading.layout.replace("Parquet", "given in Python", 1))

    source, counts = dataset.source, dataset.source.counts
    source = replace(
        source,
        edges=tuple(map(reworded, source.edges)),
        counts=counts and replace(counts, readings=tuple(map(reworded, counts.readings))),
        rate_card=source.rate_card and reworded(source.rate_card),
        commands=(),
    )
    return replace(dataset, source=source)
