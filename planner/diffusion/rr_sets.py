"""The sampler's kernel: walk back from a root to everyone whose word would reach it.

What a user's darts do in a walk depends only on the random key, the walk's number and the user, so
a walk comes out the same in any batch, thread or machine. Many walks advance together, in loops
without unpredictable branches, which lets their reads from memory overlap.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.core.arrays import Flags, Floats, Ints
from planner.diffusion.live_edges import MOST_DARTS, Board
from planner.objectives.kernel import STRIDE, inlined, kernel, prefetch, scramble, two_uniforms

LANE_BITS = 10  # a queue entry is (user or tie) << LANE_BITS | lane
LANES = 1 << LANE_BITS
DART_LIMIT = 2 * int(MOST_DARTS)  # a Poisson count never gets there in practice
QUEUE_ROOM = 1 << 21
BATCH_VISITS = 8192  # so that a batch's queue and table stay in the processor's cache
AHEAD = 16  # users whose records are being fetched
EMPTY = -1

Bits = NDArray[np.uint64]


class Walked(NamedTuple):
    """The walks that met anyone of interest, and those whom each met."""

    roots: Ints
    sizes: Ints
    members: Ints
    visits: int


def walk(board: Board, keep: Flags, key: int, first: int, roots: Ints) -> Walked:
    """Take walks number `first` onwards of the random stream `key`, one from each root."""
    # One walk must fit: it meets each user at most once, and then one user's ties come on top.
    queue = np.empty(2 * len(keep) + DART_LIMIT + QUEUE_ROOM, np.int64)
    sizes = np.zeros(len(roots), np.int32)
    members = np.empty(4 * len(queue), np.int32)
    done = stored = visits = 0
    while True:
        done, stored, visited = _walk_batches(
            *board, keep, np.uint64(key), first, roots, done, queue, sizes, members, stored
        )
        visits += visited
        members.resize(stored if done == len(roots) else 2 * len(members), refcheck=False)
        if done == len(roots):
            met = np.flatnonzero(sizes)
            return Walked(roots[met], sizes[met], members, visits)


@kernel
def _walk_batches(
    throws: Floats,
    sources: Ints,
    marks: Floats | None,
    hops: int,
    first_meeting: bool,
    keep: Flags,
    key: np.uint64,
    first: int,
    roots: Ints,
    done: int,
    queue: Ints,
    sizes: Ints,
    members: Ints,
    stored: int,
) -> tuple[int, int, int]:
    """Walk until the roots run out or `members` is full; return the new done, stored, visits."""
    keys, cursors = np.empty(LANES, np.uint64), np.empty(LANES, np.int64)
    ended = np.zeros(LANES, np.bool_)
    small_table = np.empty(8 * BATCH_VISITS, np.int64)
    began, width, visits = done, 8, 0
    while done < len(roots):
        lanes = min(width, len(roots) - done)
        for lane in range(lanes):
            keys[lane] = scramble(key + np.uint64(first + done + lane) * STRIDE)
            queue[lane] = roots[done + lane] << LANE_BITS | lane
        seen = _holding(queue, lanes, small_table)
        ended[:] = False

        head, tail, hop_end, hop, overflowed = 0, lanes, lanes, 0, False
        while head < tail and hop < hops and not overflowed:
            reached, end = _throw(throws, marks, keys, ended, queue, head, hop_end, tail)
            for i in range(tail, end):
                queue[i] = sources[queue[i] >> LANE_BITS] << LANE_BITS | queue[i] & (LANES - 1)
            for i in range(tail, min(end, tail + AHEAD)):
                prefetch(throws, 4 * (queue[i] >> LANE_BITS))
            if 3 * end > len(seen):
                seen = _holding(queue, tail, np.empty(1 << int(np.log2(16 * end)), np.int64))
            tail = _without_repeats(queue, tail, end, seen)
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
        done, visits = done + lanes, visits + tail
        width = min(BATCH_VISITS * (done - began) // visits + 1, 4 * lanes, LANES)
    return done, stored, visits


@inlined
def _throw(
    throws: Floats,
    marks: Floats | None,
    keys: Bits,
    ended: Flags,
    queue: Ints,
    head: int,
    hop_end: int,
    end: int,
) -> tuple[int, int]:
    """Queue the live ties of this hop's users while there is room; return the new head and end."""
    while head < hop_end:
        prefetch(throws, 4 * (queue[min(head + AHEAD, hop_end - 1)] >> LANE_BITS))
        user, lane = queue[head] >> LANE_BITS, queue[head] & (LANES - 1)
        first, degree = int(throws[user, 0]), int(throws[user, 1])
        if end + degree + DART_LIMIT > len(queue):
            break
        head += 1
        if ended[lane]:
            continue
        miss, rate = throws[user, 2], throws[user, 3]
        state = keys[lane] + (np.uint64(user) << np.uint64(32)) * STRIDE
        if rate == 0:
            for tie in range(first, first + degree):
                state += STRIDE
                queue[end] = tie << LANE_BITS | lane
                end += two_uniforms(state)[0] < (miss if marks is None else marks[tie])
            continue

        # Count the darts by inversion. Most users throw at most three, which takes no branch.
        draw, aim_1 = two_uniforms(state)
        state += STRIDE
        aim_2, aim_3 = two_uniforms(state)
        one = miss * rate
        two = one * rate * 0.5
        term = two * rate * (1 / 3)
        darts = int(draw > miss) + int(draw > miss + one) + int(draw > miss + one + two)
        if marks is None or darts > 0:
            queue[end] = _tie_at(aim_1, first, degree, marks) << LANE_BITS | lane
        if marks is None or darts > 1:
            queue[end + 1] = _tie_at(aim_2, first, degree, marks) << LANE_BITS | lane
            queue[end + 2] = _tie_at(aim_3, first, degree, marks) << LANE_BITS | lane
        so_far = miss + one + two + term
        while draw > so_far and darts < DART_LIMIT:
            state += STRIDE
            aim = two_uniforms(state)[0]
            queue[end + darts] = _tie_at(aim, first, degree, marks) << LANE_BITS | lane
            darts += 1
            term *= rate / darts
            so_far += term
        end += darts
    return head, end


