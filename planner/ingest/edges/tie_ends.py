"""Which two columns of an edge list hold the users, and what their names say of direction."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, combinations, product, starmap

from planner.core.errors import InputError
from planner.core.options import Direction, IngestOptions
from planner.ingest.tables import vocabulary as vocab
from planner.ingest.tables.header import lay_out, recurs, stands_out
from planner.ingest.tables.roles import Field, names_roles, role_of
from planner.ingest.tables.sheet import Kind, Names, Sheet, position_of
from planner.ingest.tables.table import Row, Table

NAME_THE_ENDS = "name the two columns of users with --source-column and --target-column"

_NOT_USERS = vocab.TIME | vocab.WEIGHT | vocab.PROBABILITY | vocab.TALLY
_BESIDE_COUNTS = vocab.word_set("engagement views impressions price fee")
_STEMS = vocab.FILLER | vocab.PARTNER | vocab.UNNAMED
_JUDGED_COLUMNS = 60


@dataclass(frozen=True)
class Ends:
    first: int
    second: int
    direction: Direction | None = None  # where the names tell
    is_presumed: bool = False  # the direction is only the usual one for what the rows are


def edge_sheet(table: Table, options: IngestOptions) -> Sheet:
    asked = [name for name in (options.source_column, options.target_column) if name]
    asked = [name for name in asked if not name.isdigit()]

    def is_header(names: Names) -> bool:
        if asked:
            return len(names) > 1 and all(position_of(name, names) is not None for name in asked)
        is_described = any(map(vocab.names_user, names[:3])) and any(
            map(vocab.names_trait, names[:3])
        )
        return any(named_ends(names)) or names_roles(names) or (is_described and names[0] == "#")

    return lay_out(table, options.header, is_header, _may_be_header)


def named_ends(names: Names) -> Iterator[Ends]:
    """The pairs of columns that are named as the ends of a tie, the surest first."""
    names = [name if len(vocab.words(name)) < 6 else "" for name in names[:_JUDGED_COLUMNS]]
    roles = [vocab.role(name) for name in names]

    def having(wanted: frozenset[str]) -> list[int]:
        return [column for column, role in enumerate(roles) if role in wanted]

    roleless = [column for column, name in enumerate(names) if name and not roles[column]]
    users = [column for column in roleless if vocab.has(names[column], vocab.HANDLE)]
    ids = [column for column in roleless if vocab.words(names[column]) in (("id",), ("name",))]
    followers, followed = having(vocab.FOLLOWER), having(vocab.FOLLOWED)
    sources, targets = having(vocab.SOURCE), having(vocab.TARGET)
    yield from starmap(Ends, _alike_first(names, sources, targets))
    for fans, stars in (
        (followers, followed),
        (followers, users + targets + sources or ids),
        (users + sources or ids, followed),
    ):
        for fan, star in _alike_first(names, fans, stars):
            direction = Direction.FOLLOWS if fan < star else Direction.INFLUENCES
            yield Ends(min(fan, star), max(fan, star), direction)
    if not any(_weakly_named_ends(names)):
        yield from starmap(Ends, product(users, targets + having(vocab.PARTNER)))
        yield from starmap(Ends, product(sources, users))


def paired_ends(names: Names) -> Iterator[Ends]:
    """Those whose names leave no doubt: source and target, Vertex 1 and 2, user and follower."""
    for ends in named_ends(names):
        roles = {vocab.role(names[column]) for column in (ends.first, ends.second)}
        pairs = (vocab.SOURCE | vocab.TARGET, vocab.FOLLOWER | vocab.FOLLOWED)
        if any(map(roles.issubset, pairs)) or roles & (vocab.DECISIVE | {"followers"}):
            yield ends
    yield from _weakly_named_ends(names)


def find_ends(sheet: Sheet, options: IngestOptions) -> Ends:
    first, second = (
        None if wanted is None else sheet.find(option, wanted)
        for option, wanted in (
            ("--source-column", options.source_column),
            ("--target-column", options.target_column),
        )
    )
    if first is None or second is None:
        ends = known_ends(sheet)
        if first is None and second is None:
            return ends or _unnamed_ends(sheet)
        given = second if first is None else first
        others = [ends.first, ends.second] if ends else _user_columns(sheet)
        others = [column for column in others if column != given]
        if len(others) != 1:
            raise InputError(f"{sheet.table.file} has columns {sheet.labels()}; {NAME_THE_ENDS}.")
        first, second = (others[0] if each is None else each for each in (first, second))
    assert first is not None and second is not None
    if first == second:
        raise InputError("--source-column and --target-column name one column; name two.")
    told = next(named_ends([sheet.name(first), sheet.name(second)]), None)
    return Ends(first, second, told.direction if told else None)


def known_ends(sheet: Sheet) -> Ends | None:
    """The ends that the header names, if the cells bear it out."""
    return _borne_out(sheet, chain(named_ends(sheet.names), _weakly_named_ends(sheet.names)))


def sure_ends(sheet: Sheet) -> Ends | None:
    ends = _borne_out(sheet, paired_ends(sheet.names))
    roles = {vocab.role(sheet.name(n)) for n in (ends.first, ends.second)} if ends else set()
    return known_ends(sheet) if "followers" in roles else ends  # beside "reader" it is a count


def _borne_out(sheet: Sheet, named: Iterable[Ends]) -> Ends | None:
    for ends in named:
        pair = ends.first, ends.second
        is_unnamed = sheet.width > 2 and all(vocab.names_nothing(sheet.name(n)) for n in pair)
        is_trait = _describes(sheet, *pair) or _describes(sheet, pair[1], pair[0])
        is_odd = Kind.DATE in map(sheet.kind, pair) or _is_page_of(sheet, *pair)
        if not (is_unnamed or is_trait or is_odd):
            return ends
    return None


def _is_page_of(sheet: Sheet, first: int, second: int) -> bool:
    """Whether a column only says where a list can be had, as an API's "followers_url" does."""
    texts = sheet.values(first)[:1] + sheet.values(second)[:1]
    return any(re.match(r"https?://api\.\S+/follow(ers|ing)\b", text) for text in texts)


