"""The fractional knapsack, with or without a limit on the number of items."""

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.solve.problem import densities


def pack(worths: Floats, costs: Ints, budget: int, seats: int | None) -> float:
    """The most that any choice within the limits is worth.

    Seats are rationed by a toll on each. Any toll gives a valid bound; the search finds the least.
    """
    crowded = _pack_money(worths, costs, budget)
    bound = float(worths @ crowded)
    if seats is None or crowded.sum() <= seats:
        return bound

    roomy: Floats = np.zeros(len(worths))
    for _ in range(50):
        # At this toll the two packings, one over the limit and one within it, are worth the same.
        toll = max(float(worths @ (crowded - roomy) / (crowded.sum() - roomy.sum())), 0.0)
        shares = _pack_money(worths - toll, costs, budget)
        bound = min(bound, toll * seats + float((worths - toll) @ shares))
        if bound <= (toll * seats + (worths - toll) @ crowded) * (1 + 1e-6):
            break
        if shares.sum() > seats:
            crowded = shares
        else:
            roomy = shares
    return bound


def nearest_packing(
    wish: Floats, paces: Floats, costs: Ints, budget: int, seats: int | None
) -> Floats:
    """Shares from 0 to 1 that keep the limits: each item backs off its wish at its own pace."""
    shares = _back_off(wish, paces, costs, budget)
    if seats is None or shares.sum() <= seats:
        return shares
    low, high = 0.0, float(np.max(wish / paces))
    for _ in range(20):
        toll = (low + high) / 2
        shares = _back_off(wish - toll * paces, paces, costs, budget)
        low, high = (toll, high) if shares.sum() > seats else (low, toll)
    return shares


def _pack_money(worths: Floats, costs: Ints, budget: int) -> Floats:
    useful = np.flatnonzero(worths > 0)
    order = useful[np.argsort(-densities(worths[useful], costs[useful]))]
    spent = np.cumsum(costs[order], dtype=np.float64)
    whole = int(np.searchsorted(spent, float(budget), side="right"))
    shares = np.zeros(len(worths))
    shares[order[:whole]] = 1
    if whole < len(order):
        shares[order[whole]] = (budget - (spent[whole - 1] if whole else 0)) / costs[order[whole]]
    return shares


def _back_off(wish: Floats, paces: Floats, costs: Ints, budget: int) -> Floats:
    """Find the price of money at which clip(wish - price * pace * cost) just fits the budget."""
    if np.clip(wish, 0, 1) @ costs <= budget:
        return np.clip(wish, 0, 1)
    paying = (wish > 0) & (costs > 0)
    speeds = paces[paying] * costs[paying]
    # As the price falls, spending rises in lines that bend where a share leaves 0 or reaches 1.
    bends = np.concatenate([wish[paying] / speeds, (wish[paying] - 1) / speeds])
    order = np.argsort(-bends)
    slopes = np.cumsum(np.concatenate([speeds, -speeds])[order] * np.tile(costs[paying], 2)[order])
    spending = np.cumsum(np.append(0, np.maximum(slopes[:-1], 0) * -np.diff(bends[order])))
    price = np.interp(float(budget), spending, bends[order])
    shares: Floats = np.clip(wish - price * paces * costs, 0, 1)
    return shares
