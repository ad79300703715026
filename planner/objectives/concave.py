"""Rows that count for more, ever more slowly, as members are hired: phi(x) = x ** exponent."""

from typing import TYPE_CHECKING

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.objectives.kernel import CALL_STEPS, kernel

if TYPE_CHECKING:
    from planner.objectives.rows import Rows


class ConcaveSelection:
    """Every hire changes the worth of all who share a row with it, so gains are found on demand."""

    def __init__(self, rows: "Rows") -> None:
        self._of_user = (*rows.of_user[:2], np.asarray(rows.of_user.weights))
        self._members = (*rows.members[:2], np.asarray(rows.members.weights))
        self._of_root = rows.of_root.starts, rows.of_root.items
        self._form = rows.roots, rows.stakes, rows.exponent
        self._hired: Flags = np.zeros(rows.size + 1, bool)
        self._exposure: Floats = np.zeros(len(rows.roots))
        self._now = self._hired, self._exposure
        self._for_gain = (*self._of_user, *self._of_root, *self._form, *self._now)
        self._worths = rows.alone.copy()
        self._then = self._hired.copy(), np.zeros(len(rows.roots))  # when `_worths` were right
        self.value = 0.0
        self.work = 0

    def gain(self, user: int) -> float:
        gain, steps = _gain(*self._for_gain, user)
        self.work += CALL_STEPS + 2 * steps
        return gain

    def add(self, user: int) -> None:
        self.value += self.gain(user)
        _expose(*self._of_user, *self._members, *self._now, user, True)

    def remove(self, user: int) -> None:
        _expose(*self._of_user, *self._members, *self._now, user, False)
        self.value -= self.gain(user)

    def worths(self) -> Floats:
        changed = np.flatnonzero(self._hired != self._then[0])
        marks = np.zeros(len(self._exposure), bool)
        _mark_rows(*self._of_user[:2], *self._of_root, changed, marks)
        touched = np.flatnonzero(marks)
        self.work += _mend(
            *self._members, *self._form, *self._now, *self._then, touched, self._worths
        )
        self._then[0][changed] = self._hired[changed]
        return self._worths[:-1].copy()


@kernel
def phi(exposure: float, exponent: float) -> float:
    if exponent == 0.5:
        return float(np.sqrt(exposure))
    return float(exposure if exponent == 1 else exposure**exponent)


@kernel
def _gain(
    starts: Ints,
    rows: Ints,
    weights: Floats,
    rooted_starts: Ints,
    rooted: Ints,
    roots: Ints,
    stakes: Floats,
    exponent: float,
    hired: Flags,
    exposure: Floats,
    user: int,
) -> tuple[float, int]:
    gain = 0.0
    for entry in range(starts[user], starts[user + 1]):
        row = rows[entry]
        if not hired[roots[row]]:
            before = phi(exposure[row], exponent)
            gain += stakes[row] * (phi(exposure[row] + weights[entry], exponent) - before)
    for row in rooted[rooted_starts[user] : rooted_starts[user + 1]]:
        gain -= stakes[row] * phi(exposure[row], exponent)
    return gain, starts[user + 1] - starts[user]


@kernel
def _expose(
    starts: Ints,
    rows: Ints,
    weights: Floats,
    member_starts: Ints,
    members: Ints,
    member_weights: Floats,
    hired: Flags,
    exposure: Floats,
    user: int,
    joining: bool,
) -> None:
    hired[user] = joining
    for entry in range(starts[user], starts[user + 1]):
        row = rows[entry]
        if joining:
            exposure[row] += weights[entry]
        elif exposure[row] > 2.5 * weights[entry]:
            exposure[row] -= weights[entry]
        else:
            # Subtracting would leave rounding dust, and phi is steepest near zero. Count afresh.
            exposure[row] = 0
            for other in range(member_starts[row], member_starts[row + 1]):
                exposure[row] += member_weights[other] * hired[members[other]]


@kernel
def _mark_rows(
    starts: Ints, rows: Ints, rooted_starts: Ints, rooted: Ints, users: Ints, touched: Flags
) -> None:
    for user in users:
        for row in rows[starts[user] : starts[user + 1]]:
            touched[row] = True
        for row in rooted[rooted_starts[user] : rooted_starts[user + 1]]:
            touched[row] = True


@kernel
def _mend(
    starts: Ints,
    members: Ints,
    weights: Floats,
    roots: Ints,
    stakes: Floats,
    exponent: float,
    hired: Flags,
    exposure: Floats,
    was_hired: Flags,
    was_exposure: Floats,
    touched: Ints,
    worths: Floats,
) -> int:
    """In each touched row, take back its old part of the worths and add the new."""
    steps = 0
    for row in touched:
        root, old, new = roots[row], was_exposure[row], exposure[row]
        worths[root] -= stakes[row] * (phi(new, exponent) - phi(old, exponent))
        now, was = stakes[row] * (not hired[root]), stakes[row] * (not was_hired[root])
        for entry in range(starts[row], starts[row + 1]):
            member, weight = members[entry], weights[entry]
            worths[member] += now * _part(new, weight, hired[member], exponent)
            worths[member] -= was * _part(old, weight, was_hired[member], exponent)
        was_exposure[row] = new
        steps += 8 * (starts[row + 1] - starts[row])
    return steps


@kernel
def _part(exposure: float, weight: float, hired: bool, exponent: float) -> float:
    """The difference that one member makes to a row."""
    others = exposure - weight * hired
    if others < 1e-12 * exposure:  # rounding dust
        others = 0.0
    return phi(others + weight, exponent) - phi(others, exponent)
