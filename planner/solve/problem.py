"""Maximise f(S) under a knapsack constraint and perhaps a cardinality limit."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.solve.objective import Boundable, Objective, Selection

F = TypeVar("F", bound=Objective, covariant=True)


class Choice(NamedTuple):
    """Users hired besides the required ones, and what they add to those."""

    users: tuple[int, ...]
    value: float


@dataclass(frozen=True, kw_only=True)
class Problem(Generic[F]):
    objective: F
    costs: Ints  # by user, in minor units so that sums are exact
    eligible: Ints  # who may be hired, rising; none of them is required
    budget: int  # what the required users leave of the budget
    max_size: int | None = None  # and of the cardinality limit, if there is one
    required: tuple[int, ...] = ()

    @cached_property
    def candidates(self) -> Ints:
        if self.max_size == 0:
            return self.eligible[:0]
        return self.eligible[self.costs[self.eligible] <= self.budget]

    @property
    def contenders(self) -> Ints:
        """Everyone who could be in a plan."""
        return np.append(self.candidates, np.array(self.required, np.int64))

    @cached_property
    def singleton_values(self) -> Floats:
        """f(required + u) - f(required) for every u. By submodularity no later gain is greater."""
        return self.start().marginal_gains()

    def start(self) -> Selection:
        selection = self.objective.start()
        for user in self.required:
            selection.add(user)
        return selection


class SeedSet:
    """A set being built, with what is left of the budget and of the cardinality limit."""

    def __init__(self, problem: Problem[Objective], users: Iterable[int] = ()) -> None:
        self.problem = problem
        self.selection = problem.start()
        self.users: dict[int, int] = {}  # with their costs, in order of hiring
        self.budget_left = problem.budget
        self._base = self.selection.value
        for user in users:
            self.add(user)

    @property
    def value(self) -> float:
        return self.selection.value - self._base

    @property
    def size_left(self) -> float:
        return np.inf if self.problem.max_size is None else self.problem.max_size - len(self.users)

    @property
    def max_cost(self) -> int:
        """The most that one more hire may cost; negative when there can be none."""
        return self.budget_left if self.size_left > 0 else -1

    def add(self, user: int) -> None:
        self.selection.add(user)
        self.users[user] = cost = int(self.problem.costs[user])
        self.budget_left -= cost

    def remove(self, user: int) -> None:
        self.selection.remove(user)
        self.budget_left += self.users.pop(user)

    def become(self, users: Iterable[int]) -> None:
        """Change into this set, by as few adds and removes as it takes."""
        wanted = dict.fromkeys(users)
        for user in [user for user in self.users if user not in wanted]:
            self.remove(user)
        for user in wanted:
            if user not in self.users:
                self.add(user)

    def choice(self) -> Choice:
        return Choice(tuple(self.users), self.value)


class Subproblem:
    """A problem restricted to some candidates and renumbered, where each step costs far less."""

    def __init__(self, whole: Problem[Boundable], candidates: Ints) -> None:
        self.users = np.union1d(candidates, np.array(whole.required, np.int64))
        self.problem = replace(
            whole,
            objective=whole.objective.restrict(self.users),
            costs=whole.costs[self.users],
            eligible=np.flatnonzero(np.isin(self.users, candidates)),
            required=self.inner(whole.required),
        )

    def inner(self, users: Iterable[int]) -> tuple[int, ...]:
        """The whole problem's users, as numbered here. `outer` is the inverse."""
        return tuple(np.searchsorted(self.users, list(users)).tolist())

    def outer(self, users: Iterable[int]) -> tuple[int, ...]:
        return tuple(self.users[list(users)].tolist())


def best(choices: Iterable[Choice]) -> Choice:
    return max(choices, key=lambda choice: choice.value)


def density(gain: float, cost: float) -> float:
    """Gain per unit of cost. A free user is infinitely dense while its gain is positive."""
    if cost:
        return gain / cost
    return np.inf if gain > 0 else -np.inf


def densities(gains: Floats, costs: Floats | Ints) -> Floats:
    free = np.where(gains > 0, np.inf, -np.inf)
    return np.divide(gains, costs, out=free, where=costs > 0)
