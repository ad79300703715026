"""Decide, from the evidence in a table, whether it holds ties and of what kind it is."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from planner.core.errors import InputError
from planner.core.options import Direction, IngestOptions
from planner.core.source import EDGE_LIST
from planner.ingest.edges import account_list
from planner.ingest.edges.direction import with_relation
from planner.ingest.edges.lookalikes import LookalikeError, refuse_lookalikes
from planner.ingest.edges.node_table import NodeTable
from planner.ingest.edges.tie_ends import NAME_THE_ENDS, Ends, find_ends, known_ends, sure_ends
from planner.ingest.kinds.accounts import are_side_by_side, describes_accounts, numbers_accounts
from planner.ingest.kinds.columns import Columns
from planner.ingest.kinds.owners import NoOwnerError, Owners, relation_of
from planner.ingest.kinds.responses import Reference, find_responses, lists_only_posts, only_posts
from planner.ingest.tables import rate_words
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.relations import COMMENTS, FOLLOWERS, FOLLOWING
from planner.ingest.tables.roles import Field, Party
from planner.ingest.tables.sheet import Kind, Sheet
from planner.ingest.tables.table import cell

RESPONSES = "an export of responses"
_LISTS = {
    FOLLOWERS: "a list of {}'s followers",
    FOLLOWING: "a list of whom {} follows",
    COMMENTS: "the comments on {}'s posts",
}


class NoTiesError(InputError):
    """The table is sound, but nothing in it says that it holds ties."""


class _UnownedListError(NoTiesError, NoOwnerError):
    pass


@dataclass(frozen=True)
class TieTable:
    """A table that holds ties. An end past its last column is filled in from `cells`."""

    sheet: Sheet
    ends: Ends
    kind: str = EDGE_LIST
    cells: dict[int, pl.Expr] = field(default_factory=dict)  # to stand in for an end's column
    references: tuple[Reference, ...] = ()  # where each row is a post: whom it answers
    is_list: bool = False  # its other columns describe users, and not ties
    beside: tuple[Sheet, ...] = ()  # the other tables of its archive or workbook
    nodes: NodeTable | None = None
    warnings: list[str] = field(default_factory=list)


def identify(sheet: Sheet, path: Path, options: IngestOptions, owners: Owners) -> TieTable:
    """The surest evidence decides: the options, the header, the cells, then the file's name."""
    if not sheet.rows:
        raise NoTiesError(f"{sheet.table.file} has a header but no rows of ties; export it again.")
    named = [name for name in (options.source_column, options.target_column) if name is not None]
    if len(named) == 1 and options.account is not None:
        return _as_list(sheet, path, options, owners, None)
    if named:
        return TieTable(sheet, with_relation(sheet, find_ends(sheet, options)))
    try:
        return _as_ties(sheet, path, options, owners)
    except InputError as refusal:
        is_priced = any(map(rate_words.names_price, sheet.names)) and options.account is None
        if is_priced or sheet.table.nodes is not None or isinstance(refusal, LookalikeError):
            raise NoTiesError(str(refusal)) from None
        return _as_list(sheet, path, options, owners, refusal)


def _as_ties(sheet: Sheet, path: Path, options: IngestOptions, owners: Owners) -> TieTable:
    file = sheet.table.file
    columns, ends = Columns(sheet), sure_ends(sheet)
    if ends is None and (responses := _as_responses(columns, path, owners)):
        return responses
    refuse_lookalikes(sheet, ends or known_ends(sheet))
    is_sure, ends = ends is not None, ends or find_ends(sheet, options)
    is_plural = any(vocab.role(sheet.name(n)) == "followers" for n in (ends.first, ends.second))
    if (is_plural or not is_sure) and are_side_by_side(sheet, ends.first, ends.second):
        raise LookalikeError(
            f"{file} seems to hold lists side by side, whose rows pair nobody; read one at a time "
            f"with --account and --target-column, or {NAME_THE_ENDS}."
        )
    if not is_sure:
        is_claimed = options.account is not None or relation_of(sheet.table, path) is not None
        if describes_accounts(columns, ends.first, ends.second, is_claimed=is_claimed):
            raise InputError(
                f"{file} has columns {sheet.labels()}, of which no two look like users tied to "
                f"each other; {NAME_THE_ENDS}."
            )
    kinds = {sheet.kind(column) for column in (ends.first, ends.second)}
    doubt = (
        f"{file} has numbers in one of columns {sheet.labels([ends.first, ends.second])} and words "
        f"in the other, and both were read as users; if they are not, {NAME_THE_ENDS}."
    )
    is_doubtful = kinds == {Kind.NUMBER, Kind.TEXT} and not (is_sure or known_ends(sheet))
    return TieTable(sheet, with_relation(sheet, ends), warnings=[doubt] * is_doubtful)


