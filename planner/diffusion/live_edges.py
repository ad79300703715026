"""The live-edge sampler's tables: how to draw which of a user's ties in are live.

Under the independent cascade, tie e is live with chance p_e. A coin for every tie wastes time,
since few are live. Instead a user makes K ~ Poisson(sum of h_e) draws, where h_e = -log(1 - p_e),
and each draw picks a tie in proportion to h_e. Tie e then gets Poisson(h_e) draws, independently,
and so at least one with chance p_e. Under the linear threshold model there is at most one draw,
which picks e with chance p_e (Kempe, Kleinberg and Tardos, KDD 2003).
"""

import math
from typing import NamedTuple

import numpy as np

from planner.core.arrays import Floats, Ints
from planner.network.network import Network
from planner.objectives.kernel import inlined, kernel

MOST_DRAWS = 500.0  # on average; the chance of none must not underflow
MOSTLY_EMPTY = 0.2  # with fewer RR sets than this holding anyone, only those are drawn
# A rate so high that P(one draw) = rate * P(none) takes all the chance that is left.
AT_MOST_ONE, LEAST_MISS = 1e40, 1e-30


class LiveEdgeSampler(NamedTuple):
    # (users, 4), side by side so that one read fetches them: a user's first tie, its number of
    # ties, P(no draw) and the Poisson rate. Where ties are so likely that a coin for each is less
    # work, the rate is 0 and the third number is their common chance.
    records: Floats
    sources: Ints  # by tie
    # By tie: the cumulative weight among its user's ties, from 0 to 1, or its chance where coins
    # are tossed. None where each user's ties are all alike.
    cumulative: Floats | None
    hops: int
    # Whether a search ends with the hop on which it first meets a kept user. It then says only if
    # it met one, but the largest RR sets, which take most of the time, are cut short.
    first_meeting: bool = False
    # Whether a root always makes a draw. Its RR set then stands for `root_shares` of all its sets.
    nonempty: bool = False

    @property
    def root_shares(self) -> Floats:
        """By user: the chance of the event that its RR sets are conditioned on."""
        _, _, miss, rate = self.records.T
        return np.where(self.nonempty & (rate > 0), 1 - miss, 1.0)


def live_edge_sampler(
    network: Network, strength: float, *, threshold: bool, hops: int
) -> LiveEdgeSampler:
    space = np.empty(4 * network.size + 4)
    skip = -space.ctypes.data % 32 // 8  # so that no user's record straddles two cache lines
    records = space[skip : skip + 4 * network.size].reshape(-1, 4)
    records[:, 0], records[:, 1] = network.indptr[:-1], network.in_degrees
    cumulative, poisson = None, records[:, 2:]
    if network.weights is None:
        chances = network.even_chances(strength, exclusive=threshold)
        _fill_even(network.in_degrees, chances, threshold, poisson)
    else:
        cumulative = network.chances(strength, exclusive=threshold)
        _fill_uneven(network.indptr, cumulative, threshold, poisson)
    sampler = LiveEdgeSampler(records, network.sources, cumulative, hops, nonempty=True)
    shares = sampler.root_shares[network.in_degrees > 0]
    return sampler._replace(nonempty=bool(shares.sum() < MOSTLY_EMPTY * len(shares)))


@inlined
def _weight(chance: float, one_draw: bool) -> float:
    return chance if one_draw else -math.log1p(-chance)


@inlined
def _poisson(total: float, degree: int, one_draw: bool, common: float) -> tuple[float, float]:
    """A record's last two numbers, from the total weight of the user's ties."""
    if one_draw:
        return max(1 - total, LEAST_MISS), AT_MOST_ONE
    if total > min(degree, MOST_DRAWS):
        return common, 0.0
    return math.exp(-total), total


@kernel
def _fill_even(degrees: Ints, chances: Floats, threshold: bool, poisson: Floats) -> None:
    """All three arrays go by user; poisson is the records' last two columns."""
    for user, degree in enumerate(degrees):
        one_draw = threshold or degree <= 1
        total = degree * _weight(chances[user], one_draw)
        poisson[user, 0], poisson[user, 1] = _poisson(total, degree, one_draw, chances[user])


@kernel
def _fill_uneven(indptr: Ints, chances: Floats, threshold: bool, poisson: Floats) -> None:
    """chances go by tie, and are turned in place into `LiveEdgeSampler.cumulative`."""
    for user in range(len(poisson)):
        first, last = indptr[user], indptr[user + 1]
        one_draw = threshold or last - first <= 1
        total = so_far = 0.0
        for tie in range(first, last):
            total += _weight(chances[tie], one_draw)
        poisson[user, 0], poisson[user, 1] = _poisson(total, last - first, one_draw, 0.0)
        if poisson[user, 1] > 0:
            for tie in range(first, last):
                so_far += _weight(chances[tie], one_draw)
                chances[tie] = so_far / total
