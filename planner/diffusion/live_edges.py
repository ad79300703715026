"""Each user's ties in, laid out as a dartboard.

A coin for every tie wastes time, since few ties pass the word on. So a user throws a Poisson
number of darts at its ties in, and a tie is live if any dart lands on it. With a tie's part of the
board equal to its hazard, -log(1 - chance), each tie is live with its own chance, independently.
Under the threshold model there is at most one dart, and a tie's part is its chance.
"""

import math
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.network.network import Network
from planner.objectives.kernel import kernel

MOST_DARTS = 500.0  # on average; the chance of none must not underflow
# A rate so high that P(one dart) = rate * P(none) takes all the chance that is left.
AT_MOST_ONE, LEAST_MISS = 1e40, 1e-30


class Board(NamedTuple):
    # By user, side by side so that one read fetches them: its first tie, its number of ties, the
    # chance of no dart, and the darts' Poisson rate. Where ties are so likely that a coin for each
    # is less work, the rate is 0 and the third number is their common chance.
    throws: Floats
    sources: Ints
    # By tie, unless a user's ties are all alike: where its part of the board ends, or its coin.
    marks: Floats | None
    hops: int
    # Whether a walk ends with the hop on which it first meets a kept user. It then says only if it
    # met one, but the longest walks, which take most of the time, are cut short.
    first_meeting: bool = False


def lay_out(network: Network, strength: float, *, threshold: bool, hops: int) -> Board:
    space = np.empty(4 * network.size + 4)
    skip = -space.ctypes.data % 32 // 8  # so that no user's record straddles two cache lines
    throws = space[skip : skip + 4 * network.size].reshape(-1, 4)
    throws[:, 0], throws[:, 1] = network.starts[:-1], network.in_degrees
    marks, odds = None, throws[:, 2:]
    if network.weights is None:
        chances = network.even_chances(strength, exclusive=threshold)
        _lay_out_even(network.in_degrees, chances, threshold, odds)
    else:
        marks = network.chances(strength, exclusive=threshold)
        _lay_out_uneven(network.starts, marks, threshold, odds)
    return Board(throws, network.sources, marks, hops)


@kernel
def _part(chance: float, one_dart: bool) -> float:
    return chance if one_dart else -math.log1p(-chance)


@kernel
def _odds(total: float, degree: int, one_dart: bool, common: float) -> tuple[float, float]:
    if one_dart:
        return max(1 - total, LEAST_MISS), AT_MOST_ONE
    if total > min(degree, MOST_DARTS):
        return common, 0.0
    return math.exp(-total), total


@kernel
def _lay_out_even(degrees: Ints, chances: Floats, threshold: bool, odds: Floats) -> None:
    for user, degree in enumerate(degrees):
        one_dart = threshold or degree <= 1
        total = degree * _part(chances[user], one_dart)
        odds[user, 0], odds[user, 1] = _odds(total, degree, one_dart, chances[user])


@kernel
def _lay_out_uneven(starts: Ints, chances: Floats, threshold: bool, odds: Floats) -> None:
    """Also turns the chance of each tie into its mark."""
    for user in range(len(odds)):
        first, last = starts[user], starts[user + 1]
        one_dart = threshold or last - first <= 1
        total = so_far = 0.0
        for tie in range(first, last):
            total += _part(chances[tie], one_dart)
        odds[user, 0], odds[user, 1] = _odds(total, last - first, one_dart, 0.0)
        if odds[user, 1] > 0:
            for tie in range(first, last):
                so_far += _part(chances[tie], one_dart)
                chances[tie] = so_far / total
