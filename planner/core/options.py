"""What the user asked for, as frozen values that are checked once and travel whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from planner.core import money
from planner.core.errors import OptionError
from planner.core.objectives import BY_FIGURE, OBJECTIVES, ObjectiveName, ObjectiveSpec
from planner.core.phrases import listing

SMALLEST_EPSILON = 1e-9
WEAKEST, STRONGEST = 1e-9, 1e6


class Direction(StrEnum):
    INFLUENCES = "influences"
    FOLLOWS = "follows"
    MUTUAL = "mutual"


class Weights(StrEnum):
    STRENGTH = "strength"
    PROBABILITY = "probability"
    COUNT = "count"
    NONE = "none"


@dataclass(frozen=True, kw_only=True)
class IngestOptions:
    """How to read the files. None lets the file decide."""

    direction: Direction | None = None
    weights: Weights | None = None
    source_column: str | None = None
    target_column: str | None = None
    weight_column: str | None = None
    user_column: str | None = None
    cost_column: str | None = None
    followers_column: str | None = None
    views_column: str | None = None
    engagement_column: str | None = None
    post_column: str | None = None
    time_column: str | None = None
    deliverable: str | None = None
    account: str | None = None
    header: bool | None = None
    encoding: str | None = None
    exact_ids: bool = False


@dataclass(frozen=True, kw_only=True)
class PlanOptions:
    """Everything besides the data that decides a plan. Each field is the flag of that name."""

    budget: Decimal | None = None
    target: float | None = None
    objective: ObjectiveName = ObjectiveName.CASCADE
    exponent: float = 0.5
    strength: float = 1.0
    observed: float | None = None  # once `evaluate` has run, `strength` is fitted to it
    hops: int | None = None
    value: float | None = None
    profit: bool = False
    audience: tuple[str, ...] = ()  # each is COLUMN=VALUE
    only: tuple[str, ...] = ()  # likewise
    fit: tuple[str, ...] = ()  # each is a COLUMN
    market_size: float | None = None
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    max_seeds: int | None = None
    estimate_missing: bool = False
    epsilon: float = 0.1
    refine: bool = True
    random_seed: int = 0

    @property
    def spec(self) -> ObjectiveSpec:
        return OBJECTIVES[self.objective]

    def result(self, value: float, spend: Decimal) -> float:
        """What a plan makes the most of, and a target is set for: its value, or its profit."""
        return money.profit(value, spend) if self.profit else value

    def __post_init__(self) -> None:
        if self.budget is not None:
            check_amount("--budget", self.budget)
        check_epsilon(self.epsilon)
        _check_number("--target", self.target, most=1e18, example="1000")
        _check_number("--exponent", self.exponent, most=1, example="0.5")
        _check_number("--strength", self.strength, most=STRONGEST, example="0.5")
        _check_number("--observed", self.observed, most=1e12, example="400")
        _check_number("--value", self.value, most=1e12, example="2.50")
        _check_number("--market-size", self.market_size, most=1e12, example="2M")
        check_count("--hops", self.hops, least=1, most=10**6)
        check_count("--max-seeds", self.max_seeds, least=1, most=10**9)
        check_count("--random-seed", self.random_seed, least=0, most=2**63 - 1)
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
                if not condition.partition("=")[0].strip() or "=" not in condition:
                    raise OptionError(
                        f"{flag} {condition!r} is not COLUMN=VALUE; write it like region=north."
                    )


def provisional_objective(fit: Sequence[str] | None, market_size: object) -> ObjectiveName:
    """One that takes the flags given, to stand in until the data settles the default."""
    return BY_FIGURE["views"] if fit or market_size is not None else PlanOptions.objective


def check_amount(name: str, amount: Decimal) -> None:
    if not (amount.is_finite() and 0 <= amount < money.LIMIT):
        raise OptionError(
            f"{name} is {amount}; give an amount from 0 to below {money.LIMIT:,}, such as 5000."
        )


def check_epsilon(epsilon: float) -> None:
    if not SMALLEST_EPSILON <= epsilon < 1:
        raise OptionError(
            f"--epsilon is {epsilon}; give a number between 0 and 1 "
            f"(at least {SMALLEST_EPSILON:g}), such as 0.1."
        )


def check_count(name: str, count: int | None, *, least: int, most: int) -> None:
    if count is not None and not least <= count <= most:
        raise OptionError(f"{name} is {count}; give a whole number from {least} to {most:,}.")


def _check_number(name: str, number: float | None, *, most: float, example: str) -> None:
    if number is not None and not 1e-9 <= number <= most:
        raise OptionError(
            f"{name} is {number}; give a number above 0 (at least 1e-09) and at most {most:g}, "
            f"such as {example}."
        )
