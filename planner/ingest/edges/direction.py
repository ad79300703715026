"""Which way an edge list runs: by the option, by what the file says, and by its degrees."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from planner.core.options import Direction
from planner.ingest.edges.tie_ends import Ends
from planner.ingest.kinds.columns import Columns
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.roles import Field, Party
from planner.ingest.tables.sheet import Sheet

_DISTINCT_UP_TO = 1_000_000  # rows; past that, repeats no longer sway the comparison
_LEAST_CROWD = 4
_LEAST_REST = 0.25  # of the ties, for them to be judged without the busiest account
_LOPSIDED = 2.5
_LOPSIDED_WITH_SECOND_SIGN = 1.4
# What NodeXL and its like call a tie's sort. A "tweet" answers nobody, and ties a user to itself.
_RELATION = re.compile(
    r"(?i)(?!.*by$)(re)?(rt|tweet|post|repl[yi]|mention|quote|comment|like|follow|subscribe)"
    r"(s|d|e[sd]|ing|er)?([ _]?(to|on|in|tweet|retweet|video|comment|post|reply|quote))*"
)
_TYPE = re.compile(r"""^\{.*['"](?:type|kind|relation\w*)['"]: ?['"]([^'"]*)""")
_WHEN_ANSWERED = re.compile(r"(follow|retweet|repli|mention|comment|lik)ed (at|on|since)")
_TALLIES = vocab.word_set("retweet reply quote mention")  # twarc-network counts each for a tie

Degrees = np.typing.NDArray[np.float64]


def mutual_column(sheet: Sheet) -> tuple[int, list[str]] | None:
    """The column that marks rows as running both ways, like Gephi's Type, and those marks."""
    for column, name in enumerate(sheet.names[:200]):
        texts = {text.lower() for text in sheet.values(column)}
        if vocab.words(name) == ("directed",) and texts <= vocab.YES | vocab.NO:
            return column, sorted(vocab.NO)
        if vocab.is_only(name, vocab.UNDIRECTED) and texts <= vocab.YES | vocab.NO:
            return column, sorted(vocab.YES)
        is_type = vocab.has(name, frozenset({"type", "typ", "direction"}))
        if is_type and texts & (vocab.UNDIRECTED | vocab.DIRECTED):
            return column, sorted(vocab.UNDIRECTED)
    return None


def with_relation(sheet: Sheet, ends: Ends) -> Ends:
    """Where the rows are retweets, mentions or replies, the second user has the influence."""
    if ends.direction or sheet.table.undirected:
        return ends
    others = [n for n in range(min(sheet.width, 200)) if n not in (ends.first, ends.second)]
    names = {" ".join(vocab.words(sheet.name(n))) for n in others}
    is_response = Columns(sheet).are_tweets
    for texts in map(sheet.values, others):
        marks = [match[1] for text in texts if (match := _TYPE.search(text))] or texts
        is_response |= 2 * sum(bool(_RELATION.fullmatch(text)) for text in marks) > len(marks) > 0
        names.update(re.findall(r"""[{ ]['"](\w+)['"]:""", texts[0] if texts else ""))
    is_response |= any(map(_WHEN_ANSWERED.fullmatch, names)) or _is_scraped(sheet, ends)
    if is_response or len(names & _TALLIES) > 1:
        return replace(ends, direction=Direction.FOLLOWS, is_presumed=True)
    return ends


def _is_scraped(sheet: Sheet, ends: Ends) -> bool:
    """Whether "target" is the account that was scraped, beside its followers' profiles."""
    if vocab.role(sheet.name(ends.second)) != "target" or vocab.role(sheet.name(ends.first)):
        return False
    users, targets = (len(set(sheet.values(n))) for n in (ends.first, ends.second))
    return 3 * targets <= users and Columns(sheet).find(Field.NAME, Party.ROW) is not None


def settle(
    sheet: Sheet, ends: Ends, all_mutual: bool, asked: Direction | None
) -> tuple[Direction, list[str]]:
    told = Direction.MUTUAL if all_mutual or sheet.table.undirected else ends.direction
    if asked in (None, told, Direction.MUTUAL) or told is None:
        return asked or told or Direction.INFLUENCES, []
    assert asked is not None
    return asked, [
        f"{sheet.table.file} was read with --direction {asked}, though the file itself says "
        f"{told}; leave the option out to follow the file."
    ]


def reversal_warning(
    file: str, ties: pl.DataFrame, handles: pl.Series, direction: Direction, is_presumed: bool
) -> str | None:
    """In real networks a few users have huge audiences, while nobody follows a huge number."""
    pairs = ties.select("source", "target")
    if pairs.height <= _DISTINCT_UP_TO:
        pairs = pairs.unique()
    audience, attention = (_degrees(column, len(handles)) for column in pairs)
    is_lopsided, but = _is_lopsided(audience, attention), ""
    # One account that tags many people can hide a reversal, or feign one against the evidence.
    if is_lopsided == is_presumed:
        end, degrees = ("target", attention) if is_presumed else ("source", audience)
        rest = pairs.filter(pl.col(end) != int(degrees.argmax()))
        if rest.height >= _LEAST_REST * pairs.height:
            audience, attention = (_degrees(column, len(handles)) for column in rest)
            is_lopsided, but = _is_lopsided(audience, attention), "" if is_presumed else " but one"
    if not is_lopsided:
        return None
    other = Direction.INFLUENCES if direction == Direction.FOLLOWS else Direction.FOLLOWS
    busiest = min(handles.gather(np.flatnonzero(attention == attention.max())))
    return (
        f"{file} may be reversed: as read, {busiest} sees the posts of {attention.max():,.0f} "
        f"users, while the biggest audience{but} is {audience.max():,.0f}. If those are "
        f"{busiest}'s followers, ingest it again with --direction {other}."
    )


def _is_lopsided(audience: Degrees, attention: Degrees) -> bool:
    if attention.max() < max(_LEAST_CROWD, audience.max()):
        return False
    # It is a second sign that more users are followed than follow anyone.
    has_second_sign = np.count_nonzero(audience) > np.count_nonzero(attention)
    bar = _LOPSIDED_WITH_SECOND_SIGN if has_second_sign else _LOPSIDED
    return bool(attention @ (attention - 1) > bar * (audience @ (audience - 1)))


def _degrees(users: pl.Series, count: int) -> Degrees:
    return np.bincount(users.to_numpy(), minlength=count).astype(np.float64)
