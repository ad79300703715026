"""A sheet's columns by role, where the cells bear out what the names say."""

import re
from collections.abc import Iterable
from itertools import islice

from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import ANSWERED, Field, Party, Role, role_of
from planner.ingest.tables.sheet import Kind, Sheet

_JUDGED_COLUMNS = 2_000  # a flattened tweet has several hundred
_JUDGED_CELLS = 200
_TWEETS = vocab.word_set("tweet tweets retweet retweets")
_ORIGINAL = vocab.word_set("original")
_NOTHING = vocab.MISSING | {"[]"}
_SENTENCE_WORDS = 4
_MEASURE = re.compile(r"-?0[.,]\d+|[\d.,]+ ?[%$€£¥₹]|[$€£¥₹] ?\d[\d.,]*[kKmMbB]?")
_PAGE = re.compile(
    r"/(p|reel|tv|status(es)?|video|posts?|comments)/|/@[^/]+/\d|[?&]v=|youtu\.be/|\.(jpe?g|png)"
)


class Columns:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        named = enumerate(map(role_of, sheet.names[:_JUDGED_COLUMNS]))
        checked = ((n, self._checked(n, role)) for n, role in named if role)
        self.roles = {n: role for n, role in checked if role}
        originals = [n for n in self.users(Party.POST) if vocab.has(sheet.name(n), _ORIGINAL)]
        if originals and not self.users(Party.ROW, Party.AUTHOR):
            for n in self.users(Party.RETWEET):  # beside "original_user", "retweet_user" retweeted
                self.roles[n] = Role(Party.RESPONDER, self.roles[n].field)
        if self.are_tweets:  # older exports call the user who is replied to "to"
            for n, name in enumerate(sheet.names):
                if vocab.role(name) == "to" and sheet.kind(n) != Kind.NUMBER:
                    self.roles[n] = Role(Party.REPLY, Field.USER)

    @property
    def describe_posts(self) -> bool:
        """Whether each row is a post or a response to one: it has a text or a post's id."""
        of_posts = (party for party in Party if party != Party.ROW)
        return (self.find(Field.TEXT, *Party), self.find(Field.ID, *of_posts)) != (None, None)

    @property
    def are_tweets(self) -> bool:
        return self.describe_posts and any(vocab.has(name, _TWEETS) for name in self.sheet.names)

    @property
    def are_comments(self) -> bool:
        """Whether the header calls each row's text or id a comment's."""
        found = (self.find(field, Party.RESPONDER) for field in (Field.TEXT, Field.ID))
        return any(n is not None and "comment" in self.sheet.name(n).lower() for n in found)

    @property
    def are_dated_posts(self) -> bool:
        """Whether each row is surely a post, with its time and its words or its id."""
        text = self.find(Field.TEXT, *Party)
        is_post = text is not None and _most(" " in each for each in self.sheet.values(text))
        is_post |= self.find(Field.ID, Party.POST) is not None
        return is_post and self.find(Field.TIME, *Party) is not None

    def assign(self, column: int, role: Role) -> None:
        """Give a column a role, and take it from any other."""
        rivals = self.users(role.party) if _is_user(role) else []
        self.roles = {n: had for n, had in self.roles.items() if n not in rivals and had != role}
        self.roles[column] = role

    def find(self, field: Field, *parties: Party) -> int | None:
        """The column with that field of the first party that has one."""
        found = [
            n for n, role in self.roles.items() if role.field == field and role.party in parties
        ]

        def rank(column: int) -> tuple[int, ...]:  # a longer name is of something inside it
            place = parties.index(self.roles[column].party)
            return not filled(self.sheet, column), place, len(vocab.words(self.sheet.name(column)))

        return min(found, key=rank, default=None)

    def users(self, *parties: Party) -> list[int]:
        """The columns that name the parties' users, the best first."""
        found = [
            n
            for p in parties
            for n, role in self.roles.items()
            if role.party == p and _is_user(role)
        ]
        sizes = {n: len(set(filled(self.sheet, n))) for n in found}
        return sorted(found, key=lambda n: (not sizes[n], self.roles[n].field, -sizes[n]))

    def user(self, *parties: Party) -> int | None:
        return next(iter(self.users(*parties)), None)

    def _checked(self, column: int, role: Role) -> Role | None:
        texts, (party, field) = filled(self.sheet, column), role
        if texts and {text.lower() for text in texts} <= vocab.FLAGS:
            return None
        if field == Field.TEXT and self.sheet.kind(column) == Kind.NUMBER:  # "comments": how many
            return None
        if not _is_user(role) or not texts:
            return role
        if holds_posts(self.sheet, column):
            return Role(Party.POST if party == Party.SUBJECT else party, Field.ID)
        if party != Party.MENTION and holds_sentences(self.sheet, column):
            return None
        kind, words = self.sheet.kind(column), vocab.words(self.sheet.name(column))
        if words in (("label",), ("title",)) and 3 * len(set(texts)) <= len(texts):  # a class
            return None
        if holds_measures(self.sheet, column):
            return None
        if kind == Kind.NUMBER and party in ANSWERED and field == Field.USER:
            if vocab.has(self.sheet.name(column), vocab.HANDLE | {"author"}):
                return Role(party, Field.USER_ID)
            return Role(party, Field.ID) if party == Party.REPLY else None
        if field in (Field.USER, Field.NAME) and kind != Kind.NUMBER:
            is_spaced = party != Party.MENTION and 10 * sum(" " in t for t in texts) > len(texts)
            is_marked = all(text.startswith("@") for text in texts)
            return Role(party, Field.NAME if is_spaced else Field.USER if is_marked else field)
        return None if kind == Kind.DATE else role


def filled(sheet: Sheet, column: int) -> list[str]:
    return [text for text in sheet.values(column) if text.lower() not in _NOTHING]


def holds_measures(sheet: Sheet, column: int) -> bool:
    """Whether the cells are fractions, percentages or money, which no id is."""
    cells = filled(sheet, column)
    texts = [text for text in cells if text != "0.0"]
    is_zero = not texts and len(cells) > 2
    return is_zero or _most(bool(_MEASURE.fullmatch(text)) for text in texts)


def holds_posts(sheet: Sheet, column: int) -> bool:
    """Whether most cells are the addresses of posts or pictures."""
    return _most(bool(_PAGE.search(text)) for text in filled(sheet, column))


def holds_sentences(sheet: Sheet, column: int) -> bool:
    texts = [text for text in sheet.values(column) if not text.startswith(("[", "{", "list("))]
    return _most(len(re.findall(r"[^\s,;@]+ (?!@)", text)) >= _SENTENCE_WORDS for text in texts)


def varies_within(sheet: Sheet, column: int, group: int) -> bool:
    """Whether rows that agree in `group` differ in `column`, in more than the odd case."""
    pairs = {(row.cell(group), row.cell(column)) for row in sheet.rows}
    pairs = {pair for pair in pairs if all(pair)}
    return len(pairs) > 1.1 * len({first for first, _ in pairs})


def _is_user(role: Role) -> bool:
    return role.field <= Field.NAME


def _most(verdicts: Iterable[bool]) -> bool:
    found = list(islice(verdicts, _JUDGED_CELLS))
    return 2 * sum(found) > len(found)
