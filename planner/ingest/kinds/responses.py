"""Which columns say who responded to whom, and to which post.

In a log or a comment export, a row names a post and one who responded to it. In a tweet export, a
row is itself a post, and its columns name the posts that it repeats, quotes or replies to.
"""

import re
from dataclasses import dataclass, replace

import polars as pl

from planner.ingest.kinds.columns import Columns, filled, holds_posts, varies_within
from planner.ingest.tables.roles import ANSWERED, Field, Party
from planner.ingest.tables.table import cell

RETWEET = r"""^(?:b['"])?RT @(\w+):"""  # Python leaves b' before text that was written as bytes
_REPLY = r"""^(?:b['"])?\.? ?@(\w+)"""
_IN_ADDRESS = r"(?:tiktok\.com/@|(?:twitter|\bx)\.com/)([\w.]{2,})/(?:video|photo|status)/"
_OWN = (Party.ROW, Party.AUTHOR, Party.POST)


@dataclass(frozen=True)
class Reference:
    """The columns that describe a post which rows answer."""

    party: Party
    author: int | None
    post: int | None
    time: int | None = None
    within: str | None = None  # finds the author in a cell like "RT @ana: ..."

    def authors(self) -> pl.Expr:
        assert self.author is not None
        return cell(self.author).str.extract(self.within) if self.within else cell(self.author)


@dataclass(frozen=True)
class ResponseColumns:
    responder: int
    references: tuple[Reference, ...]
    time: int | None
    own_post: int | None = None  # in a tweet export, the row's id
    text: int | None = None  # and its text
    warnings: tuple[str, ...] = ()

    @property
    def is_log(self) -> bool:
        return self.references[0].party == Party.POST


def find_responses(
    columns: Columns, *, mentions: bool, account: str | None = None
) -> ResponseColumns | None:
    """None where no column names a user who could be responding.

    An `account` is a better name for a log's author than an address or a channel's id gives.
    """
    responder = columns.user(Party.RESPONDER)
    if responder is None:
        responder = columns.user(Party.ROW, Party.AUTHOR)
    if responder is None:
        responder = columns.user(Party.HOST, Party.POST)
    if responder is None:
        return None
    parties = ANSWERED if mentions else ANSWERED[:-1]
    references = _references(columns, parties)
    log = _as_log(columns, responder, may_be_tweets=bool(references))
    if not references or _is_log(columns, log):
        return (_with_authors_from_addresses if account is None else _without_sole_id)(columns, log)
    # A user must not go by a handle at one end and by an id at the other.
    by_id = columns.find(Field.USER_ID, columns.roles[responder].party, *_OWN)
    numbered = _references(columns, parties, Field.USER_ID)
    named = tuple(each for each in references if each not in numbered)
    if by_id is not None and numbered and (by_id == responder or not named):
        responder, references = by_id, numbered
    references = references if responder == by_id else named or references
    own_post, time = columns.find(Field.ID, Party.ROW, Party.POST), columns.find(Field.TIME, *_OWN)
    mixed = [each.author for each in references if (each in numbered) != (responder == by_id)]
    warnings = tuple(
        f"{columns.sheet.table.file} names users by ids in one of "
        f"{columns.sheet.labels([responder, author])} and by handles in the other, so one person "
        "may count as two; export both alike."
        for author in mixed[:1]
        if author is not None
    )
    text = columns.find(Field.TEXT, *_OWN)
    return ResponseColumns(responder, references, time, own_post, text, warnings)


def _references(
    columns: Columns, parties: tuple[Party, ...], field: Field | None = None
) -> tuple[Reference, ...]:
    found, text = [], columns.find(Field.TEXT, *_OWN)
    for party in parties:
        author = columns.find(field, party) if field else columns.user(party)
        post, in_text = columns.find(Field.ID, party), False
        if party == Party.RETWEET and text is not None:  # retweets of one post share its text
            in_text = not field and (author is None or columns.roles[author].field == Field.USER_ID)
            in_text &= any(re.match(RETWEET, each) for each in columns.sheet.values(text))
            author, post = text if in_text else author, text if post is None else post
        if party == Party.REPLY and post is None:
            post = columns.find(Field.ID, Party.THREAD)
        if author is not None:
            time = columns.find(Field.TIME, party)
            found.append(Reference(party, author, post, time, RETWEET if in_text else None))
    if Party.MENTION in parties and [each.within for each in found] == [RETWEET]:
        found.append(Reference(Party.REPLY, text, None, within=_REPLY))  # only the text says
    return tuple(found)


def _is_log(columns: Columns, log: ResponseColumns) -> bool:
    """Comments also reply to and mention each other, but many of them share a post."""
    (reference,), sheet = log.references, columns.sheet
    if reference.author is not None and columns.roles[log.responder].party == Party.RESPONDER:
        return True
    answers = [filled(sheet, column) for column in columns.users(Party.REPLY)]
    if columns.are_comments and 2 * max(map(len, answers), default=0) < len(sheet.rows):
        return True
    if reference.post is None or set(filled(sheet, reference.post)) <= {"0", "1"}:  # has a video
        return False
    is_on_most_rows = 2 * len(filled(sheet, reference.post)) > len(sheet.rows)
    return is_on_most_rows and varies_within(sheet, log.responder, reference.post)


