"""The best plan for one budget: EDL, refinement, the bound, and an independent check."""

from dataclasses import dataclass, replace
from decimal import Decimal

from planner.campaign.baselines import UsualPicks, usual_picks
from planner.campaign.instance import Instance, Users
from planner.campaign.models.sampled import Evidence, Model
from planner.campaign.scores import Measurement
from planner.core.progress import Progress
from planner.objectives.rows import Rows
from planner.solve.edl import edl
from planner.solve.greedy import ROUNDING
from planner.solve.refine import Effort, refine

# A plan that does this much better on the sample it was chosen from was fitted to its noise.
DISAGREEMENT = 0.025
ON_EXACT_VALUES = Effort(steps=200_000_000, tolerance=0.0002, patience=25)
ON_A_SAMPLE = Effort(steps=5_000_000, tolerance=0.003, patience=6)  # the rest is noise


@dataclass(frozen=True, kw_only=True)
class Search:
    """Every set here holds the required users too."""

    budget: Decimal
    chosen_on: Rows
    choice_walks: int
    edl: Users
    edl_queries: int
    edl_factor: float | None
    refined: Users
    usual: UsualPicks
    upper_bound: float
    measured: Measurement  # of the plan itself; it can score the other sets
    agreed: bool  # the two samples tell the same story

    @property
    def value(self) -> float:
        return self.measured.scores(self.measured.users)


def search(
    instance: Instance, model: Model, budget: Decimal, progress: Progress, own: Users | None = None
) -> Search:
    """`own` is a list to measure in place of our plan."""
    instance.check_budget(budget)
    for evidence in model.attempts(budget):
        found = _search_on(evidence, instance, model, budget, progress, own)
        if found.agreed:
            break
    return found


def _search_on(
    evidence: Evidence,
    instance: Instance,
    model: Model,
    budget: Decimal,
    progress: Progress,
    own: Users | None,
) -> Search:
    options, required = instance.options, instance.required
    rows, sample, _ = evidence
    progress("Choosing whom to hire")
    problem = instance.problem(rows, budget)
    run = edl(problem, options.epsilon)
    usual = usual_picks(problem, instance.counted_audiences)
    progress("Improving the plan and bounding the best possible")
    starts = [run.x.users, run.y.users, run.s_prime.users, *usual]
    refined = refine(problem, starts, ON_A_SAMPLE if sample else ON_EXACT_VALUES)

    factor = None if required or options.max_seeds else 5 + options.epsilon
    bound = min(refined.upper_bound, factor * run.choice.value) if factor else refined.upper_bound
    edl_users, refined_users = required + run.choice.users, required + refined.choice.users
    usual = UsualPicks(*(required + picks for picks in usual))
    ours = refined_users if options.refine else edl_users
    finalists = [refined_users, edl_users, *usual]
    if own is None or instance.audiences[list(own)].any():
        measured = model.measure(own or ours, finalists)
    else:  # a list that reaches nobody would be given too few walks to score its rivals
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
        chosen_on=rows,
        choice_walks=sample.walks if sample else 0,
        edl=edl_users,
        edl_queries=run.queries,
        edl_factor=factor,
        refined=refined_users,
        usual=usual,
        upper_bound=evidence.true_bound(bound),
        measured=measured,
        agreed=hoped <= found * (1 + DISAGREEMENT + measured.margin),
    )
