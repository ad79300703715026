"""The least budget that meets a target, found by planning at one budget after another."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, Context, Decimal

from planner import money
from planner.campaign.market import Market
from planner.campaign.search import Search

CLOSE_ENOUGH = Decimal("0.98")
MUST_FAIL = Decimal("0.95")

_THREE_FIGURES = Context(prec=3, rounding=ROUND_CEILING)


def least_budget(market: Market, target: float, plan_at: Callable[[Decimal], Search]) -> Search:
    """A plan that meets the target where 5% less does not, or else the best at any budget."""
    least = market.least_budget
    most = min(
        market.prices.total(market.eligible) + market.prices.total(market.required), money.LIMIT - 1
    )
    values: dict[Decimal, float] = {}

    def attempt(budget: Decimal) -> Search:
        found = plan_at(money.exact(budget))
        values[found.budget] = found.value
        return found

    typical = sorted(market.prices.ticks[market.eligible][:: len(market.eligible) // 99 + 1]) or [0]
    tick = market.prices.in_money(1)
    first_try = least + max(10 * market.prices.in_money(int(typical[len(typical) // 2])), tick)
    best = attempt(min(_round_up(first_try, tick), most))
    while best.value < target:
        if best.budget >= most:
            return best
        # Returns diminish, so the budget must grow at least as much as the value.
        leap = min(max((target / best.value) ** 1.4, 1.1), 30) if best.value else 30
        best = attempt(min(_round_up(best.budget * Decimal(leap), tick), most))

    while best.budget > least:
        short = [budget for budget in values if budget < best.budget and values[budget] < target]
        spend = market.prices.total(best.measured.users)
        lower = _between(max(short, default=None), best, values, target, least, tick)
        # Sampling noise can break the order, so the last word goes to the promise itself.
        tries = (lower, spend, money.exact(best.budget * MUST_FAIL))
        untried = [
            each
            for each in tries
            if each is not None and least <= each < best.budget and each not in values
        ]
        if not untried:
            break
        found = attempt(untried[0])
        if found.value >= target:
            best = found
    return best


def _between(
    short: Decimal | None,
    enough: Search,
    values: dict[Decimal, float],
    target: float,
    least: Decimal,
    tick: Decimal,
) -> Decimal | None:
    """Where the target is likely met, between a budget that falls short and one that is enough."""
    if short is None:
        shrink = min(max((target / enough.value) ** 1.4, 0.01), 0.9)
        return max(_round_up(enough.budget * Decimal(shrink), tick), least)
    if short >= enough.budget * CLOSE_ENOUGH:
        return None
    share = min(max((target - values[short]) / (enough.value - values[short]), 0.2), 0.8)
    low = float(max(short, tick))
    return _round_up(Decimal(low * math.pow(float(enough.budget) / low, share)), tick)


def _round_up(amount: Decimal, tick: Decimal) -> Decimal:
    return money.exact((_THREE_FIGURES.plus(amount) / tick).to_integral_value(ROUND_CEILING) * tick)
