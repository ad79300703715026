import math
import statistics

import numpy as np
import pytest

from planner.audiences.shrinkage import forecasts


def expected(records):
    authors = np.repeat(np.arange(len(records)), [len(own) for own in records])
    return forecasts(authors, np.concatenate(records)).authors["expected"].to_list()


def literally(records):
    logs = [[math.log1p(count) for count in own] for own in records]
    means = [statistics.mean(own) for own in logs]
    squares = sum((y - mean) ** 2 for own, mean in zip(logs, means, strict=True) for y in own)
    sigma2 = squares / sum(len(own) - 1 for own in logs)
    noise = sigma2 * statistics.mean(1 / len(own) for own in logs)
    tau2, usual = max(statistics.variance(means) - noise, 0.001), statistics.mean(means)
    levels = []
    for own, mean in zip(logs, means, strict=True):
        z = tau2 / (tau2 + sigma2 / len(own))
        levels.append(math.exp(usual + z * (mean - usual) + (1 - z) * tau2 / 2))
    scale = sum(1 + statistics.mean(own) for own in records) / sum(levels)
    return [
        (20 * max(scale * level - 1, 0) + sum(own)) / (len(own) + 20)
        for own, level in zip(records, levels, strict=True)
    ]


@pytest.mark.parametrize("seed", range(8))
def test_it_follows_the_formula(seed):
    rng = np.random.default_rng(seed)
    records = [rng.poisson(rng.lognormal(1, 1), n).tolist() for n in (2, *rng.integers(1, 30, 9))]
    assert expected(records) == pytest.approx(literally(records))


def test_one_lucky_post_counts_for_less_than_a_steady_record():
    usual = [[2, 30, 9, 14, 1, 50], [20, 3, 11, 45, 6], [5, 1, 25, 8], [60, 7, 15, 2, 12]]
    lucky, steady, *_ = expected([[90], [40, 90, 30, 70, 55, 20, 80, 45] * 3, *usual])
    assert lucky < steady / 1.5


@pytest.mark.parametrize(
    "records", [[[7]], [[0], [0]], [[0, 0, 0]], [[5, 5], [5, 5]], [[4, 4], [9, 9]]]
)
def test_a_record_with_no_variation_is_taken_as_it_stands(records):
    assert expected(records) == pytest.approx([own[0] for own in records], abs=1e-9)


def test_with_one_post_each_the_order_stays_and_the_gaps_narrow():
    low, middle, high = expected([[1], [10], [100]])
    assert 1 < low < middle < high < 100
