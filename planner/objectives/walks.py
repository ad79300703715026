"""The sampler's kernel: walk back from a root to everyone whose word would reach it.

A coin for every tie wastes time, since few ties pass the word on. So a user throws a Poisson
number of darts at its ties in, and a tie is live if any dart lands on it. With a tie's part of the
board equal to its hazard, -log(1 - chance), each tie is live with its own chance, independently.
Under the threshold model there is at most one dart, and a tie's part is its chance.

Each walk draws from a random stream of its own, so it comes out the same in any batch, thread or
machine. Up to 64 walks advance together, which lets their reads from memory overlap.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.arrays import Flags, Floats, Ints
from planner.objectives.kernel import STRIDE, kernel, scramble, two_uniforms

LANE_BITS = 6  # a queue entry is (user or tie) << LANE_BITS | lane
LANES = 1 << LANE_BITS
STRETCH = 256  # users expanded between two rounds of reads
MOST_DARTS = 500.0  # exp(-hazard) must not underflow
SPARE = 4096  # queue room for the darts of one user, beyond any plausible count

Bits = NDArray[np.uint64]


class Board(NamedTuple):
    """The ties into each user, prepared for walking."""

    starts: Ints
    sources: Ints
    # By user: the chance of no dart. If negative, the user tosses coins instead, and where
    # `marks` is None this is minus the chance of each.
    misses: Floats
    # By tie, unless a user's ties are all alike: where its part of the board ends, or its chance.
    marks: Floats | None
    one_dart: bool
    hops: int


class Walked(NamedTuple):
    """The walks that met anyone of interest, and those whom each met."""

    roots: Ints
    sizes: Ints
    members: Ints
    visits: int


def walk(board: Board, keep: Flags, key: int, first: int, roots: Ints) -> Walked:
    """Take walks number `first` onwards of the random stream `key`, one from each root."""
    widest = int(np.diff(board.starts).max())
    queue = np.empty(max(2 * len(keep), 1 << 21) + 2 * (widest + SPARE), np.int64)
    seen = np.zeros(len(keep), np.uint64)
    sizes = np.zeros(len(roots), np.int32)
    members = np.empty(len(queue), np.int32)
    done = stored = visits = 0
    while True:
        done, stored, visited = _walk_batches(
            *board, keep, np.uint64(key), first, roots, done, queue, seen, sizes, members, stored
        )
        visits += visited
        if done == len(roots):
            met = np.flatnonzero(sizes)
            return Walked(roots[met], sizes[met], members[:stored].copy(), visits)
        members.resize(2 * len(members), refcheck=False)


@kernel
def lay_out(starts: Ints, chances: Floats, one_dart: bool, misses: Floats) -> None:
    """Fill in `misses`, and turn the chance of each tie into its mark."""
    for user in range(len(misses)):
        first, last = starts[user], starts[user + 1]
        total = 0.0
        for tie in range(first, last):
            total += chances[tie] if one_dart else -math.log1p(-chances[tie])
        if not one_dart and total + 1 > min(last - first, MOST_DARTS):
            misses[user] = -1.0
            continue
        misses[user] = max(1 - total, 0.0) if one_dart else math.exp(-total)
        so_far = 0.0
        for tie in range(first, last):
            so_far += chances[tie] if one_dart else -math.log1p(-chances[tie])
            chances[tie] = so_far / total


@kernel
def _walk_batches(
    starts: Ints,
    sources: Ints,
    misses: Floats,
    marks: Floats | None,
    one_dart: bool,
    hops: int,
    keep: Flags,
    key: np.uint64,
    first: int,
    roots: Ints,
    done: int,
    queue: Ints,
    seen: Bits,
    sizes: Ints,
    members: Ints,
    stored: int,
) -> tuple[int, int, int]:
    """Walk until the roots run out or `members` is full; return the new done, stored, visits."""
    states, cursors = np.empty(LANES, np.uint64), np.empty(LANES, np.int64)
    spans, odds = np.empty((STRETCH, 2), np.int64), np.empty(STRETCH)
    width, visits = LANES, 0
    while done < len(roots):
        lanes = min(width, len(roots) - done)
        for lane in range(lanes):
            states[lane] = scramble(key + np.uint64(first + done + lane) * STRIDE)
            queue[lane] = roots[done + lane] << LANE_BITS | lane
            seen[roots[done + lane]] |= np.uint64(1) << np.uint64(lane)

        head, tail, hop_end, hop, overflowed = 0, lanes, lanes, 0, False
        while head < tail and hop < hops and not overflowed:
            count = min(STRETCH, hop_end - head)
            for i in range(count):
                user = queue[head + i] >> LANE_BITS
                spans[i, 0], spans[i, 1], odds[i] = starts[user], starts[user + 1], misses[user]
            end, thrown = _throw(spans, odds, count, marks, one_dart, states, queue, head, tail)
            tail = _follow(sources, queue, tail, end, seen)
            head, overflowed = head + thrown, thrown == 0
            if head == hop_end:
                hop, hop_end = hop + 1, tail

        for i in range(tail):
            seen[queue[i] >> LANE_BITS] = 0
        if overflowed:
            width = (lanes + 1) // 2
            continue
        if stored + tail > len(members):
            break
        stored = _store(queue, lanes, tail, keep, cursors, sizes[done:], members, stored)
        done, visits = done + lanes, visits + tail
    return done, stored, visits


@kernel
def _throw(
    spans: Ints,
    odds: Floats,
    count: int,
    marks: Floats | None,
    one_dart: bool,
    states: Bits,
    queue: Ints,
    head: int,
    end: int,
) -> tuple[int, int]:
    """Queue the live ties of as many users as there is room for; return the end and how many."""
    for i in range(count):
        first, last, miss = spans[i, 0], spans[i, 1], odds[i]
        if end + last - first + SPARE > len(queue):
            return end, i
        lane = queue[head + i] & (LANES - 1)
        state = states[lane]
        if miss < 0:
            for tie in range(first, last):
                state += STRIDE
                queue[end] = tie << LANE_BITS | lane
                end += two_uniforms(state)[0] < (-miss if marks is None else marks[tie])
        else:
            product = 1.0
            while True:  # Knuth's Poisson count: multiply uniforms until they fall below `miss`
                state += STRIDE
                factor, aim = two_uniforms(state)
                product *= factor
                if product <= miss:
                    break
                if marks is None:
                    tie = first + int(aim * (last - first))
                else:
                    tie, width = first, last - first
                    while width > 1:
                        half = width // 2
                        tie += half * (marks[tie + half - 1] < aim)
                        width -= half
                queue[end] = tie << LANE_BITS | lane
                end += 1
                if one_dart:
                    break
        states[lane] = state
    return end, count


@kernel
def _follow(sources: Ints, queue: Ints, tail: int, end: int, seen: Bits) -> int:
    """Replace the queued ties by their sources, less those whom the walk has met."""
    for i in range(tail, end):
        queue[i] = sources[queue[i] >> LANE_BITS] << LANE_BITS | queue[i] & (LANES - 1)
    for i in range(tail, end):
        entry = queue[i]
        user, bit = entry >> LANE_BITS, np.uint64(1) << np.uint64(entry & (LANES - 1))
        queue[tail] = entry
        tail += seen[user] & bit == 0
        seen[user] |= bit
    return tail


@kernel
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
        queue[kept] = queue[i]
        kept += keep[queue[i] >> LANE_BITS]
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
