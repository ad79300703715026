"""From a log of posts and responses to the network that it shows."""

import numpy as np
import polars as pl

from planner.core.dataset import PostLog
from planner.core.options import Weights
from planner.network import bulk
from planner.network.assembly import UnpricedNetwork
from planner.network.build import hubs_first, new_numbers


def network_of_log(users: pl.DataFrame, log: PostLog, exact_ids: bool) -> UnpricedNetwork:
    """Tie each author to each responder, weighted by the number of posts answered.

    `users` has the handle and key of each number in the log; those in no post or response are
    dropped. Users, posts and responses come back in an order that depends only on their content.
    """
    authors, responders = log.posts["author"], log.responses["responder"]
    rows = pl.DataFrame({"source": authors.gather(log.responses["post"]), "target": responders})
    takes_part = np.zeros(users.height, np.bool_)
    takes_part[authors.to_numpy()] = takes_part[responders.to_numpy()] = True
    measured = users.select("handle", "key", audience=bulk.audiences(rows, users.height))
    kept = np.flatnonzero(takes_part)
    order = pl.Series(kept).gather(hubs_first(measured[kept]))
    number = new_numbers(order, users.height)
    ties = bulk.count_rows(rows.select(number.gather(end).alias(end.name) for end in rows))
    return UnpricedNetwork(
        users=measured[order].with_columns(attention=bulk.attentions(ties, len(order))),
        ties=ties,
        weights=Weights.COUNT,
        exact_ids=exact_ids,
        log=_renumbered(log, number),
    )


def merged_logs(stored: PostLog, new: PostLog, user_number: pl.Series) -> PostLog:
    """The log that one long file would give. `user_number` has `stored`'s for each of `new`'s.

    A post is known by its author and id, and a post or response in both has the earlier time.
    """
    added = new.posts.with_columns(author=user_number.gather(new.posts["author"]))
    posts = (
        pl.concat([stored.posts, added], how="diagonal")
        .group_by("author", "id", maintain_order=True)
        .agg(pl.col("time").min())
        .select(stored.posts.columns)
    )
    numbers = posts.select("author", "id", number=pl.int_range(pl.len(), dtype=pl.Int32))
    post_number = added.join(numbers, ["author", "id"], maintain_order="left")["number"]
    responses = new.responses.with_columns(
        post=post_number.gather(new.responses["post"]),
        responder=user_number.gather(new.responses["responder"]),
    )
    both = pl.concat([stored.responses, responses], how="diagonal")
    return PostLog(posts, both.group_by("post", "responder").agg(pl.col("time").min()))


def _renumbered(log: PostLog, user_number: pl.Series) -> PostLog:
    posts = log.posts.with_columns(author=user_number.gather(log.posts["author"]))
    order = posts.with_row_index().sort("time", *posts.drop("time").columns)["index"]
    responses = log.responses.with_columns(
        post=new_numbers(order, posts.height).gather(log.responses["post"]),
        responder=user_number.gather(log.responses["responder"]),
    )
    return PostLog(posts[order], bulk.sort_by_pair(responses, "post", "responder"))
