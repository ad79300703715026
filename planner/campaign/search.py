"""The best plan for one budget: EDL, refinement, the bound, and an independent check."""

from dataclasses import dataclass, replace
from decimal import Decimal

from planner.campaign.baselines import Rankings, ranking_baselines
from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.models.model import Estimate, Model
from planner.campaign.scores import Measurement
from planner.core.progress import Progress
from planner.objectives.rows import RowObjective
from planner.solve.edl import edl
from planner.solve.greedy import ROUNDING
from planner.solve.refine import refine

# A plan that does this much better on the sample it was chosen from was fitted to its noise.
DISAGREEMENT = 0.025


@dataclass(frozen=True, kw_only=True)
class Search:
    """Every set here holds the required users too."""

    budget: Decimal
    chosen_on: RowObjective
    choice_samples: int
    edl: Users
    edl_queries: int
    edl_factor: float | None
    refined: Users
    baselines: Rankings
    upper_bound: float  # as proved; a sampled `value` can pass it by chance
    measured: Measurement  # of the plan itself; it can score the other sets
    is_own: bool  # what is measured is the user's own list
    agreed: bool  # the plan is worth about as much when checked as when chosen

    @property
    def value(self) -> float:
        return self.measured.scores(self.measured.users)


def search(
    instance: Instance, model: Model, budget: Decimal, progress: Progress, own: Users | None = None
) -> Search:
    """`own` is a list to measure in place of our plan."""
    instance.check_budget(budget)
    for estimate in model.estimates(budget):
        found = _search_on(estimate, instance, model, budget, progress, own)
        if found.agreed:
            break
    return found


def _search_on(
    estimate: Estimate,
    instance: Instance,
    model: Model,
    budget: Decimal,
    progress: Progress,
    own: Users | None,
) -> Search:
    options, required = instance.options, instance.required
    progress("Choosing whom to hire")
    problem = instance.problem(estimate.objective, budget)
    run = edl(problem, options.epsilon)
    baselines = ranking_baselines(instance, problem)
    progress("Improving the plan and bounding the best possible")
    starts = [run.x.users, run.y.users, run.s_prime.users, *baselines]
    refined = refine(problem, starts, estimate.effort)

    factor = None if required or options.max_seeds else 5 + options.epsilon
    bound = min(refined.upper_bound, factor * run.choice.value) if factor else refined.upper_bound
    edl_users, refined_users = required + run.choice.users, required + refined.choice.users
    baselines = Rankings(*(required + picks for picks in baselines))
    ours = refined_users if options.refine else edl_users
    finalists = [refined_users, edl_users, *baselines]
    if own is None or not estimate.samples or instance.figures[list(own)].any():
        measured = model.measure(own or ours, finalists)
    else:  # a list that reaches nobody would be given too small a sample to score the others
        measured = replace(model.measure(ours, [own, *finalists]), users=own, interval=(0.0, 0.0))
    hoped, found = problem.start().value + refined.choice.value, measured.scores(refined_users)

    # Where many plans are about as good, the search can lose to a simple one by its sample's luck.
    winner = max(finalists, key=measured.scores)
    if measured.scores(winner) > found * (1 + ROUNDING):
        refined_users = winner
        if own is None and options.refine:
            measured = model.measure(winner, finalists)
    return Search(
        budget=budget,
        chosen_on=estimate.objective,
        choice_samples=estimate.samples,
        edl=edl_users,
        edl_queries=run.queries,
        edl_factor=factor,
        refined=refined_users,
        baselines=baselines,
        upper_bound=estimate.upper_confidence_bound(bound),
        measured=measured,
        is_own=own is not None,
        agreed=hoped <= found * (1 + DISAGREEMENT + measured.margin),
    )
