"""The shell commands that make a stored plan again."""

from collections.abc import Sequence
from decimal import Decimal

from planner.core.options import PlanOptions
from planner.core.record import PlanRecord
from planner.core.shell import command_line
from planner.core.source import Source
from planner.report import names
from planner.report.export import file_stem
from planner.report.ingest_command import flag_words, ingest_calls

MOST_LISTED = 500  # users in one command; a longer list goes in a file
_DEFAULTS = PlanOptions()
_VALUED = (
    "budget",
    "target",
    "objective",
    "exponent",
    "strength",
    "observed",
    "hops",
    "value",
    "market_size",
    "max_seeds",
    "epsilon",
    "random_seed",
)


def commands(plan: PlanRecord) -> list[str]:
    if plan.source.invented:
        return [_demo(plan.source)]
    return [command_line(words) for words in (*ingest_calls(plan.source), _planning(plan))]


def _demo(source: Source) -> str:
    """Each sample is the only one of its kind."""
    if source.posts:
        return "planner demo --sample posts"
    has_figures = source.rate_card and source.rate_card.figures
    return "planner demo --sample creators" if has_figures else "planner demo"


def _planning(plan: PlanRecord) -> list[str]:
    if not plan.second_opinion:
        return ["planner", "plan", *option_words(plan.options, plan.source)]
    words, users = (
        ["planner", "evaluate", *option_words(plan.options, plan.source)],
        names.references(plan.seeds),
    )
    if len(users) > MOST_LISTED:
        return [*words, "--seeds", f"{file_stem(plan)}.csv"]
    return [*words, *(["--"] if any(user.startswith("-") for user in users) else []), *users]


def option_words(options: PlanOptions, source: Source) -> list[str]:
    """The flags that give these options on this data, with any budget or target first."""
    words = []
    card = source.rate_card  # with figures, the default objective depends on the data
    has_figures = bool(source.posts or (card and card.figures))
    for name in _VALUED:
        value = getattr(options, name)
        is_given = value != getattr(_DEFAULTS, name) or (name == "objective" and has_figures)
        if is_given and not (name == "strength" and options.observed):
            words += [f"--{name.replace('_', '-')}", _spelled(value)]
    for name in ("audience", "only", "fit"):
        words += [word for text in getattr(options, name) for word in flag_words(f"--{name}", text)]
    words += _user_flags("--include", options.include) + _user_flags("--exclude", options.exclude)
    words += ["--profit"] if options.profit else []
    words += ["--estimate-missing"] if options.estimate_missing else []
    words += [] if options.refine else ["--no-refine"]
    return words


def _user_flags(flag: str, users: Sequence[str]) -> list[str]:
    if len(users) > MOST_LISTED:
        return [flag, f"your-{flag.lstrip('-')}-list.txt"]
    return [word for user in users for word in flag_words(flag, user)]


def _spelled(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value).removesuffix(".0")