def _describes(sheet: Sheet, column: int, other: int) -> bool:
    """Whether a column like "following" says how many, or yes or no, and not who."""
    texts = {text.lower() for text in sheet.values(column)}
    if texts and texts <= vocab.FLAGS:
        return True
    role = vocab.role(sheet.name(column))
    if role not in ("followers", "following", "audience"):
        return False
    if not sheet.holds_counts(column):
        return texts <= vocab.MISSING
    if sheet.kind(other) != Kind.NUMBER or sheet.holds_counts(column, scaled=True):
        return True
    is_pair = sheet.width > 2 and vocab.role(sheet.name(other)) == "following"
    is_sheet = any(vocab.has(name, _BESIDE_COUNTS) for name in sheet.names)
    if (
        role == "followers"
        and (is_pair or is_sheet)
        and not vocab.has(sheet.name(column), vocab.ID)
    ):
        return True
    # Beside numbers for ids, counts show in a table that has one row for each account.
    roles = enumerate(map(role_of, sheet.names))
    handles = [n for n, found in roles if found and found.field <= Field.USER]
    is_apart = role != "following" and len(sheet.rows) > 2 and texts.isdisjoint(sheet.values(other))
    accounts = [n for n in handles if sheet.kind(n) != Kind.NUMBER] + [other] * is_apart
    return any(len(set(sheet.values(n))) >= 0.9 * len(sheet.rows) for n in accounts)


def _alike_first(names: Names, firsts: list[int], seconds: list[int]) -> list[tuple[int, int]]:
    """Pair source_id with target_id rather than with target_name."""

    def differ(pair: tuple[int, int]) -> bool:
        first, second = (vocab.FILLER.intersection(vocab.words(names[n])) for n in pair)
        return first != second

    return sorted(product(firsts, seconds), key=differ)


def _weakly_named_ends(names: Names) -> Iterator[Ends]:
    """Pairs like "Vertex 1" and "Vertex 2", "u" and "v", or "start" and "end"."""
    places = {vocab.words(name): n for n, name in enumerate(names[:_JUDGED_COLUMNS]) if name}
    for *stem, mark in filter(None, places):
        if not _STEMS.issuperset(stem) or (mark.isdigit() and not stem):
            continue
        # friend1 to friend9 are an adjacency list.
        is_series = (*stem, "3") in places and not vocab.UNNAMED.issuperset(stem)
        for first, second in vocab.NUMBERED_ENDS:
            if mark == first and (*stem, second) in places and not is_series:
                yield Ends(places[(*stem, first)], places[(*stem, second)])
    roles = [vocab.role(name) for name in names[:_JUDGED_COLUMNS]]
    for first, second in vocab.WEAK_ENDS:
        if first in roles and second in roles:
            yield Ends(roles.index(first), roles.index(second))


