"""What each hire adds."""

import numpy as np

from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement
from planner.core.record import SeedRecord
from planner.solve.problem import density
from planner.solve.queue import LazyQueue


def attribute(instance: Instance, measured: Measurement) -> dict[int, SeedRecord]:
    """The seeds by user number, in the order that lazy greedy by density would add them.

    marginal is f(those above + u) - f(those above), so the marginals sum to f(S). if_dropped is
    f(S) - f(S - u), and alone is f({u}).
    """
    numbers, costs = measured.scores.numbers, instance.prices.units
    growing = measured.scores.selection()
    alone = growing.marginal_gains()
    marginals: dict[int, float] = {}
    users = np.array(measured.users, np.int64)
    waiting = LazyQueue(users, np.full(len(users), -np.inf), costs)
    while visit := waiting.pop(np.iinfo(np.int64).max):
        key, user = visit
        gain = growing.gain(numbers[user])
        present = density(gain, int(costs[user]))
        if present >= -key:
            growing.add(numbers[user])
            marginals[user] = gain
        else:
            waiting.push(-present, user)

    seeds = {}
    for user, marginal in marginals.items():
        growing.remove(numbers[user])
        seeds[user] = SeedRecord(
            **vars(instance.hire(user)),
            marginal=marginal,
            if_dropped=growing.gain(numbers[user]),
            alone=float(alone[numbers[user]]),
            audience=int(instance.audiences[user]),
            included=user in instance.required,
        )
        growing.add(numbers[user])
    return seeds
