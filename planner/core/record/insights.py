"""The findings that only the report shows."""

import re
from dataclasses import dataclass
from decimal import Decimal

from planner.core.record.backtest import Backtest
from planner.core.record.hires import Hire, SeedRecord


@dataclass(frozen=True, kw_only=True)
class BudgetPoint:
    budget: Decimal
    value: float
    seeds: int
    spend: Decimal | None = None  # the first release kept none

    @property
    def paid(self) -> Decimal:
        return self.budget if self.spend is None else self.spend


@dataclass(frozen=True, kw_only=True)
class BudgetCurve:
    points: tuple[BudgetPoint, ...]  # rising, to twice the budget; our plan's budget is one
    next_tenth: float | None  # what 10% more adds to our plan; None if no such plan keeps the rules


@dataclass(frozen=True, kw_only=True)
class Community:
    leaders: tuple[str, ...]  # its biggest accounts, which name it; empty for "everyone else"
    trait: str | None = None  # what most members have in one column of the rate card
    users: int  # members who count: all, or those in the chosen audience
    seeds: int
    value: float  # its part of the plan's value
    share_reached: float  # of the members who count, 0 to 1 (revenue: with a seed to follow)


@dataclass(frozen=True, kw_only=True)
class MapUser:
    """Held by plans of format version 1, and not shown."""

    user: str
    x: float  # x and y run from 0 to 1
    y: float
    community: int  # position in CommunityReach.communities
    hired: bool
    chance: float  # of being reached, 0 to 1


@dataclass(frozen=True, kw_only=True)
class CommunityReach:
    communities: tuple[Community, ...]  # largest first, "everyone else" last; at most 9
    users: tuple[MapUser, ...] = ()
    ties: tuple[tuple[int, int], ...] = ()  # positions in `users`
    overlap: tuple[tuple[float, ...], ...]  # [i][j]: share of leader i's `alone` that j duplicates
    leaders: tuple[str, ...]  # the seeds that `overlap` is about


@dataclass(frozen=True, kw_only=True)
class Fallback:
    """What to do if a leading seed says no, or asks for more."""

    user: str
    replacements: tuple[Hire, ...]  # best use of the freed money, strongest first
    loss: float  # after replacing, in profit under --profit; near zero it can be negative
    top_price: Decimal | None  # about the most that it is worth paying; None if a rule decides it
    too_dear: Hire | None = None  # with no replacements: the cheapest who would have helped
    replanned_loss: float | None = None  # the loss if the other hires may change too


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
    direct: float | None = None  # the value if word stopped at the hires' own audiences


@dataclass(frozen=True, kw_only=True)
class CautiousPlan:
    """The plan for the same budget and rules if word spreads weakly. Values are at `strength`."""

    strength: float
    value: float  # of the plan that this one stands beside
    best: float  # of this one
    spend: Decimal
    seeds: tuple[SeedRecord, ...]
    textbook_value: float  # of this one, at a strength of 1


@dataclass(frozen=True, kw_only=True)
class Group:
    label: str
    seeds: int
    spend: Decimal
    value: float  # the sum of its seeds' marginals


@dataclass(frozen=True, kw_only=True)
class Grouping:
    column: str  # of the creator sheet, or "size"
    groups: tuple[Group, ...]  # largest value first


@dataclass(frozen=True, kw_only=True)
class Insights:
    budget_curve: BudgetCurve
    landing: CommunityReach
    fallbacks: tuple[Fallback, ...]
    risk: Risk | None  # None where the model leaves nothing to chance
    groupings: tuple[Grouping, ...] = ()  # in place of communities, for creators
    backtest: Backtest | None = None
    no_backtest: str | None = None  # why a log allowed none
    rule_gains: tuple[float, ...] = ()  # by rule: how much more our plan would get without it
    cautious: CautiousPlan | None = None  # where the spread is wholly assumed


_KIND = re.compile(
    r"(?i)((main|primary|content|creator|account)[ _-]?)?(size|tier|platform|niche|type"
    r"|categor(y|ies?)|topic|genre|vertical|industry|theme|country|region|city|location|market"
    r"|language|gender"
    r"|nische|kategorie|categor[ií]a|catégorie|pa[ií]s|pays|land)s?"
)


def is_kind(column: str) -> bool:
    """Whether a heading plainly sorts creators. Any other column may hold internal notes."""
    return bool(_KIND.fullmatch(column.strip()))
