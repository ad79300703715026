"""The shell commands that store a plan's data again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import groupby

from planner.core.options import IngestOptions
from planner.core.source import EDGE_LIST, EdgeReading, IngestCall, RateCardReading, Source

_INGEST = ["planner", "ingest"]
_CARD_FLAGS = (
    *(f"{role}_column" for role in ("user", "cost", "followers", "views", "engagement")),
    "deliverable",
)
_TIE_FLAGS = [
    each.name
    for each in fields(IngestOptions)
    if each.name not in (*_CARD_FLAGS, "direction", "weights", "header", "encoding", "exact_ids")
]
_IN_ARCHIVE = re.compile(r"(?i).+\.\w+ in (.+\.(?:zip|tar|t[gbx]z2?|gz|bz2|xz))")


def ingest_calls(source: Source) -> list[list[str]]:
    """The calls that gave the ties or posts, and then those that gave the rate card."""
    if not all(call.paths for call in source.calls):
        return []
    made = list(_tie_calls(source))
    calls = [_tie_words(call, readings, source) for call, readings in made]
    for words in calls[1:]:
        words.append("--append")
    card = source.rate_card
    if not card or not (calls or card.path):  # tables given in Python have no command
        return calls
    first, *later = (*card.earlier, card)
    # The card goes where it went at first, since its handles may tell whose a list is.
    had_it = (number for number, (call, _) in enumerate(made) if call.card == first.path)
    place = next(had_it, -1)
    # A call reads all its files with one header rule and one encoding.
    if calls and _text_flags(first.options) == _text_flags(made[place][1][0].options):
        calls[place] += _card_words(first)
    else:
        exact = ["--exact-ids"] * (source.exact_ids and not calls)
        calls.append([*_INGEST, *_text_flags(first.options), *_card_words(first), *exact])
    return calls + [
        [*_INGEST, *_text_flags(each.options), *_card_words(each), "--append"] for each in later
    ]


def _tie_calls(source: Source) -> Iterator[tuple[IngestCall, Sequence[EdgeReading]]]:
    """Where no calls were recorded, one for each run of files that were read alike."""
    start = len(source.edges) - sum(call.readings for call in source.calls)
    for _, run in groupby(source.edges[:start], lambda r: (r.direction, r.weights, r.options)):
        readings = list(run)
        paths = tuple(_outermost(reading.file) for reading in readings)
        yield IngestCall(paths=paths, readings=len(readings)), readings
    for call in source.calls:
        yield call, source.edges[start : start + call.readings]
        start += call.readings


def _tie_words(call: IngestCall, readings: Sequence[EdgeReading], source: Source) -> list[str]:
    given, paths = readings[0].options, map(_path, call.paths)
    words = [word for path in paths for word in ("--posts", path)] if source.posts else [*paths]
    for name in ("direction", "weights"):
        # What an edge list was taken for is spelled out; other kinds of file go by their own words.
        found = {getattr(r, name) if r.kind == EDGE_LIST else None for r in readings}
        value = getattr(given, name) or (found.pop() if len(found) == 1 else None)
        words += [f"--{name}", value] if value else []
    words += _flags(given, _TIE_FLAGS) + _text_flags(given) + ["--exact-ids"] * source.exact_ids
    return _INGEST + words


def _card_words(card: RateCardReading) -> list[str]:
    path = card.path or _outermost(card.file)
    return ["--costs", _path(path), *_flags(card.options, _CARD_FLAGS)]


def _flags(given: IngestOptions, names: Sequence[str]) -> list[str]:
    return [
        word
        for name in names
        if (value := getattr(given, name))
        for word in flag_words(f"--{name.replace('_', '-')}", value)
    ]


def _text_flags(given: IngestOptions) -> list[str]:
    header = {None: [], True: ["--header"], False: ["--no-header"]}[given.header]
    return header + _flags(given, ["encoding"])


def flag_words(flag: str, value: str) -> list[str]:
    return [f"{flag}={value}"] if value.startswith("-") else [flag, value]


def _outermost(file: str) -> str:
    """The archive, for a file that was read as "ties.csv in data.zip"."""
    found = _IN_ARCHIVE.fullmatch(file)
    return found[1] if found else file


def _path(file: str) -> str:
    return f"./{file}" if file.startswith("-") else file
