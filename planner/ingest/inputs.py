"""Decide what each of the paths given is: ties of some kind, their nodes, or a creator sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.progress import Progress, silent
from planner.ingest.edges.edge_list import EdgeList, read_ties
from planner.ingest.edges.selection import (
    OtherTable,
    PathContents,
    sort_tables,
    ties_in,
    with_node_tables,
)
from planner.ingest.formats.detect import PathTables, tables_at
from planner.ingest.kinds.columns import Columns
from planner.ingest.kinds.owners import Creators, Owners, relation_of
from planner.ingest.rates.creator_sheet import card_keys, is_creator_sheet
from planner.ingest.tables import rate_words


@dataclass(frozen=True)
class Inputs:
    edges: EdgeList | None
    creator_sheet: Path | None  # to be read as a rate card


def read_inputs(
    paths: Sequence[Path],
    options: IngestOptions,
    progress: Progress = silent,
    *,
    creators: Creators | None = None,
) -> Inputs:
    """`creators` gives the keys on the rate card, which tell whose list a file is."""
    owners = Owners(options, creators)
    found = [tables_at(path, options.encoding, progress) for path in paths]
    contents = _contents(found, options, owners)
    sheet = next(iter(_creator_sheets(contents, options)), None)
    if sheet:  # its creators may be the owners of lists that had none
        owners = Owners(options, lambda: card_keys(sheet.file, options))
        rest = [each for each in found if sheet.file not in each.by_file]
        contents = _contents(rest, options, owners)
        for second in _creator_sheets(contents, options):
            raise InputError(
                f"Both {sheet.sheet.table.file} and {second.sheet.table.file} are tables of "
                "accounts; put the creators in one sheet, or name each list of followers like "
                "HANDLE_followers.csv."
            )
    ties = ties_in(contents)
    owners.check_account()
    return Inputs(
        read_ties(ties, options, progress) if ties else None, sheet.file if sheet else None
    )


def read_edges(
    paths: Sequence[Path], options: IngestOptions, progress: Progress = silent
) -> EdgeList:
    """As `read_inputs`, where every path must hold ties or their nodes."""
    owners = Owners(options)
    found = [tables_at(path, options.encoding, progress) for path in paths]
    ties = ties_in(_contents(found, options, owners))
    owners.check_account()
    return read_ties(ties, options, progress)


def _contents(
    found: Sequence[PathTables], options: IngestOptions, owners: Owners
) -> list[PathContents]:
    return with_node_tables([sort_tables(each, options, owners) for each in found], owners)


def _creator_sheets(contents: list[PathContents], options: IngestOptions) -> list[OtherTable]:
    """Those with prices first. A list of followers can have the same columns as one without."""

    def is_priced(other: OtherTable) -> bool:
        return any(map(rate_words.names_price, other.sheet.names))

    found = [
        other
        for each in contents
        if not each.ties and len(each.tables.by_file) == 1
        for other in each.others
        if is_priced(other) or not relation_of(other.sheet.table, each.tables.path)
        if is_priced(other) or not Columns(other.sheet).are_dated_posts
        if is_creator_sheet(other.sheet.table, options)
    ]
    return sorted(found, key=is_priced, reverse=True)
