"""Improve on given plans, and prove how close to the best the result is."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.solve.bound import Certificate, certify
from planner.solve.greedy import drop_idle, fill, seat_prices
from planner.solve.knapsack import pack
from planner.solve.local_search import improve
from planner.solve.objective import Boundable, Objective
from planner.solve.problem import Choice, Narrowed, Problem, SeedSet
from planner.solve.shortlist import shortlist

STRONG_STARTS = 8

Users = Sequence[int]


class Effort(NamedTuple):
    steps: int  # for local search
    tolerance: float  # a share of the value that is not worth chasing
    patience: int  # steps that the bound may take to gain that much


class Refined(NamedTuple):
    choice: Choice
    upper_bound: float  # on f itself, the required users' part included


class Attempt(NamedTuple):
    choice: Choice
    seat_price: float


def refine(problem: Problem[Boundable], starts: Sequence[Users], effort: Effort) -> Refined:
    """Return a plan that is no worse than any of the starts, each of which keeps the limits."""
    narrowed = Narrowed(problem, np.union1d(shortlist(problem), _flat(starts)))
    small = narrowed.problem
    leader = restarted_greedy(small, [(), *map(narrowed.inner, starts)], STRONG_STARTS)
    certificate = certify(small, leader.choice, effort.tolerance, effort.patience)
    rounded = restarted_greedy(small, [_rounded(small, certificate)])
    attempts = {frozenset(each.choice.users): each for each in (leader, rounded)}
    improved = [_improved(small, each, effort.steps // len(attempts)) for each in attempts.values()]
    winner = _best(improved)

    # Someone off the shortlist may still fit the last of the money.
    team = SeedSet(problem, narrowed.outer(winner.choice.users))
    fill(team, winner.seat_price)

    # By submodularity nobody adds more than it would alone, which bounds those off the shortlist.
    # Where the rules leave little choice, it is the better bound for everyone.
    constant, worths = small.start().value, problem.alone.copy()
    if certificate.constant + _packed(small, certificate.worths) < constant + _packed(
        small, small.alone
    ):
        constant, worths[narrowed.users] = certificate.constant, certificate.worths
    return Refined(team.choice(), max(constant + _packed(problem, worths), team.selection.value))


def restarted_greedy(
    problem: Problem[Objective], starts: Iterable[Users], strong_starts: int = 0
) -> Attempt:
    """Greedy from each start, and from each of the strongest users that the best run left out.

    Greedy alone can buy bargains until the one user who matters no longer fits.
    """

    def from_start(start: Users) -> Iterator[Attempt]:
        for seat_price in seat_prices(problem):
            team = SeedSet(problem, start)
            fill(team, seat_price)
            yield Attempt(team.choice(), seat_price)

    leader = _best(chain.from_iterable(map(from_start, dict.fromkeys(map(tuple, starts)))))
    users = problem.candidates[problem.alone[problem.candidates] > 0]
    for user in users[np.argsort(-problem.alone[users], kind="stable")[:strong_starts]].tolist():
        if user not in leader.choice.users:
            leader = _best([leader, *from_start([user])])
    return leader


def _improved(problem: Problem[Objective], attempt: Attempt, effort: int) -> Attempt:
    team = SeedSet(problem, attempt.choice.users)
    improve(team, attempt.seat_price, effort)
    drop_idle(team)
    return attempt._replace(choice=team.choice())


def _rounded(problem: Problem[Objective], certificate: Certificate) -> Users:
    users = problem.candidates[certificate.shares[problem.candidates] > 0]
    team = SeedSet(problem)
    for user in users[np.argsort(-certificate.shares[users], kind="stable")].tolist():
        if problem.costs[user] <= team.room and team.selection.gain(user) > 0:
            team.add(user)
    return tuple(team.users)


def _packed(problem: Problem[Objective], worths: Floats) -> float:
    users = problem.candidates
    return pack(worths[users], problem.costs[users], problem.budget, problem.seats)


def _best(attempts: Iterable[Attempt]) -> Attempt:
    return max(attempts, key=lambda attempt: attempt.choice.value)


def _flat(starts: Iterable[Users]) -> Ints:
    return np.fromiter(chain.from_iterable(starts), np.int64)
