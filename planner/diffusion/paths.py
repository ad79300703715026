"""RR sets drawn so that they hold a given user: for plans that an ordinary RR set rarely meets.

A random walk forwards from the user picks a path, in proportion to its chance of being live times
the value of its end. The path is made live, and the RR set of its end is drawn as usual. The set is
kept if the path is a shortest one in it, and weighted by the inverse of the density of all the ways
to draw it. This is Karp and Luby's estimator for a union (1983), with the balance heuristic of
multiple importance sampling (Veach and Guibas, 1995).

Some draws start from a root with no path. They bound the weights where the walk's guide is poor.
"""

from typing import NamedTuple

import numpy as np

from planner.core.arrays import Flags, Floats, Ints
from planner.diffusion.live_edges import LiveEdgeSampler
from planner.diffusion.randomness import STRIDE, splitmix64, two_uniforms
from planner.diffusion.rr_sets import DRAW_LIMIT, LANE_BITS, Bits, RRSets, draw_ties, tie_at
from planner.objectives.csr import CSR, entries_of
from planner.objectives.kernel import inlined, kernel, signed, unsigned

GUIDE_STEPS = 32  # with fewer, a long path has too large a weight
CONVERGED = 0.999  # g / G, for every user
ROOT_SHARE = 0.25  # of the draws


class Walk(NamedTuple):
    """A random walk along ties, drawn to the users from whom word goes furthest.

    The guide g(u) sums value times chance over all walks of a few steps from u. With a for a
    user's value, the walk takes the tie from u to w in proportion to p (a(w) + g(w)).
    """

    ties_out: CSR  # by source: its followers, and their cumulative weights from 0 to 1
    totals: Floats  # by user: G(u), the sum of those weights
    stops: Floats  # by user: a / (a + g), the chance of ending there
    passes: Floats  # by user: g / G, the factor on the density of a path that goes through it

    def is_dead_end(self, users: Ints) -> bool:
        """Whether word from these users is sure to reach nobody of any value."""
        guide_is_whole = np.array_equal(self.totals > 0, self.passes > 0)
        return guide_is_whole and not self.totals[users].any()


class PathSampler(NamedTuple):
    live_edges: LiveEdgeSampler
    threshold: bool
    walk: Walk
    # Cumulative chances of starting: from each user as a root, then from each by a path.
    starts: Floats
    root_density: float  # a root's chance of being drawn, for each unit of its value
    path_densities: Floats  # by user: its chance of starting a path, over G


class _Scratch(NamedTuple):
    path: Ints
    queue: Ints
    ties: Ints
    marks: Ints  # (users, 3), zeros between draws: place on the path, depth and last parent, from 1
    flows: Floats  # by user: the sum over its shortest paths to the root of the product of `passes`
    keys: Bits  # these two go by lane, and there is one
    ended: Flags


def guided_walk(ties_out: CSR, values: Floats, hops: int) -> Walk:
    """`ties_out` has each tie's chance, and is left as it was."""
    totals, cumulative = np.zeros(len(values)), np.empty(len(ties_out.data))
    for _ in range(min(GUIDE_STEPS, hops)):
        guide = totals.copy()
        _accumulate(ties_out, values + guide, cumulative, totals)
        if np.all(guide >= CONVERGED * totals):
            break
    walk = ties_out._replace(data=_ratio(cumulative, np.repeat(totals, np.diff(ties_out.indptr))))
    return Walk(walk, totals, _ratio(values, values + guide), _ratio(guide, totals))


def path_sampler(
    live_edges: LiveEdgeSampler, threshold: bool, walk: Walk, values: Floats, rates: Floats
) -> PathSampler:
    """`rates` go by user, and are in proportion to its density. Some user with one has a walk."""
    densities = rates * ((1 - ROOT_SHARE) / (rates @ walk.totals))
    root_density = ROOT_SHARE / float(values.sum())
    starts = np.cumsum(np.append(values * root_density, densities * walk.totals))
    return PathSampler(live_edges, threshold, walk, starts / starts[-1], root_density, densities)


def sample_by_paths(
    sampler: PathSampler, keep: Flags, key: int, first: int, count: int
) -> tuple[RRSets, Floats]:
    """Make draws number `first` onwards of the random stream `key`: the sets, and their weights."""
    users = len(keep)
    scratch = _Scratch(
        path=np.empty(users, np.int32),
        queue=np.empty(users, np.int32),
        ties=np.empty(users + DRAW_LIMIT + 1, np.int64),
        marks=np.zeros((users, 3), np.int32),
        flows=np.empty(users),
        keys=np.empty(1, np.uint64),
        ended=np.zeros(1, bool),
    )
    roots, sizes, weights = np.empty(count, np.int32), np.zeros(count, np.int32), np.empty(count)
    members, cumulative = np.empty(0, np.int32), sampler.live_edges.cumulative
    done = stored = visits = 0
    while done < count:
        members.resize(2 * (len(members) + users), refcheck=False)
        out = roots[done:], sizes[done:], weights[done:], members[stored:]
        made = _draw(sampler, cumulative, keep, np.uint64(key), first + done, scratch, out)
        done, stored, visits = done + made[0], stored + made[1], visits + made[2]
    met = np.flatnonzero(sizes)
    return RRSets(roots[met], sizes[met], members[:stored].copy(), visits), weights[met]


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.zeros(len(above)), where=below > 0)


