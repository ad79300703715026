"""What to expect of each author's next post, by empirical Bayes (Efron and Morris, JASA 1975).

The model is y = log(1 + responders) ~ Normal(level of the author, sigma^2), with levels drawn from
Normal(mean, tau^2). Plain means would pick whoever had one lucky post.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from planner.core.arrays import Floats, Ints

LEAST_VARIANCE = 0.001  # of tau^2
OWN_RECORD = 20  # posts at which an author's own mean has half the weight
PRIOR_POSTS = 2  # the weight of like authors' variance beside an author's own


@dataclass(frozen=True)
class Forecasts:
    """authors: author, posts, mean (responders a post), expected (of the next post) and spread (the
    standard deviation of the next post's y).
    """

    authors: pl.DataFrame
    total_spread: float  # of y over all authors and posts: all that is known of a newcomer


def forecasts(authors: Ints, responders: Ints) -> Forecasts:
    """From each post's author and number of responders.

    With n posts of mean y_u, the level's posterior has mean m = y + z (y_u - y) and variance
    (1 - z) tau^2, where z = tau^2 / (tau^2 + sigma^2 / n) and y is the mean of the y_u. The
    lognormal means exp(m + (1 - z) tau^2 / 2) are scaled to the log's own total, and then blended
    with each author's own mean at weight n / (n + OWN_RECORD), so that a long record speaks for
    itself.
    """
    y = pl.col("responders").log1p()
    records = (
        pl.DataFrame({"author": authors, "responders": responders.astype(np.float64)})
        .sort("author", "responders")
        .group_by("author", maintain_order=True)
        .agg(
            posts=pl.len().cast(pl.Float64),
            mean=pl.col("responders").mean(),
            y=y.mean(),
            squares=y.var(ddof=0) * pl.len(),
        )
    )
    n, mean, y_u, squares = records.drop("author").to_numpy().T
    within, between = _variances(n, y_u, squares)
    z = between / (between + within / n)
    level = y_u.mean() + z * (y_u - y_u.mean())

    shrunk = np.exp(level + (1 - z) * between / 2)
    shrunk = np.maximum(shrunk * (1 + mean).sum() / shrunk.sum() - 1, 0)
    expected = shrunk + n / (n + OWN_RECORD) * (mean - shrunk)

    spread = np.sqrt(_own_variances(n, y_u, squares, within) * (1 + z / n))
    table = records.select("author", pl.col("posts").cast(pl.Int64), "mean")
    return Forecasts(
        table.with_columns(expected=expected, spread=spread), float(np.sqrt(within + between))
    )


def _variances(n: Floats, y_u: Floats, squares: Floats) -> tuple[float, float]:
    """sigma^2 and tau^2, by the method of moments."""
    observed = float(y_u.var(ddof=1)) if len(n) > 1 else 0.0
    if n.max() == 1:  # nothing tells luck from merit
        return observed / 2, max(observed / 2, LEAST_VARIANCE)
    within = float(squares.sum() / (n - 1).sum())
    return within, max(observed - within * float((1 / n).mean()), LEAST_VARIANCE)


def _own_variances(n: Floats, y_u: Floats, squares: Floats, within: float) -> Floats:
    """Each author's sigma^2, shrunk towards that of authors of its size, and theirs to `within`."""
    size = np.round(y_u).astype(np.int64)
    alike = (np.bincount(size, squares) + PRIOR_POSTS * within) / (
        np.bincount(size, n - 1) + PRIOR_POSTS
    )
    variances: Floats = (squares + PRIOR_POSTS * alike[size]) / (n - 1 + PRIOR_POSTS)
    return variances
