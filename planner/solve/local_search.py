"""Add, drop and swap while the value rises."""

from itertools import chain, zip_longest

import numpy as np

from planner.solve.greedy import ROUNDING, fill
from planner.solve.problem import SeedSet, densities

OUTSIDERS_TRIED = 40
MOVE_OVERHEAD = 20_000  # what one move costs the interpreter, in steps of an objective


def improve(team: SeedSet, seat_price: float, effort: int) -> None:
    """Try changing sides for one user after another, until none helps or the effort is spent."""
    deadline = team.selection.work + effort
    improving = True
    while improving:
        improving = False
        for user in _worth_trying(team, seat_price):
            deadline -= MOVE_OVERHEAD + 4 * len(team.problem.candidates) + 20 * len(team.users)
            if team.selection.work > deadline:
                return
            before = team.choice()
            needed = before.value + ROUNDING * team.selection.value
            if user in team.users:
                _replace(team, user, seat_price)
            else:
                _make_room_for(team, user, seat_price)
            if team.value > needed:
                improving = True
            else:
                team.become(before.users)


def _replace(team: SeedSet, member: int, seat_price: float) -> None:
    team.remove(member)
    fill(team, seat_price, barred=member)


def _make_room_for(team: SeedSet, newcomer: int, seat_price: float) -> None:
    team.add(newcomer)
    while others := [user for user in team.users if user != newcomer]:
        losses = team.selection.worths()[others]
        if team.money >= 0 and team.seats >= 0 and losses.min() >= 0:
            break
        # Money beyond the shortfall may buy nothing, so it is no reason to drop someone dear.
        freed = np.minimum(team.problem.costs[others], max(-team.money, 0))
        relief = freed + (seat_price + 1 if team.seats < 0 else 0)
        harm = np.where(losses < 0, -np.inf, densities(np.maximum(losses, 1e-300), relief))
        team.remove(others[harm.argmin()])
    fill(team, seat_price)


def _worth_trying(team: SeedSet, seat_price: float) -> list[int]:
    """The weakest members, the densest outsiders and the strongest outsiders, in turn."""
    users = team.problem.candidates
    worths = team.selection.worths()
    by_density = users[
        np.argsort(densities(worths[users], team.problem.costs[users] + seat_price), kind="stable")
    ]
    inside = np.isin(by_density, list(team.users))
    outsiders = by_density[~inside][::-1]
    strongest = outsiders[np.argsort(-team.problem.alone[outsiders], kind="stable")]
    turns = zip_longest(
        by_density[inside].tolist(),
        outsiders[: max(OUTSIDERS_TRIED, len(team.users))].tolist(),
        strongest[:OUTSIDERS_TRIED].tolist(),
    )
    return [user for user in dict.fromkeys(chain.from_iterable(turns)) if user is not None]
