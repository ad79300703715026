"""The best plan on one estimate of the objective: EDL, refinement and the bound."""

import logging
import math
from dataclasses import dataclass, replace
from decimal import Decimal

from planner.campaign.baselines import Rankings, mended, ranking_baselines
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.models.model import Estimate
from planner.campaign.replanning import TIE, Replanner
from planner.campaign.scores import AIMED_MARGIN
from planner.core.arrays import Ints
from planner.core.progress import Progress
from planner.objectives.rows import RowObjective
from planner.solve.bound import Majorant
from planner.solve.edl import edl
from planner.solve.objective import Objective
from planner.solve.problem import Problem
from planner.solve.refine import refine

# A plan that is level only within sampling error must save this share of the spend to be preferred.
LEAST_SAVING = Decimal("0.05")
_STARTS = ("EDL's X", "EDL's Y", "EDL's S'", *(f"the ranking {name}" for name in Rankings._fields))

logger = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True, eq=False)
class Proposal:
    """Every set here holds the required users too."""

    budget: Decimal
    chosen_on: RowObjective
    choice_samples: int
    is_rough: bool  # as its estimate is
    edl: Elements
    edl_queries: int
    edl_factor: float | None
    refined: Elements
    hoped: float  # its value on the estimate, which the choice flatters
    hoped_margin: float  # the sampling error of that
    baselines: Rankings
    upper_bound: float  # as proved; a sampled value can pass it by chance
    profit_bound: float | None  # likewise, under --profit


def propose(
    instance: Instance, estimate: Estimate, budget: Decimal, progress: Progress
) -> Proposal:
    options, required = instance.options, instance.required
    progress("Choosing whom to hire")
    problem = instance.problem(estimate.objective, budget)
    run = edl(problem, options.epsilon)
    fallback = instance.any_plan(budget) or ()
    baselines = ranking_baselines(instance, problem, fallback)
    progress("Improving the plan and bounding the best possible")
    starts = [run.x.users, run.y.users, run.s_prime.users, *baselines]
    refined = refine(problem, starts, estimate.effort, _STARTS)
    logger.info(
        "Budget %s%s, %d candidates, %s: EDL got %.6g in %d queries, and refinement %.6g, "
        "starting from %s",
        budget,
        f" at strength {options.strength:g}" * (options.strength != 1),
        len(problem.candidates),
        f"{estimate.samples} RR sets" if estimate.samples else "exact values",
        run.choice.value,
        run.queries,
        refined.choice.value,
        refined.origin,
    )

    factor = None if required or problem.constraints or options.profit else 5 + options.epsilon
    bound = min(refined.upper_bound, factor * run.choice.value) if factor else refined.upper_bound
    users, hoped = required + refined.choice.users, problem.start().value + refined.choice.value
    profit_bound = None
    if options.profit:
        hoped += float(instance.prices.total(users))
        profit_bound = _profit_bound(problem, refined.majorant, estimate)
        bound = min(refined.majorant.maximum(replace(problem, charge=0.0)), bound + float(budget))
    else:
        users = _cheapest_level(instance, estimate, budget, users, refined.shortlist)
    return Proposal(
        budget=budget,
        chosen_on=estimate.objective,
        choice_samples=estimate.samples,
        is_rough=estimate.is_rough,
        edl=required + mended(problem, run.choice.users, fallback),
        edl_queries=run.queries,
        edl_factor=factor,
        refined=users,
        hoped=hoped,
        hoped_margin=estimate.upper_confidence_bound(max(hoped, 0)) - hoped,
        baselines=Rankings(*(required + picks for picks in baselines)),
        upper_bound=estimate.upper_confidence_bound(bound),
        profit_bound=profit_bound,
    )


def _cheapest_level(
    instance: Instance, estimate: Estimate, budget: Decimal, plan: Elements, listed: Ints
) -> Elements:
    """The cheapest plan found that is worth as much as this one, or within sampling error of it."""
    replanner = Replanner(instance, estimate.objective, budget, [plan], listed=listed)
    value = replanner.value(plan)

    def surplus(users: Elements) -> float:
        gap = replanner.value(users) - value * (1 - TIE)
        return (
            gap + estimate.margin_between(plan, users) if -AIMED_MARGIN * value < gap < 0 else gap
        )

    step = int(LEAST_SAVING * replanner.cost(plan)) if estimate.samples else 0
    tried = replanner.cheaper_plans(plan, surplus, max(step, 1), steps=0)
    return min([plan, *(users for users in tried if surplus(users) >= 0)], key=replanner.cost)


def _profit_bound(problem: Problem[Objective], majorant: Majorant, estimate: Estimate) -> float:
    """The best plan's value is at most intercept + slope * its estimate, for each tangent.

    So each gives a knapsack on slope * worth - cost. The results fall and then rise with the slope.
    """
    least = math.inf
    for intercept, slope in estimate.confidence_tangents:
        if (bound := intercept + majorant.maximum(problem, slope)) > least:
            break
        least = bound
    return least
