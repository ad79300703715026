"""The least budget that meets a target, found by planning at one budget after another."""

import math
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, Context, Decimal
from itertools import islice
from typing import NamedTuple

import numpy as np

from planner.campaign.instance import Instance
from planner.campaign.search import PendingSearch, Search
from planner.core import money
from planner.core.record import meets

CLOSE_ENOUGH = Decimal("0.98")
MUST_FAIL = Decimal("0.95")
USUAL_POWER = 0.7  # until two plans tell better, value grows as the budget to this power
LONGEST_STEP = math.log(100)
RUNG = Decimal("0.8")  # from one budget to the next, in seeking one that the rules allow
MOST_RUNGS = 12
CLEAR = 0.1  # a proposal this far from the target, beyond its sampling error, needs no check

_THREE_FIGURES = Context(prec=3, rounding=ROUND_CEILING)


class _Attempt(NamedTuple):
    search: PendingSearch | None  # None where no plan keeps the rules
    budget: Decimal
    spend: Decimal
    result: float


def least_budget(
    instance: Instance, target: float, plan_at: Callable[[Decimal], PendingSearch]
) -> Search:
    """A plan that meets the target where 5% less does not, or else the best at any budget."""

    def checked(pending: PendingSearch) -> _Attempt:
        found = pending.finish()
        spend = instance.prices.total(found.measured.users)
        return _Attempt(pending, found.budget, spend, found.result)

    def checked_if_close(pending: PendingSearch) -> _Attempt:
        proposal, options = pending.proposal, instance.options
        result = options.result(proposal.hoped, spend := instance.prices.total(proposal.refined))
        margins = 1 if result > target else 2  # the last success is checked, but no failure is
        is_clear = abs(result - target) > CLEAR * proposal.hoped + margins * proposal.hoped_margin
        if is_clear and proposal.choice_samples and options.refine:
            return _Attempt(pending, proposal.budget, spend, result)
        if not proposal.is_rough:
            return checked(pending)
        pending.sharpen()
        return checked_if_close(pending)

    best = _least(instance, target, lambda budget: checked_if_close(plan_at(budget)))
    assert best.search
    if meets(best.search.finish().result, target) != meets(best.result, target):
        best = _least(instance, target, lambda budget: checked(plan_at(budget)))
    assert best.search
    return best.search.finish()


def _least(instance: Instance, target: float, plan_at: Callable[[Decimal], _Attempt]) -> _Attempt:
    prices, least, unit = instance.prices, instance.least_budget, instance.prices.in_money(1)
    useful = np.sort(prices.units[instance.eligible[instance.figures[instance.eligible] > 0]])[::-1]
    if len(useful) and not instance.required:  # less buys nobody with an audience
        least = prices.in_money(int(useful[-1]))
    most_bought = None
    if instance.options.limit:  # a floor may need those with no audience too
        useful = np.sort(prices.units[instance.eligible])[::-1]
    elif instance.options.max_seeds and instance.ground.groups is None:
        most_bought = instance.options.max_seeds - len(instance.required)
    dearest_plan = prices.in_money(sum(useful[:most_bought].tolist()))
    most = max(min(dearest_plan + prices.total(instance.required), money.LIMIT - 1), least)
    most = _most_under_rules(instance, least, most)
    values: dict[Decimal, float] = {}

    def attempt(budget: Decimal) -> _Attempt:
        budget = money.exact(min(budget, most))
        is_possible = instance.can_keep_rules(budget)
        found = plan_at(budget) if is_possible else _Attempt(None, budget, budget, 0.0)
        values[found.budget] = found.result
        return found

    typical = prices.in_money(int(useful[len(useful) // 2]) if len(useful) else 0)
    best = attempt(_round_up(least + max(10 * typical, unit), unit))
    while not meets(best.result, target) and best.budget < most:
        best = attempt(_guess(values, best.budget, target, unit))
    if not meets(best.result, target) and _has_share_floors(instance):  # so less may do better
        for budget in islice(_falling(most, least, unit), 1, MOST_RUNGS):
            if (found := attempt(budget)).search and found.result > best.result:
                best = found
            if meets(best.result, target):
                break
    if not meets(best.result, target):
        return best

    while True:
        guess = max(_guess(values, best.budget, target, unit), least)
        cheaper = sorted([guess, best.spend])
        tries = [budget for budget in cheaper if budget < best.budget * CLOSE_ENOUGH]
        # Noise can make the value fall as the budget rises, so always try 5% less as well.
        tries.append(money.exact(best.budget * MUST_FAIL))
        # No price has a part of a unit, though a rule's share of the budget may.
        failed = {b // unit for b in values if b < best.budget and not instance.options.limit}
        untried = [b for b in tries if b >= least and b not in values and b // unit not in failed]
        if not untried:
            return best
        found = attempt(untried[0])
        if meets(found.result, target):
            best = found


def _most_under_rules(instance: Instance, least: Decimal, dearest: Decimal) -> Decimal:
    """The largest budget worth trying at which a plan keeps the rules.

    A cap on a share of the budget eases as that grows, and a floor on one gets out of reach.
    """
    shares = [rule for rule in instance.rules.rules if rule.is_share and rule.amount]
    tightest = min((rule.amount for rule in shares if rule.operator == "<="), default=1)
    unit = instance.prices.in_money(1)
    most = min(_round_up(dearest / tightest, unit), money.LIMIT - 1) if shares else dearest
    for budget in _falling(most, least, unit) if _has_share_floors(instance) else [most]:
        if instance.can_keep_rules(budget):
            return budget
    raise instance.clash(most)


def _has_share_floors(instance: Instance) -> bool:
    return any(rule.is_share and rule.operator != "<=" for rule in instance.rules.rules)


def _falling(budget: Decimal, least: Decimal, unit: Decimal) -> Iterator[Decimal]:
    while budget >= max(least, unit):
        yield budget
        budget = min(_round_up(budget * RUNG, unit), budget - unit)


def _guess(values: dict[Decimal, float], budget: Decimal, target: float, unit: Decimal) -> Decimal:
    """The next budget to try: a secant step on log(value) against log(budget).

    The secant runs through this budget's plan and its neighbour's. The more plans have been made,
    the more a step is forced towards bisection, so that a search always ends soon.
    """
    least_step = 2.0 ** min(len(values) - 8, 8)
    here, lower = float(max(budget, unit)), [each for each in values if each < budget]
    beside = max(lower) if lower else min(values.keys() - {budget}, default=budget)
    span = math.log(float(max(beside, unit)) / here)
    height = _log(values[budget])
    power = (_log(values[beside]) - height) / span if span else USUAL_POWER
    step = (math.log(target) - height) / max(power, 1e-9)
    if not meets(values[budget], target):
        step = min(max(step + 0.005, least_step), LONGEST_STEP)
    elif lower:  # they all fell short, so the answer lies between
        edge = min(least_step, 0.5)
        step = min(max(step, span * (1 - edge)), span * edge)
    else:
        step = max(min(step, -least_step), -LONGEST_STEP)
    return _round_up(Decimal(here * math.exp(step)), unit)


def _log(value: float) -> float:
    return math.log(max(value, 1e-300))


def _round_up(amount: Decimal, unit: Decimal) -> Decimal:
    return money.exact((_THREE_FIGURES.plus(amount) / unit).to_integral_value(ROUND_CEILING) * unit)
