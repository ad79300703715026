"""The shell commands that make a stored plan again."""

import shlex
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from planner.core.options import IngestOptions, PlanOptions
from planner.core.record import PlanRecord
from planner.core.source import Source
from planner.report.export import file_stem

MOST_LISTED = 500  # users in one command; a longer list goes in a file
_DEFAULTS = PlanOptions()
_VALUED = (
    "budget",
    "target",
    "objective",
    "exponent",
    "strength",
    "hops",
    "value",
    "max_seeds",
    "epsilon",
    "random_seed",
)


def commands(plan: PlanRecord) -> list[str]:
    if plan.source.invented:
        return ["planner demo"]
    return [shlex.join(words) for words in (*_ingests(plan.source), _planning(plan))]


def _ingests(source: Source) -> list[list[str]]:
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
        word for role, name in named.items() if name for word in _flag(f"--{role}-column", name)
    ]


def _text_flags(given: IngestOptions) -> list[str]:
    header = {None: [], True: ["--header"], False: ["--no-header"]}[given.header]
    return [*header, *(_flag("--encoding", given.encoding) if given.encoding else [])]


def _planning(plan: PlanRecord) -> list[str]:
    options = plan.options
    words = ["planner", "evaluate" if plan.second_opinion else "plan"]
    for name in _VALUED:
        value = getattr(options, name)
        if value != getattr(_DEFAULTS, name) and not (plan.second_opinion and name == "budget"):
            words += [f"--{name.replace('_', '-')}", _spelled(value)]
    for condition in options.audience:
        words += _flag("--audience", condition)
    words += _user_flags("--include", options.include) + _user_flags("--exclude", options.exclude)
    words += ["--estimate-missing"] if options.estimate_missing else []
    words += [] if options.refine else ["--no-refine"]
    if not plan.second_opinion:
        return words
    users = [seed.user for seed in plan.seeds]
    if len(users) > MOST_LISTED:
        return [*words, "--seeds", f"{file_stem(plan)}.csv"]
    return [*words, *(["--"] if any(user.startswith("-") for user in users) else []), *users]


def _user_flags(flag: str, users: Sequence[str]) -> list[str]:
    if len(users) > MOST_LISTED:
        return [flag, f"your-{flag.lstrip('-')}-list.txt"]
    return [word for user in users for word in _flag(flag, user)]


def _flag(flag: str, value: str) -> list[str]:
    return [f"{flag}={value}"] if value.startswith("-") else [flag, value]


def _path(file: str) -> str:
    return f"./{file}" if file.startswith("-") else file


def _spelled(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value).removesuffix(".0")
