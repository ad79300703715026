"""The sampler of reverse reachable (RR) sets.

A root's RR set is everyone with a path of live ties to it, found by breadth-first search backwards.
S reaches the root exactly as often as it meets the set (Borgs, Brautbar, Chayes and Lucier, 2014).

A user's draws in one search depend only on the random key, the set's number and the user, so a set
comes out the same in any batch, thread or machine. Many searches advance together, each in a lane,
in loops without unpredictable branches, which lets their reads from memory overlap.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.core.arrays import Flags, Floats, Ints
from planner.diffusion.live_edges import MOST_DRAWS, LiveEdgeSampler
from planner.diffusion.randomness import STRIDE, splitmix64, two_uniforms
from planner.objectives.kernel import inlined, kernel, prefetch, signed, unsigned

LANE_BITS = 10  # a queue entry is (user or tie) << LANE_BITS | lane
LANES = 1 << LANE_BITS
DRAW_LIMIT = 2 * int(MOST_DRAWS)  # a Poisson count never gets there in practice
QUEUE_ROOM = 1 << 21
BATCH_VISITS = 8192  # so that a batch's queue and hash table stay in the processor's cache
SPARSENESS = 8  # slots of a new hash table for each entry expected
AHEAD = 16  # users whose records are being fetched
EMPTY = -1

Bits = NDArray[np.uint64]


class RRSets(NamedTuple):
    """The RR sets that hold any kept user, end to end, with only those users and no root."""

    roots: Ints
    sizes: Ints
    members: Ints
    visits: int  # users that the searches came to, kept or not


class _Batch(NamedTuple):
    keep: Flags  # by user: whether it is recorded
    key: np.uint64
    first: int  # the number of the first set in the random stream
    roots: Ints


class _Workspace(NamedTuple):
    queue: Ints
    table: Ints  # a power of two, with room to hash the whole queue
    keys: Bits  # these three go by lane
    cursors: Ints
    ended: Flags


def sample_rr_sets(
    sampler: LiveEdgeSampler, keep: Flags, key: int, first: int, roots: Ints
) -> RRSets:
    """Draw sets number `first` onwards of the random stream `key`, one from each root."""
    batch = _Batch(keep, np.uint64(key), first, roots)
    # One search must fit: it meets each user at most once, and then one user's ties come on top.
    queue = np.empty(2 * len(keep) + DRAW_LIMIT + QUEUE_ROOM, np.int64)
    table = np.empty(1 << (3 * len(queue) // 2).bit_length(), np.int64)
    by_lane = (np.empty(LANES, kind) for kind in (np.uint64, np.int64, bool))
    scratch = _Workspace(queue, table, *by_lane)
    sizes, members = np.zeros(len(roots), np.int32), np.empty(4 * len(queue), np.int32)
    done = stored = visits = 0
    while True:
        done, stored, visited = _search(
            sampler, sampler.cumulative, batch, scratch, (sizes, members), done, stored
        )
        visits += visited
        members.resize(stored if done == len(roots) else 2 * len(members), refcheck=False)
        if done == len(roots):
            met = np.flatnonzero(sizes)
            return RRSets(roots[met], sizes[met], members, visits)


@kernel
def _search(
    sampler: LiveEdgeSampler,
    cumulative: Floats | None,
    batch: _Batch,
    scratch: _Workspace,
    out: tuple[Ints, Ints],
    done: int,
    stored: int,
) -> tuple[int, int, int]:
    """Search until the roots run out or the members are full; return the new done, stored, visits.

    `out` is the sets' sizes, which start as zeros, and their members.
    `cumulative` is the sampler's own. Numba compiles a test for None away only on an argument.
    """
    records, sources, _, hops, first_meeting, nonempty = sampler
    keep, key, first, roots = batch
    (queue, table, keys, cursors, ended), (sizes, members) = scratch, out
    began, width, visits, expected = done, 8, 0, 0
    zero = signed(0)  # for a literal, Numba would compile each part a second time
    while done < len(roots):
        lanes = min(width, len(roots) - done)
        for lane in range(lanes):
            keys[lane] = splitmix64(key + np.uint64(first + done + lane) * STRIDE)
            queue[lane] = roots[done + lane] << LANE_BITS | lane
            ended[lane] = False

        head, tail, hop_end, hop, slots, overflowed = zero, lanes, lanes, 0, zero, False
        while head < tail and hop < hops and not overflowed:
            frontier = head, hop_end, nonempty and hop == 0
            reached, end = draw_ties(records, cumulative, keys, ended, queue, frontier, tail)
            for i in range(tail, end):
                entry = queue[unsigned(i)]
                source = sources[unsigned(entry >> LANE_BITS)]
                queue[unsigned(i)] = source << LANE_BITS | entry & (LANES - 1)
            for i in range(tail, min(end, tail + AHEAD)):
                prefetch(records, 4 * (queue[i] >> LANE_BITS))
            hashed = tail
            if 3 * end > slots and slots < len(table):  # hash them all again, in more room
                hashed, slots = zero, signed(1)
                while slots < len(table) and slots < SPARSENESS * max(end, expected):
                    slots *= 2
                for slot in range(slots):
                    table[unsigned(slot)] = EMPTY
            tail = _without_repeats(queue, hashed, end, table[:slots])
            head, overflowed = reached, reached == head
            if head == hop_end:
                hop, hop_end = hop + 1, tail
                for i in range(head, tail if first_meeting else head):
                    ended[queue[i] & (LANES - 1)] |= keep[queue[i] >> LANE_BITS]

        if overflowed:
            width = (lanes + 1) // 2
            continue
        if stored + tail > len(members):
            break
        stored = _store(queue, lanes, tail, keep, cursors, sizes[done:], members, stored)
        done, visits, expected = done + lanes, visits + tail, min(2 * tail, BATCH_VISITS)
        width = min(BATCH_VISITS * (done - began) // visits + 1, 4 * lanes, LANES)
    return done, stored, visits


@inlined
def draw_ties(
    records: Floats,
    cumulative: Floats | None,
    keys: Bits,
    ended: Flags,
    queue: Ints,
    frontier: tuple[int, int, bool],
    end: int,
) -> tuple[int, int]:
    """Append the live ties of the users in queue[head:hop_end] at `end`, while there is room.

    keys and ended go by lane. frontier is head, hop_end and whether each user must make at least
    one draw. Returns the new head and end.
    """
    head, hop_end, must_draw = frontier
    while head < hop_end:
        prefetch(records, 4 * (queue[unsigned(min(head + AHEAD, hop_end - 1))] >> LANE_BITS))
        entry = queue[unsigned(head)]
        user, lane = unsigned(entry >> LANE_BITS), entry & (LANES - 1)
        first, degree = signed(records[user, 0]), signed(records[user, 1])
        if end + degree + DRAW_LIMIT > len(queue):
            break
        head += 1
        if ended[lane]:
            continue
        miss, rate = records[user, 2], records[user, 3]
        state = keys[lane] + (user << np.uint64(32)) * STRIDE
        if rate == 0:
            for tie in range(first, first + degree):
                state += STRIDE
                queue[end] = tie << LANE_BITS | lane
                end += two_uniforms(state)[0] < (miss if cumulative is None else cumulative[tie])
            continue

        # The Poisson count, by inversion. It is mostly 3 or less, which takes no branch.
        uniform, pick_1 = two_uniforms(state)
        uniform += must_draw * miss * (1 - uniform)
        state += STRIDE
        pick_2, pick_3 = two_uniforms(state)
        one = miss * rate
        two = one * rate * 0.5
        term = two * rate * (1 / 3)
        draws = (uniform > miss) + (uniform > miss + one) + (uniform > miss + one + two)
        if cumulative is None or draws > 0:
            queue[unsigned(end)] = tie_at(pick_1, first, degree, cumulative) << LANE_BITS | lane
        if cumulative is None or draws > 1:
            queue[unsigned(end + 1)] = tie_at(pick_2, first, degree, cumulative) << LANE_BITS | lane
            queue[unsigned(end + 2)] = tie_at(pick_3, first, degree, cumulative) << LANE_BITS | lane
        so_far = miss + one + two + term
        while uniform > so_far and draws < DRAW_LIMIT:
            state += STRIDE
            pick = two_uniforms(state)[0]
            queue[end + draws] = tie_at(pick, first, degree, cumulative) << LANE_BITS | lane
            draws += 1
            term *= rate / draws
            so_far += term
        end += draws
    return head, end


@inlined
def tie_at(pick: float, first: int, degree: int, cumulative: Floats | None) -> int:
    """The tie that a uniform number picks, by binary search of the cumulative weights."""
    if cumulative is None:
        return first + signed(pick * degree)
    while degree > 1:
        half = degree // 2
        first += half * (cumulative[unsigned(first + half - 1)] < pick)
        degree -= half
    return first


@inlined
def _without_repeats(queue: Ints, tail: int, end: int, seen: Ints) -> int:
    """Keep the entries from `tail` to `end` that are new to `seen`; return the new tail.

    `seen` is an open-addressing hash set.
    """
    mask = unsigned(len(seen) - 1)
    for i in range(tail, end):
        entry = queue[unsigned(i)]
        slot = (np.uint64(entry) * STRIDE) >> np.uint64(32) & mask
        while min(np.uint64(seen[slot] - EMPTY), np.uint64(seen[slot] ^ entry)):  # someone else's
            slot = (slot + unsigned(1)) & mask
        queue[unsigned(tail)] = entry
        tail += seen[slot] == EMPTY
        seen[slot] = entry
    return tail


@inlined
def _store(
    queue: Ints,
    lanes: int,
    tail: int,
    keep: Flags,
    cursors: Ints,
    sizes: Ints,
    members: Ints,
    stored: int,
) -> int:
    """Sort the kept users into their sets. The first entries are the roots, and are left out."""
    kept = 0
    for i in range(lanes, tail):
        entry = queue[unsigned(i)]
        queue[unsigned(kept)] = entry
        kept += keep[unsigned(entry >> LANE_BITS)]
    for i in range(kept):
        sizes[queue[i] & (LANES - 1)] += 1
    for lane in range(lanes):
        cursors[lane] = stored
        stored += sizes[lane]
    for i in range(kept):
        lane = queue[i] & (LANES - 1)
        members[unsigned(cursors[lane])] = queue[i] >> LANE_BITS
        cursors[lane] += 1
    return stored
