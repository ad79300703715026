"""Values of sets of users, from rows that played no part in choosing them."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from planner.arrays import Ints
from planner.campaign.market import Users
from planner.objectives.rows import Rows
from planner.solve.objective import Selection


def everyone_in(sets: Iterable[Iterable[int]]) -> Ints:
    return np.unique(np.fromiter(chain.from_iterable(sets), np.int64))


class Scores:
    """Knows only the users that it was made for."""

    def __init__(self, rows: Rows, users: Ints) -> None:
        self._rows = rows.restrict(users)
        self.numbers = {user: number for number, user in enumerate(users.tolist())}

    def selection(self, users: Iterable[int] = ()) -> Selection:
        """A selection, which takes each user as `numbers[user]`."""
        selection = self._rows.start()
        for user in users:
            selection.add(self.numbers[user])
        return selection

    def __call__(self, users: Iterable[int]) -> float:
        return max(self.selection(users).value, 0.0)  # gains that cancel leave rounding dust


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """One set's value, and the means to compare others with it."""

    users: Users
    rows: Rows
    scores: Scores
    interval: tuple[float, float] | None  # None where values are exact
    walks: int = 0

    @property
    def margin(self) -> float:
        """The interval's half-width, as a share of the value."""
        if not self.interval or not self.interval[1]:
            return 0.0
        low, high = self.interval
        return (high - low) / (high + low)
