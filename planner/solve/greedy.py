"""Lazy density greedy: keep hiring whoever adds the most for the money."""

from collections.abc import Iterator

import numpy as np

from planner.solve.objective import Objective
from planner.solve.problem import Problem, SeedSet, densities, density
from planner.solve.queue import Queue

# Sums of many floats are this uncertain, so a smaller relative change is no change.
ROUNDING = 1e-11
REQUEUE_STEPS = 10  # for each user


def hires(team: SeedSet, seat_price: float = 0.0, barred: int | None = None) -> Iterator[float]:
    """Add users to the team one by one, yielding the density of each.

    Where seats are scarce, `seat_price` is added to every cost. Gains only fall, so only the user
    at the head of the queue is asked again. Once that has wasted as much work as asking everyone
    took, everyone is asked.
    """
    problem, selection = team.problem, team.selection
    while team.room >= 0:
        began = selection.work
        gains, users = selection.worths(), problem.candidates
        users = users[(problem.costs[users] <= team.room) & (gains[users] > _negligible(team))]
        keys = -densities(gains[users], problem.costs[users] + seat_price)
        waiting = Queue(users, keys, problem.costs)
        patience = selection.work - began + REQUEUE_STEPS * (len(gains) + 2000)
        while patience > 0:
            if not (visit := waiting.pop(team.room)):
                return
            key, user = visit
            if user == barred or user in team.users:
                continue
            began, gain = selection.work, selection.gain(user)
            present = density(gain, int(problem.costs[user]) + seat_price)
            if gain > _negligible(team) and present >= -key * (1 - ROUNDING):
                team.add(user)
                yield present
                continue
            patience -= selection.work - began
            if gain > _negligible(team):
                waiting.push(-present, user)


def fill(team: SeedSet, seat_price: float = 0.0, barred: int | None = None) -> None:
    """Hire until nobody who fits adds anything."""
    for _ in hires(team, seat_price, barred):
        pass


def drop_idle(team: SeedSet) -> None:
    """Let go of whoever later hires have made needless, dearest first."""
    worths = team.selection.worths()
    idle = [user for user in team.users if worths[user] <= _negligible(team)]
    for user in sorted(idle, key=lambda user: -team.users[user]):
        team.remove(user)
        if team.selection.gain(user) > _negligible(team):  # it stood in for one who has just gone
            team.add(user)


def seat_prices(problem: Problem[Objective]) -> list[float]:
    """Prices for a seat that are worth trying: from money alone counting to seats alone."""
    if not problem.seats or problem.seats >= len(problem.candidates):
        return [0.0]
    per_seat = max(problem.budget, 1) / problem.seats
    return [0.0, *(per_seat * np.array([0.1, 0.5, 2, 1000])).tolist()]


def _negligible(team: SeedSet) -> float:
    return ROUNDING * team.selection.value
