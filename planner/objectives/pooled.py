"""An objective for many searches among similar sets, where building each afresh would dominate."""

from planner.core.arrays import Floats
from planner.solve.objective import Objective, Selection

POOL_SIZE = 2


class Pooled:
    """The same f. Its selections share a few real ones, and change those only when asked a value.

    A query is answered by the real selection that is fewest adds and removes away.
    """

    def __init__(self, objective: Objective) -> None:
        self._objective = objective
        self._pool: list[tuple[set[int], Selection]] = []  # the most recently used last
        self._past_work = 0
        self._last: PooledSelection | None = None  # whose set the last of the pool was made to hold

    def start(self) -> "PooledSelection":
        return PooledSelection(self)

    @property
    def work(self) -> int:
        return self._past_work + sum(selection.work for _, selection in self._pool)

    def real(self, asking: "PooledSelection") -> Selection:
        """A real selection of the same users, good until the next call."""
        users, changed = asking.users, asking.changed
        if asking is not self._last or len(changed) > 1:
            self._bring_nearest_last(users)
            changed = users ^ self._pool[-1][0]
        held, selection = self._pool[-1]
        if changed:
            for user in sorted(changed - users):
                selection.remove(user)
            for user in sorted(changed & users):
                selection.add(user)
            held ^= changed
        self._last, asking.changed = asking, set()
        return selection

    def _bring_nearest_last(self, users: set[int]) -> None:
        distances = [len(users ^ held) for held, _ in self._pool]
        if distances and min(distances) <= len(users):
            self._pool.append(self._pool.pop(distances.index(min(distances))))
            return
        if len(self._pool) == POOL_SIZE:  # the larger set is the dearer to build again
            sizes = [len(held) for held, _ in self._pool]
            self._past_work += self._pool.pop(sizes.index(min(sizes)))[1].work
        self._pool.append((set(), self._objective.start()))


class PooledSelection:
    def __init__(self, pooled: Pooled) -> None:
        self._pooled = pooled
        self.users: set[int] = set()
        self.changed: set[int] = set()  # since it last asked

    @property
    def value(self) -> float:
        return self._pooled.real(self).value

    @property
    def work(self) -> int:
        return self._pooled.work

    def gain(self, user: int) -> float:
        return self._pooled.real(self).gain(user)

    def add(self, user: int) -> None:
        self.users.add(user)
        self.changed ^= {user}

    def remove(self, user: int) -> None:
        self.users.remove(user)
        self.changed ^= {user}

    def marginal_gains(self) -> Floats:
        return self._pooled.real(self).marginal_gains()