def _may_be_header(first: Row, below: Sheet) -> bool:
    counted = [text for text in first.cells if text and not text.startswith("Unnamed: ")]
    if len(counted) > 1 and counted == [str(n) for n in range(len(counted))]:  # pandas' names
        kinds = {below.kind(column) for column in range(min(below.width, _JUDGED_COLUMNS))[:2]}
        is_fractional = len(counted) > 2 and all("." in text for text in below.values(2))
        return not first.cells[0] or is_fractional or Kind.NUMBER not in kinds
    if recurs(first, below.rows):
        return False
    if stands_out(first, below):
        return True
    is_named = (
        any(_weakly_named_ends(first.cells))
        or sum(map(_is_heading, first.cells)) > 1
        or any(vocab.role(text) in vocab.DECISIVE for text in first.cells[:2])
    )
    if not is_named:
        return False
    shapes = {_shape(text) for row in below.rows for text in row.cells[:2]}
    return not all(_shape(text) in shapes for text in first.cells[:2])


def _shape(text: str) -> str:
    """The same for user1 and user27, and for any two single letters."""
    return re.sub(r"\d+|(?<![^\W_])[^\W\d_]$", "*", text.lower())


def _is_heading(text: str) -> bool:
    is_known = vocab.is_only(text, vocab.FILLER | vocab.ROLES | _NOT_USERS)
    return (is_known or vocab.names_trait(text) or bool(role_of(text))) and len(text) > 1


def _user_columns(sheet: Sheet) -> list[int]:
    def may_hold_users(column: int) -> bool:
        name = sheet.name(column)
        if sheet.names and (not name or "unnamed" in vocab.words(name)):
            return sheet.width == 2
        if sheet.width > 2 and vocab.is_only(name, _NOT_USERS | vocab.ID - {"id"}):
            return False
        return sheet.kind(column) != Kind.DATE and bool(sheet.values(column))

    return [n for n in range(min(sheet.width, _JUDGED_COLUMNS)) if may_hold_users(n)]


def _unnamed_ends(sheet: Sheet) -> Ends:
    """The first two columns that can hold users, unless two others plainly share them."""
    columns = _user_columns(sheet)
    if len(columns) < 2:
        raise InputError(
            f"{sheet.table.where([sheet.start])}, has no two columns of users; an edge list has a "
            "row for each tie, with the two users in separate cells."
        )
    if ends := _likely_ends(sheet, columns):
        # One name is enough to tell the direction: "follower,brand".
        first, second = (vocab.role(sheet.name(n)) for n in (ends.first, ends.second))
        is_reversed = (first in vocab.FOLLOWER) > (second in vocab.FOLLOWER)
        is_reversed |= second in vocab.FOLLOWED & vocab.DECISIVE
        return replace(ends, direction=Direction.FOLLOWS) if is_reversed else ends
    raise InputError(
        f"{sheet.table.file} has columns {sheet.labels()}, and it is not clear which two hold the "
        f"users; {NAME_THE_ENDS}."
    )


def _likely_ends(sheet: Sheet, columns: list[int]) -> Ends | None:
    if len(columns) == 2:
        return Ends(columns[0], columns[1])
    first, second, third = columns[:3]
    values = {column: {text.lower() for text in sheet.values(column)} for column in columns}
    texts = [column for column in columns if sheet.kind(column) != Kind.NUMBER]
    if shared := [(a, b) for a, b in combinations(texts, 2) if values[a] & values[b]]:
        return Ends(*shared[0]) if len(shared) == 1 or shared[0] == (first, second) else None
    if values[second] <= {"->", "-->", "--", "→"}:
        return Ends(first, third)
    if (first in texts) != (second in texts):
        return Ends(texts[0], texts[1]) if len(texts) == 2 else None
    if first in texts:
        return Ends(first, second) if not sheet.names or len(texts) == 2 else None
    # Among numbers, a time or a row number in first place can pass for a user.
    overlaps = bool(values[first] & values[second])
    if all(map(str.isdigit, values[third])):
        if sheet.holds_times(first) and not sheet.holds_times(second) and not overlaps:
            return Ends(second, third) if values[second] & values[third] else None
        is_counted = len(sheet.rows) > 5 and sheet.counts_rows(first) > sheet.counts_rows(second)
        if is_counted and 2 * len(values[third]) > len(values[second]):
            return None
    return Ends(first, second) if overlaps or not sheet.names else None
