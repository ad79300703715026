"""What may be said of a plan or a hire: the rules that sentences and tables rest on."""

from decimal import ROUND_FLOOR, Decimal

from planner.core.options import WEAK_SPREAD
from planner.core.record import (
    CautiousPlan,
    EvidenceKind,
    OverlapSource,
    PlanRecord,
    ScoredSet,
    SeedRecord,
)
from planner.report import amounts
from planner.report.rounding import (
    DUST,
    lead,
    margin,
    significant,
    supported,
)

NEARLY_ALL = 0.9
WORTH_SWITCHING = 0.1  # how much better the cautious plan must do at its strength
WIDE_GAP = 0.1  # a bound this far above the plan is more likely loose than within reach


def top_price(plan: PlanRecord, seed: SeedRecord, most: Decimal) -> Decimal | None:
    """A negotiating limit: rounded down, but never from above the seed's price to below it.

    None if only the budget sets it, since it then says nothing of what the hire is worth.
    """
    if most > seed.cost and plan.options.all_in(most) >= NEARLY_ALL * float(plan.budget):
        return None
    rounded = significant(most, 2, ROUND_FLOOR)
    return max(rounded, seed.cost) if most >= seed.cost else rounded


def loses_money(plan: PlanRecord, seed: SeedRecord) -> bool:
    if plan.options.profit:  # the search kept it, so a shortfall within the noise is no news
        return lead(plan, seed.marginal, float(plan.all_in(seed))) < 0
    return plan.in_money and seed.marginal < plan.all_in(seed)


def lowers_result(plan: PlanRecord, seed: SeedRecord) -> bool:
    """A hire takes one person out of the count, so that person's error must not explain it."""
    one_person = plan.value / plan.people if plan.people else 0
    return supported(plan, seed.marginal) < -2 * margin(plan, one_person)


def headroom(plan: PlanRecord) -> float | None:
    """How much better the best plan could be, as a share. None when the plan is worth nothing."""
    if plan.upper_bound <= plan.value * (1 + DUST):
        return 0
    return plan.upper_bound / plan.value - 1 if plan.value > 0 else None


def standing(plan: PlanRecord, one: PlanRecord | ScoredSet, other: ScoredSet) -> int:
    """As `lead`, by profit under --profit. A profit is as uncertain as the value behind it."""
    saved = float(other.spend - one.spend) if plan.options.profit else 0.0
    return lead(plan, one.value + max(saved, 0), other.value + max(-saved, 0))


def stated_headroom(plan: PlanRecord) -> float | None:
    """The same, or None where the bound is better given as a figure.

    A plan's bound has one form throughout, because each is rounded up in its own way.
    """
    gap = headroom(plan)
    hard_to_read = gap and (gap > 1 or plan.second_opinion)
    return None if hard_to_read else gap


def counts_people(plan: PlanRecord) -> bool:
    return plan.unit.is_people and not plan.in_money


def has_rules(plan: PlanRecord) -> bool:
    options = plan.options
    return bool(
        options.include or options.exclude or options.only or options.max_seeds or plan.has_limits
    )


def prices_estimated(plan: PlanRecord) -> bool:
    return any(seed.estimated for seed in plan.seeds)


def is_ceiling(plan: PlanRecord) -> bool:
    """Whether the total is of people, and counts some twice since no overlap is known."""
    return plan.overlap_source == OverlapSource.NONE and plan.unit.is_people


def is_guess(plan: PlanRecord) -> bool:
    """Whether the result rests on chances that nobody measured."""
    has_chances = "strength" in plan.options.spec.flags
    return has_chances and plan.evidence == EvidenceKind.ASSUMED and plan.options.observed is None


def is_at_weak_spread(plan: PlanRecord) -> bool:
    return is_guess(plan) and plan.options.strength == WEAK_SPREAD


def weak_results(plan: PlanRecord, other: CautiousPlan) -> tuple[float, float]:
    """At weak spread: this plan's result, and the cautious plan's."""
    result = plan.options.result
    return result(other.value, plan.spend), result(other.best, other.spend)


def recommended(plan: PlanRecord) -> CautiousPlan | None:
    """The cautious plan, where it is the one to take."""
    if not (other := plan.cautious):
        return None
    ours, best = weak_results(plan, other)
    is_shown_apart = amounts.result(plan, best) != amounts.result(plan, ours)
    is_better = best - ours > WORTH_SWITCHING * abs(ours) and is_shown_apart
    return other if is_better and _references(other.seeds) != _references(plan.seeds) else None


def in_both_plans(plan: PlanRecord) -> frozenset[str]:
    """The handles of those whom the cautious plan hires too."""
    others = plan.cautious.seeds if plan.cautious else ()
    return frozenset(seed.user for seed in others) & {seed.user for seed in plan.seeds}


def _references(seeds: tuple[SeedRecord, ...]) -> set[str]:
    return {name for seed in seeds for name in seed.references}


def is_overlap_estimated(plan: PlanRecord) -> bool:
    return plan.overlap_source in (OverlapSource.MARKET, OverlapSource.CAPPED)
