"""An objective with its prices and limits, and a set being built within them."""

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
    costs: Ints  # by user, in whole units so that sums are exact
    eligible: Ints  # who may be hired, rising; none of them is required
    budget: int  # what the required users leave of the budget
    seats: int | None = None  # and of a limit on the number of hires
    required: tuple[int, ...] = ()

    @cached_property
    def candidates(self) -> Ints:
        if self.seats == 0:
            return self.eligible[:0]
        return self.eligible[self.costs[self.eligible] <= self.budget]

    @property
    def contenders(self) -> Ints:
        """Everyone who could be in a plan."""
        return np.append(self.candidates, np.array(self.required, np.int64))

    @cached_property
    def alone(self) -> Floats:
        """What each user adds as the only hire. By submodularity, no later gain is greater."""
        return self.start().worths()

    def start(self) -> Selection:
        selection = self.objective.start()
        for user in self.required:
            selection.add(user)
        return selection


class SeedSet:
    """A set of hires that keeps account of its money and seats."""

    def __init__(self, problem: Problem[Objective], users: Iterable[int] = ()) -> None:
        self.problem = problem
        self.selection = problem.start()
        self.users: dict[int, int] = {}  # with their costs, in order of hiring
        self.money = problem.budget
        self._base = self.selection.value
        for user in users:
            self.add(user)

    @property
    def value(self) -> float:
        return self.selection.value - self._base

    @property
    def seats(self) -> float:
        return np.inf if self.problem.seats is None else self.problem.seats - len(self.users)

    @property
    def room(self) -> int:
        """The most that one more hire may cost; negative when there can be none."""
        return self.money if self.seats > 0 else -1

    def add(self, user: int) -> None:
        self.selection.add(user)
        self.users[user] = cost = int(self.problem.costs[user])
        self.money -= cost

    def remove(self, user: int) -> None:
        self.selection.remove(user)
        self.money += self.users.pop(user)

    def become(self, users: Iterable[int]) -> None:
        wanted = dict.fromkeys(users)
        for user in [user for user in self.users if user not in wanted]:
            self.remove(user)
        for user in wanted:
            if user not in self.users:
                self.add(user)

    def choice(self) -> Choice:
        return Choice(tuple(self.users), self.value)


class Narrowed:
    """A problem cut down to some of its candidates, where each step costs far less."""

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
