"""What a column holds, from its name: whom or what it is about, and which of their fields.

`retweeted_status.user.screen_name` is the handle behind a retweeted post, and `commented_at` is
the time of a response. A name with any word that is not listed here has no role, which is what
keeps `retweet_count` and `user.location` out. Teaching ingest a new exporter is an edit here.
"""

import re
from collections.abc import Sequence
from enum import Enum, IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.vocabulary import word_set


class Party(Enum):
    MENTION = auto()
    RETWEET = auto()  # the post that the row repeats
    QUOTE = auto()
    REPLY = auto()  # the post that the row replies to
    THREAD = auto()
    SUBJECT = auto()  # what an exporter was asked for
    RESPONDER = auto()
    POST = auto()
    AUTHOR = auto()  # of the row, or of the post that it answers
    HOST = auto()  # whose channel or page it is
    ROW = auto()  # the name doesn't say


ANSWERED = (Party.RETWEET, Party.REPLY, Party.QUOTE, Party.MENTION)


class Field(IntEnum):
    """The first five name a user, the best first."""

    HANDLE = auto()
    USER = auto()  # the name doesn't say in which way
    ADDRESS = auto()
    USER_ID = auto()
    NAME = auto()
    ID = auto()
    TIME = auto()
    TEXT = auto()


class Role(NamedTuple):
    party: Party
    field: Field


# Of a name's words, the one that is listed first decides the party. Beside each group of words is
# the field that they mean alone.
_PARTIES = [
    (Party.MENTION, Field.USER, word_set("mention mentions mentioned mentionee tagged")),
    (Party.RETWEET, Field.USER, word_set("retweeted reposted reblogged retweetee")),
    (Party.RETWEET, None, word_set("retweet rt repost reblog")),
    (Party.QUOTE, Field.USER, word_set("quoted")),
    (Party.QUOTE, None, word_set("quote")),
    (Party.REPLY, Field.USER, word_set("replied replyto inreplyto")),
    (Party.REPLY, None, word_set("parent")),
    (Party.THREAD, None, word_set("conversation")),
    (Party.SUBJECT, Field.USER, word_set("query input subject scrape scraped searched")),
    (
        Party.RESPONDER,
        Field.USER,
        word_set(
            """responder responders respondent commenter commenters commentor commentator replier
            repliers retweeter retweeters reposter liker likers sharer engager reactor mentioner
            tagger voter viewer fan follower subscriber kommentator comentarista"""
        ),
    ),
    (
        Party.RESPONDER,
        Field.TEXT,
        word_set("comment comments reply replies response kommentar comentario komentar"),
    ),
    (
        Party.RESPONDER,
        None,
        word_set("commented responded engaged engaging reacted liked like interaction"),
    ),
    (Party.POST, Field.USER, word_set("poster op")),
    (
        Party.POST,
        Field.ID,
        word_set("post video media reel submission thread article aweme shortcode beitrag"),
    ),
    (Party.POST, None, word_set("tweet status original posted")),
    (Party.AUTHOR, Field.USER, word_set("author owner from autor auteur")),
    (Party.HOST, Field.USER, word_set("creator influencer channel page brand")),
]
_ADDRESS = word_set("url link href permalink uri")
_FIELDS = {
    Field.TIME: vocab.TIME - word_set("t year month week day hour period since")
    | word_set("published publish create creation"),
    Field.TEXT: word_set("text content body message caption"),
    Field.HANDLE: word_set(
        "handle handles username usernames screen screenname sn login unique acct"
    ),
    Field.ADDRESS: _ADDRESS,
    Field.ID: word_set("id ids pk uid userid did sid code cid"),
    Field.NAME: vocab.NAME | vocab.NAME_KINDS | word_set("fullname displayname nickname title"),
}
_USER = vocab.HANDLE - _ADDRESS | word_set("author owner from autor auteur by")
_FILLER = word_set(
    """in at on of the str utc iso short data string list snippet top level legacy core result
    results entities referenced tweets meta latest web raw rendered"""
)
_KNOWN = _FILLER.union(_USER, *_FIELDS.values(), *(words for _, _, words in _PARTIES))


@lru_cache(maxsize=4096)
def role_of(name: str) -> Role | None:
    spelled = " ".join(vocab.words(re.sub(r"[./\[]0\b", "", name)))  # a list's first entry
    spelled = re.sub(r"^(link|content) (?=id$|author$)", "post ", spelled)  # "link" is Reddit's
    words = set(re.sub(r"\brepl(y|ied|ying) to\b", "replyto", spelled).split())
    if not words <= _KNOWN or words <= _FILLER:
        return None
    found = [(party, alone) for party, alone, known in _PARTIES if words & known]
    if len({party for party, _ in found if party in ANSWERED}) > 1:  # whom the original answered
        return None
    party, alone = found[0] if found else (Party.ROW, None)
    if "latest" in words and party == Party.POST:  # of an account, and not what the row answers
        return None
    if "by" in words and party not in (Party.POST, Party.ROW):  # retweeted_by
        party = Party.RESPONDER
    # "retweeted_id" is a post's, while "commenter_id" is a user's.
    is_person = alone == Field.USER and party not in (Party.RETWEET, Party.QUOTE, Party.REPLY)
    is_user = is_person or bool(words & (_USER | {"uid"}))
    field = next((field for field, known in _FIELDS.items() if words & known), None)
    if field is None:
        field = Field.USER if is_user else Field.TIME if words & {"at", "on"} else alone
        field = Field.TEXT if words == {"tweet"} else field
    elif field in (Field.TIME, Field.TEXT) and words & _USER:  # when the account was made
        return None
    elif field == Field.ID and is_user:
        field = Field.USER_ID
    elif field == Field.ADDRESS and not is_user and party != Party.ROW:
        field = Field.ID
    elif (
        field == Field.NAME and words - _FILLER >= {"user", "name"} and not words & vocab.NAME_KINDS
    ):
        field = Field.USER
    elif field == Field.NAME and party == Party.POST and not is_user:
        field = Field.TEXT
    return Role(party, field) if field else None


def names_roles(names: Sequence[str]) -> bool:
    """Whether a row reads as a header: two different roles, one of them a user's."""
    roles = {role for name in names[:2000] if (role := role_of(name))}
    return len(roles) > 1 and any(role.field <= Field.NAME for role in roles)
