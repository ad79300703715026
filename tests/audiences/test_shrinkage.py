import math
from statistics import fmean, pvariance, variance

import numpy as np
import polars as pl
import pytest

from planner.audiences.shrinkage import forecasts


def expected(records, timed=True):
    """Each author's posts go from old to new."""
    rows = [
        (u, t if timed else None, n) for u, own in enumerate(records) for t, n in enumerate(own)
    ]
    posts = pl.DataFrame(
        rows, dict.fromkeys(["author", "time", "responders"], pl.Int64), orient="row"
    )
    return forecasts(posts.sample(fraction=1, shuffle=True, seed=0)).authors["expected"].to_list()


def pooled(logs, prior=0, weight=0):
    squares = sum(pvariance(own) * len(own) for own in logs)
    return (squares + weight * prior) / (sum(len(own) - 1 for own in logs) + weight)


def literally(records):
    logs = [[math.log1p(count) for count in own] for own in records]
    weights = [[0.5 ** (newer / 10) for newer in reversed(range(len(own)))] for own in records]
    sizes = [sum(own) ** 2 / sum(w * w for w in own) for own in weights]
    means = list(map(fmean, logs, weights))
    sigma2 = pooled(logs)
    tau2, usual = max(variance(means) - sigma2 * fmean(1 / n for n in sizes), 0.001), fmean(means)
    levels = []
    for n, mean in zip(sizes, means, strict=True):
        z = tau2 / (tau2 + sigma2 / n)
        levels.append(math.exp(usual + z * (mean - usual) + (1 - z) * tau2 / 2))
    scale = sum(1 + recent for recent in map(fmean, records, weights)) / sum(levels)
    for own, ys, mean, level in zip(records, logs, means, levels, strict=True):
        peers = [other for other, m in zip(logs, means, strict=True) if round(m) == round(mean)]
        own_sigma2 = pooled([ys], pooled(peers, sigma2, 2), 2)
        precision = len(own) / max(pvariance(own) / (1 + fmean(own)) ** 2, math.expm1(own_sigma2))
        yield fmean([fmean(own), max(scale * level - 1, 0)], [precision, 1 / 0.1**2])


@pytest.mark.parametrize("seed", range(8))
def test_it_follows_the_formula(seed):
    rng = np.random.default_rng(seed)
    records = [rng.poisson(rng.lognormal(1, 1), n).tolist() for n in (2, *rng.integers(1, 30, 9))]
    assert expected(records) == pytest.approx(list(literally(records)))


USUAL = [[2, 30, 9, 14, 1], [20, 3, 11, 45, 6], [5, 1, 25, 8], [60, 7, 15, 2, 12]] * 5


@pytest.mark.parametrize("lucky", [[90], [3, 5, 2, 600], [1, 0, 900, 2, 4, 1, 3, 0, 2, 1]])
def test_one_lucky_post_counts_for_less_than_a_steady_record(lucky):
    steady = [40, 90, 30, 70, 55, 20, 80, 45] * 3
    first, second, *_ = expected([lucky, steady, *USUAL])
    assert fmean(lucky) > 1.5 * fmean(steady)
    assert first < second / 1.5


def test_newer_posts_count_for_more_where_times_are_known():
    records = [list(range(5, 65, 2)), list(range(63, 4, -2)), *USUAL, [1, 2] * 5, [400, 300] * 5]
    rising, falling, *_ = expected(records)
    assert rising > 1.1 * falling
    rising, falling, *_ = expected(records, timed=False)
    assert rising == pytest.approx(falling)


@pytest.mark.parametrize(
    "records", [[[7]], [[0], [0]], [[0, 0, 0]], [[5, 5], [5, 5]], [[4, 4], [9, 9]]]
)
def test_a_record_with_no_variation_is_taken_as_it_stands(records):
    assert expected(records) == pytest.approx([own[0] for own in records], abs=1e-9)


def test_with_one_post_each_the_order_stays_and_the_gaps_narrow():
    low, middle, high = expected([[1], [10], [100]])
    assert 1 < low < middle < high < 100


def test_one_author_s_freak_post_does_not_lift_a_steady_author():
    _, steady, *_ = expected([[200, 1, 0, 2, 1], [20] * 10, [18, 22, 25, 15] * 3, [5, 7, 3] * 3])
    assert steady == pytest.approx(20, rel=0.1)
