"""Communities and map positions, from igraph. Both work on a part of a large network."""

import random
from collections.abc import Iterator
from contextlib import contextmanager

import igraph
import numpy as np

from planner.core.arrays import Floats, Ints
from planner.network.network import Network

CORE_USERS = 10_000
CORE_TIES = 180_000
NO_COMMUNITY = -1


def communities(network: Network) -> Ints:
    """Cluster the biggest accounts; anyone else goes with the biggest account that it follows."""
    core = min(network.size, CORE_USERS)
    sources = network.sources[: network.indptr[core]]
    targets = np.repeat(np.arange(core, dtype=np.int32), network.in_degrees[:core])
    # Users are numbered by falling audience, so a tie is in the core if its higher number is.
    later_ends = np.maximum(sources, targets)
    ties_within = np.cumsum(np.bincount(later_ends[later_ends < core], minlength=core))
    core = int(np.searchsorted(ties_within, CORE_TIES, side="right"))
    inside = later_ends < core
    graph = _undirected(core, sources[inside], targets[inside])
    with _repeatable():
        membership = graph.community_leiden("modularity", n_iterations=2).membership

    labels = np.full(network.size, NO_COMMUNITY)
    labels[:core] = np.where(np.array(graph.degree()) > 0, membership, NO_COMMUNITY)
    waiting = np.flatnonzero((labels == NO_COMMUNITY) & (network.in_degrees > 0))
    for _ in range(10):
        labels[waiting] = labels[network.sources[network.indptr[waiting]]]
        waiting = waiting[labels[waiting] == NO_COMMUNITY]
    return labels


def positions(size: int, sources: Ints, targets: Ints) -> Floats:
    """An x and a y from 0 to 1 for each user, with tied users close together."""
    if not size:
        return np.zeros((0, 2))
    with _repeatable():
        layout = _undirected(size, sources, targets).layout_fruchterman_reingold(niter=300)
    points = np.array(layout.coords)
    points -= points.min(axis=0)
    extent = points.max(axis=0)
    return np.where(extent > 0, points / np.where(extent > 0, extent, 1), 0.5)


def _undirected(size: int, sources: Ints, targets: Ints) -> igraph.Graph:
    return igraph.Graph(size, zip(sources.tolist(), targets.tolist(), strict=True)).simplify()


@contextmanager
def _repeatable() -> Iterator[None]:
    igraph.set_random_number_generator(random.Random(0))
    try:
        yield
    finally:
        igraph.set_random_number_generator(random)  # igraph's default
