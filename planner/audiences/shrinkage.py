"""What to expect of each author's next post, by empirical Bayes (Efron and Morris, JASA 1975).

The model is y = log(1 + responders) ~ Normal(level of the author, sigma^2), with levels drawn from
Normal(mean, tau^2). Plain means would pick whoever had one lucky post.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from planner.core.arrays import Floats

LEAST_VARIANCE = 0.001  # of tau^2
HALF_LIFE = 10  # an author's newer posts that halve the weight of an older one
MODEL_ERROR = 0.1  # the relative standard error at which an author's own mean has half the weight
PRIOR_POSTS = 2  # the weight of like authors' variance beside an author's own


@dataclass(frozen=True)
class Forecasts:
    """authors: author, posts, mean (responders a post), expected (of the next post) and spread (the
    standard deviation of the next post's y).
    """

    authors: pl.DataFrame
    total_spread: float  # of y over all authors and posts: all that is known of a newcomer


def forecasts(posts: pl.DataFrame) -> Forecasts:
    """From each post's author, time (perhaps null) and number of responders.

    An author's posts are weighted by recency, and count as n = (sum of w)^2 / sum of w^2. With
    weighted mean y_u, the level's posterior has mean m = y + z (y_u - y) and variance
    (1 - z) tau^2, where z = tau^2 / (tau^2 + sigma^2 / n) and y is the mean of the y_u. The
    lognormal means exp(m + (1 - z) tau^2 / 2) are scaled to the authors' own total.

    Posts are not quite lognormal. So that the truth wins in the end, this is blended with the
    author's plain mean by precision: a long, steady record speaks for itself.
    """
    count = pl.col("responders").cast(pl.Float64)
    newer = pl.col("time").rank(descending=True).fill_null(pl.len() / 2)
    w, y = pl.col("weight"), count.log1p()
    records = (
        posts.with_columns(weight=0.5 ** ((newer - newer.min()).over("author") / HALF_LIFE))
        .group_by("author", maintain_order=True)
        .agg(
            posts=pl.len().cast(pl.Float64),
            mean=count.mean(),
            variance=count.var(ddof=0),
            squares=y.var(ddof=0) * pl.len(),
            n=w.sum() ** 2 / (w**2).sum(),
            recent=(w * count).sum() / w.sum(),
            y=(w * y).sum() / w.sum(),
        )
        .sort("author")
    )
    total, mean, variance, squares, n, recent, y_u = records.drop("author").to_numpy().T
    within, between = _variances(total, squares, n, y_u)
    z = between / (between + within / n)
    shrunk = np.exp(y_u.mean() + z * (y_u - y_u.mean()) + (1 - z) * between / 2)
    shrunk = np.maximum(shrunk * (1 + recent).sum() / shrunk.sum() - 1, 0)

    own = _own_variances(total, y_u, squares, within)
    squared_error = np.maximum(variance / (1 + mean) ** 2, np.expm1(own)) / total
    expected = shrunk + (mean - shrunk) / (1 + squared_error / MODEL_ERROR**2)
    spread = np.sqrt(own * (1 + z / n))
    table = records.select("author", pl.col("posts").cast(pl.Int64), "mean")
    return Forecasts(
        table.with_columns(expected=expected, spread=spread), float(np.sqrt(within + between))
    )


def _variances(posts: Floats, squares: Floats, n: Floats, y_u: Floats) -> tuple[float, float]:
    """sigma^2 and tau^2, by the method of moments."""
    observed = float(y_u.var(ddof=1)) if len(n) > 1 else 0.0
    if posts.max() == 1:  # nothing tells luck from merit
        return observed / 2, max(observed / 2, LEAST_VARIANCE)
    within = float(squares.sum() / (posts - 1).sum())
    return within, max(observed - within * float((1 / n).mean()), LEAST_VARIANCE)


def _own_variances(n: Floats, y_u: Floats, squares: Floats, within: float) -> Floats:
    """Each author's sigma^2, shrunk towards that of authors of its size, and theirs to `within`."""
    size = np.round(y_u).astype(np.int64)
    alike = (np.bincount(size, squares) + PRIOR_POSTS * within) / (
        np.bincount(size, n - 1) + PRIOR_POSTS
    )
    variances: Floats = (squares + PRIOR_POSTS * alike[size]) / (n - 1 + PRIOR_POSTS)
    return variances
