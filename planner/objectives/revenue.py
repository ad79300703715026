"""The revenue objective: each user is a row, exposed to the raw weights of its ties in."""

import numpy as np

from planner.core.arrays import Floats
from planner.network.network import Network
from planner.objectives.csr import Table
from planner.objectives.rows import Rows


def revenue(network: Network, values: Floats, exponent: float) -> Rows:
    listeners = np.flatnonzero(network.in_degrees).astype(np.int32)
    starts = np.append(network.starts[listeners], len(network.sources))
    weights = np.ones(len(network.sources)) if network.weights is None else network.weights
    members = Table(starts, network.sources, weights)
    return Rows(network.size, members, listeners, values[listeners], float(exponent))
