"""The plan itself, and the figures that every output shows."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Literal

from planner.core import money
from planner.core.objectives import Unit
from planner.core.options import PlanOptions, Weights
from planner.core.record.campaign import Revision
from planner.core.record.forecast import Forecast, PaidFactor
from planner.core.record.hires import Hire, SeedRecord
from planner.core.record.insights import CautiousPlan, Insights
from planner.core.record.rules import Costs, RuleOutcome
from planner.core.record.shortlist import Shortlist
from planner.core.source import Source


@dataclass(frozen=True, kw_only=True)
class ScoredSet:
    """Another way to spend the same budget, scored as the plan is."""

    value: float
    spend: Decimal
    seeds: int

    @property
    def profit(self) -> float:
        """It has a meaning only where values are money."""
        return money.profit(self.value, self.spend)


@dataclass(frozen=True, kw_only=True)
class Baselines:
    biggest_audience: ScoredSet
    audience_per_cost: ScoredSet
    figure_per_cost: ScoredSet | None = None  # the first release had none


@dataclass(frozen=True, kw_only=True)
class EdlResult:
    value: float
    queries: int
    factor: float | None  # 5 + epsilon, or None under rules that void the guarantee
    spend: Decimal | None = None  # the first release kept none


@dataclass(frozen=True, kw_only=True)
class Sampling:
    choice_walks: int  # RR sets in the sample that the plan was chosen on
    check_walks: int  # and in the independent one that every figure comes from


@dataclass(frozen=True, kw_only=True)
class Notice:
    """A warning that could change the decision."""

    kind: Literal[
        "invented",
        "estimated",
        "unpriced",
        "unvalued",
        "reversed",
        "unspent",
        "sample",
        "target",
        "overlap",
        "figures",
        "objective",
        "posts",
        "chances",
        "profit",
        "outliers",
        "rules",
        "results",
        "quotes",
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
class Metrics:
    """The marketer's own measures, each None if unknown. The first three count distinct people."""

    followers: float | None = None
    reach: float | None = None
    engagement: float | None = None
    impressions: float | None = None
    frequency: float | None = None  # impressions / reach
    cpm: float | None = None  # the spend for 1,000 impressions
    cost_per_engagement: float | None = None


class OverlapSource(StrEnum):
    NONE = "none"
    MARKET = "market-size"
    WHOLE = "whole-lists"
    CAPPED = "capped-lists"
    POSTS = "posts"

    @property
    def names_people(self) -> bool:
        return self in (OverlapSource.WHOLE, OverlapSource.POSTS)


@dataclass(frozen=True, kw_only=True)
class Overlap:
    source: OverlapSource
    unknown: int  # hires of whose overlap nothing is known, so that it counts as none
    added_up: float  # the value if no two pieces reached the same person


class EvidenceKind(StrEnum):
    POSTS = "posts"
    POST_COUNTS = "post-counts"
    CREATOR_STATS = "creator-stats"
    PROBABILITIES = "probabilities"
    ASSUMED = "assumed"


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
    metrics: Metrics = Metrics()
    overlap: Overlap | None = None  # None on a network, whose ties show it
    profit_bound: float | None = None  # set exactly under --profit
    shortlist: Shortlist | None = None  # made with the insights; a listed plan comes without it
    too_large_to_edit: bool = False  # why there is none
    title: str | None = None
    forecast: Forecast | None = None  # both are set for views and engagement
    paid: PaidFactor | None = None
    rules: tuple[RuleOutcome, ...] = ()  # each --limit, and then any --max-seeds
    revision: Revision | None = None
    ignores_limits: bool = False  # beside the user's own list, for whose money no plan keeps them
    gives_strength: bool = False  # even one of 1, so that no cautious plan is wanted

    @property
    def counts_whole(self) -> bool:
        """Whether the result is of people or views, which have no decimals."""
        return not self.in_money and self.people is not None

    @property
    def lineage(self) -> tuple[int | None, ...]:
        """The first plan of its campaign, and each revision down to this one."""
        return (
            (*self.revision.earlier, self.revision.revises, self.id)
            if self.revision
            else (self.id,)
        )

    @property
    def cautious(self) -> CautiousPlan | None:
        return self.insights.cautious if self.insights else None

    @property
    def has_limits(self) -> bool:
        """Whether the bound and every other plan keep some --limit."""
        return bool(self.options.limit) and not self.ignores_limits

    @property
    def costs(self) -> Costs:
        """The parts of the spend."""
        prices = money.exact(sum((seed.cost for seed in self.seeds), Decimal(0)))
        extras = money.exact((self.options.extra_cost or 0) * sum(s.pieces for s in self.seeds))
        agency = money.exact(self.spend - prices - extras)
        return Costs(creators=prices, extras=extras, agency=agency)

    def all_in(self, hire: Hire) -> Decimal:
        """What a hire takes of the budget."""
        return self.options.all_in(hire.cost, hire.pieces)

    @property
    def profit(self) -> float:
        """It has a meaning only where values are money."""
        return money.profit(self.value, self.spend)

    @property
    def result(self) -> float:
        """The value, or the profit under --profit."""
        return self.options.result(self.value, self.spend)

    def result_of(self, other: ScoredSet) -> float:
        return self.options.result(other.value, other.spend)

    @property
    def overlap_source(self) -> OverlapSource | None:
        return self.overlap.source if self.overlap else None

    @property
    def unit(self) -> Unit:
        return self.options.spec.unit_for(is_summed=self.overlap_source == OverlapSource.NONE)

    @property
    def evidence(self) -> EvidenceKind:
        """What the figures rest on."""
        if (counts := self.source.counts) and self.options.spec.figure in counts.figures:
            return EvidenceKind.POST_COUNTS
        if self.overlap:
            measured = self.overlap.source == OverlapSource.POSTS
            return EvidenceKind.POSTS if measured else EvidenceKind.CREATOR_STATS
        given = self.source.weights == Weights.PROBABILITY
        return EvidenceKind.PROBABILITIES if given else EvidenceKind.ASSUMED


def meets(value: float, target: float) -> bool:
    """A sum of many floats that should be 3 may come to 2.99999999998."""
    return value >= target * (1 - 1e-9)
