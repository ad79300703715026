"""Whether two columns, which no header names as a tie's ends, only describe one account a row."""

import re

from planner.ingest.kinds.columns import (
    Columns,
    filled,
    holds_measures,
    holds_posts,
    holds_sentences,
)
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import Field, Party
from planner.ingest.tables.sheet import Kind, Sheet

_APP = re.compile(r"(?i)android|iphone|ipad|ios|web|tweetdeck|twitter (for|web) .*|<a href=.*")
_POST_IDS = ((Party.POST, Field.ID), (Party.RESPONDER, Field.ID))
_OTHER_PARTY = vocab.PARTNER | vocab.SOURCE | vocab.TARGET | vocab.FOLLOWER
_CHANCE_OVERLAP = 0.02
_CHANCE_ROWS = 5  # so many may go 1, 2, 3 without being an index
_DISTINCT = 0.9  # lists repeat the odd row
_ALIKE = 0.3
_FEW_CLASSES = 5


def describes_accounts(columns: Columns, first: int, second: int, *, is_claimed: bool) -> bool:
    """`is_claimed`: an option or the file's name says that it is one account's list."""
    sheet, pair = columns.sheet, (first, second)
    if _are_no_users(columns, first, second):
        return True
    rows = {(row.cell(first).lower(), row.cell(second).lower()) for row in sheet.rows}
    rows = {row for row in rows if all(row)}
    unlike = [row for row in rows if _letters(row[0]) != _letters(row[1])]
    firsts, seconds = ({row[side] for row in unlike} for side in (0, 1))
    if len(firsts & seconds) > _CHANCE_OVERLAP * min(len(firsts), len(seconds)):
        return False  # users on both sides are what makes a network
    if any(
        holds_sentences(sheet, n) or holds_measures(sheet, n) or sheet.holds_counts(n, scaled=True)
        for n in pair
    ):
        return True
    kinds = {sheet.kind(column) for column in pair}
    if len(kinds) > 1 and len(rows) > _CHANCE_ROWS and any(map(sheet.counts_rows, pair)):
        return True
    if _is_trait(columns, first) != _is_trait(columns, second):
        return True
    if _is_one_account(columns, first, second):
        return True
    are_distinct = [len({row[side] for row in rows}) >= _DISTINCT * len(rows) for side in (0, 1)]
    if len(rows) < 2 or not any(are_distinct):
        return False
    are_users = [_is_named_user(columns, column) for column in pair]
    if not all(are_distinct):  # each follows one brand; or each is of one sort
        is_described = len(columns.users(*Party)) > 1 or any(map(vocab.names_count, sheet.names))
        repeated = pair[are_distinct.index(False)]
        is_user = are_users[pair.index(repeated)] and not vocab.is_only(
            sheet.name(repeated), vocab.NAME | vocab.NAME_KINDS
        )
        # A table of accounts starts with them, or at least calls them so.
        is_led = repeated == first and _shape(sheet, first) == _shape(sheet, second)
        is_led &= not (is_claimed or vocab.has(sheet.name(second), vocab.HANDLE))
        is_odd = bool(sheet.names) and not (is_user or is_led)
        return is_odd and (is_claimed or is_described)
    if any(holds_sentences(sheet, column) for column in range(min(sheet.width, 20))):
        return True  # a row a post, with ids that pair nobody
    counts = [n for n, name in enumerate(sheet.names) if vocab.has(name, vocab.ACCOUNT_COUNTS)]
    if not all(are_users) and any(map(sheet.holds_counts, counts[:20])):
        return True
    is_alike = sum(_are_alike(*row) for row in rows) >= _ALIKE * len(rows)
    is_one_party = all(are_users) and not any(vocab.has(sheet.name(n), _OTHER_PARTY) for n in pair)
    return is_claimed or is_alike or is_one_party or _shape(sheet, first) != _shape(sheet, second)


