"""The what-ifs of one plan: chosen on the rows that it was chosen on, and scored as it was."""

from collections.abc import Iterable
from functools import cached_property

from planner.campaign.analysis.what_ifs.curve import (
    BUDGET_SHARES,
    STEPS,
    budget_curve,
    plans_by_budget,
)
from planner.campaign.analysis.what_ifs.refusal import Refusal, newcomers
from planner.campaign.ground_set import Elements
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.replanning import TIE, Replanner
from planner.campaign.scores import everyone_in
from planner.campaign.search import Search
from planner.core.record import BudgetCurve, Fallback, SeedRecord, Swap

LEADERS = 6
SWAPS_TRIED, SWAPS_SHOWN = 40, 5


class WhatIfs:
    def __init__(
        self, instance: Instance, model: Model, found: Search, seeds: dict[Elements, SeedRecord]
    ) -> None:
        self._instance, self._model, self._found, self._seeds = instance, model, found, seeds
        self._plan = found.measured.users
        most, objective = found.budget * BUDGET_SHARES[-1], found.chosen_on
        if not found.measured.scores(found.refined):  # its sample had no plan to be sized by
            objective = next(e for e in model.estimates(instance, most) if not e.is_rough).objective
        self._replanner = Replanner(
            instance, objective, found.budget, [self._plan, found.refined], most=most
        )

    @property
    def advised(self) -> Elements:
        """Everyone who would be hired if one of the leading hires said no."""
        return tuple(everyone_in(self._without_leaders.values()).tolist())

    @cached_property
    def _without_leaders(self) -> dict[Elements, Elements]:
        seeds = self._seeds
        return self._refilled(sorted(seeds, key=lambda hire: -seeds[hire].if_dropped)[:LEADERS])

    def for_the_report(self) -> tuple[BudgetCurve, tuple[Fallback, ...], tuple[float, ...]]:
        """The budget curve, the leading hires' fallbacks, and what each rule costs."""
        instance, replanner, found = self._instance, self._replanner, self._found
        plans = plans_by_budget(instance, replanner, found)
        refusals = [
            Refusal(instance, replanner, found, hire, self._seeds[hire], refilled)
            for hire, refilled in self._without_leaders.items()
        ]
        units = instance.prices.in_units(found.budget)
        eased = (
            replanner.best(units, [found.refined, ()], steps=STEPS, strong_starts=2, without=[rule])
            for rule in range(len(instance.rules.rules))
        )
        unruled = [found.refined if users is None else users for users in eased]
        scores = self._model.scores(
            found.measured,
            [*plans.values(), *unruled, *(users for refusal in refusals for users in refusal.sets)],
            sized_for=[users for users in plans.values() if replanner.value(users) > 0],
        )
        fallbacks = tuple(refusal.fallback(scores) for refusal in refusals)
        ours = instance.result(scores, found.refined)
        gains = tuple(instance.result(scores, users) - ours for users in unruled)
        return budget_curve(instance, found.budget, plans, scores), fallbacks, gains

    def _refilled(self, hires: Iterable[Elements]) -> dict[Elements, Elements]:
        """By hire: the plan with their money spent on others, where that can keep the rules."""
        budget, ground = self._instance.prices.in_units(self._found.budget), self._instance.ground
        found = {
            h: self._replanner.refilled(budget, self._plan, ground.siblings(h[0])) for h in hires
        }
        return {hire: users for hire, users in found.items() if users is not None}

    def swaps(self) -> tuple[Swap, ...]:
        """Try replacing the members who give least for their money, and those who cost most."""
        instance, found, seeds = self._instance, self._found, self._seeds
        optional = [hire for hire, seed in seeds.items() if not seed.included]
        weakest = optional[::-1][: SWAPS_TRIED // 2]
        dearest = sorted(optional, key=lambda hire: -seeds[hire].cost)[: SWAPS_TRIED // 2]
        without = self._refilled(dict.fromkeys(weakest + dearest))
        scores = self._model.scores(found.measured, [*without.values()])
        result = instance.result(scores, self._plan)
        gains = {hire: instance.result(scores, users) - result for hire, users in without.items()}
        noise = max(found.measured.margin / 2, TIE) * found.value
        ranked = sorted(
            (hire for hire in gains if gains[hire] > noise), key=lambda hire: -gains[hire]
        )
        return tuple(
            Swap(
                drop=instance.hire(hire),
                add=newcomers(instance, self._plan, without[hire], scores),
                gain=gains[hire],
            )
            for hire in ranked[:SWAPS_SHOWN]
        )
