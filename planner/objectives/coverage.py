"""Rows that count in full once any member is hired: phi(x) = min(x, 1)."""

from typing import TYPE_CHECKING

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.objectives.kernel import CALL_STEPS, kernel, prefetch

if TYPE_CHECKING:
    from planner.objectives.rows import Rows

AHEAD = 12  # rows being fetched


class CoverageSelection:
    """Keeps every user's worth up to date, so that a gain is a look-up.

    A row's members are visited only when it gains its first hire or loses its last. A whole run of
    hiring therefore reads the rows once, however many questions are asked on the way.
    """

    def __init__(self, rows: "Rows") -> None:
        self._form = (
            *rows.of_user[:2],
            *rows.of_root[:2],
            *rows.members[:2],
            rows.roots,
            rows.stakes,
        )
        self._hired = np.zeros(rows.size + 1, bool)
        self._worths = rows.alone.copy()
        # By row: how many members are hired, and their numbers XORed, which names a sole one.
        self._hires = np.zeros((len(rows.roots), 2), np.int32)
        self.value = 0.0
        self.work = 0

    def gain(self, user: int) -> float:
        self.work += CALL_STEPS
        return self._worths.item(user)

    def add(self, user: int) -> None:
        self._change(user, 1)

    def remove(self, user: int) -> None:
        self._change(user, -1)

    def worths(self) -> Floats:
        return self._worths[:-1].copy()

    def _change(self, user: int, sign: int) -> None:
        self.value += sign * self.gain(user)
        self.work += _change(*self._form, self._hired, self._hires, self._worths, user, sign)


@kernel
def _change(
    starts: Ints,
    rows: Ints,
    rooted_starts: Ints,
    rooted: Ints,
    member_starts: Ints,
    members: Ints,
    roots: Ints,
    stakes: Floats,
    hired: Flags,
    hires: Ints,
    worths: Floats,
    user: int,
    sign: int,
) -> int:
    """Hire the user (sign 1) or drop it (-1); return the steps taken."""
    own_worth, steps, last = worths[user], 0, starts[user + 1]
    for entry in range(starts[user], last):
        coming = rows[min(entry + AHEAD, last - 1)]
        prefetch(hires, 2 * coming)
        prefetch(roots, coming)
        prefetch(stakes, coming)
        prefetch(member_starts, coming)
        prefetch(members, member_starts[rows[min(entry + AHEAD // 2, last - 1)]])

        row = rows[entry]
        others = hires[row, 0] - (sign < 0)
        sole_other = hires[row, 1] ^ (user if sign < 0 else 0)
        hires[row, 0] += sign
        hires[row, 1] ^= user
        stake = sign * stakes[row]
        if others == 0:
            worths[roots[row]] -= stake
            if not hired[roots[row]]:
                steps += member_starts[row + 1] - member_starts[row]
                for member in members[member_starts[row] : member_starts[row + 1]]:
                    worths[member] -= stake
        elif others == 1 and not hired[roots[row]]:
            worths[sole_other] -= stake

    # The user's own rows stop counting, or start again.
    for row in rooted[rooted_starts[user] : rooted_starts[user + 1]]:
        if hires[row, 0] == 0:
            for member in members[member_starts[row] : member_starts[row + 1]]:
                worths[member] -= sign * stakes[row]
        elif hires[row, 0] == 1:
            worths[hires[row, 1]] -= sign * stakes[row]
    hired[user], worths[user] = sign > 0, own_worth
    return steps + 8 * int(last - starts[user] + rooted_starts[user + 1] - rooted_starts[user])
