"""The shell commands that make a stored plan again."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, takewhile
from pathlib import PurePosixPath
from typing import Any

from planner.core.flags import path_word, words_of
from planner.core.options import PlanOptions
from planner.core.record import PlanRecord
from planner.core.record.rules import with_amount
from planner.core.shell import command_line
from planner.core.source import Source
from planner.report import names

MOST_LISTED = 500  # users in one command; a longer list goes in a file


def commands(plan: PlanRecord) -> list[str]:
    if plan.source.invented:
        return [_demo(plan.source)]
    typed = [each.words for each in plan.source.commands or ()]
    short = _without_folders({path for words in typed for path in _paths(words)})
    ingests = (["planner", "ingest", *(short.get(w, w) for w in words)] for words in typed)
    return [command_line(words) for words in (*ingests, _planning(plan))]


def _paths(words: tuple[str, ...]) -> list[str]:
    named = [path for flag, path in pairwise(words) if flag in ("--posts", "--costs")]
    return [*takewhile(lambda word: not word.startswith("-"), words), *named]


def _without_folders(typed: set[str]) -> dict[str, str]:
    """A folder may be named after a client. One stays only to tell two files apart."""
    paths = {word: PurePosixPath(word) for word in typed if not word.startswith("reports/quotes-")}
    namesakes = Counter(path.name for path in set(paths.values()))
    return {
        word: path_word("/".join(path.parts[-min(namesakes[path.name], 2) :]) or word)
        for word, path in paths.items()
    }


def _demo(source: Source) -> str:
    """Each sample is the only one of its kind."""
    if source.posts:
        return "planner demo --sample posts"
    has_figures = source.rate_card and source.rate_card.figures
    return "planner demo --sample creators" if has_figures else "planner demo"


def _planning(plan: PlanRecord) -> list[str]:
    textbook = ["--strength", "1"] * (plan.gives_strength and plan.options.strength == 1)
    if plan.revision:  # who was kept depends on the sheet, so the command scores the same list
        limits = tuple(with_amount(rule, plan.budget) for rule in plan.options.limit)
        plan = replace(plan, options=replace(plan.options, budget=None, target=None, limit=limits))
    elif not plan.second_opinion:
        return ["planner", "plan", *option_words(plan.options, plan.source), *textbook]
    words, users = (
        ["planner", "evaluate", *option_words(plan.options, plan.source), *textbook],
        names.references(plan.seeds),
    )
    if len(users) > MOST_LISTED:
        return [*words, "--seeds", f"{names.file_stem(plan)}.csv"]
    return [*words, *(["--"] if any(user.startswith("-") for user in users) else []), *users]


def option_words(options: PlanOptions, source: Source) -> list[str]:
    """The flags that give these options on this data, with any budget or target first."""
    shown: dict[str, Any] = {"strength": PlanOptions.strength} if options.observed else {}
    for name in ("include", "exclude"):
        if len(getattr(options, name)) > MOST_LISTED:
            shown[name] = (f"your-{name}-list.txt",)
    card = source.rate_card  # with figures, the default objective depends on the data
    has_figures = bool(source.posts or source.counts or (card and card.figures))
    return words_of(replace(options, **shown), always=["objective"] * has_figures)
