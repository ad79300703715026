"""What the user asked for, as frozen values that are checked once and travel whole."""

# ruff: noqa: RUF009 (each call gives a dataclass field)

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from enum import StrEnum
from functools import partial
from typing import Any

from planner.core import money
from planner.core.errors import OptionError
from planner.core.flags import SMALLEST, Option, option, options_in
from planner.core.objectives import BY_FIGURE, OBJECTIVES, ObjectiveName, ObjectiveSpec
from planner.core.phrases import listing

WEAKEST, STRONGEST = SMALLEST, 1e6
WEAK_SPREAD = 0.25  # the strength at which about as many responders follow the poster as in life
_OBJECTIVES = " ".join(f"{name}: {spec.summary}." for name, spec in OBJECTIVES.items())
_OBJECTIVES += " The default suits the stored data."


class Direction(StrEnum):
    INFLUENCES = "influences"
    FOLLOWS = "follows"
    MUTUAL = "mutual"


class Weights(StrEnum):
    STRENGTH = "strength"
    PROBABILITY = "probability"
    COUNT = "count"
    NONE = "none"


_reading = partial(option, panel="How to read the files (each file decides, unless you say)")
_rule, _search = partial(option, panel="Rules"), partial(option, panel="The search")
_cost = partial(option, panel="Other costs, paid from the budget")
_model = partial(option, panel="What counts as success", of_model=True)


def _column(holds: str) -> Any:
    return _reading(None, "NAME", f"The column with {holds}.")


@dataclass(frozen=True, kw_only=True)
class IngestOptions:
    """How to read the files. None lets the file decide."""

    kind: str | None = _reading(
        None, "KIND", "What FILES are: creators, list, ties, responses or posts.", flag="--as"
    )
    direction: Direction | None = _reading(
        None,
        "WAY",
        "influences: the first user's posts reach the second. follows: the reverse. mutual: both.",
    )
    weights: Weights | None = _reading(
        None,
        "KIND",
        "strength (any positive scale), probability (up to 1), count (of rows) or none.",
    )
    account: str | None = _reading(
        None, "HANDLE", "Whose list or comments these are, if the file doesn't say."
    )
    deliverable: str | None = _reading(None, "NAME", "Keep only this kind of offer.")
    exchange: tuple[str, ...] = _reading(
        (), "CURRENCY=RATE", "One unit of another currency in the sheet's own, as in GBP=1.27."
    )
    source_column: str | None = _column("a tie's first user, or a post's author")
    target_column: str | None = _column("a tie's second user, or the responder")
    weight_column: str | None = _column("a tie's weight")
    post_column: str | None = _column("a post's id")
    time_column: str | None = _column("the time of a post, a response or a snapshot")
    user_column: str | None = _column("the users of a sheet, a list or posts")
    cost_column: str | None = _column("the rate card's prices")
    followers_column: str | None = _column("each creator's followers")
    views_column: str | None = _column("each creator's or post's views")
    engagement_column: str | None = _column("each creator's or post's engagement")
    header: bool | None = _reading(
        None, "", "Whether a row names the columns.", flag="--header/--no-header"
    )
    encoding: str | None = _reading(None, "NAME", "Such as utf-8 or cp1251.")
    exact_ids: bool = _reading(False, "", "Keep Ana, ana and @ana apart.")


COLUMN_OPTIONS = tuple(each.name for each in fields(IngestOptions) if "_column" in each.name)
CARD_OPTIONS = (
    *(f"{role}_column" for role in ("user", "cost", "followers", "views", "engagement")),
    "deliverable",
)


