"""Turn a finished search into the record that is stored and reported."""

from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from functools import cached_property
from importlib.metadata import version

import numpy as np

from planner.campaign.analysis.attribution import attribute
from planner.campaign.analysis.background import Background
from planner.campaign.analysis.backtest import backtest
from planner.campaign.analysis.community_reach import community_labels, community_reach
from planner.campaign.analysis.editable import editable
from planner.campaign.analysis.groupings import groupings
from planner.campaign.analysis.notices import notices
from planner.campaign.analysis.what_ifs.advice import WhatIfs
from planner.campaign.analysis.what_ifs.cautious import (
    WeakSpread,
    cautious_search,
    has_assumed_spread,
)
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.search import Search, search_for_profit
from planner.core.errors import InputError
from planner.core.record import (
    Backtest,
    Baselines,
    EdlResult,
    EvidenceKind,
    Insights,
    PlanRecord,
    Risk,
    Sampling,
    ScoredSet,
    SecondOpinion,
)


def start_early(
    instance: Instance, budget: Decimal | None, background: Background, *, cautious: bool
) -> None:
    """Begin the insights that need no plan."""
    if budget is not None:
        instance.check_budget(budget)  # so that a refusal waits for none of them
    background.start(community_labels, instance)
    if cautious and budget is not None and has_assumed_spread(instance):
        background.start(cautious_search, instance, budget, background.workers)


class WriteUp:
    def __init__(
        self, instance: Instance, model: Model, found: Search, background: Background
    ) -> None:
        self._instance, self._model, self._found = instance, model, found
        self._background, self._workers = background, background.workers
        self._seeds = attribute(instance, found.measured)
        self._hired = np.array(found.measured.users, np.int64)

    def plan(self, *, insights: bool, gives_strength: bool = False) -> PlanRecord:
        instance, found, measured = self._instance, self._found, self._found.measured
        value, spend = found.value, instance.prices.total(self._hired)
        low, high = measured.interval or (value, value)
        for_profit = search_for_profit(instance, self._model, found, self._workers.progress)
        plan = PlanRecord(
            created=datetime.now(UTC),
            version=version("campaign-planner"),
            options=instance.options,
            source=instance.dataset.source,
            budget=found.budget,
            spend=spend,
            in_money=instance.evidence.in_money,
            value=value,
            value_interval=(min(low, value), max(high, value)),
            people=self._people() if instance.options.spec.unit.is_people else None,
            # A bound below a set in hand would only puzzle: the gap is sampling error.
            upper_bound=max(found.upper_bound, value, measured.scores(found.refined)),
            profit_bound=self._profit_bound(),
            seeds=tuple(self._seeds.values()),
            edl=EdlResult(
                value=measured.scores(found.edl),
                queries=found.edl_queries,
                factor=found.edl_factor,
                spend=instance.prices.total(found.edl),
            ),
            baselines=Baselines(
                biggest_audience=self._scored(found.baselines.biggest_audience),
                audience_per_cost=self._scored(found.baselines.audience_per_cost),
                figure_per_cost=self._scored(found.baselines.figure_per_cost),
            ),
            sampling=Sampling(choice_walks=found.choice_samples, check_walks=measured.samples)
            if measured.interval
            else None,
            notices=notices(instance, found, self._seeds, for_profit),
            metrics=instance.evidence.metrics(measured.users, float(spend)),
            overlap=instance.evidence.overlap(measured),
            forecast=instance.evidence.forecast(measured),
            paid=instance.evidence.paid,
            rules=instance.rules.outcomes(measured.users, found.budget),
            gives_strength=gives_strength,
        )
        return self.with_insights(plan) if insights else plan

    def with_insights(self, plan: PlanRecord) -> PlanRecord:
        """Add all that only the report needs: a cautious plan too, if wanted and of any use."""
        instance, model, found = self._instance, self._model, self._found
        start = self._background.start
        labels, simulated = start(community_labels, instance), start(_risk, model, found)
        is_wanted = not plan.gives_strength and has_assumed_spread(instance)
        weak = WeakSpread(instance, found, self._background) if is_wanted else None
        editor = start(editable, instance, model, found, self._what_ifs.advised)

        curve, fallbacks, rule_gains = self._what_ifs.for_the_report()
        tested, why_not = self._backtest(plan)
        self._workers.progress("Preparing the report's editor")
        shortlist = editor()
        self._workers.progress("Playing out single campaigns")
        risk, beside = simulated(), None
        if weak and risk:
            beside, risk = weak.results(risk)
        self._workers.progress("Finding where the plan lands")
        insights = Insights(
            budget_curve=curve,
            landing=community_reach(instance, found.measured, self._seeds, labels()),
            fallbacks=fallbacks,
            risk=risk,
            groupings=groupings(instance, found.measured, self._seeds)
            if instance.options.spec.figure
            else (),
            backtest=tested,
            no_backtest=why_not,
            rule_gains=rule_gains,
            cautious=beside,
        )
        return replace(
            plan, insights=insights, shortlist=shortlist, too_large_to_edit=not shortlist
        )

    def second_opinion(self) -> SecondOpinion:
        ours = self._found.refined if self._instance.options.refine else self._found.edl
        return SecondOpinion(ours=self._scored(ours), swaps=self._what_ifs.swaps())

    @cached_property
    def _what_ifs(self) -> WhatIfs:
        self._workers.progress("Trying other plans")
        return WhatIfs(self._instance, self._model, self._found, self._seeds)

    def _scored(self, users: Elements) -> ScoredSet:
        value = self._found.measured.scores(users)
        return ScoredSet(
            value=value,
            spend=self._instance.prices.total(users),
            seeds=self._instance.people(users),
        )

    def _profit_bound(self) -> float | None:
        found = self._found
        if found.profit_bound is None:
            return None
        return max(found.profit_bound, found.result, self._scored(found.refined).profit)

    def _people(self) -> float | None:
        evidence = self._instance.evidence
        if evidence.is_uniform or not evidence.in_money:
            return self._found.value / float(evidence.values.max())
        return evidence.people(self._found.measured)

    def _backtest(self, plan: PlanRecord) -> tuple[Backtest | None, str | None]:
        """It tests our way of picking, so it says nothing of the user's own list."""
        if self._found.is_own or plan.evidence not in (
            EvidenceKind.POSTS,
            EvidenceKind.POST_COUNTS,
        ):
            return None, None
        if self._instance.options.profit:  # the replay compares ways to spend the whole budget
            return None, None
        try:
            return backtest(self._instance, self._found.budget, self._workers), None
        except InputError as refusal:
            return None, str(refusal)


def _risk(model: Model, found: Search) -> Risk | None:
    return model.risk(found.measured, found.baselines)