def _are_no_users(columns: Columns, first: int, second: int) -> bool:
    """What holds even if a cell is on both sides, as small numbers and classes are by chance."""
    sheet, pair = columns.sheet, (first, second)
    if any(columns.roles.get(n) in _POST_IDS or holds_posts(sheet, n) for n in pair):
        return True
    if any(_holds_apps(sheet, column) for column in pair):
        return True
    if columns.are_comments and second in columns.users(Party.REPLY):  # only a few of them reply
        return True
    paired = sum(bool(row.cell(first) and row.cell(second)) for row in sheet.rows) / len(sheet.rows)
    if paired < 0.5:  # a list with a stray second word, or ties after users who have none
        is_each_once = all(len(set(sheet.values(n))) == len(sheet.values(n)) for n in pair)
        return is_each_once or (paired < 0.05 and not sheet.names)
    if not sheet.names or sheet.width < 3 or len(sheet.rows) < 4 * _FEW_CLASSES:
        return False
    if numbers_accounts(sheet, first):
        return True
    unnamed = [set(sheet.values(n)) for n in pair if not _is_named_user(columns, n)]
    are_classes = len(unnamed) == 2 and max(map(len, unnamed)) <= _FEW_CLASSES
    return (are_classes and columns.describe_posts) or {"0", "1"} in unnamed


def numbers_accounts(sheet: Sheet, column: int) -> bool:
    """Whether the column goes 1, 2, 3 beside several of an account's figures."""
    is_counted = len(sheet.rows) > _CHANCE_ROWS and sheet.counts_rows(column)
    return is_counted and sum(map(vocab.names_count, sheet.names)) > 1


def _holds_apps(sheet: Sheet, column: int) -> bool:
    texts = sheet.values(column)
    return 2 * sum(bool(_APP.fullmatch(text)) for text in texts) > len(texts)


def _is_one_account(columns: Columns, first: int, second: int) -> bool:
    """Whether the header has two fields of one party: an id or a full name, and a handle."""
    roles = [columns.roles.get(column) for column in (first, second)]
    if not (roles[0] and roles[1]):
        return False
    parties, fields = zip(roles[0], roles[1], strict=True)
    is_one_party = parties[0] == parties[1] or set(parties) == {Party.ROW, Party.AUTHOR}
    is_full = any(vocab.has(columns.sheet.name(n), vocab.NAME_KINDS) for n in (first, second))
    is_id = Field.ID in fields and len({columns.sheet.kind(n) for n in (first, second)}) > 1
    is_id |= Field.ID in fields and columns.describe_posts
    return is_one_party and fields[0] != fields[1] and (is_full or is_id)


def are_side_by_side(sheet: Sheet, first: int, second: int) -> bool:
    """Whether two columns are separate lists: neither repeats itself, and one ends early."""
    lists = sorted((sheet.values(n) for n in (first, second)), key=len)
    pairs = [row for row in sheet.rows[: len(lists[0])] if row.cell(first) and row.cell(second)]
    is_uneven = 2 < len(pairs) == len(lists[0]) < len(lists[1]) - 1
    return is_uneven and all(len(set(users)) == len(users) for users in lists)


def _is_trait(columns: Columns, column: int) -> bool:
    sheet = columns.sheet
    name, role = sheet.name(column), columns.roles.get(column)
    if vocab.words(name) == ("source",):  # the app that a post was written in
        return columns.describe_posts or _shape(sheet, column)[1]
    if {text.lower() for text in filled(sheet, column)} <= vocab.FLAGS:
        return True
    is_of_post = role is not None and role.field >= Field.ID and role != (Party.ROW, Field.ID)
    if role == (Party.REPLY, Field.ID):  # without a text, "parent_id" may be a user's
        is_of_post = columns.find(Field.TEXT, *Party) is not None
    is_count = vocab.names_count(name) and sheet.holds_counts(column)
    return is_of_post or is_count or vocab.names_trait(name)


def _is_named_user(columns: Columns, column: int) -> bool:
    name = columns.sheet.name(column)
    known = vocab.HANDLE | vocab.NAME | vocab.ROLES | vocab.PARTNER
    return column in columns.users(*Party) or vocab.has(name, known) or vocab.names_user(name)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.rstrip("/").rpartition("/")[2])


def _are_alike(first: str, second: str) -> bool:
    """As a handle is to its owner's name, or to the same owner's handle elsewhere."""
    shorter, longer = sorted(map(_letters, (first, second)), key=len)
    return len(shorter) > 2 and not shorter.isdigit() and shorter in longer


def _shape(sheet: Sheet, column: int) -> tuple[Kind, bool]:
    """What sort of cell the column holds, and whether many have spaces, as names do."""
    texts = filled(sheet, column)
    return sheet.kind(column), 3 * sum(" " in text for text in texts) > len(texts)
