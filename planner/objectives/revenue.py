"""Revenue: f(S) = sum over v not in S of value_v * (weight from S to v) ** exponent."""

import numpy as np

from planner.core.arrays import Floats
from planner.network.network import Network
from planner.objectives.concave import Concave
from planner.objectives.csr import CSR
from planner.objectives.rows import Rows


def revenue(network: Network, values: Floats, exponent: float) -> Concave:
    weights = np.ones(len(network.sources)) if network.weights is None else network.weights
    return Concave(rows_of_ties(network, values, weights), float(exponent))


def rows_of_ties(network: Network, values: Floats, by_tie: Floats) -> Rows:
    """A row for each user with ties in, whose members are the sources of those ties."""
    roots = np.flatnonzero(network.in_degrees).astype(np.int32)
    indptr = np.append(network.indptr[roots], len(network.sources))
    return Rows(network.size, CSR(indptr, network.sources, by_tie), roots, values[roots])
