"""The plan for word that spreads as weakly as it was seen to on real follower graphs."""

from dataclasses import replace
from decimal import Decimal

from planner.campaign.analysis.attribution import attribute
from planner.campaign.analysis.background import Background
from planner.campaign.instance import Instance
from planner.campaign.models.model import modelled
from planner.campaign.models.spread_risk import sensitivity
from planner.campaign.scores import Scores, everyone_in
from planner.campaign.search import PendingSearch, Search
from planner.core.options import WEAK_SPREAD, PlanOptions, Weights
from planner.core.record import CautiousPlan, Risk, Sensitivity
from planner.core.workers import Workers


def has_assumed_spread(instance: Instance) -> bool:
    """Whether word spreads by chances that nobody gave, scaled or measured."""
    options = instance.options
    return (
        "strength" in options.spec.flags
        and instance.dataset.source.weights != Weights.PROBABILITY
        and options.strength == PlanOptions.strength
        and options.observed is None
    )


def cautious_search(instance: Instance, budget: Decimal, workers: Workers) -> Search:
    weak = instance.with_options(strength=WEAK_SPREAD)
    with modelled(weak, workers) as model:
        return PendingSearch(weak, model, budget, workers.progress, quick=True).finish()


class WeakSpread:
    """The cautious plan beside the one that was `found`, each scored at the other's strength."""

    def __init__(self, instance: Instance, found: Search, background: Background) -> None:
        self._instance, self._found = instance, found
        self._workers = workers = background.workers
        self._search = background.start(cautious_search, instance, found.budget, workers)
        self._ours = background.start(_at_weak_spread, instance, found, workers)

    def results(self, risk: Risk) -> tuple[CautiousPlan, Risk]:
        """With the plan's risk, whose figures for this strength give way to these finer ones."""
        self._workers.progress("Planning for a weak spread")
        ours, cautious = self._ours(), self._search()
        users = cautious.measured.users
        plan = CautiousPlan(
            strength=WEAK_SPREAD,
            value=ours.plan,
            best=cautious.value,
            spend=self._instance.prices.total(users),
            seeds=tuple(attribute(self._instance, cautious.measured).values()),
            textbook_value=Scores(self._found.chosen_on, everyone_in([users]))(users),
        )
        cases = (ours if case.share == WEAK_SPREAD else case for case in risk.weaker)
        return plan, replace(risk, weaker=tuple(cases))


def _at_weak_spread(instance: Instance, found: Search, workers: Workers) -> Sensitivity:
    """The plan's value there, just as `evaluate` gives it, and the usual picks' beside it."""
    with modelled(instance.with_options(strength=WEAK_SPREAD), workers) as model:
        scores = model.measure(found.measured.users, found.baselines).scores
    return sensitivity(WEAK_SPREAD, scores, found.measured.users, found.baselines)