def _with_authors_from_addresses(columns: Columns, log: ResponseColumns) -> ResponseColumns:
    (reference,), rows = log.references, columns.sheet.rows
    for column, role in columns.roles.items() if reference.author is None else ():
        found = [(re.search(_IN_ADDRESS, row.cell(column)), row) for row in rows]
        others = sum(m[1].lower() not in row.cell(log.responder).lower() for m, row in found if m)
        is_shared = varies_within(columns.sheet, log.responder, column)
        if role.field == Field.ID and is_shared and 2 * others > len(rows):
            post = column if reference.post is None else reference.post
            reference = replace(reference, author=column, post=post, within=_IN_ADDRESS)
            return replace(log, references=(reference,))
    return log


def _without_sole_id(columns: Columns, log: ResponseColumns) -> ResponseColumns:
    (reference,) = log.references
    author = reference.author
    if author is None or columns.roles[author].field != Field.USER_ID:
        return log
    sheet, ids = columns.sheet, set[str]()
    for batch in sheet.table.padded(sheet.start, sheet.width + 1):
        ids.update(batch[str(author)].drop_nulls().unique().head(2))
        if len(ids) > 1:
            return log
    return replace(log, references=(replace(reference, author=None),))


def lists_only_posts(columns: Columns, found: ResponseColumns) -> bool:
    """Whether each row's user wrote its post, since no post has a second user."""
    sheet, post = columns.sheet, found.references[0].post
    role = columns.roles.get(found.responder)
    is_named = role is not None and role.party == Party.RESPONDER
    if is_named or not found.is_log or found.references[0].author is not None:
        return False
    users = sheet.values(found.responder)
    if len(users) > 2 and len(set(users)) == 1:
        return columns.describe_posts
    if post is None:
        return False
    pairs = {(row.cell(post), row.cell(found.responder)) for row in sheet.rows if row.cell(post)}
    may_be_lone_comments = columns.are_comments and 2 * len(pairs) > len(sheet.rows)
    return len(dict(pairs)) == len(pairs) > 2 and not may_be_lone_comments


def only_posts(file: str, remedy: str) -> str:
    return (
        f"{file} lists posts, but no responder to them; export their comments, replies or "
        f"retweets, or {remedy}."
    )


def _as_log(columns: Columns, responder: int, *, may_be_tweets: bool) -> ResponseColumns:
    sheet = columns.sheet
    post = columns.find(Field.ID, Party.POST, Party.SUBJECT, Party.THREAD)
    post = post if post is not None and filled(sheet, post) else None
    author = _author(columns, responder)
    is_named = columns.roles[responder].party == Party.RESPONDER
    has_lists = any(text.startswith("[") and "," in text for text in sheet.values(responder))
    own = columns.find(Field.ID, Party.ROW)
    if post is None and own is not None and is_named:  # a row may be a post with its comments
        post = own if has_lists or varies_within(sheet, responder, own) else None
    for column in range(sheet.width) if post is None and not may_be_tweets else ():
        pages = filled(sheet, column) if columns.roles.get(column) == (Party.ROW, Field.ID) else []
        if 2 * len(set(pages)) <= len(pages) == len(sheet.rows) and holds_posts(sheet, column):
            post = column  # a bare "url" that rows share
    if post is not None and author is not None and not is_named:
        is_swapped = varies_within(sheet, author, post) > varies_within(sheet, responder, post)
        author, responder = (responder, author) if is_swapped else (author, responder)
    timed = () if has_lists else (Party.RESPONDER, Party.RETWEET)
    time = columns.find(Field.TIME, *timed, Party.ROW)
    reference = Reference(Party.POST, author, post, columns.find(Field.TIME, Party.POST))
    return ResponseColumns(responder, (reference,), time)


def _author(columns: Columns, responder: int) -> int | None:
    """The column of the post's author, as opposed to one more name for the responder."""
    own = columns.roles[responder]
    parties = [Party.POST, Party.SUBJECT, Party.HOST, Party.AUTHOR]
    parties += [Party.ROW] if own.party == Party.RESPONDER else []
    for party in parties:
        column = columns.user(party)
        if column is None or party == own.party:
            continue
        is_alike = max(columns.roles[column].field, Field.USER) == max(own.field, Field.USER)
        is_named = party == Party.POST or (own.party == Party.RESPONDER and party != Party.ROW)
        if (is_named and is_alike) or varies_within(columns.sheet, responder, column):
            return column
    # Of "account" and "username", one that is the same for many rows says whose list it is.
    sheet = columns.sheet
    for column in columns.users(own.party) if sheet.width > 2 else ():
        texts = filled(sheet, column)
        is_shared = 3 * len(set(texts)) <= len(set(filled(sheet, responder)))
        if (
            is_shared
            and len(texts) == len(sheet.rows)
            and columns.roles[column].field <= Field.USER
        ):
            return column
    return None
