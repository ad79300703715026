"""From rows of ties, or a caller's graph, to users and ties in the order that planning reads."""

import igraph
import numpy as np
import polars as pl

from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.options import Weights
from planner.network import bulk, graph_input
from planner.network.assembly import UnpricedNetwork, assemble
from planner.network.merging import merge_graph
from planner.network.repeats import with_mirrors

# igraph takes and gives edges as Python objects, which costs too much time and memory past this.
MOST_GRAPH_ROWS = 1_500_000

UsersAndTies = tuple[pl.DataFrame, pl.DataFrame]


def build_network(users: pl.DataFrame, rows: pl.DataFrame, weights: Weights) -> UsersAndTies:
    """Turn an edge list's users and rows into a dataset's users, still unpriced, and ties."""
    if weights == Weights.NONE:
        rows = rows.drop("weight", "mirrored", strict=False)
    elif "weight" not in rows.columns:
        rows = rows.with_columns(weight=1.0)
    rows = with_mirrors(rows)
    through = _through_igraph if rows.height <= MOST_GRAPH_ROWS else _through_arrays
    users, ties = through(users.select("handle", "key"), rows, weights)
    _check_sums(users)
    return users, ties


def dataset_from_graph(
    given: object, costs: graph_input.Costs | None, weights: Weights | None = None
) -> Dataset:
    """An edge's first vertex reaches its second; an undirected edge is mutual."""
    graph = graph_input.as_igraph(given, costs)
    handles = graph_input.vertex_handles(graph, costs)
    weights, edges = graph_input.edge_weights(graph, weights)
    if edges.width and (edges["weight"] == 0).any():
        graph = graph.copy()
        graph.delete_edges((edges["weight"] == 0).arg_true().to_list())
        edges = edges.filter(pl.col("weight") > 0)
    users, ties = _of_graph(
        pl.DataFrame({"handle": handles, "key": handles}), graph, edges, weights
    )
    if ties.is_empty():
        raise InputError("The graph has no ties; give it an edge between two different vertices.")
    _check_sums(users)
    card = None if costs is None else graph_input.given_prices(costs, handles)
    return assemble(UnpricedNetwork(users=users, ties=ties, weights=weights, exact_ids=True), card)


def _through_igraph(users: pl.DataFrame, rows: pl.DataFrame, weights: Weights) -> UsersAndTies:
    if weights != Weights.NONE:
        # Rounding depends on the order of a sum, and the order of a file's rows must not matter.
        users, rows = _reordered(users, rows, users["key"].arg_sort())
        rows = rows.sort("weight", "source", "target")
    pairs = zip(rows["source"].to_list(), rows["target"].to_list(), strict=True)
    graph = igraph.Graph(users.height, pairs, directed=True)
    return _of_graph(users, graph, rows.drop("source", "target"), weights)


def _through_arrays(users: pl.DataFrame, rows: pl.DataFrame, weights: Weights) -> UsersAndTies:
    users = users.with_columns(audience=bulk.audiences(rows, users.height))
    users, rows = _reordered(users, rows, hubs_first(users))
    ties = bulk.merge_rows(rows, weights)
    return users.with_columns(attention=bulk.attentions(ties, users.height)), ties


def _of_graph(
    users: pl.DataFrame, graph: igraph.Graph, edges: pl.DataFrame, weights: Weights
) -> UsersAndTies:
    """The users, measured and in order, and the ties of a graph with a vertex for each user."""
    measures, ties = merge_graph(graph, edges, weights)
    users = users.hstack(measures)
    users, ties = _reordered(users, ties, hubs_first(users))
    return users, bulk.sort_ties(ties)


def hubs_first(users: pl.DataFrame) -> pl.Series:
    """The users' rows in a dataset's order: by falling audience, then key."""
    # Sorting the keys of each audience apart is five times faster than one sort on both.
    peers = users.with_row_index().group_by("audience").agg(pl.col("index").sort_by("key"))
    return peers.sort("audience", descending=True)["index"].explode()


def new_numbers(order: pl.Series, size: int) -> pl.Series:
    """For each of `size` rows, its place in `order`; -1 if it has none."""
    number = np.full(size, -1, np.int32)
    number[order.to_numpy()] = np.arange(len(order), dtype=np.int32)
    return pl.Series(number)


def _reordered(users: pl.DataFrame, ties: pl.DataFrame, order: pl.Series) -> UsersAndTies:
    """Put the users in this order, and give the ties their new numbers."""
    number = new_numbers(order, users.height)
    ends = {end: number.gather(ties[end]) for end in ("source", "target")}
    return users[order], ties.with_columns(**ends)


def _check_sums(users: pl.DataFrame) -> None:
    if not (overflowed := users.filter(pl.col("attention").is_infinite())).is_empty():
        raise InputError(
            f"The weights of the ties into {overflowed['handle'][0]!r} add up to more than a "
            "number can hold; divide all the weights by one large number."
        )