@kernel
def _accumulate(ties_out: CSR, worths: Floats, cumulative: Floats, totals: Floats) -> None:
    """Sum chance times the follower's worth over each user's ties: `cumulative` goes by tie."""
    indptr, followers, chances = ties_out
    for user in range(len(totals)):
        total = 0.0
        for tie in entries_of(indptr, user):
            total += chances[tie] * worths[unsigned(followers[tie])]
            cumulative[tie] = total
        totals[user] = total


@kernel
def _draw(
    sampler: PathSampler,
    cumulative: Floats | None,
    keep: Flags,
    key: np.uint64,
    first: int,
    scratch: _Scratch,
    out: tuple[Ints, Ints, Floats, Ints],
) -> tuple[int, int, int]:
    """Fill `out` while a set is sure to fit; return the draws, members and visits made."""
    roots, sizes, weights, members = out
    path, queue, _, marks, flows, keys, _ = scratch
    stored = visits = 0
    for draw in range(len(roots)):
        if stored + len(keep) > len(members):
            return draw, stored, visits
        keys[0] = splitmix64(key + np.uint64(first + draw) * STRIDE)
        length, is_path = _walk(sampler, splitmix64(keys[0]), path, marks)
        tail, is_shortest = 0, False
        if is_path:
            tail, is_shortest = _search(sampler, cumulative, length, scratch)
        if is_shortest:
            density, began = sampler.root_density, stored
            for user in queue[1:tail]:
                density += sampler.path_densities[user] * flows[user]
                members[stored] = user
                stored += keep[user]
            roots[draw], sizes[draw], weights[draw] = queue[0], stored - began, 1 / density
        for user in path[:length]:
            marks[user, 0] = 0
        for user in queue[:tail]:
            marks[user, 1] = marks[user, 2] = 0
        visits += length + tail
    return len(roots), stored, visits


@inlined
def _walk(sampler: PathSampler, state: np.uint64, path: Ints, marks: Ints) -> tuple[int, bool]:
    """Fill `path`, and return its length and whether it ended within the hops with no repeat."""
    (indptr, followers, cumulative), _, stops, _ = sampler.walk
    start = tie_at(two_uniforms(state)[0], signed(0), len(sampler.starts), sampler.starts)
    user = path[0] = start % len(stops)
    length = marks[user, 0] = 1
    while start >= len(stops):
        state += STRIDE
        pick, stop = two_uniforms(state)
        user = followers[tie_at(pick, indptr[user], indptr[user + 1] - indptr[user], cumulative)]
        if marks[user, 0] or length > sampler.live_edges.hops:
            return length, False
        path[length] = user
        length += 1
        marks[user, 0] = length
        if stop < stops[user]:
            break
    return length, True


@inlined
def _search(
    sampler: PathSampler,
    cumulative: Floats | None,
    length: int,
    scratch: _Scratch,
) -> tuple[int, bool]:
    """Search backwards from the path's end, into the queue, counting paths as Brandes (2001) does.

    Returns the queue's length, and False on finding a shorter way to a user on the path.
    """
    path, queue, ties, marks, flows, keys, ended = scratch
    records, sources, _, hops, _, _ = sampler.live_edges
    root = queue[0] = path[length - 1]
    marks[root, 1], flows[root] = 1, 1.0
    head, tail = 0, 1
    while head < tail and marks[queue[head], 1] <= hops:
        user, end = queue[head], signed(1)
        place, depth = marks[user, 0], marks[user, 1] + 1
        flow = flows[user] * (sampler.walk.passes[user] if head else 1.0)
        head += 1
        if place <= 1 or not sampler.threshold:  # under which the path's tie is the only live one
            ties[0] = np.int64(user) << LANE_BITS
            frontier = signed(0), end, end < 0  # for literals, Numba would compile it again
            _, end = draw_ties(records, cumulative, keys, ended, ties, frontier, end)
        for i in range(signed(place <= 1), end):
            source = sources[ties[i] >> LANE_BITS] if i else path[place - 2]
            if not marks[source, 1]:
                if marks[source, 0] and marks[source, 0] + depth <= length:
                    return tail, False
                queue[tail], marks[source, 1], flows[source] = source, depth, 0.0
                tail += 1
            if marks[source, 1] == depth and marks[source, 2] != head:
                marks[source, 2] = head
                flows[source] += flow
    return tail, True
