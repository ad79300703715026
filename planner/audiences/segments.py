"""Overlap from capped follower lists, by a latent class model fitted with EM.

Segment c has n_c people. Each follows creator u with chance t_cu, independently, and is then on u's
list with chance r_u = list length / followers. Each creator also has a private segment. People on
no list are unseen, and are estimated as in capture-recapture (Dempster, Laird and Rubin, 1977).
"""

import numpy as np

from planner.core.arrays import Floats
from planner.objectives.kernel import kernel
from planner.objectives.rows import Rows

SEGMENTS = 8
FITS = 6
STEPS = 40  # stopping early keeps short lists from being fitted to their noise
PRIVATE_SHARE = 0.28  # of each audience, to start with
MOST_CHANCE = 0.999


def fit_segments(patterns: Rows, followers: Floats, listed: Floats) -> tuple[Floats, Floats]:
    """The shared segments' sizes, and their t's, which sum to at most each creator's followers.

    `patterns` count the people on each combination of lists. A creator with `listed` 0 is left out.
    EM is sensitive to its start, so the objective is the mean of several fits'.
    """
    rng = np.random.default_rng(0)
    sizes, t = zip(*(_fit(patterns, followers, listed, rng) for _ in range(FITS)), strict=True)
    return np.concatenate(sizes) / FITS, np.concatenate(t)


def _fit(
    patterns: Rows, followers: Floats, listed: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The shared segments' sizes, and t (SEGMENTS, creators)."""
    sampled = listed > 0
    followers = np.where(sampled, followers, 0)
    rates = np.where(sampled, np.minimum(listed / np.maximum(followers, 1), 1), 1)
    private, sizes, t = _start(followers, rng)
    for _ in range(STEPS):
        on_list = t * rates[:, None]
        unseen = sizes * np.prod(1 - on_list, axis=0)
        seen, seen_on, seen_private = np.zeros(SEGMENTS), np.zeros_like(t), np.zeros_like(private)
        model = unseen, on_list / (1 - on_list), private * rates
        _share_out(patterns, *model, seen, seen_on, seen_private, np.empty(SEGMENTS))
        sizes = np.maximum(seen + unseen, 1e-9)
        t = np.minimum(seen_on / (sizes * rates[:, None]), MOST_CHANCE)
        private = seen_private + private * (1 - rates)
    scale = followers / np.maximum(t @ sizes + private, 1e-9)
    return sizes, np.minimum(t * scale[:, None], 1).T


def _start(followers: Floats, rng: np.random.Generator) -> tuple[Floats, Floats, Floats]:
    """Private sizes, shared sizes and t (creators, SEGMENTS).

    The segments begin as people who follow ever more creators, from the usual number to ten times
    that, each holding an equal part of the follows that aren't private.
    """
    noise = rng.lognormal(0, 0.5, (len(followers), SEGMENTS))
    base = np.minimum(2 * followers / followers.sum(), 0.5)[:, None] * np.geomspace(1, 10, SEGMENTS)
    t = np.clip(base * noise, 1e-4, 0.9) * (followers > 0)[:, None]
    sizes = (1 - PRIVATE_SHARE) * followers.sum() / SEGMENTS / t.sum(axis=0)
    return PRIVATE_SHARE * followers, sizes, t


@kernel
def _share_out(
    patterns: Rows,
    unseen: Floats,
    odds: Floats,
    listed_private: Floats,
    seen: Floats,
    seen_on: Floats,
    seen_private: Floats,
    expected: Floats,
) -> None:
    """The E step: share each pattern's people among the segments, by their expected counts of it.

    A segment expects unseen[c] * the product of odds[u, c] over the pattern's lists, and u's
    private segment listed_private[u] of the pattern {u}. Adds to seen[c], seen_on[u, c] and
    seen_private[u]. expected[c] is scratch.
    """
    _, (indptr, members, _), _, counts = patterns
    for row in range(len(counts)):
        first, last = indptr[row], indptr[row + 1]
        for c in range(SEGMENTS):
            expected[c] = unseen[c]
        for entry in range(first, last):
            for c in range(SEGMENTS):
                expected[c] *= odds[members[entry], c]
            if (entry - first) % 8 == 7:  # only proportions matter, and a long product underflows
                largest = 1e-300
                for c in range(SEGMENTS):
                    largest = max(largest, expected[c])
                for c in range(SEGMENTS):
                    expected[c] /= largest
        total = private = listed_private[members[first]] if last - first == 1 else 0.0
        for c in range(SEGMENTS):
            total += expected[c]
        scale = counts[row] / max(total, 1e-290)
        seen_private[members[first]] += private * scale
        for c in range(SEGMENTS):
            expected[c] *= scale
            seen[c] += expected[c]
        for entry in range(first, last):
            for c in range(SEGMENTS):
                seen_on[members[entry], c] += expected[c]
