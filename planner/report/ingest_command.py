"""The shell commands that store a plan's data again."""

from itertools import groupby

from planner.core.options import IngestOptions
from planner.core.source import Source


def ingest_calls(source: Source) -> list[list[str]]:
    """One call for each run of files that were read alike."""
    calls: list[list[str]] = []
    for (direction, weights, given), readings in groupby(
        source.edges, key=lambda reading: (reading.direction, reading.weights, reading.options)
    ):
        words = ["planner", "ingest", *(_path(reading.file) for reading in readings)]
        words += ["--direction", direction, "--weights", weights]
        words += _column_flags(given, "source", "target", "weight") + _text_flags(given)
        words += ["--exact-ids"] if source.exact_ids else []
        calls.append([*words, "--append"] if calls else words)
    if calls and (card := source.rate_card):
        # A call reads all its files with one header rule and one encoding.
        if _text_flags(card.options) != _text_flags(source.edges[-1].options):
            calls.append(["planner", "ingest", *_text_flags(card.options)])
        calls[-1] += ["--costs", _path(card.file), *_column_flags(card.options, "user", "cost")]
    return calls


def _column_flags(given: IngestOptions, *roles: str) -> list[str]:
    named = {role: getattr(given, f"{role}_column") for role in roles}
    return [
        word
        for role, name in named.items()
        if name
        for word in flag_words(f"--{role}-column", name)
    ]


def _text_flags(given: IngestOptions) -> list[str]:
    header = {None: [], True: ["--header"], False: ["--no-header"]}[given.header]
    return [*header, *(flag_words("--encoding", given.encoding) if given.encoding else [])]


def flag_words(flag: str, value: str) -> list[str]:
    return [f"{flag}={value}"] if value.startswith("-") else [flag, value]


def _path(file: str) -> str:
    return f"./{file}" if file.startswith("-") else file
