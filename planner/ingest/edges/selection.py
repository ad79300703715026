"""Of all the tables in the files, folders, archives and workbooks given, those to read as ties."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.core.phrases import listing
from planner.core.progress import Progress
from planner.ingest.edges.lookalikes import matrix_as_ties
from planner.ingest.edges.node_table import NodeTable, node_table
from planner.ingest.edges.tie_ends import edge_sheet, known_ends
from planner.ingest.edges.tie_table import EDGE_LIST, NoTiesError, TieTable, identify
from planner.ingest.formats.detect import NoTableError, read_tables, split_one_column
from planner.ingest.io.unpack import files_in
from planner.ingest.kinds.owners import Owners, relation_of
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.sheet import Sheet
from planner.ingest.tables.table import Table

_ROWS_OF_NOTES = 5


@dataclass(frozen=True)
class _Other:
    """A table that holds no ties."""

    sheet: Sheet
    file: Path
    refusal: InputError


@dataclass
class Selection:
    options: IngestOptions
    owners: Owners
    progress: Progress
    is_creator_sheet: Callable[[Table, IngestOptions], bool] | None = None
    ties: list[TieTable] = field(default_factory=list)
    nodes: dict[int, NodeTable] = field(default_factory=dict)  # by place in `ties`
    creator_sheets: list[Path] = field(default_factory=list)

    def add(self, paths: Sequence[Path]) -> None:
        # What a table without ties is depends on the others, so those wait until all are seen.
        for path, mine, others, unread in [self._read(path) for path in paths]:
            left = [other for other in others if not self._has_use(other, path)]
            refusals = [*(other.refusal for other in left), *unread]
            if not mine and len(left) == len(others):
                raise refusals[0]
            if mine:
                mine[0].warnings.extend(f"Passed over: {refusal}" for refusal in refusals)
        self.owners.check_account()

    def _read(self, path: Path) -> tuple[Path, list[TieTable], list[_Other], list[InputError]]:
        found, others, unread = [], [], list[InputError]()
        for file, name in files_in(path).items():
            self.progress(f"Reading {name}")
            try:
                tables = read_tables(file, self.options.encoding, self.progress, name)
            except NoTableError as refusal:
                unread.append(refusal)
                continue
            ties, rest = self._choose(tables, file, path)
            found += ties
            others += rest
        found = [replace(each, origin=path.name) for each in self._without_strays(found, path)]
        self.ties += found
        return path, found, others, unread

    def _choose(
        self, tables: list[Table], file: Path, path: Path
    ) -> tuple[list[TieTable], list[_Other]]:
        """One file's lists and exports; or else the one table that is most like an edge list."""
        sheets = [self._sheet(split_one_column(table)) for table in tables]
        found: list[TieTable | _Other] = []
        for sheet in sheets:
            try:
                found.append(identify(sheet, path, self.options, self.owners))
            except InputError as refusal:
                if len(sheets) == 1 and not isinstance(refusal, NoTiesError):
                    raise
                found.append(_Other(sheet, file, refusal))
        others = [each for each in found if isinstance(each, _Other)]
        lists = [each for each in found if isinstance(each, TieTable) and each.kind != EDGE_LIST]
        is_named = any(
            isinstance(e, TieTable) and e.kind == EDGE_LIST and known_ends(e.sheet) for e in found
        )
        if lists and not is_named:
            unread = [each.sheet.table for each in found if not any(each is one for one in lists)]
            _warn_of_unread(
                lists[0], [each for each in unread if each.file != lists[0].sheet.table.file]
            )
            return lists, []
        likeness = [_likeness(each) for each in found]
        best, *rivals = (
            e for e, score in zip(found, likeness, strict=True) if score == max(likeness)
        )
        if isinstance(best, _Other):
            return [], [best]
        table = best.sheet.table
        rivals = [e for e in rivals if isinstance(e, TieTable) and not vocab.has(e.sheet.table.part, vocab.NODES)]
        for rival in (each.sheet.table for each in rivals[:3]):
            if rival.file != table.file:
                raise InputError(
                    f"Both {table.file} and {rival.file} could be the edge list; "
                    "unpack the archive and name the files to read."
                )
            best.warnings.append(
                f"{table.file} may have ties in {rival.part!r} too, but only {table.part!r} was "
                "read; save the other as a file of its own to add it."
            )
        _warn_of_unread(best, [each.sheet.table for each in lists if each is not best])
        return [replace(best, beside=tuple(each.sheet for each in others))], []

    def _sheet(self, table: Table) -> Sheet:
        options = self.options
        may_be_matrix = options.header is not False and options.source_column is None
        matrix = matrix_as_ties(table) if may_be_matrix and table.nodes is None else None
        return edge_sheet(matrix or table, options)

    def _without_strays(self, found: list[TieTable], path: Path) -> list[TieTable]:
        """--account fits any list, but a platform's download also lists whom one has blocked."""
        if self.options.account is None:
            return found
        is_stray = [each.is_list and not relation_of(each.sheet.table, path) for each in found]
        kept = [each for each, stray in zip(found, is_stray, strict=True) if not stray]
        if kept:
            strays = [each for each, stray in zip(found, is_stray, strict=True) if stray]
            _warn_of_unread(kept[0], [each.sheet.table for each in strays])
        return kept or found

    def _has_use(self, other: _Other, path: Path) -> bool:
        """Take the table as the nodes of an edge list, or as the creator sheet, if it is either."""
        sheet, is_used = other.sheet, False
        is_priced = any(map(rate_words.names_price, sheet.names))
        for place, ties in enumerate(self.ties):
            is_free = ties.kind == EDGE_LIST and place not in self.nodes and not is_priced
            if is_free and (nodes := node_table(sheet, ties, self.owners, is_named=True)):
                self.nodes[place], is_used = nodes, True
        if is_used or self.is_creator_sheet is None:
            return is_used
        is_list = relation_of(sheet.table, path) and not is_priced
        if not is_list and self.is_creator_sheet(sheet.table, self.options):
            self.creator_sheets.append(other.file)
            return True
        return False

    def nodes_of(self, place: int) -> NodeTable | None:
        ties = self.ties[place]
        beside = () if ties.sheet.table.nodes is not None else ties.beside
        found = (node_table(sheet, ties, self.owners, is_named=False) for sheet in beside)
        return self.nodes.get(place) or next(filter(None, found), None)


def _likeness(found: TieTable | _Other) -> tuple[bool, ...]:
    sheet = found.sheet
    name = sheet.table.part or sheet.table.file.partition(" in ")[0]
    is_named = bool(known_ends(sheet))
    return (
        bool(sheet.rows) and sheet.width > 1,
        is_named,
        not any(map(rate_words.names_price, sheet.names)) or is_named,
        vocab.has(name, vocab.TIES) or is_named,
        len(sheet.rows) > _ROWS_OF_NOTES or is_named,
        isinstance(found, TieTable),
    )


def _warn_of_unread(ties: TieTable, tables: list[Table]) -> None:
    names = [table.part if table.file == ties.sheet.table.file else table.file for table in tables]
    if names:
        ties.warnings.append(
            f"Passed over {listing(list(dict.fromkeys(names)))}; to read one, save it as a file "
            "of its own and name it."
        )
