"""Of all the tables in the files, folders, archives and workbooks given, those to read as ties."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.phrases import listing
from planner.core.source import EDGE_LIST
from planner.ingest.edges.lookalikes import matrix_as_ties
from planner.ingest.edges.node_table import node_table
from planner.ingest.edges.tie_ends import edge_sheet, known_ends
from planner.ingest.edges.tie_table import NoTiesError, TieTable, identify
from planner.ingest.formats.detect import PathTables, split_one_column
from planner.ingest.kinds.owners import Owners, first_refusal, relation_of
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import Table

_ROWS_OF_NOTES = 5
_CELLS_OF_NOTES = 200


@dataclass(frozen=True)
class OtherTable:
    """A table that holds no ties."""

    sheet: Sheet
    file: Path
    refusal: InputError


@dataclass
class PathContents:
    """What one of the paths given turned out to hold."""

    tables: PathTables
    ties: list[TieTable] = field(default_factory=list)
    others: list[OtherTable] = field(default_factory=list)


def sort_tables(tables: PathTables, options: IngestOptions, owners: Owners) -> PathContents:
    path, found = tables.path, PathContents(tables)
    for file, inside in tables.by_file.items():
        ties, others = _choose(inside, file, path, options, owners)
        found.ties += ties
        found.others += others
    if options.account is not None:  # it fits any list, but a download also lists whom one blocked
        strays = [t for t in found.ties if t.is_list and not relation_of(t.sheet.table, path)]
        if kept := [t for t in found.ties if not any(t is stray for stray in strays)]:
            _warn_of_unread(kept[0], [each.sheet.table for each in strays])
            found.ties = kept
    return found


def with_node_tables(contents: Sequence[PathContents], owners: Owners) -> list[PathContents]:
    """Pair each edge list with a table of its nodes, which is then no longer among the others."""
    spare = [other.sheet for each in contents for other in each.others]
    spare = [sheet for sheet in spare if not any(map(rate_words.names_price, sheet.names))]
    used: list[Sheet] = []

    def paired(ties: TieTable) -> TieTable:
        if ties.kind != EDGE_LIST:
            return ties
        for sheet in spare:
            if nodes := node_table(sheet, ties.sheet, ties.ends, owners, is_named=True):
                used.append(sheet)
                return replace(ties, nodes=nodes)
        beside = ties.beside if ties.sheet.table.nodes is None else ()
        found = (
            node_table(sheet, ties.sheet, ties.ends, owners, is_named=False) for sheet in beside
        )
        return replace(ties, nodes=next(filter(None, found), None))

    kept = []
    for each, ties in [(each, list(map(paired, each.ties))) for each in contents]:
        others = [other for other in each.others if not any(other.sheet is one for one in used)]
        if ties or len(others) == len(each.others):
            kept.append(replace(each, ties=ties, others=others))
    return kept


def ties_in(contents: Sequence[PathContents]) -> list[TieTable]:
    """A path without ties is refused. In a folder that has some, other files are passed over."""
    for each in contents:
        refusals = [*(other.refusal for other in each.others), *each.tables.unread]
        if not each.ties:
            raise first_refusal(refusals)
        each.ties[0].warnings.extend(f"Passed over: {refusal}" for refusal in refusals)
    return [ties for each in contents for ties in each.ties]


def _choose(
    tables: list[Table], file: Path, path: Path, options: IngestOptions, owners: Owners
) -> tuple[list[TieTable], list[OtherTable]]:
    """One file's lists and exports; or else the one table that is most like an edge list."""
    found: list[TieTable | OtherTable] = []
    for table in map(split_one_column, tables):
        may_be_matrix = options.header is not False and options.source_column is None
        matrix = matrix_as_ties(table) if may_be_matrix and table.nodes is None else None
        sheet = edge_sheet(matrix or table, options)
        try:
            found.append(identify(sheet, path, options, owners))
        except InputError as refusal:
            if len(tables) == 1 and not isinstance(refusal, NoTiesError):
                raise
            found.append(OtherTable(sheet, file, refusal))
    found.sort(key=_likeness, reverse=True)
    ties = [each for each in found if isinstance(each, TieTable)]
    others = [each for each in found if isinstance(each, OtherTable)]
    lists = [each for each in ties if each.kind != EDGE_LIST]
    edge_lists = [each for each in ties if each.kind == EDGE_LIST]
    if lists and not any(known_ends(each.sheet) for each in edge_lists):
        unread = [each.sheet.table for each in edge_lists] + [each.sheet.table for each in others]
        own = lists[0].sheet.table.file  # JSON has many small tables beside its list
        _warn_of_unread(lists[0], [t for t in unread if t.file != own or t.unit == "row"])
        return lists, []
    best = edge_lists[0] if lists else found[0]
    if isinstance(best, OtherTable):
        return [], others
    _check_rivals(best, [each for each in edge_lists[1:] if _likeness(each) == _likeness(best)])
    _warn_of_unread(best, [each.sheet.table for each in lists])
    return [replace(best, beside=tuple(each.sheet for each in others))], []


def _likeness(found: TieTable | OtherTable) -> tuple[int, ...]:
    """How like an edge list the table is, the weightiest sign first."""
    sheet = found.sheet
    name = sheet.table.part or sheet.table.file.partition(" in ")[0]
    is_named = bool(known_ends(sheet))
    return (
        bool(sheet.rows) and sheet.width > 1,
        is_named,
        not any(map(rate_words.names_price, sheet.names)) or is_named,
        vocab.has(name, vocab.TIES) or is_named,
        len(sheet.rows) > _ROWS_OF_NOTES or is_named,
        0 if isinstance(found, OtherTable) else 1 if is_named or _has_a_repeat(found) else -1,
    )


def _has_a_repeat(ties: TieTable) -> bool:
    """A page of contents or a glossary has two columns too, with hardly anything in them twice."""
    users = ties.sheet.values(ties.ends.first) + ties.sheet.values(ties.ends.second)
    return (
        ties.kind != EDGE_LIST or len(users) > _CELLS_OF_NOTES or len(set(users)) < 0.9 * len(users)
    )


def _check_rivals(best: TieTable, rivals: list[TieTable]) -> None:
    table, others = best.sheet.table, (each.sheet.table for each in rivals)
    for rival in [each for each in others if not vocab.has(each.part, vocab.NODES)][:3]:
        if rival.file != table.file:
            raise InputError(
                f"Both {table.file} and {rival.file} could be the edge list; "
                "unpack the archive and name the files to read."
            )
        best.warnings.append(
            f"{table.file} may have ties in {rival.part!r} too, but only {table.part!r} was "
            "read; save the other as a file of its own to add it."
        )


def _warn_of_unread(ties: TieTable, tables: list[Table]) -> None:
    names = [table.part if table.file == ties.sheet.table.file else table.file for table in tables]
    if names:
        ties.warnings.append(
            f"Passed over {listing(list(dict.fromkeys(names)))}; to read one, save it as a file "
            "of its own and name it."
        )
