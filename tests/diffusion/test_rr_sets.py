import bisect
import itertools

import numpy as np
import pytest

from planner.core.options import Weights
from planner.diffusion import rr_sets as walks
from planner.objectives.csr import starts_of
from tests.objectives.forms import spread_of
from tests.tiny import Tiny, power_law

WORD, STRIDE = 2**64, 0x9E3779B97F4A7C15


def scramble(state):
    state %= WORD
    state = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % WORD
    state = (state ^ state >> 27) * 0x94D049BB133111EB % WORD
    return state ^ state >> 31


def live_ties(board, walk_key, user):
    first, degree, miss, rate = board.throws[user].tolist()
    ties = range(int(first), int(first + degree))

    def uniforms(step):
        bits = scramble(walk_key + ((user << 32) + step) * STRIDE)
        return [(half + 0.5) / 2**32 for half in divmod(bits, 2**32)]

    if rate == 0:
        chances = [miss] * len(ties) if board.marks is None else board.marks[ties]
        return [tie for i, tie in enumerate(ties) if uniforms(i + 1)[0] < chances[i]]
    darts, term, so_far = 0, miss, miss
    while uniforms(0)[0] > so_far:
        darts += 1
        term *= rate / darts
        so_far += term
    aims = [uniforms(0)[1], *uniforms(1), *(uniforms(step)[0] for step in range(2, darts))][:darts]
    if board.marks is None:
        return [ties[int(aim * degree)] for aim in aims]
    return [ties[bisect.bisect_left(board.marks[ties], aim)] for aim in aims]


def one_walk(board, keep, key, number, root):
    met = frontier = {root}
    for _ in range(board.hops):
        ties = [
            t for user in frontier for t in live_ties(board, scramble(key + number * STRIDE), user)
        ]
        if not (frontier := set(board.sources[ties].tolist()) - met):
            break
        met = met | frontier
        if board.first_meeting and any(keep[user] for user in frontier):
            break
    return met - {root}


def sets_of(walked):
    spans = itertools.pairwise(starts_of(walked.sizes))
    return [
        (root, sorted(walked.members[a:b]))
        for root, (a, b) in zip(walked.roots, spans, strict=True)
    ]


@pytest.mark.parametrize("weights", [Weights.NONE, Weights.STRENGTH, Weights.PROBABILITY])
@pytest.mark.parametrize(
    "model", [{}, {"strength": 3}, {"strength": 2, "hops": 2}, {"objective": "threshold"}]
)
@pytest.mark.parametrize("first_meeting", [False, True])
def test_batched_walks_equal_walks_taken_one_by_one(weights, model, first_meeting):
    board = spread_of(Tiny.random(1, users=30, ties=160, weights=weights).dataset(), **model).board
    board = board._replace(first_meeting=first_meeting)
    roots, keep = np.arange(150, dtype=np.int32) % 30, np.arange(30) % 4 > 0
    plain = [
        (root, one_walk(board, keep, 99, 7 + i, root)) for i, root in enumerate(roots.tolist())
    ]
    kept = [(root, sorted(user for user in met if keep[user])) for root, met in plain]
    walked = walks.walk(board, keep, 99, 7, roots)
    assert sets_of(walked) == [(root, members) for root, members in kept if members]
    assert walked.visits == sum(len(met) + 1 for _, met in plain)


def test_walks_are_the_same_when_the_queue_and_the_store_overflow(monkeypatch):
    board = spread_of(power_law(3000, 20_000).dataset(), strength=4).board
    job = board, np.ones(3000, bool), 5, 0, np.arange(200, dtype=np.int32)
    roomy = walks.walk(*job)
    monkeypatch.setattr(walks, "QUEUE_ROOM", 0)
    assert roomy.sizes.mean() > 1000
    assert sets_of(walks.walk(*job)) == sets_of(roomy)
