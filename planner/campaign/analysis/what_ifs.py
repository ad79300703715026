"""Other plans worth knowing about: at other budgets, and without one of the seeds."""

from dataclasses import replace
from decimal import ROUND_FLOOR, Context, Decimal

import numpy as np

from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.scores import Scores, everyone_in
from planner.campaign.search import Search
from planner.core import money
from planner.core.record import (
    BudgetCurve,
    BudgetPoint,
    Fallback,
    Hire,
    SeedRecord,
    Swap,
)
from planner.solve.greedy import cardinality_multipliers, drop_idle, lazy_greedy
from planner.solve.knapsack import densities
from planner.solve.objective import Boundable
from planner.solve.problem import Problem, SeedSet, Subproblem, best
from planner.solve.refine import restarted_greedy
from planner.solve.shortlist import shortlist

BUDGET_SHARES = tuple(map(Decimal, ("0.1", "0.25", "0.5", "0.75", "1", "1.1", "1.5", "2")))
LEADERS = 6
SWAPS_TRIED, SWAPS_SHOWN = 40, 5

_THREE_FIGURES = Context(prec=3, rounding=ROUND_FLOOR)


class WhatIfs:
    """Chooses on the rows that the plan was chosen on, and scores as the plan was scored."""

    def __init__(self, instance: Instance, model: Model, found: Search) -> None:
        self._instance, self._model, self._found = instance, model, found
        self._plan = found.measured.users
        doubled = instance.problem(found.chosen_on, 2 * found.budget)
        known = np.setdiff1d(everyone_in([self._plan, found.refined]), instance.required)
        wanted = np.union1d(shortlist(doubled), known)
        if instance.required:  # their best stand-ins add little beside them, or pass the limit
            unruled = replace(doubled, required=(), max_size=instance.options.max_seeds)
            wanted = np.union1d(wanted, shortlist(unruled))
        self._subproblem = Subproblem(doubled, wanted)

    def curve_and_fallbacks(
        self, seeds: dict[Users, SeedRecord]
    ) -> tuple[BudgetCurve, tuple[Fallback, ...]]:
        plans = self._plans_by_budget()
        leaders = sorted(seeds, key=lambda hire: -seeds[hire].if_dropped)[:LEADERS]
        without = {hire: self._without(hire) for hire in leaders}
        scores = self._scores(*plans.values(), *without.values())
        fallbacks = tuple(
            self._fallback(hire, seeds[hire], without[hire], scores) for hire in leaders
        )
        return self._curve(plans, scores), fallbacks

    def swaps(self, seeds: dict[Users, SeedRecord]) -> tuple[Swap, ...]:
        """Try replacing the members who give least for their money, and those who cost most."""
        optional = [hire for hire, seed in seeds.items() if not seed.included]
        weakest = optional[::-1][: SWAPS_TRIED // 2]
        dearest = sorted(optional, key=lambda hire: -seeds[hire].cost)[: SWAPS_TRIED // 2]
        without = {hire: self._without(hire) for hire in dict.fromkeys(weakest + dearest)}
        scores = self._scores(*without.values())
        value = scores(self._plan)
        gains = {hire: scores(users) - value for hire, users in without.items()}
        noise = max(self._found.measured.margin / 2, 1e-9) * value
        ranked = sorted(
            (hire for hire in gains if gains[hire] > noise), key=lambda hire: -gains[hire]
        )
        return tuple(
            Swap(
                drop=self._instance.hire(hire),
                add=self._newcomers(without[hire], scores),
                gain=gains[hire],
            )
            for hire in ranked[:SWAPS_SHOWN]
        )

    def _scores(self, *sets: Users) -> Scores:
        return self._model.scores(self._found.measured, sets)

    def _at(self, budget: Decimal) -> Problem[Boundable]:
        units = self._instance.problem(self._found.chosen_on, budget).budget
        return replace(self._subproblem.problem, budget=units)

    def _inner(self, users: Users) -> Users:
        return self._subproblem.inner(user for user in users if user not in self._instance.required)

    def _outer(self, users: Users) -> Users:
        return self._instance.required + self._subproblem.outer(users)

    def _plans_by_budget(self) -> dict[Decimal, Users]:
        plans: dict[Decimal, Users] = {}
        previous: Users = ()
        for share in BUDGET_SHARES:
            budget = money.exact(self._found.budget * share)
            if share == 1:
                previous = plans[budget] = self._found.refined
            elif budget >= self._instance.prices.total(self._instance.required):
                problem = self._at(budget)
                quick = restarted_greedy(problem, [self._inner(previous), ()], strong_starts=2)
                seed_set = SeedSet(problem, quick.choice.users)
                drop_idle(seed_set)
                previous = self._outer(tuple(seed_set.users))
                plans.setdefault(budget, previous)
        return plans

    def _curve(self, plans: dict[Decimal, Users], scores: Scores) -> BudgetCurve:
        points: dict[Decimal, BudgetPoint] = {}
        last = None
        for budget, users in plans.items():
            point = BudgetPoint(
                budget=budget, value=scores(users), seeds=self._instance.people(users)
            )
            if last and last.value > point.value and budget != self._found.budget:
                point = replace(last, budget=budget)  # more money can always buy the same plan
            last = points[budget] = point
        budget = self._found.budget
        next_tenth = points[money.exact(budget * Decimal("1.1"))].value - points[budget].value
        return BudgetCurve(points=tuple(points.values()), next_tenth=next_tenth)

    def _without(self, hire: Users) -> Users:
        """The plan with this hire's money, and its place, used again on others."""
        problem, instance = self._at(self._found.budget), self._instance
        siblings = instance.ground.siblings(hire[0])
        barred = np.flatnonzero(np.isin(self._subproblem.users, siblings)).tolist()
        if released := [user for user in problem.required if user in barred]:
            problem = replace(
                problem,
                required=tuple(user for user in problem.required if user not in barred),
                budget=problem.budget + int(problem.costs[released].sum()),
                max_size=None if problem.max_size is None else problem.max_size + 1,
            )
        seed_set = SeedSet(problem)
        stayers = [user for user in self._inner(self._plan) if user not in barred]
        choices = []
        for multiplier in cardinality_multipliers(problem):
            # One strong newcomer can beat a handful of bargains, so try both.
            for leading in (False, True):
                seed_set.become(stayers)
                gains, fitting = seed_set.selection.marginal_gains(), seed_set.fitting()
                gains[[*barred, *stayers]] = 0
                if leading and len(fitting) and gains[fitting].max() > 0:
                    seed_set.add(int(fitting[gains[fitting].argmax()]))
                lazy_greedy(seed_set, multiplier, barred)
                choices.append(seed_set.choice())
        return tuple(user for user in self._outer(best(choices).users) if user not in siblings)

    def _newcomers(self, users: Users, scores: Scores) -> tuple[Hire, ...]:
        newcomers = self._instance.ground.by_person(set(users).difference(self._plan))
        return tuple(map(self._instance.hire, sorted(newcomers, key=lambda u: (-scores(u), u))))

    def _fallback(self, hire: Users, seed: SeedRecord, without: Users, scores: Scores) -> Fallback:
        loss = scores(self._plan) - scores(without)
        return Fallback(
            user=seed.user,
            replacements=self._newcomers(without, scores),
            loss=loss,
            top_price=None if seed.included else self._top_price(hire, seed, loss, scores),
        )

    def _top_price(self, hire: Users, seed: SeedRecord, loss: float, scores: Scores) -> Decimal:
        """Pay for a rise by dropping the weakest others, until that costs as much as a refusal."""
        prices = self._instance.prices
        others = np.setdiff1d(self._plan, [*hire, *self._instance.required])
        numbers = np.array([scores.numbers[other] for other in others.tolist()], np.int64)
        selection = scores.selection(self._plan)
        value, freed, lost = selection.value, [0.0], [0.0]
        order = np.argsort(
            densities(selection.marginal_gains()[numbers], prices.units[others]), kind="stable"
        )
        for place in order.tolist():
            if lost[-1] > loss:
                break
            selection.remove(int(numbers[place]))
            freed.append(freed[-1] + float(prices.units[others[place]]))
            lost.append(max(value - selection.value, lost[-1]))
        rise = prices.in_money(int(np.interp(loss, lost, freed)))
        top = seed.cost + rise + (self._found.budget - prices.total(self._plan))
        if loss >= 0:
            top = max(_THREE_FIGURES.plus(top), seed.cost)
        else:  # already too dear: find the price at which it matches its replacements' return
            brings = max(seed.if_dropped, 0)
            top = _THREE_FIGURES.plus(seed.cost * Decimal(brings / (brings - loss)))
        if self._instance.evidence.in_money:
            top = min(top, _THREE_FIGURES.plus(Decimal(max(seed.if_dropped, 0))))
        return money.exact(top)
