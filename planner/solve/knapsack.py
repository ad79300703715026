"""The fractional knapsack, with or without a limit on the number of items."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.solve.problem import densities


class Packing(NamedTuple):
    bound: float  # no 0/1 choice within the limits is worth more
    shares: Floats  # how much of each item is taken


def pack(worths: Floats, costs: Ints, budget: int, seats: int | None) -> Packing:
    """Put a toll on each seat. Any toll gives a valid bound, and the search finds the least."""
    crowded = _pack_money(worths, costs, budget)
    if seats is None or crowded.sum() <= seats:
        return Packing(float(worths @ crowded), crowded)

    roomy, bound = np.zeros(len(worths)), np.inf
    for _ in range(50):
        # At this toll the two packings, one over the limit and one within it, are worth the same.
        toll = max(worths @ (crowded - roomy) / (crowded.sum() - roomy.sum()), 0.0)
        shares = _pack_money(worths - toll, costs, budget)
        bound = min(bound, toll * seats + (worths - toll) @ shares)
        if bound <= (toll * seats + (worths - toll) @ crowded) * (1 + 1e-6):
            break
        if shares.sum() > seats:
            crowded = shares
        else:
            roomy = shares
    mix = (seats - roomy.sum()) / (crowded.sum() - roomy.sum())
    return Packing(float(bound), mix * crowded + (1 - mix) * roomy)


def _pack_money(worths: Floats, costs: Ints, budget: int) -> Floats:
    useful = np.flatnonzero(worths > 0)
    order = useful[np.argsort(-densities(worths[useful], costs[useful]), kind="stable")]
    spent = np.cumsum(costs[order], dtype=np.float64)
    whole = int(np.searchsorted(spent, float(budget), side="right"))
    shares = np.zeros(len(worths))
    shares[order[:whole]] = 1
    if whole < len(order):
        shares[order[whole]] = (budget - (spent[whole - 1] if whole else 0)) / costs[order[whole]]
    return shares
