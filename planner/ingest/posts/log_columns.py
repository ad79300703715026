"""A log's header and columns: as the options name them, and otherwise by their roles."""

from dataclasses import replace

from planner.core.errors import InputError
from planner.core.options import IngestOptions
from planner.ingest.edges.direction import with_relation
from planner.ingest.edges.tie_ends import paired_ends
from planner.ingest.kinds.columns import Columns, varies_within
from planner.ingest.kinds.responses import (
    ResponseColumns,
    find_responses,
    lists_only_posts,
    only_posts,
)
from planner.ingest.tables.header import lay_out, stands_out
from planner.ingest.tables.roles import ANSWERED, Field, Party, Role, names_roles
from planner.ingest.tables.sheet import Names, Sheet, position_of
from planner.ingest.tables.table import Table

NAME_THE_COLUMNS = (
    "name the post's id with --post-column, its author with --source-column and the responder "
    "with --target-column"
)
_FLAGS = ("--post-column", "--source-column", "--target-column", "--time-column")


def log_sheet(table: Table, options: IngestOptions) -> Sheet:
    asked = [name for name in _named(options) if name and not name.isdigit()]

    def is_header(names: Names) -> bool:
        if asked:
            return len(names) > 1 and all(position_of(name, names) is not None for name in asked)
        return names_roles(names) or any(paired_ends(names))

    return lay_out(table, options.header, is_header, stands_out)


def find_log_columns(sheet: Sheet, options: IngestOptions) -> ResponseColumns:
    given = [
        None if name is None else sheet.find(flag, name)
        for flag, name in zip(_FLAGS, _named(options), strict=True)
    ]
    named = [column for column in given if column is not None]
    if len(set(named)) < len(named):
        raise InputError(f"Two options name one column of {sheet.table.file}; {NAME_THE_COLUMNS}.")
    post, author, responder, time = given
    columns = Columns(sheet)
    if post is not None:
        columns.assign(post, Role(Party.POST, Field.ID))
    if author is None and responder is None:
        author, responder = _ends(columns)
    if responder is not None:
        columns.assign(responder, Role(Party.RESPONDER, Field.HANDLE))
    if author is not None:
        party = columns.roles[author].party if author in columns.roles else Party.POST
        party = party if party in ANSWERED[:-1] else Party.POST
        for other in columns.users(*ANSWERED):
            del columns.roles[other]
        columns.assign(author, Role(party, Field.HANDLE))
    found = find_responses(columns, mentions=False, account=options.account)
    if found is None:
        raise InputError(
            f"{sheet.table.file} has columns {sheet.labels()}, and none is named like a "
            f"responder's; {NAME_THE_COLUMNS}."
        )
    if lists_only_posts(columns, found):
        raise InputError(only_posts(sheet.table.file, NAME_THE_COLUMNS))
    if post is not None and not found.is_log:
        references = tuple(replace(each, post=post) for each in found.references)
        found = replace(found, references=references)
    return found if time is None else replace(found, time=time)


def _named(options: IngestOptions) -> tuple[str | None, ...]:
    return options.post_column, options.source_column, options.target_column, options.time_column


def _ends(columns: Columns) -> tuple[int | None, int | None]:
    """The author and the responder, where they are named as in an edge list."""
    sheet, post = columns.sheet, columns.find(Field.ID, Party.POST)
    ends = next(paired_ends(sheet.names), None)
    if ends is None or ends.direction or post is None or columns.users(*ANSWERED):
        return None, None
    # A post has one author, whichever way round the two are named.
    is_turned = varies_within(sheet, ends.first, post) > varies_within(sheet, ends.second, post)
    if not is_turned and with_relation(sheet, ends).direction:
        raise InputError(
            f"{sheet.table.file} has the ids of the mentions and replies themselves, and not of "
            f"the posts that they answer; give it without --posts, or {NAME_THE_COLUMNS}."
        )
    return (ends.second, ends.first) if is_turned else (ends.first, ends.second)
