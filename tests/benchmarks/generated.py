"""Large networks and logs, written from a seed."""

import numpy as np
import polars as pl

MILD, STEEP = 0.5, 0.75  # degree exponents of 3 and 2.33


def write_power_law(folder, ties, skew=MILD, target_skew=MILD):
    """Ten rows a user. The k-th user is a source with chance ~ k^-skew, and a target likewise."""
    rng, users = np.random.default_rng(0), ties // 10
    ids = rng.permutation(users).astype(np.int32)
    powers = [[1 / (1 - skew)], [1 / (1 - target_skew)]]
    with (folder / "edges.csv").open("wb") as file:
        for chunk in range(ties // 10**6):
            ends = ids[(users * rng.random((2, 10**6)) ** powers).astype(np.int64)]
            pl.DataFrame({"source": ends[0], "target": ends[1]}).write_csv(
                file, include_header=not chunk
            )
    write_unit_costs(folder, ids)


def write_unit_costs(folder, users):
    pl.DataFrame({"user": users}).with_columns(cost=1).write_csv(folder / "costs.csv")


def write_log(folder, responses):
    """100 responses a post, 50 posts an author and 10 responses a person, skewed as ties are."""
    rng, posts = np.random.default_rng(0), responses // 100
    authors, times = rng.integers(0, posts // 50, posts), rng.integers(1.6e9, 1.7e9, posts)
    with (folder / "log.csv").open("wb") as file:
        for chunk in range(responses // 10**6):
            post, responder = (rng.random((2, 10**6)) ** 2 * [[posts], [10 * posts]]).astype(int)
            rows = {"post": post, "author": authors[post], "responder": responder}
            rows["time"] = times[post] + rng.integers(0, 86_400, 10**6)
            pl.DataFrame(rows).write_csv(file, include_header=not chunk)
    write_unit_costs(folder, np.unique(authors))


def write_posts(folder, posts):
    """100 posts a creator, each with an id, a time, views and likes."""
    rng, creators = np.random.default_rng(0), posts // 100
    usual, owners = rng.lognormal(9, 1.3, creators), rng.integers(0, creators, posts)
    views = usual[owners] * rng.lognormal(0, 1, posts)
    handles = pl.Series([f"creator{number}" for number in range(creators)])
    pl.DataFrame(
        {
            "handle": handles[owners],
            "post_id": 10**15 + rng.permutation(posts),
            "posted": pl.from_epoch(pl.Series(rng.integers(1.6e9, 1.7e9, posts))),
            "views": views.astype(int),
            "likes": (views * rng.beta(2, 40, posts)).astype(int),
        }
    ).write_csv(folder / "posts.csv")
    prices = (20 + 0.08 * usual**0.9 * rng.lognormal(0, 0.4, creators)).astype(int)
    pl.DataFrame({"handle": handles, "price": prices}).write_csv(folder / "rates.csv")