def _as_responses(columns: Columns, path: Path, owners: Owners) -> TieTable | None:
    """Posts that name whom they answer, or a list with a column that says whose it is."""
    sheet = columns.sheet
    found = find_responses(columns, mentions=True, account=owners.options.account)
    if found is None or (author := found.references[0].author) is None:
        return None
    if not found.is_log:
        if _are_last_posts(columns, found.responder, path):
            return None
        ends = Ends(found.responder, author, Direction.FOLLOWS)
        return TieTable(
            sheet,
            ends,
            "an export of posts",
            references=found.references,
            warnings=[*found.warnings],
        )
    if any(map(rate_words.names_price, sheet.names)):  # a creator beside an agency's account
        return None
    if found.references[0].within:
        cells = {author: found.references[0].authors()}
        return TieTable(sheet, _by_place(author, found.responder), RESPONSES, cells)
    owners.note_authors(sheet.values(author))
    if columns.roles[author].party != Party.SUBJECT:
        if columns.describe_posts:
            return TieTable(sheet, _by_place(author, found.responder), RESPONSES)
        if numbers_accounts(sheet, found.responder):
            return None
        if sheet.width < 3 or known_ends(sheet) or columns.roles[author].party == Party.POST:
            return TieTable(sheet, _by_place(author, found.responder))
    kind = f"the lists of the accounts in column {sheet.label(author)}"
    return _listed(TieTable(sheet, Ends(author, found.responder), kind), path, cell(author))


def _are_last_posts(columns: Columns, user: int, path: Path) -> bool:
    """Whether the rows are accounts, each with its last post, as Twitter's API lists followers."""
    sheet, text = columns.sheet, columns.find(Field.TEXT, *Party)
    users = sheet.values(user)
    is_nested = text is not None and sheet.name(text).startswith("status.")
    is_list = relation_of(sheet.table, path) in (FOLLOWERS, FOLLOWING) and text is not None
    return is_nested or (is_list and len(set(users)) >= 0.9 * len(users))


def _by_place(author: int, responder: int) -> Ends:
    """As for any header that tells the direction, --direction speaks of the columns in order."""
    direction = Direction.FOLLOWS if responder < author else Direction.INFLUENCES
    return Ends(min(author, responder), max(author, responder), direction)


def _as_list(
    sheet: Sheet, path: Path, options: IngestOptions, owners: Owners, refusal: InputError | None
) -> TieTable:
    table = sheet.table
    found = account_list.find_members(table, options)
    if found is None:
        raise NoTiesError(str(refusal or f"{table.file} has no rows of users; export it again."))
    columns = Columns(found.sheet)
    responses = find_responses(columns, mentions=False)
    if refusal and responses and lists_only_posts(columns, responses):
        raise NoTiesError(only_posts(table.file, NAME_THE_ENDS))
    owner = owners.find(table, path)
    if owner is None and refusal and not found.is_sure:
        raise NoTiesError(str(refusal))
    if owner is None:
        raise _UnownedListError(
            f"{table.file} is a list of users, not of ties between them; if they follow or answer "
            "one account, name it with --account; "
            + ("give a rate card with --costs, or " if found.may_be_card else "or ")
            + f"{NAME_THE_ENDS}."
        )
    relation, absent = relation_of(table, path), found.sheet.width + 1
    is_of_posts = relation is None and columns.describe_posts
    kind = _LISTS[COMMENTS if is_of_posts else relation or FOLLOWERS].format(owner.handle)
    ties = TieTable(
        found.sheet,
        Ends(absent, found.column),
        f"{kind}, {owner.evidence}",
        {absent: pl.lit(owner.handle), **found.cells},
        warnings=[*owner.warnings, *found.warnings],
    )
    return _listed(ties, path, pl.lit(owner.handle))


def _listed(ties: TieTable, path: Path, owner: pl.Expr) -> TieTable:
    """Give a list its direction. Some exporters mark each row as a follower or as followed."""
    first, second = ties.ends.first, ties.ends.second
    if (is_followed := account_list.followed_rows(ties.sheet)) is not None:
        turned = pl.when(is_followed)
        cells = {
            first: turned.then(cell(second)).otherwise(owner),
            second: turned.then(owner).otherwise(cell(second)),
        }
        return replace(
            ties, ends=Ends(first, second, Direction.INFLUENCES), cells=cells, is_list=True
        )
    is_following = relation_of(ties.sheet.table, path) == FOLLOWING
    direction = Direction.FOLLOWS if is_following else Direction.INFLUENCES
    return replace(ties, ends=Ends(first, second, direction), is_list=True)
