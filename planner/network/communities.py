"""Communities, by igraph's Leiden method on the core of a network."""

import numpy as np

from planner.core.arrays import Ints
from planner.network.leiden import leiden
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
    ends = np.column_stack([sources[inside], targets[inside]]).astype(np.intc)

    labels = np.full(network.size, NO_COMMUNITY)
    labels[:core] = np.frombuffer(leiden(core, ends.tobytes()), np.intc)
    waiting = np.flatnonzero((labels == NO_COMMUNITY) & (network.in_degrees > 0))
    for _ in range(10):
        labels[waiting] = labels[network.sources[network.indptr[waiting]]]
        waiting = waiting[labels[waiting] == NO_COMMUNITY]
    return labels
