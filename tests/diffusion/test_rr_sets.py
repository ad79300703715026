import bisect
import itertools

import numpy as np
import pytest

from planner.core.options import Weights
from planner.diffusion import rr_sets
from planner.objectives.csr import indptr_of
from tests.objectives.forms import diffusion_of
from tests.tiny import Tiny, power_law

WORD, STRIDE = 2**64, 0x9E3779B97F4A7C15


def splitmix64(state):
    state %= WORD
    state = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % WORD
    state = (state ^ state >> 27) * 0x94D049BB133111EB % WORD
    return state ^ state >> 31


def live_ties(sampler, set_key, user, is_root):
    first, degree, miss, rate = sampler.records[user].tolist()
    ties = range(int(first), int(first + degree))

    def uniforms(step):
        bits = splitmix64(set_key + ((user << 32) + step) * STRIDE)
        return [(half + 0.5) / 2**32 for half in divmod(bits, 2**32)]

    if rate == 0:
        chances = [miss] * len(ties) if sampler.cumulative is None else sampler.cumulative[ties]
        return [tie for i, tie in enumerate(ties) if uniforms(i + 1)[0] < chances[i]]
    draws, term, so_far = 0, miss, miss
    least = miss if is_root and sampler.nonempty else 0
    while least + (1 - least) * uniforms(0)[0] > so_far:
        draws += 1
        term *= rate / draws
        so_far += term
    picks = [uniforms(0)[1], *uniforms(1), *(uniforms(step)[0] for step in range(2, draws))][:draws]
    if sampler.cumulative is None:
        return [ties[int(pick * degree)] for pick in picks]
    return [ties[bisect.bisect_left(sampler.cumulative[ties], pick)] for pick in picks]


def one_set(sampler, keep, key, number, root):
    met = frontier = {root}
    for _ in range(sampler.hops):
        ties = [
            t
            for user in frontier
            for t in live_ties(sampler, splitmix64(key + number * STRIDE), user, user == root)
        ]
        if not (frontier := set(sampler.sources[ties].tolist()) - met):
            break
        met = met | frontier
        if sampler.first_meeting and any(keep[user] for user in frontier):
            break
    return met - {root}


def sets_of(drawn):
    spans = itertools.pairwise(indptr_of(drawn.sizes))
    return [
        (root, sorted(drawn.members[a:b])) for root, (a, b) in zip(drawn.roots, spans, strict=True)
    ]


@pytest.mark.parametrize("weights", [Weights.NONE, Weights.STRENGTH, Weights.PROBABILITY])
@pytest.mark.parametrize(
    "model",
    [
        {},
        {"strength": 3},
        {"strength": 2, "hops": 2},
        {"objective": "threshold"},
        {"strength": 0.05},
    ],
)
@pytest.mark.parametrize("first_meeting", [False, True])
def test_batched_sets_equal_sets_drawn_one_by_one(weights, model, first_meeting):
    sampler = diffusion_of(
        Tiny.random(1, users=30, ties=160, weights=weights).dataset(), **model
    ).sampler
    sampler = sampler._replace(first_meeting=first_meeting)
    roots, keep = np.arange(150, dtype=np.int32) % 30, np.arange(30) % 4 > 0
    plain = [
        (root, one_set(sampler, keep, 99, 7 + i, root)) for i, root in enumerate(roots.tolist())
    ]
    kept = [(root, sorted(user for user in met if keep[user])) for root, met in plain]
    drawn = rr_sets.sample_rr_sets(sampler, keep, 99, 7, roots)
    assert sets_of(drawn) == [(root, members) for root, members in kept if members]
    assert drawn.visits == sum(len(met) + 1 for _, met in plain)


def test_sets_are_the_same_when_the_queue_and_the_store_overflow(monkeypatch):
    sampler = diffusion_of(power_law(3000, 20_000).dataset(), strength=4).sampler
    job = sampler, np.ones(3000, bool), 5, 0, np.arange(200, dtype=np.int32)
    roomy = rr_sets.sample_rr_sets(*job)
    monkeypatch.setattr(rr_sets, "QUEUE_ROOM", 0)
    assert roomy.sizes.mean() > 1000
    assert sets_of(rr_sets.sample_rr_sets(*job)) == sets_of(roomy)
