"""The flags that `plan`, `evaluate` and `backtest` share."""

from dataclasses import dataclass
from typing import Annotated

from planner.cli.flags.common import option
from planner.core.objectives import OBJECTIVES, ObjectiveName
from planner.core.options import PlanOptions

_RULES = "Rules"
_MODEL = "What counts as success"
_SEARCH = "The search"


@dataclass(frozen=True, kw_only=True)
class RuleFlags:
    """Who may be hired, and who counts."""

    include: Annotated[
        list[str] | None,
        option(
            metavar="USER",
            panel=_RULES,
            help="Hire this user, or all in this file, from the budget. Repeatable.",
        ),
    ] = None
    exclude: Annotated[
        list[str] | None,
        option(
            metavar="USER",
            panel=_RULES,
            help="Never hire this user, or any in this file. Repeatable.",
        ),
    ] = None
    only: Annotated[
        list[str] | None,
        option(
            metavar="COLUMN=VALUE",
            panel=_RULES,
            help="Hire only such creators or offers, as in deliverable=story. Repeatable.",
        ),
    ] = None
    max_seeds: Annotated[
        int | None, option(metavar="N", panel=_RULES, help="Hire at most this many people.")
    ] = None
    audience: Annotated[
        list[str] | None,
        option(
            metavar="COLUMN=VALUE",
            panel=_MODEL,
            help="Count only users with this entry in the rate card. Repeatable.",
        ),
    ] = None
    fit: Annotated[
        list[str] | None,
        option(
            metavar="COLUMN",
            panel=_MODEL,
            help="Count only this share of each creator's audience. Repeatable.",
        ),
    ] = None
    value: Annotated[
        str | None,
        option(
            metavar="AMOUNT",
            panel=_MODEL,
            help="What one person reached is worth; the result is then money.",
        ),
    ] = None
    estimate_missing: Annotated[
        bool,
        option(
            "--estimate-missing",
            panel=_RULES,
            help="Estimate the prices that the rate card lacks, so anyone can be hired.",
        ),
    ] = False


@dataclass(frozen=True, kw_only=True)
class ModelFlags:
    """How a set of hires is judged and searched for."""

    objective: Annotated[
        ObjectiveName | None,
        option(
            metavar="NAME",
            panel=_MODEL,
            case_sensitive=False,
            help=" ".join(f"{name}: {spec.summary}." for name, spec in OBJECTIVES.items())
            + " The default suits the stored data.",
        ),
    ] = None
    profit: Annotated[
        bool,
        option(
            "--profit",
            panel=_MODEL,
            help="With values in money, make the most profit instead of the most value.",
        ),
    ] = False
    market_size: Annotated[
        str | None,
        option(
            metavar="N",
            panel=_MODEL,
            help="How many people the audiences are drawn from, to estimate their overlap.",
        ),
    ] = None
    strength: Annotated[
        float,
        option(metavar="X", panel=_MODEL, help="Multiply every tie's chance of passing word on."),
    ] = PlanOptions.strength
    hops: Annotated[
        int | None,
        option(metavar="N", panel=_MODEL, help="Stop word after N steps; 1 is direct audiences."),
    ] = None
    exponent: Annotated[
        float,
        option(
            metavar="X",
            panel=_MODEL,
            help="For revenue, up to 1: the lower, the less a repeated exposure counts.",
        ),
    ] = PlanOptions.exponent
    epsilon: Annotated[
        float,
        option(
            metavar="X",
            panel=_SEARCH,
            help="Between 0 and 1: EDL, the first search, is within 5 + X times the best.",
        ),
    ] = PlanOptions.epsilon
    no_refine: Annotated[
        bool, option("--no-refine", panel=_SEARCH, help="Keep EDL's own set, unimproved.")
    ] = False
    random_seed: Annotated[
        int, option(metavar="N", panel=_SEARCH, help="The same seed gives the same plan.")
    ] = PlanOptions.random_seed


@dataclass(frozen=True, kw_only=True)
class WorkerFlags:
    threads: Annotated[
        int | None, option(metavar="N", panel=_SEARCH, help="Use N cores instead of all.")
    ] = None
    cluster: Annotated[
        str | None,
        option(metavar="ADDRESS", panel=_SEARCH, help="Sample on this Dask scheduler's workers."),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Question:
    """What was typed: a budget, a target or the user's own picks, and the flags around it."""

    budget: str | None = None
    target: str | None = None
    observed: str | None = None
    picks: tuple[str, ...] = ()
    rules: RuleFlags
    model: ModelFlags