@inlined
def _tie_at(aim: float, first: int, degree: int, marks: Floats | None) -> int:
    if marks is None:
        return first + int(aim * degree)
    while degree > 1:
        half = degree // 2
        first += half * (marks[first + half - 1] < aim)
        degree -= half
    return first


@inlined
def _holding(queue: Ints, tail: int, table: Ints) -> Ints:
    table[:] = EMPTY
    _without_repeats(queue, 0, tail, table)
    return table


@inlined
def _without_repeats(queue: Ints, tail: int, end: int, seen: Ints) -> int:
    """Keep the entries from `tail` to `end` that are new to the hash table; return the new tail."""
    mask = len(seen) - 1
    for i in range(tail, end):
        entry = queue[i]
        slot = np.int64((np.uint64(entry) * STRIDE) >> np.uint64(32)) & mask
        while min(np.uint64(seen[slot] - EMPTY), np.uint64(seen[slot] ^ entry)):  # someone else's
            slot = (slot + 1) & mask
        queue[tail] = entry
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
    """Sort the kept users into their walks. The first entries are the roots, and are left out."""
    kept = 0
    for i in range(lanes, tail):
        entry = queue[i]
        queue[kept] = entry
        kept += keep[entry >> LANE_BITS]
    for i in range(kept):
        sizes[queue[i] & (LANES - 1)] += 1
    for lane in range(lanes):
        cursors[lane] = stored
        stored += sizes[lane]
    for i in range(kept):
        lane = queue[i] & (LANES - 1)
        members[cursors[lane]] = queue[i] >> LANE_BITS
        cursors[lane] += 1
    return stored
