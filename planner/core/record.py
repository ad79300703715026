"""A finished plan: all that is stored about it, and all that a report may read.

These classes are the database's plan format. A new field needs a default; none may be renamed.
Values are in the objective's unit, or in money when `PlanRecord.in_money` is set.
"""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

from planner.core.options import PlanOptions
from planner.core.source import Source


@dataclass(frozen=True, kw_only=True)
class Hire:
    user: str
    name: str | None
    cost: Decimal
    estimated: bool  # the price is ours, not a quote


@dataclass(frozen=True, kw_only=True)
class SeedRecord(Hire):
    marginal: float  # what it adds to the seeds listed above it
    if_dropped: float  # what the whole plan loses without it
    alone: float
    audience: int
    included: bool  # hired because a rule says so


@dataclass(frozen=True, kw_only=True)
class ScoredSet:
    """Another way to spend the same budget, scored as the plan is."""

    value: float
    spend: Decimal
    seeds: int


@dataclass(frozen=True, kw_only=True)
class Baselines:
    biggest_audience: ScoredSet
    audience_per_cost: ScoredSet


@dataclass(frozen=True, kw_only=True)
class EdlResult:
    value: float
    queries: int
    factor: float | None  # 5 + epsilon, or None under rules that void the guarantee


@dataclass(frozen=True, kw_only=True)
class Sampling:
    choice_walks: int  # RR sets in the sample that the plan was chosen on
    check_walks: int  # and in the independent one that every figure comes from


@dataclass(frozen=True, kw_only=True)
class Notice:
    """A warning that could change the decision."""

    kind: Literal[
        "invented", "estimated", "unpriced", "unvalued", "reversed", "unspent", "sample", "target"
    ]
    text: str


@dataclass(frozen=True, kw_only=True)
class Swap:
    """One change to the user's own list, within its spend. Each swap stands alone."""

    drop: Hire
    add: tuple[Hire, ...]  # empty when dropping is itself the gain
    gain: float


@dataclass(frozen=True, kw_only=True)
class SecondOpinion:
    """For a list that the user brought: our plan for the same money, and the best swaps."""

    ours: ScoredSet
    swaps: tuple[Swap, ...]


@dataclass(frozen=True, kw_only=True)
class BudgetPoint:
    budget: Decimal
    value: float
    seeds: int


@dataclass(frozen=True, kw_only=True)
class BudgetCurve:
    points: tuple[BudgetPoint, ...]  # rising, to twice the budget; our plan's budget is one
    next_tenth: float  # what 10% more budget adds to our plan


@dataclass(frozen=True, kw_only=True)
class Community:
    leaders: tuple[str, ...]  # its biggest accounts, which name it; empty for "everyone else"
    users: int  # members who count: all, or those in the chosen audience
    seeds: int
    value: float  # its part of the plan's value
    share_reached: float  # of the members who count, 0 to 1 (revenue: with a seed to follow)


@dataclass(frozen=True, kw_only=True)
class MapUser:
    user: str
    x: float  # x and y run from 0 to 1
    y: float
    community: int  # position in CommunityReach.communities
    hired: bool
    chance: float  # of being reached, 0 to 1


@dataclass(frozen=True, kw_only=True)
class CommunityReach:
    communities: tuple[Community, ...]  # largest first, "everyone else" last; at most 9
    users: tuple[MapUser, ...]  # the leading seeds, and some of those whom each reaches
    ties: tuple[tuple[int, int], ...]  # positions in `users`
    overlap: tuple[tuple[float, ...], ...]  # [i][j]: share of leader i's `alone` that j duplicates
    leaders: tuple[str, ...]  # the seeds that `overlap` is about


@dataclass(frozen=True, kw_only=True)
class Fallback:
    """What to do if a leading seed says no, or asks for more."""

    user: str
    replacements: tuple[Hire, ...]  # best use of the freed money, strongest first
    loss: float  # after replacing; near zero it can be negative
    top_price: Decimal | None  # about the most that it is worth paying; None if a rule hires it


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    share: float  # of the assumed strength: 1, 0.5 or 0.25
    plan: float
    biggest_audience: float
    audience_per_cost: float


@dataclass(frozen=True, kw_only=True)
class Risk:
    outcomes: tuple[float, ...]  # single simulated campaigns, sorted; 100 to 1,000 of them
    weaker: tuple[Sensitivity, ...]


@dataclass(frozen=True, kw_only=True)
class Insights:
    """The work that only the report needs."""

    budget_curve: BudgetCurve
    landing: CommunityReach
    fallbacks: tuple[Fallback, ...]
    risk: Risk | None  # None for revenue, where nothing is left to chance


@dataclass(frozen=True, kw_only=True)
class PlanRecord:
    id: int | None = None  # given by the store
    created: datetime
    version: str
    options: PlanOptions
    source: Source
    budget: Decimal  # as given, as found for a target, or the spend of the user's own list
    spend: Decimal
    in_money: bool  # the user gave a value per person, so values are money
    value: float
    value_interval: tuple[float, float]  # 95%, for sampling error only
    people: float | None  # people reached who count, even when `value` is money; None for revenue
    upper_bound: float
    seeds: tuple[SeedRecord, ...]  # best value for money first; may be empty
    edl: EdlResult
    baselines: Baselines
    sampling: Sampling | None  # None where values are exact
    notices: tuple[Notice, ...]
    second_opinion: SecondOpinion | None = None  # set exactly when the seeds are the user's own
    insights: Insights | None = None


def meets(value: float, target: float) -> bool:
    """A sum of many floats that should be 3 may come to 2.99999999998."""
    return value >= target * (1 - 1e-9)