@dataclass(frozen=True, kw_only=True)
class PlanOptions:
    """Everything besides the data that decides a plan. Each field is the flag of that name."""

    budget: Decimal | None = option(None, "AMOUNT", "The most to spend, such as 5000 or 5k.")
    target: float | None = option(
        None,
        "VALUE",
        "Find the least budget that gets this result instead.",
        most=1e18,
        example="1000",
    )
    observed: float | None = option(  # once `evaluate` has run, `strength` is fitted to it
        None,
        "N",
        "They once reached N people: find the --strength that gives that.",
        most=1e12,
        example="400",
    )
    include: tuple[str, ...] = _rule(
        (), "USER", "Hire this user, or all in this file, from the budget."
    )
    exclude: tuple[str, ...] = _rule((), "USER", "Never hire this user, or any in this file.")
    only: tuple[str, ...] = _rule(
        (), "CONDITION", 'Hire only such creators or offers, as in niche=food or "score>=75".'
    )
    limit: tuple[str, ...] = _rule(
        (), "RULE", 'As in "hires<=2 where tier=macro" or "spend<=20% per creator".'
    )
    max_seeds: int | None = _rule(None, "N", "Hire at most this many people.", least=1, most=10**9)
    estimate_missing: bool = _rule(
        False, "", "Estimate the prices that the rate card lacks, so anyone can be hired."
    )
    agency_fee: float | None = _cost(
        None,
        "X",
        "A share on top of all else, such as 15%.",
        least=0,
        most=0.9,
        example="15%",
        is_share=True,
    )
    extra_cost: Decimal | None = _cost(None, "AMOUNT", "For each post bought, such as a kit.")
    objective: ObjectiveName = _model(ObjectiveName.CASCADE, "NAME", _OBJECTIVES)
    audience: tuple[str, ...] = _model(
        (), "COLUMN=VALUE", "Count only users with this entry in the rate card."
    )
    fit: tuple[str, ...] = _model((), "COLUMN", "Count only this share of each creator's audience.")
    value: float | None = _model(
        None,
        "AMOUNT",
        "What one person reached is worth; the result is then money.",
        most=1e12,
        example="2.50",
    )
    profit: bool = _model(
        False,
        "",
        "With values in money, make the most profit instead of the most value.",
        of_model=False,
    )
    market_size: float | None = _model(
        None,
        "N",
        "How many people the audiences are drawn from, to estimate their overlap.",
        most=1e12,
        example="2M",
    )
    face_value: bool = _model(
        False, "", "Count a sheet's figures as stated, however far out of line."
    )
    paid_factor: float | None = _model(
        None,
        "X",
        "A paid post gets this share of a usual one. By default 1, or as your posts show.",
        most=5,
        example="0.7",
        is_share=True,
    )
    strength: float = _model(
        1.0, "X", "Multiply every tie's chance of passing word on.", most=STRONGEST, example="0.5"
    )
    hops: int | None = _model(
        None, "N", "Stop word after N steps; 1 is direct audiences.", least=1, most=10**6
    )
    exponent: float = _model(
        0.5,
        "X",
        "For revenue: the lower, the less a repeated exposure counts.",
        most=1,
        example="0.5",
    )
    epsilon: float = _search(
        0.1, "X", "Between 0 and 1: EDL, the first search, is within 5 + X times the best."
    )
    refine: bool = _search(True, "", "Keep EDL's own set, unimproved.", flag="--no-refine")
    random_seed: int = _search(
        0, "N", "The same seed gives the same plan.", least=0, most=2**63 - 1
    )

    @property
    def spec(self) -> ObjectiveSpec:
        return OBJECTIVES[self.objective]

    def result(self, value: float, spend: Decimal) -> float:
        """What a plan makes the most of, and a target is set for: its value, or its profit."""
        return money.profit(value, spend) if self.profit else value

    @property
    def has_fees(self) -> bool:
        return bool(self.agency_fee or self.extra_cost)

    def all_in(self, price: Decimal, pieces: int = 1) -> Decimal:
        return money.exact((price + pieces * (self.extra_cost or 0)) * self._markup)

    def price_within(self, all_in: Decimal, pieces: int) -> Decimal:
        """The inverse of `all_in`."""
        return all_in / self._markup - pieces * (self.extra_cost or 0)

    @property
    def _markup(self) -> Decimal:
        return 1 + money.exact(self.agency_fee or 0)

    def __post_init__(self) -> None:
        for flag, amount in (("--budget", self.budget), ("--extra-cost", self.extra_cost)):
            check_amount(flag, amount or Decimal(0))
        if self.limit and not self.refine:
            raise OptionError("--no-refine keeps EDL's set, which may break a --limit; give one.")
        check_epsilon(self.epsilon)
        for each in options_in(PlanOptions):
            each.check(getattr(self, each.name))
        if self.budget is not None and self.target is not None:
            raise OptionError("--budget and --target decide each other; give only one of them.")
        for flag in sorted(frozenset().union(*(spec.flags for spec in OBJECTIVES.values()))):
            if getattr(self, flag) != getattr(PlanOptions, flag) and flag not in self.spec.flags:
                takers = [name for name, spec in OBJECTIVES.items() if flag in spec.flags]
                raise OptionError(
                    f"--{flag.replace('_', '-')} does not apply to the {self.objective} objective; "
                    f"leave it out, or use --objective {listing(takers, word='or')}."
                )
        for flag, conditions in (("--audience", self.audience), ("--only", self.only)):
            for condition in conditions:
                if not re.match(r"\s*[^\s=].*?[=<>~]", condition, re.DOTALL):
                    raise OptionError(
                        f"{flag} {condition!r} is not COLUMN=VALUE or a comparison; write it like "
                        'region=north, or like "score>=75" in quotes.'
                    )


def provisional_objective(given: Mapping[str, object]) -> ObjectiveName:
    """One that takes the flags given, to stand in until the data settles the default."""
    views = BY_FIGURE["views"]
    settings = (given.get(flag) for flag in OBJECTIVES[views].flags)
    is_wanted = any(each is not None and each is not False and each != () for each in settings)
    return views if is_wanted else PlanOptions.objective


def check_amount(name: str, amount: Decimal) -> None:
    if not (amount.is_finite() and 0 <= amount < money.LIMIT):
        raise OptionError(
            f"{name} is {amount}; give an amount from 0 to below {money.LIMIT:,}, such as 5000."
        )


def check_epsilon(epsilon: float) -> None:
    if not SMALLEST <= epsilon < 1:
        raise OptionError(
            f"--epsilon is {epsilon}; give a number between 0 and 1 "
            f"(at least {SMALLEST:g}), such as 0.1."
        )


def check_count(name: str, count: int | None, *, least: int, most: int) -> None:
    Option(flag=name, help="", kind=int, least=least, most=most).check(count)
