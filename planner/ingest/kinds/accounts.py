"""Whether two columns, which no header names as a tie's ends, only describe one account a row."""

import re

from planner.ingest.kinds.columns import Columns, filled, holds_sentences
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import Field, Party
from planner.ingest.tables.sheet import Kind, Sheet
from planner.ingest.tables.vocabulary import word_set

_TRAITS = word_set(
    """country city location region category categories niche topic topics genre industry bio
    biography description gender language lang platform verified private status type tier email
    phone website avatar picture pic hashtag hashtags sentiment notes note title rank age agency
    first last given family surname position vorname nachname
    land stadt kategorie pais ciudad categoria pays ville categorie"""
)
_BESIDE_TRAITS = word_set("is main audience primary content account profile url") | vocab.NAME
_OTHER_PARTY = vocab.PARTNER | vocab.SOURCE | vocab.TARGET | vocab.FOLLOWER
_CHANCE_OVERLAP = 0.02
_CHANCE_ROWS = 5  # so many may go 1, 2, 3 without being an index
_DISTINCT = 0.9  # lists repeat the odd row
_ALIKE = 0.3


def describes_accounts(columns: Columns, first: int, second: int, *, is_claimed: bool) -> bool:
    """`is_claimed`: an option or the file's name says that it is one account's list."""
    sheet, pair = columns.sheet, (first, second)
    rows = {(row.cell(first).lower(), row.cell(second).lower()) for row in sheet.rows}
    rows = {row for row in rows if all(row)}
    unlike = [row for row in rows if _letters(row[0]) != _letters(row[1])]
    firsts, seconds = ({row[side] for row in unlike} for side in (0, 1))
    if len(firsts & seconds) > _CHANCE_OVERLAP * min(len(firsts), len(seconds)):
        return False  # users on both sides are what makes a network
    if any(
        holds_sentences(sheet, column) or sheet.holds_counts(column, scaled=True) for column in pair
    ):
        return True
    kinds = {sheet.kind(column) for column in pair}
    if len(kinds) > 1 and len(rows) > _CHANCE_ROWS and any(map(sheet.counts_rows, pair)):
        return True
    if _is_trait(columns, first) != _is_trait(columns, second):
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
        is_odd = bool(sheet.names) and not is_user
        return is_odd and (is_claimed or is_described)
    is_alike = sum(_are_alike(*row) for row in rows) >= _ALIKE * len(rows)
    is_one_party = all(are_users) and not any(vocab.has(sheet.name(n), _OTHER_PARTY) for n in pair)
    return is_claimed or is_alike or is_one_party or _shape(sheet, first) != _shape(sheet, second)


def _is_trait(columns: Columns, column: int) -> bool:
    sheet = columns.sheet
    name, role = sheet.name(column), columns.roles.get(column)
    if vocab.words(name) == ("source",):  # the app that a post was written in
        return columns.describe_posts or _shape(sheet, column)[1]
    if {text.lower() for text in filled(sheet, column)} <= vocab.FLAGS:
        return True
    is_of_post = role is not None and role.field >= Field.ID and role != (Party.ROW, Field.ID)
    is_worded = vocab.has(name, _TRAITS) and vocab.is_only(name, _TRAITS | _BESIDE_TRAITS)
    return is_of_post or is_worded or (vocab.names_count(name) and sheet.holds_counts(column))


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
