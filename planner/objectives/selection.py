"""A set of hires under the one objective form, and the gain loops.

Kernels take `weights=None` for coverage, where every weight is 1 and phi(x) = min(x, 1). Numba
compiles that case separately, without the branches.
"""

from typing import TYPE_CHECKING

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.objectives.kernel import kernel

if TYPE_CHECKING:
    from planner.objectives.rows import Rows

CALL_OVERHEAD = 2000  # what calling a kernel costs, in steps


class RowSelection:
    def __init__(self, rows: "Rows") -> None:
        self._rows = rows
        self.hired = np.zeros(rows.size + 1, bool)  # the last stands for roots outside the rows
        self.exposure: Floats = np.zeros(len(rows.roots), np.float32 if rows.is_coverage else float)
        self.value = 0.0
        self.work = 0
        self._form = (*rows.of_user, *rows.of_root[:2], rows.roots, rows.stakes, rows.exponent)
        self._known: tuple[Floats, Flags, Floats] | None = None

    def gain(self, user: int) -> float:
        gain, steps = _gain(*self._form, self.hired, self.exposure, user)
        self.work += CALL_OVERHEAD + steps
        return gain

    def add(self, user: int) -> None:
        self.value += self.gain(user)
        _expose(*self._rows.of_user, *self._rows.members, self.hired, self.exposure, user, True)

    def remove(self, user: int) -> None:
        _expose(*self._rows.of_user, *self._rows.members, self.hired, self.exposure, user, False)
        self.value -= self.gain(user)

    def worths(self) -> Floats:
        """Kept from one call to the next, and mended only in the rows that have changed."""
        rows = self._rows
        if self._known is None:
            self._known = rows.alone.copy(), np.zeros_like(self.hired), np.zeros_like(self.exposure)
            self._mended = np.zeros(len(rows.roots), bool)
        worths, was_hired, _ = self._known
        changed = np.flatnonzero(self.hired != was_hired)
        if len(changed):
            now = self.hired, self.exposure
            self.work += _mend(
                *self._form, *rows.members, *now, *self._known, self._mended, changed
            )
        return worths[:-1].copy()


@kernel
def phi(exposure: float, exponent: float) -> float:
    """An exponent of 0 stands for coverage."""
    if exposure <= 0:
        return 0.0
    if exponent == 0:
        return 1.0
    if exponent == 0.5:
        return float(np.sqrt(exposure))
    return float(exposure if exponent == 1 else exposure**exponent)


@kernel
def _gain(
    starts: Ints,
    rows: Ints,
    weights: Floats | None,
    rooted_starts: Ints,
    rooted: Ints,
    roots: Ints,
    stakes: Floats,
    exponent: float,
    hired: Flags,
    exposure: Floats,
    user: int,
) -> tuple[float, int]:
    won = lost = 0.0
    for entry in range(starts[user], starts[user + 1]):
        row = rows[entry]
        if weights is None:
            won += stakes[row] * ((exposure[row] == 0) & ~hired[roots[row]])
        elif not hired[roots[row]]:
            before = phi(exposure[row], exponent)
            won += stakes[row] * (phi(exposure[row] + weights[entry], exponent) - before)
    for entry in range(rooted_starts[user], rooted_starts[user + 1]):
        lost += stakes[rooted[entry]] * phi(exposure[rooted[entry]], exponent)
    return won - lost, starts[user + 1] - starts[user]


@kernel
def _expose(
    starts: Ints,
    rows: Ints,
    weights: Floats | None,
    member_starts: Ints,
    members: Ints,
    member_weights: Floats | None,
    hired: Flags,
    exposure: Floats,
    user: int,
    joining: bool,
) -> None:
    hired[user] = joining
    for entry in range(starts[user], starts[user + 1]):
        row = rows[entry]
        if weights is None or member_weights is None:
            exposure[row] += 1 if joining else -1
        elif joining:
            exposure[row] += weights[entry]
        elif exposure[row] > 2 * weights[entry]:
            exposure[row] -= weights[entry]
        else:
            # Subtracting would leave rounding dust, and phi is steepest near zero. Count afresh.
            exposure[row] = 0
            for other in range(member_starts[row], member_starts[row + 1]):
                exposure[row] += member_weights[other] * hired[members[other]]


@kernel
def _mend(
    starts: Ints,
    rows: Ints,
    _: Floats | None,
    rooted_starts: Ints,
    rooted: Ints,
    roots: Ints,
    stakes: Floats,
    exponent: float,
    member_starts: Ints,
    members: Ints,
    weights: Floats | None,
    hired: Flags,
    exposure: Floats,
    worths: Floats,
    was_hired: Flags,
    was_exposure: Floats,
    mended: Flags,
    changed: Ints,
) -> int:
    """In each row of a changed user, take back its old part of the worths and add the new."""
    steps = 0
    for clearing in (False, True):
        for user in changed:
            as_member = rows[starts[user] : starts[user + 1]]
            for touched in (as_member, rooted[rooted_starts[user] : rooted_starts[user + 1]]):
                steps += len(touched)
                for row in touched:
                    if mended[row] != clearing:
                        continue
                    mended[row] = not clearing
                    old, new = was_exposure[row], exposure[row]
                    if clearing:
                        was_exposure[row] = new
                        continue
                    if weights is None and min(old, new) > 1:
                        continue
                    root, stake = roots[row], stakes[row]
                    worths[root] -= stake * (phi(new, exponent) - phi(old, exponent))
                    steps += 2 * (member_starts[row + 1] - member_starts[row])
                    now, was = stake * ~hired[root], stake * ~was_hired[root]
                    for entry in range(member_starts[row], member_starts[row + 1]):
                        member = members[entry]
                        if weights is None:
                            worths[member] += now * (new == hired[member]) - was * (
                                old == was_hired[member]
                            )
                        else:
                            worths[member] += now * _part(
                                new, weights[entry], hired[member], exponent
                            )
                            worths[member] -= was * _part(
                                old, weights[entry], was_hired[member], exponent
                            )
    for user in changed:
        was_hired[user] = hired[user]
    return steps


@kernel
def _part(exposure: float, weight: float, hired: bool, exponent: float) -> float:
    """The difference that one member makes to a row."""
    others = exposure - weight * hired
    if others < 1e-12 * exposure:  # rounding dust
        others = 0.0
    return phi(others + weight, exponent) - phi(others, exponent)
