"""Merge an igraph graph's edges into distinct ties, and measure every user."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain

import igraph
import numpy as np
import polars as pl

from planner.core.options import Weights
from planner.network.repeats import combined_chance, hazard

_HOW_REPEATS_COMBINE = {"weight": "sum", "largest": "max", "hazard": "sum", "mirrored": "first"}


@contextmanager
def _collection_paused() -> Iterator[None]:
    """igraph's many small lists set off collections that find nothing, and double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collection_paused()
def merge_graph(
    graph: igraph.Graph, edges: pl.DataFrame, weights: Weights
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each vertex's audience and attention, and the distinct ties. `graph` stays as it is.

    `edges` holds each edge's `weight` and perhaps `mirrored`; it has no columns when the graph
    is unweighted. An undirected edge is a tie each way.
    """
    if not graph.is_simple():
        graph, edges = _simplified(graph, edges, weights)
    strengths = edges["weight"].to_list() if edges.width else None
    measures = pl.DataFrame(
        {"audience": graph.outdegree(), "attention": graph.strength(mode="in", weights=strengths)},
        schema={"audience": pl.Int32, "attention": pl.Float64},
    )
    if edges.width:
        return measures, _weighted_ties(graph, edges)
    # Lists of neighbours leave igraph about twice as fast as a tuple for each edge.
    reached = chain.from_iterable(graph.neighborhood(mode="out", mindist=1))
    source = np.repeat(np.arange(graph.vcount(), dtype=np.int32), measures["audience"].to_numpy())
    target = np.fromiter(reached, np.int32, len(source))
    return measures, pl.DataFrame({"source": source, "target": target})


def _weighted_ties(graph: igraph.Graph, edges: pl.DataFrame) -> pl.DataFrame:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    ties = pl.DataFrame({"source": ends[::2], "target": ends[1::2]}).hstack(edges)
    if graph.is_directed():
        return ties
    return pl.concat([ties, ties.with_columns(source="target", target="source")])


def _simplified(
    graph: igraph.Graph, edges: pl.DataFrame, weights: Weights
) -> tuple[igraph.Graph, pl.DataFrame]:
    graph = graph.copy()
    for name in graph.edge_attributes():
        del graph.es[name]
    for column in edges:
        graph.es[column.name] = column.to_list()
    if weights == Weights.PROBABILITY:
        graph.es["largest"] = graph.es["weight"]
        graph.es["hazard"] = hazard(edges["weight"].to_numpy()).tolist()
    graph.simplify(combine_edges=_HOW_REPEATS_COMBINE)
    merged = {name: graph.es[name] for name in edges.columns}
    if weights == Weights.PROBABILITY:
        merged["weight"] = combined_chance(
            np.array(graph.es["largest"]), np.array(graph.es["hazard"])
        )
    return graph, pl.DataFrame(merged, schema=edges.schema)
