"""The best plan for one budget: a proposal from one sample, and its check on another."""

import logging
from dataclasses import dataclass, replace
from decimal import Decimal

from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.proposal import LEAST_SAVING, Proposal, propose
from planner.campaign.scores import Measurement
from planner.core.progress import Progress
from planner.solve.objective import ROUNDING
from planner.solve.problem import SeedSet, Subproblem
from planner.solve.refine import STRONG_STARTS, restarted_greedy
from planner.solve.shortlist import shortlist

# In a plan of this many hires no one choice matters much, so greedy comes near the best.
LONG_PLAN = 50
# A plan that does this much better on the sample it was chosen from was fitted to its noise.
DISAGREEMENT = 0.025

logger = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True, eq=False)
class Search(Proposal):
    """A proposal, checked."""

    result: float  # the value, or the profit under --profit
    measured: Measurement  # of the plan itself; it can score the other sets
    is_own: bool  # what is measured is the user's own list
    agreed: bool  # the plan is worth about as much when checked as when chosen

    @property
    def value(self) -> float:
        return self.measured.scores(self.measured.users)


class PendingSearch:
    """A search that has made its first proposal, and checks it only when asked to `finish`."""

    def __init__(
        self,
        instance: Instance,
        model: Model,
        budget: Decimal,
        progress: Progress,
        own: Elements | None = None,
        *,
        quick: bool = False,
    ) -> None:
        """`own` is a list to measure in place of our plan. `quick` is as in `Model.estimates`."""
        instance.check_budget(budget)
        self._instance, self._model, self._own = instance, model, own
        self._proposals = (
            propose(instance, estimate, budget, progress)
            for estimate in model.estimates(instance, budget, quick=quick)
        )
        self.proposal = next(self._proposals)
        self._found: Search | None = None

    def sharpen(self) -> None:
        """Replace a rough proposal by one that is worth checking."""
        if self.proposal.is_rough:
            self.proposal = next(self._proposals)

    def finish(self) -> Search:
        """Check it, and propose again on a larger sample for as long as the choice was lucky."""
        if self._found is None:
            self.sharpen()
            found = self._check(self.proposal)
            while not found.agreed and (proposal := next(self._proposals, None)):
                found = self._check(proposal)
            self._found = found
            self._proposals.close()  # which frees its samples
        return self._found

    def _check(self, proposal: Proposal) -> Search:
        instance, model, own = self._instance, self._model, self._own
        options, refined = instance.options, proposal.refined
        finalists = [refined, proposal.edl, *proposal.baselines]
        if options.profit and instance.feasible_sets(proposal.budget).allows(()):
            finalists.append(instance.required)

        def result(users: Elements) -> float:
            return instance.result(measured.scores, users)

        measured = model.measure(own or (refined if options.refine else proposal.edl), finalists)
        value = measured.scores(refined)

        # Where many plans are about as good, a simple one can win by the first sample's luck.
        winner, spend = max(finalists, key=result), instance.prices.total
        dearer = spend(refined) <= (1 - LEAST_SAVING) * spend(winner)
        if result(winner) > result(refined) + max(dearer * measured.margin, ROUNDING) * value:
            logger.info("A simpler plan did better on the check, and takes the refined one's place")
            refined = winner
            if own is None and options.refine:
                measured = model.measure(winner, finalists)
        found = Search(
            **vars(replace(proposal, refined=refined)),
            result=result(measured.users),
            measured=measured,
            is_own=own is not None,
            agreed=proposal.hoped <= value * (1 + DISAGREEMENT + measured.margin),
        )
        if samples := measured.samples:
            verdict = "bears the choice out" if found.agreed else "shows the choice was lucky"
            logger.info(
                "The check on %d fresh RR sets gave %.6g, which %s", samples, found.value, verdict
            )
        return found


def search(
    instance: Instance,
    model: Model,
    budget: Decimal,
    progress: Progress,
    own: Elements | None = None,
) -> Search:
    return PendingSearch(instance, model, budget, progress, own).finish()


def search_for_profit(
    instance: Instance, model: Model, found: Search, progress: Progress
) -> Search | None:
    """What --profit would find for the same budget, where that could spend less."""
    users, prices = found.measured.users, instance.prices
    can_save = prices.total(users) > prices.total(instance.required)
    if instance.options.profit or not (instance.evidence.in_money and can_save):
        return None
    instance = instance.with_options(profit=True)
    is_long = len(users) >= LONG_PLAN and not found.is_own
    if (
        found.choice_samples
        and is_long
        and not instance.options.limit
        and _greedy_agrees(instance, found)
    ):
        return None
    return search(instance, model, found.budget, progress, users if found.is_own else None)


def _greedy_agrees(instance: Instance, found: Search) -> bool:
    """Whether greedy for profit spends about as much and earns no more, which spares a sample."""
    users = found.measured.users
    problem = instance.problem(found.chosen_on, found.budget)
    small = Subproblem(problem, shortlist(problem)).problem
    greedy = restarted_greedy(small, [()], STRONG_STARTS).choice
    plan = SeedSet(problem, (user for user in users if user not in instance.required))
    spends_as_much = small.costs[list(greedy.users)].sum() >= 0.95 * sum(plan.users.values())
    noise = found.measured.margin * found.value
    return bool(spends_as_much and greedy.value <= plan.value + noise / 2)
